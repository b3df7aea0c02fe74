"""Find the points of a boundary where the field may be singular."""

import math
from dataclasses import dataclass

import numpy as np

from specimens.arrays import Array, Point, cross, norm
from specimens.curves import Curve, Line, distance_to, split
from specimens.outline import Grip, Notch, Outline


@dataclass(frozen=True)
class Corner:
    """The start of the curve `after`, with the material's angle there in radians.

    `exponent` is a rough power of r in the displacement. It only sets the first mesh: the error
    estimate adds layers where the guess was too kind.
    """

    before: Curve
    after: Curve
    angle: float
    exponent: float
    notch: Notch | None

    @property
    def point(self) -> Point:
        return self.notch.tip if self.notch else self.after.start


def find_corners(outline: Outline) -> list[list[Corner]]:
    """Each loop's corners in order: its bends, and the ends of whatever holds or loads it."""
    marks = np.array([point for place in outline.places for point in _ends(place)])
    slack = 1e-10 * outline.size
    loops = []
    for loop in outline.loops:
        pieces = [
            piece
            for curve in loop
            for piece in split(curve, curve.nearest(marks[distance_to(curve, marks) < slack]))
        ]
        loops.append(
            [_corner(pieces[i - 1], piece, outline, slack) for i, piece in enumerate(pieces)]
        )
    return loops


def _ends(place: Point | Line) -> list[Point]:
    return [place.start, place.end] if isinstance(place, Line) else [place]


def _corner(before: Curve, after: Curve, outline: Outline, slack: float) -> Corner:
    point = after.start
    onwards, back = after.velocity(0.0), -before.velocity(1.0)
    angle = math.atan2(cross(onwards, back), onwards @ back) % math.tau
    for notch in outline.notches:
        if notch.root is None and math.dist(notch.tip, point) < slack:
            on_mirror = any(notch.tip[axis] == 0 for axis in outline.mirrors)
            angle = notch.half_angle * (1 if on_mirror else 2)
            return Corner(before, after, angle, math.pi / (2 * notch.half_angle), notch)
    return Corner(before, after, angle, _exponent(np.array(point), angle, outline, slack), None)


def _exponent(point: Array, angle: float, outline: Outline, slack: float) -> float:
    if (norm(outline.point_loads - point) < slack).any():
        # The field is singular, but the weight function that it meets there is smooth.
        return 1.25
    for support in outline.supports:
        if any(math.dist(end, tuple(point)) < slack for end in _ends(support.place)):
            if isinstance(support, Grip) or len(support.axes) == 2:
                return 0.7
            angle *= 2  # a plane of symmetry doubles the corner
    if abs(angle - math.pi) < 1e-6:
        return 3.0
    return max(0.5, 2.5 * math.pi / angle - 1.3) if angle < math.pi else math.pi / angle
