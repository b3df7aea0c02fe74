"""A run of boundary nodes, and the line or the circle that a stretch of it lies on."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from specimens.base.arrays import Array, as_point, cross, left_of, norm
from specimens.geometry.curves import Curve, Line, arc_through, distance_to

# Gmsh's coarsest circle has seven facets, which turn by 51.4°. A hexagon stays a hexagon.
SHARPEST_FACET = math.radians(52)


@dataclass(frozen=True)
class Piece:
    """The curves from one node of a chain to a later one. `shape` says how they were found."""

    first: int
    last: int
    curves: tuple[Curve, ...]
    shape: str

    @property
    def facets(self) -> int:
        return self.last - self.first


@dataclass(frozen=True, eq=False)
class Chain:
    """A run of points. `slack` is each one's rounding error, and `middles` marks mid-side nodes."""

    points: Array
    slack: Array
    middles: Array

    def __getitem__(self, rows: Array | slice) -> "Chain":
        return Chain(self.points[rows], self.slack[rows], self.middles[rows])

    @property
    def facets(self) -> int:
        return len(self.points) - 1

    @property
    def closed(self) -> bool:
        return bool((self.points[0] == self.points[-1]).all())

    @cached_property
    def steps(self) -> Array:
        return np.diff(self.points, axis=0)

    @cached_property
    def lengths(self) -> Array:
        return norm(self.steps)

    @cached_property
    def turns(self) -> Array:
        """The angle by which the chain turns left at each node; zero at its loose ends."""
        angles = signed_turn(np.roll(self.steps, 1, axis=0), self.steps)
        angles[0] *= self.closed
        return np.append(angles, angles[0])

    def line(self, first: int, last: int) -> Piece | None:
        start, end = as_point(self.points[first]), as_point(self.points[last])
        return self.fitted(first, last, (Line(start, end),), "line") if start != end else None

    def arc(self, first: int, last: int) -> Piece | None:
        points = self.points[first : last + 1]
        chord = points[-1] - points[0]
        if last - first < 2 or not chord.any():
            return None
        heights = np.abs(cross(chord, points - points[0])) / norm(chord)
        if heights.max() <= self.slack[first : last + 1].max():
            return None
        arc = arc_through(*(as_point(points[row]) for row in (0, heights.argmax(), -1)))
        return self.fitted(first, last, (arc,), "arc", 1.5)

    def fitted(
        self, first: int, last: int, curves: tuple[Curve, ...], shape: str, leeway: float = 1.0
    ) -> Piece | None:
        """Return the piece, if all its nodes lie within `leeway` × slack of the curves."""
        rows = slice(first, last + 1)
        gaps = np.min([distance_to(curve, self.points[rows]) for curve in curves], axis=0)
        fits = gaps.max() <= leeway * self.slack[rows].max()
        return Piece(first, last, curves, shape) if fits else None

    def longest(
        self, fit: Callable[[int, int], Piece | None], first: int, shortest: Piece
    ) -> Piece:
        """Lengthen a piece as far as it fits, by doubling and then halving."""
        best, step, growing = shortest, 1, True
        while step and best.last < self.facets:
            longer = fit(first, min(best.last + step, self.facets))
            best, growing = longer or best, growing and longer is not None
            step = 2 * step if growing else step // 2
        return best


def signed_turn(before: Array, after: Array) -> Array:
    return np.arctan2(cross(before, after), (before * after).sum(-1))


def kink(before: Piece, after: Piece) -> float:
    """Return the angle between two pieces where they meet."""
    return abs(float(signed_turn(before.curves[-1].velocity(1.0), after.curves[0].velocity(0.0))))


def bow(start: Array, end: Array, half_turn: float) -> Curve:
    """Return the arc whose chord lies `half_turn` to the left of its first tangent."""
    if abs(half_turn) < 1e-4:
        return Line(as_point(start), as_point(end))
    middle = (start + end - math.tan(half_turn / 2) * left_of(end - start)) / 2
    return arc_through(as_point(start), as_point(middle), as_point(end))
