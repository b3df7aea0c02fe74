"""Cut a V, rounded or keyhole notch into a drawn boundary, or two of them back to back."""

import math

import numpy as np

from specimens.base.arrays import Point, as_point, cross, format_point, heading, unit
from specimens.base.errors import InputError, require
from specimens.geometry.curves import Curve, Line, Loop, closed_loop, distance_to
from specimens.geometry.network import WELD, backwards, meetings
from specimens.standard.notches import NotchShape


def slit(centre: Point, inwards: Point, shape: NotchShape) -> Loop:
    """Build a crack, slot or rhombus whose two tips are `shape.depth` from its centre."""
    halves = (
        shape.profile(centre, way, math.inf)[0] for way in (inwards, (-inwards[0], -inwards[1]))
    )
    return closed_loop([part for half in halves for part in half])


def notched(loop: Loop, mouth: Point, inwards: Point, shape: NotchShape, slot: float = 0) -> Loop:
    """Build the loop with a notch whose axis starts at `mouth`, where two of its curves meet.

    Each flank runs back from the root until it meets the curve on its own side. Once the gap is
    as wide as a `slot`, the flanks run parallel.
    """
    reach = sum(curve.length for curve in loop) + shape.depth
    slack = WELD * reach / 10
    index = next((n for n, c in enumerate(loop) if math.dist(c.start, mouth) < slack), None)
    require(index is not None, f"the notch at {format_point(mouth)} lies in the mouth of another.")
    after, *rest, before = (*loop[index:], *loop[:index])
    onwards = unit(np.array(before.tangent(1.0))) + unit(np.array(after.tangent(0.0)))
    side = 1 if cross(onwards, np.array(inwards)) > 0 else -1
    tip = as_point(mouth + shape.depth * np.array(inwards))
    first, start = _to_edge(_flank(tip, inwards, shape, side, reach, slot), before, mouth, slack)
    last, end = _to_edge(_flank(tip, inwards, shape, -side, reach, slot), after, mouth, slack)
    curves = [before.part(0.0, start), *backwards(first), *last, after.part(end, 1.0), *rest]
    return tuple(curve for curve in curves if curve.length > slack)


def _flank(
    tip: Point, inwards: Point, shape: NotchShape, side: int, reach: float, slot: float
) -> list[Curve]:
    """Return half of the root and a long flank, from the tip outwards. `side` +1 is the left."""
    ahead = math.atan2(inwards[1], inwards[0])
    root = [shape.root(tip, inwards, 0.0, side * shape.turn_to_flank)] if shape.radius else []
    start = root[0].end if root else tip
    away = -heading(ahead - side * math.radians(shape.opening) / 2)
    if not (slot and shape.opening):
        return [*root, Line(start, as_point(start + reach * away))]
    room = slot / 2 - shape.radius * math.sin(shape.turn_to_flank)
    require(room > 0, f"a slot of {slot:g} mm is narrower than the root of its notch. Widen it.")
    kink = as_point(start + room / math.sin(math.radians(shape.opening) / 2) * away)
    return [*root, Line(start, kink), Line(kink, as_point(kink - reach * np.array(inwards)))]


def _to_edge(
    flank: list[Curve], edge: Curve, mouth: Point, slack: float
) -> tuple[list[Curve], float]:
    """Return the flank as far as the edge, and the edge's parameter there."""
    for index, piece in enumerate(flank):
        # Rounding can hide a meeting at the very end of either curve.
        spots = [*meetings(piece, edge, slack), *np.array([mouth, piece.end])]
        spots = [p for p in spots if max(distance_to(piece, p), distance_to(edge, p)) < slack]
        if spots:
            lip = min(spots, key=lambda spot: float(piece.nearest(spot)))
            last = piece.part(0.0, float(piece.nearest(lip)))
            return [*flank[:index], last], float(edge.nearest(lip))
    raise InputError(
        f"a flank of the notch at {format_point(mouth)} misses the edge beside it. Reduce the "
        "notch's opening, depth or radius, or check its direction."
    )
