"""Find the row of headings in a file, which may have titles and notes above its table."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from gsif.io.tables.grids import SPACES, Grid
from gsif.io.tables.heading import Heading, is_unit_cell, split_heading
from gsif.io.tables.numerals import is_bare_number, read_numeral
from specimens.base.errors import InputError

#: Tells whether the caller recognises a heading.
Knows = Callable[[Heading], bool]
Cells = Sequence[str | float]

_HEADER_WITHIN = 200
_COMMENT = re.compile(r"(#|%|//|!)+\s*")


@dataclass(frozen=True)
class Header:
    """A row that may be the table's header.

    Attributes:
        grid: The way of splitting the file in which it was found.
        line: The number of the last line before the data.
        headings: Its cells.
        known: The indices of the headings that the caller recognises.
        has_numbers: Whether numbers follow under those. A title may have the words of a header, but
            has no numbers below it.
    """

    grid: Grid
    line: int
    headings: list[Heading]
    known: Sequence[int] = ()
    has_numbers: bool = False

    @property
    def score(self) -> tuple[bool, int]:
        return self.has_numbers, len(self.known)


def find_header(grids: list[Grid], path: str | Path, knows: Knows) -> Header:
    """Return the likeliest header in any of the grids."""

    def score(header: Header) -> tuple[object, ...]:
        is_delimited = header.grid.delimiter != SPACES and len(header.headings) > 1
        # A semicolon or a tab beats a comma, because the commas may be decimal marks.
        has_safe_delimiter = is_delimited and not header.known and header.grid.delimiter != ","
        return *header.score, is_delimited, has_safe_delimiter, len(header.headings)

    headers = [_best_in(grid, knows) for grid in grids]
    best = max(headers, key=score, default=None)
    if best is None or not best.headings:
        raise InputError(f"{path}: no table was found. It needs a header, and rows of numbers.")
    tied = [each.grid.worksheet for each in headers if each.score == best.score]
    if best.grid.worksheet and best.known and len(tied) > 1:
        raise InputError(
            f"{path}: the worksheets {', '.join(map(repr, tied))} each hold a table. Choose one "
            "by its name, or save it alone."
        )
    return best


def headings_of(cells: Cells, delimiter: str) -> list[Heading]:
    """Read a row as headings, without the comment sign that it may begin with."""
    first, *rest = map(str, cells)
    if comment := _COMMENT.match(first):
        first = first[comment.end() :] or ("" if delimiter == SPACES else first)
    texts = [first, *rest] if first or delimiter != SPACES else rest
    return [split_heading(text) for text in texts]


def _best_in(grid: Grid, knows: Knows) -> Header:
    """Return the likeliest header of one grid.

    It is the row with the most known headings, or else the row above the first row of numbers.
    """
    best = above = candidate = Header(grid, 0, [])
    for number, cells in islice(grid.lines(), _HEADER_WITHIN):
        filled = [str(cell) for cell in cells if cell != ""]
        if _has_number_under(candidate, cells):
            candidate = replace(candidate, has_numbers=True)
        elif sum(map(is_bare_number, filled)) >= max(2, len(filled) / 2):
            if not best.headings:
                spare_cells = 0 if grid.delimiter == SPACES else 1
                fits = abs(len(above.headings) - len(cells)) <= spare_cells
                blank = [Heading("", "")] * len(cells)
                best = Header(grid, number - 1, above.headings if fits else blank)
        elif filled and not _continues_header(candidate, number, cells):
            headings = headings_of(cells, grid.delimiter)
            known = [column for column, heading in enumerate(headings) if knows(heading)]
            above = Header(grid, number, headings, known)
            if len(known) > min(1, len(candidate.known)):
                candidate = above
        best = max(best, candidate, key=lambda header: header.score)
    return best


def _continues_header(header: Header, number: int, cells: Cells) -> bool:
    """Whether the row below a header holds only units, and headings merged down into it."""
    pairs = list(zip((heading.text for heading in header.headings), map(str, cells), strict=False))
    return (
        number == header.line + 1
        and any(above == cell != "" for above, cell in pairs)
        and all(cell in (above, "", "-") or is_unit_cell(cell) for above, cell in pairs)
    )


def _has_number_under(header: Header, cells: Cells) -> bool:
    """Whether a row has numbers under at least half of the header's known headings."""
    if header.grid.delimiter == SPACES and len(cells) != len(header.headings):
        return False
    under = [read_numeral(str(cells[column])) for column in header.known if column < len(cells)]
    return sum(map(bool, under)) >= max(1, len(header.known) / 2)
