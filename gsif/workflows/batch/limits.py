"""The two ends between which a key may take any value."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from gsif.case.keys import Keys
from gsif.case.values import Values
from gsif.io.units import split_quantity
from specimens.base.errors import InputError, error_context

_WIDE = 10  # a range whose ends differ by this factor or more is searched on a log scale


@dataclass(frozen=True)
class Limits:
    """`low` and `high` are in the `unit` that was typed, if any. `name` is the key as typed."""

    name: str
    key: str
    low: float
    high: float
    unit: str

    @property
    def is_logarithmic(self) -> bool:
        return self.high >= _WIDE * self.low > 0

    def at(self, fraction: float) -> float | str:
        """The value, as a case takes it, that lies this fraction of the way from low to high."""
        if self.is_logarithmic:
            number = self.low * math.pow(self.high / self.low, fraction)
        else:
            number = self.low + fraction * (self.high - self.low)
        return with_unit(float(f"{number:.12g}"), self.unit)

    def __str__(self) -> str:
        return f"{self.key} from {self.low:g} to {self.high:g} {self.unit}".strip()


def with_unit(number: float, unit: str) -> float | str:
    return f"{number!r} {unit}" if unit else number


def read_limits(keys: Keys, given: Mapping[str, Any], fixed: Values) -> list[Limits]:
    """From text such as "0.1..2" or "2..3 GPa", or from a pair of values, for each key."""
    found: list[Limits] = []
    for name, ends in given.items():
        with error_context(f"cannot vary {name}"):
            key = keys.resolve(name)
            if key in fixed or any(key == other.key for other in found):
                raise InputError(f"{key} is given twice. Keep one.")
            found.append(Limits(name, key, *_ends(ends)))
    return found


def _ends(given: Any) -> tuple[float, float, str]:
    ends = given.split("..") if isinstance(given, str) else given
    ends = list(ends) if isinstance(ends, Iterable) else [ends]
    # "1...5" could end at 5 or at 0.5, and "1..5/9" is a sweep's count.
    if len(ends) != 2 or re.match(r"\.|[-+\d.eE ]+/", str(ends[1])):
        raise InputError(f"write its limits as LOW..HIGH, as in 0.1..2, and not {given!r}.")
    (low, low_unit), (high, unit) = map(split_quantity, ends)
    if low_unit and low_unit != unit:
        raise InputError(f"give both ends of {given!r} in one unit, as in 2..3 GPa.")
    if low == high:
        raise InputError(f"the ends of {given!r} are the same.")
    return min(low, high), max(low, high), unit
