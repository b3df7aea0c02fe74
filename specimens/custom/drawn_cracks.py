"""Tidy typed cracks, which may cross each other or end just short of an edge."""

from collections.abc import Sequence

import numpy as np

from specimens.base.arrays import as_point, norm
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.custom.loading.boundary_selection import REACH
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Curve, Line, arc_through
from specimens.geometry.network import WELD, crossing_points, cut_at

# A ligament wider than this share of the crack beside it is taken to be intended.
_LEAST_LIGAMENT = 1e-3


def joined_cracks(
    cracks: Sequence[Curve], edges: Sequence[Curve], size: float
) -> tuple[list[Curve], list[Diagnostic]]:
    """Join the cracks to the edges and to each other, with a warning for each end that moves."""
    slack, warnings = WELD * size, []
    joined = _without_retraced(cracks, slack)
    for index, end in np.ndindex(len(joined), 2):
        crack, others = joined[index], [*edges, *joined[:index], *joined[index + 1 :]]
        ends = [crack.start, crack.end]
        distances, t = CurveSet(others).nearest(np.array(ends[end]))
        nearest = int(distances.argmin())
        if not slack < distances[nearest] < min(REACH * size, _LEAST_LIGAMENT * crack.length):
            continue
        other, gap = others[nearest], float(distances[nearest])
        # So close to a vertex, the foot would leave a sliver of an edge.
        is_at_vertex = min(t[nearest], 1 - t[nearest]) * other.length < 3 * gap
        warnings.append(diagnose("crack-end-snapped", end=ends[end], gap=gap))
        ends[end] = as_point(other.point(np.round(t[nearest]) if is_at_vertex else t[nearest]))
        joined[index] = (
            Line(*ends)
            if isinstance(crack, Line)
            else arc_through(ends[0], as_point(crack.point(0.5)), ends[1])
        )
    return (cut_at(joined, crossing_points(joined, slack), slack) if joined else []), warnings


def _without_retraced(cracks: Sequence[Curve], slack: float) -> list[Curve]:
    """Drop each piece that only retraces an earlier one backwards."""
    curve_set = CurveSet(cracks)
    same = norm(curve_set.middles[:, None] - curve_set.middles) < slack
    same &= norm(curve_set.starts[:, None] - curve_set.ends) < slack
    return [crack for index, crack in enumerate(cracks) if not same[index, :index].any()]
