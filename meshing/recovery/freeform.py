"""Curves that are neither lines nor circles: ellipses exactly, and the rest as tangent arcs."""

import math
from itertools import pairwise

import numpy as np

from meshing.recovery.chain import Chain, Piece, bow, signed_turn
from specimens.base.arrays import Array, as_point, norm, unit
from specimens.geometry.curves import Arc, Curve

# How far a pair of arcs may pass from a node, over its chord.
_DEPARTURE = 1e-3


def with_free_forms(chain: Chain, pieces: list[Piece]) -> list[Piece]:
    """Replace each smooth run of three or more short pieces by one curve."""
    if len(pieces) > 2 and (ellipse := ellipse_through(chain, 0, chain.facets)):
        return ellipse
    runs = [[pieces[0]]]
    for before, after in pairwise(pieces):
        are_short = _is_short(chain, before) and _is_short(chain, after)
        if are_short and _is_smooth(chain, after.first):
            runs[-1].append(after)
        else:
            runs.append([after])
    result = []
    for run in runs:
        first, last = run[0].first, run[-1].last
        if len(run) < 3 or last - first < 4:
            result += run
        else:
            result += ellipse_through(chain, first, last) or _spline(chain, first, last)
    return result


def _is_short(chain: Chain, piece: Piece) -> bool:
    """Tell whether the piece is so short that any smooth curve would fit it as well."""
    curve, slack = piece.curves[0], chain.slack[piece.first : piece.last + 1].max()
    if isinstance(curve, Arc):
        return piece.facets < 4 or curve.length * abs(curve.sweep) ** 3 < 3000 * slack
    ends = np.abs(chain.turns[[piece.first, piece.last]])
    return piece.facets == 1 or bool(0 < ends.max() * curve.length < 30 * slack)


def _is_smooth(chain: Chain, node: int) -> bool:
    """Tell whether the chain turns at a node about as it does at a neighbour."""
    lengths = chain.lengths[node - 1 : node + 1]
    before, here, after = chain.turns[node - 1 : node + 2]
    # A curve changes its sense of turning only where it is nearly straight.
    alike = [abs(angle) for angle in (before, after) if angle * here > 0 or abs(here) < 0.2]
    allowed = 3 * max(alike, default=0) + 4 * chain.slack[node] / lengths.min()
    return bool(lengths.max() < 5 * lengths.min() and abs(here) <= allowed)


def ellipse_through(chain: Chain, first: int, last: int) -> list[Piece]:
    """Fit an ellipse's arc, with axes along x and y, through both ends and all the nodes."""
    from scipy.linalg import null_space

    points = chain.points[first : last + 1]
    middle, size = points.mean(axis=0), np.ptp(points, axis=0).max()
    local = (points - middle) / size
    terms = np.column_stack([local**2, local, np.ones(len(local))])
    through_ends = null_space(terms[[0, -1]])
    conic = through_ends @ np.linalg.svd(terms @ through_ends, full_matrices=False)[2][-1]
    if last - first < 6 or conic[0] * conic[1] < 1e-8:
        return []
    centre = -conic[2:4] / (2 * conic[:2])
    axes = np.sqrt(np.abs((conic[:2] @ centre**2 - conic[4]) / conic[:2]))
    angles = np.unwrap(np.arctan2(*((local - centre) / axes).T[::-1]))
    # The equation's residual over its gradient is a node's distance from the ellipse.
    allowed = (
        2 * chain.slack[first : last + 1].max() / size * norm(2 * conic[:2] * (local - centre))
    )
    steps = np.diff(angles)
    if (np.abs(terms @ conic) > allowed).any() or (steps * steps[0] <= 0).any():
        return []
    arc = Arc(as_point(middle + size * centre), as_point(size * axes), angles[0], angles[-1])
    return [Piece(first, last, (arc,), "ellipse")]


def _spline(chain: Chain, first: int, last: int) -> list[Piece]:
    """Return pairs of arcs that take their end tangents from the cubic spline through the nodes."""
    from scipy.interpolate import CubicSpline

    run = chain[first : last + 1]
    along = np.append(0, np.cumsum(run.lengths))
    periodic = run.closed and abs(run.turns[0]) <= 3 * np.abs(run.turns[[1, -2]]).max()
    ends = "periodic" if periodic else "not-a-knot"
    tangents = unit(CubicSpline(along, run.points, bc_type=ends)(along, 1))

    def pair(start: int, end: int) -> Piece | None:
        if end > start + 1 and np.abs(run.turns[start + 1 : end]).sum() > 1.5:
            return None
        curves = _biarc(run.points[[start, end]], tangents[[start, end]])
        leeway = 2 + _DEPARTURE * (along[end] - along[start]) / run.slack[start : end + 1].max()
        return run.fitted(start, end, curves, "spline", leeway)

    pairs: list[Piece] = []
    while (start := pairs[-1].last if pairs else 0) < run.facets:
        shortest = _biarc(run.points[start : start + 2], tangents[start : start + 2])
        pairs.append(run.longest(pair, start, Piece(start, start + 1, shortest, "spline")))
    return [Piece(first, last, tuple(curve for one in pairs for curve in one.curves), "spline")]


def _biarc(ends: Array, tangents: Array) -> tuple[Curve, Curve]:
    """Return two arcs that meet smoothly, with equal tangent lengths."""
    chord = ends[1] - ends[0]
    ahead, square = chord @ tangents.sum(axis=0), chord @ chord
    reach = square / (ahead + math.sqrt(ahead**2 + norm(tangents[0] - tangents[1]) ** 2 * square))
    joint = (ends.sum(axis=0) + reach * (tangents[0] - tangents[1])) / 2
    return (
        bow(ends[0], joint, float(signed_turn(tangents[0], joint - ends[0]))),
        bow(joint, ends[1], float(signed_turn(ends[1] - joint, tangents[1]))),
    )
