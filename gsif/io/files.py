"""Read text in any usual encoding, and write files whole or not at all."""

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from specimens.base.errors import InputError, refusing
from specimens.base.text import decode_text

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".md", ".tex")
FIGURE_SUFFIXES = (".png", ".pdf", ".svg")
PAGE_SUFFIXES = (".html",)


def resolve_path(name: str, folder: Path) -> Path:
    """Return the path of a file that a case names. Backslashes and `~` work on every system."""
    return folder / os.path.expanduser(name.replace("\\", "/"))  # noqa: PTH111 - never raises


def user_folder(name: str) -> Path:
    """Return the folder of the user's own "materials" or "specimens".

    The environment variables `GSIF_MATERIALS` and `GSIF_SPECIMENS` move them.
    """
    from platformdirs import user_config_path

    return Path(os.environ.get(f"GSIF_{name.upper()}") or user_config_path("gsif") / name)


def read_bytes(path: str | Path) -> bytes:
    """Read a file. Raise `InputError` if it is missing, unreadable or empty."""
    if Path(path).is_dir():
        raise InputError(f"{path}: this is a folder. Name a file in it.")
    try:
        data = Path(path).read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror}). Check its permissions, and close any "
            "program that has it open."
        ) from None
    if not data:
        raise InputError(f"{path}: the file is empty. Check that it was saved.")
    return data


def read_text(path: str | Path) -> str:
    """Read UTF-8, UTF-16, UTF-32 or a Windows code page, with every line end as `\\n`."""
    return decode(read_bytes(path), path)


def decode(data: bytes, path: str | Path) -> str:
    """Decode the `data` of a text file. The `path` is only for error messages."""
    binary = f"{path}: this is not a text file, or is damaged. Save it as UTF-8 text."
    with refusing(UnicodeError, message=binary):
        text = decode_text(data, strict=True)
    if not text or text.isspace():
        raise InputError(f"{path}: the file is empty. Check that it was saved.")
    return text


def output_suffix(path: str | Path, suffixes: Sequence[str]) -> str:
    """Return the suffix of a file to write, which must be one of the `suffixes`.

    The check also stops a mistyped command from overwriting most input files.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in suffixes:
        choice = f"one of {', '.join(suffixes)}" if len(suffixes) > 1 else suffixes[0]
        raise InputError(f"{path}: this file's name must end in {choice}.")
    _check_target(path)
    return suffix


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, which becomes `path` if nothing is raised."""
    _check_target(path)
    target = Path(path).resolve()
    temporary = target.with_name(f".gsif-{os.urandom(6).hex()}{Path(path).suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.exists():
            target.open("ab").close()  # fails if it is read-only, which a rename would not
        temporary.touch()
        yield temporary
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}). Close any program that has "
            "it open, or choose another place."
        ) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def _check_target(path: str | Path) -> None:
    """Refuse to write over a folder, a device or a pipe."""
    with suppress(OSError):  # the write itself will report it
        if Path(path).exists() and not Path(path).is_file():
            what = "a folder" if Path(path).is_dir() else "a device or a pipe"
            raise InputError(f"{path}: this is {what}. Name a file to write.")
