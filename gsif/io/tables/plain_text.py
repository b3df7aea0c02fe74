"""Lay a table out as lines of text that fit a width. A number is never split."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

_GAP = "  "
# A column of words is not made narrower than this. A word of over twice this length may be broken.
_NARROW_PROSE = 24
_NUMERIC = re.compile(r"[-+−(\[]*\.?\d")


@dataclass
class _Column:
    heading: str
    cells: list[str]
    is_prose: bool
    width: int = 0

    @property
    def least_width(self) -> int:
        """The least width at which the column is still easy to read."""
        words = [len(word) for text in (self.heading, *self.cells) for word in text.split()]
        if not self.is_prose:
            return max([1, *words, *map(len, self.cells)])
        longest = max(map(len, self.cells), default=0)
        return max(min(max(words, default=1), 2 * _NARROW_PROSE), min(longest, _NARROW_PROSE))

    @property
    def full_width(self) -> int:
        return max(map(len, (self.heading, *self.cells)))

    def lines(self, text: str) -> list[str]:
        parts = [text]
        if len(text) > self.width:
            parts = textwrap.wrap(text, self.width, break_on_hyphens=False)
        return [
            part.ljust(self.width) if self.is_prose else part.rjust(self.width) for part in parts
        ]


def text_blocks(
    headings: Sequence[str], rows: Sequence[Sequence[str]], width: int
) -> Iterator[tuple[list[str], list[str]]]:
    """Yield the header's lines and the body's lines, for each block of columns that fits the width.

    Each block repeats the leading columns that tell the rows apart.
    """
    columns = []
    for index, heading in enumerate(headings):
        cells = [" ".join(row[index].split()) for row in rows]
        is_prose = any(
            cell and (not _NUMERIC.match(cell) or len(cell) > 2 * _NARROW_PROSE) for cell in cells
        )
        columns.append(_Column(heading, cells, is_prose))
    for block in _blocks(columns, width):
        _share_width(block, width)
        header = _lines(block, [column.heading for column in block], align_bottom=True)
        cells_by_row = zip(*(column.cells for column in block), strict=True)
        yield header, [line for cells in cells_by_row for line in _lines(block, cells)]


def _blocks(columns: list[_Column], width: int) -> list[list[_Column]]:
    """Group the columns into blocks that fit the width, each starting with the key columns."""
    for column in columns:
        column.width = column.least_width
    keys: list[_Column] = []
    for column in columns[:-1]:
        if _span([*keys, column]) > width / 2:
            break
        keys.append(column)
        if len(set(zip(*(key.cells for key in keys), strict=True))) == len(column.cells):
            break
    blocks: list[list[_Column]] = []
    for column in columns[len(keys) :]:
        if not blocks or _span([*blocks[-1], column]) > width:
            blocks.append([*keys])
        blocks[-1].append(column)
    return blocks


def _span(block: list[_Column]) -> int:
    return sum(column.width for column in block) + len(_GAP) * (len(block) - 1)


def _share_width(block: list[_Column], width: int) -> None:
    """Share the spare width among the columns that would wrap, the nearly fitting first."""
    for column in block:
        column.width = column.least_width
    wanting = sorted(block, key=lambda column: column.full_width - column.width)
    for place, column in enumerate(wanting):
        share = max(0, width - _span(block)) // (len(wanting) - place)
        column.width = max(column.width, min(column.full_width, column.width + share))
        if not column.is_prose:
            used = (*column.lines(column.heading), *column.cells)
            column.width = max(1, *(len(text.strip()) for text in used))


def _lines(block: list[_Column], texts: Sequence[str], *, align_bottom: bool = False) -> list[str]:
    """Lay out one row, whose cells may wrap over several lines."""
    order = -1 if align_bottom else 1
    stacks = [column.lines(text)[::order] for column, text in zip(block, texts, strict=True)]
    return [
        _GAP.join(
            part or " " * column.width for column, part in zip(block, parts, strict=True)
        ).rstrip()
        for parts in zip_longest(*stacks)
    ][::order]
