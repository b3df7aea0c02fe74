"""The constants that each criterion finds from notched tests, and how far to trust them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from criteria.calibration import Estimate, Fit, root_mean_square
from gsif.io.files import output_suffix, replacing
from gsif.io.tables.table import Row, Table
from gsif.io.units import ROOT_METRE
from gsif.results.fields import filled_table
from gsif.workflows.campaigns.critical import Critical
from gsif.workflows.campaigns.fits import material_file
from gsif.workflows.campaigns.fits.constants import Constants
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose, warning_texts
from specimens.materials.isotropic import Material

#: Each constant's unit in tables, and its size in the internal unit.
_UNITS = {"strength": ("MPa", 1.0), "toughness": ("MPa √m", ROOT_METRE), "Gc": ("J/m²", 1e-3)}
_SIGNIFICANT = 0.01
_WIDE = 2.0  # an interval's upper end over its lower one
_CLOSE = 1.1  # a criterion's error over the least one


@dataclass(frozen=True)
class Calibration:
    """The constants that a campaign has fitted.

    Attributes:
        fits: Each criterion's fit, the best first: by the number of tests, then by the error on
            tests left out. Those that do not converge come last.
        rows: For each fit, the row of the table that each of its errors belongs to.
    """

    names: Sequence[str]
    fits: Mapping[str, Fit]
    rows: Mapping[str, Sequence[int]]
    given: Material
    critical: Sequence[Critical]
    source: str
    tests: int
    subject: Constants
    #: The case's own values of the two constants.
    own: Mapping[str, float | None]

    @property
    def criterion(self) -> str | None:
        """The best criterion that determines the constants, if any does."""
        return next((name for name, fit in self.fits.items() if is_determined(fit)), None)

    @property
    def constants(self) -> dict[str, Estimate]:
        """That criterion's constants, in MPa and MPa √mm; empty if there is none."""
        found = self.fits[self.criterion].constants if self.criterion else ()
        return dict(zip(self.names, found, strict=False))

    @property
    def values(self) -> dict[str, Any]:
        """The constants as keys of a case."""
        known = {name: value for name, value in self.own.items() if value}
        return self.subject.as_values(known | {n: e.value for n, e in self.constants.items()})

    @property
    def completes_material(self) -> bool:
        return any(self.own[name] is None for name in self.constants)

    def errors(self, rows: Sequence[int]) -> dict[str, list[float | None]]:
        """Each criterion's error with its own fitted constants, for those rows."""
        by_row = {
            name: dict(zip(self.rows[name], fit.errors.tolist(), strict=True))
            for name, fit in sorted(self.fits.items())
        }
        return {name: [errors.get(row) for row in rows] for name, errors in by_row.items()}

    def save(self, path: str | Path) -> None:
        """Write a material file, with Dunn's k_c for each opening and the constants, if found.

        For an interface, it is an [[interface]] table to paste into a case.

        Args:
            path: A name that ends in .toml.

        Raises:
            InputError: The name has another ending, or the file cannot be written.
        """
        output_suffix(path, [".toml"])
        fit = self.constants, self.criterion, f"{self.tests} tests in {Path(self.source).name}"
        if self.subject.is_interface:
            lines = material_file.interface_lines(self.own, *fit)
        else:
            lines = material_file.material_lines(self.given, *fit)
            lines += material_file.critical_lines(self.critical)
        with replacing(path) as temporary:
            temporary.write_text("\n".join(lines) + "\n", encoding="utf-8", errors="replace")

    def tables(self) -> dict[str, Table]:
        constants: list[Row] = []
        errors: list[Row] = []
        for criterion, fit in self.fits.items():
            if is_determined(fit):
                constants.append({"criterion": criterion, **self._constant_cells(fit)})
            errors.append(
                {
                    "criterion": criterion,
                    "tests": len(fit.errors),
                    "fitted [%]": _rms(fit.errors),
                    "test left out [%]": _rms(fit.test_left_out),
                    "geometry left out [%]": _rms(fit.geometry_left_out),
                }
            )
        return {
            "fit": filled_table(constants, "Fitted constants, with 95 % intervals"),
            "fit-errors": filled_table(errors, "RMS error after the fit"),
        }

    @property
    def notes(self) -> list[str]:
        if not self.criterion:
            return []
        *standing, error = rank(self.fits[self.criterion])
        close = [
            name
            for name, fit in self.fits.items()
            if name != self.criterion and rank(fit) <= (*standing, _CLOSE * error)
        ]
        rivals = f", and hardly better than that of {', '.join(close)}" if close else ""
        return [
            f"The best fit is {self.criterion}'s{rivals}.",
            "Fitted constants belong to their criterion, and their intervals count the scatter of "
            "the loads alone.",
        ]

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings on the fit, with their codes."""
        lost = [name for name, fit in self.fits.items() if not fit.converged]
        found = [diagnose("fit-not-converged", criteria=lost)] if lost else []
        if not (criterion := self.criterion):
            converged = [fit for fit in self.fits.values() if fit.converged]
            return found + [self._undetermined(fit) for fit in converged[:1]]
        best = self.fits[criterion]
        if (count := len(best.errors)) < self.tests:
            found.append(
                diagnose("fit-some-tests", criterion=criterion, answered=count, tests=self.tests)
            )
        for name, estimate in self.constants.items():
            if estimate.interval is None:
                found.append(diagnose("fit-no-interval", name=name))
            elif estimate.interval[1] > _WIDE * estimate.interval[0]:
                found.append(diagnose("fit-wide-interval", name=name, factor=_WIDE))
        if best.lack_of_fit is not None and best.lack_of_fit < _SIGNIFICANT:
            found.append(diagnose("fit-lack-of-fit", criterion=criterion, p=best.lack_of_fit))
        return found

    @property
    def warnings(self) -> list[str]:
        """The texts of the `diagnostics`."""
        return warning_texts(self.diagnostics)

    def _undetermined(self, fit: Fit) -> Diagnostic:
        if len(self.names) == 1:
            return diagnose("fit-constant-undetermined", name=self.names[0], power=fit.exponents[0])
        (first, second), (a, b) = self.names, fit.exponents
        return diagnose("fit-constants-inseparable", first=first, second=second, a=a, b=b)

    def _constant_cells(self, fit: Fit) -> dict[str, float | None]:
        cells: dict[str, float | None] = {}
        for name, estimate in zip(self.names, fit.constants, strict=True):
            unit, size = _UNITS[name]
            low, high = [end / size for end in estimate.interval or ()] or (None, None)
            cells |= {f"{name} [{unit}]": estimate.value / size}
            cells |= {f"{name} from": low, f"{name} to": high}
        return cells


def is_determined(fit: Fit) -> bool:
    return fit.converged and bool(fit.constants)


def rank(fit: Fit) -> tuple[bool, int, bool, float]:
    """Least for the best fit. An error on its own tests never beats one on tests left out."""
    left_out = _rms(fit.test_left_out)
    error = _rms(fit.errors) if left_out is None else left_out
    return not fit.converged, -len(fit.errors), left_out is None, error or 0.0


def _rms(errors: Array) -> float | None:
    """In per cent. None unless every test has an error: the ones without are the hardest."""
    return 100 * root_mean_square(errors) if np.isfinite(errors).all() else None
