"""Boundary conditions as users state them, placed on a body as supports and loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, Literal

import numpy as np

from specimens.base.arrays import Array, Point, as_point, format_point, norm
from specimens.base.errors import error_context, require
from specimens.custom.loading.boundary_selection import Path, find_hole, find_places
from specimens.custom.loading.revolving import girth, off_axis, section_loads
from specimens.custom.loading.tractions import bearing, bending, varying
from specimens.geometry.curves import Curve, Line, distance_to
from specimens.geometry.network import WELD, cut_at
from specimens.model.loads import Force, Load, Place, PrescribedDisplacement, Pressure
from specimens.model.outline import Outline, RigidEdge, Support
from specimens.model.revolution import is_round


@dataclass(frozen=True)
class Condition:
    """A support or a load as the user states it.

    `value` is a pressure, or a pair along x and y, in which None leaves a displacement free.

    Two pressures or two tractions are those at the ends of a `Path`. A force, a moment and a pin's
    force are totals over the place and the thickness. Curves on a crack take both its faces, or
    with `one_face` the one that has the material on their left. A grip's value says if it turns.
    """

    place: Point | Path | tuple[Curve, ...]
    kind: Literal[
        "displacement", "traction", "pressure", "force", "moment", "torque", "pin", "rigid"
    ]
    value: Any
    name: str = "boundary"
    one_face: bool = False
    #: The angle over which a pin bears on its hole, in degrees.
    contact: float = 180.0


def with_conditions(outline: Outline, conditions: Sequence[Condition], thickness: float) -> Outline:
    """Return the outline with its supports and loads. Its one load case is per unit thickness."""
    supports: list[Support | RigidEdge] = []
    loads: list[Load] = []
    # One table's force, moment and torque share their place.
    find = cache(partial(find_places, outline))
    for condition in conditions:
        with error_context(condition.name):
            if is_round(outline):
                require(condition.kind != "pin", "a pin's hole cannot run round the axis.")
            else:
                require(
                    condition.kind != "torque", 'a torque needs analysis.plane = "axisymmetric".'
                )
            if condition.kind == "pin":
                places: list[Place] = [*find_hole(outline, condition.place)]
            else:
                places = find(condition.place, condition.one_face)
            if is_round(outline):
                places = off_axis(outline, places, condition.kind, condition.value)
                thickness = girth(places) if places else 1.0
            if condition.kind == "rigid":
                supports += _grip(outline, places, bool(condition.value), supports)
                continue
            if condition.kind == "moment" and _is_gripped(places, supports):
                places = [max(places, key=lambda place: math.dist(*place_ends(place)))]
            if np.any(_numbers(condition)):
                loads += _loads(condition, places, thickness, is_round(outline))
        if condition.kind == "displacement":
            axes = tuple(axis for axis in (0, 1) if condition.value[axis] is not None)
            supports += [Support(place, axes) for place in places]
    # A displacement that is stated twice must not move its place twice as far.
    shifts = dict.fromkeys(load for load in loads if isinstance(load, PrescribedDisplacement))
    loads = [load for load in loads if not isinstance(load, PrescribedDisplacement)]
    _require_agreement(outline, conditions)
    gripped = [support.place for support in supports if isinstance(support, RigidEdge)]
    require(
        not touch(gripped, [shift.place for shift in shifts], WELD * outline.size),
        "a displacement is prescribed on a rigid grip. A displacement moves its whole stretch "
        "alike, so leave out `rigid` there.",
    )
    return replace(outline, supports=tuple(supports), loads=((*loads, *shifts),))


def place_ends(place: Place) -> list[Point]:
    return [place] if isinstance(place, tuple) else [place.start, place.end]


def covers(place: Place, curve: Curve, t: float, slack: float) -> bool:
    """Tell whether a place includes point t of a boundary curve, on the same face of a crack."""
    point = curve.point(t)
    if isinstance(place, tuple) or distance_to(place, point) > slack:
        return False
    return bool(place.velocity(place.nearest(point)) @ curve.velocity(t) > 0)


def _grip(
    outline: Outline, places: list[Place], turns: bool, earlier: Sequence[Support | RigidEdge]
) -> list[RigidEdge]:
    lines = [place for place in places if isinstance(place, Line)]
    require(
        len(lines) == len(places), "a rigid grip needs straight stretches. Give them as `along`."
    )
    grips = [support for support in earlier if isinstance(support, RigidEdge)]
    require(
        not touch(lines, [grip.place for grip in grips], WELD * outline.size),
        "this rigid grip touches another. Give both stretches in one `along`, or leave a gap.",
    )
    return [RigidEdge(line, len(grips), turns) for line in lines]


def _is_gripped(places: list[Place], supports: Sequence[Support | RigidEdge]) -> bool:
    """Tell whether all the places lie on one rigid grip, where a moment may act anywhere."""
    grips = {s.place: s.grip for s in supports if isinstance(s, RigidEdge)}
    return {*places} <= {*grips} and len({grips[p] for p in grips if p in places}) == 1


def touch(some: Sequence[Place], others: Sequence[Place], slack: float) -> bool:
    return any(
        distance_to(one, np.array(end)) < slack
        for first, second in ((some, others), (others, some))
        for one in first
        for other in second
        for end in place_ends(other)
    )


def _numbers(condition: Condition) -> Array:
    return np.nan_to_num(np.array(condition.value, dtype=float))


def _loads(
    condition: Condition, places: list[Place], thickness: float, is_round: bool
) -> list[Load]:
    value = _numbers(condition)
    if condition.kind == "displacement":
        return [PrescribedDisplacement(place, as_point(value)) for place in places]
    curves = [place for place in places if not isinstance(place, tuple)]
    if not curves:
        require(
            condition.kind == "force",
            f"a {condition.kind} needs a stretch of the boundary. Use `along`, or give a `force`.",
        )
        return [Force(places[0], as_point(value / thickness))]
    if is_round and condition.kind in ("moment", "torque"):
        return [*section_loads(curves, condition.kind, float(value))]
    if condition.kind == "moment":
        return [*bending(curves, float(value) / thickness)]
    if condition.kind == "pin":
        return [*bearing(curves, value / thickness, condition.contact)]
    if value.ndim > (condition.kind != "pressure"):
        assert isinstance(condition.place, Path)
        return [*varying(curves, condition.place.points, value)]
    if condition.kind == "pressure":
        return [Pressure(curve, float(value)) for curve in curves]
    if condition.kind == "force":
        value = value / (thickness * sum(curve.length for curve in curves))
    return [Force(curve, as_point(value * curve.length)) for curve in curves]


def _require_agreement(outline: Outline, conditions: Sequence[Condition]) -> None:
    """Refuse a jump in a prescribed displacement, which would take infinite energy."""
    prescribed = [c for c in conditions if c.kind == "displacement"]
    if not any(np.any(_numbers(condition)) for condition in prescribed):
        return
    slack = WELD * outline.size
    places = [find_places(outline, c.place, c.one_face) for c in prescribed]
    marks = np.array([end for some in places for place in some for end in place_ends(place)])
    pieces = [cut_at(loop, marks, slack) for loop in outline.loops]
    for before, after in ((loop[i - 1], loop[i]) for loop in pieces for i in range(len(loop))):
        if norm(marks - after.start).min() > slack:
            continue
        here = [
            condition
            for condition, some in zip(prescribed, places, strict=True)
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
                f"{' and '.join(names.values())} move {format_point(after.start)} by different "
                f"amounts along {'xy'[axis]}, which would tear it. Leave a free stretch between "
                "them.",
            )
