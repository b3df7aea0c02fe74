"""Plain tables that hold several load steps, one under another or told apart by a column."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gsif.io.displacements.columns import Export, find_vector, node_column, with_suffix_as_unit
from gsif.io.displacements.long_table import header_row, read_long_table
from gsif.io.displacements.request import Request
from specimens.base.errors import InputError

_STEPS = {"step", "loadstep", "timestep", "substep", "increment", "frame", "stage", "time"}
# A column that changes more often than this numbers the rows, and not the steps.
_LEAST_ROWS = 10


def read_one_table(lines: list[str], request: Request) -> tuple[Export, list[str]]:
    """Return the wanted table, and the lines above its header.

    A repeated header begins a new load step if the points repeat too. Otherwise it only begins a
    new page.
    """
    header = header_row(lines, request.path, request.knows)
    text = lines[header] if header >= 0 else None
    starts = [row for row, line in enumerate(lines) if line == text and row >= header]
    # Each table may have its own copy of the title.
    starts = [row - header if lines[row - header][:5] == lines[0][:5] else row for row in starts]
    spans = list(pairwise([*starts, len(lines)]))

    def read(start: int, end: int) -> Export:
        return read_long_table(lines[start:end], request.path, request.knows, start)

    if len(spans) > 1 and _has_same_points([read(*span) for span in spans[:2]]):
        names = [f"the table at row {start + 1}" for start in starts]
        index = request.step_among(names)
        return replace(read(*spans[index]), step=names[index]), lines[:header]
    return read_long_table(lines, request.path, request.knows), lines[: max(header, 0)]


def _has_same_points(tables: Sequence[Export]) -> bool:
    """Whether two tables list mostly the same nodes, by their numbers or by their positions."""
    headings = [*map(with_suffix_as_unit, tables[0].headings)]
    try:
        if (node := node_column(headings)) is not None:
            first, second = (table.numbers(node) for table in tables)
            return bool(np.isin(second, first).mean() > 0.5)
        indices = find_vector(headings, "x")
        first, second = (np.c_[t.numbers(indices["x"]), t.numbers(indices["y"])] for t in tables)
    except InputError:
        return False
    with np.errstate(all="ignore"):
        # Coordinates that follow the deformation move a little from one step to the next.
        is_near = first.shape == second.shape and np.all(
            np.median(np.abs(first - second), axis=0) < 0.02 * np.ptp(first, axis=0)
        )
        return bool(is_near or np.isin(second @ [1, 1j], first @ [1, 1j]).mean() > 0.5)


def rows_of_one_step(export: Export, request: Request) -> Export:
    """Keep the rows of the wanted step, if a column such as `step` or `time` marks several."""
    step_columns = {
        heading.text: column
        for heading, column in zip(export.headings, export.columns, strict=True)
        if heading.name.replace(" ", "").replace("_", "") in _STEPS
        and isinstance(column, np.ndarray)
        and np.isfinite(column).all()
        and 1 < len(np.unique(column)) <= len(column) / _LEAST_ROWS
    }
    if not step_columns:
        return export
    steps, step_of_row = np.unique(
        np.column_stack([*step_columns.values()]), axis=0, return_inverse=True
    )
    names = [", ".join(map("{} = {:g}".format, step_columns, step)) for step in steps]
    index = request.step_among(names)
    rows = step_of_row.ravel() == index
    columns = [c if isinstance(c, InputError) else c[rows] for c in export.columns]
    return replace(export, columns=columns, step=names[index])
