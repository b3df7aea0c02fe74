"""Boundary conditions as users state them, placed on a body as supports and loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from specimens.arrays import Array, Point, as_point, norm, spelled
from specimens.bundle import Bundle
from specimens.curves import Curve, Line, distance_to
from specimens.errors import InputError
from specimens.network import WELD, cut_at
from specimens.notches import SMALLEST_FEATURE, require
from specimens.outline import Force, Load, Outline, Place, Pressure, Shift, Support

#: A point typed with few digits is on the boundary if it is within this share of the body's size.
REACH = 1e-4


@dataclass(frozen=True)
class Path:
    """The boundary through these points: straight where it can be, or else the shorter way."""

    points: tuple[Point, ...]


@dataclass(frozen=True)
class Condition:
    """`value` is a pressure, or a pair along x and y; None leaves a displacement free.

    A force is the total over the place and the thickness. Curves on a crack take both its faces,
    or with `one_face` the one that has the material on their left.
    """

    place: Point | Path | tuple[Curve, ...]
    kind: Literal["displacement", "traction", "pressure", "force"]
    value: Any
    name: str = "boundary"
    one_face: bool = False


def with_conditions(outline: Outline, conditions: Sequence[Condition], thickness: float) -> Outline:
    """The outline, held and loaded. Its one load case is per unit thickness."""
    supports: list[Support] = []
    loads: list[Load] = []
    for condition in conditions:
        try:
            places = _places(outline, condition)
            loads += _loads(condition, places, thickness) if np.any(_numbers(condition)) else []
        except InputError as error:
            raise InputError(f"{condition.name}: {error}") from None
        if condition.kind == "displacement":
            axes = tuple(axis for axis in (0, 1) if condition.value[axis] is not None)
            supports += [Support(place, axes) for place in places]
    # What is said twice of one place must not move it twice as far.
    shifts = dict.fromkeys(load for load in loads if isinstance(load, Shift))
    loads = [load for load in loads if not isinstance(load, Shift)]
    _require_agreement(outline, conditions)
    return replace(outline, supports=tuple(supports), loads=((*loads, *shifts),))


def place_ends(place: Place) -> list[Point]:
    return [place] if isinstance(place, tuple) else [place.start, place.end]


def covers(place: Place, curve: Curve, t: float, slack: float) -> bool:
    """Whether a place takes in the point t of a boundary curve, on that face of a crack."""
    point = curve.point(t)
    if isinstance(place, tuple) or distance_to(place, point) > slack:
        return False
    return bool(place.velocity(place.nearest(point)) @ curve.velocity(t) > 0)


def _numbers(condition: Condition) -> Array:
    return np.nan_to_num(np.array(condition.value, dtype=float))


def _loads(condition: Condition, places: list[Place], thickness: float) -> list[Load]:
    value = _numbers(condition)
    if condition.kind == "displacement":
        return [Shift(place, as_point(value)) for place in places]
    curves = [place for place in places if not isinstance(place, tuple)]
    if not curves:
        require(
            condition.kind == "force",
            f"a {condition.kind} needs a stretch of the boundary. Use `along`, or give a `force`.",
        )
        return [Force(places[0], as_point(value / thickness))]
    if condition.kind == "pressure":
        return [Pressure(curve, float(value)) for curve in curves]
    if condition.kind == "force":
        value = value / (thickness * sum(curve.length for curve in curves))
    return [Force(curve, as_point(value * curve.length)) for curve in curves]


def _places(outline: Outline, condition: Condition) -> list[Place]:
    place: Any = condition.place
    if isinstance(place, Path):
        stops = [_snapped(outline, point) for point in place.points]
        found = [
            c for ends in pairwise(stops) for c in _between(outline, *ends, condition.one_face)
        ]
        return list(dict.fromkeys(found))
    require(bool(place), "it names no part of the boundary.")
    if isinstance(place[0], Curve):
        return list(_under(outline, place, condition.one_face))
    point = _snapped(outline, place, or_inside=True)
    pieces = cut_at(outline.curves, np.array([point]), WELD * outline.size)
    require(
        (norm(Bundle(pieces).starts - point) < WELD * outline.size).sum() < 2,
        f"{spelled(point)} is on both faces of a crack. Use a point beside the crack's mouth, "
        "or a short stretch of one face.",
    )
    return [point]


def _snapped(outline: Outline, point: Point, or_inside: bool = False) -> Point:
    bundle, given = outline.bundle, np.array(point, dtype=float)
    distances, t = bundle.nearest(given)
    index = int(distances.argmin())
    foot = outline.curves[index].point(t[index])
    if distances[index] > REACH * outline.size:
        require(
            or_inside and bundle.winding(given) == 1,
            f"{spelled(point)} is not on the {'body' if or_inside else 'boundary'}. The nearest "
            f"point that is lies at {spelled(foot)}.",
        )
        return as_point(given)
    gaps = norm(bundle.starts - foot)
    near = gaps.min() < max(SMALLEST_FEATURE * outline.size, 3 * distances[index])
    return as_point(bundle.starts[gaps.argmin()] if near else foot)


def _between(outline: Outline, start: Point, end: Point, one_face: bool) -> list[Curve]:
    slack, ends = WELD * outline.size, np.array([start, end])
    require(math.dist(start, end) > slack, f"{spelled(start)} is given twice. Name two points.")
    loops = [cut_at(loop, ends, slack) for loop in outline.loops]
    chord = Line(start, end)
    straight: list[Curve] = [
        piece
        for loop in loops
        for piece in loop
        if distance_to(chord, piece.point(np.array([0, 0.5, 1]))).max() < 10 * slack
        and not (one_face and piece.velocity(0.5) @ chord.vector < 0)
    ]
    if straight and Bundle(straight).nearest(ends)[0].min(axis=0).max() < slack:
        return straight
    ways = []
    for loop in loops:
        at = [np.flatnonzero(norm(Bundle(loop).starts - point) < slack) for point in ends]
        pairs = [pair for i in at[0] for j in at[1] for pair in ((i, j), (j, i))]
        ways += [(loop + loop)[i : j + len(loop) * (j < i)] for i, j in pairs]
    require(bool(ways), f"no boundary joins {spelled(start)} to {spelled(end)}.")
    lengths = np.array([sum(piece.length for piece in way) for way in ways])
    shortest = [way for way, size in zip(ways, lengths, strict=True) if size < 1.01 * lengths.min()]
    found = [piece for way in shortest for piece in way]
    require(
        Bundle(shortest[0]).nearest(Bundle(found).middles)[0].min(axis=0).max() < slack,
        f"both ways round from {spelled(start)} to {spelled(end)} are as long. Add a point "
        "between them.",
    )
    if one_face and len(shortest) > 1:
        return min(shortest, key=lambda way: math.dist(way[0].start, start))
    return found


def _under(outline: Outline, curves: Sequence[Curve], one_face: bool) -> list[Curve]:
    """The stretches of the boundary that the curves lie on."""
    given, reach = Bundle(curves), REACH * outline.size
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
    gaps = Bundle(found).nearest(middles)[0].min(axis=0, initial=np.inf)
    require(gaps.max() < reach, f"{spelled(middles[gaps.argmax()])} is not on the boundary.")
    return found


def _require_agreement(outline: Outline, conditions: Sequence[Condition]) -> None:
    """A jump in a prescribed displacement would take infinite energy."""
    held = [c for c in conditions if c.kind == "displacement"]
    if not any(np.any(_numbers(condition)) for condition in held):
        return
    slack = WELD * outline.size
    places = [_places(outline, condition) for condition in held]
    marks = np.array([end for some in places for place in some for end in place_ends(place)])
    pieces = [cut_at(loop, marks, slack) for loop in outline.loops]
    for before, after in ((loop[i - 1], loop[i]) for loop in pieces for i in range(len(loop))):
        if norm(marks - after.start).min() > slack:
            continue
        here = [
            condition
            for condition, some in zip(held, places, strict=True)
            if any(
                math.dist(place, after.start) < slack
                if isinstance(place, tuple)
                else covers(place, before, 0.5, slack) or covers(place, after, 0.5, slack)
                for place in some
            )
        ]
        for axis in (0, 1):
            names = {c.value[axis]: c.name for c in here if c.value[axis] is not None}
            require(
                len(names) < 2,
                f"{' and '.join(names.values())} move {spelled(after.start)} by different amounts "
                f"along {'xy'[axis]}, which would tear it. Leave a free stretch between them.",
            )
