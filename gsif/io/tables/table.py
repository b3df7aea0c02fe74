"""The table in which results are shown and saved."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from gsif.io.files import TABLE_SUFFIXES, output_suffix, replacing
from gsif.io.tables import markup, spreadsheets
from gsif.io.tables.cells import DIGITS, Cell, format_cell, is_number
from gsif.io.tables.plain_text import text_blocks
from specimens.base.errors import GsifError

if TYPE_CHECKING:
    import pandas

Row = Mapping[str, Cell]

_NOTEBOOK_ROWS = 100
_SCREEN_ROWS, _SCREEN_WIDTH, _SCREEN_LINES = 10, 80, 22


@dataclass(frozen=True, repr=False)
class Table:
    """Rows of results, to read, to save or to take into pandas.

    Numbers are in mm, N, MPa and degrees, unless a column's name gives another unit.

    Args:
        columns: The columns' names, in order.
        rows: Each maps a name to text, a number, a truth value or None. An absent cell is None.
        title: The caption.
        digits: The significant digits that a reader sees, for columns that need more than five.

    >>> import gsif
    >>> gsif.Table(["depth", "load"], [{"depth": 2, "load": 512.3456}, {"depth": 4}], "Tests")
    Tests
    depth    load
        2  512.35
        4
    """

    columns: Sequence[str]
    rows: Sequence[Row]
    title: str = ""
    digits: Mapping[str, int] = field(default_factory=dict)

    @classmethod
    def from_rows(
        cls, rows: Iterable[Row], title: str = "", digits: Mapping[str, int] | None = None
    ) -> "Table":
        """Make a table whose columns come in the order in which the rows first name them.

        Args:
            rows: Each maps a column's name to its cell.
            title: The caption.
            digits: The significant digits to show, for columns that need more than five.

        Returns:
            The table.

        >>> import gsif
        >>> gsif.Table.from_rows([{"depth": 2}, {"depth": 4, "load": 380.0}]).columns
        ('depth', 'load')
        """
        kept = tuple(rows)
        columns = tuple(dict.fromkeys(name for row in kept for name in row))
        return cls(columns, kept, title, digits or {})

    def column(self, name: str) -> list[Cell]:
        """Take the cells of one column.

        Args:
            name: One of `columns`.

        Returns:
            A cell for each row, at full precision and in the column's own unit.

        Raises:
            KeyError: If the table has no such column.

        >>> import gsif
        >>> gsif.Table.from_rows([{"depth": 2}, {"depth": 4, "load": 380.0}]).column("load")
        [None, 380.0]
        """
        return [cells[0] for cells in self.select(name).cells()]

    def select(self, *names: str) -> "Table":
        """Keep only some columns.

        Args:
            *names: The columns to keep, in the order wanted.

        Returns:
            A new table with the same rows.

        Raises:
            KeyError: If the table has no column of one of those names.

        >>> import gsif
        >>> table = gsif.Table.from_rows([{"depth": 4, "opening": 90, "load": 380.0}])
        >>> table.select("load", "depth")
        load  depth
         380      4
        """
        for name in names:
            if name not in self.columns:
                raise KeyError(f"no column {name!r}; the table has {', '.join(self.columns)}")
        return replace(self, columns=names)

    def cells(self) -> Iterator[list[Cell]]:
        """Iterate over the rows.

        Returns:
            An iterator of each row's cells, in the order of the columns.

        >>> import gsif
        >>> list(gsif.Table.from_rows([{"depth": 2}, {"load": 380.0}]).cells())
        [[2, None], [None, 380.0]]
        """
        return ([row.get(name) for name in self.columns] for row in self.rows)

    def texts(self) -> list[list[str]]:
        """Format every cell for a reader.

        Returns:
            Each row's cells as text, with numbers rounded to their `digits`.

        >>> import gsif
        >>> gsif.Table.from_rows([{"load": 512.3456, "valid": True}]).texts()
        [['512.35', 'yes']]
        """
        digits = [self.digits.get(name, DIGITS) for name in self.columns]
        return [[*map(format_cell, cells, digits)] for cells in self.cells()]

    def write(self, path: str | Path) -> None:
        """Save the table, whole or not at all.

        Args:
            path: Its suffix chooses the format: .csv, .tsv or .xlsx at full precision, or .md or
                .tex rounded for reading.

        Raises:
            InputError: If the suffix is none of those, or the file cannot be written.

        >>> import gsif
        >>> gsif.Table.from_rows([{"depth": 2, "load": 512.3456}]).write("loads.csv")
        """
        suffix = output_suffix(path, TABLE_SUFFIXES)
        with replacing(path) as temporary:
            if suffix == ".xlsx":
                spreadsheets.write_xlsx(temporary, self.columns, self.cells())
            elif suffix in (".csv", ".tsv"):
                delimiter = "," if suffix == ".csv" else "\t"
                spreadsheets.write_delimited(temporary, self.columns, self.cells(), delimiter)
            else:
                text = self.to_markdown() if suffix == ".md" else self.to_latex()
                temporary.write_text(text, encoding="utf-8")

    def to_pandas(self) -> "pandas.DataFrame":
        """Convert the table for pandas.

        Returns:
            A data frame at full precision, in the table's own units. A column of numbers is
            numeric, with NaN where a cell is empty.

        Raises:
            GsifError: If pandas is not installed.

        >>> import gsif
        >>> frame = gsif.Table.from_rows([{"load": 500}, {"load": None}, {"load": 400}]).to_pandas()
        >>> float(frame["load"].mean())
        450.0
        """
        try:
            import pandas
        except ImportError:
            raise GsifError("to_pandas needs pandas. Run: pip install pandas") from None
        series = {}
        for name in self.columns:
            cells = self.column(name)
            if any(map(is_number, cells)):
                cells = [None if cell == "" else cell for cell in cells]
            filled = [cell for cell in cells if cell is not None]
            # Pandas would give an empty column, or truth values with gaps, the type `object`.
            has_gaps_in_flags = len(filled) < len(cells) and {*map(type, filled)} == {bool}
            kind = "float64" if not filled else "boolean" if has_gaps_in_flags else None
            series[name] = pandas.Series(cells, dtype=kind)
        return pandas.DataFrame(series)

    def to_markdown(self) -> str:
        """Format the table as Markdown.

        Returns:
            The text, with numbers rounded for reading.

        >>> import gsif
        >>> gsif.Table.from_rows([{"load": 512.3456}]).to_markdown().splitlines()
        ['| load |', '| --: |', '| 512.35 |']
        """
        return markup.markdown(self.title, self.columns, self.texts(), self._numeric())

    def to_latex(self) -> str:
        """Format the table as LaTeX that needs no package.

        Returns:
            A `tabular`, inside a captioned `table` if there is a title.

        >>> import gsif
        >>> "$512.35$" in gsif.Table.from_rows([{"load": 512.3456}]).to_latex()
        True
        """
        return markup.latex(self.title, self.columns, self.texts(), self._numeric())

    def to_html(self) -> str:
        """Format the table as HTML.

        Returns:
            A `<table>` whose numeric cells have the class `number`.

        >>> import gsif
        >>> '<td class="number">512.35' in gsif.Table.from_rows([{"load": 512.3456}]).to_html()
        True
        """
        return markup.html(self.title, self.columns, self.texts(), self._numeric())

    def __repr__(self) -> str:
        """Show as much of the top left corner as fits on a screen."""
        head = replace(self, rows=self.rows[:_SCREEN_ROWS])
        blocks = list(text_blocks(self.columns, head.texts(), _SCREEN_WIDTH))
        header, body = blocks[0] if blocks else ([], [])
        lines = [self.title[:_SCREEN_WIDTH], *header, *body] if self.title else header + body
        if len(blocks) != 1 or len(self.rows) > _SCREEN_ROWS or len(lines) > _SCREEN_LINES:
            lines[_SCREEN_LINES:] = [f"[{len(self.rows)} rows, {len(self.columns)} columns in all]"]
        return "\n".join(lines)

    def _numeric(self) -> list[bool]:
        found = {name for row in self.rows for name, cell in row.items() if is_number(cell)}
        return [name in found for name in self.columns]

    def _repr_html_(self) -> str:
        head = replace(self, rows=self.rows[:_NOTEBOOK_ROWS]).to_html()
        more = len(self.rows) - _NOTEBOOK_ROWS
        return head + (f"<p>… and {more} more rows</p>" if more > 0 else "")
