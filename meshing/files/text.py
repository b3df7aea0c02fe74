"""Decode the text of a mesh file, whichever editor saved it last."""

import codecs


def decode(data: bytes) -> str:
    """Text with plain line ends. Only names and comments can depend on the code page."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", errors="replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")
