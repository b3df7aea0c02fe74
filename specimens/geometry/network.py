"""Curves as a plane graph: where they meet, and the loops that they make."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from specimens.base.arrays import Array, angle_between, cross, heading, left_of, norm, turn, unit
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Arc, Curve, Line, Loop, distance_to, split

#: Points closer than this share of the body's size are one point.
WELD = 1e-9


def area(loop: Sequence[Curve]) -> float:
    """Return the signed area, which is positive for a loop that runs anticlockwise."""
    total = 0.0
    for curve in loop:
        start, end = np.subtract([curve.start, curve.end], loop[0].start)
        total += float(cross(start, end))
        if isinstance(curve, Arc):
            total += math.prod(curve.semi_axes) * (curve.sweep - math.sin(curve.sweep))
    return total / 2


def backwards(curves: Sequence[Curve]) -> Loop:
    return tuple(curve.part(1.0, 0.0) for curve in reversed(curves))


def material_angle(before: Curve, after: Curve) -> float:
    """Return the angle on the left where one curve meets the next. It is 2π at a crack's tip."""
    x, y = before.tangent(1.0)
    angle = angle_between(after.tangent(0.0), (-x, -y))
    if 1e-7 < angle < math.tau - 1e-7:
        return angle
    # The curves are tangent, and how they diverge tells a cusp of material from a crack.
    step = 0.01 * min(before.length, after.length)
    chords = after.at(step / after.length), before.at(1 - step / before.length)
    return 0.0 if 1e-6 < turn(*np.subtract(chords, after.start)) < math.pi else math.tau


def probes(curves: Sequence[Curve]) -> tuple[Array, Array]:
    """Return a point on each curve and a ray to its left, both offset to miss every vertex."""
    points = np.array([curve.point(0.4142135624) for curve in curves])
    onwards = unit(np.array([curve.velocity(0.4142135624) for curve in curves]))
    return points, unit(left_of(onwards) + 0.2718281828 * onwards)


def cut_at(curves: Sequence[Curve], points: Array, slack: float) -> list[Curve]:
    """Return the curves, cut wherever one of the points lies on them."""
    if not (len(curves) and len(points)):
        return list(curves)
    distances, t = CurveSet(curves).nearest(points)
    cuts: list[list[float]] = [[] for _ in curves]
    for index, column in np.argwhere(distances < slack).tolist():
        curve, point = curves[index], points[column].tolist()
        if min(math.dist(curve.start, point), math.dist(curve.end, point)) > slack:
            cuts[index].append(t[index, column])
    return [
        piece
        for curve, places in zip(curves, cuts, strict=True)
        for piece in (split(curve, places, slack / curve.length) if places else [curve])
    ]


def crossing_points(curves: Sequence[Curve], slack: float) -> Array:
    """Return where two of the curves cross, away from the ends of both."""
    samples = np.array([curve.point(np.linspace(0, 1, 17)) for curve in curves])
    margins = np.array([[c.length / 32 * isinstance(c, Arc) + slack] for c in curves])
    low, high = samples.min(axis=1) - margins, samples.max(axis=1) + margins
    overlap = (low[:, None] <= high).all(axis=-1)
    found = [
        point
        for i, j in np.argwhere(np.triu(overlap & overlap.T, 1))
        for point in meetings(curves[i], curves[j], slack)
        # Rounding moves the meeting of two tangent curves by its square root.
        if norm(samples[[i, j], ::16] - point).min() > 100 * slack
    ]
    return np.reshape(found, (-1, 2))


def trace(pieces: Sequence[Curve], slack: float) -> list[Loop]:
    """Join pieces into loops, each turn keeping to the material on the left."""
    starts = CurveSet(pieces).starts
    following = []
    for piece in pieces:
        options = np.flatnonzero(norm(starts - piece.end) < 2 * slack).tolist()
        if len(options) > 1:
            options.sort(key=lambda index: material_angle(piece, pieces[index]))
        following.append(options[0])
    loops, unused = [], dict.fromkeys(range(len(pieces)))
    while unused:
        index, loop = next(iter(unused)), []
        while index in unused:
            del unused[index]
            loop.append(pieces[index])
            index = following[index]
        loops.append(_merged(loop, slack))
    return loops


def meetings(first: Curve, second: Curve, slack: float) -> Iterator[Array]:
    """Yield the points that two curves share, unless they run along each other."""
    if isinstance(second, Line):
        first, second = second, first
    if isinstance(first, Line):
        if isinstance(second, Line) and abs(cross(unit(first.vector), second.vector)) < 2 * slack:
            return
        t = second.crossings(np.array(first.start), first.vector)[1]
        points = second.point(t[~np.isnan(t)])
    else:
        # Round one ellipse, the other's equation is a trigonometric polynomial of degree two.
        assert isinstance(second, Arc)
        around = heading(np.arange(5) * math.tau / 5) * first.semi_axes + first.centre
        values = (((around - second.centre) / second.semi_axes) ** 2).sum(axis=1) - 1
        if np.abs(values).max() * max(second.semi_axes) < 4 * slack:
            return
        terms = np.fft.fft(values)[[2, 1, 0, 4, 3]]
        roots = np.roots(np.where(np.abs(terms) > 1e-12 * np.abs(terms).max(), terms, 0))
        points = heading(np.angle(roots)) * first.semi_axes + first.centre
    yield from points[np.maximum(distance_to(first, points), distance_to(second, points)) < slack]


def _merged(loop: list[Curve], slack: float) -> Loop:
    """Merge each run of the loop that follows one line or one ellipse into one curve."""
    merged = loop[:1]
    for curve in loop[1:]:
        whole = _joined(merged[-1], curve, slack)
        merged[-1:] = [whole] if whole else [merged[-1], curve]
    if len(merged) > 1 and (whole := _joined(merged[-1], merged[0], slack)):
        merged = [whole, *merged[1:-1]]
    return tuple(merged)


def _joined(first: Curve, second: Curve, slack: float) -> Curve | None:
    if isinstance(first, Line) and isinstance(second, Line) and first.vector @ second.vector > 0:
        whole = Line(first.start, second.end)
        return whole if distance_to(whole, np.array(first.end)) < slack / 100 else None
    if isinstance(first, Arc) and isinstance(second, Arc) and first.sweep * second.sweep > 0:
        gap = math.dist(first.centre, second.centre) + math.dist(first.semi_axes, second.semi_axes)
        if gap < slack / 10:
            last_angle = first.last_angle + second.sweep
            return Arc(first.centre, first.semi_axes, first.first_angle, last_angle)
    return None
