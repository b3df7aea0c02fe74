"""Curves from points as people list them: corners, rounded corners and points on arcs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from specimens.base.arrays import Point, as_point, cross, format_point, left_of, norm, unit
from specimens.base.errors import require
from specimens.geometry.curves import Arc, Curve, Line, Loop, arc_through
from specimens.geometry.network import WELD


@dataclass(frozen=True)
class Vertex:
    """A corner, rounded off if it has a `radius`; or a point `on_arc` between its neighbours."""

    point: Point
    radius: float = 0.0
    on_arc: bool = False


def ellipse(centre: Point, semi_axes: Point) -> Loop:
    return (Arc(centre, semi_axes, 0.0, math.tau),)


def sketched(vertices: Sequence[Vertex], closed: bool) -> Loop:
    """Draw curves through the vertices. A closed run may repeat its first point at its end."""
    slack = WELD * float(np.ptp([vertex.point for vertex in vertices], axis=0).max())
    run = [vertices[0]]
    run += [b for a, b in pairwise(vertices) if math.dist(a.point, b.point) > slack]
    if closed and len(run) > 1 and math.dist(run[0].point, run[-1].point) <= slack:
        run.pop()
    require(len(run) >= 2, "it needs two or more distinct points.")
    require(len(run) >= 2 + closed, "it needs three distinct points. A crack goes in `cracks`.")
    for index, vertex in enumerate(run):
        if vertex.on_arc or vertex.radius:
            require(
                closed or 0 < index < len(run) - 1,
                f"{format_point(vertex.point)} is an end, so it must be a plain point.",
            )
    parts = [
        _arc_at(run[index - 1], vertex, run[(index + 1) % len(run)])
        for index, vertex in enumerate(run)
    ]
    curves: list[Curve] = []
    for index, (vertex, part) in enumerate(zip(run, parts, strict=True)):
        curves += [part] if part else []
        following, coming = run[(index + 1) % len(run)], parts[(index + 1) % len(run)]
        if vertex.on_arc or following.on_arc or (index == len(run) - 1 and not closed):
            continue
        line = Line(part.end if part else vertex.point, coming.start if coming else following.point)
        room = float(line.vector @ unit(np.subtract(following.point, vertex.point)))
        require(
            room > -slack,
            f"the edge from {format_point(vertex.point)} to {format_point(following.point)} is "
            f"{-room:.3g} mm too short for the radius at its ends. Reduce the radius.",
        )
        curves += [line] if room > slack else []
    return tuple(curves)


def _arc_at(before: Vertex, vertex: Vertex, after: Vertex) -> Arc | None:
    if not (vertex.on_arc or vertex.radius):
        return None
    require(
        not (before.on_arc or after.on_arc),
        f"{format_point(vertex.point)} is next to a `through` point. An arc needs plain points as "
        "its ends, and a `radius` needs straight edges.",
    )
    arriving = unit(np.subtract(vertex.point, before.point))
    leaving = unit(np.subtract(after.point, vertex.point))
    bend = float(cross(arriving, leaving))
    require(
        abs(bend) > 1e-6,
        f"{format_point(vertex.point)} is in line with its neighbours, so no arc can be drawn "
        "there.",
    )
    if vertex.on_arc:
        return arc_through(before.point, vertex.point, after.point)
    sweep = math.atan2(bend, arriving @ leaving)
    setback = vertex.radius * float(norm(leaving - arriving) / norm(leaving + arriving))
    to_centre = math.copysign(vertex.radius, bend) * left_of(arriving)
    first = math.atan2(-to_centre[1], -to_centre[0])
    centre = as_point(vertex.point - setback * arriving + to_centre)
    return Arc(centre, (vertex.radius, vertex.radius), first, first + sweep)
