"""Read delimited text that may have millions of rows.

The general table reader, which is slow, reads the head of the file. If NumPy gets the same numbers
from the head, it reads the rest in chunks. Any irregular chunk goes to the general reader.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

from gsif.io.displacements.columns import Export
from gsif.io.tables.grids import SPACES, Grid, Line, text_grids
from gsif.io.tables.header import Knows, find_header
from gsif.io.tables.reading import find_sheet
from gsif.io.tables.sheet import Sheet
from specimens.base.arrays import Array
from specimens.base.errors import InputError

_HEAD, _CHUNK = 500, 20_000


def sheet_export(sheet: Sheet) -> Export:
    columns: list[Array | InputError] = []
    for index in range(len(sheet.headings)):
        try:
            columns.append(sheet.numbers(index))
        except InputError as error:
            columns.append(error.with_traceback(None))
    return Export(sheet.headings, columns, sheet.warnings)


def header_row(lines: list[str], path: Path, knows: Knows) -> int:
    """Return the index of the line of headings, or −1 if the caller knows none of them."""
    header = find_header(text_grids(lines[:_HEAD], path), path, knows)
    return header.line - 1 if header.known else -1


def read_under(texts: list[str], lines: list[str], first: int, path: Path) -> Export:
    """Read the rows from index `first` on, under headings that the caller has parsed."""
    row = "".join(lines[first : first + 1]).strip()
    if re.search(r"\d,\d+ +[-+\d]", row):
        row = row.replace(",", ".")
    delimiter = next((mark for mark in ";\t," if mark in row), SPACES)
    names = [" ".join(text.replace('"', "").split()) for text in texts]
    header = delimiter.join(f'"{name}"' for name in names)
    export = read_long_table([header, *lines[first:]], path, lambda h: h.text in names, first - 1)
    if [heading.text for heading in export.headings] != names:
        raise InputError(
            f"{path}, row {first + 1}: this is not {len(names)} numbers, as the lines above it "
            "say. Export the file again."
        )
    return export


def read_long_table(lines: list[str], path: Path, knows: Knows, skipped: int = 0) -> Export:
    """Read the table in the lines. `skipped` is the number of the file's lines before them."""
    grids = text_grids(lines[:_HEAD], path)
    sheet = find_sheet([_renumbered(grid, 0, skipped) for grid in grids], path, knows)
    head = sheet_export(sheet)
    header = lines[: sheet.lines[0] - skipped - 1]
    numeric = [i for i, column in enumerate(head.columns) if not isinstance(column, InputError)]
    bulk = partial(_fast_read, delimiter=sheet.delimiter, width=len(head.columns), numeric=numeric)
    trial = bulk(lines[len(header) : _HEAD]) if numeric and len(lines) > _HEAD else None
    is_regular = trial is not None and all(
        np.array_equal(trial[i], head.numbers(i), equal_nan=True) for i in numeric
    )
    parts = [head]
    for start in range(_HEAD, len(lines), _CHUNK):
        chunk = lines[start : start + _CHUNK]
        if not any(map(str.strip, chunk)):
            continue
        if is_regular and (table := bulk(chunk)) is not None:
            parts.append(Export(head.headings, [*table], []))
            continue
        # The header and the first row go before the chunk, so that it is read as the head was.
        lead = lines[: len(header) + 1]
        grids = [
            _renumbered(grid, len(lead), start + skipped)
            for grid in text_grids(lead + chunk, path)
            if grid.delimiter == sheet.delimiter
        ]
        part = sheet_export(find_sheet(grids, path, knows))
        if part.headings != head.headings:
            raise InputError(
                f"{path}: a second table begins after row {start + skipped}. Keep one to a file."
            )
        columns = [c if isinstance(c, InputError) else c[1:] for c in part.columns]
        parts.append(Export(head.headings, columns, part.warnings))
    warnings = [*dict.fromkeys(warning for part in parts for warning in part.warnings)]
    return Export(head.headings, [*map(_stacked, *(part.columns for part in parts))], warnings)


def _stacked(*pieces: Array | InputError) -> Array | InputError:
    """Join the chunks of a column, or return an error if one of them is not numeric."""
    faults = [piece for piece in pieces if isinstance(piece, InputError)]
    return faults[0] if faults else np.concatenate([np.asarray(piece) for piece in pieces])


def _renumbered(grid: Grid, lead: int, start: int) -> Grid:
    """Return the grid with its lines after the first `lead` numbered on from `start`."""

    def lines() -> Iterator[Line]:
        return ((n if n <= lead else n - lead + start, cells) for n, cells in grid.lines())

    return Grid(lines, grid.delimiter)


def _fast_read(lines: list[str], delimiter: str, width: int, numeric: list[int]) -> Array | None:
    """Return the columns, with zeros for text, or None unless every row is plain and complete."""
    load = partial(
        np.loadtxt,
        delimiter=None if delimiter == SPACES else delimiter,
        comments=None,
        quotechar='"',
        ndmin=2,
        converters={i: lambda cell: 0.0 for i in range(width) if i not in numeric},
    )
    for is_normalised in (False, True):
        with suppress(ValueError):
            table = load(_normalised(lines, delimiter) if is_normalised else lines)
            is_whole = table.shape[1] >= width and np.isnan(table[:, width:]).all()
            return table[:, :width].T if is_whole else None
    return None


def _normalised(lines: list[str], delimiter: str) -> list[str]:
    """Rewrite the rows with decimal points, and with nan in their empty cells."""
    text = "\n" + "\n".join(filter(str.strip, lines)) + "\n"
    if delimiter != "," and "." not in text:
        text = text.replace(",", ".")
    if delimiter != SPACES:
        mark = re.escape(delimiter)
        text = re.sub(rf"{mark} *+(?=[{mark}\n])", f"{delimiter}nan", text)
        text = text.replace(f"\n{delimiter}", f"\nnan{delimiter}")
    return text.split("\n")
