"""What a campaign returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from criteria.calibration import root_mean_square
from gsif.io.tables.cells import Cell
from gsif.io.tables.table import Row, Table
from gsif.results.fields import filled_table
from gsif.results.paths import BODY
from gsif.results.report import Drawing, Report
from gsif.workflows.batch.columns import beyond_error, criteria_in, intensities, ordered_columns
from gsif.workflows.batch.grouping import GroupedDiagnostics
from gsif.workflows.campaigns.analysed_tests import AnalysedTest, solved
from gsif.workflows.campaigns.columns import FAILURE_LOAD
from gsif.workflows.campaigns.critical import critical_table, critical_values
from gsif.workflows.campaigns.fits.calibration import Calibration
from gsif.workflows.campaigns.records import Records
from specimens.base.diagnostics import Diagnostic, diagnose, warning_texts

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_QUANTITIES = {
    FAILURE_LOAD: "load [N]",
    "load.torque": "torque [N mm]",
    "load.moment": "moment [N mm]",
}


@dataclass(frozen=True, repr=False)
class Campaign:
    """The answer of `gsif.campaign`, in mm, N, MPa and degrees unless a column says otherwise.

    Errors are predicted / measured − 1, so a positive one is unsafe.

    Attributes:
        calibration: With `fit`: the best `criterion`, its `constants` with their intervals, every
            criterion's `fits`, and `save(path)` for a material file.

    >>> import gsif
    >>> gsif.campaign("examples/pmma_bar.toml", [{"load": 490}, {"load": 500}])
    <Campaign of 2 tests>
    """

    records: Records
    specimens: Sequence[AnalysedTest]
    inputs: Mapping[str, Any]
    calibration: Calibration | None = None
    notes: Sequence[str] = ()

    @cached_property
    def table(self) -> Table:
        """One row for each test, in their order: remarks, inputs, and the result at failure.

        >>> import gsif
        >>> found = gsif.campaign("examples/pmma_bar.toml", [{"load": 490}, {"load": 500}])
        >>> [round(A1, 1) for A1 in found.table.column("A1")]
        [19.8, 20.2]
        """
        results = [self._result(each) for each in self.specimens]
        paths = ordered_columns(dict.fromkeys(path for cells in results for path in cells))
        ours = ["row", *self._keys, self.records.measure, *paths]
        remarks = dict.fromkeys(name for each in self.specimens for name in each.record.remarks)
        names = {name: f"{name} (given)" if name in ours else name for name in remarks}
        rows = [
            {names[name]: cell for name, cell in each.record.remarks.items()}
            | {"row": each.record.line, self.records.measure: each.record.measured}
            | {key: each.outcome.inputs.get(key) for key in self._keys}
            | cells
            for each, cells in zip(self.specimens, results, strict=True)
        ]
        return Table([*names.values(), *ours], rows, "Every result, at the failure load")

    @cached_property
    def errors(self) -> Mapping[str, list[float | None]]:
        """Each criterion's error for each test, or None where it has no answer.

        >>> import gsif
        >>> found = gsif.campaign("examples/pmma_bar.toml", [{"load": 490}, {"load": 500}])
        >>> [round(error, 2) for error in found.errors["leguillon"]]
        [-0.15, -0.16]
        """
        names = criteria_in({path for each in self.specimens for path in each.outcome.cells})
        if not names and any("body.load_factor" in each.outcome.cells for each in self.specimens):
            names = ["strength"]  # of parts that have no notch
        errors = {name: [each.error(name) for each in self.specimens] for name in names}
        return {name: own for name, own in errors.items() if own.count(None) < len(own)}

    @property
    def criteria(self) -> Table:
        """Bias and RMS error, the best first among those that answer for as many tests.

        >>> import gsif
        >>> found = gsif.campaign("examples/pmma_bar.toml", [{"load": 490}, {"load": 500}])
        >>> found.criteria.columns[:4]
        ('criterion', 'tests', 'bias [%]', 'RMS error [%]')
        """
        rows: list[dict[str, Any]] = []
        for name, errors in self.errors.items():
            percent = 100 * np.array([error for error in errors if error is not None])
            rows.append(
                {
                    "criterion": name,
                    "tests": len(percent),
                    "bias [%]": float(percent.mean()),
                    "RMS error [%]": root_mean_square(percent),
                    "least [%]": float(percent.min()),
                    "greatest [%]": float(percent.max()),
                }
            )
        rows.sort(key=lambda row: (-row["tests"], row["RMS error [%]"]))
        return Table.from_rows(rows, "The criteria: predicted / measured − 1")

    @property
    def critical(self) -> Table:
        """Dunn's k_c and the critical SED for each opening.

        >>> import gsif
        >>> found = gsif.campaign("examples/pmma_bar.toml", [{"load": 490}, {"load": 500}])
        >>> round(found.critical.column("k_c [MPa mm^(1−α)]")[0], 1)
        20.0
        """
        return critical_table(critical_values(solved(self.specimens)))

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings and notes on the table, on each test and on the fit, with their codes."""
        source, grouped, failed = self.records.source, GroupedDiagnostics(), []
        for each in self.specimens:
            row, error = each.record.line, each.outcome.error
            if error:
                failed.append(
                    diagnose("test-left-out", source, source=source, row=row, error=error)
                )
            for diagnostic in each.outcome.diagnostics:
                grouped.add(f"row {row}", diagnostic)
            if each.broke_in_body:
                grouped.add(f"row {row}", diagnose("test-broke-in-body", BODY))
        fitting = self.calibration.diagnostics if self.calibration else ()
        return [*self.records.diagnostics, *failed, *grouped.diagnostics(), *fitting]

    @property
    def warnings(self) -> list[str]:
        """The texts of the warnings among the `diagnostics`.

        >>> import gsif
        >>> found = gsif.campaign("examples/pmma_bar.toml", [{"load": 490}, {"load": 500}])
        >>> found.warnings
        []
        """
        return warning_texts(self.diagnostics)

    def figures(self) -> dict[str, Drawing]:
        """List the figures.

        Returns:
            By name, functions that each draw one matplotlib figure.

        >>> import gsif
        >>> found = gsif.campaign("examples/pmma_bar.toml", [{"load": 490}, {"load": 500}])
        >>> list(found.figures())
        ['predicted']
        """
        figures: dict[str, Drawing] = {}
        if self.errors:
            figures["predicted"] = partial(self._draw, self.errors, "")
        if self.calibration:
            errors = self.calibration.errors([each.record.line for each in self.specimens])
            figures["fitted"] = partial(self._draw, errors, ", each with its own fitted constants")
        return figures

    def report(self) -> Report:
        """Gather the results to show or to save.

        Returns:
            Every table, with the figures, the notes and the warnings.

        >>> import gsif
        >>> found = gsif.campaign("examples/pmma_bar.toml", [{"load": 490}, {"load": 500}])
        >>> list(found.report().tables)
        ['campaign', 'specimens', 'critical', 'criteria']
        """
        tables = {
            "campaign": self.table,
            "specimens": self._overview(),
            "critical": self.critical,
            "criteria": self.criteria,
        }
        used = "; ".join(f"{heading} → {key}" for heading, key in self.records.keys.items())
        notes = [f"Columns: {used}.", *self._notch_notes(), *self.notes]
        if not self.errors:
            notes.append("No criterion answers. Give the material's constants, or --fit them.")
        if self.calibration:
            tables |= self.calibration.tables()
            notes += self.calibration.notes
        count, total = len(solved(self.specimens)), len(self.specimens)
        name = Path(self.records.source).name
        title = f"{name}: {count}{f' of {total}' if count < total else ''} tests"
        tables = {name: table for name, table in tables.items() if table.rows}
        return Report(
            title,
            tables,
            self.figures(),
            notes,
            inputs=self.inputs,
            file_only=("campaign",),
            diagnostics=self.diagnostics,
        )

    def __repr__(self) -> str:
        return f"<Campaign of {len(self.specimens)} tests>"

    def _repr_html_(self) -> str:
        return self.report()._repr_html_()

    def _notch_notes(self) -> list[str]:
        rows: dict[str, list[AnalysedTest]] = {}
        for each in solved(self.specimens):
            if label := each.governing.label:
                rows.setdefault(label, []).append(each)
        places = []
        for label, (first, *rest) in rows.items():
            tests = f" in {1 + len(rest)} test(s), first in row {first.record.line}"
            places.append(f"{label} at {first.governing.where}{tests if len(rows) > 1 else ''}")
        which = "" if self.specimens[0].notch else "the governing notch: "
        return [f"The critical values are those of {which}{'; '.join(places)}."] if places else []

    @cached_property
    def _keys(self) -> list[str]:
        rows = (each.record for each in self.specimens if not each.record.fault)
        return list(dict.fromkeys(key for record in rows for key in record.values))

    def _draw(self, errors: Mapping[str, list[float | None]], remark: str) -> "Figure":
        from gsif.figures.charts.campaigns import draw_predictions

        measured = [each.record.measured for each in self.specimens]
        quantity = _QUANTITIES.get(self.records.measure, "load factor")
        return draw_predictions(measured, errors, quantity, remark)

    def _result(self, specimen: AnalysedTest) -> dict[str, Cell]:
        errors = {f"criteria.{name}.error": specimen.error(name) for name in self.errors}
        return specimen.outcome.result_cells() | errors

    def _overview(self) -> Table:
        """As much of the table as fits on a page."""
        measure = f"failure {_QUANTITIES.get(self.records.measure, 'factor')}"
        own = (each.governing.own_cells() for each in solved(self.specimens))
        nonzero = dict.fromkeys(path for cells in own for path in beyond_error(cells))
        leading = {"terms.0.coefficient": "coefficient [MPa mm^(1−α)]"}
        shown = intensities(nonzero) or (leading if leading.keys() <= nonzero.keys() else {})
        label = self.records.case_keys.label
        rows: list[Row] = []
        for each in solved(self.specimens):
            factors = {name: each.error(name) for name in self.errors}
            measured = each.record.measured or 0.0
            rows.append(
                {"row": each.record.line}
                | {label(key).partition(".")[2]: each.outcome.inputs.get(key) for key in self._keys}
                | {measure: measured}
                | {"notch": BODY if each.broke_in_body else each.governing.label}
                | {heading: each.number(path) for path, heading in shown.items()}
                | {name: None if e is None else (1 + e) * measured for name, e in factors.items()}
            )
        return filled_table(rows, "Each test: its critical values, and the predicted loads")
