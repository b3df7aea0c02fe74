"""A sweep's rows as they arrive, with their counts and their warnings."""

from collections.abc import Iterator

import numpy as np

from gsif.case.values import MATERIAL
from gsif.io.tables.cells import format_cell
from gsif.results.paths import BODY
from gsif.results.report import Progress
from gsif.workflows.batch.columns import beyond_error
from gsif.workflows.batch.governing import GoverningNotch
from gsif.workflows.batch.grouping import GroupedDiagnostics
from gsif.workflows.batch.rows import Outcome, as_cells
from gsif.workflows.interpolation.columns import WARNED_AT
from gsif.workflows.sweeps.grid import Grid
from gsif.workflows.sweeps.store import StoredRows
from specimens.base.diagnostics import Diagnostic, diagnose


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
        self._errors, self._diagnostics = GroupedDiagnostics(), GroupedDiagnostics()
        self._progress = progress or (lambda done, total: None)
        self._progress(0, grid.size)

    def add(self, number: int, outcome: Outcome, resumed: bool = False) -> None:
        if not self.rows.lacks(number):
            return
        typed = as_cells(self.grid.own_values(number))
        inputs = {key: outcome.inputs[key] if key != MATERIAL else typed[key] for key in typed}
        cells = outcome.result_cells()
        is_interpolated = "interpolation_error" in cells
        row = inputs | {"interpolated": is_interpolated} | cells
        if warnings := [each for each in outcome.diagnostics if each.severity == "warning"]:
            row[WARNED_AT] = " ".join(sorted({f"{each.code}@{each.place}" for each in warnings}))
        self.rows.put(number, row)
        self.paths |= dict.fromkeys(cells)
        governing = GoverningNotch(outcome.cells, self.notch)
        if label := governing.label:
            self.labels.setdefault(label, governing.where)
            self.governing[number] = [*self.labels].index(label)
        self.is_body_first |= governing.breaks_at == BODY
        if not is_interpolated:
            self.nonzero.update(beyond_error(governing.own_cells()))
        if outcome.error:  # errors have no codes, so only identical ones are grouped
            failure = diagnose("row-failed", error=outcome.error)
            self._errors.add(self.name(number), failure, outcome.error)
        for diagnostic in outcome.diagnostics:
            self._diagnostics.add(self.name(number), diagnostic)
        self.done += 1
        self.failed += bool(outcome.error)
        self.resumed += resumed
        self.interpolated += is_interpolated
        self._progress(self.done, self.grid.size)

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return self._errors.diagnostics() + self._diagnostics.diagnostics()

    def changes(self) -> Iterator[tuple[int, int]]:
        """Yield each pair of neighbouring rows in which different notches govern."""
        for key, values in self.grid.axes.items():
            stride = self.grid.strides[key]
            before, after = self.governing[:-stride], self.governing[stride:]
            for number in np.flatnonzero((before != after) & (before >= 0) & (after >= 0)).tolist():
                if self.grid.position(number, key) + 1 < len(values):
                    yield number, number + stride

    def name(self, number: int) -> str:
        typed = as_cells(self.grid.own_values(number))
        return ", ".join(f"{key}={format_cell(cell)}" for key, cell in typed.items())
