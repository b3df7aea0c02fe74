"""`ffm-3d`: the coupled criterion along a notch's edge (Yosibash and Mittelman 2016).

At each place, the stress alone picks the plane of a sector crack. The load and the area are then
those at which its mean stress reaches σc and the energy that it releases reaches Gc, together.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from criteria.prediction import elastic_constants, fracture_constants
from criteria.solvers.coupled import balance
from extraction.edge.eigenfunctions import edge_exponents
from extraction.edge.sector_crack import mean_stresses, mirror_signs
from specimens.base.arrays import Array
from specimens.materials.isotropic import Material
from specimens.model.outline import half_angle
from specimens.model.sector_crack import SectorCrack

#: E Hij for a twist and a kink in degrees.
Energy = Callable[[float, float], Array]

_TWISTS, _KINKS = np.arange(71.0), np.arange(76.0)


@dataclass(frozen=True, eq=False)
class Planes:
    """A crack plane for each row of `intensities` (place, mode). Angles are in degrees.

    `mean_stresses` are the factors mi of `extraction.edge.sector_crack`.
    """

    opening: float
    intensities: Array
    twist: Array
    kink: Array
    mean_stresses: Array

    def __getitem__(self, rows: Array | list[int]) -> "Planes":
        parts = (self.intensities, self.twist, self.kink, self.mean_stresses)
        return Planes(self.opening, *(part[rows] for part in parts))

    @property
    def sectors(self) -> SectorCrack:
        return SectorCrack(half_angle(self.opening), np.radians(self.twist), np.radians(self.kink))


def typical_area(material: Material) -> float:
    """The crack area at which planes are compared. It is near that of the crack that forms."""
    strength, toughness = fracture_constants(material)
    return 2 * (toughness / strength) ** 4


def best_planes(
    opening: float, nu: float, intensities: Array, area: float, most_kink: float = math.inf
) -> Planes:
    """The planes, to the whole degree, of greatest mean stress over sectors of that `area`."""
    table = _stress_table(opening, nu)[:, most_kink >= _KINKS]
    stresses = intensities * math.sqrt(area) ** (edge_exponents(half_angle(opening)) - 1)
    # Reversing either angle only reverses one shear mode's part, so positive angles suffice.
    means = table[..., :1] * stresses[:, 0] + np.abs(table[..., 1:]) @ np.abs(stresses[:, 1:]).T
    i, j = np.unravel_index(means.reshape(-1, len(stresses)).argmax(axis=0), table.shape[:2])
    signs = np.where(table[i, j] * stresses < 0, -1, 1)
    twist, kink = signs[:, 2] * _TWISTS[i] + 0.0, signs[:, 1] * _KINKS[j] + 0.0
    return Planes(opening, intensities, twist, kink, table[i, j] * mirror_signs(twist, kink))


def failure(planes: Planes, material: Material, energy: Energy) -> tuple[Array, Array]:
    """Each place's load factor, which is infinite if it cannot crack, and the crack's area."""
    strength, toughness = fracture_constants(material)
    critical = toughness**2 * (1 - elastic_constants(material).nu ** 2)  # E Gc
    exponents = edge_exponents(half_angle(planes.opening))
    matrices = np.array(list(map(energy, planes.twist, planes.kink)))

    def stresses(size: Array) -> Array:
        return planes.intensities * size[:, None] ** (exponents - 1)

    share, size = balance(
        lambda size: (planes.mean_stresses * stresses(size)).sum(axis=1) / strength,
        lambda size: (
            size * np.einsum("pi,pij,pj->p", stresses(size), matrices, stresses(size)) / critical
        ),
        np.full(len(matrices), math.sqrt(typical_area(material))),
        math.inf,
    )
    return np.divide(1, share, out=np.full(len(share), np.inf), where=share > 0), size**2


@lru_cache(maxsize=16)
def _stress_table(opening: float, nu: float) -> Array:
    twist, kink = np.radians(np.meshgrid(_TWISTS, _KINKS, indexing="ij"))
    return mean_stresses(SectorCrack(half_angle(opening), twist, kink), nu)
