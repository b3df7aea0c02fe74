"""Write symbols in ASCII, for a code page or a typesetter that lacks them."""

import re
import unicodedata

from specimens.base.catalogue import tables_beside

_SIGNS: dict[str, str] = tables_beside(__file__)


def to_ascii(sign: str) -> str:
    """Write one character in ASCII: `alpha` for α, `^2` for ², or else its Unicode number."""
    if sign in _SIGNS:
        return _SIGNS[sign]
    if letter := greek_name(sign):
        return letter
    parts = unicodedata.normalize("NFKD", sign)
    plain = "".join(part for part in parts if unicodedata.category(part) not in ("Mn", "Cf"))
    if plain == sign:
        return sign if sign.isascii() else f"[U+{ord(sign):04X}]"
    power = "^" if unicodedata.decomposition(sign).startswith("<super>") else ""
    return power + "".join(map(to_ascii, plain))


def greek_name(sign: str) -> str:
    """Return `sigma` for σ and `Sigma` for Σ, or an empty text if it is no Greek letter."""
    name = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(sign, ""))
    if not name or not ("α" <= sign <= "ω" or "Α" <= sign <= "Ω"):
        return ""
    word = name[2].lower().replace("lamda", "lambda")
    return word if name[1] == "SMALL" else word.title()


def in_encoding(text: str, encoding: str) -> str:
    """Replace each character that the encoding lacks by its ASCII form."""
    if text.isascii():
        return text
    lacking = {sign for sign in set(text) if not sign.encode(encoding, "ignore")}
    if "√" in lacking:
        text = re.sub(r"√(\w+)", r"√(\1)", text)
    return text.translate({ord(sign): to_ascii(sign) for sign in lacking})
