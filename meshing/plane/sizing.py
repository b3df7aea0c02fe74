"""Element sizes, about as large as the distance to the nearest feature. High degrees suit that."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from meshing.plane.corners import Node
from specimens.base.arrays import Array, angle_between, left_of, norm, unit
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Arc, Curve
from specimens.geometry.network import WELD, backwards
from specimens.model.outline import CutEdge, Outline

_GROWTH = 0.8  # element size over distance from a feature
_FAN_SHARE = 0.6  # a fan's radius over the clear distance around its tip
_ARC_TURN, _PEAK_TURN = 0.5, 0.14  # radians that an edge may take of an arc, and of a root's middle
_HOLE_TURN = 0.22  # the same, all round a hole that is assessed
# The share of a rounded root that an edge may take: at its middle, and off it. A peak leaves the
# middle only under a load that is not symmetric.
_AT_MIDDLE, _OFF_MIDDLE, _OFF_MIRROR = 0.05, 0.14, 0.3
_LONGEST = 3.0  # element size over the thickness of the wall that it lies in
# The field hardly changes along a thin bonded layer, so its elements may be this many times as long
# as it is thick, and up to this share of the body's size.
_LONGEST_IN_LAYER, _LAYER_SHARE = 30.0, 0.01
# How much larger `relaxed` sizes are at a corner whose stress is bounded, and off the boundary.
# Sizes that grew faster than the distance would leave slivers round a small feature.
_AT_MILD_CORNER, _IN_INTERIOR = 4.0, 1.2
_CURVES_AT_ONCE = 64  # bounds the memory on outlines of hundreds of curves
_EIGHTHS = np.arange(8) / 8


@dataclass(frozen=True)
class SizeField:
    """Sources that each set a size at one of the `places`, x + iy. Sizes grow with distance."""

    places: Array
    sizes: Array
    growth: float
    walls: CurveSet
    slack: float
    #: How much larger sizes may be off the boundary, where gmsh makes them smaller than asked.
    leeway: float
    #: Curves that stay one edge.
    whole: frozenset[object]
    #: How long an edge may be along a thin layer, far from every corner.
    along_layers: float

    def __call__(self, places: Array) -> Array:
        distances = np.abs(places[:, None] - self.places)
        return np.maximum(self.sizes, self.growth * distances).min(axis=-1)

    def divide(self, curves: Sequence[Curve]) -> list[list[float]]:
        """Return the parameters from 0 to 1 that cut each curve into edges of the wanted size."""
        batches = range(0, len(curves), _CURVES_AT_ONCE)
        found = [t for at in batches for t in self._divide(curves[at : at + _CURVES_AT_ONCE])]
        return [
            [0.0, 1.0] if self.whole and c in self.whole else t
            for c, t in zip(curves, found, strict=True)
        ]

    def _divide(self, curves: Sequence[Curve]) -> list[list[float]]:
        # Curve k runs from k to k + 1. It is cut into spans over which the size hardly changes.
        curve_set, breaks = CurveSet(curves), np.arange(16 * len(curves) + 1) / 16
        while True:
            widths = breaks[1:] - breaks[:-1]
            rows = breaks[:-1].astype(int)
            points, velocities = curve_set.along(rows, breaks[:-1] - rows + widths / 2)
            lengths, wanted = norm(velocities) * widths, self(points @ (1, 1j))
            coarse = self.growth * lengths > wanted
            if not coarse.any():
                break
            added = breaks[:-1][coarse, None] + widths[coarse, None] * _EIGHTHS[1:]
            breaks = np.sort(np.concatenate([breaks, added.ravel()]))
        wall = wall_thickness(self.walls, points, velocities, self.slack)
        longest = np.clip(self.along_layers, _LONGEST * wall, _LONGEST_IN_LAYER * wall)
        edges = lengths / np.minimum(wanted, self.growth / _GROWTH * longest)
        counted = np.concatenate([[0.0], edges.cumsum()])
        totals = counted[breaks.searchsorted(np.arange(len(curves) + 1))].tolist()
        divisions = []
        for row, (first, last) in enumerate(pairwise(totals)):
            count = math.ceil(last - first - 0.2)
            marks = [first + (last - first) * k / count for k in range(1, count)]
            divisions.append([0.0, *(np.interp(marks, counted, breaks) - row).tolist(), 1.0])
        return divisions


def size_field(
    outline: Outline, nodes: list[Node], fineness: float, relaxed: bool
) -> tuple[SizeField, list[float]]:
    """Return the sizes for an outline, and the radius of each node's fan, or 0 if it has none.

    A `fineness` above 1 makes all sizes smaller.
    """
    curves = [*outline.curves, *outline.interfaces, *backwards(outline.interfaces)]
    cuts = frozenset(s.place for s in outline.supports if isinstance(s, CutEdge))
    edges = CurveSet(curves)
    # The material goes on beyond a cut edge, so that edge is not a wall.
    walls = CurveSet([curve for curve in curves if curve not in cuts]) if cuts else edges
    slack, points = WELD * outline.size, np.array([node.point for node in nodes])
    distances, feet = (found.T for found in edges.nearest(points))
    radii, sizes = [], []
    for node, gaps, t in zip(nodes, distances, feet, strict=True):
        radii.append(_fan_radius(node, nodes, gaps.tolist()) if node.notch else 0.0)
        sizes.append(_GROWTH * radii[-1] or _node_size(node, edges, gaps, t, slack, relaxed))
    sources = [(points, np.array(sizes))]
    if outline.load_cell:
        sources.append((outline.point_loads, np.full(len(outline.point_loads), outline.load_cell)))
    roots = [(notch, notch.root) for notch in outline.notches if notch.root]
    # The two halves of a round hole join smoothly, so its peaks may lie anywhere on it.
    circles = Counter((r.centre, r.semi_axes) for _, r in roots if np.ptp(r.semi_axes) == 0)
    holes = {circle for circle, count in circles.items() if count > 1} & {
        (loop[0].centre, loop[0].semi_axes)
        for loop in outline.loops
        if len(loop) == 1 and isinstance(loop[0], Arc)
    }
    for arc in (curve for curve in walls.curves if isinstance(curve, Arc)):
        t = _arc_samples(arc)
        points = arc.point(t)
        wall = wall_thickness(walls, points, arc.velocity(t), slack)
        turn = _HOLE_TURN if (arc.centre, arc.semi_axes) in holes else _ARC_TURN
        sources.append((points, np.minimum(turn * arc.curvature_radius(t), _GROWTH * wall)))
    for notch, root in roots:
        if (root.centre, root.semi_axes) in holes:
            continue
        # However flat a root is, its peak must be well clear of the singularities at its ends.
        points = np.array([root.at(t) for t in (0.25, 0.5, 0.75)])
        aside = _OFF_MIRROR if outline.is_on_mirror(notch.tip) else _OFF_MIDDLE
        middle = min(_AT_MIDDLE * root.length, _PEAK_TURN * float(root.curvature_radius(0.5)))
        sources.append((points, np.array([aside * root.length, middle, aside * root.length])))
    points, wanted = map(np.concatenate, zip(*sources, strict=True))
    return SizeField(
        points @ (1, 1j),
        wanted / fineness,
        _GROWTH / fineness,
        walls,
        slack,
        _IN_INTERIOR if relaxed else 1.0,
        cuts,
        _LAYER_SHARE * outline.size if relaxed and outline.interfaces else 0.0,
    ), radii


def _fan_radius(tip: Node, nodes: list[Node], gaps: list[float]) -> float:
    """Return a radius within which the only edges are the tip's own spokes."""
    own = [spoke.length for spoke in tip.spokes]
    # Two tips that face each other share the room between them.
    neighbours = [math.dist(n.point, tip.point) * (2 / 3 if n.notch else 1) for n in nodes]
    bends = [0.6 * float(s.curvature_radius(0.0)) for s in tip.spokes if isinstance(s, Arc)]
    slack = WELD * max(*own, *gaps)
    lengths = (*own, *gaps, *neighbours, *bends)
    return _FAN_SHARE * min(length for length in lengths if length > slack)


def _node_size(
    node: Node, walls: CurveSet, gaps: Array, feet: Array, slack: float, relaxed: bool
) -> float:
    """Return the shortest spoke's length, or less if another curve is close across the material."""
    size = min((spoke.length for spoke in node.spokes), default=math.inf)
    if relaxed and node.corner and node.exponent > 1 and not node.corner.pinned:
        size *= _AT_MILD_CORNER
    reach = _LONGEST if node.corner else _GROWTH
    for index in gaps.argsort().tolist():
        gap = float(gaps[index])
        if reach * gap >= size:
            break
        if gap > slack:
            if node.corner is None:
                return reach * gap
            x, y = walls.curves[index].at(feet[index])
            towards = x - node.point[0], y - node.point[1]
            bearing = angle_between(node.spokes[0].tangent(0.0), towards)
            if 1e-6 < bearing < node.corner.angle - 1e-6:
                return reach * gap
    return size


def wall_thickness(
    walls: CurveSet, points: Array, velocities: Array, slack: Array | float
) -> Array:
    """Return the thickness of material on a curve's left, up to a boundary or an interface."""
    distances, outwards = walls.crossings(points, left_of(unit(velocities)))
    return np.where(outwards & (distances > slack), distances, np.inf).min(axis=0)


def _arc_samples(arc: Arc) -> Array:
    """Return points along an arc, with the ends of its axes, where curvature and clearance peak."""
    quarters = [(k * math.pi / 2 - arc.first_angle) / arc.sweep for k in range(-8, 9)]
    count = min(24, 2 + math.ceil(16 * abs(arc.sweep)))
    t = [k / count for k in range(count + 1)] + [t for t in quarters if 0 < t < 1]
    # A ray from the very end could run along the next curve.
    return np.array([min(max(one, 1e-6), 1 - 1e-6) for one in t])
