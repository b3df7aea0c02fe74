"""A sweep's rows as they arrive, with their counts and their warnings."""

from collections.abc import Iterator

import numpy as np

from gsif.case.values import MATERIAL
from gsif.io.tables.cells import format_cell
from gsif.results.paths import BODY
from gsif.results.report import Progress
from gsif.workflows.batch.columns import beyond_error
from gsif.workflows.batch.governing import GoverningNotch
from gsif.workflows.batch.rows import Outcome, as_cells
from gsif.workflows.batch.summary import GroupedWarnings, result_cells
from gsif.workflows.sweeps.grid import Grid
from gsif.workflows.sweeps.store import StoredRows


class SweepRows:
    """The finished rows of a grid.

    Attributes:
        paths: The columns that any row has.
        nonzero: The columns of the governing notch that exceed their error bound in any row.
        labels: Each notch that governs in some row, with its tip in the first such row.
        governing: For each row, the index of its governing notch in `labels`, or −1.
    """

    def __init__(
        self, grid: Grid, progress: Progress | None, notch: int | str | None = None
    ) -> None:
        self.grid, self.rows = grid, StoredRows(grid.size)
        self.notch = notch
        self.governing = np.full(grid.size, -1, dtype=np.int16)
        self.labels: dict[str, str] = {}
        self.is_body_first = False
        self.paths: dict[str, None] = {}
        self.nonzero: set[str] = set()
        self.done = self.failed = self.resumed = self.interpolated = 0
        self._errors, self._warnings = GroupedWarnings(), GroupedWarnings()
        self._progress = progress or (lambda done, total: None)
        self._progress(0, grid.size)

    def lacks(self, number: int) -> bool:
        return self.rows.lacks(number)

    def add(self, number: int, outcome: Outcome, resumed: bool = False) -> None:
        if not self.lacks(number):
            return
        typed = as_cells(self.grid.own_values(number))
        inputs = {key: outcome.inputs[key] if key != MATERIAL else typed[key] for key in typed}
        cells = result_cells(outcome)
        is_interpolated = "interpolation_error" in cells
        self.rows.put(number, inputs | {"interpolated": is_interpolated} | cells)
        self.paths |= dict.fromkeys(cells)
        governing = GoverningNotch(outcome.cells, self.notch)
        if label := governing.label:
            self.labels.setdefault(label, governing.where)
            self.governing[number] = [*self.labels].index(label)
        self.is_body_first |= governing.breaks_at == BODY
        if not is_interpolated:
            self.nonzero.update(beyond_error(governing.own_cells()))
        if outcome.error or outcome.warnings:
            name = self.name(number)
            if outcome.error:
                self._errors.add(name, f"failed: {outcome.error}")
            # An interpolated row repeats the warnings of the solved ones around it.
            for warning in () if is_interpolated else outcome.warnings:
                self._warnings.add(name, warning)
        self.done += 1
        self.failed += bool(outcome.error)
        self.resumed += resumed
        self.interpolated += is_interpolated
        self._progress(self.done, self.grid.size)

    @property
    def warnings(self) -> list[str]:
        return self._errors.lines() + self._warnings.lines()

    def changes(self) -> Iterator[tuple[int, int]]:
        """Yield each pair of neighbouring rows in which different notches govern."""
        for key, values in self.grid.axes.items():
            stride = self.grid.stride(key)
            before, after = self.governing[:-stride], self.governing[stride:]
            for number in np.flatnonzero((before != after) & (before >= 0) & (after >= 0)).tolist():
                if self.grid.position(number, key) + 1 < len(values):
                    yield number, number + stride

    def name(self, number: int) -> str:
        typed = as_cells(self.grid.own_values(number))
        return ", ".join(f"{key}={format_cell(cell)}" for key, cell in typed.items())
