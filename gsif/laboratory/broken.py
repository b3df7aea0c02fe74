"""Broken specimens, each analysed at the load that broke it."""

import math
import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from gsif.batch.rows import Outcome, Progress, Values, anchored, as_cells, run_rows, shared_tasks
from gsif.batch.summary import failure
from gsif.case import units
from gsif.case.draft import Draft
from gsif.laboratory.columns import FAILURE_LOAD, FORCE
from gsif.laboratory.records import Record, Records
from gsif.tables.cells import Cell, is_number
from specimens.errors import InputError

# How each path of a result scales with the load.
_POWERS = {
    r"(.*\.)?(A[123](_error|_least_squares)?|peak_stress(_error)?)": 1,
    r"terms\.\d+\.(coefficient(_imag)?|error)": 1,
    r"sed\.(series_)?value": 2,
    r".*\.load_factor": -1,
}


@dataclass(frozen=True)
class Broken:
    """`values` make its case, whose loads times `scale` broke it; `outcome` is at that load."""

    record: Record
    values: Values
    scale: float
    outcome: Outcome

    def number(self, path: str) -> float | None:
        cell = self.outcome.cells.get(path)
        return cell if is_number(cell) else None

    def error(self, criterion: str) -> float | None:
        """Predicted over measured, less one."""
        factor = failure(self.outcome.cells, criterion, "load_factor")
        return None if factor is None else factor - 1


def analyse_records(
    draft: Draft,
    records: Records,
    fixed: Values,
    workers: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> list[Broken]:
    specimens = [_unsolved(draft, record, records.measure, fixed) for record in records.rows]
    rows = {n: each.values for n, each in enumerate(specimens) if not each.outcome.error}
    tasks = shared_tasks(rows)
    with closing(run_rows(draft, tasks, len(tasks), workers, scheduler)) as outcomes:
        for done, (number, outcome) in enumerate(outcomes, 1):
            cells = _scaled(outcome, specimens[number].scale)
            specimens[number] = replace(specimens[number], outcome=replace(outcome, cells=cells))
            if progress:
                progress(done, len(rows))
    if all(each.outcome.error for each in specimens):
        first, case = specimens[0], f" with {draft.path}" if draft.path else ""
        raise InputError(
            f"{records.source}: no row can be analysed{case}."
            f" Row {first.record.line}: {first.outcome.error}"
        )
    return specimens


def solved(specimens: Sequence[Broken]) -> list[Broken]:
    return [each for each in specimens if not each.outcome.error]


def _unsolved(draft: Draft, record: Record, measure: str, fixed: Values) -> Broken:
    values, scale = anchored({**record.values, **fixed}), record.measured or 1.0
    if measure == FAILURE_LOAD:
        given = draft.tables.get("load")
        force = given.get("force", 1) if isinstance(given, dict) else 1
        with draft.blamed():
            direction = units.split_quantity(values.get(FORCE, force))[0]
        values, scale = values | {FORCE: math.copysign(scale, direction)}, 1.0
    return Broken(record, values, scale, Outcome(as_cells(record.values), error=record.fault))


def _scaled(outcome: Outcome, scale: float) -> dict[str, Cell]:
    def power(path: str) -> int:
        return next((n for pattern, n in _POWERS.items() if re.fullmatch(pattern, path)), 0)

    return {
        path: cell * scale ** power(path) if scale != 1 and isinstance(cell, float) else cell
        for path, cell in outcome.cells.items()
    }
