"""Build one valid body, and the interfaces of its regions, from drawn loops and cracks."""

import math
from collections.abc import Sequence

import numpy as np

from specimens.base.arrays import Array, format_point, norm
from specimens.base.errors import InputError, require
from specimens.base.limits import require_resolvable
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Curve, Loop
from specimens.geometry.network import WELD, area, backwards, crossing_points, cut_at, probes, trace
from specimens.model.outline import Outline

MOST_CURVES = 2000


def drawn_size(loops: Sequence[Loop]) -> float:
    samples = [curve.point(np.linspace(0, 1, 9)) for loop in loops for curve in loop]
    require(bool(samples), "the outline encloses no area. Give three or more distinct points.")
    return float(np.ptp(np.concatenate(samples), axis=0).max())


def require_few_edges(loops: Sequence[Loop], cracks: Sequence[Curve]) -> None:
    count = sum(map(len, loops)) + 2 * len(cracks)
    require(
        count <= MOST_CURVES,
        f"the outline has {count} edges, and {MOST_CURVES} is the limit. Draw curves as arcs.",
    )


def body_loops(loops: Sequence[Loop], cracks: Sequence[Curve]) -> tuple[Loop, ...]:
    """Return loops with the material on their left, the outer one first, and cracks included."""
    require_few_edges(loops, cracks)
    size = drawn_size(loops)
    slack = WELD * size
    outer, *holes = sorted(loops, key=lambda loop: -drawn_size([loop]) - abs(area(loop)) / size)
    curves = [*_oriented(outer, 1), *(c for hole in holes for c in _oriented(hole, -1))]
    curves = [c for c in (*curves, *cracks, *backwards(cracks)) if c.length > slack]
    pieces = cut_at(curves, CurveSet(curves).starts, slack)
    for point in crossing_points(pieces, slack):
        raise InputError(
            f"the outline crosses itself at {format_point(point)}. List the points in their order "
            "round the boundary, and keep holes and cracks inside it and apart."
        )
    _require_material_on_left(pieces, slack)
    return joined_body(pieces, size)


def joined_body(pieces: Sequence[Curve], size: float) -> tuple[Loop, ...]:
    """Join pieces that do not cross into the loops of one body."""
    outer, *others = sorted(trace(pieces, WELD * size), key=lambda loop: -area(loop))
    if others and area(others[0]) > WELD * size * drawn_size(others[:1]):
        raise InputError(
            f"the part with a corner at {format_point(others[0][0].start)} is cut off from the "
            "rest. Leave a ligament, or draw one part alone."
        )
    for curve in (curve for loop in (outer, *others) for curve in loop):
        require_resolvable(f"the edge from {format_point(curve.start)}", curve.length, size)
    return (outer, *others)


def interfaces(outline: Outline) -> tuple[Curve, ...]:
    """Return the stretches of the regions' borders that separate two different materials."""
    borders = [curve for region in outline.regions for loop in region.loops for curve in loop]
    if not borders:
        return ()
    slack = WELD * outline.size
    curves = [*borders, *outline.curves]
    points = np.concatenate([CurveSet(curves).starts, crossing_points(curves, slack)])
    pieces = cut_at(borders, points, slack)
    spots, rays = probes(pieces)
    inside = (outline.curve_set.winding(spots) == 1) & (_clearance(outline, spots) > slack)
    left, right = (outline.region_at(spots + side * 10 * slack * rays) for side in (1, -1))
    middles = CurveSet(pieces).middles
    repeated = np.tril(norm(middles[:, None] - middles) < slack, -1).any(axis=1)
    joined = (
        k if region.joins is None else region.joins for k, region in enumerate(outline.regions)
    )
    whole = np.array([*joined, -1])
    kept = [pieces[i] for i in np.flatnonzero(inside & (whole[left] != whole[right]) & ~repeated)]
    for piece in kept:
        name = f"the regions' border from {format_point(piece.start)}"
        require_resolvable(name, piece.length, outline.size)
    spots, rays = probes(outline.curves)
    seen = {*left[inside], *right[inside], *outline.region_at(spots + 10 * slack * rays)}
    for index, region in enumerate(outline.regions):
        require(
            index in seen,
            f"{region.name} covers none of the body, or a later region hides it. Check its points.",
        )
    return tuple(kept)


def _clearance(outline: Outline, points: Array) -> Array:
    return outline.curve_set.nearest(points)[0].min(axis=0)


def _oriented(loop: Loop, sense: int) -> Loop:
    return loop if math.copysign(1, area(loop)) == sense else backwards(loop)


def _require_material_on_left(pieces: list[Curve], slack: float) -> None:
    curve_set = CurveSet(pieces)
    spots, rays = probes(pieces)
    copies = (norm(curve_set.middles[:, None] - curve_set.middles) < slack).sum(axis=1)
    left, right = (curve_set.winding(spots, side * rays, slack) for side in (1, -1))
    for index in np.flatnonzero((left != 1) | (right != copies - 1)):
        raise InputError(
            f"the edge from {format_point(pieces[index].start)} to "
            f"{format_point(pieces[index].end)} "
            "does not border the material: it lies outside the body, in a hole or on another edge, "
            "or the outline crosses itself at a point. Check the points and their order."
        )
    shared = norm(curve_set.starts[:, None] - curve_set.starts) < slack
    for index in np.flatnonzero((shared.sum(axis=1) > 1) & ~(shared & (copies > 1)).any(axis=1)):
        raise InputError(
            f"the outline touches itself at {format_point(pieces[index].start)}. Leave a ligament "
            "there, or a gap."
        )
