"""The points of a boundary where something changes: its direction, condition or material."""

import math
from dataclasses import dataclass

import numpy as np

from specimens.base.arrays import Point, angle_between, norm
from specimens.custom.loading.conditions import place_ends
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Curve
from specimens.geometry.network import WELD, backwards, cut_at, material_angle
from specimens.model.loads import BoundaryLoad, Place
from specimens.model.outline import Outline, RigidEdge


@dataclass(frozen=True)
class Side:
    """A stretch of boundary under one condition: the constrained axes, and any load."""

    curve: Curve
    constrained: frozenset[int]
    loaded: bool


@dataclass(frozen=True)
class Corner:
    """The point where the side `before` meets the side `after`. The material's angle is in radians.

    `spokes` are the interfaces that leave it, anticlockwise from `after`. It is `pinned` if it
    carries a concentrated force or reaction.
    """

    before: Side
    after: Side
    angle: float
    spokes: tuple[Curve, ...]
    pinned: bool

    @property
    def point(self) -> Point:
        return self.after.curve.start

    @property
    def spoke_angles(self) -> list[float]:
        return [_angle_from(self.after.curve, spoke) for spoke in self.spokes]


def find_corners(outline: Outline) -> list[list[Corner]]:
    """Return each loop's corners, in order."""
    slack = WELD * outline.size
    places = [*outline.places, *outline.interfaces]
    marks = np.array([end for place in places for end in place_ends(place)])
    spokes = [*outline.interfaces, *backwards(outline.interfaces)]
    pins = outline.point_loads.tolist()
    loops = []
    for loop in outline.loops:
        sides = _sides(outline, cut_at(loop, marks, slack))
        corners = []
        for before, after in zip(sides[-1:] + sides[:-1], sides, strict=True):
            angle, point = material_angle(before.curve, after.curve), after.curve.start
            leaving = [spoke for spoke in spokes if math.dist(spoke.start, point) < slack]
            bearings = {spoke: _angle_from(after.curve, spoke) for spoke in leaving}
            within = sorted((s for s in leaving if bearings[s] < angle), key=bearings.__getitem__)
            pinned = any(math.dist(pin, point) < slack for pin in pins)
            corners.append(Corner(before, after, angle, tuple(within), pinned))
        loops.append(corners)
    return loops


def covered(place: Place, pieces: CurveSet, slack: float) -> list[int]:
    """Return the indices of the pieces that make up a place. They must be cut at its ends."""
    if isinstance(place, tuple):
        return []
    if place in pieces.curves:
        return [pieces.curves.index(place)]
    t = place.nearest(pieces.middles)
    near = np.flatnonzero(norm(place.point(t) - pieces.middles) < slack)
    return [int(i) for i in near if place.velocity(t[i]) @ pieces.curves[i].velocity(0.5) > 0]


def _sides(outline: Outline, curves: list[Curve]) -> list[Side]:
    pieces, slack = CurveSet(curves), WELD * outline.size
    constrained: list[set[int]] = [set() for _ in curves]
    for support in outline.supports:
        for index in covered(support.place, pieces, slack):
            constrained[index].update((0, 1) if isinstance(support, RigidEdge) else support.axes)
    loaded = {
        index
        for case in outline.loads
        for load in case
        if isinstance(load, BoundaryLoad)
        for index in covered(load.place, pieces, slack)
    }
    return [Side(curve, frozenset(constrained[i]), i in loaded) for i, curve in enumerate(curves)]


def _angle_from(face: Curve, spoke: Curve) -> float:
    """Return the angle between the curves a little way out, where even tangent curves differ."""
    step = 1e-4 * min(face.length, spoke.length)
    return angle_between(*(curve.tangent(step / curve.length) for curve in (face, spoke)))
