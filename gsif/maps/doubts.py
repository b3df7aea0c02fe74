"""Signs that a displacement map is not what its case says."""

import math
from collections.abc import Iterator

import numpy as np

from extraction.displacement_map import FitOptions, MapFit
from gsif.maps.reading import DisplacementMap

_CHECK_ALL = "notch.tip, notch.direction, notch.opening, the columns and their units"


def doubts(fit: MapFit, data: DisplacementMap, options: FitOptions) -> Iterator[str]:
    radius, angle = fit.notch.polar(data.points)
    in_ring = (radius >= fit.ring[0]) & (radius <= fit.ring[1])
    is_poor = fit.relative_error > 0.25
    if is_poor:
        yield (
            "the series does not describe this map, or noise hides it, so do not use the result. "
            f"Check {_CHECK_ALL}, and look at the residuals (--out FOLDER)."
        )
    in_gap = np.abs(angle[in_ring]) > fit.notch.half_angle + math.radians(2)
    if in_gap.mean() > 0.2 * fit.notch.opening / 360:
        yield (
            f"{in_gap.sum()} points of the ring lie in the notch's gap and are left out. Check "
            "notch.opening and notch.direction."
        )
    widest = math.degrees(np.abs(angle[in_ring]).max())
    unseen = options.margin / fit.ring[1] + math.sqrt(math.pi / in_ring.sum())
    if 360 - 2 * widest > fit.notch.opening + 2 * math.degrees(unseen):
        yield (
            f"the points of the ring leave a gap of {360 - 2 * widest:.0f}°, but notch.opening is "
            f"{fit.notch.opening:g}°. Correct it; or set fit.margin, if the map stops short "
            "of the faces."
        )
    if not options.symmetric and not 0.05 < np.mean(angle[fit.rows] > 0) < 0.95:
        yield "the points lie on one side of the notch. For a half model, set specimen.symmetry."
    if len(fit.outliers) > 0.1 * len(fit.rows):
        yield f"{len(fit.outliers)} points of the ring are outliers. Check the residuals."
    strain = fit.deformation / np.sqrt(np.mean(radius[fit.rows] ** 2))
    if strain > 0.1 and fit.ring[1] > 0.01 * radius.max():
        yield (
            f"the strains in the ring are about {strain:.2g}, which no brittle material bears. "
            "Check specimen.displacement_unit, unless a linear model was overloaded."
        )
    if is_poor:
        return
    # Coarse elements alone move the apparent tip by a part of their size.
    spacing = np.partition(radius, 5)[5]
    if fit.turn.significant[:2].any() and math.hypot(*fit.turn.step[:2]) > spacing / 2:
        x, y = fit.turn.applied_to(fit.notch).tip
        advice = "Give a closer notch.tip" if options.refine_tip else "Set fit.refine_tip = true"
        yield f"the map fits better with the tip near ({x:.5g}, {y:.5g}) mm. {advice}."
    turn = math.degrees(fit.turn.step[2])
    if fit.turn.significant[2] and abs(turn) > 0.5:
        yield f"the map fits better with notch.direction changed by about {turn:+.1f}°."
