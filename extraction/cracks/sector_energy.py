"""The strain energy density in one material of a junction."""

import math
from functools import lru_cache

import numpy as np

from extraction.control_area import sector
from extraction.cracks.path import Origin
from specimens.base.arrays import Array, as_point
from specimens.model.outline import Notch, Span


@lru_cache(maxsize=64)
def sector_densities(origin: Origin, span: Span, radius: float) -> Array:
    """Return its mean within a radius of the corner, as matrices (2, case, case).

    The second is that of the stresses xz and yz, and the first that of all the others.
    """
    (first, last, region), outline = span, origin.outline
    middle, gap = as_point(origin.directions((first + last) / 2)), 360 - math.degrees(last - first)
    area = sector(Notch(origin.notch.tip, middle, gap, radius), radius, outline)
    # A thin layer ends before the radius does.
    reach = origin.clearance(origin.notch.polar(area.points[:, -1])[1])
    shares = area.shares * (origin.notch.polar(area.points)[0] < reach[:, None])
    material = outline.material(region, origin.solution.problem.elasticity)
    stresses = np.array([at(area.points) for at in origin.stresses])
    count = stresses.shape[-1]  # a body of revolution has more than the plane's three
    stiffness = material.stiffness if count == 3 else material.solid_stiffness
    strains = stresses @ np.linalg.inv(stiffness)[:count, :count]
    densities = np.einsum("rp,irps,jrps->sij", shares / shares.sum(), stresses, strains) / 2
    through = np.array([outline.expansion(region, case)[2] for case in np.eye(len(stresses))])
    in_plane = densities[:4].sum(axis=0) + material.through_modulus / 2 * np.outer(through, through)
    return np.array([in_plane, densities[4:].sum(axis=0)])
