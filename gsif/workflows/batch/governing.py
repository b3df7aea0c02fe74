"""The notch that a table shows for a row: the governing one, unless the user names another."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count, takewhile

from gsif.io.tables.cells import Cell, is_number
from gsif.results.notches.common import notch_index
from gsif.results.paths import BODY, SITES, parse_path, path_at
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError


@dataclass(frozen=True)
class GoverningNotch:
    """A row's `cells` at its governing notch, or at the one `wanted` by name or number from 1."""

    cells: Mapping[str, Cell]
    wanted: int | str | None = None

    @cached_property
    def places(self) -> list[str]:
        """Each notch's place, and then each corner's. A lone notch has the empty place."""
        listed = [
            place
            for kind in SITES
            for place in takewhile(self._exists, (f"{kind}.{n}" for n in count()))
        ]
        # The plain paths repeat the first listed place, unless they are those of a lone notch.
        return listed if listed and self._tip(listed[0]) == self._tip("") else ["", *listed]

    @cached_property
    def place(self) -> str | None:
        """The notch's place, or None if this row lacks the wanted notch."""
        if self.wanted is not None:
            with suppress(InputError):
                return self.places[self.index()]
            return None
        # `governing` counts only notches, so a corner governs where it has the verdict.
        verdict, governing = str(self.cells.get("verdict.place")), self.cells.get("governing")
        place = verdict if parse_path(verdict).kind == "corners" else f"notches.{governing}"
        if place in self.places:
            return place
        return min(self.places, key=self._least_factor) if governing is None else self.places[0]

    def index(self) -> int:
        """Return the wanted notch's index in `places`, or raise an `InputError` if it is absent."""
        names = [self._cell(place, "name") for place in self.places]
        return notch_index([str(name) if name else None for name in names], self.wanted or 0)

    @property
    def label(self) -> str | None:
        """The notch's name or number, where there is more than one place to choose from."""
        return self._label(self.place) if self.places[1:] and self.place is not None else None

    @property
    def where(self) -> str:
        """The notch's tip, in words."""
        x, y = (self.number(f"tip.{axis}") or 0.0 for axis in (0, 1))
        return f"({x:.5g}, {y:.5g}) mm"

    @property
    def breaks_at(self) -> str | None:
        """The verdict's place, in words."""
        place = self.cells.get("verdict.place")
        if place is None or place == BODY:
            return place
        return self._label(str(place) if place in self.places else "")

    def number(self, local: str) -> float | None:
        """Return the notch's number at a plain path, if it has one."""
        cell = None if self.place is None else self._cell(self.place, local)
        return cell if is_number(cell) else None

    def own_cells(self) -> dict[str, Cell]:
        """Return the notch's cells, under their plain paths."""
        paths = map(parse_path, self.cells)
        return {path.local: self.cells[path.text] for path in paths if path.place == self.place}

    def failure(self, criterion: str, quantity: str = "load") -> float | None:
        """Return the `load` or `load_factor` at the wanted notch, or else the least of any.

        A criterion that has no answer at the governing notch has none for the part.
        """
        local = f"criteria.{criterion}.{quantity}"
        if self.wanted is not None or self.number(local) is None:
            return self.number(local)
        cells = (self._cell(place, local) for place in self.places)
        return min(filter(is_number, cells), key=abs, default=None)

    def _cell(self, place: str, local: str) -> Cell:
        return self.cells.get(path_at(place, local))

    def _exists(self, place: str) -> bool:
        return path_at(place, "tip.0") in self.cells

    def _tip(self, place: str) -> list[Cell]:
        return [self._cell(place, f"tip.{axis}") for axis in (0, 1)]

    def _label(self, place: str) -> str:
        kind, _, index = (place or "notches.0").partition(".")
        return str(self._cell(place, "name") or f"{SITES[kind]} {int(index) + 1}")

    def _least_factor(self, place: str) -> float:
        paths = (path for path in map(parse_path, self.cells) if path.place == place)
        factors = (self.cells[path.text] for path in paths if path.name == "criteria.load_factor")
        return min(filter(is_number, factors), default=math.inf)


def other_notch(cells: Mapping[str, Cell], paths: Iterable[str]) -> list[Diagnostic]:
    """Warn if a plain path is read from the first notch while another one governs."""
    notch = GoverningNotch(cells)
    plain = [path for path in paths if path in cells and not parse_path(path).place]
    if not plain or notch.place == notch.places[0]:
        return []
    values = {"notch": notch.label, "tip": notch.where, "governing": notch.place}
    return [diagnose("first-notch-read", notch.place, path=plain[0], **values)]
