"""A case's tables while its deck fills them in, with a record of what came from where."""

import math
from dataclasses import dataclass, field
from typing import Any

from gsif.case.model import Origin
from gsif.case.values import value_at, with_value
from gsif.io import units
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError

#: Two values agree to this share, which allows for a unit's rounding.
AGREEMENT = 1e-4
DECK_REMEDY = "`gsif new mesh FILE` writes what is read from the deck as a case to edit."


@dataclass
class Ledger:
    """`length` and `force` are the deck's units, in mm and N.

    `origins` holds "case", "deck" or "default" under each key that a deck may supply. `faults` say
    why the deck's own problem cannot be solved as it stands. They are only warnings to a case with
    a problem of its own, unless it `is_incomplete` for want of something.
    """

    tables: dict[str, Any]
    length: float = 1.0
    force: float = 1.0
    origins: dict[str, str] = field(default_factory=dict)
    warnings: list[Diagnostic] = field(default_factory=list)
    faults: list[Diagnostic] = field(default_factory=list)
    is_incomplete: bool = False

    @property
    def stress(self) -> float:
        return self.force / self.length**2

    @property
    def has_deck_conditions(self) -> bool:
        return any(key.startswith(("boundary", "load")) for key in self.deck_keys)

    @property
    def deck_keys(self) -> list[str]:
        return [key for key, origin in self.origins.items() if origin == "deck"]

    def list_origins(self, numbers: dict[str, Any]) -> list[Origin]:
        """Each origin, with its value among the checked case's `numbers`."""
        return [
            Origin(key, format_value(value_at(numbers, key)), by)
            for key, by in self.origins.items()
        ]

    def report_faults(self, name: str) -> None:
        """Refuse the faults of the deck of that name, or else warn of them."""
        if self.faults and (self.is_incomplete or self.has_deck_conditions):
            raise InputError(f"{' Also, '.join(map(str, self.faults[:3]))} {DECK_REMEDY}")
        self.warnings += [fault.at(name, name) for fault in self.faults]

    def take(self, key: str, value: Any) -> None:
        self.tables = with_value(self.tables, key, value)
        self.origins[key] = "deck"

    def supply(
        self, key: str, value: Any, dimension: units.Dimension | None = None, given: Any = None
    ) -> None:
        """Take the deck's value unless the case has one, in its tables or as `given`."""
        given = value_at(self.tables, key) if given is None else given
        if given is None:
            return self.take(key, value)
        self.origins[key] = "case"
        if isinstance(value, float):
            given = as_number(given, dimension)
            if given is None or math.isclose(given, value, rel_tol=AGREEMENT):
                return None
            unit = f" {dimension.unit}" if dimension else ""
            given, value = f"{given:g}{unit}", f"{value:g}{unit}"
        if given != value:
            self.warnings.append(
                diagnose("deck-value-overridden", key, key=key, given=str(given), stated=value)
            )
        return None


def as_number(value: Any, dimension: units.Dimension | None = None) -> float | None:
    """A case's value, or None for a bad one, which the case's own check will name."""
    try:
        return units.to_internal(value, dimension) if dimension else units.split_quantity(value)[0]
    except InputError:
        return None


def converted(value: float, unit: float) -> float:
    """Without the last bits that the product leaves."""
    return float(f"{value * unit:.12g}")


def format_value(value: Any) -> str:
    """A value in a few words, such as "fix xy on PIN"."""
    if isinstance(value, list | tuple):
        return f"({', '.join(map(format_value, value))})"
    if not isinstance(value, dict):
        return f"{value:.6g}" if isinstance(value, float) else str(value)
    places = {"group": "on", "along": "along", "at": "at"}
    words = [
        f"{key} {format_value(v)}"
        for key, v in value.items()
        if key not in places and v not in ((), [])
    ]
    where = [f"{places[key]} {format_value(value[key])}" for key in places if key in value]
    return " ".join([", ".join(words), *where])
