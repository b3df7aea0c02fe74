"""Which of a sweep's keys are interpolated, and the rounds in which its rows are solved."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from gsif.io.tables.cells import Cell, is_number
from gsif.io.tables.table import Row
from gsif.io.units import ANGLE, split_quantity
from gsif.workflows.batch.rows import Outcome
from gsif.workflows.interpolation.columns import Accuracy
from gsif.workflows.interpolation.nodes import Index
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
            offsets = (order * grid.strides[key]).tolist()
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
    coordinates = [axis.coordinates for axis in axes]
    others = [key for key in grid.axes if all(key != axis.key for axis in axes)]
    firsts: Iterator[int] = grid.offsets(others)
    # Tables for other materials or loads ask for the same geometries, and so share their solves.
    while wave := list(islice(firsts, _SLICES_AT_ONCE)):
        searches = []
        for first in wave:
            rows = _Slice(grid.axes, axes, first, row, fill)
            patchwork = Patchwork(coordinates, accuracy, rows.results, rows.put)
            searches.append((rows, patchwork, patchwork.search(whole)))
        while searches:
            searches, wanted = _advanced(searches)
            solve(wanted)


@dataclass
class _Slice:
    """The rows that share the values of the keys that are not interpolated, from the `first`."""

    keys: Collection[str]
    axes: Sequence[_Axis]
    first: int
    row: Callable[[int], Row]
    fill: Callable[[int, Outcome], None]
    #: The inputs of the last solved row, and each key's factor from its typed unit to the internal.
    inputs: Mapping[str, Cell] = field(default_factory=dict)
    factors: dict[str, float] = field(default_factory=dict)

    def number(self, index: Index) -> int:
        return self.first + sum(a.offsets[n] for a, n in zip(self.axes, index, strict=True))

    def results(self, index: Index) -> Row:
        row = self.row(self.number(index))
        if not row["error"]:
            self.inputs = {key: row[key] for key in self.keys}
            for axis, step in zip(self.axes, index, strict=True):
                if axis.numbers[step] and is_number(cell := row[axis.key]):
                    self.factors[axis.key] = float(f"{cell / axis.numbers[step]:.14g}")
        return {p: cell for p, cell in row.items() if p not in self.keys and p != "interpolated"}

    def put(self, index: Index, outcome: Outcome) -> None:
        steps = zip(self.axes, index, strict=True)
        own = {a.key: float(a.numbers[step]) * self.factors.get(a.key, 1.0) for a, step in steps}
        self.fill(self.number(index), replace(outcome, inputs={**self.inputs, **own}))


_Running = tuple[_Slice, Patchwork, Search]


def _advanced(searches: list[_Running]) -> tuple[list[_Running], list[int]]:
    """Step each search. Returns those that are unfinished, and the rows that they wait for."""
    going = []
    wanted: list[int] = []
    while searches:
        rows, patchwork, search = searches.pop()
        try:
            wanted += map(rows.number, next(search))
            going.append((rows, patchwork, search))
        except StopIteration as end:
            searches += [(rows, patchwork, patchwork.search(part)) for part in end.value]
    return going, wanted
