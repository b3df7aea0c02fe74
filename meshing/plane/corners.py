"""The points where the field may be singular, and a first guess at how singular it is."""

import math
from dataclasses import dataclass

import numpy as np

from specimens.base.arrays import Point, angle_between, norm
from specimens.custom.corners import Corner
from specimens.custom.inner_corners import FACET_KINK, LEAST_KINK
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Curve, Line
from specimens.geometry.network import WELD, backwards, cut_at
from specimens.model.outline import CutEdge, Junction, Notch, Outline
from specimens.model.revolution import is_round

# The field is singular under a point force, but the weight function that it meets there is smooth.
_UNDER_POINT_FORCE = 1.7
_NEARLY_SMOOTH = 3.0
# At a circular edge, the work integral inside the ring is as sensitive to the innermost cells as at
# a crack's tip. At a wide opening it is not, and deep layers only add rounding.
_AT_CIRCULAR_EDGE, _WIDE = 0.5, 125.0
_AT_JUNCTION = 0.7  # where a clamp or a material ends


@dataclass(frozen=True)
class Node:
    """A corner of the boundary, or a point inside where interfaces end or a force acts.

    `spokes` are all the curves that leave it. `exponent` is a rough power of r in the displacement.
    It only sets the first mesh: the error estimate adds layers where the guess was too high.
    """

    point: Point
    spokes: tuple[Curve, ...]
    exponent: float
    corner: Corner | None = None
    notch: Notch | None = None


def boundary_node(outline: Outline, corner: Corner) -> Node:
    spokes = (corner.after.curve, *corner.spokes, corner.before.curve.part(1.0, 0.0))
    for notch in (*outline.notches, *outline.junctions):
        if notch.root is None and _is_tip(corner, notch, WELD * outline.size):
            exponent = math.pi / (2 * notch.half_angle)
            if isinstance(notch, Junction):
                exponent = min(_AT_JUNCTION, _exponent(corner))
            if is_round(outline) and notch.opening < _WIDE:
                exponent = min(exponent, _AT_CIRCULAR_EDGE)
            return Node(notch.tip, spokes, exponent, corner, notch)
    cuts = [support.place for support in outline.supports if isinstance(support, CutEdge)]
    if corner.before.curve in cuts or corner.after.curve in cuts:
        return Node(corner.point, spokes, math.inf, corner)
    on_mirror = outline.is_on_mirror(corner.point)
    if is_round(outline) and corner.point[0] < WELD * outline.size and not corner.pinned:
        # A bond or a clamp that meets the axis squarely goes smoothly through it.
        angles = corner.spoke_angles or [corner.angle]
        if all(abs(angle - math.pi / 2) < LEAST_KINK for angle in angles):
            return Node(corner.point, spokes, max(_exponent(corner), _NEARLY_SMOOTH), corner)
    return Node(corner.point, spokes, _exponent(corner, on_mirror), corner)


def inner_nodes(outline: Outline, on_rim: list[Node]) -> tuple[list[Node], list[Curve]]:
    """Return the nodes inside the body, and the interfaces cut at them."""
    slack, pins = WELD * outline.size, outline.point_loads
    pins = np.array(
        [pin for pin in pins.tolist() if all(math.dist(pin, n.point) > slack for n in on_rim)]
    )
    if not (len(pins) or outline.interfaces):
        return [], []
    pins = pins.reshape(-1, 2)
    interfaces = cut_at(outline.interfaces, pins, slack)
    spokes = CurveSet([*interfaces, *backwards(interfaces)])
    points = np.concatenate([pins, spokes.starts])
    points = points[outline.curve_set.nearest(points)[0].min(axis=0) > slack]
    points = points[~np.tril(norm(points[:, None] - points) < slack, -1).any(axis=1)]
    nodes = []
    for point in points:
        own = [spokes.curves[i] for i in np.flatnonzero(norm(spokes.starts - point) < slack)]
        exponent = _AT_JUNCTION if own else _UNDER_POINT_FORCE
        tangents = [curve.tangent(0.0) for curve in own]
        if len(own) == 2 and abs(angle_between(*tangents) - math.pi) < FACET_KINK:
            exponent = _NEARLY_SMOOTH
        junction = next((j for j in outline.junctions if math.dist(j.tip, point) < slack), None)
        nodes.append(Node((point[0], point[1]), tuple(own), exponent, notch=junction))
    return nodes, interfaces


def _is_tip(corner: Corner, notch: Notch, slack: float) -> bool:
    """Tell whether the corner is the notch's tip. At a kink, the bisector picks the side."""
    if math.dist(notch.tip, corner.point) > slack:
        return False
    bearing = angle_between(corner.after.curve.tangent(0.0), notch.bisector)
    return (bearing + 1e-6) % math.tau < corner.angle + 2e-6


def _exponent(corner: Corner, on_mirror: bool = False) -> float:
    angle, before, after = max(corner.angle, 0.1), corner.before, corner.after
    clamp_ends = (len(before.constrained) == 2) != (len(after.constrained) == 2) and not on_mirror
    if corner.spokes or clamp_ends:
        return min(_AT_JUNCTION, math.pi / (2 * angle))
    if support_changes := before.constrained != after.constrained:
        angle *= 2  # a plane of symmetry doubles the corner
    if abs(angle - math.pi) < 1e-9 and (support_changes or before == after):
        exponent = math.inf  # a curve that goes on through a mirror, or the seam of a hole
    elif abs(angle - math.pi) < FACET_KINK:
        # Where a traction ends on a straight edge, the stress jumps or grows as ln r.
        ends = corner.before.loaded != corner.after.loaded and isinstance(corner.after.curve, Line)
        exponent = 1.0 if ends else _NEARLY_SMOOTH
    else:
        exponent = 2.5 * math.pi / angle - 0.9 if angle < math.pi else max(0.5, math.pi / angle)
    if before.loaded != after.loaded and FACET_KINK < math.pi - angle < math.pi / 2 - 1e-3:
        exponent = 1.0  # No one stress meets both edges of a blunt corner, so the stress jumps.
    return min(exponent, _UNDER_POINT_FORCE) if corner.pinned else exponent
