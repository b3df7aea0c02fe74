"""Isotropic brittle materials, and their elasticity in plane strain or plane stress."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from specimens.base.arrays import Array

#: Near a circular edge, a body of revolution is in plane strain.
Plane = Literal["strain", "stress", "axisymmetric"]

#: Openings that differ by no more than this, in degrees, share a measured GSIF and its unit.
SAME_OPENING = 0.01
_NORMAL = np.array([1.0, 1.0, 0.0, 1.0, 0.0, 0.0])


@dataclass(frozen=True)
class Elasticity:
    """Plane isotropic elasticity. Stress and strain are ordered xx, yy, xy; shear strain is γ."""

    E: float
    nu: float
    plane: Plane = "strain"

    @property
    def shear_modulus(self) -> float:
        return self.E / (2 * (1 + self.nu))

    @property
    def kolosov(self) -> float:
        """Kolosov's constant κ."""
        return 3 - 4 * self.nu if self.plane != "stress" else (3 - self.nu) / (1 + self.nu)

    @property
    def plane_modulus(self) -> float:
        """E′, which links energy to intensity: G = K²/E′."""
        return 8 * self.shear_modulus / (self.kolosov + 1)

    @property
    def stiffness(self) -> Array:
        shear = self.shear_modulus
        lame = shear * (3 - self.kolosov) / (self.kolosov - 1)
        return np.array([[lame + 2 * shear, lame, 0], [lame, lame + 2 * shear, 0], [0, 0, shear]])

    @property
    def through_modulus(self) -> float:
        """The modulus against expansion normal to the plane, which adds ½ E ε² to the energy."""
        return self.E if self.plane == "strain" else 0.0

    def free_strain(self, expansion: Array) -> Array:
        """Return the stress-free strain in the plane, for an expansion along x, y and z."""
        through = self.nu * expansion[2] if self.plane != "stress" else 0.0
        return np.array([expansion[0] + through, expansion[1] + through, 0.0])

    @property
    def solid_stiffness(self) -> Array:
        """The stiffness in three dimensions, for the order xx, yy, xy, zz, xz, yz."""
        lame = 2 * self.nu / (1 - 2 * self.nu) * np.outer(_NORMAL, _NORMAL)
        return self.shear_modulus * (lame + np.diag(1.0 + _NORMAL))

    def solid_free_strain(self, expansion: Array) -> Array:
        return np.array([expansion[0], expansion[1], 0.0, expansion[2], 0.0, 0.0])

    def energy_density(self, stress: Array) -> Array:
        """Return ½ σ:ε, for stress components in any orthonormal frame on the last axis.

        The components are xx, yy and xy. These may be followed by zz, or by zz, xz and yz.
        """
        if (count := stress.shape[-1]) > 3:
            compliance = np.linalg.inv(self.solid_stiffness)[:count, :count]
            return (stress @ compliance * stress).sum(axis=-1) / 2
        mean = (stress[..., 0] + stress[..., 1]) / 2
        deviator = ((stress[..., 0] - stress[..., 1]) / 2) ** 2 + stress[..., 2] ** 2
        return ((self.kolosov - 1) / 2 * mean**2 + deviator) / (2 * self.shear_modulus)


@dataclass(frozen=True)
class Material:
    """A material in one plane state, with whichever constants are known.

    Toughnesses are in MPa √mm. `critical_gsifs` holds pairs of an opening and the A1 measured at
    failure there.
    """

    elasticity: Elasticity | None = None
    strength: float | None = None
    toughness: float | None = None
    shear_strength: float | None = None
    toughness_ii: float | None = None
    critical_gsifs: tuple[tuple[float, float], ...] = ()
    toughness_iii: float | None = None


def toughness_from_energy(fracture_energy: float, elasticity: Elasticity) -> float:
    """Return Irwin's K_Ic = √(E′ Gc)."""
    return math.sqrt(elasticity.plane_modulus * fracture_energy)
