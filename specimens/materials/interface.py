"""The strength and the toughness of the interface between two bonded materials."""

from dataclasses import dataclass

import numpy as np

from specimens.base.arrays import Array
from specimens.materials.isotropic import Material


@dataclass(frozen=True)
class Interface:
    """An interface's known constants. `fracture_energy` is Gc in N/mm, for any mix of modes.

    `critical_gsifs` holds pairs of an opening and the leading coefficient measured at failure
    there, as it was written: its unit depends on the corner's exponent.
    """

    strength: float | None = None
    fracture_energy: float | None = None
    shear_strength: float | None = None
    critical_gsifs: tuple[tuple[float, str], ...] = ()

    def as_material(self, modulus: float) -> Material | None:
        """Return the material that a rule takes in its place, if it has a strength and a Gc."""
        if not (self.strength and self.fracture_energy):
            return None
        return Material(None, self.strength, (modulus * self.fracture_energy) ** 0.5)

    def equivalent(self, stress: Array) -> Array:
        """Return the tension that is as near to parting the interface. Compression does not count.

        The stress is xx, yy, xy and perhaps zz, xz and yz, with the interface along x.
        """
        ratio = (self.strength or 0.0) / (self.shear_strength or np.inf)
        shear = np.linalg.norm(stress[..., 2::3], axis=-1)
        return np.hypot(np.maximum(stress[..., 1], 0), ratio * shear)
