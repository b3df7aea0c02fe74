"""Read text however it was saved, and write files whole or not at all."""

import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from specimens.errors import InputError
from specimens.text import decode_text


def read_bytes(path: str | Path) -> bytes:
    """The contents of a file that is not empty."""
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
    """A file in UTF-8, UTF-16, UTF-32 or a Windows code page, with every line end as `\\n`."""
    return decode(read_bytes(path), path)


def decode(data: bytes, path: str | Path) -> str:
    """The text in `data`, which came from `path`."""
    try:
        text = decode_text(data, strict=True)
    except UnicodeError:
        raise InputError(
            f"{path}: this is not a text file, or is damaged. Save it as UTF-8 text."
        ) from None
    if not text or text.isspace():
        raise InputError(f"{path}: the file is empty. Check that it was saved.")
    return text


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, which becomes `path` if nothing is raised."""
    target = Path(path).resolve()
    if target.is_dir():
        raise InputError(f"{path}: this is a folder. Name a file to write.")
    if target.exists() and not target.is_file():
        raise InputError(f"{path}: this is a device or a pipe. Name a file to write.")
    temporary = target.with_name(f".gsif-{uuid.uuid4().hex[:12]}{Path(path).suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.exists():
            target.open("ab").close()  # a rename alone would override its write protection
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
