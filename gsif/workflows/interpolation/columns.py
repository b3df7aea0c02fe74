"""How closely each column must be interpolated, and which rows one polynomial may join."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby, zip_longest

import numpy as np

from criteria.catalogue import rule
from criteria.prediction import Need
from gsif.io.tables.cells import Cell, is_number
from gsif.io.tables.table import Row
from gsif.io.units import ANGLE, LENGTH
from gsif.results.paths import ResultPath, parse_path, path_at
from specimens.base.arrays import Array

#: The key of a solved row that has the codes and the places of its warnings. It is no column.
WARNED_AT = "warned_at"
# The main columns are these, the failure loads, and the intensities of notches.
_LEADING_TERM = ("G", "terms.0.exponent", "terms.0.coefficient")
_INTENSITIES = ("A1", "A2", "A3", "K_I", "K_II", "K_III", "alpha1", "peak_stress", "sed.value")
# Where one of these changes, the answer has a kink or a jump.
_CHOICES = ("governing", "place", "criterion", "stress_field", "path", "sides")
# A quantity that is negligible beside the leading one at its place counts as zero.
_LEADING = {"A2": "A1", "A3": "A1", "K_II": "K_I", "K_III": "K_I"}
_LOAD_ACCURACY, _MINOR_ACCURACY = 1e-4, 1e-3


@dataclass(frozen=True)
class Accuracy:
    """The main columns must be within `relative`. Others are left empty if they are not close.

    If `only` names the main columns, the others are ignored, and so are the rows' warnings.
    """

    relative: float
    only: Collection[str] = ()

    @classmethod
    def for_tolerance(cls, tolerance: float) -> "Accuracy":
        return cls(min(10 * tolerance, max(tolerance, _MINOR_ACCURACY)))

    def is_main(self, column: str) -> bool:
        return column in self.only if self.only else _is_main(column)

    def branch(self, row: Row) -> Hashable:
        """Return a key that rows must share to be joined by a polynomial. It is None on failure."""
        if row["error"]:
            return None
        main = frozenset(filter(self.is_main, row))
        if self.only:
            return main
        choices = frozenset(
            item for item in row.items() if parse_path(item[0]).quantity in _CHOICES
        )
        return main, choices, row.get(WARNED_AT)


class Columns:
    """The columns that vary between some solved rows, as an array with a row for each."""

    def __init__(self, rows: Sequence[Row], accuracy: Accuracy) -> None:
        # Error bounds and checks belong to a solve, so they are not interpolated.
        values = (
            p
            for p in map(parse_path, rows[0])
            if not p.check and p.quantity not in ("error", WARNED_AT)
        )
        shared = [p.text for p in values if all(row.get(p.text) is not None for row in rows)]
        self.paths = [p for p in shared if all(isinstance(row[p], float) for row in rows)]
        cells = {p: _in_common([row[p] for row in rows]) for p in shared if p not in self.paths}
        self._constant_cells = {path: cell for path, cell in cells.items() if cell is not None}
        self._order = list(rows[0])
        parsed = [*map(parse_path, self.paths)]
        self.values = self.read(rows)
        self.is_main = np.array([*map(accuracy.is_main, self.paths)], dtype=bool)
        self._bound_paths = [_bound_path(path, rows) for path in parsed]
        self._bounds = np.array([[r[b] if b else 0.0 for b in self._bound_paths] for r in rows])
        sizes = np.abs(self.values)
        greatest = dict(zip(self.paths, sizes.max(axis=0), strict=True))
        self._floors = np.array([_least_scale(path, greatest) for path in parsed])
        # Results are nearly powers of the dimensions, so logarithms need fewer terms.
        has_one_sign = np.ptp(np.sign(self.values), axis=0) == 0
        self._uses_logarithm = has_one_sign & (sizes.min(axis=0) > self._floors)
        self._scales = np.maximum(sizes.max(axis=0), self._floors)
        is_bounded = np.array([*map(bool, self._bound_paths)], dtype=bool)
        wanted = np.where(is_bounded, accuracy.relative, max(accuracy.relative, _LOAD_ACCURACY))
        # A solved energy density itself scatters by 1e-4 from mesh to mesh.
        is_density = np.array([path.name == "sed.value" for path in parsed], dtype=bool)
        self.is_precise = self.is_main & ~is_density
        wanted = np.where(self.is_precise, wanted, np.maximum(wanted, _MINOR_ACCURACY))
        #: The relative error that each column may have. It is never below the solver's own.
        self.allowed = np.maximum(wanted, 2 * (self._bounds / self._scale(self.values)).max(axis=0))

    def read(self, rows: Sequence[Row]) -> Array:
        cells = [[row.get(path) for path in self.paths] for row in rows]
        return np.array([[c if is_number(c) else np.nan for c in row] for row in cells])

    def predict(self, weights: Array) -> Array:
        logs = np.log(np.abs(self.values), where=self._uses_logarithm, out=self.values.copy())
        mixed = weights @ logs
        powers = np.sign(self.values[0]) * np.exp(np.clip(mixed, -300, 300))
        is_constant = np.ptp(self.values, axis=0) == 0
        return np.where(is_constant, self.values[0], np.where(self._uses_logarithm, powers, mixed))

    def errors_at(self, weights: Array, rows: Sequence[Row]) -> Array:
        """Return the relative error of each column's polynomial at each of those solved rows."""
        true = self.read(rows)
        return np.nan_to_num(np.abs(self.predict(weights) - true) / self._scale(true), nan=np.inf)

    def rows(self, weights: Array, errors: Array, kept: Array) -> list[dict[str, Cell]]:
        """Return the `kept` columns, interpolated with each row of `weights`.

        Each error bound is the weighted sum of the nodes' own bounds, plus the relative `errors`.
        """
        values = self.predict(weights)
        spread = np.abs(weights) @ (self._bounds / self._scale(self.values))
        bounds = (spread + np.where(kept, errors, 0)) * self._scale(values)
        bounded = [n for n in np.flatnonzero(kept) if self._bound_paths[n]]
        names = [self.paths[n] for n in np.flatnonzero(kept)]
        names += [self._bound_paths[n] for n in bounded]
        template = {
            p: self._constant_cells.get(p)
            for p in self._order
            if p in self._constant_cells or p in names
        }
        numbers = np.hstack([values[:, kept], bounds[:, bounded]]).tolist()
        return [template | dict(zip(names, row, strict=True)) for row in numbers]

    def _scale(self, values: Array) -> Array:
        """What an error is relative to: the value itself, or else the column's greatest."""
        return np.where(
            self._uses_logarithm, np.maximum(np.abs(values), self._floors), self._scales
        )


@cache
def _is_main(column: str) -> bool:
    path = parse_path(column)
    if path.is_failure_load:
        # A measured GSIF answers only at the openings that were measured, so it has no curve.
        return not path.criterion or Need.INTENSITY not in rule(path.criterion).needs
    name = path.quantity if path.group == "edge" else path.local
    is_intensity = name in _INTENSITIES and path.kind in ("", "notches") and not path.check
    return is_intensity or path.local in _LEADING_TERM


def _bound_path(path: ResultPath, rows: Sequence[Row]) -> str:
    """Return the column of the path's error bound, or "" unless every row has one."""
    return path.bound if all(is_number(row.get(path.bound)) for row in rows) else ""


def _least_scale(path: ResultPath, greatest: dict[str, float]) -> float:
    """Below this size a number is as good as zero, as A2 is beside A1 at a symmetric notch."""
    leading = path.sibling(_LEADING[path.quantity]) if path.quantity in _LEADING else path.text
    if path.name in ("terms.coefficient", "terms.coefficient_imag"):
        leading = path_at(path.place, "terms.0.coefficient")
    if leading != path.text:
        return 1e-3 * greatest.get(leading, 0) + 1e-30
    return {ANGLE: 10.0, LENGTH: 1e-6, None: 1e-12}.get(path.dimension, 1e-30)


def _in_common(cells: Sequence[Cell]) -> Cell:
    """Return the cell that all rows have. Of texts, keep the shared words, with … for the rest."""
    if len(set(cells)) == 1:
        return cells[0]
    if not all(isinstance(cell, str) for cell in cells):
        return None
    words = zip_longest(*(str(cell).split() for cell in cells))
    shared = [word for word, _ in groupby(w[0] if len(set(w)) == 1 else "…" for w in words)]
    return None if shared == ["…"] else " ".join(shared)
