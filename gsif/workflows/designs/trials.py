"""The cases that a design tries, each solved once."""

import math
from collections.abc import Iterable, Sequence
from contextlib import closing

from gsif.case.model import Draft
from gsif.case.values import Values
from gsif.results.report import Progress
from gsif.workflows.batch.columns import number_at
from gsif.workflows.batch.dispatch import Dispatcher
from gsif.workflows.batch.limits import Limits
from gsif.workflows.batch.rows import Outcome
from gsif.workflows.batch.tasks import run_rows

#: How far each key is from its lower limit to its upper one.
Fractions = Iterable[float]


class Trials:
    def __init__(
        self, draft: Draft, limits: Sequence[Limits], workers: int | None, progress: Progress | None
    ) -> None:
        self.draft, self.limits = draft, limits
        self._workers, self._progress = workers, progress
        self._outcomes: dict[str, Outcome] = {}
        self._visited: dict[tuple[float, ...], None] = {}

    def values(self, fractions: Fractions) -> dict[str, float | str]:
        pairs = zip(self.limits, fractions, strict=True)
        return {limits.key: limits.at(float(fraction)) for limits, fraction in pairs}

    def solve(self, rows: Sequence[Values]) -> list[Outcome]:
        """Rows that are asked for together may be solved side by side."""
        new = {n: row for n, row in enumerate(rows) if repr(row) not in self._outcomes}
        total = len(self._outcomes) + len(new)
        # One row alone is not worth the start of a worker.
        with closing(Dispatcher(self._workers if len(new) > 1 else 1)) as dispatcher:
            for number, outcome in run_rows(dispatcher, self.draft, new):
                self._outcomes[repr(rows[number])] = outcome
                if self._progress:
                    self._progress(len(self._outcomes), total)
        return [self._outcomes[repr(row)] for row in rows]

    def at(self, points: Iterable[Fractions]) -> list[Outcome]:
        kept = [tuple(map(float, point)) for point in points]
        self._visited |= dict.fromkeys(kept)
        return self.solve([self.values(point) for point in kept])

    def number(self, path: str, fractions: Fractions) -> float:
        return number_of(self.at([fractions])[0], path)

    @property
    def visited(self) -> list[tuple[float, ...]]:
        return sorted(self._visited)


def number_of(outcome: Outcome, path: str) -> float:
    """A result, or a varied key's own value. NaN if the row failed, or has no such number."""
    number = number_at(outcome.cells, path)
    if number is None and not outcome.error:
        number = number_at(outcome.inputs, path)
    return math.nan if number is None else number
