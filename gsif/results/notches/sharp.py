"""The result for a sharp notch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, cast

from extraction.sharp.tips import Tip
from gsif.io.tables.table import Row, Table
from gsif.io.units import gsif_in_metres
from gsif.results.deferred import Deferred
from gsif.results.fields import unlisted
from gsif.results.notches.common import EnergyDensity, NotchResult
from gsif.results.notches.terms import Term, terms_table
from specimens.base.arrays import format_point


@dataclass(frozen=True, kw_only=True)
class SharpNotch(NotchResult):
    """A sharp notch or a crack, with free faces in one material. GSIFs are in MPa mm^(1−α).

    Attributes:
        alpha1: Mode I's exponent. Its stresses go as r^(α−1).
        alpha2: Mode II's exponent.
        A1: Mode I's GSIF: σθθ on the bisector, 1 mm from the tip.
        A1_error: A bound on its error.
        A2: Mode II's GSIF: σrθ there.
        A2_error: A bound on its error.
        alpha3: In a round body, mode III's exponent.
        A3: Mode III's GSIF: σθz there.
        A3_error: A bound on its error.
        K_I: At a crack, √(2π) A1, in MPa √mm.
        K_II: At a crack, √(2π) A2.
        K_III: At a ring crack, √(2π) A3.
        T: At a crack, the stress along it, in MPa.
        stress_field: What the criteria used: the "singular" terms, or the "full" field.
        A1_least_squares: A1 by a least-squares fit, as a check.
        A2_least_squares: A2 by that fit.
        alpha1_recovered: The exponent that the solved field shows, as a check.
        terms: The first terms of Williams's series.
        sed: The mean strain energy density.

    >>> round(gsif.analyse("examples/pmma_bar.toml").notches[0].A1, 3)
    19.994
    """

    alpha1: float
    alpha2: float
    A1: float
    A1_error: float
    A2: float
    A2_error: float
    alpha3: float | None = None
    A3: float | None = None
    A3_error: float | None = None
    K_I: float | None = None
    K_II: float | None = None
    K_III: float | None = None
    T: float | None = None
    stress_field: str = "singular"
    A1_least_squares: Deferred[float | None] = Deferred()
    A2_least_squares: Deferred[float | None] = Deferred()
    alpha1_recovered: Deferred[float | None] = Deferred()
    terms: Sequence[Term] = ()
    sed: EnergyDensity | None = None
    series: Tip = unlisted()
    details: ClassVar[tuple[str, ...]] = ("gsifs", "terms", "sed")

    def tables(self, label: str) -> dict[str, Table]:
        place = f"{format_point(self.tip)} mm"
        modes = {
            "mode I": _gsif_forms(self.alpha1, self.A1, self.A1_error, self.A1_least_squares),
            "mode II": _gsif_forms(self.alpha2, self.A2, self.A2_error, self.A2_least_squares),
        }
        if self.A3 and self.alpha3:
            modes["mode III"] = _gsif_forms(self.alpha3, self.A3, self.A3_error or 0.0, None)
        # A fit to given displacements has an estimate of its error, and no bound.
        renamed = {"error bound": "uncertainty"} if self.series.field is None else {}
        rows = [
            {"quantity": renamed.get(name, name)}
            | {mode: forms[name] for mode, forms in modes.items()}
            for name in modes["mode I"]
        ]
        if self.criteria:
            used = "the full field" if self.stress_field == "full" else "the singular terms"
            rows.append({"quantity": "the criteria used", "mode I": used})
        if self.alpha1_recovered is not None:
            rows.insert(
                1, {"quantity": "α from the field", "mode I": f"{self.alpha1_recovered:.4f}"}
            )
        tables = {
            "intensities": self._intensities(f"{label} at {place}, opening {self.opening:.6g}°"),
            "gsifs": Table.from_rows(rows, f"{label}: the GSIFs' checks, and the papers' forms"),
            "terms": terms_table(self.terms, f"{label}: series"),
        }
        tables |= self.sed.tables(label) if self.sed else {}
        return tables | super().tables(label)

    def _intensities(self, title: str) -> Table:
        """Return the table of GSIFs. At a crack they have the handbooks' names."""
        found: dict[str, tuple[float | None, float | None]] = {
            f"A1 [MPa mm^{1 - self.alpha1:.4f}]": (self.A1, self.A1_error),
            f"A2 [MPa mm^{1 - self.alpha2:.4f}]": (self.A2, self.A2_error),
            f"A3 [MPa mm^{1 - (self.alpha3 or 1):.4f}]": (self.A3, self.A3_error),
        }
        if self.K_I is not None:
            found = {
                "K_I [MPa √mm]": (self.K_I, math.sqrt(math.tau) * self.A1_error),
                "K_II [MPa √mm]": (self.K_II, math.sqrt(math.tau) * self.A2_error),
                "K_III [MPa √mm]": (self.K_III, math.sqrt(math.tau) * (self.A3_error or 0.0)),
                "T [MPa]": (self.T, float(self.series.errors[2].real)),
            }
        found["mouth opening [mm]"] = cast(float | None, self.mouth_opening), None
        bound = "uncertainty" if self.series.field is None else "error bound"
        rows: list[Row] = [
            {
                "quantity": name,
                "value": f"{value + 0.0:.{5 if error is None else 7}g}",
                bound: None if error is None else f"{error:.1e}",
            }
            for name, (value, error) in found.items()
            if value is not None
        ]
        return Table.from_rows(rows, title)


def _gsif_forms(alpha: float, gsif: float, error: float, fitted: float | None) -> dict[str, str]:
    """Return the GSIF with its checks, and in the papers' forms."""
    in_metres = gsif_in_metres(gsif, alpha)
    checks = {} if fitted is None else {"least squares differs by": f"{abs(fitted - gsif):.1e}"}
    return {
        "exponent α": f"{alpha:.8f}",
        "A [MPa mm^(1−α)]": f"{gsif:.8g}",
        "error bound": f"{error:.1e}",
        **checks,
        "A [MPa m^(1−α)]": f"{in_metres:.6g}",
        "√(2π) A [MPa m^(1−α)]": f"{math.sqrt(math.tau) * in_metres:.6g}",
        "(2π)^(1−α) A [MPa m^(1−α)]": f"{math.tau ** (1 - alpha) * in_metres:.6g}",
    }
