"""The strain energy density, averaged over a control area at a notch.

Each area is swept by rays from one centre, and cut off where a ray leaves the body.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from extraction.state import OutOfRangeError, Part
from fem.basis.quadrature import line_rule, panel_rule
from specimens.base.arrays import Array, heading, norm
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Notch, Outline
from specimens.model.revolution import is_round

_PANELS = np.array([0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 1])
_POINTS_PER_PANEL = 5
_POINTS_PER_RAY = 16


@dataclass(frozen=True, eq=False)
class ControlArea:
    """Quadrature points (ray, point, 2), and their shares of the area."""

    points: Array
    shares: Array

    def densities(
        self, stress_at: Callable[[Array], Array], elasticity: Elasticity
    ) -> dict[Part, float]:
        """Return the mean density of the stresses xz and yz, and of all the others. They add up."""
        stress = stress_at(self.points)
        whole, in_plane = (
            float((elasticity.energy_density(part) * self.shares).sum())
            for part in (stress, stress[..., :4])
        )
        return {"in-plane": in_plane, "mode-iii": whole - in_plane}


def sector(notch: Notch, radius: float, outline: Outline | None) -> ControlArea:
    """The material within `radius` of a sharp tip. With no outline, the body has no end."""
    angles, weights = _angle_rule(-notch.half_angle, notch.half_angle)
    directions = heading(angles) @ notch.frame
    return _swept(np.array(notch.tip), directions, weights, 0.0, radius, outline)


def offset_circle(notch: Notch, radius: float, outline: Outline | None) -> ControlArea:
    """The circle of diameter `radius` that touches the tip from ahead (Yosibash et al. 2004)."""
    angles, weights = _angle_rule(-math.pi / 2, math.pi / 2)
    directions = heading(angles) @ notch.frame
    return _swept(np.array(notch.tip), directions, weights, 0.0, radius * np.cos(angles), outline)


def crescent(
    point: Array, normal: Array, setback: float, depth: float, outline: Outline
) -> ControlArea:
    """The material in a circle that reaches `depth` past a root's point, from `setback` behind."""
    # At the flat side of a slender hole, the centre would lie in the material beyond it.
    gap = float(outline.ray_distance(point, -normal, leaving=False, beyond=1e-9 * setback))
    setback = min(setback, gap / 2)
    centre, radius = point - setback * normal, setback + depth
    bearing = math.atan2(normal[1], normal[0])

    def entry(angles: Array) -> Array:
        return outline.ray_distance(centre, heading(bearing + angles), leaving=False)

    # The horns end where the boundary crosses the circle: narrow in on that on both sides.
    inside, step = np.zeros((2, 1)), np.array([[-math.pi], [math.pi]])
    for _ in range(5):
        step = step / 32
        within = entry(inside + step * np.arange(1, 33)) < radius
        inside = inside + step * np.cumprod(within, axis=1).sum(axis=1, keepdims=True)
    first, last = np.clip(inside[:, 0], -math.pi, math.pi)
    angles, weights = _angle_rule(first, last)
    return _swept(centre, heading(bearing + angles), weights, entry(angles), radius, outline)


def _angle_rule(first: float, last: float) -> tuple[Array, Array]:
    return panel_rule(first + (last - first) * _PANELS, _POINTS_PER_PANEL)


def _swept(
    centre: Array,
    directions: Array,
    weights: Array,
    start: Array | float,
    end: Array | float,
    outline: Outline | None,
) -> ControlArea:
    start, end = (np.broadcast_to(limit, weights.shape) for limit in (start, end))
    if outline is not None:
        if (norm(outline.point_loads - centre) <= end.max()).any():
            raise OutOfRangeError("control-area-at-point-load")
        end = np.minimum(end, outline.ray_distance(centre, directions, leaving=True, beyond=start))
    t, along = line_rule(_POINTS_PER_RAY)
    # Cubing crowds the points towards the tip, where the density is singular.
    radii = start[:, None] + (end - start)[:, None] * t**3
    areas = (weights * (end - start))[:, None] * radii * along * t**2
    points = centre + radii[..., None] * directions[:, None]
    if outline is not None and is_round(outline):
        areas = areas * points[..., 0]  # the control volume is a ring
    return ControlArea(points, areas / areas.sum())
