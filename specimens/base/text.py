"""Decode text, whichever editor or instrument saved it."""

import codecs
import re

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


def decode_text(data: bytes, *, strict: bool = False) -> str:
    """Decode text, with every line end as `\\n`. If `strict`, binary data raises `UnicodeError`."""
    text = _decode(data, "strict" if strict else "replace")
    text = text.lstrip("\ufeff").rstrip(_DOS_END + "\x00")
    if strict and any(code in text for code in _CONTROLS):
        text = _without_controls(text)
    if "\r" not in text:
        return text
    # Windows doubles the carriage return when a program writes its line ends in text mode.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _without_controls(text: str) -> str:
    """Drop the few control characters that instruments leave. Many of them mean a binary file."""
    cleaned, count = re.subn(f"[{_CONTROLS}]", " ", _COLOUR.sub("", text))
    if count > len(text) / 30 or "\x00" * 64 in text:
        raise UnicodeError
    return cleaned


def _decode(data: bytes, errors: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors)
    even, odd = data[:2000:2], data[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 3 and low.count(0) < len(low) / 20:
            return data.decode(encoding, errors)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("utf-8", "surrogateescape")
    stray = len(_UNDECODED.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) > 3 * stray:  # UTF-8 edited on Windows
        return _UNDECODED.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), text)
    return data.decode(_code_page(data), "replace")


def _code_page(data: bytes) -> str:
    """Guess the code page. A wrong guess changes accented words, but no digit or ASCII name.

    Statistics mislead on a few scattered accents and degree signs, which are Western. They are
    asked only when whole words lie outside ASCII or a byte has no Western meaning.
    """
    if not re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    guess = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return guess.encoding if guess else "cp1252"
