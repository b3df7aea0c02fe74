"""Write cells for a spreadsheet, so that text stays text and numbers keep every digit."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

from gsif.io.tables.cells import Cell

FORMULA_START = r"\s*[=+\-@]"
_FORMULA = re.compile(rf"(?![+-][0-9.]+(e[+-]?[0-9]+)?\Z){FORMULA_START}", re.IGNORECASE)


def write_delimited(
    path: Path, columns: Sequence[str], rows: Iterable[Sequence[Cell]], delimiter: str
) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerows([_guarded(cell) for cell in row] for row in chain([columns], rows))


def _guarded(cell: Cell) -> Cell:
    """Put an apostrophe before any text that a spreadsheet would run as a formula."""
    if isinstance(cell, str) and _FORMULA.match(cell):
        return "'" + cell
    return float(cell) if isinstance(cell, float) else cell  # NumPy's floats print their type


def write_xlsx(path: Path, columns: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("gsif")
    sheet.freeze_panes = "A2"
    for number, name in enumerate(columns, 1):
        sheet.column_dimensions[get_column_letter(number)].width = max(12, len(name) + 2)

    def typed(cell: Cell) -> object:
        if isinstance(cell, float) and not math.isfinite(cell):
            cell = str(cell)
        if not isinstance(cell, str):
            return cell
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", cell))
        text.data_type = "s"  # openpyxl takes a leading = for a formula
        return text

    # The archive is built in memory. On a full disk, a zip file would print a second error when it
    # is garbage-collected.
    archive = io.BytesIO()
    try:
        for row in chain([columns], rows):
            sheet.append([typed(cell) for cell in row])
        book.save(archive)
    except OSError:
        _close_writers(sheet)
        raise
    path.write_bytes(archive.getbuffer())


def _close_writers(sheet: Any) -> None:
    """Close the generators that write a sheet's temporary file, or they would print errors."""
    for generator in (sheet._rows, getattr(sheet._writer, "xf", None)):
        with suppress(Exception):
            generator.close()  # type: ignore[union-attr]
