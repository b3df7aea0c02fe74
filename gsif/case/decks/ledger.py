"""A case's tables while its deck fills them in, with a record of where each value came from."""

import math
from dataclasses import dataclass, field
from typing import Any

from gsif.case.model import Origin
from gsif.case.values import value_at, with_value
from gsif.io import units
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError

#: Two values agree if they differ by less than this fraction, which allows for rounded units.
AGREEMENT = 1e-4
DECK_REMEDY = "`gsif new mesh FILE` writes what is read from the deck as a case to edit."


@dataclass
class Ledger:
    """The state of a case that is being completed from its deck.

    Attributes:
        tables: The case's tables so far.
        length: The deck's unit of length, in mm.
        force: The deck's unit of force, in N.
        origins: "case", "deck" or "default", for each key that a deck may supply.
        warnings: What was overridden or assumed.
        faults: Why the deck cannot be solved as it stands. They are only warnings if the case has
            its own supports and loads, and is complete.
        is_incomplete: Whether something needed is given by neither the case nor the deck.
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
        """The deck's unit of stress, in MPa."""
        return self.force / self.length**2

    @property
    def has_deck_conditions(self) -> bool:
        """Whether any support or load comes from the deck."""
        return any(key.startswith(("boundary", "load")) for key in self.deck_keys)

    @property
    def deck_keys(self) -> list[str]:
        return [key for key, origin in self.origins.items() if origin == "deck"]

    def list_origins(self, numbers: dict[str, Any]) -> list[Origin]:
        """List each key's origin, with its value among the checked case's `numbers`."""
        return [
            Origin(key, format_value(value_at(numbers, key)), by)
            for key, by in self.origins.items()
        ]

    def report_faults(self, name: str) -> None:
        """Raise the faults if they stop the job, or else add them to the warnings.

        `name` is that of the deck's file.
        """
        if self.faults and (self.is_incomplete or self.has_deck_conditions):
            raise InputError(f"{' Also, '.join(map(str, self.faults[:3]))} {DECK_REMEDY}")
        self.warnings += [fault.at(name, name) for fault in self.faults]

    def supply(
        self, key: str, value: Any, dimension: units.Dimension | None = None, given: Any = None
    ) -> None:
        """Use the deck's value for a key, unless the case has one in its tables or as `given`.

        If the case's value differs from the deck's, add a warning.
        """
        given = value_at(self.tables, key) if given is None else given
        if given is None:
            self.tables = with_value(self.tables, key, value)
            self.origins[key] = "deck"
            return
        self.origins[key] = "case"
        if isinstance(value, float):
            given = as_number(given, dimension)
            if given is None or math.isclose(given, value, rel_tol=AGREEMENT):
                return
            unit = f" {dimension.unit}" if dimension else ""
            given, value = f"{given:g}{unit}", f"{value:g}{unit}"
        if given != value:
            self.warnings.append(
                diagnose("deck-value-overridden", key, key=key, given=str(given), stated=value)
            )


def as_number(value: Any, dimension: units.Dimension | None = None) -> float | None:
    """Convert a case's value. Return None for a bad one, which the case's own check will report."""
    try:
        return units.to_internal(value, dimension) if dimension else units.split_quantity(value)[0]
    except InputError:
        return None


def converted(value: float, unit: float) -> float:
    """Multiply a value by its unit's size, and round off the product's floating-point noise."""
    return float(f"{value * unit:.12g}")


def format_value(value: Any) -> str:
    """Format a value or a table in a few words, such as "fix xy on PIN"."""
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
