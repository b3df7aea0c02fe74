"""Element sizes: about as large as the distance to the nearest feature, as high degrees want."""

import math
from dataclasses import dataclass

import numpy as np

from meshing.corners import Corner
from specimens.arrays import Array, left_of, norm, unit
from specimens.curves import Arc, Curve, distance_to
from specimens.outline import Outline

_GROWTH = 0.8  # element size over distance from a feature
_FAN_SHARE = 0.5  # a fan's radius over the clear distance around its tip
_ARC_TURN = 0.35  # radians of a curved boundary that one edge may take
_LONGEST = 3.0  # element size over the body's narrower side


@dataclass(frozen=True)
class SizeField:
    """Each source asks for `sizes` at its point, and for more with distance."""

    points: Array
    sizes: Array
    growth: float
    largest: float

    def __call__(self, points: Array) -> Array:
        distances = norm(points[:, None] - self.points)
        wanted = np.maximum(self.sizes, self.growth * distances).min(axis=1)
        return np.minimum(wanted, self.largest)

    def divide(self, curve: Curve) -> Array:
        """Parameters from 0 to 1 that cut the curve into edges of the wanted size."""
        # Samples crowd around each source's foot, since sizes span many decades along one curve.
        feet = curve.nearest(self.points)
        scales = np.maximum(self.sizes, norm(curve.point(feet) - self.points)) / curve.length
        near = scales < 0.25
        steps = np.sinh(np.arange(-32, 33) / 2)
        crowded = (feet[near, None] + scales[near, None] * steps).ravel()
        t = np.sort(np.concatenate([np.linspace(0, 1, 17), crowded[np.abs(crowded - 0.5) < 0.5]]))
        middles = (t[1:] + t[:-1]) / 2
        edges = norm(curve.velocity(middles)) * np.diff(t) / self(curve.point(middles))
        counted = np.concatenate([[0.0], np.cumsum(edges)])
        count = max(1, math.ceil(counted[-1] - 0.2))
        return np.interp(np.linspace(0, counted[-1], count + 1), counted, t)


def fan_radius(tip: Corner, corners: list[Corner]) -> float:
    """A radius within which the tip sees nothing but its own two faces."""
    point = np.array(tip.point)
    others = [c.after for c in corners if c.after is not tip.before and c.after is not tip.after]
    gaps = [float(distance_to(curve, point)) for curve in others]
    # Two tips that face each other share the room between them.
    rivals = [math.dist(c.point, tip.point) for c in corners if c.notch and c is not tip]
    return _FAN_SHARE * min(
        tip.before.length, tip.after.length, *gaps, *(2 / 3 * d for d in rivals)
    )


def size_field(
    outline: Outline, corners: list[Corner], fan_radii: list[float], fineness: float
) -> SizeField:
    """The sizes for an outline; a `fineness` above 1 makes them all smaller."""
    points = [np.array([corner.point for corner in corners])]
    sizes = [
        np.array(
            [
                _GROWTH * radius if radius else min(corner.before.length, corner.after.length)
                for corner, radius in zip(corners, fan_radii, strict=True)
            ]
        )
    ]
    for arc in (corner.after for corner in corners if isinstance(corner.after, Arc)):
        t = _arc_samples(arc)
        points.append(arc.point(t))
        inwards = left_of(unit(arc.velocity(t)))
        wall = outline.ray_distance(points[-1], inwards, leaving=True)
        sizes.append(np.minimum(_ARC_TURN * arc.curvature_radius(t), _GROWTH * wall))
    return SizeField(
        np.concatenate(points),
        np.concatenate(sizes) / fineness,
        _GROWTH / fineness,
        _LONGEST * float(outline.extents.min()) / fineness,
    )


def _arc_samples(arc: Arc) -> Array:
    """Points along an arc, with the ends of its axes, where curvature and clearance peak."""
    quarters = (np.arange(-8, 9) * math.pi / 2 - arc.first_angle) / arc.sweep
    t = np.concatenate([np.linspace(0, 1, 25), quarters[np.abs(quarters - 0.5) < 0.5]])
    # A ray from the very end could run along the next curve.
    return np.clip(t, 1e-6, 1 - 1e-6)
