"""The usual slips in setting up a displacement map, each tried against the case as it stands."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from extraction.displacement_map import MapFit
from extraction.least_squares import polar_components, solve_columns
from extraction.samples import model_columns
from gsif.maps.reading import DisplacementMap
from specimens.arrays import Array
from specimens.materials import Elasticity

_MOST_POINTS = 2000
# A rival has as many unknowns, so neither noise nor a finer mesh lowers its misfit to this share.
_CONVINCING = 0.5


def better_readings(fit: MapFit, data: DisplacementMap, elasticity: Elasticity) -> Iterator[str]:
    """A warning, if the map fits another plane state or another sense of its columns far better."""
    rows = fit.rows[:: len(fit.rows) // _MOST_POINTS + 1]
    radius, angle = fit.notch.polar(data.points[rows])
    other = replace(elasticity, plane="stress" if elasticity.plane == "strain" else "strain")
    own, others = (
        model_columns(fit.series, constants, radius / radius.max(), angle)
        for constants in (elasticity, other)
    )
    if own.shape[-1] > len(rows) / 2:
        return

    def misfit(columns: Array, displacement: Array) -> float:
        values = polar_components(displacement @ fit.notch.frame.T, angle)
        return float(np.sum((values - columns @ solve_columns(columns, values)) ** 2))

    moved = data.displacement[rows]
    rivals = {
        f"in plane {other.plane}. Check analysis.plane and material.nu": misfit(others, moved),
        "with the sign of ux or uy reversed. Check that they run along the coordinates' own axes, "
        "as an image's y often points down": misfit(own, moved * [1, -1]),
        "with ux and uy exchanged. Check specimen.columns": misfit(own, moved[:, ::-1]),
    }
    best, rounding = min(rivals, key=rivals.__getitem__), 1e-12 * np.sum(moved**2)
    if rivals[best] + rounding < _CONVINCING * misfit(own, moved):
        yield f"the map fits far better {best}."
