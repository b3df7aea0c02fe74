"""The result for a rounded notch or the side of a hole."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace

from criteria import closed_forms
from criteria.prediction import MissingConstantError, fracture_constants
from extraction.rounded import Root, RoundedState
from extraction.solving import SolvedNotches
from extraction.state import OutOfRangeError
from gsif.case.model import Case
from gsif.plane.assessment import Assessment, assess, chosen_criteria
from gsif.plane.energy_density import EnergyDensity, reported_radius
from gsif.result import Failure, NotchResult, filled_table, unlisted
from gsif.tables.table import Row, Table
from specimens.arrays import Point, as_point
from specimens.curves import Arc
from specimens.outline import Notch, Specimen

# What interpolating between solved cracks, and integrating over the crescent, can add to a load's
# relative error. The tests hold both against finer calculations.
_METHOD_ERROR = 3e-4


@dataclass(frozen=True, kw_only=True)
class RootFailure(Failure):
    """At a hole, `sides` is how many of them crack, and `one_side_load_factor` is for just one."""

    apparent_toughness: float
    apparent_toughness_error: float
    sides: int | None = None
    one_side_load_factor: float | None = None

    def row(self) -> dict[str, float | None]:
        toughness = {"apparent toughness [MPa √m]": self.apparent_toughness / math.sqrt(1000)}
        return super().row() | toughness | {"sides": self.sides}


@dataclass(frozen=True, kw_only=True)
class RoundedNotch(NotchResult):
    """`peak_angle` is that of the normal at the peak. Intensities are in MPa √mm."""

    radius: float
    peak_stress: float
    peak_stress_error: float
    peak_point: Point
    peak_angle: float
    stress_concentration: float | None
    stress_concentration_error: float | None
    stress_concentration_gross: float | None
    apparent_intensity: float
    apparent_intensity_error: float
    sed: EnergyDensity | None = None
    closed_form: Mapping[str, Failure] = field(default_factory=dict)
    state: RoundedState = unlisted()

    def tables(self, label: str) -> dict[str, Table]:
        metres = math.sqrt(1000)
        quantities = {
            "peak stress [MPa]": (self.peak_stress, self.peak_stress_error),
            "at x [mm]": (self.peak_point[0], None),
            "at y [mm]": (self.peak_point[1], None),
            "normal there [°]": (round(self.peak_angle, 2) + 0.0, None),
            "Kt, net section": (self.stress_concentration, self.stress_concentration_error),
            "Kt, gross section": (self.stress_concentration_gross, None),
            "apparent intensity [MPa √m]": (
                self.apparent_intensity / metres,
                self.apparent_intensity_error / metres,
            ),
        }
        rows: list[Row] = [
            {"quantity": name, "value": f"{value:.7g}", "error bound": error and f"{error:.1e}"}
            for name, (value, error) in quantities.items()
            if value is not None
        ]
        place = f"({self.tip[0]:.6g}, {self.tip[1]:.6g}) mm"
        tables = {"peak": Table.from_rows(rows, f"{label} at {place}, radius {self.radius:.6g} mm")}
        tables |= self.sed.tables(label) if self.sed else {}
        tables |= super().tables(label)
        if self.closed_form:
            rows = [{"route": name, **found.row()} for name, found in self.closed_form.items()]
            tables["closed-form"] = filled_table(rows, f"{label}: Carpinteri's closed forms")
        return tables


def describe_root(
    notch: Notch, solved: SolvedNotches, case: Case, specimen: Specimen
) -> tuple[RoundedNotch, list[str]]:
    """The notch's result and its warnings."""
    root, signs = solved.root(notch)
    material = case.material.in_plane(case.analysis.plane)
    state = RoundedState(root, solved.magnitude, material.elasticity)
    stress, error = solved.magnitude * root.peak_stress, solved.magnitude * root.peak_error
    axis_ratio, handedness = _axis_ratio(root), float(signs.prod())
    to_intensity = math.sqrt(math.pi * root.radius) / (2 + (axis_ratio or 0))

    def at_root(failure: Failure) -> RootFailure:
        toughness = failure.load_factor * stress * to_intensity
        solves = [bound for *_, bound in root.ladder(twinned=True).solved.values()]
        share = error / stress + _METHOD_ERROR + max([0.0, *(b for b in solves if b > 1e-4)])
        return RootFailure(
            **asdict(replace(failure, angle=handedness * math.degrees(root.angle) + 0.0)),
            apparent_toughness=toughness,
            apparent_toughness_error=share * toughness,
        )

    found = assess(state, case) if stress > error else _unloaded(case)
    criteria = {name: at_root(failure) for name, failure in found.criteria.items()}
    if axis_ratio and root.twin_mirrors and criteria:
        for name, alone in assess(replace(state, twinned=False), case).criteria.items():
            if name in criteria and alone.load_factor != criteria[name].load_factor:
                criteria[name] = _weaker(criteria[name], at_root(alone))
    if root.peak.at_end and stress > error:
        found.warnings.append(
            "the stress is greatest where the root ends, so it may be greater still on the flank."
        )
    sed = None
    if radius := reported_radius(case, material):
        try:
            sed = EnergyDensity(
                radius, float(state.mean_energy_density(radius)[0]), area="crescent"
            )
        except OutOfRangeError as fault:
            found.warnings.append(f"there is no mean energy density: {fault}.")
    net, gross = specimen.net_stress, specimen.gross_stress
    described = RoundedNotch(
        tip=notch.tip,
        opening=notch.opening,
        radius=root.radius,
        peak_stress=stress,
        peak_stress_error=error,
        peak_point=as_point(signs * root.peak.point),
        peak_angle=handedness * math.degrees(root.angle),
        stress_concentration=stress / abs(net) if net else None,
        stress_concentration_error=error / abs(net) if net else None,
        stress_concentration_gross=stress / abs(gross) if gross else None,
        apparent_intensity=stress * to_intensity,
        apparent_intensity_error=error * to_intensity,
        sed=sed,
        criteria=criteria,
        declined=found.declined,
        closed_form=_closed_forms(root, stress * to_intensity, case) if stress > error else {},
        state=state,
    )
    return described, found.warnings


def _unloaded(case: Case) -> Assessment:
    reason = "no part of the root is in tension"
    return Assessment({}, dict.fromkeys(chosen_criteria(case), reason), [f"{reason}."])


def _weaker(both: RootFailure, alone: RootFailure) -> RootFailure:
    """Cracks on both sides help each other, so one side wins only by more than the error."""
    margin = both.apparent_toughness_error
    if alone.apparent_toughness < both.apparent_toughness - margin:
        return replace(alone, sides=1, one_side_load_factor=alone.load_factor)
    return replace(both, sides=2, one_side_load_factor=alone.load_factor)


def _axis_ratio(root: Root) -> float | None:
    """b/a, if the root is the side of an elliptical hole."""
    arc = root.notch.root
    assert arc is not None
    shape = (arc.centre, arc.semi_axes)
    for loop in root.outline.loops:
        if all(isinstance(c, Arc) and (c.centre, c.semi_axes) == shape for c in loop):
            return math.sqrt(root.radius / math.dist(root.peak.point, arc.centre))
    return None


def _closed_forms(root: Root, intensity: float, case: Case) -> dict[str, Failure]:
    """The routes that hold here: they are for a U-notch or an ellipse in mode I."""
    try:
        strength, toughness = fracture_constants(case.material.in_plane(case.analysis.plane))
    except MissingConstantError:
        return {}
    axis_ratio = _axis_ratio(root)
    if (root.notch.opening and not axis_ratio) or abs(root.angle) > math.radians(1):
        return {}
    relative_radius = root.radius * (strength / toughness) ** 2
    try:
        coupled = closed_forms.coupled(relative_radius, axis_ratio or 0.0)
    except OutOfRangeError:
        return {}
    routes = {"equation-15": coupled, "equation-17": closed_forms.averaged(relative_radius)}
    if axis_ratio:
        holds = closed_forms.lukas_holds(coupled.advance, axis_ratio)
        routes = {"equation-14": coupled} if holds else {}
    failures = {}
    for name, route in routes.items():
        factor = route.toughness_ratio * toughness / intensity
        load = None if case.force is None else factor * case.force
        failures[name] = Failure(load=load, load_factor=factor, length=route.advance * root.radius)
    return failures
