"""Split a file into rows of cells in every plausible way: by each delimiter, or by worksheet."""

import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, time
from functools import partial
from pathlib import Path
from typing import Any

from gsif.io.files import decode, read_bytes
from gsif.io.tables.cells import is_number
from gsif.io.tables.number_formats import as_shown
from gsif.io.tables.numerals import is_bare_number
from gsif.io.tables.spreadsheets import FORMULA_START
from specimens.base.errors import InputError, refusing

Line = tuple[int, list[str | float]]

SPACES = " "
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [\[(][^\])]*[\])])?)')  # `x [mm]` is one heading
# gsif writes an apostrophe before any text that a spreadsheet would run as a formula.
_FORMULA_GUARD = re.compile(f"^'(?={FORMULA_START})")
_MOST_EMPTY_COLUMNS = 100


@dataclass(frozen=True)
class Grid:
    """One way to split a file into cells. It has a `delimiter`, or else is a named `worksheet`.

    `lines()` yields each row's number and its cells.
    """

    lines: Callable[[], Iterator[Line]]
    delimiter: str = ""
    worksheet: str = ""


def read_grids(path: str | Path) -> list[Grid]:
    """Read a file's grids. Its contents decide the format, as some instruments name text .xls."""
    data = read_bytes(path)
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{path}: an old or locked Excel file. Save it as plain .xlsx or .csv.")
    if data.startswith(_ZIP):
        return _worksheets(data, path)
    text = decode(data, path)
    if not text.isascii():
        text = re.sub("[\u200b\ufeff]", "", unicodedata.normalize("NFC", text))
    return text_grids(text.split("\n"), path)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def text_grids(lines: list[str], path: str | Path) -> list[Grid]:
    """Return a grid for each delimiter that the lines hold, and one that is split at spaces."""
    # Tabs are always tried, since a file with no delimiter is then a table of one column.
    marks = ["\t", *(mark for mark in ";,|" if any(mark in line for line in lines))]
    delimited = [Grid(partial(_delimited, lines, mark, path), mark) for mark in marks]
    return [*delimited, Grid(partial(_spaced, lines), SPACES)]


def _delimited(lines: list[str], delimiter: str, path: str | Path) -> Iterator[Line]:
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if "'" in lines[number - 1]:
                cells = [_FORMULA_GUARD.sub("", cell) for cell in cells]
            yield number, list(map(str.strip, cells))
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{path}, row {number}: a quotation mark is never closed.") from None


def _spaced(lines: list[str]) -> Iterator[Line]:
    for number, line in enumerate(lines, 1):
        if '"' in line or "[" in line or "(" in line:
            yield number, [quoted or word for quoted, word in _WORD.findall(line)]
        else:
            yield number, [*line.split()]


def _worksheets(data: bytes, path: str | Path) -> list[Grid]:
    from openpyxl import load_workbook

    damaged = f"{path}: not a readable Excel workbook ({{reason}}). Save it as .xlsx or .csv."
    # A damaged archive fails in zipfile, XML or openpyxl, in any way. The warnings are about
    # styles and other things that are not read.
    with refusing(Exception, message=damaged), warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), data_only=True)
    return [Grid(list(_rows(sheet)).__iter__, worksheet=sheet.title) for sheet in book.worksheets]


def _rows(sheet: Any) -> Iterator[Line]:
    """Yield the rows of a worksheet that are not empty."""
    # openpyxl's iter_rows is avoided, as it creates every cell up to the last formatted one.
    filled = {place: cell for place, cell in sheet._cells.items() if _value(cell) != ""}
    for area in sheet.merged_cells.ranges:
        # A cell merged downwards gives its value to each row that it spans.
        if cell := filled.get((area.min_row, area.min_col)):
            filled |= {(row, area.min_col): cell for row in range(area.min_row, area.max_row + 1)}
    used = {column for _, column in filled}
    columns = sorted(used.union(range(1, min(max(used, default=0), _MOST_EMPTY_COLUMNS))))
    for row in sorted({row for row, _ in filled}):
        yield row, [_value(filled[row, c]) if (row, c) in filled else "" for c in columns]


def _value(cell: Any) -> str | float:
    """Return a workbook cell's number, or its text. A number that shows a unit becomes text."""
    value = cell.value
    if is_number(value):
        return value if cell.number_format == "General" else as_shown(value, cell.number_format)
    if isinstance(value, str) and is_bare_number(value.strip()):
        # A number that is stored as text still takes the unit of its cell's number format.
        number, _, unit = str(as_shown(1, cell.number_format)).partition(" ")
        value = f"{value.strip()} {unit}" if number == "1" else value
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return "" if value is None else unicodedata.normalize("NFC", str(value)).strip()
