"""Read text however it was saved, and write files whole or not at all."""

import codecs
import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from specimens.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gb18030"]
_CONTROLS = "".join(map(chr, [*range(9), *range(14, 26), 27]))
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_UNDECODED = re.compile("[\udc80-\udcff]")
_DOS_END = "\x1a"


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
        text = _decode(data).lstrip("\ufeff").rstrip(_DOS_END + "\x00")
        if any(code in text for code in _CONTROLS):
            text = _without_controls(text)
    except UnicodeError:
        raise InputError(
            f"{path}: this is not a text file, or is damaged. Save it as UTF-8 text."
        ) from None
    if not text or text.isspace():
        raise InputError(f"{path}: the file is empty. Check that it was saved.")
    if "\r" not in text:
        return text
    # Windows doubles the carriage return when a program writes its line ends in text mode.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _without_controls(text: str) -> str:
    """Instruments leave a stray NUL after a name; a binary file is full of such characters."""
    cleaned, count = re.subn(f"[{_CONTROLS}]", " ", _COLOUR.sub("", text))
    if count > len(text) / 30 or "\x00" * 64 in text:
        raise UnicodeError
    return cleaned


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    even, odd = data[:2000:2], data[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 3 and low.count(0) < len(low) / 20:
            return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("utf-8", "surrogateescape")
    stray = len(_UNDECODED.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) > 3 * stray:  # UTF-8 edited on Windows
        return _UNDECODED.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), text)
    return data.decode(_code_page(data), "replace")


def _code_page(data: bytes) -> str:
    """A guess, which can change accented words but no digit, sign or ASCII name.

    Statistics mislead on a few scattered accents and degree signs, which are Western. They are
    asked only when whole words lie outside ASCII or a byte has no Western meaning.
    """
    if not re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    guess = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return guess.encoding if guess else "cp1252"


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
