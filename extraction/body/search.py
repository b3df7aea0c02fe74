"""The search of a solved body for the places where its plain stress reaches a strength."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from extraction.body.hot_spot import HotSpot, Loading
from extraction.body.ideal_loads import around_loads, beside_point_loads
from extraction.body.interfaces import local_stresses, mean_traction, traction_peak
from extraction.body.solving import SolvedNotches
from extraction.body.tension import circle_in_body, greatest_tension
from extraction.body.zones import ExclusionZones
from extraction.state import opening_stress
from fem.plane.field import rotate_stress
from fem.plane.sampling import principal_stress
from specimens.base.arrays import Array, as_point
from specimens.geometry.curves import Curve, Line
from specimens.materials.interface import Interface

# The extrapolated stress counts in full while the stress a hundred times nearer to the corner is
# within this ratio of it, and fades as the corner grows more singular.
_WEAK = 1.25
_STEPS = np.array([0.01, 1.0, 2.0])


@dataclass(frozen=True, eq=False)
class BodySearch:
    """`known` are the strengths by region, and last of the main material, with NaN for none."""

    solved: SolvedNotches
    zones: ExclusionZones
    known: Array

    @cached_property
    def has_strength(self) -> bool:
        """Whether any material has one."""
        return not np.isnan(self.known).all()

    @cached_property
    def has_limit(self) -> bool:
        """Whether a material or an interface has a strength, so that there are load factors."""
        return self.has_strength or any(bond.strength for _, bond in self.zones.specimen.bonds)

    @cached_property
    def loading(self) -> Loading:
        constant, growing = self.solved.constant_and_growing
        if not (self.has_limit and constant.any()):
            return Loading([self.solved.field])
        return Loading([self.solved.solution.field(weights) for weights in (growing, constant)])

    @cached_property
    def strengths(self) -> Array:
        """Those that are known. With none at all, stresses are compared as they are."""
        return np.nan_to_num(self.known, nan=np.inf if self.has_limit else 1.0)

    def near_loads(self) -> HotSpot | None:
        """Return the worst point round the point loads, with their own stress and its error."""
        outline = self.solved.outline
        if not (len(outline.point_loads) and len(points := around_loads(outline))):
            return None
        own = self.strengths[outline.region_at(points)]
        return self.loading.worst("point-load", points, self.loading.stresses(points), own)

    def hot_spots(self) -> Iterator[HotSpot | None]:
        """Yield the worst stress peak of each sort. With no strength, that is the highest."""
        zones, loading, specimen = self.zones, self.loading, self.zones.specimen
        strengths = self.strengths
        for signs in zones.images:
            yield greatest_tension(loading, signs, strengths, zones.contain)
        yield beside_point_loads(loading, specimen, zones.load_zones, strengths)
        for kind, circles in (
            ("load-end", zip(*zones.shear_ends, strict=True)),
            ("clamp", zones.clamps),
        ):
            yield from (self.around(kind, at, radius, strengths) for at, radius in circles)
        for curve, bond in specimen.bonds:
            if bond.strength and specimen.is_drawn(curve.point(np.array([0.25, 0.75]))).any():
                yield traction_peak(loading, curve, bond, zones.contain)
                yield mean_traction(
                    loading, "whole-interface", curve, bond.strength, bond.equivalent
                )

    def around(
        self, kind: str, centre: Array, radius: float, strengths: Array, is_hoop: bool = False
    ) -> HotSpot | None:
        """Return the worst point on a circle, by the greatest tension or by the hoop stress."""
        outline = self.solved.outline
        if not len(points := circle_in_body(outline, centre, radius)):
            return None
        stresses, along = self.loading.stresses(points), None
        if is_hoop:
            bearings = np.arctan2(*(points - centre).T[::-1])
            stresses, along = rotate_stress(stresses, bearings), (opening_stress, bearings)
        return self.loading.worst(
            kind, points, stresses, strengths[outline.region_at(points)], along
        )

    def across(self, start: Array, end: Array, strength: float) -> tuple[HotSpot | None, bool]:
        """Return where a ligament's mean reaches the strength, and if it is all pulled."""
        line = Line(as_point(start), as_point(end))
        spot = mean_traction(self.loading, "ligament", line, strength, opening_stress)
        growing, *constant = local_stresses(self.loading, line, np.linspace(0.05, 0.95, 7))[0]
        stress = (spot.load_factor if spot else 1.0) * growing + sum(constant)
        return spot, bool(spot and (opening_stress(stress) > 0).all())

    def on_bond(self, curve: Curve, bond: Interface, distance: float) -> HotSpot | None:
        """Return where the traction that far along an interface reaches its strength."""
        t = np.array([min(distance / curve.length, 0.5)])
        stresses, bearings = local_stresses(self.loading, curve, t)
        along = bond.equivalent, bearings
        return self.loading.worst(
            "interface", curve.point(t), stresses, bond.strength or np.inf, along
        )

    def at_weak_corner(self, ray: Line, bond: Interface | None) -> HotSpot | None:
        """Return the stress that a corner would have if it were not singular, if it hardly is.

        That is extrapolated from the end of a ray and from twice as far. It is exact for a stress
        that changes linearly, and under a pure power of r it is less than the mean along the ray.
        So it takes over from the corner's criteria just as the singularity fades.
        """
        strength = float(self.known[self.solved.outline.region_at(np.array(ray.end))])
        stresses, kind, along = self.loading.stresses(ray.point(_STEPS)), "corner", None
        if bond:
            stresses, bearings = local_stresses(self.loading, ray, _STEPS)
            strength, kind, along = (
                bond.strength or np.nan,
                "interface",
                (bond.equivalent, bearings),
            )
        if np.isnan(strength):
            return None
        corner, near = np.array([ray.start]), stresses[:, :1]
        straight = 2 * stresses[:, 1:2] - stresses[:, 2:]
        if not (spot := self.loading.worst(kind, corner, straight, strength, along)):
            return None
        mix, measure = [spot.load_factor, 1.0][: len(near)], along[0] if along else principal_stress
        rise = float(measure(mix @ near[:, 0]) / measure(mix @ straight[:, 0]))
        if rise < 1:
            return self.loading.worst(kind, corner, near, strength, along)
        return self.loading.worst(kind, corner, straight, strength * max(1, rise / _WEAK), along)


def worst_of(spots: Iterable[HotSpot | None]) -> HotSpot | None:
    """Return the hot spot that breaks first."""
    return max(filter(None, spots), key=lambda spot: spot.severity, default=None)
