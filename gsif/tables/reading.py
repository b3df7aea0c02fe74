"""Find the table in a file: its delimiter or worksheet, its header, its units and its rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, pairwise
from pathlib import Path

from gsif.tables.grids import SPACES, Grid, Line, read_grids
from gsif.tables.heading import Heading, split_heading, with_unit
from gsif.tables.numerals import is_bare_number, is_missing, read_numeral
from gsif.tables.sheet import Sheet
from specimens.errors import InputError

Knows = Callable[[Heading], bool]
Cells = Sequence[str | float]

_HEADER_WITHIN = 200
_COMMENT = re.compile(r"(#|%|//|!)+\s*")
_SUMMARY = re.compile(
    r"(grand |sub)?totals?|sum(me)?|gesamt|mean( value)?|average|avg|median|mittelwert|moyenne"
    r"|min(imum)?|max(imum)?|count|sd|cov|std?\.? ?(dev)?|standard deviation",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Start:
    """A place where the table may begin: `line` is the last one before its rows."""

    grid: Grid
    line: int
    headings: list[Heading]
    known: int


def read_sheet(path: str | Path, knows: Knows, worksheet: str | None = None) -> Sheet:
    """Read the table whose header has the most headings that the caller `knows`.

    If it knows none, the table begins at the first row of numbers, and its headings are those on
    the line above, or are blank.
    """
    grids = read_grids(path)
    if worksheet is not None:
        names = ", ".join(repr(grid.worksheet) for grid in grids if grid.worksheet) or "none"
        grids = [grid for grid in grids if grid.worksheet.casefold() == worksheet.casefold()]
        if not grids:
            raise InputError(f"{path}: no worksheet is called {worksheet!r}. It has {names}.")
    return find_sheet(grids, path, knows)


def find_sheet(grids: list[Grid], path: str | Path, knows: Knows) -> Sheet:
    starts = [_start(grid, knows) for grid in grids]
    # Spaces split a title into many words, so they win only by knowing more of them.
    best = max(
        starts,
        key=lambda s: (
            s.known,
            s.grid.delimiter != SPACES and len(s.headings) > 1,
            len(s.headings),
        ),
    )
    if not best.headings:
        raise InputError(f"{path}: no table was found. It needs a header, and rows of numbers.")
    rivals = [start.grid.worksheet for start in starts if start.known == best.known > 0]
    if best.grid.worksheet and len(rivals) > 1:
        raise InputError(
            f"{path}: the worksheets {', '.join(map(repr, rivals))} each hold a table. Choose one "
            "by its name, or save it alone."
        )
    sheet = Sheet(str(path), best.grid.delimiter, best.headings)
    lines = (
        line for line in best.grid.lines() if line[0] > best.line and any(c != "" for c in line[1])
    )
    _read_rows(sheet, _after_units(sheet, lines, knows), knows)
    if not sheet.rows:
        raise InputError(f"{path}: there are no rows below the header in row {best.line}.")
    return sheet


def _start(grid: Grid, knows: Knows) -> _Start:
    best = above = _Start(grid, 0, [], 0)
    for number, cells in islice(grid.lines(), _HEADER_WITHIN):
        filled = [str(cell) for cell in cells if cell != ""]
        numbers = sum(map(is_bare_number, filled))
        if numbers >= max(2, len(filled) / 2):
            if not best.headings:
                fits = abs(len(above.headings) - len(cells)) <= (grid.delimiter != SPACES)
                blank = [Heading("", "")] * len(cells)
                best = _Start(grid, number - 1, above.headings if fits else blank, 0)
        elif filled:
            headings = _headings(cells, grid.delimiter)
            above = _Start(grid, number, headings, sum(map(knows, headings)))
            if above.known > best.known:
                best = above
    return best


def _headings(cells: Cells, delimiter: str) -> list[Heading]:
    first, *rest = map(str, cells)
    if comment := _COMMENT.match(first):
        first = first[comment.end() :] or ("" if delimiter == SPACES else first)
    texts = [first, *rest] if first or delimiter != SPACES else rest
    return [split_heading(text) for text in texts]


def _after_units(sheet: Sheet, lines: Iterator[Line], knows: Knows) -> Iterator[Line]:
    """Move a row of units, if the table begins with one, into the headings."""
    for line in lines:
        cells = [heading.text for heading in _headings(line[1], sheet.delimiter)]
        below = [cell for cell, each in zip(cells, sheet.headings, strict=False) if knows(each)]
        is_data = any(read_numeral(cell) and cell != "1" for cell in cells) or "1" in cells[:1]
        if is_data or all(map(is_missing, below)) or not _spans(cells, sheet.headings):
            return chain([line], lines)
        cells += [""] * (len(sheet.headings) - len(cells))
        sheet.headings = list(map(with_unit, sheet.headings, cells))
        break
    return lines


def _spans(cells: Cells, headings: list[Heading]) -> bool:
    """Whether a row reaches past the first named column, as a note or a subtitle does not."""
    first = next((index for index, heading in enumerate(headings) if heading.text), 0)
    return len(headings) == 1 or any(cells[first + 1 :])


def _read_rows(sheet: Sheet, lines: Iterator[Line], knows: Knows) -> None:
    width = len(sheet.headings)
    last_is_text = not knows(sheet.headings[-1])
    for number, cells in lines:
        first = next(str(cell) for cell in cells if cell != "")
        place = f"{sheet.source}, row {number}"
        if not first[0].isdigit() and first[0] != "-":
            if first.startswith("```") or _headings(cells, sheet.delimiter) == sheet.headings:
                continue
            if _is_aside(first, cells, sheet.delimiter):
                sheet.warnings.append(f"{place} is left out as a note or summary: {first[:40]!r}.")
                continue
        if sheet.delimiter == SPACES and len(cells) != width:
            raise InputError(
                f"{place}: {len(cells)} values stand under {width} headings. Fill each gap with "
                "nan, or separate the columns with tabs or commas."
            )
        if len(cells) > width:
            _check_overflow(cells, width, last_is_text, sheet.delimiter, place)
            rest = [str(cell) for cell in cells[width - 1 :] if cell != ""]
            cells = [*cells[: width - 1], ", ".join(rest) if last_is_text else cells[width - 1]]
        if sheet.delimiter and _swallows_rows(cells, sheet.delimiter, width):
            raise InputError(f"{place}: a quotation mark is never closed. Close or remove it.")
        sheet.rows.append(cells + [""] * (width - len(cells)))
        sheet.lines.append(number)


def _is_aside(first: str, cells: Cells, delimiter: str) -> bool:
    # `#3` and `#N/A` begin rows of data; a comment has a space after its sign.
    if re.match(r"(#|//|%)+(\s|$)", first) or _SUMMARY.fullmatch(first.rstrip(":.")):
        return True
    words = [str(cell) for cell in cells if cell != ""]
    is_prose = len(words) == 1 or delimiter == SPACES
    return is_prose and not any(map(is_bare_number, words)) and not is_missing(first)


def _check_overflow(
    cells: Cells, width: int, last_is_text: bool, delimiter: str, place: str
) -> None:
    """More cells than headings are harmless if they are empty or words. Numbers have shifted."""
    texts = list(map(str, cells))
    has_split = delimiter == "," and any(
        re.fullmatch(r"[+-]?\d+,\d[\d.]*", f"{left},{right}") for left, right in pairwise(texts)
    )
    if any(map(is_bare_number, texts[width - (last_is_text and has_split) :])):
        raise InputError(
            f"{place}: {len(cells)} cells stand under {width} headings. Put quotation marks "
            f"around any value with {delimiter!r} in it, or add the missing heading."
        )


def _swallows_rows(cells: Cells, delimiter: str, width: int) -> bool:
    if "\n" not in "".join(map(str, cells)):
        return False
    inner = (line for cell in cells for line in str(cell).split("\n")[1:])
    return any(
        line.count(delimiter) >= width - 1 and any(map(is_bare_number, line.split(delimiter)))
        for line in inner
    )
