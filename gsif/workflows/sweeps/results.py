"""What a sweep returns."""

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from gsif.case.model import Draft
from gsif.io.tables.cells import Cell, is_number
from gsif.io.tables.table import Row, Table
from gsif.results.fields import filled_table
from gsif.results.paths import parse_path
from gsif.results.report import Drawing, Report
from gsif.workflows.batch.columns import criteria_in, intensities, ordered_columns
from gsif.workflows.batch.governing import GoverningNotch
from gsif.workflows.sweeps.rows import SweepRows
from specimens.base.diagnostics import warning_texts

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN_ROWS, _SHOWN_CHANGES = 100, 3


class Sweep:
    """The answer of `gsif.sweep`. Its rows stay on disk.

    Attributes:
        done: The number of rows.
        failed: How many of them have an `error`.
        resumed: How many came from a checkpoint.
        interpolated: How many were not solved.
        diagnostics: The rows' errors, warnings and notes, once for each code and place.
        warnings: The texts of those errors and warnings.

    >>> import gsif
    >>> gsif.sweep("examples/pmma_bar.toml", {"depth": [3.56, 30]})
    <Sweep of 2 rows, 1 failed>
    """

    def __init__(self, draft: Draft, found: SweepRows, may_interpolate: bool) -> None:
        self._draft, self._grid, self._rows = draft, found.grid, found.rows
        self._found, self._may_interpolate = found, may_interpolate
        self._paths, self._nonzero = found.paths, found.nonzero
        self.done, self.failed, self.resumed = found.done, found.failed, found.resumed
        self.interpolated, self.diagnostics = found.interpolated, found.diagnostics
        self.warnings = warning_texts(self.diagnostics)

    @property
    def table(self) -> Table:
        """The varied keys and each path in the result, in mm, N, MPa and degrees.

        Plain paths such as `A1` are the first notch's. Where there are several, each has its own
        `notches.N.` paths too, and `governing` is the N of the one that matters.

        >>> import gsif
        >>> found = gsif.sweep("examples/pmma_bar.toml", {"force": [495, 990]})
        >>> [round(A1, 2) for A1 in found.table.column("A1")]
        [19.99, 39.99]
        """
        marks = ["interpolated", "interpolation_error"] if self._may_interpolate else []
        columns = dict.fromkeys([*self._grid.axes, *marks, *ordered_columns(self._paths)])
        return Table(list(columns), self._rows, "Every result")

    def figures(self) -> dict[str, Drawing]:
        """List the figures.

        Returns:
            By name, functions that each draw one matplotlib figure.

        >>> import gsif
        >>> found = gsif.sweep("examples/pmma_bar.toml", {"force": [495, 990]})
        >>> found.figures()["gsifs"]().axes[0].get_title()
        'A1 [MPa mm^(1−α)]'
        """
        groups = {"loads": self._loads(), "gsifs": self._intensities()}
        return {name: partial(self._draw, name) for name, group in groups.items() if group}

    def report(self) -> Report:
        """Gather the results to show or to save.

        Returns:
            The whole table as `sweep`, its main columns as `overview`, and the figures.

        >>> import gsif
        >>> found = gsif.sweep("examples/pmma_bar.toml", {"force": [495, 990]})
        >>> found.report().title
        'pmma_bar.toml: 2 rows'
        """
        size = self._grid.size
        title = f"{self._draft.path.name if self._draft.path else 'Sweep'}: {size} rows"
        title += f", of which {self.failed} failed" if self.failed else ""
        notes = list(self._notch_notes())
        if self.resumed:
            notes.append(f"{self.resumed} rows are from an earlier run.")
        if self._may_interpolate:
            solved = size - self.interpolated
            notes.append(f"{solved} rows were solved, and the others interpolated.")
        if size > _SHOWN_ROWS:
            notes.append(f"The first {_SHOWN_ROWS} rows are shown. --out FILE.csv saves them all.")
        vary = {key: [*map(str, values)] for key, values in self._grid.axes.items()}
        return Report(
            title,
            {"sweep": self.table, "overview": self._overview()},
            self.figures(),
            notes,
            inputs={"case": self._draft.tables, "vary": vary},
            file_only=("sweep",),
            diagnostics=self.diagnostics,
        )

    def __repr__(self) -> str:
        return f"<Sweep of {self._grid.size} rows, {self.failed} failed>"

    def _repr_html_(self) -> str:
        return self.report()._repr_html_()

    def _loads(self) -> list[str]:
        """Return the criteria to show, and "verdict" too if the plain body ever breaks first."""
        criteria = criteria_in(self._paths)
        return [*criteria, "verdict"] if self._found.is_body_first else criteria

    def _load(self, row: GoverningNotch, name: str) -> Cell:
        if name == "verdict":
            return row.cells.get(f"verdict.{self._measure}")
        return row.failure(name, self._measure)

    @property
    def _subject(self) -> str:
        """The notch or notches that the rows show, in words. It is empty if there is no choice."""
        places = [f"{label} at {where}" for label, where in self._found.labels.items()]
        if self._found.notch is not None or not places:
            return " or ".join(places)
        more = ", or another" if places[3:] else ""
        return f"the governing notch: {' or '.join(places[:3])}{more}"

    def _notch_notes(self) -> Iterator[str]:
        found, labels = self._found, [*self._found.labels]
        if labels:
            note = f"The stresses shown are those of {self._subject}."
            loads = "So are the loads." if found.notch else "The loads are the least of any notch."
            yield f"{note} {loads}" if self._loads() else note
        changes = found.changes()
        for rows in islice(changes, _SHOWN_CHANGES):
            first, second = (f"{labels[found.governing[n]]} at {found.name(n)}" for n in rows)
            yield f"The governing notch changes from {first} to {second}."
        if any(changes):
            yield "It changes elsewhere too: see the column governing."
        if found.is_body_first:
            yield "In some rows the plain body breaks before any notch: go by the verdict's load."

    def _intensities(self) -> dict[str, str]:
        # In the table's order, which has a solid's stations from one face to the other.
        ordered = [path for path in self._paths if path in self._nonzero]
        shown = intensities(dict.fromkeys([*ordered, *self._nonzero]))
        leading = ("terms.0.exponent", "terms.0.coefficient")
        return shown or {path: path for path in leading if path in self._nonzero}

    @cached_property
    def _measure(self) -> str:
        """Either "load", or "load_factor" for a case that has no force."""
        paths = [*map(parse_path, self._paths)]
        paths = [path for path in paths if path.group == "criteria"] or paths
        return "load" if any(path.quantity == "load" for path in paths) else "load_factor"

    def _overview(self) -> Table:
        """As much of the table as fits on a page."""
        shown, criteria, measure = self._intensities(), self._loads(), self._measure
        rows: list[Row] = []
        for row in self._rows[:_SHOWN_ROWS]:
            governing = GoverningNotch(row, self._found.notch)
            rows.append(
                {label: row[key] for key, label in self._grid.labels.items()}
                | {"interpolated": row["interpolated"] if self._may_interpolate else None}
                | {"notch": governing.label and governing.label.removeprefix("notch ")}
                | {heading: governing.number(path) for path, heading in shown.items()}
                | {name: self._load(governing, name) for name in criteria}
                | {"breaks at": governing.breaks_at if self._found.is_body_first else None}
            )
        what = "loads [N]" if measure == "load" else "load factors"
        failure = f", and the failure {what}" if criteria else ""
        return filled_table(rows, f"At the applied load{failure}")

    def _draw(self, figure: str) -> "Figure":
        from gsif.figures.charts.sweeps import draw_sweep

        shown, measure = self._intensities(), self._measure
        names = self._loads() if figure == "loads" else list(shown.values())
        data = np.full((len(names), self._grid.size), np.nan)
        ticks: dict[str, list[Cell]] = {key: [None] * len(v) for key, v in self._grid.axes.items()}
        for number, row in enumerate(self._rows):
            governing = GoverningNotch(row, self._found.notch)
            loads = (self._load(governing, name) for name in names)
            data[:, number] = [*(loads if figure == "loads" else map(governing.number, shown))]
            for key, cells in ticks.items():
                position = self._grid.position(number, key)
                if not is_number(cells[position]):  # a failed row may hold the text as typed
                    cells[position] = row[key]
        quantity = "Failure load [N]" if measure == "load" else "Failure load factor"
        axes = {self._grid.labels[key]: cells for key, cells in ticks.items()}
        pairs = zip(names, data, strict=True)
        curves = {name: own for name, own in pairs if not np.isnan(own).all()}
        curves = curves or {names[0]: data[0]}
        subject = self._subject if figure != "loads" or self._found.notch else ""
        notches = self._found.governing, [*self._found.labels]
        return draw_sweep(axes, curves, quantity if figure == "loads" else "", subject, *notches)
