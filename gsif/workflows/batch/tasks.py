"""Rows in groups that share a solve, each group for one worker."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice

from gsif.case.model import Draft
from gsif.case.values import Values
from gsif.workflows.batch.dispatch import Dispatcher
from gsif.workflows.batch.rows import Outcome, as_cells, evaluate

#: Numbered rows that go to one worker together.
Task = Sequence[tuple[int, Values]]

_ROWS_IN_TASK = 32
_NO_NEW_SOLVE = (
    *("material", "interface", "load.", "specimen.thickness"),
    *("analysis.criteria", "analysis.sed_", "analysis.verdict", "analysis.stress_field"),
)
_LOST = "its worker process died again and again, perhaps for lack of memory. Use fewer workers."


def needs_solve(key: str) -> bool:
    """Whether changing the key usually needs a new solve. This only guides the grouping of rows."""
    return not key.startswith(_NO_NEW_SOLVE)


def shared_tasks(rows: Mapping[int, Values]) -> list[Task]:
    """Group the rows that have the same geometry."""
    groups: dict[str, list[tuple[int, Values]]] = {}
    for number, values in rows.items():
        geometry = repr(sorted(item for item in values.items() if needs_solve(item[0])))
        groups.setdefault(geometry, []).append((number, values))
    return [task for group in groups.values() for task in split(group)]


def split(group: Iterable[tuple[int, Values]]) -> Iterator[Task]:
    """Bounded pieces of a group, so that many materials on one geometry still use every core."""
    rows = iter(group)
    while task := list(islice(rows, _ROWS_IN_TASK)):
        yield task


def run_tasks(
    dispatcher: Dispatcher, draft: Draft, tasks: Iterable[Task], count: int
) -> Iterator[tuple[int, Outcome]]:
    """The outcome of each row of the `count` tasks, as it ends. A row that fails has an `error`."""
    for task, outcomes in dispatcher.run(partial(_evaluate_task, draft), tasks, count):
        for index, (number, values) in enumerate(task):
            yield number, outcomes[index] if outcomes else Outcome(as_cells(values), error=_LOST)


def run_rows(
    dispatcher: Dispatcher, draft: Draft, rows: Mapping[int, Values]
) -> Iterator[tuple[int, Outcome]]:
    """Group the rows by geometry, and yield the outcome of each as it ends."""
    tasks = shared_tasks(rows)
    return run_tasks(dispatcher, draft, tasks, len(tasks))


def _evaluate_task(draft: Draft, task: Task) -> list[Outcome]:
    return [evaluate(draft, values) for _, values in task]
