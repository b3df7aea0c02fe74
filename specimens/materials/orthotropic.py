"""Orthotropic elasticity in the plane of two of its axes."""

import math
from dataclasses import dataclass

import numpy as np

from specimens.base.arrays import Array
from specimens.base.errors import InputError
from specimens.materials.isotropic import Plane


@dataclass(frozen=True)
class Orthotropy:
    """Axis 1 lies at `axis` degrees from +x, and `nu12` is −ε2/ε1 under a stress along axis 1.

    Plane strain needs the three constants of axis 3, through the thickness.
    """

    E1: float
    E2: float
    G12: float
    nu12: float
    axis: float = 0.0
    plane: Plane = "stress"
    E3: float | None = None
    nu13: float | None = None
    nu23: float | None = None

    def __post_init__(self) -> None:
        moduli = [self.E1, self.E2, self.G12, 1.0 if self.E3 is None else self.E3]
        if not all(0 < modulus < math.inf for modulus in moduli):
            raise InputError("An orthotropic material's moduli must be positive and finite.")
        if not np.linalg.eigvalsh(self._compliance()).min() > 0:
            raise InputError(
                "These Poisson's ratios would let the orthotropic material give out energy. "
                "nu12 is the contraction along axis 2 under a stress along axis 1, and must be "
                f"below √(E1/E2) = {math.sqrt(self.E1 / self.E2):.4g}; the same holds for axis 3."
            )

    @property
    def stiffness(self) -> Array:
        """The stiffness for stress and strain ordered xx, yy, xy. The shear strain is γ."""
        turn = strain_rotation(math.radians(self.axis))
        return turn.T @ np.linalg.inv(self._compliance()) @ turn

    @property
    def through_modulus(self) -> float:
        return (self.E3 or 0.0) if self.plane == "strain" else 0.0

    def free_strain(self, expansion: Array) -> Array:
        """Return the stress-free strain xx, yy, xy, for an expansion along the three axes."""
        strain = np.array([expansion[0], expansion[1], 0.0])
        if self.plane != "stress" and self.E3:
            ratios = np.array([self.nu13, self.nu23, 0]) / [self.E1, self.E2, 1]
            strain += self.E3 * expansion[2] * ratios
        return strain_rotation(-math.radians(self.axis)) @ strain

    @property
    def solid_stiffness(self) -> Array:
        """The stiffness for the order xx, yy, xy, zz. The other shear moduli are not known."""
        turn = np.eye(4)
        turn[:3, :3] = strain_rotation(math.radians(self.axis))
        return turn.T @ np.linalg.inv(self._solid_compliance()) @ turn

    def solid_free_strain(self, expansion: Array) -> Array:
        in_plane = strain_rotation(-math.radians(self.axis)) @ [*expansion[:2], 0.0]
        return np.append(in_plane, expansion[2])

    def _compliance(self) -> Array:
        if self.plane == "stress":
            coupling = -self.nu12 / self.E1
            return np.array(
                [[1 / self.E1, coupling, 0], [coupling, 1 / self.E2, 0], [0, 0, 1 / self.G12]]
            )
        solid = self._solid_compliance()
        return solid[:3, :3] - np.outer(solid[3, :3], solid[3, :3]) / solid[3, 3]

    def _solid_compliance(self) -> Array:
        if self.E3 is None or self.nu13 is None or self.nu23 is None:
            if self.plane == "axisymmetric":
                raise InputError(
                    "An orthotropic body of revolution needs E3, nu13 and nu23 as well, for its "
                    "axis 3, which runs round the circle."
                )
            raise InputError(
                "An orthotropic material in plane strain needs E3, nu13 and nu23 as well. "
                'Give them, or set analysis.plane = "stress".'
            )
        above = np.zeros((4, 4))
        above[[0, 0, 1], [1, 3, 3]] = self.nu12 / self.E1, self.nu13 / self.E1, self.nu23 / self.E2
        return np.diag(1 / np.array([self.E1, self.E2, self.G12, self.E3])) - above - above.T


def strain_rotation(angle: Array | float) -> Array:
    """Return matrices (..., 3, 3) that take a strain to axes turned by `angle` radians."""
    c, s = np.cos(angle), np.sin(angle)
    rows = [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))
