"""What a design returns."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from gsif.analysis.analyse import analyse
from gsif.case.keys import Keys
from gsif.case.model import Draft
from gsif.io.tables.cells import format_cell
from gsif.io.tables.table import Row, Table
from gsif.results.fields import filled_table, plain
from gsif.results.paths import parse_path
from gsif.results.report import Drawing, Report
from gsif.workflows.batch.columns import number_at
from gsif.workflows.batch.governing import other_notch
from gsif.workflows.batch.rows import Outcome
from gsif.workflows.designs.search import SCAN
from gsif.workflows.designs.sensitivities import sensitivities
from gsif.workflows.designs.targets import Target
from gsif.workflows.designs.trials import Fractions, Trials, number_of
from specimens.base.diagnostics import Diagnostic, diagnose, warning_texts

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Design:
    """The answer of `gsif.design`, in mm, N, MPa and degrees.

    Attributes:
        found: Each key's value, under the name that it was given by.
        solutions: The same for every value that meets the target, the lowest first.
        result: The whole analysis at `found`. Its `case` has those values.
        diagnostics: The warnings and notes of the search, and then the result's own.
        warnings: The texts of those warnings.

    >>> import gsif
    >>> best = gsif.design("examples/pmma_bar.toml", {"span": (60, 80)}, minimise="A1")
    >>> best
    <Design for the least A1: span = 60>
    >>> round(best.sensitivities["specimen.thickness"], 3)
    -1.0
    """

    def __init__(
        self,
        draft: Draft,
        trials: Trials,
        solutions: Sequence[Fractions],
        objective: str | None,
        aim: str,
        targets: Sequence[Target],
        jumps: Sequence[Diagnostic],
    ) -> None:
        self._draft, self._trials, self._targets = draft, trials, targets
        self._points = [tuple(map(float, fractions)) for fractions in solutions]
        self._aim = ", with ".join(filter(None, (aim, *map(str, targets))))
        self._keys = [limits.key for limits in trials.limits]
        self._paths = [*dict.fromkeys(filter(None, (objective, *(t.path for t in targets))))]
        #: The result that is drawn, and whose sensitivities are given.
        self._path = next((path for path in self._paths if path not in self._keys), self._paths[0])
        self.solutions = [
            {limits.name: number_of(outcome, limits.key) for limits in trials.limits}
            for outcome in trials.at(self._points)
        ]
        self.found = self.solutions[0]
        self.result = analyse(draft.with_values(trials.values(self._points[0])).build())
        own = self._search_warnings(is_optimum=bool(objective))
        self.diagnostics = [*jumps, *own, *self.result.diagnostics]
        self.warnings = warning_texts(self.diagnostics)

    @cached_property
    def sensitivities(self) -> dict[str, float | None]:
        """The per cent by which the result changes for one per cent in each key, greatest first.

        They cost one solve for each dimension, on first use.

        >>> import gsif
        >>> best = gsif.design("examples/pmma_bar.toml", {"span": (60, 80)}, minimise="A1")
        >>> round(best.sensitivities["load.force"], 3)
        1.0
        """
        found = self._trials.values(self._points[0])
        return sensitivities(self._trials, found, self.result.case, self._path)

    def to_dict(self) -> dict[str, Any]:
        """Convert it for JSON.

        Returns:
            `found`, `solutions`, `warnings`, `diagnostics`, `sensitivities` and the `result`.

        >>> import gsif
        >>> best = gsif.design("examples/pmma_bar.toml", {"span": (60, 80)}, minimise="A1")
        >>> best.to_dict()["found"]
        {'span': 60.0}
        """
        parts = ("found", "solutions", "warnings", "sensitivities")
        own = {name: getattr(self, name) for name in parts}
        return own | {"diagnostics": plain(self.diagnostics), "result": self.result.to_dict()}

    def figures(self) -> dict[str, Drawing]:
        """List the figures.

        Returns:
            By name, functions that each draw one matplotlib figure.

        >>> import gsif
        >>> best = gsif.design("examples/pmma_bar.toml", {"span": (60, 80)}, minimise="A1")
        >>> list(best.figures())
        ['curve', 'sensitivities']
        """
        return {"curve": self._draw_curves, "sensitivities": self._draw_sensitivities}

    def report(self) -> Report:
        """Gather the results to show or to save.

        Returns:
            The tables `design`, `sensitivities` and `trials`, with the figures.

        >>> import gsif
        >>> best = gsif.design("examples/pmma_bar.toml", {"span": (60, 80)}, minimise="A1")
        >>> best.report().title
        'For the least A1: span = 60'
        """
        slopes: list[Row] = [
            {"key": key, "change [%]": slope and round(slope, 2) + 0.0}
            for key, slope in self.sensitivities.items()
        ]
        tables = {
            "design": self._table(self._points, "Found"),
            "sensitivities": Table.from_rows(
                slopes, f"The change of {self._path} for +1 % in a key"
            ),
            "trials": self._table(self._trials.visited, "Every case that was tried"),
        }
        job = {"find": [*map(str, self._trials.limits)], "for": self._aim}
        inputs = {"case": self._draft.tables, "design": job}
        title = f"For {self._aim}: {self._answer}"
        return Report(
            title,
            tables,
            self.figures(),
            inputs=inputs,
            file_only=("trials",),
            diagnostics=self.diagnostics,
        )

    def __repr__(self) -> str:
        return f"<Design for {self._aim}: {self._answer}>"

    def _repr_html_(self) -> str:
        return self.report()._repr_html_()

    @property
    def _answer(self) -> str:
        return ", ".join(f"{name} = {format_cell(value)}" for name, value in self.found.items())

    def _search_warnings(self, is_optimum: bool) -> Iterator[Diagnostic]:
        limits = self._trials.limits
        if self.solutions[1:]:
            key, values = limits[0].key, [format_cell(s[limits[0].name]) for s in self.solutions]
            yield diagnose("design-several-solutions", key, key=key, values=values)
        for key, fraction in zip(self._keys, self._points[0], strict=True):
            if is_optimum and fraction in (0, 1):
                end = "upper" if fraction else "lower"
                yield diagnose("design-at-limit", key, key=key, end=end)
        yield from other_notch(self._trials.at(self._points)[0].cells, self._paths)
        tried = self._trials.at(self._trials.visited)
        if blank := next((each for each in tried if np.isnan(number_of(each, self._path))), None):
            where = [f"{key}={format_cell(cell)}" for key, cell in blank.inputs.items()]
            gap = diagnose("design-gap", path=self._path, where=where)
            yield replace(gap, suffix=f" {blank.error}") if blank.error else gap

    def _table(self, points: Sequence[Fractions], title: str) -> Table:
        label = Keys(self._draft).label

        def row(outcome: Outcome) -> Row:
            results = [path for path in self._paths if path not in self._keys]
            cells = {parse_path(path).label: number_at(outcome.cells, path) for path in results}
            inputs = {label(key): outcome.inputs[key] for key in self._keys}
            return {**inputs, **cells, "error": outcome.error}

        return filled_table([*map(row, self._trials.at(points))], title)

    def _draw_curves(self) -> "Figure":
        from gsif.figures.charts.designs import Slice, draw_slices

        best, label, slices = self._points[0], Keys(self._draft).label, []
        for n, limits in enumerate(self._trials.limits):
            line = [(*best[:n], fraction, *best[n + 1 :]) for fraction in (*SCAN, best[n])]
            line = self._trials.visited if len(best) == 1 else sorted(line)
            curve, marks = (
                np.array([[number_of(o, p) for p in (limits.key, self._path)] for o in outcomes])
                for outcomes in map(self._trials.at, (line, self._points))
            )
            slices.append(Slice(label(limits.key), curve, marks, limits.is_logarithmic))
        levels = [target.value for target in self._targets if target.path == self._path]
        return draw_slices(slices, parse_path(self._path).label, levels)

    def _draw_sensitivities(self) -> "Figure":
        from gsif.figures.charts.designs import draw_sensitivities

        known = {key: slope for key, slope in self.sensitivities.items() if slope is not None}
        return draw_sensitivities(known, self._path)
