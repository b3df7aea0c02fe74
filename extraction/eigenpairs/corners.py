"""The series at a sharp corner of an outline."""

import math
from functools import lru_cache

import numpy as np

from extraction.eigenpairs.series import Series
from extraction.eigenpairs.wedge import WedgeSeries, wedge_series
from extraction.eigenpairs.wedge_thermal import NEARLY_ONE, ConstantStress, constant_stress
from extraction.eigenpairs.williams import notch_series
from specimens.materials.isotropic import Elasticity
from specimens.model.loads import ThermalStrain
from specimens.model.outline import Junction, Notch, Outline
from specimens.model.wedge import MaterialSector, Wedge

_TERMS = 4


def corner_series(notch: Notch, outline: Outline, elasticity: Elasticity, count: int) -> Series:
    """A junction's singular terms, or the first `count` terms of Williams's series at a notch.

    Williams's terms have a closed form, which is about a thousand times quicker to find.
    """
    if isinstance(notch, Junction):
        return junction_series(notch, outline, elasticity)
    return notch_series(notch.half_angle, count)


def junction_series(junction: Junction, outline: Outline, elasticity: Elasticity) -> WedgeSeries:
    """A junction's singular terms. A junction may have none."""
    series = first_terms(junction, outline, elasticity)
    # Beside a curved face the contour integral is not exact, so the solved field alone is used.
    return series[(series.exponents.real < 1 - NEARLY_ONE) & (not junction.curved)]


def first_terms(junction: Junction, outline: Outline, elasticity: Elasticity) -> WedgeSeries:
    """A junction's first terms, including at least one whose stress vanishes at the tip."""
    wedge, count = _wedge(junction, outline, elasticity), _TERMS
    while (series := wedge_series(wedge, count)).exponents[-1].real < 1 + NEARLY_ONE:
        count *= 2
    return series


@lru_cache(maxsize=64)
def thermal_stress(
    junction: Junction, outline: Outline, elasticity: Elasticity, load: ThermalStrain
) -> ConstantStress:
    """The constant stress that a thermal strain causes at a junction."""
    series = first_terms(junction, outline, elasticity)
    expansions = [load.strains[-1 if region is None else region] for _, region in junction.sectors]
    pairs = zip(series.mesh.wedge.sectors, np.array(expansions), strict=True)
    return constant_stress(series, np.array([s.elasticity.free_strain(e) for s, e in pairs]))


def _wedge(junction: Junction, outline: Outline, elasticity: Elasticity) -> Wedge:
    materials = [outline.material(region, elasticity) for _, region in junction.sectors]
    sectors = tuple(
        MaterialSector(round(math.degrees(angle), 11), material)
        for (angle, _), material in zip(junction.sectors, materials, strict=True)
    )
    start = math.atan2(junction.bisector[1], junction.bisector[0]) - junction.half_angle
    # Only anisotropy makes the terms depend on which way the corner points.
    is_isotropic = all(isinstance(material, Elasticity) for material in materials)
    return Wedge(sectors, junction.faces, 0.0 if is_isotropic else math.degrees(start))
