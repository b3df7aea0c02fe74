"""The stress that a uniform thermal strain adds at a corner, beside its series.

It does not change with r. In the notation of `wedge_elements`, its displacement r (U + s R ln r),
where R is the rigid rotation, solves (M + D − K) U + s (2M + D) R = ∫ (B1 − B2)ᵀ C ε0. Where an
exponent is 1 that system is singular, and a load with a part in its null space adds a logarithm.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre

from extraction.eigenpairs.wedge import WedgeSeries
from extraction.eigenpairs.wedge_elements import (
    AngularMesh,
    angular_strain,
    legendre_table,
    radial_strain,
)
from specimens.base.arrays import Array
from specimens.materials.orthotropic import strain_rotation

#: An exponent this near to 1 counts as 1. Its stress changes by 0.1 % over ten decades of r.
NEARLY_ONE = 4e-5
# The stress is logarithmic if this share of the load lies in the null space. The share is well
# above the error that comes from treating a near exponent as 1.
_RESONANT = 1e-3


@dataclass(frozen=True, eq=False)
class ConstantStress:
    """The thermal stress at a corner. `strains` are each sector's free strain xx, yy, xy.

    Where an exponent is 1, as at a crack, the corner alone does not determine the stress. It is
    either `logarithmic`, or has a part that depends on the whole body. `is_local` is then false.
    """

    field: WedgeSeries
    strains: Array
    is_local: bool
    logarithmic: bool

    def at(self, angles: Array) -> Array:
        """Polar components rr, θθ, rθ; on a bond, those of its anticlockwise side."""
        mesh = self.field.mesh
        constrained = _constrained_stress(mesh, mesh.locate(angles)[0], angles, self.strains)
        return self.field.stress(1.0, angles)[0] - constrained


def constant_stress(series: WedgeSeries, strains: Array) -> ConstantStress:
    """The stress that the sectors' free `strains` cause. The `series` must go beyond α = 1."""
    mesh = series.mesh
    mass, coupling, stiffness = mesh.matrices()
    # Scale the diagonal to 1, so that rounding in a stiff sector does not swamp a soft one.
    scale = 1 / np.sqrt(np.diag(mass + stiffness))
    matrix = (mass + coupling - stiffness) * scale
    if mesh.rotation is not None:
        # A rigid rotation causes no strain, so one of its unknowns is replaced by s.
        column = (2 * mass + coupling) @ mesh.rotation
        scale_of_spin = 1 / np.sqrt(mesh.rotation @ mass @ mesh.rotation)
        matrix[:, 1] = column * scale_of_spin
    left, sizes, right = np.linalg.svd(scale[:, None] * matrix)
    load = left.T @ (scale * _load(mesh, strains))
    rank = len(sizes) - int((np.abs(series.exponents - 1) < NEARLY_ONE).sum())
    solution = (load[:rank] / sizes[:rank]) @ right[:rank]
    unknowns, spin = solution * scale, np.zeros(1)
    if mesh.rotation is not None:
        unknowns[1], spin[0] = 0.0, solution[1] * scale_of_spin
    shape, none = (mesh.expansion @ unknowns)[None], np.zeros(1, dtype=int)
    field = WedgeSeries(mesh, np.ones(1), shape, 0 * shape, spin, none > 0, none)
    is_resonant = np.linalg.norm(load[rank:]) > _RESONANT * np.linalg.norm(load)
    return ConstantStress(field, strains, rank == len(sizes), bool(is_resonant))


def _load(mesh: AngularMesh, strains: Array) -> Array:
    places, weights = legendre.leggauss(mesh.degree + 8)
    values, slopes = legendre_table(places, mesh.degree)
    total = np.zeros(mesh.expansion.shape[-1])
    for element, (low, high) in enumerate(pairwise(mesh.breaks)):
        half, shapes = (high - low) / 2, mesh.expansion[element]
        u, du = (np.einsum("qk,kan->qna", table, shapes) for table in (values, slopes / half))
        constrained = _constrained_stress(
            mesh, np.array(element), low + half * (places + 1), strains
        )
        work = radial_strain(u) - angular_strain(u, du)
        total += np.einsum("q,qnv,qv->n", half * weights, work, constrained)
    return total


def _constrained_stress(mesh: AngularMesh, element: Array, angles: Array, strains: Array) -> Array:
    """C ε0 in polar components. A fully constrained sector has minus this stress."""
    polar = strain_rotation(angles + mesh.wedge.bearing) @ strains[mesh.sectors[element], :, None]
    return (mesh.stiffness(element, angles) @ polar)[..., 0]
