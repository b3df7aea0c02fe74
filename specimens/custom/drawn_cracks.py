"""Cracks as people type them: crossing each other, and ending nearly on an edge."""

from collections.abc import Sequence

import numpy as np

from specimens.base.arrays import as_point, format_point, norm
from specimens.custom.loading.boundary_selection import REACH
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Curve, Line, arc_through
from specimens.geometry.network import WELD, crossing_points, cut_at

# A ligament wider than this share of the crack beside it is meant.
_MEANT = 1e-3


def joined_cracks(
    cracks: Sequence[Curve], edges: Sequence[Curve], size: float
) -> tuple[list[Curve], list[str]]:
    """The cracks, joined to the edges and to each other, and a note for each end that moved."""
    slack, warnings = WELD * size, []
    joined = _once(cracks, slack)
    for index, end in np.ndindex(len(joined), 2):
        crack, others = joined[index], [*edges, *joined[:index], *joined[index + 1 :]]
        ends = [crack.start, crack.end]
        distances, t = CurveSet(others).nearest(np.array(ends[end]))
        nearest = int(distances.argmin())
        if not slack < distances[nearest] < min(REACH * size, _MEANT * crack.length):
            continue
        other, gap = others[nearest], float(distances[nearest])
        # So close to a vertex, the foot would leave a sliver of an edge.
        is_at_vertex = min(t[nearest], 1 - t[nearest]) * other.length < 3 * gap
        warnings.append(
            f"The crack's end at {format_point(ends[end])} misses an edge by only {gap:.2g} mm, "
            "and is taken to be on it."
        )
        ends[end] = as_point(other.point(np.round(t[nearest]) if is_at_vertex else t[nearest]))
        joined[index] = (
            Line(*ends)
            if isinstance(crack, Line)
            else arc_through(ends[0], as_point(crack.point(0.5)), ends[1])
        )
    return (cut_at(joined, crossing_points(joined, slack), slack) if joined else []), warnings


def _once(cracks: Sequence[Curve], slack: float) -> list[Curve]:
    """Without the way back of a run that goes in and comes back."""
    curve_set = CurveSet(cracks)
    same = norm(curve_set.middles[:, None] - curve_set.middles) < slack
    same &= norm(curve_set.starts[:, None] - curve_set.ends) < slack
    return [crack for index, crack in enumerate(cracks) if not same[index, :index].any()]
