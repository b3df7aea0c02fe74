"""Apply `ffm-3d` along an edge, with the source of Hij that holds there."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from criteria.edge.along_edge import Planes, best_planes, failure, typical_area
from criteria.edge.sector_fits import fitted_energy, outside_fits
from criteria.prediction import elastic_constants
from extraction.edge.intensities import Edge
from extraction.edge.sector_crack import solved_energy
from extraction.state import OutOfRangeError
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.materials.isotropic import Material

# The degrees of the solved cracks: for every place, and for the weakest one.
_ROUGH, FINE = 2, 3
_NEAR_LEAST = 1.1  # a load below this multiple of the least could fall past it beside a vertex
_SMALL_RADIUS = 0.1  # the crack's radius over the notch's depth or ligament


@dataclass(frozen=True, eq=False)
class Profile:
    """Failure at each of an edge's positions; a factor is infinite where the criterion has none.

    `energy` is the source of Hij, and `relative_error` the numerical error of the least factor.
    """

    edge: Edge
    planes: Planes
    factors: Array
    areas: Array
    weakest: int
    energy: str
    relative_error: float

    @property
    def radii(self) -> Array:
        return np.sqrt(2 * self.areas / self.planes.sectors.span)

    def cautions(self) -> Iterator[Diagnostic]:
        edge, radius = self.edge, self.radii[self.weakest]
        if radius > _SMALL_RADIUS * edge.notch.size:
            yield diagnose("long-process-zone", length=radius, size=edge.notch.size)
        known = self.factors[np.isfinite(self.factors) & edge.is_inside]
        falling = [ends[0] for ends in (known[:2], known[:-3:-1]) if ends[0] <= ends[-1]]
        if len(known) > 1 and falling and min(falling) < _NEAR_LEAST * self.factors[self.weakest]:
            yield diagnose("load-falls-towards-vertex")


def assess_edge(edge: Edge, material: Material, source: str = "auto") -> Profile:
    """It raises `MissingConstantError` or `OutOfRangeError` where there is no answer."""
    opening, nu, area = edge.notch.opening, elastic_constants(material).nu, typical_area(material)
    # An intensity within its error of zero has no sign, and must not turn the plane.
    intensities = np.where(np.abs(edge.values) > edge.errors, edge.values, 0.0)
    usable = _usable(edge, intensities, area)
    planes = best_planes(opening, nu, intensities, area)
    reason = outside_fits(opening, nu, planes.twist[usable], planes.kink[usable])
    if source == "fits" and reason:
        raise OutOfRangeError("outside-the-fits", limit=reason)
    source = "solved" if reason or source == "solved" else "fits"
    solved = partial(solved_energy, opening, nu)
    energy = partial(fitted_energy, nu) if source == "fits" else partial(solved, degree=_ROUGH)

    factors, areas = np.full(len(usable), np.inf), np.zeros(len(usable))
    factors[usable], areas[usable] = failure(planes[usable], material, energy)
    reach = np.minimum(edge.positions, 1 - edge.positions) * edge.length
    factors[2 * areas / planes.sectors.span > reach**2] = np.inf
    candidates = np.where(edge.is_inside, factors, np.inf)
    weakest = int(candidates.argmin())
    if math.isinf(candidates[weakest]):
        raise OutOfRangeError("crack-does-not-fit-on-edge")
    error = edge.only(edge.positions[[weakest]]).relative_error
    if source == "solved":
        # Rough cracks are too stiff by nearly the same share everywhere.
        (factor,), (area,) = failure(planes[[weakest]], material, partial(solved, degree=FINE))
        error += abs(factor / factors[weakest] - 1)
        factors, areas = factors * factor / factors[weakest], areas * area / areas[weakest]
    return Profile(edge, planes, factors, areas, weakest, source, error)


def _usable(edge: Edge, intensities: Array, area: float) -> Array:
    """The places where the singular terms open a crack."""
    is_open = intensities[:, 0] >= 0
    if not (is_open & edge.is_inside).any():
        raise OutOfRangeError("closing-load")
    stresses = np.abs(intensities) * math.sqrt(area) ** (edge.exponents - 1)
    usable = is_open & ((edge.exponents[1] < 1) | (stresses.argmax(axis=1) != 1))
    if not (usable & edge.is_inside).any():
        raise OutOfRangeError("mode-ii-not-singular")
    return usable
