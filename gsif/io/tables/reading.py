"""Read the table in a file: its units and its rows, without the notes among them."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from pathlib import Path

from gsif.io.tables.grids import SPACES, Grid, Line, read_grids
from gsif.io.tables.header import Cells, Knows, find_header, headings_of
from gsif.io.tables.heading import Heading, is_unit_cell, with_unit
from gsif.io.tables.numerals import is_bare_number, is_missing, read_numeral
from gsif.io.tables.sheet import Sheet
from gsif.io.units import ANGLE, FORCE, LENGTH, STRESS, is_unit, unit_factor, with_usual_capitals
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError

_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum(me)?|gesamt|mean|average|avg|median|mittelwert|moyenne)( .*)?"
    r"|min(imum)?|max(imum)?|count|sd|cov|std?\.? ?(dev)?|standard deviation",
    re.IGNORECASE,
)


def read_sheet(path: str | Path, knows: Knows, worksheet: str | None = None) -> Sheet:
    """Read the table whose header has the most headings that the caller `knows`.

    If the caller knows none, the table begins at the first row of numbers. Its headings are then
    those on the line above, or are blank.
    """
    grids = read_grids(path)
    if worksheet is not None:
        names = ", ".join(repr(grid.worksheet) for grid in grids if grid.worksheet) or "none"
        grids = [grid for grid in grids if grid.worksheet.casefold() == worksheet.casefold()]
        if not grids:
            raise InputError(f"{path}: no worksheet is called {worksheet!r}. It has {names}.")
    return find_sheet(grids, path, knows)


def find_sheet(grids: list[Grid], path: str | Path, knows: Knows) -> Sheet:
    """Read the table in whichever of the grids has the best header."""
    best = find_header(grids, path, knows)
    sheet = Sheet(str(path), best.grid.delimiter, best.headings)
    lines = (
        line for line in best.grid.lines() if line[0] > best.line and any(c != "" for c in line[1])
    )
    _read_rows(sheet, _after_units(sheet, lines, knows), knows)
    if not sheet.rows:
        raise InputError(f"{path}: there are no rows below the header in row {best.line}.")
    return sheet


def _after_units(sheet: Sheet, lines: Iterator[Line], knows: Knows) -> Iterator[Line]:
    """Move a first row of units, if there is one, into the headings. Return the other rows."""
    for line in lines:
        texts = [heading.text for heading in headings_of(line[1], sheet.delimiter)]
        # A heading that is merged down over the row of units appears in both rows.
        pairs = list(zip(sheet.headings, texts + [""] * len(sheet.headings), strict=False))
        cells = ["" if text == heading.text else text for heading, text in pairs]
        below = [cell for cell, each in zip(cells, sheet.headings, strict=True) if knows(each)]
        is_data = any(read_numeral(cell) and cell != "1" for cell in texts) or "1" in texts[:1]
        is_merged = any(text == heading.text != "" for heading, text in pairs)
        if is_data or not any(below if is_merged else map(is_unit_cell, below)):
            if not is_data and not all(map(is_missing, below)) and any(cells[1:]):
                file, text = sheet.source, max(below, key=len)[:40]
                sheet.warnings.append(
                    diagnose("table-unit-unknown", file, file=file, row=line[0], text=text)
                )
            return chain([line], lines)
        for heading, cell in zip(sheet.headings, cells, strict=True):
            unit = with_unit(Heading("", ""), cell).unit
            if knows(heading) and _units_conflict(heading.unit, unit):
                raise InputError(
                    f"{sheet.source}, row {line[0]}: {cell!r} stands under {heading.text!r}. "
                    "Correct one of the two units."
                )
        sheet.headings = list(map(with_unit, sheet.headings, cells))
        break
    return lines


def _units_conflict(first: str, second: str) -> bool:
    """Whether two units measure the same quantity but differ in size, as mm and in do."""
    units = {with_usual_capitals(first), with_usual_capitals(second)} - {""}
    return len(units) == 2 and any(
        all(is_unit(unit, kind) for unit in units)
        and len({unit_factor(unit, kind) for unit in units}) == 2
        for kind in (LENGTH, FORCE, STRESS, ANGLE)
    )


def _read_rows(sheet: Sheet, lines: Iterator[Line], knows: Knows) -> None:
    """Add the rows of data to the sheet. Skip notes, summaries and repeats of the header."""
    file, width = sheet.source, len(sheet.headings)
    last_is_text = not knows(sheet.headings[-1])
    labels: set[str] = set()
    for number, cells in lines:
        first = next(str(cell) for cell in cells if cell != "")
        place = f"{file}, row {number}"
        if not first[0].isdigit() and first[0] != "-" and first not in labels:
            if first.startswith("```") or _repeats_header(sheet, cells, knows, place):
                continue
            # A summary never comes first, so a first row that starts with "Max" is data.
            is_summary = sheet.rows and _SUMMARY.fullmatch(first.rstrip(":."))
            if is_summary or _is_note(first, cells, sheet.delimiter):
                sheet.warnings.append(
                    diagnose("table-row-skipped", file, file=file, row=number, text=first[:40])
                )
                continue
            if not sheet.rows:
                labels.add(first)
        if sheet.delimiter == SPACES and len(cells) != width:
            raise InputError(
                f"{place}: {len(cells)} values stand under {width} headings. Fill each gap with "
                "nan, or separate the columns with tabs or commas."
            )
        if len(cells) > width:
            _check_overflow(cells, width, last_is_text, sheet.delimiter, place)
            rest = [str(cell) for cell in cells[width - 1 :] if cell != ""]
            cells = [*cells[: width - 1], ", ".join(rest) if last_is_text else cells[width - 1]]
        if sheet.delimiter and _has_rows_in_a_cell(cells, sheet.delimiter, width):
            raise InputError(f"{place}: a quotation mark is never closed. Close or remove it.")
        sheet.rows.append(cells + [""] * (width - len(cells)))
        sheet.lines.append(number)


def _repeats_header(sheet: Sheet, cells: Cells, knows: Knows, place: str) -> bool:
    """Whether a row repeats the header. A header with other columns or units is an error."""
    if any(is_bare_number(str(cell)) for cell in cells):
        return False
    theirs, ours = (
        {column: each for column, each in enumerate(headings) if knows(each)}
        for headings in (headings_of(cells, sheet.delimiter), sheet.headings)
    )
    if len(theirs) < (min(len(ours), 2) or 1) or (
        sheet.delimiter == SPACES and len(cells) != len(sheet.headings)
    ):
        return False
    if theirs.keys() != ours.keys() or any(
        each.name != ours[column].name or each.unit not in ("", ours[column].unit)
        for column, each in theirs.items()
    ):
        raise InputError(f"{place}: a second table begins, with other columns. Save it apart.")
    return True


def _is_note(first: str, cells: Cells, delimiter: str) -> bool:
    # `#3` and `#N/A` begin rows of data; a comment has a space after its sign.
    if re.match(r"(#|//|%)+(\s|$)", first):
        return True
    words = [str(cell) for cell in cells if cell != ""]
    is_prose = len(words) == 1 or delimiter == SPACES
    return is_prose and not any(map(is_bare_number, words)) and not is_missing(first)


def _check_overflow(
    cells: Cells, width: int, last_is_text: bool, delimiter: str, place: str
) -> None:
    """Refuse a row with more cells than headings if a spare cell holds a number.

    Spare words are harmless, but a spare number means that the columns have shifted.
    """
    texts = list(map(str, cells))
    has_split = delimiter == "," and any(
        re.fullmatch(r"[+-]?\d+,\d[\d.]*", f"{left},{right}") for left, right in pairwise(texts)
    )
    # A split decimal comma may have pushed a number into a last column of text.
    first_spare = width - 1 if last_is_text and has_split else width
    if any(map(is_bare_number, texts[first_spare:])):
        raise InputError(
            f"{place}: {len(cells)} cells stand under {width} headings. Put quotation marks "
            f"around any value with {delimiter!r} in it, or add the missing heading."
        )


def _has_rows_in_a_cell(cells: Cells, delimiter: str, width: int) -> bool:
    """Whether a cell holds whole rows of data, as it does after an unclosed quotation mark."""
    if "\n" not in "".join(map(str, cells)):
        return False
    inner = (line for cell in cells for line in str(cell).split("\n")[1:])
    return any(
        line.count(delimiter) >= width - 1 and any(map(is_bare_number, line.split(delimiter)))
        for line in inner
    )
