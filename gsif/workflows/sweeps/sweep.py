"""A grid of cases as one table."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any

from gsif.case.keys import Keys
from gsif.case.model import Case, Draft
from gsif.case.reading import as_draft
from gsif.case.tables.analysis import AnalysisSection
from gsif.case.values import Values, value_at, with_material_path
from gsif.io.units import split_quantity
from gsif.results.report import Progress
from gsif.workflows.batch.dispatch import Dispatcher
from gsif.workflows.batch.governing import GoverningNotch
from gsif.workflows.batch.rows import Outcome, fingerprint
from gsif.workflows.batch.tasks import run_rows, run_tasks
from gsif.workflows.interpolation.columns import Accuracy
from gsif.workflows.sweeps.grid import Grid
from gsif.workflows.sweeps.interpolating import interpolate_rows, smooth_axes
from gsif.workflows.sweeps.results import Sweep
from gsif.workflows.sweeps.rows import SweepRows
from gsif.workflows.sweeps.store import Checkpoint
from specimens.base.errors import GsifError, InputError


def sweep(
    case: Case | Draft | str | Path,
    vary: Mapping[str, Any],
    *,
    values: Values | None = None,
    notch: int | str | None = None,
    interpolate: bool = False,
    checkpoint: str | Path | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Analyse the case for every combination of the values. A row that fails has an `error`.

    Args:
        case: A case or its file. It may leave out the keys that are varied.
        vary: Each key's values, as a list or as text such as "30:120:15" or "1..8/50". Bare
            numbers are in mm, N, MPa and degrees.
        values: Keys to set in every row, on top of any material that is varied.
        notch: The one that the overview and the figures show: its name, or its number from 1. By
            default, the one that governs in each row. The table has them all.
        interpolate: Solve a few rows and interpolate the rest, over up to three numeric keys.
        checkpoint: A file that keeps each finished row, and from which the same call resumes.
        workers: The most processes to use. By default, every core once the job proves long.
        scheduler: The address of a Dask scheduler whose workers do the solving.
        progress: Called with the number of rows that are done, and of all rows.

    Returns:
        The table of every row, with its figures, its warnings and its report.

    Raises:
        InputError: A key or its values are not valid, or no row can be analysed.
        GsifError: The rows cannot be written to disk, or the scheduler is lost.

    >>> import gsif
    >>> found = gsif.sweep("examples/pmma_bar.toml", {"force": [495, 990]})
    >>> [round(A1, 3) for A1 in found.table.column("A1")]
    [19.994, 39.987]
    """
    fixed = with_material_path(values or {})
    draft = as_draft(case).with_values(fixed)
    grid = Grid(Keys(draft), vary, fixed)
    with ExitStack() as stack:
        kept = stack.enter_context(closing(Checkpoint(Path(checkpoint)))) if checkpoint else None
        dispatcher = stack.enter_context(closing(Dispatcher(workers, scheduler)))
        accuracy = Accuracy.for_tolerance(_tolerance(draft)) if interpolate else None
        found = tabulate(draft, SweepRows(grid, progress, notch), dispatcher, accuracy, kept)
    if notch is not None and not found.nonzero:
        with draft.error_context():
            GoverningNotch(next(row for row in found.rows if not row["error"]), notch).index()
    return Sweep(draft, found, interpolate)


def tabulate(
    draft: Draft,
    found: SweepRows,
    dispatcher: Dispatcher,
    accuracy: Accuracy | None,
    kept: Checkpoint | None = None,
) -> SweepRows:
    """Fill in every row of the grid. With an `accuracy`, interpolate where that is possible."""
    grid, lacks = found.grid, found.rows.lacks
    for number, outcome in _still_valid(kept, draft, grid) if kept else ():
        found.add(number, outcome, resumed=True)

    def keep(outcomes: Iterable[tuple[int, Outcome]]) -> None:
        for number, outcome in outcomes:
            if kept and not outcome.error:  # a failed row is tried again on resuming
                kept.add(grid.name(number), outcome)
            found.add(number, outcome)

    def solve(numbers: Iterable[int]) -> None:
        keep(run_rows(dispatcher, draft, {n: grid.values(n) for n in numbers if lacks(n)}))

    if accuracy and smooth_axes(grid):
        interpolate_rows(grid, accuracy, solve, found.rows.__getitem__, found.add)
    count = sum(1 for _ in grid.tasks(lacks))
    keep(run_tasks(dispatcher, draft, grid.tasks(lacks), count))
    if found.failed == grid.size:
        place = f"{draft.path}: " if draft.path else ""
        raise InputError(f"{place}no row can be analysed. {found.diagnostics[0]}")
    return found


def _tolerance(draft: Draft) -> float:
    with suppress(InputError):
        return split_quantity(value_at(draft.tables, "analysis.tolerance"))[0]
    return AnalysisSection().tolerance


def _still_valid(kept: Checkpoint, draft: Draft, grid: Grid) -> Iterator[tuple[int, Outcome]]:
    for varied, outcome in kept.outcomes():
        if (number := grid.find(varied)) is not None:
            with suppress(GsifError):
                case = draft.with_values(grid.values(number)).build()
                if fingerprint(case) == outcome.fingerprint:
                    yield number, outcome
