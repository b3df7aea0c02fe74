"""Numbers as people type them: 1234.5, 1,234.5, 1.234,5, 1 234,5, 1'234.5, 1.2D3, 3.5 mm."""

import re
from dataclasses import dataclass

_TYPOGRAPHY = str.maketrans(
    "０１２３４５６７８９．，＋－−–’\u00a0\u202f\u2009", "0123456789.,+---'   "
)
_NUMERAL = re.compile(
    r"([+-]?) ?([.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)(?:[eEdD]([+-]?[0-9]+))?"
    r"\s*((?:[^\W\d]|[°%]).*)?"
)
_DIGITS = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+)(?:[{mark}](\d*))?")
    for mark, group in (".,", ",.")
}
_MISSING = re.compile(r"|[-–—?]+|n/?a|n\.[ad]\.|nan|null|none|#n/a", re.IGNORECASE)


@dataclass(frozen=True)
class Numeral:
    """A typed number: its value for each decimal mark that it could be using, and its unit."""

    values: dict[str, float]
    unit: str

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.values.values())) > 1


def read_numeral(text: str) -> Numeral | None:
    """Read a typed number, or return None if the text is not one."""
    match = _NUMERAL.fullmatch(text.translate(_TYPOGRAPHY))
    if not match:
        return None
    sign, digits, exponent, unit = match.groups("")
    values = {}
    for mark, pattern in _DIGITS.items():
        parts = pattern.fullmatch(digits)
        if parts and (not exponent or parts[1].isdigit() or not parts[1]):
            whole = re.sub(r"\D", "", parts[1])
            values[mark] = float(f"{sign}0{whole}.{parts[2] or 0}e{exponent or 0}")
    return Numeral(values, unit) if values else None


def is_bare_number(text: str) -> bool:
    numeral = read_numeral(text)
    return numeral is not None and not numeral.unit


def is_missing(text: str) -> bool:
    """Whether a cell is empty, or holds a mark for no value such as `n/a`."""
    return _MISSING.fullmatch(text) is not None
