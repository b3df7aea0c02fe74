"""The result for a rounded notch or the side of a hole."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from extraction.cracks.solved_state import SolvedState
from extraction.rounded.root import RoundedRoot
from gsif.io.tables.table import Row, Table
from gsif.io.units import gsif_in_metres
from gsif.results.deferred import Deferred
from gsif.results.fields import filled_table, unlisted
from gsif.results.notches.common import EnergyDensity, Failure, NotchResult
from specimens.base.arrays import Point, format_point


@dataclass(frozen=True, kw_only=True)
class RootFailure(Failure):
    """One criterion's answer at a rounded root.

    Attributes:
        apparent_toughness: The apparent intensity at failure, in MPa mm^(1−α).
        apparent_toughness_error: A bound on its numerical error.
        sides: At a hole, how many of its sides crack.
        one_side_load_factor: At a hole, the load factor if only one side cracks.
        point: Beside constant loads, where the peak has moved to when the root breaks, in mm.
    """

    apparent_toughness: Deferred[float | None] = Deferred()
    apparent_toughness_error: Deferred[float | None] = Deferred()
    sides: int | None = None
    one_side_load_factor: float | None = None
    point: Point | None = None

    def row(self) -> dict[str, float | None]:
        return super().row() | {"sides": self.sides}


@dataclass(frozen=True, kw_only=True)
class RoundedNotch(NotchResult):
    """A rounded notch, or one side of a hole.

    Attributes:
        radius: The radius of curvature at the peak, in mm.
        peak_stress: The greatest principal stress on the root, in MPa.
        peak_stress_error: A bound on its error.
        peak_point: Where it is, in mm.
        peak_angle: The angle of the normal there from the bisector, in degrees.
        peak_twist: In a round body, the turn of that stress out of the section, in degrees.
        stress_concentration: The peak stress over the nominal stress of the net section.
        stress_concentration_error: A bound on its error.
        stress_concentration_gross: The peak stress over the nominal stress of the gross section.
        apparent_intensity: The intensity that a laboratory's formulas would give, in MPa mm^(1−α).
        apparent_intensity_error: A bound on its error.
        apparent_exponent: The α of its unit.
        apparent_basis: What it is taken from: the "sharp notch" or the "peak stress".
        sed: The mean strain energy density.
        closed_form: The loads by Carpinteri's closed forms, where they hold.

    >>> gsif.analyse("examples/rounded_notch.toml").notches[0].stress_concentration > 1
    True
    """

    radius: float
    peak_stress: float
    peak_stress_error: float
    peak_point: Point
    peak_angle: float
    peak_twist: float | None = None
    stress_concentration: float | None
    stress_concentration_error: float | None
    stress_concentration_gross: float | None
    apparent_intensity: Deferred[float | None] = Deferred()
    apparent_intensity_error: Deferred[float | None] = Deferred()
    apparent_exponent: Deferred[float | None] = Deferred()
    apparent_basis: Deferred[str | None] = Deferred()
    sed: EnergyDensity | None = None
    closed_form: Mapping[str, Failure] = field(default_factory=dict)
    criteria: Mapping[str, RootFailure] = field(default_factory=dict)
    state: SolvedState = unlisted()
    root: RoundedRoot = unlisted()

    details: ClassVar[tuple[str, ...]] = ("sed", "closed-form")

    def crack_start(self, failure: Failure) -> Point:
        return (isinstance(failure, RootFailure) and failure.point) or self.peak_point

    def tables(self, label: str) -> dict[str, Table]:
        exponent = self.apparent_exponent or 0.5
        unit = f"[MPa m^{1 - exponent:.4g}]"

        def in_metres(intensity: float | None) -> float | None:
            return None if intensity is None else gsif_in_metres(intensity, exponent)

        quantities = {
            "peak stress [MPa]": (self.peak_stress, self.peak_stress_error),
            "at x [mm]": (self.peak_point[0], None),
            "at y [mm]": (self.peak_point[1], None),
            "normal there [°]": (round(self.peak_angle, 2) + 0.0, None),
            "twist of its direction [°]": (round(self.peak_twist or 0, 2) or None, None),
            "mouth opening [mm]": (self.mouth_opening, None),
            "Kt, net section": (self.stress_concentration, self.stress_concentration_error),
            "Kt, gross section": (self.stress_concentration_gross, None),
            f"apparent intensity {unit}": (
                in_metres(self.apparent_intensity),
                in_metres(self.apparent_intensity_error),
            ),
        }
        rows: list[Row] = [
            {"quantity": name, "value": f"{value:.7g}", "error bound": error and f"{error:.1e}"}
            for name, (value, error) in quantities.items()
            if value is not None
        ]
        place = f"{format_point(self.tip)} mm"
        tables = {"peak": Table.from_rows(rows, f"{label} at {place}, radius {self.radius:.6g} mm")}
        tables |= self.sed.tables(label) if self.sed else {}
        if self.criteria:
            rows = [
                {"criterion": name, **failure.row()}
                | {f"apparent toughness {unit}": in_metres(failure.apparent_toughness)}
                for name, failure in self.criteria.items()
            ]
            tables["criteria"] = filled_table(rows, f"{label}: failure")
        if self.closed_form:
            rows = [{"route": name, **found.row()} for name, found in self.closed_form.items()]
            tables["closed-form"] = filled_table(rows, f"{label}: Carpinteri's closed forms")
        return tables
