"""The body of a table that was read, and the numbers in it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from gsif.io.tables.cells import Cell, is_number
from gsif.io.tables.heading import Heading
from gsif.io.tables.numerals import is_missing, read_numeral
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError

_SAMPLE_ROWS = 2000


@dataclass
class Sheet:
    """A table that was read from a file.

    Attributes:
        source: The file's name, for messages.
        delimiter: What separates its cells. A worksheet has none.
        headings: One for each column.
        rows: Each row's cells, as trimmed text or as a workbook's numbers. A blank cell is "".
        lines: Each row's line number in the file.
        warnings: What was left out or interpreted. Reading a number may add one.
    """

    source: str
    delimiter: str
    headings: list[Heading]
    rows: list[list[str | float]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)
    _marks: dict[int, str | None] = field(default_factory=dict, repr=False)

    def place(self, row: int, column: int) -> str:
        """Name a cell for a message."""
        name = self.headings[column].text or column + 1
        return f"{self.source}, row {self.lines[row]}, column {name!r}"

    def quantity(self, row: int, column: int) -> tuple[float, str] | None:
        """Return a cell's number and the unit typed beside it, or None if it holds no number."""
        cell = self.rows[row][column]
        if not isinstance(cell, str):
            return cell, ""
        numeral = read_numeral(cell)
        if numeral is None:
            return None
        if not numeral.is_ambiguous:
            return next(iter(numeral.values.values())), numeral.unit
        mark = self._decimal_mark(column)
        small, large = sorted(numeral.values.values(), key=abs)
        if mark is None:
            raise InputError(
                f"{self.place(row, column)}: {cell!r} may mean {small:g} or {large:g}. Write it "
                "without a thousands separator, or add a zero to its decimals."
            )
        if mark not in cell:
            warning = diagnose("table-thousands-separator", text=cell, number=large, mark=mark)
            self.warnings.append(warning.at(self.source, self.place(row, column)))
        return numeral.values[mark], numeral.unit

    def numbers(self, column: int) -> Array:
        """Return a column of plain numbers, with NaN where one is missing."""
        if self._decimal_mark(column) == ".":
            try:
                return np.array(
                    [float("nan" if row[column] == "" else row[column]) for row in self.rows]
                )
            except ValueError:
                pass  # reading cell by cell accepts more forms, and names a faulty row
        return np.array([self._number(row, column) for row in range(len(self.rows))])

    def _number(self, row: int, column: int) -> float:
        cell, quantity = self.rows[row][column], self.quantity(row, column)
        if quantity and quantity[1] in ("", self.headings[column].unit):
            return quantity[0]
        if is_missing(str(cell)):
            return np.nan
        raise InputError(
            f"{self.place(row, column)}: {cell!r} is not a plain number. Correct it or leave it "
            "empty; a unit belongs in the heading."
        )

    def _decimal_mark(self, column: int) -> str | None:
        """Return the decimal mark of the column's unambiguous numbers, or else of the table's."""
        if column not in self._marks:
            sample = self.rows[:_SAMPLE_ROWS]
            marks = _unambiguous_marks(row[column] for row in sample)
            marks = marks or _unambiguous_marks(cell for row in sample for cell in row)
            if not marks and self.delimiter != ";":
                # Semicolons hint at decimal commas. Otherwise a point is a decimal point.
                marks = set() if any("," in str(row[column]) for row in sample) else {"."}
            self._marks[column] = marks.pop() if len(marks) == 1 else None
        return self._marks[column]


def _unambiguous_marks(cells: Iterable[Cell]) -> set[str]:
    numerals = (read_numeral(str(cell)) for cell in cells if not is_number(cell))
    return {mark for each in numerals if each and len(each.values) == 1 for mark in each.values}
