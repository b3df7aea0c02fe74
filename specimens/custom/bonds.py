"""Give each stretch of a body's interfaces the constants that the user states for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from specimens.base.arrays import Array, Point, format_point
from specimens.base.errors import error_context, require
from specimens.custom.loading.boundary_selection import REACH
from specimens.custom.symmetry.mirror import Mirror
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Arc, Curve, Line, distance_to
from specimens.geometry.network import cut_at
from specimens.materials.interface import Interface
from specimens.model.outline import Outline

_SAMPLES = np.array([0.0, 0.5, 1.0])


@dataclass(frozen=True)
class BondedStretch:
    """The interfaces along a run of `points`, or all of them if there are none."""

    constants: Interface
    points: tuple[Point, ...] = ()
    name: str = "interface"


def bonds_of(
    outline: Outline, stretches: Sequence[BondedStretch], mirrors: Sequence[Mirror]
) -> tuple[tuple[Curve, Interface], ...]:
    """Return the pieces of interface that have constants, each with its constants.

    A stretch with points overrides one without. Otherwise a later stretch overrides an earlier one.
    """
    require(
        bool(outline.interfaces) or not stretches,
        "interface: the body has none. An interface is where a [[region]] meets another material.",
    )
    runs = []
    for stretch in stretches:
        images = [stretch.points]
        for mirror in mirrors:
            images += [tuple(map(mirror.point, points)) for points in images]
        runs.append([np.array(ends) for points in images for ends in pairwise(points)])
    reach = REACH * outline.size
    marks = np.reshape([ends for run in runs for ends in run], (-1, 2))
    pieces = cut_at(outline.interfaces, marks, reach)
    found: dict[Curve, Interface] = {}
    for stretch, run in sorted(zip(stretches, runs, strict=True), key=lambda pair: bool(pair[1])):
        with error_context(f"{stretch.name}.along"):
            own = [piece for ends in run for piece in _between(pieces, ends, reach)]
        found |= dict.fromkeys(own if run else pieces, stretch.constants)
    return tuple(found.items())


def _between(pieces: list[Curve], ends: Array, reach: float) -> list[Curve]:
    """Return the pieces on the line between the `ends`, or else on the shorter path along arcs.

    The line may overhang the body.
    """
    first, last = map(format_point, ends)
    chord = Line(tuple(ends[0].tolist()), tuple(ends[1].tolist()))
    require(chord.length > reach, f"{first} is given twice. Name two points.")
    if straight := [p for p in pieces if distance_to(chord, p.point(_SAMPLES)).max() < reach]:
        return straight
    ways = [
        way
        for start, end in (ends, ends[::-1])
        for way in _arc_paths([p for p in pieces if isinstance(p, Arc)], start, end, reach)
    ]
    require(bool(ways), f"no interface runs from {first} to {last}.")
    lengths = sorted((sum(piece.length for piece in way), k) for k, way in enumerate(ways))
    require(
        len(ways) == 1 or lengths[1][0] > 1.01 * lengths[0][0],
        f"both ways round from {first} to {last} are as long. Add a point between them.",
    )
    return ways[lengths[0][1]]


def _arc_paths(arcs: list[Curve], start: Array, end: Array, reach: float) -> list[list[Curve]]:
    """Return every chain of arcs that leads from `start` to `end`, along each arc's direction."""
    if not arcs:
        return []
    ways: list[list[Curve]] = []
    for k in np.flatnonzero(np.hypot(*(CurveSet(arcs).starts - start).T) < 2 * reach).tolist():
        onwards = np.array(arcs[k].end)
        if np.hypot(*(onwards - end)) < 2 * reach:
            ways.append([arcs[k]])
        else:
            ways += [
                [arcs[k], *way] for way in _arc_paths(arcs[:k] + arcs[k + 1 :], onwards, end, reach)
            ]
    return ways
