"""The coarse mesh: a symmetric fan at each sharp tip, and large gmsh triangles elsewhere."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from meshing.corners import Corner, find_corners
from meshing.mesh import Fan, Mesh, add_arc
from meshing.sizing import SizeField, fan_radius, size_field
from meshing.triangulation import triangulate
from specimens.arrays import Array, heading
from specimens.curves import Arc, Curve
from specimens.outline import Notch, Outline

_WIDEST_SECTOR = math.radians(46)


def coarse_mesh(outline: Outline, fineness: float = 1.0) -> Mesh:
    """Mesh an outline with no layers yet. A `fineness` above 1 makes all elements smaller."""
    loops = find_corners(outline)
    corners = [corner for loop in loops for corner in loop]
    radii = [fan_radius(corner, corners) if corner.notch else 0.0 for corner in corners]
    builder = _Boundary(size_field(outline, corners, radii, fineness), fineness)
    radius = iter(radii)
    rims = [builder.add_loop([(corner, next(radius)) for corner in loop]) for loop in loops]
    points, triangles = triangulate(np.array(builder.points), rims)
    sectors = [(fan.vertex, *edge) for fan in builder.fans for edge in pairwise(fan.circles[0])]
    return Mesh(
        points,
        np.sort(np.concatenate([triangles, np.array(sectors, dtype=int).reshape(-1, 3)]), axis=1),
        builder.arcs,
        np.array(builder.corners),
        np.array([corner.exponent for corner in corners]),
        tuple(builder.fans),
    )


@dataclass
class _Boundary:
    """Collects the boundary's vertices. It skirts each fan, which gmsh does not fill."""

    sizes: SizeField
    fineness: float
    points: list[Array] = field(default_factory=list)
    arcs: dict[tuple[int, int], Arc] = field(default_factory=dict)
    corners: list[int] = field(default_factory=list)
    fans: list[Fan] = field(default_factory=list)

    def add_loop(self, corners: list[tuple[Corner, float]]) -> list[int]:
        stops = [self._add_corner(corner, radius) for corner, radius in corners]
        rim = []
        for index, (corner, radius) in enumerate(corners):
            following = (index + 1) % len(corners)
            curve = corner.after
            curve = curve.part(radius / curve.length, 1 - corners[following][1] / curve.length)
            rim += stops[index] + self._add_curve(curve, stops[index][-1], stops[following][0])
        return rim

    def _add_points(self, points: Array) -> list[int]:
        self.points.extend(points)
        return list(range(len(self.points) - len(points), len(self.points)))

    def _add_corner(self, corner: Corner, radius: float) -> list[int]:
        """The vertices by which the rim passes the corner."""
        vertex = self._add_points(np.array([corner.point]))
        self.corners += vertex
        if corner.notch is None:
            return vertex
        circle = self._add_points(corner.point + radius * self._spokes(corner, corner.notch))
        self.fans.append(Fan(corner.notch, vertex[0], (radius,), (np.array(circle),)))
        return circle

    def _spokes(self, corner: Corner, notch: Notch) -> Array:
        """Directions from the arriving face to the leaving one, alike on both sides of e1."""
        count = max(3, math.ceil(self.fineness * notch.half_angle / _WIDEST_SECTOR))
        angles = notch.half_angle * np.arange(count, -count - 1, -1) / count
        if corner.angle < 1.5 * notch.half_angle:
            onwards = corner.after.velocity(0.0)
            leaves_on_bisector = onwards @ notch.bisector > 0.999 * corner.after.length
            angles = angles[: count + 1] if leaves_on_bisector else angles[count:]
        # Rounding puts a crack's two faces, at ±π, on exactly one line.
        return heading(angles).round(15) @ notch.frame

    def _add_curve(self, curve: Curve, first: int, last: int) -> list[int]:
        t = self.sizes.divide(curve)
        inner = self._add_points(curve.point(t[1:-1]))
        if isinstance(curve, Arc):
            for ends, span in zip(pairwise([first, *inner, last]), pairwise(t), strict=True):
                add_arc(self.arcs, *ends, curve.part(*span))
        return inner
