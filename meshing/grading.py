"""Geometric layers of elements towards the corners of a coarse mesh."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from meshing.mesh import Fan, Mesh, add_arc
from specimens.arrays import Array
from specimens.curves import Arc

LAYER_RATIO = 0.17
# Where the stress is singular the outer rings carry most of the error, so they shrink gently.
_OUTER_RATIOS = (0.42, 0.33, 0.25)
# Thinner elements than this share of the body would be lost in the rounding of their vertices.
_THINNEST = 1e-12


def first_layers(mesh: Mesh, tolerance: float) -> Array:
    """Layers for each corner that should make its share of the error negligible.

    The innermost elements, of size h, leave an error that goes as h to twice the exponent.
    """
    is_tip = np.isin(mesh.corners, [fan.vertex for fan in mesh.fans])
    decades = np.log(tolerance * np.where(mesh.exponents <= 1, 0.1, 30.0)) / math.log(LAYER_RATIO)
    layers = np.maximum(np.round(decades / (2 * mesh.exponents) + (mesh.exponents < 0.8)), 0)
    return np.where(is_tip, np.maximum(layers, 4), layers).astype(int)


def graded(mesh: Mesh, layers: Array) -> Mesh:
    """The coarse mesh with that many layers at each corner, or as many as rounding allows."""
    points, arcs = list(mesh.points), dict(mesh.arcs)
    triangles: list[list[int]] = mesh.triangles.tolist()
    fans = {fan.vertex: fan for fan in mesh.fans}
    thinnest = _THINNEST * np.abs(mesh.points).max()
    for vertex, count, exponent in zip(mesh.corners.tolist(), layers, mesh.exponents, strict=True):
        if not count:
            continue
        fan = fans.get(vertex)
        rims = [
            [v for v in triangle if v != vertex] for triangle in triangles if vertex in triangle
        ]
        triangles = [triangle for triangle in triangles if vertex not in triangle]
        ends = sorted({end for rim in rims for end in rim})
        reach = {end: math.dist(points[end], points[vertex]) for end in ends}
        ratios = [*(_OUTER_RATIOS if exponent <= 1 else ()), *[LAYER_RATIO] * count][:count]
        scales = np.cumprod(ratios)
        scales = scales[scales * min(reach.values()) > thinnest]
        spokes = {end: _cut_spoke(points, arcs, vertex, end, scales) for end in ends}
        # Each diagonal starts from the shorter spoke. In a fan all are equal, and starting from
        # the one nearer the bisector keeps the two sides mirror images.
        order = {end: -points[end] @ fan.notch.bisector for end in ends} if fan else reach
        for rim in rims:
            near, far = (spokes[end] for end in sorted(rim, key=order.__getitem__))
            for k in range(len(scales)):
                triangles += [[near[k], far[k], far[k + 1]], [near[k], far[k + 1], near[k + 1]]]
            triangles.append([vertex, near[-1], far[-1]])
        if fan:
            fans[vertex] = _with_rings(fan, spokes, scales)
    return replace(
        mesh,
        points=np.array(points),
        triangles=np.sort(triangles, axis=1),
        arcs=arcs,
        fans=tuple(fans.values()),
    )


def _cut_spoke(
    points: list[Array], arcs: dict[tuple[int, int], Arc], vertex: int, end: int, scales: Array
) -> list[int]:
    """Add vertices on the edge from `vertex` to `end`; return them from `end` inwards."""
    spoke = [end, *range(len(points), len(points) + len(scales))]
    arc = arcs.pop((min(vertex, end), max(vertex, end)), None)
    if arc is None:
        points.extend(points[vertex] + scales[:, None] * (points[end] - points[vertex]))
        return spoke
    outwards = arc if vertex < end else arc.part(1.0, 0.0)
    points.extend(outwards.point(scales))
    for ends, span in zip(pairwise([*spoke, vertex]), pairwise([1.0, *scales, 0.0]), strict=True):
        add_arc(arcs, *ends, outwards.part(*span))
    return spoke


def _with_rings(fan: Fan, spokes: dict[int, list[int]], scales: Array) -> Fan:
    circles = np.array([spokes[end] for end in fan.circles[0]]).T
    radius = fan.radii[0]
    return replace(fan, radii=(radius, *(radius * scales).tolist()), circles=tuple(circles))
