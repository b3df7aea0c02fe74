"""`gsif new`."""

from pathlib import Path

from specimens.errors import InputError


def new(kind: str, /, *, out: Path | None = None) -> None:
    """Print a commented case to start from.

    Args:
        kind: bend, tension, arcan, hole, outline, mesh, field, wedge, bend-3d or tension-3d.
        out: Save it as this new file.
    """
    from gsif.case.draft import kind_module
    from gsif.files import replacing

    template = kind_module(kind).TEMPLATE
    if out is None:
        print(template, end="")
        return
    if out.exists():
        raise InputError(f"{out} exists already. Choose another name.")
    with replacing(out) as temporary:
        temporary.write_text(template, encoding="utf-8")
