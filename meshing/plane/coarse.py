"""The coarse mesh: a symmetric fan at each sharp tip, and large gmsh triangles elsewhere."""

import math
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import numpy as np

from meshing.plane.corners import Node, boundary_node, inner_nodes
from meshing.plane.mesh import Fan, Mesh, add_arc
from meshing.plane.sizing import size_field
from meshing.plane.triangulation import triangulate
from specimens.base.arrays import Array, Point, format_point, heading
from specimens.base.errors import InputError
from specimens.custom.corners import find_corners
from specimens.geometry.curves import Arc, Curve
from specimens.model.outline import Junction, Notch, Outline
from specimens.model.symmetry import image_signs

_MOST_EDGES = 20_000


def coarse_mesh(
    outline: Outline, fineness: float = 1.0, widest_sector: float = 56.0, relaxed: bool = True
) -> Mesh:
    """Mesh an outline with no layers yet. A `fineness` above 1 makes all elements smaller.

    `widest_sector` is that of a fan, in degrees. `relaxed` sizes are larger where the field is
    smooth, which suits high degrees.
    """
    loops = [[boundary_node(outline, corner) for corner in loop] for loop in find_corners(outline)]
    on_rim = [node for loop in loops for node in loop]
    inner, interfaces = inner_nodes(outline, on_rim)
    nodes = [*on_rim, *inner]
    sizes, radii = size_field(outline, nodes, fineness, relaxed)
    builder = _Skeleton(math.radians(widest_sector) / fineness)
    stops = [builder.add_node(node, radius) for node, radius in zip(nodes, radii, strict=True)]
    ends = list(accumulate(map(len, loops), initial=0))
    rings = [list(range(*span)) for span in pairwise(ends)]
    stretches = [
        _between(nodes[a].spokes[0], (stops[a][-1], radii[a]), (stops[b][0], radii[b]))
        for ring in rings
        for a, b in pairwise([*ring, ring[0]])
    ]
    stretches += [
        _between(c, builder.ports[c], builder.ports[c.part(1.0, 0.0)]) for c in interfaces
    ]
    divisions = sizes.divide([curve for curve, _, _ in stretches])
    for ring in (ring for ring in rings if len(ring) == 2):
        # The faces of a crack whose tips have no fan would otherwise be one edge.
        for a in ring:
            divisions[a] = max(divisions[a], [0.0, 0.5, 1.0], key=len)
    runs = [builder.add_curve(*stretch, t) for stretch, t in zip(stretches, divisions, strict=True)]
    rims = [[vertex for a in ring for vertex in stops[a] + runs[a][1:-1]] for ring in rings]
    rims += [stop[:-1] for stop in stops[len(on_rim) :] if len(stop) > 1]  # round closed fans
    lone = [vertex for vertex, node in zip(builder.corners, nodes, strict=True) if not node.spokes]
    points, triangles = triangulate(
        np.array(builder.points), rims, runs[len(on_rim) :], lone, sizes
    )
    sectors = [(fan.vertex, *edge) for fan in builder.fans for edge in pairwise(fan.circles[0])]
    triangles = np.concatenate([triangles, np.array(sectors, dtype=int).reshape(-1, 3)])
    tips = [fan for fan in builder.fans if not isinstance(fan.notch, Junction)]
    return Mesh(
        points,
        np.sort(triangles, axis=1),
        builder.arcs,
        np.array(builder.corners),
        np.array([node.exponent for node in nodes]),
        tuple(fan for fan in tips if (image_signs(fan.notch, outline) > 0).all()),
        tuple(node.spokes[0] for node in on_rim),
        outline.region_at(points[triangles].sum(axis=1) / 3),
        tuple(fan for fan in builder.fans if isinstance(fan.notch, Junction)),
    )


def _between(
    curve: Curve, start: tuple[int, float], end: tuple[int, float]
) -> tuple[Curve, int, int]:
    """Return the part of a curve between two ports, and the ports' vertices."""
    (first, head), (last, tail) = start, end
    return curve.part(head / curve.length, 1 - tail / curve.length), first, last


@dataclass
class _Skeleton:
    """The vertices on the boundary and on the interfaces, as they are collected.

    The boundary goes round each fan, which gmsh does not fill. `ports` gives, for a curve that
    leaves a node, the vertex at which it does so and the length that the node's fan takes from it.
    """

    widest_sector: float
    points: list[Point] = field(default_factory=list)
    arcs: dict[tuple[int, int], Arc] = field(default_factory=dict)
    corners: list[int] = field(default_factory=list)
    fans: list[Fan] = field(default_factory=list)
    ports: dict[Curve, tuple[int, float]] = field(default_factory=dict)

    def add_node(self, node: Node, radius: float) -> list[int]:
        """Add a node, and return the vertices by which the boundary passes it."""
        vertex = self._add_points([node.point])[0]
        self.corners.append(vertex)
        if node.notch is None:
            self.ports.update(dict.fromkeys(node.spokes, (vertex, 0.0)))
            return [vertex]
        angles, places = self._fan_angles(node, node.notch)
        # Rounding puts a crack's two faces, at ±π, on exactly one line.
        offsets = radius * heading(angles).round(15) @ node.notch.frame
        circle = self._add_points((node.point + offsets).tolist())
        if node.corner is None:
            circle.append(circle[0])
        stubs = [spoke.part(0.0, radius / spoke.length) for spoke in node.spokes]
        for spoke, stub, place in zip(node.spokes, stubs, places, strict=True):
            self.ports[spoke] = circle[place], radius
            if isinstance(stub, Arc):
                self.points[circle[place]] = stub.end
                add_arc(self.arcs, vertex, circle[place], stub)
        circle.reverse()
        faces = (stubs[-1], stubs[0]) if node.corner else ()
        self.fans.append(Fan(node.notch, vertex, (radius,), (np.array(circle),), faces))
        return circle

    def add_curve(self, curve: Curve, first: int, last: int, t: list[float]) -> list[int]:
        """Add vertices at the inner parameters of `t`. Return the run from `first` to `last`."""
        run = [first, *self._add_points([curve.at(one) for one in t[1:-1]]), last]
        if isinstance(curve, Arc):
            for ends, span in zip(pairwise(run), pairwise(t), strict=True):
                add_arc(self.arcs, *ends, curve.part(*span))
        return run

    def _add_points(self, points: list[Point]) -> list[int]:
        self.points += points
        if len(self.points) > _MOST_EDGES:
            raise InputError(
                f"the boundary needs more than {_MOST_EDGES} element edges, as the body is too "
                f"thin or too detailed (reached at {format_point(points[0])}). Model a smaller "
                "piece."
            )
        return list(range(len(self.points) - len(points), len(self.points)))

    def _fan_angles(self, node: Node, notch: Notch) -> tuple[Array, list[int]]:
        """Return a fan's angles from e1, symmetric and rising, and each spoke's index in them."""
        half = notch.half_angle
        if node.corner is None:
            bearings = notch.polar(np.array([spoke.end for spoke in node.spokes]))[1]
            widths = np.diff(np.sort(bearings), append=bearings.min() + math.tau)
            angles, places = self._divided(bearings.min(), widths.tolist())
            return angles[:-1], [places[rank] for rank in bearings.argsort().argsort()]
        if isinstance(notch, Junction):
            return self._divided(-half, [width for width, _ in notch.sectors])
        count = max(3, math.ceil(half / self.widest_sector))
        angles = half * np.arange(-count, count + 1) / count
        if node.corner.angle < 1.5 * half:
            after = node.spokes[0]
            leaves_on_bisector = after.velocity(0.0) @ notch.bisector > 0.999 * after.length
            angles = angles[count:] if leaves_on_bisector else angles[: count + 1]
        return angles, [0, -1]

    def _divided(self, first: float, widths: list[float]) -> tuple[Array, list[int]]:
        """Return angles that subdivide successive sectors, and each border's index in them."""
        counts = [max(2, math.ceil(width / self.widest_sector)) for width in widths]
        steps = np.repeat(np.divide(widths, counts), counts)
        return np.cumsum([first, *steps]), np.cumsum([0, *counts]).tolist()
