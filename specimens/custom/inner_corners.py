"""Where interfaces kink or branch inside a body: closed junctions."""

import math
from collections.abc import Iterator

import numpy as np

from specimens.base.arrays import Array, as_point, heading, norm
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Curve, Line
from specimens.geometry.network import WELD, backwards
from specimens.model.outline import Junction, Outline
from specimens.model.wedge import THINNEST_SECTOR

#: A smaller kink, in radians, is taken for rounding in the drawing.
LEAST_KINK = math.radians(0.5)
#: Below this, two interfaces are taken for facets of a curve.
FACET_KINK = math.radians(12)


def inner_corners(outline: Outline, facets: Array) -> Iterator[Junction | Diagnostic]:
    """Yield each corner as a junction, or a warning that it is not assessed.

    The points in `facets` are known to be smooth, and are skipped.
    """
    slack, spokes = WELD * outline.size, [*outline.interfaces, *backwards(outline.interfaces)]
    seen = list(facets)
    for point in (np.array(spoke.start) for spoke in spokes):
        if any(norm(point - other) < slack for other in seen):
            continue
        seen.append(point)
        own = sorted((s for s in spokes if norm(s.start - point) < slack), key=_bearing)
        bearings = np.array([_bearing(spoke) for spoke in own])
        widths = np.diff(bearings, append=bearings[0] + math.tau)
        kink = abs(widths[0] - math.pi) if len(own) == 2 else math.pi
        if kink < LEAST_KINK or outline.curve_set.nearest(point)[0].min() < slack:
            continue
        if (norm(outline.point_loads - point) < slack).any():
            yield diagnose("unassessed-point-load", point=as_point(point))
        elif not all(isinstance(spoke, Line) for spoke in own):
            yield diagnose("unassessed-curved-region", point=as_point(point))
        elif kink < FACET_KINK or widths.min() < math.radians(THINNEST_SECTOR):
            yield diagnose("unassessed-slight-corner", point=as_point(point))
        else:
            yield _junction(outline, own, bearings, widths)


def _bearing(spoke: Curve) -> float:
    x, y = spoke.tangent(0.0)
    return (math.atan2(y, x) + 1e-9) % math.tau - 1e-9


def _junction(outline: Outline, spokes: list[Curve], bearings: Array, widths: Array) -> Junction:
    """Build a junction whose e1 bisects its widest sector.

    The sectors start and end on the line behind e1, as a crack's do.
    """
    point = np.array(spokes[0].start)
    widest = int(widths.round(9).argmax())
    behind = bearings[widest] + widths[widest] / 2 - math.pi
    offsets = (bearings - behind + math.pi) % math.tau - math.pi
    if np.abs(offsets).min() < LEAST_KINK:  # no sliver between that line and a bond
        behind += offsets[np.abs(offsets).argmin()]
    cuts = (bearings - behind + 1e-9) % math.tau - 1e-9
    cuts = np.array([0.0, *np.sort(cuts[cuts > 1e-8]), math.tau])
    gaps = CurveSet([*outline.curves, *outline.interfaces]).nearest(point)[0]
    size = float(min(*gaps[gaps > WELD * outline.size], *(spoke.length for spoke in spokes)))
    regions = outline.region_at(point + 0.01 * size * heading(behind + (cuts[1:] + cuts[:-1]) / 2))
    sectors = tuple(
        (width, None if region < 0 else region)
        for width, region in zip(np.diff(cuts).tolist(), regions.tolist(), strict=True)
    )
    bisector = as_point(heading(behind + math.pi))
    return Junction(as_point(point), bisector, 0.0, size, sectors=sectors, faces=None)
