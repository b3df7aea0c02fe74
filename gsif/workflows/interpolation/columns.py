"""How closely each column of a result must be interpolated, and what no polynomial may span."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from gsif.io.tables.cells import Cell, is_number
from gsif.io.tables.table import Row
from gsif.io.units import ANGLE, LENGTH
from gsif.workflows.batch.columns import dimension_of
from gsif.workflows.batch.summary import NUMBER
from specimens.base.arrays import Array

# The GSIFs, peak stresses, energy densities and failure loads. Dunn's criterion answers only at
# the openings that were measured, and so is no curve.
_MAIN = (
    r"(notches\.\d+\.)?(edge\.\d+\.)?(A[123]|K_I{1,3}|alpha1|peak_stress|sed\.value)"
    r"|(((notches|corners)\.\d+\.)?criteria\.(?!dunn\.)[^.]+|verdict)\.load(_factor)?"
    r"|((notches|corners)\.\d+\.)?(G|terms\.0\.(exponent|coefficient))"
)
# Where one of these changes, the answer has a kink or a jump.
_BRANCH = r"governing|verdict\.(place|criterion)|(.*\.)?(stress_field|path|sides)"
_SOLVED_ONLY = re.compile(r".*(_least_squares|_recovered|[._]error)|error|warnings")
_LOAD_ACCURACY, _MINOR_ACCURACY = 1e-4, 1e-3


@dataclass(frozen=True)
class Accuracy:
    """The `main` columns must be within `accuracy`. Others are left empty if they are not close."""

    relative: float
    main: str = _MAIN
    follows_branches: bool = True

    @classmethod
    def for_tolerance(cls, tolerance: float) -> "Accuracy":
        return cls(min(10 * tolerance, max(tolerance, _MINOR_ACCURACY)))

    def is_main(self, path: str) -> bool:
        return _matches(self.main, path)

    def branch(self, row: Row) -> Hashable:
        """Rows may be joined by a polynomial only if this is the same for them all."""
        if row["error"]:
            return None
        main = frozenset(filter(self.is_main, row))
        if not self.follows_branches:
            return main
        choices = frozenset(item for item in row.items() if _matches(_BRANCH, item[0]))
        return main, choices, NUMBER.sub("", str(row["warnings"]))


class Columns:
    """The columns that vary between some solved rows, as an array with a row for each."""

    def __init__(self, rows: Sequence[Row], accuracy: Accuracy) -> None:
        shared = [path for path in rows[0] if all(row.get(path) is not None for row in rows)]
        shared = [path for path in shared if not _SOLVED_ONLY.fullmatch(path)]
        self.paths = [p for p in shared if all(isinstance(row[p], float) for row in rows)]
        cells = {p: _in_common([row[p] for row in rows]) for p in shared if p not in self.paths}
        self._words = {path: cell for path, cell in cells.items() if cell is not None}
        self._order = [path for path in rows[0] if path in shared or path.endswith("error")]
        self.warning = _in_common([row["warnings"] for row in rows])
        self.values = self.read(rows)
        self.is_main = np.array([*map(accuracy.is_main, self.paths)], dtype=bool)
        self._bound_paths = [_bound_path(path, rows) for path in self.paths]
        self._bounds = np.array([[r[b] if b else 0.0 for b in self._bound_paths] for r in rows])
        sizes = np.abs(self.values)
        greatest = dict(zip(self.paths, sizes.max(axis=0), strict=True))
        self._floors = np.array([_least_scale(path, greatest) for path in self.paths])
        # Results are nearly powers of the dimensions, so logarithms need fewer terms.
        has_one_sign = np.ptp(np.sign(self.values), axis=0) == 0
        self._is_logged = has_one_sign & (sizes.min(axis=0) > self._floors)
        self._scales = np.maximum(sizes.max(axis=0), self._floors)
        is_bounded = np.array([*map(bool, self._bound_paths)], dtype=bool)
        wanted = np.where(is_bounded, accuracy.relative, max(accuracy.relative, _LOAD_ACCURACY))
        # A solved energy density itself scatters by 1e-4 from mesh to mesh.
        is_density = np.array([path.endswith("sed.value") for path in self.paths], dtype=bool)
        self.is_precise = self.is_main & ~is_density
        wanted = np.where(self.is_precise, wanted, np.maximum(wanted, _MINOR_ACCURACY))
        #: The miss that each column may have. None can be smaller than the solver's own error.
        self.allowed = np.maximum(wanted, 2 * (self._bounds / self._scale(self.values)).max(axis=0))

    def read(self, rows: Sequence[Row]) -> Array:
        cells = [[row.get(path) for path in self.paths] for row in rows]
        return np.array([[c if is_number(c) else np.nan for c in row] for row in cells])

    def predict(self, weights: Array) -> Array:
        logs = np.log(np.abs(self.values), where=self._is_logged, out=self.values.copy())
        mixed = weights @ logs
        powers = np.sign(self.values[0]) * np.exp(np.clip(mixed, -300, 300))
        is_constant = np.ptp(self.values, axis=0) == 0
        return np.where(is_constant, self.values[0], np.where(self._is_logged, powers, mixed))

    def misses(self, weights: Array, rows: Sequence[Row]) -> Array:
        """The relative miss of each column in each of those solved rows."""
        true = self.read(rows)
        return np.nan_to_num(np.abs(self.predict(weights) - true) / self._scale(true), nan=np.inf)

    def rows(self, weights: Array, errors: Array, kept: Array) -> list[dict[str, Cell]]:
        """A bound holds the nodes' own, as the weights spread them, and the relative `errors`."""
        values = self.predict(weights)
        spread = np.abs(weights) @ (self._bounds / self._scale(self.values))
        bounds = (spread + np.where(kept, errors, 0)) * self._scale(values)
        bounded = [n for n in np.flatnonzero(kept) if self._bound_paths[n]]
        names = [self.paths[n] for n in np.flatnonzero(kept)]
        names += [self._bound_paths[n] for n in bounded]
        template = {p: self._words.get(p) for p in self._order if p in self._words or p in names}
        numbers = np.hstack([values[:, kept], bounds[:, bounded]]).tolist()
        return [template | dict(zip(names, row, strict=True)) for row in numbers]

    def _scale(self, values: Array) -> Array:
        """What an error is relative to: the value itself, or else the column's greatest."""
        return np.where(self._is_logged, np.maximum(np.abs(values), self._floors), self._scales)


@cache
def _matches(pattern: str, path: str) -> bool:
    return bool(re.fullmatch(pattern, path))


def _bound_path(path: str, rows: Sequence[Row]) -> str:
    name = re.sub(r"\.coefficient_error$", ".error", f"{path}_error")
    return name if all(is_number(row.get(name)) for row in rows) else ""


def _least_scale(path: str, greatest: dict[str, float]) -> float:
    """Below this size a number is as good as zero, as A2 is beside A1 at a symmetric notch."""
    leading = re.sub(r"A[23]$", "A1", re.sub(r"K_II+$", "K_I", path))
    leading = re.sub(r"\d+\.coefficient(_imag)?$", "0.coefficient", leading)
    if leading != path:
        return 1e-3 * greatest.get(leading, 0) + 1e-30
    return {ANGLE: 10.0, LENGTH: 1e-6, None: 1e-12}.get(dimension_of(path), 1e-30)


def _in_common(cells: Sequence[Cell]) -> Cell:
    """The cell that all rows have. Of text, the words, with … for each number that differs."""
    if len(set(cells)) == 1:
        return cells[0]
    texts = [cell for cell in cells if isinstance(cell, str)]
    if len(texts) < len(cells) or len({NUMBER.sub("0", text) for text in texts}) > 1:
        return None
    numbers = zip(*map(NUMBER.findall, texts), strict=True)
    kept = (each[0] if len(set(each)) == 1 else "…" for each in numbers)
    return NUMBER.sub(lambda _: next(kept), texts[0])
