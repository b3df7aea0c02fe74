"""Join a drawing's lines and curves into an outline with holes, and fill it with triangles."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from meshing.files.contents import FileMesh, as_faces, group
from meshing.gmsh_session import gmsh_model
from specimens.base.arrays import Array, as_point, cross, format_point, norm
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError, refusing
from specimens.base.limits import SMALLEST_FEATURE

# Ends within this share of the drawing's size are meant to meet.
_WIDEST_GAP = 1e-4
_MOST_STROKES = 4000
_REMEDY = "Delete what is not the part's edge, make it dashed, or switch its layer off."


@dataclass(frozen=True, eq=False)
class Stroke:
    """Points along one line or smooth curve, so many that its shape can be recovered."""

    points: Array
    layer: str
    is_line: bool


def sampled(curve: Callable[[Array], Array], first: float, last: float) -> Array:
    """Sample a parametric curve in 16 steps, and 100 more for each full turn."""
    fine = np.linspace(first, last, 1001)
    steps = np.diff(curve(fine), axis=0)[:, :2]
    lengths = norm(steps)
    if not lengths.any():
        return curve(fine[[0, -1]])
    turns = np.abs(np.arctan2(cross(steps[:-1], steps[1:]), (steps[:-1] * steps[1:]).sum(axis=1)))
    turns = np.convolve(turns, [0.5, 0.5])
    count = np.append(0, np.cumsum(16 * lengths / lengths.sum() + 100 * turns / math.tau))
    return curve(np.interp(np.linspace(0, count[-1], round(count[-1]) + 1), count, fine))


def filled(strokes: Sequence[Stroke]) -> FileMesh:
    """Mesh the body inside the outermost loop, with a group of edges for each layer."""
    every = np.concatenate([stroke.points for stroke in strokes])
    if not (np.abs(every) < 1e30).all():
        raise InputError("a coordinate is not a finite number. Export it again.")
    size = float(np.ptp(every[:, :2], axis=0).max())
    if np.ptp(every[:, 2]) >= 1e-6 * size:
        raise InputError("it does not lie in one plane z = constant. Export a flat view.")
    loops, gap = _loops(_distinct(strokes, size), _WIDEST_GAP * size)
    rings = [np.concatenate([stroke.points[:-1] for stroke in loop]) for loop in loops]
    firsts = np.cumsum([0, *map(len, rings)])
    points, starts = np.concatenate(rings), np.arange(firsts[-1])
    following = [np.roll(rows, -1) for rows in np.split(starts, firsts[1:-1])]
    edges = np.column_stack([starts, np.concatenate(following)])
    _require_no_crossing(points, edges)
    points, triangles = _triangulated(points, edges, firsts, _outermost(rings))
    layers = np.array([s.layer for loop in loops for s in loop for _ in s.points[1:]])
    groups = {str(name): group(edges=[edges[layers == name]]) for name in np.unique(layers)}
    warnings = []
    if gap > SMALLEST_FEATURE * size:
        warnings.append(diagnose("drawing-gaps-closed", gap=float(gap)))
    if len(facets := [joint for loop in loops for joint in _slight_corners(loop)]) > 5:
        warnings.append(diagnose("drawing-facets", count=len(facets), first=as_point(facets[0])))
    flat = np.pad(points, [(0, 0), (0, 1)])
    return FileMesh(flat, as_faces(triangles, 3, 1), groups, tuple(warnings))


def _distinct(strokes: Sequence[Stroke], size: float) -> list[Stroke]:
    """Lay the strokes in the plane, and drop those that are tiny or that repeat another."""

    slack = SMALLEST_FEATURE * size
    flat = [replace(stroke, points=stroke.points[:, :2]) for stroke in strokes]
    flat = [stroke for stroke in flat if np.ptp(stroke.points, axis=0).max() > slack]
    if not 0 < len(flat) <= _MOST_STROKES:
        raise InputError(
            f"it has {len(flat)} lines and curves, and from 1 to {_MOST_STROKES} are read. Export "
            "the part's outline alone, with its curves as arcs or splines."
        )
    marks = np.array([[*s.points.mean(axis=0), *s.points.std(axis=0)] for s in flat])
    repeats = {
        second
        for first, second in KDTree(marks).query_pairs(slack)
        if (a := flat[first].points).shape == (b := flat[second].points).shape
        and min(np.abs(a - b).max(), np.abs(a - b[::-1]).max()) < slack
    }
    return [stroke for index, stroke in enumerate(flat) if index not in repeats]


def _loops(strokes: list[Stroke], reach: float) -> tuple[list[list[Stroke]], float]:
    """Join the strokes into loops, and return the widest gap. End 2k is stroke k's start."""

    ends = np.concatenate([stroke.points[[0, -1]] for stroke in strokes])
    own = np.arange(len(ends))
    gaps, near = KDTree(ends).query(ends, k=3)
    partner = np.where(near[:, 0] == own, near[:, 1], near[:, 0])
    is_fork = (gaps[:, 2] <= 2 * gaps[:, 1] + 1e-6 * reach) & (gaps[:, 2] < reach)
    for faulty, fault in (
        (is_fork, "meets two or more others"),
        ((gaps[:, 1] > reach) | (partner[partner] != own), "has a loose end"),
    ):
        if faulty.any():
            end = int(faulty.argmax())
            raise InputError(
                f"a line on layer {strokes[end // 2].layer} {fault} at {format_point(ends[end])}, "
                f"so the outline is not clear. Close any gap. {_REMEDY} Give a crack as "
                "specimen.cracks."
            )
    # A line keeps its ends, so that it keeps its direction.
    rank = own + len(ends) * np.repeat([not stroke.is_line for stroke in strokes], 2)
    joints = ends[np.where(rank < rank[partner], own, partner)]
    loops, unused = [], set(range(len(strokes)))
    while unused:
        loop, end = [], 2 * min(unused)
        while end // 2 in unused:
            unused.remove(end // 2)
            stroke = strokes[end // 2]
            points = stroke.points[::-1] if end % 2 else stroke.points
            loop.append(replace(stroke, points=_stretched(points, joints[[end, end ^ 1]])))
            end = int(partner[end ^ 1])
        loops.append(loop)
    return loops, float(gaps[:, 1].max())


def _stretched(points: Array, ends: Array) -> Array:
    """Turn and scale the points to reach between the ends. An arc stays an arc."""
    old, new = points @ [1, 1j], ends @ [1, 1j]
    is_closed = abs(old[-1] - old[0]) < 10 * np.abs(new - old[[0, -1]]).max() or new[0] == new[1]
    if not is_closed and (new != old[[0, -1]]).any():
        old = new[0] + (old - old[0]) * (new[1] - new[0]) / (old[-1] - old[0])
    return np.vstack([ends[0], np.column_stack([old.real, old.imag])[1:-1], ends[1]])


def _require_no_crossing(points: Array, edges: Array) -> None:

    starts, steps = points[edges[:, 0]], points[edges[:, 1]] - points[edges[:, 0]]
    middles, lengths = starts + steps / 2, norm(steps)
    # Of two edges that meet, the longer has the other's middle within its own length.
    near = KDTree(middles).query_ball_point(middles, 1.001 * lengths)
    a, b = np.repeat(np.arange(len(near)), list(map(len, near))), np.concatenate(near)
    apart = (edges[a, :, None] != edges[b, None, :]).all(axis=(1, 2))
    a, b = a[apart], b[apart]
    arms, skew = starts[b] - starts[a], cross(steps[a], steps[b])
    is_parallel = np.abs(skew) <= 1e-9 * lengths[a] * lengths[b]
    divisor = np.where(is_parallel, 1, skew)
    shares = np.array([cross(arms, steps[b]), cross(arms, steps[a])]) / divisor
    overlap = (np.abs(cross(arms, steps[a])) <= 1e-9 * lengths[a] ** 2) & (
        2 * norm(middles[a] - middles[b]) <= lengths[a] + lengths[b]
    )
    meets = np.where(is_parallel, overlap, (np.abs(shares - 0.5) < 0.5 + 1e-9).all(axis=0))
    if meets.any():
        place = format_point(middles[b[meets][lengths[b[meets]].argmin()]])
        raise InputError(f"its lines cross or touch near {place}. Trim them. {_REMEDY}")


def _outermost(rings: list[Array]) -> int:
    """Return the loop that encloses all the others, none of which may enclose another."""
    marks = np.array([ring[0] for ring in rings]) @ [1, 1j]
    depths = np.zeros(len(rings), dtype=int)
    for index, ring in enumerate(rings):
        others = np.arange(len(rings)) != index
        arms = ring @ [1, 1j] - marks[others, None]
        depths[others] += np.abs(np.angle(np.roll(arms, -1, 1) * arms.conj()).sum(axis=1)) > math.pi
    bodies = np.flatnonzero(depths % 2 == 0)
    if len(bodies) > 1:
        places = " and ".join(format_point(rings[index][0]) for index in bodies[:2])
        raise InputError(
            f"it has {len(bodies)} separate outlines, as through {places}: several parts or views, "
            f"a frame, or a counterbore. {_REMEDY}"
        )
    return int(bodies[0])


def _triangulated(points: Array, edges: Array, firsts: Array, outer: int) -> tuple[Array, Array]:
    """Return the points, with any that gmsh adds after them, and the triangles."""
    # Algorithm 3 joins the boundary's points, and adds none inside.
    with gmsh_model({"Mesh.Algorithm": 3, "Mesh.ElementOrder": 1, "Mesh.RecombineAll": 0}) as gmsh:
        geo, origin = gmsh.model.geo, points.min(axis=0)
        for tag, (x, y) in enumerate((points - origin).tolist(), 1):
            geo.addPoint(x, y, 0, tag=tag)
        for tag, (start, end) in enumerate((edges + 1).tolist(), 1):
            geo.mesh.setTransfiniteCurve(geo.addLine(start, end, tag), 2)
        loops = [geo.addCurveLoop(range(a + 1, b + 1)) for a, b in pairwise(firsts.tolist())]
        geo.addPlaneSurface([loops.pop(outer), *loops])
        geo.synchronize()
        # gmsh raises nothing more specific.
        with refusing(Exception, message="its outline cannot be filled ({reason}). Simplify it."):
            gmsh.model.mesh.generate(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        triangles = gmsh.model.mesh.getElementsByType(2)[1].reshape(-1, 3).astype(int) - 1
    added = coordinates.reshape(-1, 3)[np.argsort(tags)][len(points) :, :2] + origin
    return np.vstack([points, added]), triangles


def _slight_corners(loop: list[Stroke]) -> list[Array]:
    corners = []
    for before, after in zip(loop, [*loop[1:], loop[0]], strict=True):
        first, second = (stroke.points[-1] - stroke.points[0] for stroke in (before, after))
        turn = abs(math.degrees(math.atan2(cross(first, second), first @ second)))
        if before.is_line and after.is_line and 0.5 < turn < 25:
            corners.append(after.points[0])
    return corners
