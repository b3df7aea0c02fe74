"""A column's heading: a name, and perhaps a unit."""

import re
import unicodedata
from dataclasses import dataclass

from gsif.io.tables.numerals import is_missing
from gsif.io.units import COMMON, is_unit, with_usual_capitals

_BRACKETED = re.compile(r"(.*?)\s*(?:\[(.*)\]|(?<![*^])\((.*)\)|\{(.*)\})")
_SEPARATED = re.compile(r"(.+?)\s*(?:/|,|\bin\s)\s*(\S.*)")
_NO_UNIT = {"", "-", "–", "—", "1"}
# These also count as units in a heading. The code that uses the column converts or refuses them.
_OTHER_UNITS = re.compile(r"%|°C?|K|px|pixels?|grad|gon|k?[gp]|t|tf|tonn?e?s?f?|mn", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    """A column's heading. `text` is as typed; `name` is in lower case and has no unit."""

    text: str
    name: str
    unit: str = ""


def split_heading(text: str) -> Heading:
    """Read `depth [mm]`, `Depth (mm)`, `depth/mm`, `depth, mm` and `depth in mm` alike."""
    text = " ".join(text.split())
    name, unit = text.rstrip(":"), ""
    if match := _BRACKETED.fullmatch(name) or _SEPARATED.fullmatch(name):
        name, unit = match[1], match[match.lastindex or 0].strip()
    name = unicodedata.normalize("NFKC", name).casefold()
    return Heading(text, name, "" if unit in _NO_UNIT else unit)


def with_unit(heading: Heading, cell: str) -> Heading:
    """Give a heading the unit in the `cell` below it, unless it has one already."""
    unit = cell[1:-1].strip() if cell[:1] + cell[-1:] in ("[]", "()") else cell
    if heading.unit or unit in _NO_UNIT:
        return heading
    return Heading(f"{heading.text} [{unit}]", heading.name, unit)


def is_unit_cell(cell: str) -> bool:
    """Whether a cell holds a unit, and not a remark such as `invalid`."""
    if cell[:1] + cell[-1:] in ("[]", "()"):
        return not re.fullmatch(r".[a-z ]{7,}.", cell) or is_unit(cell[1:-1])
    is_short_word = 0 < len(cell) < 30 and not is_missing(cell)
    return is_short_word and (
        _OTHER_UNITS.fullmatch(cell) is not None
        or with_usual_capitals(cell) in COMMON
        or is_unit(with_usual_capitals(cell))
    )
