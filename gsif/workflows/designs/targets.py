"""What a design must achieve."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from gsif.io import units
from gsif.results.paths import GSIF, parse_path
from specimens.base.errors import InputError, error_context

#: Text such as "verdict.load=1 kN" or "A1<=20", several of those, or the values by their paths.
Targets = str | Iterable[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Target:
    """`relation` is "=", ">=" or "<=", and `value` is in mm, N, MPa and degrees."""

    path: str
    relation: str
    value: float

    def __str__(self) -> str:
        dimension = parse_path(self.path).dimension
        unit = f" {dimension.symbol}" if dimension else ""
        return f"{self.path} {self.relation} {self.value:g}{unit}"


def read_targets(given: Targets) -> list[Target]:
    if isinstance(given, Mapping):
        return [_target(path, "=", value) for path, value in given.items()]
    return [_parsed(text) for text in ([given] if isinstance(given, str) else given)]


def _parsed(text: str) -> Target:
    parts = re.fullmatch(r"\s*([^<>=\s]+)\s*([<>]=?|==?)\s*(.+)", text)
    if not parts:
        raise InputError(f"the target {text!r} must read PATH=VALUE, as in verdict.load=1000.")
    return _target(parts[1], {"<": "<=", ">": ">=", "=": "="}[parts[2][0]], parts[3])


def _target(path: str, relation: str, value: Any) -> Target:
    dimension = parse_path(path).dimension
    with error_context(f"the target for {path}"):
        number, unit = units.split_quantity(value)
        if unit and dimension in (None, GSIF):
            raise InputError("give a bare number, in mm, N, MPa and degrees.")
        if unit and dimension:
            number *= units.unit_factor(unit, dimension)
    return Target(path, relation, number)
