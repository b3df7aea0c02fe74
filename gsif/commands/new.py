"""`gsif new`."""

from pathlib import Path

from gsif.io.files import read_text, replacing
from specimens.base.errors import InputError


def new(
    kind: str | None = None,
    file: Path | None = None,
    /,
    *,
    out: Path | None = None,
    outline: bool = False,
) -> None:
    """Print a commented case to start from, or list the kinds of case.

    Args:
        kind: Such as bend or compact-tension, or a specimen file of your own.
        file: With the kind mesh, a mesh or a deck to infer the case from.
        out: Save it as this new file.
        outline: Print the specimen's own file, which draws it point by point.
    """
    from gsif.case.library import specimen_file
    from gsif.case.model import kind_module

    if kind is None:
        if out or outline:
            raise InputError("name a kind, as in `gsif new bend`. `gsif new` alone lists them.")
        print(_listing())
        return
    template = kind_module(kind).TEMPLATE
    if file is not None:
        if kind != "mesh" or outline:
            raise InputError(f"a file goes with the kind mesh: `gsif new mesh {file}`.")
        from gsif.case.decks.writing import inferred_case

        template = inferred_case(file, out.parent if out else Path(), template)
    if outline:
        if not (path := specimen_file(kind, Path.cwd())):
            raise InputError(f"{kind} has no specimen file. Start from `gsif new outline`.")
        template = read_text(path)
    if out is None:
        print(template, end="")
        return
    if out.exists():
        raise InputError(f"{out} exists already. Choose another name.")
    with replacing(out) as temporary:
        temporary.write_text(template, encoding="utf-8")


def _listing() -> str:
    from gsif.case.model import kind_names
    from gsif.io.files import user_folder

    width = max(map(len, kind_names()))
    lines = [f"{name:<{width}}  {_summary(name)}" for name in kind_names()]
    folder = user_folder("specimens")
    advice = f"`gsif new KIND` prints a case. Add a specimen of your own in {folder}"
    return "\n".join([*lines, "", advice])


def _summary(name: str) -> str:
    from gsif.case.model import kind_module

    try:
        return kind_module(name).__doc__.partition("\n")[0]
    except InputError as error:  # one bad file of the user's must not hide the rest
        return f"Cannot be read: {error}".partition("\n")[0]
