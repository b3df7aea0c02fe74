"""Signs that a displacement map is not what its case says."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from extraction.displacement_fit.fit import FitOptions, MapFit
from extraction.displacement_fit.samples import model_columns
from extraction.sharp.series_fit import polar_components, solve_columns
from gsif.case.maps.reading import DisplacementMap
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.materials.isotropic import Elasticity

_MOST_POINTS = 2000
# A rival has as many unknowns, so neither noise nor a finer mesh lowers its misfit to this share.
_CONVINCING = 0.5


def map_warnings(
    fit: MapFit, data: DisplacementMap, elasticity: Elasticity, options: FitOptions
) -> Iterator[Diagnostic]:
    yield from _better_readings(fit, data, elasticity)
    radius, angle = fit.notch.polar(data.points)
    in_ring = (radius >= fit.ring[0]) & (radius <= fit.ring[1])
    is_poor = fit.relative_error > 0.25
    if is_poor:
        yield diagnose("map-does-not-fit")
    in_gap = np.abs(angle[in_ring]) > fit.notch.half_angle + math.radians(2)
    if in_gap.mean() > 0.2 * fit.notch.opening / 360:
        yield diagnose("map-points-in-gap", count=int(in_gap.sum()))
    widest = math.degrees(np.abs(angle[in_ring]).max())
    unseen = options.margin / fit.ring[1] + math.sqrt(math.pi / in_ring.sum())
    if 360 - 2 * widest > fit.notch.opening + 2 * math.degrees(unseen):
        yield diagnose("map-gap-is-wider", gap=360 - 2 * widest, opening=fit.notch.opening)
    if not options.symmetric and not 0.05 < np.mean(angle[fit.rows] > 0) < 0.95:
        yield diagnose("map-is-one-sided")
    if len(fit.outliers) > 0.1 * len(fit.rows):
        yield diagnose("map-outliers", count=len(fit.outliers))
    strain = fit.deformation / np.sqrt(np.mean(radius[fit.rows] ** 2))
    if strain > 0.1 and fit.ring[1] > 0.01 * radius.max():
        yield diagnose("map-strain-too-high", strain=strain)
    if is_poor:
        return
    # Coarse elements alone move the apparent tip by a part of their size.
    spacing = np.partition(radius, 5)[5]
    if fit.turn.significant[:2].any() and math.hypot(*fit.turn.step[:2]) > spacing / 2:
        x, y = fit.turn.applied_to(fit.notch).tip
        yield diagnose("map-tip-still-off" if options.refine_tip else "map-tip-is-off", x=x, y=y)
    turn = math.degrees(fit.turn.step[2])
    if fit.turn.significant[2] and abs(turn) > 0.5:
        yield diagnose("map-direction-is-off", turn=turn)


def _better_readings(
    fit: MapFit, data: DisplacementMap, elasticity: Elasticity
) -> Iterator[Diagnostic]:
    """Yield a warning if the map fits another plane state or reading of its columns far better."""
    rows = fit.rows[:: len(fit.rows) // _MOST_POINTS + 1]
    radius, angle = fit.notch.polar(data.points[rows])
    other = replace(elasticity, plane="stress" if elasticity.plane == "strain" else "strain")
    own, others = (
        model_columns(fit.series, constants, radius / radius.max(), angle)
        for constants in (elasticity, other)
    )
    if own.shape[-1] > len(rows) / 2:
        return

    def misfit(columns: Array, displacement: Array, angle: Array = angle) -> float:
        values = polar_components(displacement @ fit.notch.frame.T, angle)
        return float(np.sum((values - columns @ solve_columns(columns, values)) ** 2))

    moved = data.displacement[rows]
    rivals = {
        diagnose("map-fits-other-plane", plane=other.plane): misfit(others, moved),
        diagnose("map-fits-reversed"): misfit(own, moved * [1, -1]),
        diagnose("map-fits-exchanged"): misfit(own, moved[:, ::-1]),
    }
    # The tip may have been given before or under load, so it is left where it is, or moves along.
    for shift in (moved, moved - moved.mean(axis=0)):
        far, turned = fit.notch.polar(data.points[rows] + (shift if data.was_deformed else -shift))
        if far.min() > 0:
            columns = model_columns(fit.series, elasticity, far / far.max(), turned)
            rival = diagnose("map-fits-undeformed" if data.was_deformed else "map-fits-deformed")
            rivals[rival] = min(rivals.get(rival, np.inf), misfit(columns, moved, turned))
    best, rounding = min(rivals, key=rivals.__getitem__), 1e-12 * np.sum(moved**2)
    if rivals[best] + rounding < _CONVINCING * misfit(own, moved):
        yield best
