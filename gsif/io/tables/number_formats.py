"""The unit that a spreadsheet's number format shows beside a value (ECMA-376, 18.8.31)."""

import re
from functools import lru_cache

from gsif.io.units import is_unit, with_usual_capitals

_PIECE = re.compile(
    r"""
      "(?P<quoted>[^"]*)" | \\(?P<escaped>.) | \[\$(?P<currency>[^\]-]*)[^\]]*\]
    | \[(?P<condition>[<>=][^\]]*)\] | \[[^\]]*\] | [_*](?P<padding>.)
    | (?P<digits>General|[#0?][#0?.,]*(?:E[+-]0+)?(?:[ ]+\?+/[?\d]+)?%?|\.[#0?]+,*)
    | (?P<end>;) | (?P<plain>.)
    """,
    re.VERBOSE | re.IGNORECASE,
)
_COMPARISON = re.compile(r"([<>=]+)\s*([-+]?\d+\.?\d*)")


def as_shown(value: float, number_format: str) -> str | float:
    """Return the value and its unit as text, or the value itself if the format shows no unit."""
    sections = _sections(number_format)
    conditional = [section for section in sections if section[0]]
    if conditional:
        sections = [section for section in sections if _meets(section[0], value)] or sections
    elif value < 0 and len(sections) > 1:
        sections = sections[1:]
    _, unit, divisor = sections[0]
    if not unit or not abs(value) < 1e300:
        return value
    # With exactly three decimals, the point could be taken for a thousands separator.
    digits = re.sub(r"\.\d{3}$", r"\g<0>0", repr(value / divisor if divisor > 1 else value))
    return f"{digits} {unit}"


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[tuple[str, str, int]]:
    """Split a format at its semicolons. Return each section's condition, unit and divisor."""
    sections = []
    condition, digits, before, after = "", "", "", ""
    for piece in _PIECE.finditer(number_format + ";"):
        text = piece[piece.lastgroup] if piece.lastgroup else ""
        if piece["end"]:
            # Text before a number is mostly a label, as in `No. 3`.
            is_unit_first = before.endswith(" ") and is_unit(with_usual_capitals(before.strip()))
            leading = before.strip() if is_unit_first else ""
            unit = after.strip(" ()[]-") if re.search(r"[^\W\d]|[°%]", after) else leading
            # Each comma after the digits divides by a thousand, to show newtons as kN.
            sections.append((condition, unit, 1000 ** (len(digits) - len(digits.rstrip(",")))))
            condition, digits, before, after = "", "", "", ""
        elif piece["condition"]:
            condition = text
        elif piece["digits"]:
            digits, after = text, ""
        elif digits:
            after += " " if piece["padding"] else text
        else:
            before += " " if piece["padding"] else text
    return sections or [("", "", 1)]


def _meets(condition: str, value: float) -> bool:
    """Whether a value meets a section's condition, such as ">=1000"."""
    match = _COMPARISON.fullmatch(condition)
    if match is None:
        return True
    limit = float(match[2])
    return ("<" if value < limit else ">" if value > limit else "=") in match[1]
