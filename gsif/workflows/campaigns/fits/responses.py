"""Each specimen's failure load by each criterion, as a function of the two constants.

A fit tries hundreds of constants, and one analysis of a rounded notch takes a tenth of a second. So
each specimen is analysed on a coarse lattice, while its solve and its cracks are at hand, and the
fit reads between the lattice's points. Its axes are the logarithms of the strength and of the
material's length, (K_Ic/σc)². At one length every load is usually in proportion to the strength,
and then one strength is enough.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import product

import numpy as np

from gsif.analysis.analyse import analyse
from gsif.case.model import Draft
from gsif.case.values import Values
from gsif.io.tables.cells import is_number
from gsif.results.paths import BODY
from gsif.workflows.batch.columns import criteria_in
from gsif.workflows.batch.dispatch import Dispatcher
from gsif.workflows.batch.governing import GoverningNotch
from gsif.workflows.batch.rows import cells_of
from gsif.workflows.campaigns.fits.constants import Constants
from specimens.base.arrays import Array
from specimens.base.errors import GsifError

#: The logarithms of a strength, and of a length up to a factor.
Point = tuple[float, float]
#: The lattice's steps along those two axes. Smooth loads are then interpolated to about 1e-4.
STEPS = math.log(1.3), math.log(2)
_MOST_NEW_STEPS = 5  # by which the lattice may grow in one round


@dataclass
class Responses:
    """`setups` are the values that make each specimen's case. `advance` is called after each."""

    draft: Draft
    setups: Sequence[Values]
    constants: Constants
    is_proportional: bool
    #: The notch at which they broke, if that is known.
    notch: int | str | None
    dispatcher: Dispatcher
    advance: Callable[[int], None]
    #: By criterion and point, the logarithm of each setup's load factor. NaN if it has none.
    _logs: dict[str, dict[Point, Array]] = field(default_factory=dict)
    _tables: dict[str, tuple[Array, Array, Array]] = field(default_factory=dict)

    @property
    def criteria(self) -> list[str]:
        return sorted(set(self._logs) - {BODY})

    def point(self, strength: float, second: float) -> Point:
        """The place of a strength with a toughness, or with an interface's Gc."""
        return math.log(strength), self._power * math.log(second) - 2 * math.log(strength)

    def axes(self, criterion: str) -> tuple[Array, Array]:
        strengths, lengths, _ = self._tables[criterion]
        return strengths, lengths

    def covers(self, criterion: str, point: Point) -> bool:
        """Whether the lattice has places close by on both sides of the point."""
        axes = list(zip(self.axes(criterion), point, STEPS, strict=True))[self.is_proportional :]
        return all(
            np.abs(known - at).min() <= 0.7 * step
            and known[0] - step / 4 <= at <= known[-1] + step / 4
            for known, at, step in axes
        )

    def missing_near(self, criterion: str, point: Point) -> tuple[list[float], list[float]]:
        """The lattice's missing places on either side of the point, or on the way to it."""
        missing = []
        for known, at, step in zip(self.axes(criterion), point, STEPS, strict=True):
            at = min(max(at, known[0] - _MOST_NEW_STEPS * step), known[-1] + _MOST_NEW_STEPS * step)
            below = float(known[0]) + step * math.floor((at - known[0]) / step)
            missing.append([x for x in (below, below + step) if np.abs(known - x).min() > step / 5])
        return [] if self.is_proportional else missing[0], missing[1]

    def analyse_at(self, wanted: dict[str | None, tuple[list[float], list[float]]]) -> None:
        """Add strengths and lengths to each criterion's lattice. None stands for them all."""
        plan: dict[Point, list[str | None]] = {}
        for name, more in wanted.items():
            known = self.axes(name) if name else (np.empty(0), np.empty(0))
            axes = (sorted({*old, *new}) for old, new in zip(known, more, strict=True))
            for strength, length in product(*axes):
                if (strength, length) not in self._logs.get(name or "", ()):
                    plan.setdefault((float(strength), float(length)), []).append(name)
        changes = [self._values(point, names) for point, names in plan.items()]
        work = partial(_load_factors, self.draft, changes, self.notch)
        tasks = list(enumerate(self.setups))
        for done, ((number, _), answers) in enumerate(self.dispatcher.run(work, tasks, len(tasks))):
            for (point, names), factors in zip(plan.items(), answers or (), strict=False):
                for name in {*factors, *filter(None, names)}:
                    logs = self._logs.setdefault(name, {})
                    row = logs.setdefault(point, np.full(len(tasks), np.nan))
                    row[number] = math.log(factors[name]) if factors.get(name, 0) > 0 else np.nan
            self.advance(len(tasks) - done - 1)
        blank = np.full(len(tasks), np.nan)
        for name, logs in self._logs.items():
            points = [*logs, *(point for point, names in plan.items() if None in names)]
            strengths, lengths = map(np.unique, np.array(points).T)
            table = [[logs.get((u, v), blank) for v in lengths] for u in strengths]
            self._tables[name] = strengths, lengths, np.array(table)

    def factors(self, criterion: str, at: Point) -> Array:
        """Each setup's load factor: the criterion's, or the plain body's if that comes first."""
        own = self._read(criterion, at, 4)
        if BODY not in self._tables:
            return own
        body = np.fmin(own, self._read(BODY, at, 2))
        return np.where(np.isnan(own) & self._has_notch, own, body)

    @property
    def _has_notch(self) -> Array:
        """Whether any criterion ever answers for each setup. A plain bar has only its body."""
        tables = (self._tables[name][2] for name in self.criteria)
        return np.any([np.isfinite(table).any(axis=(0, 1)) for table in tables], axis=0)

    def _read(self, name: str, at: Point, nodes: int) -> Array:
        strengths, lengths, table = self._tables[name]
        by_strength = np.array([_interpolated(lengths, rows, at[1], nodes) for rows in table])
        if self.is_proportional:
            return np.exp(by_strength[0] + at[0] - strengths[0])
        return np.exp(_interpolated(strengths, by_strength, at[0], nodes))

    @property
    def _power(self) -> int:
        return 1 if self.constants.is_interface else 2

    def _values(self, point: Point, names: Sequence[str | None]) -> Values:
        numbers = math.exp(point[0]), math.exp((point[1] + 2 * point[0]) / self._power)
        values = self.constants.as_values(dict(zip(self.constants.pair, numbers, strict=True)))
        chosen = {} if None in names else {"analysis.criteria": names}
        return values | chosen | {"analysis.verdict": None}


def _load_factors(
    draft: Draft, changes: Sequence[Values], notch: int | str | None, task: tuple[int, Values]
) -> list[dict[str, float]]:
    """For each change of a setup, the least load factor of any place by each criterion."""
    answers: list[dict[str, float]] = [{} for _ in changes]
    for least, change in zip(answers, changes, strict=True):
        with suppress(GsifError):
            case = draft.with_values(task[1]).with_values(change).build()
            governing = GoverningNotch(cells_of(analyse(case), ("name", "tip", "criteria")), notch)
            for name in criteria_in(governing.own_cells()):
                least[name] = governing.failure(name, "load_factor") or 0.0
            # A root that has no answer would count as the body.
            is_whole = notch is None and (least or "tip.0" not in governing.cells)
            if is_whole and is_number(body := governing.cells.get("body.load_factor")):
                least[BODY] = body
    return answers


def _interpolated(places: Array, values: Array, at: float, nodes: int) -> Array:
    """For each column of `values`, the polynomial through its nearest `nodes` known ones.

    Beyond the lattice it is extrapolated linearly. It is NaN where the nearest place of the lattice
    has no answer.
    """
    found, is_known = np.full(values.shape[1], np.nan), ~np.isnan(values)
    distances = np.abs(places - at)
    answers = is_known[np.argmin(distances)]
    for pattern in {tuple(column) for column in is_known.T[answers].tolist()}:
        known = np.flatnonzero(pattern)
        count = nodes if places[0] <= at <= places[-1] else 2
        first = int(np.searchsorted(places[known], at)) - count // 2
        first = max(0, min(first, len(known) - count))
        used = known[first : first + count]
        gaps = places[used, None] - places[used] + np.eye(len(used))
        weights = np.where(np.eye(len(used)), 1, (at - places[used]) / gaps).prod(axis=1)
        columns = np.all(np.equal(is_known.T, pattern), axis=1)
        found[columns] = weights @ values[used][:, columns]
    return found
