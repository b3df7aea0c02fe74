"""Which of a sweep's keys are interpolated, and the rounds in which its rows are solved."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from gsif.io.tables.cells import Cell, is_number
from gsif.io.tables.table import Row
from gsif.io.units import ANGLE, split_quantity
from gsif.workflows.batch.rows import Outcome
from gsif.workflows.interpolation.columns import Accuracy
from gsif.workflows.interpolation.nodes import Box, Index
from gsif.workflows.interpolation.patches import Patchwork, Search
from gsif.workflows.sweeps.grid import Grid
from specimens.base.arrays import Array
from specimens.base.errors import InputError

_MOST_KEYS, _FEWEST_VALUES = 3, 6
_SLICES_AT_ONCE = 32


@dataclass(frozen=True)
class _Axis:
    """A key's `numbers` in ascending order, and what each one adds to a row's number."""

    key: str
    numbers: Array
    offsets: Sequence[int]
    is_angle: bool

    @property
    def coordinates(self) -> Array:
        """Results are nearly powers of a size, but not of an angle."""
        return self.numbers if self.is_angle or self.numbers[0] <= 0 else np.log(self.numbers)


def smooth_axes(grid: Grid) -> list[_Axis]:
    """Up to three keys whose many values are distinct numbers in one unit."""
    axes = []
    for key, values in grid.axes.items():
        try:
            quantities = [*map(split_quantity, values)]
        except InputError:
            continue
        numbers = np.array([number for number, _ in quantities])
        is_setting = key.startswith("analysis.") and key != "analysis.sed_radius"
        is_dense = len(set(numbers)) == len(numbers) >= _FEWEST_VALUES
        if is_dense and not is_setting and len({unit for n, unit in quantities if n}) == 1:
            order = np.argsort(numbers)
            offsets = (order * grid.stride(key)).tolist()
            is_angle = grid.labels[key].endswith(f"[{ANGLE.symbol}]")
            axes.append(_Axis(key, numbers[order], offsets, is_angle))
    return sorted(axes, key=lambda axis: -len(axis.numbers))[:_MOST_KEYS]


def interpolate_rows(
    grid: Grid,
    accuracy: Accuracy,
    solve: Callable[[Iterable[int]], None],
    row: Callable[[int], Row],
    fill: Callable[[int, Outcome], None],
) -> None:
    """`solve` makes some rows available to `row`. The others are handed to `fill`."""
    axes = smooth_axes(grid)
    whole = tuple(range(len(axis.numbers)) for axis in axes)
    others = [key for key in grid.axes if all(key != axis.key for axis in axes)]
    firsts: Iterator[int] = grid.offsets(others)
    # Tables for other materials or loads ask for the same geometries, and so share their solves.
    while wave := list(islice(firsts, _SLICES_AT_ONCE)):
        slices = [_Slice(grid, axes, first, accuracy, row, fill) for first in wave]
        searches = [(each, each.patchwork.search(whole)) for each in slices]
        while searches:
            searches, wanted = _advanced(searches)
            solve(wanted)


class _Slice:
    """The rows that share the values of the keys that are not interpolated."""

    def __init__(
        self,
        grid: Grid,
        axes: Sequence[_Axis],
        first: int,
        accuracy: Accuracy,
        row: Callable[[int], Row],
        fill: Callable[[int, Outcome], None],
    ) -> None:
        self._keys, self._axes, self._first = list(grid.axes), axes, first
        self._row, self._fill = row, fill
        #: The inputs of the last solved row, and the factors from typed units to internal ones.
        self._inputs: Mapping[str, Cell] = {}
        self._factors = [1.0] * len(axes)
        self.patchwork = Patchwork(
            [axis.coordinates for axis in axes], accuracy, self._results, self._put
        )

    def number(self, index: Index) -> int:
        return self._first + sum(a.offsets[n] for a, n in zip(self._axes, index, strict=True))

    def _results(self, index: Index) -> Row:
        row = self._row(self.number(index))
        if not row["error"]:
            self._inputs = {key: row[key] for key in self._keys}
            for n, (axis, step) in enumerate(zip(self._axes, index, strict=True)):
                if axis.numbers[step] and is_number(cell := row[axis.key]):
                    self._factors[n] = float(f"{cell / axis.numbers[step]:.14g}")
        return {
            path: cell for path, cell in row.items() if path not in (*self._keys, "interpolated")
        }

    def _put(self, index: Index, outcome: Outcome) -> None:
        steps = zip(self._axes, index, self._factors, strict=True)
        own = {axis.key: float(axis.numbers[step]) * factor for axis, step, factor in steps}
        self._fill(self.number(index), replace(outcome, inputs={**self._inputs, **own}))


def _advanced(
    searches: list[tuple[_Slice, Search]],
) -> tuple[list[tuple[_Slice, Search]], list[int]]:
    """Step each search. Returns those that are unfinished, and the rows that they wait for."""
    going = []
    wanted: list[int] = []
    while searches:
        owner, search = searches.pop()
        try:
            wanted += map(owner.number, next(search))
            going.append((owner, search))
        except StopIteration as end:
            parts: list[Box] = end.value
            searches += [(owner, owner.patchwork.search(part)) for part in parts]
    return going, wanted
