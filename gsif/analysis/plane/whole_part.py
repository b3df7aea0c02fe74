"""What a solved plane body shows beside its notches: where else it may break, and which governs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from criteria.solvers.constant_loads import solve_growing
from extraction.body.ideal_loads import beside_point_loads
from extraction.body.interfaces import greatest_traction, has_bare_interface
from extraction.body.solving import SolvedNotches
from extraction.body.tension import Tension, greatest_tension, tension_around
from fem.plane.field import Field
from fem.plane.sampling import TENSOR, principal_stress
from gsif.analysis.plane.assessment import typical_length
from gsif.analysis.plane.zones import CORNER_ZONE, WIDE, Zones
from gsif.analysis.verdict import Unassessed, WholePart, deciding, factor_of, least, named
from gsif.case.families.plane import PlaneCase
from gsif.results.notches.common import NotchResult
from gsif.results.notches.junction import JunctionResult
from gsif.results.notches.rounded import RoundedNotch
from gsif.results.verdict import BodyTension
from specimens.base.arrays import Array, as_point, format_point
from specimens.model.outline import Specimen

_OWN_LENGTHS = 2  # of its criterion's, within which the stress is a notch's own
_AWAY = "away from any notch"


#: A tension, the strength that it is held against, and where it is in words.
_Summit = tuple[Tension, float, str]


def _factor_of(summit: _Summit | None) -> float:
    return float(summit[1] / summit[0].value) if summit else math.inf


def survey(
    case: PlaneCase,
    specimen: Specimen,
    solved: SolvedNotches,
    notches: Sequence[NotchResult],
    corners: Sequence[NotchResult],
    force: float | None,
) -> WholePart:
    part = _Part(case, specimen, solved, notches, corners)
    body, is_held = part.body(case.force or force), bool(solved.constant_and_growing[0].any())
    return WholePart(part.governing(), body, part.unassessed(), force, is_held)


def _crack_plane(stress: Array) -> tuple[float, float]:
    """The bearing of the plane of greatest tension, and its normal's angle from the section."""
    bearing, twist = math.atan2(2 * stress[2], stress[0] - stress[1]) / 2, 0.0
    if len(stress) > 3:
        x, y, z = np.linalg.eigh(np.pad(stress, (0, 6 - len(stress)))[TENSOR])[1][:, -1]
        twist = math.asin(min(abs(z), 1.0))
        bearing = math.atan2(y, x) if math.hypot(x, y) > 1e-6 else bearing
    return math.degrees(bearing) + 90, math.degrees(twist)


@dataclass(frozen=True, eq=False)
class _Part:
    case: PlaneCase
    specimen: Specimen
    solved: SolvedNotches
    notches: Sequence[NotchResult]
    corners: Sequence[NotchResult]

    @cached_property
    def field(self) -> Field:
        return self.solved.field

    @cached_property
    def _zones(self) -> Zones:
        length = typical_length(self.case.material.in_plane(self.case.analysis.plane))
        features = (*self.notches, *self.corners)
        return Zones(self.specimen, self.field, features, self._distance if length else 0.0)

    def governing(self) -> int | None:
        """By the criteria where they answer, and elsewhere by the stress at one distance."""
        if len(self.notches) < 2:
            return 0 if self.notches else None
        answers = [factor_of(notch, self.case) for notch in self.notches]
        pairs = zip(self.notches, answers, strict=True)
        return least([f if f < math.inf else float(f"{self._rough(n):.3g}") for n, f in pairs])

    def body(self, force: float | None) -> BodyTension | None:
        """Beside held loads, it is the place that the others take to the strength first."""
        (held, scaled), solved = self.solved.constant_and_growing, self.solved
        summit, factor, change = self._summit(self.field), None, None
        if self._has_strength or any(bond.strength for _, bond in self.specimen.bonds):
            factor = self._critical(self._summit) if held.any() else _factor_of(summit)
            if held.any() and factor < math.inf:
                summit = self._summit(solved.solution.field(held + factor * scaled))
            change = solved.growing_temperature if factor else solved.constant_temperature
        if summit is None:
            return None
        (tension, _, where), factor = summit, factor if factor != math.inf else None
        stress, point = tension.value, as_point(tension.point.round(12) + 0.0)
        if held.any() and factor is not None:
            stress = float(principal_stress(self.field.sample(tension.point).stress))
        angle, twist = _crack_plane(tension.stress)
        for notch in (notch for notch in self.notches if isinstance(notch, RoundedNotch)):
            if where == _AWAY and math.dist(point, notch.peak_point) < notch.radius / 4:
                where = "at a root that no criterion answers for,"
        digits = max(2, 3 - math.floor(math.log10(self.specimen.outline.size)))
        return BodyTension(
            point=point,
            stress=stress,
            angle=round(angle, 6) % 180,
            twist=round(twist, 6) or None,
            load_factor=factor,
            load=None if factor is None or force is None else factor * force,
            temperature=change * _factor_of(summit) if change and factor is not None else None,
            where=f"{where} at {format_point(np.round(point, digits))} mm",
        )

    def _summit(self, field: Field) -> _Summit | None:
        """The one that is nearest to its strength, or the highest if none has a strength."""
        known = np.nan_to_num(self._strengths, nan=np.inf)
        scales = known if self._has_strength else np.ones(len(known))
        zones, outline = self._zones, self.specimen.outline
        found = [(greatest_tension(field, s, scales, zones.is_own), _AWAY) for s in zones.images]
        found += [
            (tension, "beside a point load")
            for tension in beside_point_loads(field, outline, zones.load_zones)
            if self.specimen.is_drawn(tension.point[None])[0]
        ]
        ends = zip(*zones.shear_ends, strict=True)
        found += [(self._around(point, near, field), "where a load ends") for point, near in ends]
        found += [(self._around(*clamp, field), "beside a clamp") for clamp in zones.clamps]
        beside = filter(None, (self._around(*circle, field) for circle in self._shallow_notches))
        found += [(t, "beside a notch") for t in beside if not self._zones.is_own(t.point[None])[0]]
        summits = [(tension, known[tension.region], where) for tension, where in found if tension]
        if on_bond := greatest_traction(field, self.specimen.bonds, self._zones.is_own):
            summits.append((*on_bond, "on an interface"))
        return min(summits, key=lambda one: (_factor_of(one), -one[0].value), default=None)

    def _critical(self, summit_in: Callable[[Field], _Summit | None]) -> float:
        """The factor on the scaled loads that takes a summit to its strength."""
        field, parts = self.solved.solution.field, self.solved.constant_and_growing
        return solve_growing(lambda weights: _factor_of(summit_in(field(weights))), *parts)

    @cached_property
    def _shallow_notches(self) -> list[tuple[Array, float]]:
        """Where a notch's own zone ends, if the tension reaches the strength there first.

        A scratch hides the summit of the plain stress, and under bending it can outlast it.
        """
        circles = []
        for notch in self.notches:
            if (found := deciding(notch, self.case)) and notch.size:
                failure = found[1]
                if (failure.length or 0) > WIDE * notch.size:
                    radius = _OWN_LENGTHS * (failure.length or 0) + 2 * getattr(notch, "radius", 0)
                    centre = np.array(notch.crack_start(failure))
                    if self._factor(centre, radius) < failure.load_factor:
                        circles.append((centre, radius))
        return circles

    def unassessed(self) -> list[Unassessed]:
        if not self._has_strength and not any(n.criteria for n in (*self.notches, *self.corners)):
            return []
        found = []
        for word, listed in (("notch", self.notches), ("corner", self.corners)):
            for number, notch in enumerate(listed, 1):
                # A root with no answer counts as plain body, by its peak stress.
                is_safe = isinstance(notch, JunctionResult) and notch.is_pressed
                if notch.criteria or is_safe or not notch.shape or isinstance(notch, RoundedNotch):
                    continue
                where = named(notch, word, number if len(listed) > 1 else None, notch.tip)
                # No strength is known for an interface, so nothing says that it holds.
                is_bond = len(getattr(notch.shape, "sectors", ())) > 1
                wide = self._factor(np.array(notch.tip), WIDE * notch.shape.size)
                found.append(
                    Unassessed(
                        where,
                        0.0 if is_bond else self._rough(notch),
                        wide if word == "notch" else math.inf,
                    )
                )
        for point, clear in zip(*self._zones.other_corners, strict=True):
            factor = self._factor(point, min(self._distance, CORNER_ZONE * clear))
            found.append(Unassessed(f"the corner at {format_point(point)} mm", factor))
        if has_bare_interface(self.specimen):
            found.append(Unassessed("an interface that has no strength"))
        return found + [
            Unassessed(
                f"{self.case.material_key(None if index < 0 else index)}, which has no strength"
            )
            for index in np.unique(self.field.problem.mesh.regions).tolist()
            if self._has_strength and math.isnan(self._strengths[index])
        ]

    @cached_property
    def _strengths(self) -> Array:
        """By region and last of the main material, with NaN for none."""
        regions = [*range(len(self.specimen.outline.regions)), None]
        return np.array([self.case.in_region(r).material.strength for r in regions], dtype=float)

    @property
    def _has_strength(self) -> bool:
        return not np.isnan(self._strengths).all()

    @cached_property
    def _distance(self) -> float:
        """Where the stress near sharp places is compared: as in the point method, if it can be."""
        length = typical_length(self.case.material.in_plane(self.case.analysis.plane))
        sizes = [notch.size for notch in self.specimen.outline.features]
        return (
            0.64 * length
            if length
            else (self.case.analysis.sed_radius or 4e-3 * min(sizes, default=1)) / 4
        )

    def _rough(self, notch: NotchResult) -> float:
        assert notch.shape is not None
        if isinstance(notch, RoundedNotch) and not self.solved.constant_cases:
            region = -1 if notch.shape.region is None else notch.shape.region
            return self._strength(region) / notch.peak_stress if notch.peak_stress > 0 else math.inf
        return self._factor(np.array(notch.tip), min(self._distance, WIDE * notch.shape.size))

    def _factor(self, point: Array, radius: float) -> float:
        def summit_in(field: Field) -> _Summit | None:
            tension = self._around(point, radius, field)
            return (tension, self._strength(tension.region), "") if tension else None

        return self._critical(summit_in)

    def _strength(self, region: int) -> float:
        """Where there is none, the least of the others stands in."""
        strengths = np.nan_to_num(self._strengths, nan=np.inf)
        return float(
            strengths[region]
            if strengths[region] < np.inf
            else np.nan_to_num(strengths.min(), posinf=1.0)
        )

    def _around(self, point: Array, radius: float, field: Field) -> Tension | None:
        return tension_around(field, self.specimen.outline, point, radius)
