"""Find on a body the places that users name."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from specimens.base.arrays import Point, as_point, format_point, norm
from specimens.base.errors import require
from specimens.base.limits import SMALLEST_FEATURE
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Arc, Curve, Line, distance_to
from specimens.geometry.network import WELD, cut_at
from specimens.model.loads import Place
from specimens.model.outline import Outline

#: A point typed with few digits is on the boundary if it is within this share of the body's size.
REACH = 1e-4


@dataclass(frozen=True)
class Path:
    """The boundary through these points: straight where it can be, or else the shorter way."""

    points: tuple[Point, ...]


def find_places(outline: Outline, place: Any, one_face: bool) -> list[Place]:
    """Return the point or the stretches of boundary that a point, a `Path` or curves name."""
    if isinstance(place, Path):
        stops = [_snapped(outline, point) for point in place.points]
        found = [c for ends in pairwise(stops) for c in _between(outline, *ends, one_face)]
        return list(dict.fromkeys(found))
    require(bool(place), "it names no part of the boundary.")
    if isinstance(place[0], Curve):
        return list(_stretches_along(outline, place, one_face))
    point = _snapped(outline, place, or_inside=True)
    pieces = cut_at(outline.curves, np.array([point]), WELD * outline.size)
    require(
        (norm(CurveSet(pieces).starts - point) < WELD * outline.size).sum() < 2,
        f"{format_point(point)} is on both faces of a crack. Use a point beside the crack's mouth, "
        "or a short stretch of one face.",
    )
    return [point]


def find_hole(outline: Outline, place: Any) -> list[Arc]:
    """Return all the arcs of the round hole that contains the given point or stretch."""
    if isinstance(place, Path):
        points = np.array(place.points)
    elif place and isinstance(place[0], Curve):
        points = np.array([curve.point(0.5) for curve in place])
    else:
        points = np.reshape(place, (-1, 2))
    reach = REACH * outline.size
    arcs = [c for c in outline.curves if isinstance(c, Arc) and c.sweep < 0]
    arcs = [arc for arc in arcs if math.isclose(*arc.semi_axes, rel_tol=1e-6)]
    around = [arc for arc in arcs if (norm(points - arc.centre) < arc.semi_axes[0] + reach).all()]
    require(
        bool(len(points) and around),
        "a pin needs a round hole. Give its centre, or a point on its edge, with `at`.",
    )
    hole = min(around, key=lambda arc: arc.semi_axes[0])
    circle = (*hole.centre, *hole.semi_axes)
    return [arc for arc in arcs if math.dist((*arc.centre, *arc.semi_axes), circle) < reach]


def _snapped(outline: Outline, point: Point, or_inside: bool = False) -> Point:
    curve_set, given = outline.curve_set, np.array(point, dtype=float)
    distances, t = curve_set.nearest(given)
    index = int(distances.argmin())
    foot = outline.curves[index].point(t[index])
    if distances[index] > REACH * outline.size:
        require(
            or_inside and curve_set.winding(given) == 1,
            f"{format_point(point)} is not on the {'body' if or_inside else 'boundary'}. The "
            f"nearest point that is lies at {format_point(foot)}.",
        )
        return as_point(given)
    gaps = norm(curve_set.starts - foot)
    near = gaps.min() < max(SMALLEST_FEATURE * outline.size, 3 * distances[index])
    return as_point(curve_set.starts[gaps.argmin()] if near else foot)


def _between(outline: Outline, start: Point, end: Point, one_face: bool) -> list[Curve]:
    slack, ends = WELD * outline.size, np.array([start, end])
    require(
        math.dist(start, end) > slack, f"{format_point(start)} is given twice. Name two points."
    )
    loops = [cut_at(loop, ends, slack) for loop in outline.loops]
    chord = Line(start, end)
    straight: list[Curve] = [
        piece
        for loop in loops
        for piece in loop
        if distance_to(chord, piece.point(np.array([0, 0.5, 1]))).max() < 10 * slack
        and not (one_face and piece.velocity(0.5) @ chord.vector < 0)
    ]
    if straight and CurveSet(straight).nearest(ends)[0].min(axis=0).max() < slack:
        return straight
    ways = []
    for loop in loops:
        at = [np.flatnonzero(norm(CurveSet(loop).starts - point) < slack) for point in ends]
        pairs = [pair for i in at[0] for j in at[1] for pair in ((i, j), (j, i))]
        ways += [(loop + loop)[i : j + len(loop) if j < i else j] for i, j in pairs]
    require(bool(ways), f"no boundary joins {format_point(start)} to {format_point(end)}.")
    lengths = np.array([sum(piece.length for piece in way) for way in ways])
    shortest = [way for way, size in zip(ways, lengths, strict=True) if size < 1.01 * lengths.min()]
    found = [piece for way in shortest for piece in way]
    require(
        CurveSet(shortest[0]).nearest(CurveSet(found).middles)[0].min(axis=0).max() < slack,
        f"both ways round from {format_point(start)} to {format_point(end)} are as long. Add a "
        "point between them.",
    )
    if one_face and len(shortest) > 1:
        return min(shortest, key=lambda way: math.dist(way[0].start, start))
    return found


def _stretches_along(outline: Outline, curves: Sequence[Curve], one_face: bool) -> list[Curve]:
    """Return the stretches of the boundary that the curves lie on."""
    given, reach = CurveSet(curves), REACH * outline.size
    ends = np.concatenate([given.starts, given.ends])
    loose = ends[(norm(ends[:, None] - ends) < WELD * outline.size).sum(axis=1) != 2]
    stops = np.reshape([_snapped(outline, point) for point in loose], (-1, 2))
    pieces = cut_at(outline.curves, stops, WELD * outline.size)
    samples = np.array([piece.point(np.array([0.5, 0.1, 0.9])) for piece in pieces])
    distances, t = given.nearest(samples)
    found = []
    for index, piece in enumerate(pieces):
        near = distances[:, index] < min(reach, 0.05 * piece.length)
        aligned = (
            given.curves[k].velocity(t[k, index, 0]) @ piece.velocity(0.5) > 0
            for k in np.flatnonzero(near[:, 0])
        )
        if near.any(axis=0).all() and (not one_face or any(aligned)):
            found.append(piece)
    middles = np.array([curve.point(0.5) for curve in curves])
    gaps = CurveSet(found).nearest(middles)[0].min(axis=0, initial=np.inf)
    require(gaps.max() < reach, f"{format_point(middles[gaps.argmax()])} is not on the boundary.")
    return found
