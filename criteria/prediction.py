"""What a criterion needs of a place and of a material, and what it answers."""

import math
from dataclasses import dataclass
from enum import Flag, auto

from extraction.state import DeclinedError
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic
from specimens.materials.isotropic import Elasticity, Material


class Need(Flag):
    """What a rule reads from a local state. A site answers every rule whose needs it offers."""

    STRESS = auto()  # along straight paths
    CRACK_ENERGY = auto()  # what a crack on such a path releases
    POINT_DENSITY = auto()  # the energy density at a point, in the plane of one material
    MEAN_DENSITY = auto()  # the energy density over a control area
    INTENSITY = auto()  # the leading coefficient of a sharp corner
    EDGE = auto()  # all three GSIFs along an edge


class MissingConstantError(DeclinedError):
    """The material lacks a constant that a criterion needs."""


@dataclass(frozen=True, eq=False)
class Prediction:
    """For each load: its multiple at failure, and the crack's angle (radians) and length (mm).

    Where `found` is false the criterion has no answer, and the numbers mean nothing. `reason` is
    the code that says why, for the first load. A criterion with no direction or no length
    leaves it out. In a round body or a solid, the crack's plane may `twist` about its path.
    """

    load_factor: Array
    found: Array
    angle: Array | None = None
    length: Array | None = None
    twist: Array | None = None
    reason: str = "no-tension"
    cautions: tuple[Diagnostic, ...] = ()


def fracture_constants(material: Material) -> tuple[float, float]:
    """The strength σc and the toughness K_Ic."""
    if material.strength is None:
        raise MissingConstantError("needs-strength")
    if material.toughness is None:
        raise MissingConstantError("needs-toughness")
    return material.strength, material.toughness


def elastic_constants(material: Material) -> Elasticity:
    if material.elasticity is None:
        raise MissingConstantError("needs-elasticity")
    return material.elasticity


def critical_distance(material: Material) -> float:
    """Novozhilov's d0 = (2/π)(K_Ic/σc)²."""
    strength, toughness = fracture_constants(material)
    return 2 / math.pi * (toughness / strength) ** 2


def typical_length(material: Material) -> float:
    """Return a length in the middle of the criteria's, or 0 if the material gives them none."""
    return critical_distance(material) / 2 if material.strength and material.toughness else 0.0


def control_radius(material: Material) -> float:
    """Return R_mat, within which a crack at K_Ic has the density of a plain bar at σc."""
    strength, toughness = fracture_constants(material)
    elasticity = elastic_constants(material)
    factor = (1 + elasticity.nu) * (2 * elasticity.kolosov - 1) / (4 * math.pi)
    return factor * (toughness / strength) ** 2
