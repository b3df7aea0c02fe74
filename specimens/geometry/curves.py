"""The pieces of a boundary: straight lines and elliptical arcs, each over 0 ≤ t ≤ 1.

`point` and `velocity` take arrays. `at` and `tangent` give the same for one t, ten times as fast.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from specimens.base.arrays import Array, Point, as_point, clamped, cross, heading, left_of, norm

# A ray through the very end of a curve still meets it, whatever the rounding.
_END_SLACK = 1e-12
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True)
class Line:
    start: Point
    end: Point

    @property
    def vector(self) -> Array:
        return np.subtract(self.end, self.start)

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    def point(self, t: Array | float) -> Array:
        # Weighting both ends returns each of them exactly.
        weight = np.asarray(t)[..., None]
        return (1 - weight) * self.start + weight * self.end

    def velocity(self, t: Array | float) -> Array:
        return np.zeros((*np.shape(t), 1)) + self.vector

    def at(self, t: float) -> Point:
        (x, y), (last_x, last_y), t = self.start, self.end, float(t)
        return (1 - t) * x + t * last_x, (1 - t) * y + t * last_y

    def tangent(self, t: float) -> Point:
        return self.end[0] - self.start[0], self.end[1] - self.start[1]

    def part(self, first: float, last: float) -> "Line":
        return Line(self.at(first), self.at(last))

    def nearest(self, points: Array) -> Array:
        """Return the parameter of the line's point that is nearest to each of `points`."""
        return clamped((points - self.start) @ self.vector / self.length**2)

    def crossings(self, origins: Array, directions: Array) -> tuple[Array, Array]:
        """Return where rays meet this line, as signed distances and parameters. A miss is NaN.

        The first axis runs over the possible meetings.
        """
        distances, t = line_crossings(np.array(self.start), self.vector, origins, directions)
        return distances[None], t[None]


@dataclass(frozen=True)
class Arc:
    """Part of an ellipse with axes along x and y, between two eccentric angles in radians."""

    centre: Point
    semi_axes: Point
    first_angle: float
    last_angle: float

    @property
    def sweep(self) -> float:
        return self.last_angle - self.first_angle

    @property
    def start(self) -> Point:
        return self.at(0.0)

    @property
    def end(self) -> Point:
        return self.at(1.0)

    @cached_property
    def length(self) -> float:
        if self.semi_axes[0] == self.semi_axes[1]:
            return abs(self.sweep) * self.semi_axes[0]
        return float(length_rule(self)[1].sum())

    def point(self, t: Array | float) -> Array:
        return heading(self._angle(t)) * self.semi_axes + self.centre

    def velocity(self, t: Array | float) -> Array:
        sweep = np.asarray(self.sweep)[..., None]
        return sweep * heading(self._angle(t) + math.pi / 2) * self.semi_axes

    def at(self, t: float) -> Point:
        (x, y), (a, b), angle = self.centre, self.semi_axes, self._angle(t)
        return math.cos(angle) * a + x, math.sin(angle) * b + y

    def tangent(self, t: float) -> Point:
        (a, b), angle = self.semi_axes, self._angle(t)
        return -self.sweep * math.sin(angle) * a, self.sweep * math.cos(angle) * b

    def curvature_radius(self, t: Array | float) -> Array:
        return (norm(self.velocity(t)) / abs(self.sweep)) ** 3 / math.prod(self.semi_axes)

    def part(self, first: float, last: float) -> "Arc":
        return Arc(self.centre, self.semi_axes, float(self._angle(first)), float(self._angle(last)))

    def nearest(self, points: Array) -> Array:
        """Return the nearest point's parameter: exact on a circle, and for points on an ellipse."""
        return clamped(self._parameter((points - self.centre) / self.semi_axes))

    def crossings(self, origins: Array, directions: Array) -> tuple[Array, Array]:
        """Return where rays meet the arc, in the form of `Line.crossings`.

        The equation is solved in the frame where the ellipse is the unit circle.
        """
        origins = (origins - self.centre) / self.semi_axes
        directions = directions / self.semi_axes
        square = (directions**2).sum(-1)
        discriminant = square - cross(origins, directions) ** 2
        half_chord = np.sqrt(np.where(discriminant > 0, discriminant, np.nan))
        distances = (np.stack([-half_chord, half_chord]) - (origins * directions).sum(-1)) / square
        t = _within_ends(self._parameter(origins + distances[..., None] * directions))
        return distances + 0 * t, t

    def _angle(self, t: Array | float) -> Any:
        # Weighting both ends returns each of them exactly.
        return (1 - t) * self.first_angle + t * self.last_angle

    def _parameter(self, on_circle: Array) -> Array:
        from_middle = np.arctan2(on_circle[..., 1], on_circle[..., 0]) - self._angle(0.5)
        return 0.5 + ((from_middle + math.pi) % math.tau - math.pi) / self.sweep


Curve = Line | Arc


def arc_through(start: Point, middle: Point, end: Point) -> Arc:
    """Return the circular arc through three points that are not on one line."""
    first, last = np.subtract(start, middle), np.subtract(end, middle)
    bend = float(cross(last, first))
    to_centre = left_of(first * (last @ last) - last * (first @ first)) / (-2 * bend)
    radius = float(norm(to_centre))
    begin, finish = (math.atan2(*(tip - to_centre)[::-1]) for tip in (first, last))
    sense = math.copysign(1, bend)
    sweep = sense * (sense * (finish - begin) % math.tau)
    return Arc(as_point(middle + to_centre), (radius, radius), begin, begin + sweep)


def length_rule(curve: Curve) -> tuple[Array, Array]:
    """Return a quadrature rule along a curve: its parameters, and their weights as lengths."""
    panels = 1 if isinstance(curve, Line) else 4 if np.ptp(curve.semi_axes) == 0 else 64
    t = (np.arange(panels)[:, None] + (_GAUSS_POINTS + 1) / 2).ravel() / panels
    return t, np.tile(_GAUSS_WEIGHTS, panels) / (2 * panels) * norm(curve.velocity(t))


def line_crossings(
    starts: Array, vectors: Array, origins: Array, directions: Array
) -> tuple[Array, Array]:
    """Return where rays meet lines, for arrays of both that broadcast together."""
    offset = starts - origins
    slant = cross(directions, vectors)
    slant = np.where(np.abs(slant) > 1e-14 * norm(vectors), slant, np.nan)
    t = _within_ends(cross(offset, directions) / slant)
    return cross(offset, vectors) / slant + 0 * t, t


def distance_to(place: Curve | Point, points: Array) -> Array:
    nearest = place if isinstance(place, tuple) else place.point(place.nearest(points))
    return norm(nearest - points)


def split(curve: Curve, parameters: Iterable[float], gap: float = 1e-10) -> list[Curve]:
    """Cut the curve at the parameters, skipping any within `gap` of an end or of another cut."""
    cuts = [0.0]
    for t in sorted(t for t in parameters if t < 1 - gap):
        if t > cuts[-1] + gap:
            cuts.append(t)
    return [curve.part(*ends) for ends in pairwise([*cuts, 1.0])] if cuts[1:] else [curve]


def _within_ends(t: Array) -> Array:
    return np.where(np.abs(t - 0.5) <= 0.5 + _END_SLACK, t, np.nan)


Loop = tuple[Curve, ...]


def closed_loop(parts: Sequence[Point | Curve]) -> Loop:
    """Join points and curves in order with straight lines, and close the loop."""
    ends = [(p.start, p.end) if isinstance(p, Line | Arc) else (p, p) for p in parts]
    gap = 1e-13 * max(abs(coordinate) for start, _ in ends for coordinate in start)
    loop: list[Curve] = []
    for part, (_, end), (following, _) in zip(parts, ends, ends[1:] + ends[:1], strict=True):
        if isinstance(part, Line | Arc):
            loop.append(part)
        if math.dist(end, following) > gap:
            loop.append(Line(end, following))
    return tuple(loop)
