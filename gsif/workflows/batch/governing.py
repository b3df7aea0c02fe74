"""Which notch of a row's result a table shows: the governing one, unless another is asked for."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count, takewhile

from gsif.io.tables.cells import Cell, is_number
from gsif.results.notches.common import notch_index
from specimens.base.errors import InputError

#: The place of a verdict where the plain part breaks before any notch.
BODY = "body"
#: The paths that belong to the whole part. The others without a place are the first notch's.
_OF_PART = re.compile(r"(notches|corners|verdict|body|reactions|first_to_fail)\.|governing$")


@dataclass(frozen=True)
class GoverningNotch:
    """A row's `cells`, seen from the notch that is `wanted` by its name or its number from 1."""

    cells: Mapping[str, Cell]
    wanted: int | str | None = None

    @cached_property
    def places(self) -> list[str]:
        """The start of each notch's paths, and then of each corner's. A lone place has none."""
        starts = [
            [
                *takewhile(
                    lambda start: f"{start}tip.0" in self.cells, (f"{kind}.{n}." for n in count())
                )
            ]
            for kind in ("notches", "corners")
        ]
        # With no notch at all, the plain paths are the first corner's.
        tips = (
            [self.cells.get(f"{start}tip.{axis}") for axis in "01"] for start in ("", "corners.0.")
        )
        is_lone = not starts[1] or next(tips) != next(tips)
        return (starts[0] or [""] * is_lone) + starts[1]

    @cached_property
    def place(self) -> str | None:
        """None if this row has no such notch."""
        if self.wanted is None:
            # A corner of a joint is no notch, and matters most where it has the verdict.
            verdict, governing = (self.cells.get(path) for path in ("verdict.place", "governing"))
            place = f"{verdict}." if str(verdict).startswith("corners") else f"notches.{governing}."
            if place in self.places:
                return place
            return min(self.places, key=self._least) if governing is None else self.places[0]
        with suppress(InputError):
            return self.places[self.index()]
        return None

    def _least(self, place: str) -> float:
        factors = (
            c
            for p, c in self.cells.items()
            if p.startswith(f"{place}criteria.") and p.endswith(".load_factor")
        )
        return min(filter(is_number, factors), default=math.inf)

    def index(self) -> int:
        """It raises an `InputError` that says why, if the wanted notch is not there."""
        names = [self.cells.get(f"{place}name") for place in self.places]
        return notch_index([str(name) if name else None for name in names], self.wanted or 0)

    @property
    def label(self) -> str | None:
        """The notch's name or number, where there is more than one place to choose from."""
        return self.label_of(self.place) if self.places[1:] and self.place is not None else None

    def label_of(self, place: str) -> str:
        kind, _, index = place.rstrip(".").partition(".")
        number = f"{'corner' if kind == 'corners' else 'notch'} {int(index or 0) + 1}"
        return str(self.cells.get(f"{place}name") or number)

    @property
    def where(self) -> str:
        x, y = (self.number(f"tip.{axis}") or 0.0 for axis in (0, 1))
        return f"({x:.5g}, {y:.5g}) mm"

    @property
    def breaks_at(self) -> str | None:
        """The verdict's place, in words."""
        place = self.cells.get("verdict.place")
        if place is None or place == BODY:
            return place
        return self.label_of(f"{place}." if f"{place}." in self.places else "")

    def number(self, path: str) -> float | None:
        cell = None if self.place is None else self.cells.get(self.place + path)
        return cell if is_number(cell) else None

    def own_cells(self) -> dict[str, Cell]:
        """The notch's cells, under their plain paths."""
        if not self.place:
            return {p: c for p, c in self.cells.items() if self.place == "" and is_plain(p)}
        start = len(self.place)
        return {p[start:]: c for p, c in self.cells.items() if p.startswith(self.place)}

    def failure(self, criterion: str, what: str = "load") -> float | None:
        """The `load` or `load_factor` at the wanted notch, or else at whichever is first.

        A criterion that has no answer at the governing notch says nothing of the part.
        """
        path = f"criteria.{criterion}.{what}"
        if self.wanted is not None or self.number(path) is None:
            return self.number(path)
        cells = (self.cells.get(place + path) for place in self.places)
        return min(filter(is_number, cells), key=abs, default=None)


def is_plain(path: str) -> bool:
    return not _OF_PART.match(path)


def other_notch(cells: Mapping[str, Cell], paths: Iterable[str]) -> list[str]:
    """A warning, if a plain path is read from the first notch while another one governs."""
    governing = GoverningNotch(cells)
    return [
        f"{path} is the first notch's, but {governing.label} at {governing.where} governs. For "
        f"that one, write {governing.place}{path}; for the whole part, verdict.load_factor."
        for path in paths
        if path in cells and is_plain(path) and governing.place != governing.places[0]
    ][:1]
