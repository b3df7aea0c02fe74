"""Finite fracture mechanics at a U-notch or an ellipse with no solve (Carpinteri et al.).

Each route gives the apparent toughness over the toughness, and the crack's advance over the root
radius, from R̄ = R (σc/K_Ic)². The apparent intensity K^U is that of a crack as deep as the
notch, and k is an ellipse's b/a, or 0 for a U-notch.
"""

import math
from dataclasses import dataclass

import numpy as np

from criteria.prediction import fracture_constants
from criteria.solvers.coupled import balance
from extraction.state import OutOfRangeError
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.materials.isotropic import Material


@dataclass(frozen=True)
class ClosedForm:
    toughness_ratio: float
    advance: float


@dataclass(frozen=True)
class Route:
    """The apparent toughness and the crack's length. `warning` says why they may not hold."""

    toughness: float
    length: float
    warning: Diagnostic | None


def routes(material: Material, radius: float, size: float, axis_ratio: float) -> dict[str, Route]:
    """The equations for this shape. `size` is the lesser of a U-notch's depth and ligament."""
    strength, toughness = fracture_constants(material)
    relative_radius = radius * (strength / toughness) ** 2
    found, warning = coupled(relative_radius, axis_ratio), None
    if axis_ratio:
        forms = {"equation-14": found}
        if not lukas_holds(found.advance, axis_ratio):
            warning = diagnose("too-long-for-lukas")
    else:
        forms = {"equation-15": found, "equation-17": averaged(relative_radius)}
        if radius > 0.1 * size:
            warning = diagnose("too-blunt-for-creager-paris")
    if not axis_ratio and found.advance * radius > size:
        raise OutOfRangeError("closed-form-too-long")
    return {
        name: Route(form.toughness_ratio * toughness, form.advance * radius, warning)
        for name, form in forms.items()
    }


def coupled(relative_radius: float, axis_ratio: float = 0.0) -> ClosedForm:
    """Equation 14 for an ellipse. With no `axis_ratio` it is equation 15, for a U-notch."""

    def stress(advance: Array) -> Array:
        """The mean stress over the advance, under K^U = K_Ic, as a share of σc."""
        if not axis_ratio:
            return 2 / np.sqrt(math.pi * (1 + 2 * advance) * relative_radius)  # Creager–Paris
        remote = axis_ratio / math.sqrt(math.pi * relative_radius)
        return remote * inglis_resultant(advance, axis_ratio) / advance

    def energy(advance: Array) -> Array:
        """The mean square of Lukas's K/K^U = 1.12 (2 + k) √(c / (4.5 c + R))."""
        scaled = 4.5 * advance
        return (1.12 * (2 + axis_ratio)) ** 2 / 4.5 * (1 - np.log1p(scaled) / scaled)

    severity, advance = balance(stress, energy, np.array([0.5 / relative_radius]), math.inf)
    if not severity[0]:
        raise OutOfRangeError("closed-form-unsolved")
    return ClosedForm(float(1 / severity[0]), float(advance[0]))


def averaged(relative_radius: float) -> ClosedForm:
    """Equation 17: the Creager–Paris stress of a U-notch, averaged over d0."""
    return ClosedForm(math.sqrt(1 + math.pi / 4 * relative_radius), 2 / math.pi / relative_radius)


def lukas_holds(advance: float, axis_ratio: float) -> bool:
    """Whether a crack is short enough for Lukas's formula to be within 5 %."""
    return advance * axis_ratio <= 0.2


def inglis_resultant(distance: Array, axis_ratio: float) -> Array:
    """∫σy dx ahead of an ellipse with a root radius of 1, under a remote stress of 1.

    It follows from Muskhelishvili's potentials on the map z = R (ζ + m/ζ), circle included.
    """
    m, size = (1 - axis_ratio) / (1 + axis_ratio), (1 + axis_ratio) / (2 * axis_ratio**2)
    z = (axis_ratio**-2 + distance) / size
    zeta = (z + np.sqrt(z**2 - 4 * m)) / 2
    phi = (zeta - (2 + m) / zeta) / 4
    slope = (zeta**2 + 2 + m) / (4 * (zeta**2 - m))
    psi = (zeta - (1 + (1 + m + m**2) * zeta**2) / (zeta * (zeta**2 - m))) / 2
    return size * (phi + z * slope + psi)
