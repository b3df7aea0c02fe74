"""Geometric layers of elements towards the corners of a coarse mesh."""

import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, chain, islice, pairwise, repeat

import numpy as np

from meshing.plane.mesh import Fan, Mesh, add_arc
from specimens.base.arrays import Array, Point, norm
from specimens.geometry.curves import Arc, Line
from specimens.model.outline import Junction, Notch

LAYER_RATIO = 0.17
# The outer rings carry most of the error, so they shrink gently: three where the stress is
# singular, and one elsewhere.
_SINGULAR_RATIOS, _MILD_RATIOS = (0.56, 0.38, 0.25), (0.27,)
# Thinner elements than this share of the body would be lost in the rounding of their vertices.
_THINNEST = 1e-12
_RESOLVED = 0.11  # the share of an element's size that the usual degrees resolve at its corner
_LEAST_AT_TIP = 3
_LEAST_AT_BARE_JUNCTION = 6


def first_layers(mesh: Mesh, tolerance: float, distances: Array) -> Array:
    """Return the layers at each corner that should make its share of the error negligible.

    The innermost elements, of size h, leave an error that goes as h to twice the exponent. It fades
    with a corner's distance from the goal's places, in widths of the body (Saint-Venant).
    """
    least = {fan.vertex: _least_layers(fan.notch) for fan in (*mesh.fans, *mesh.junction_fans)}
    # A loose tolerance has a low degree, at which even a mild corner shows.
    allowed = np.where(mesh.exponents > 1, min(tolerance, 1e-4), tolerance)
    allowed = allowed * np.exp(1.3 * np.minimum(distances, 2.0))
    sizes = allowed ** (0.5 / mesh.exponents) / _RESOLVED
    layers = []
    for corner, exponent, size in zip(
        *map(list, (mesh.corners, mesh.exponents, sizes)), strict=True
    ):
        scales = accumulate(_ratios(exponent), operator.mul, initial=1.0)
        count = next(index for index, scale in enumerate(scales) if scale <= size)
        layers.append(max(count, least.get(corner, 0)))
    return np.array(layers)


def _least_layers(notch: Notch) -> int:
    """At an inner or a curved junction, some singular terms have no coefficient to ask for more."""
    is_bare = isinstance(notch, Junction) and (notch.curved or notch.faces is None)
    return _LEAST_AT_BARE_JUNCTION if is_bare else _LEAST_AT_TIP


def _ratios(exponent: float) -> Iterator[float]:
    return chain(_SINGULAR_RATIOS if exponent <= 1 else _MILD_RATIOS, repeat(LAYER_RATIO))


def graded(mesh: Mesh, layers: Array, ratios: Sequence[float] | None = None) -> Mesh:
    """Add that many layers at each corner of the coarse mesh, or as many as rounding allows.

    Layer k shrinks by `ratios[k]`; by default they suit the corner's exponent.
    """
    points, arcs = mesh.points.tolist(), dict(mesh.arcs)
    cells = _Cells(mesh)
    fans = {fan.vertex: fan for fan in (*mesh.fans, *mesh.junction_fans)}
    thinnest = _THINNEST * np.abs(mesh.points).max()
    for vertex, count, exponent in zip(
        mesh.corners.tolist(), layers.tolist(), mesh.exponents.tolist(), strict=True
    ):
        if not count:
            continue
        fan = fans.get(vertex)
        rims = cells.take_around(vertex)
        ends = sorted({end for rim in rims for end in rim})
        reach = {end: math.dist(points[end], points[vertex]) for end in ends}
        shrinks = islice(ratios or _ratios(exponent), count)
        smallest = thinnest / min(reach.values())
        scales = [scale for scale in accumulate(shrinks, operator.mul) if scale > smallest]
        curved = {end for end in ends if (min(vertex, end), max(vertex, end)) in arcs}
        spokes = {end: _cut_spoke(points, arcs, vertex, end, scales) for end in ends}
        # Each diagonal starts from the shorter spoke. In a fan all are equal, and starting from
        # the one nearer the bisector keeps the two sides mirror images. It leaves that spoke at a
        # thin angle, which a curved one would close.
        order = reach
        if fan:
            x, y = fan.notch.bisector
            order = {end: -points[end][0] * x - points[end][1] * y for end in ends}
        order = order | dict.fromkeys(curved, math.inf)
        for rim, region in rims.items():
            near, far = (spokes[end] for end in sorted(rim, key=order.__getitem__))
            for k in range(len(scales)):
                cells.add((near[k], far[k], far[k + 1]), region)
                cells.add((near[k], far[k + 1], near[k + 1]), region)
            cells.add((vertex, near[-1], far[-1]), region)
        if fan:
            fans[vertex] = _with_rings(fan, spokes, scales)
    return replace(
        mesh,
        points=np.array(points),
        triangles=np.sort(list(cells.regions), axis=1),
        arcs=arcs,
        fans=tuple(fans[fan.vertex] for fan in mesh.fans),
        regions=np.array(list(cells.regions.values())),
        junction_fans=tuple(fans[fan.vertex] for fan in mesh.junction_fans),
    )


def exhausted_corners(mesh: Mesh) -> Array:
    """Return the corners at which rounding allows no further layer."""
    sides = norm(np.diff(mesh.points[mesh.triangles[:, [0, 1, 2, 0]]], axis=1))
    tiny = sides.min(axis=1) * LAYER_RATIO < _THINNEST * np.abs(mesh.points).max()
    return np.intersect1d(mesh.corners, mesh.triangles[tiny])


class _Cells:
    """Triangles with their regions, which can be looked up by the corner that they touch."""

    def __init__(self, mesh: Mesh) -> None:
        self.regions: dict[tuple[int, ...], int] = {}
        self._around: dict[int, list[tuple[int, ...]]] = {v: [] for v in mesh.corners.tolist()}
        for triangle, region in zip(mesh.triangles.tolist(), mesh.regions.tolist(), strict=True):
            self.add(tuple(triangle), region)

    def add(self, triangle: tuple[int, ...], region: int) -> None:
        self.regions[triangle] = region
        for vertex in triangle:
            if vertex in self._around:
                self._around[vertex].append(triangle)

    def take_around(self, corner: int) -> dict[tuple[int, ...], int]:
        """Remove the triangles at a corner; return their far edges, with their regions."""
        return {
            tuple(vertex for vertex in triangle if vertex != corner): self.regions.pop(triangle)
            for triangle in self._around.pop(corner)
            if triangle in self.regions
        }


def _cut_spoke(
    points: list[Point],
    arcs: dict[tuple[int, int], Arc],
    vertex: int,
    end: int,
    scales: list[float],
) -> list[int]:
    """Add vertices on the edge from `vertex` to `end`; return them from `end` inwards."""
    spoke = [end, *range(len(points), len(points) + len(scales))]
    arc = arcs.pop((min(vertex, end), max(vertex, end)), None)
    if arc is None:
        (x, y), (dx, dy) = points[vertex], Line(points[vertex], points[end]).tangent(0.0)
        points.extend((x + scale * dx, y + scale * dy) for scale in scales)
        return spoke
    outwards = arc if vertex < end else arc.part(1.0, 0.0)
    points.extend(map(outwards.at, scales))
    for ends, span in zip(pairwise([*spoke, vertex]), pairwise([1.0, *scales, 0.0]), strict=True):
        add_arc(arcs, *ends, outwards.part(*span))
    return spoke


def _with_rings(fan: Fan, spokes: dict[int, list[int]], scales: list[float]) -> Fan:
    circles = np.array([spokes[end] for end in fan.circles[0]]).T
    radius = fan.radii[0]
    return replace(
        fan, radii=(radius, *(radius * scale for scale in scales)), circles=tuple(circles)
    )
