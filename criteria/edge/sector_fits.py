"""The fits of Yosibash and Mittelman (2016, Table 1) to the energy that a sector crack releases.

The paper states each Hij's symmetry in the two angles. The few small terms of H12, H13 and H23
that break this symmetry are left out, so that a bar and its mirror image get the same load.
"""

import math

import numpy as np

from specimens.base.arrays import Array

OPENING = 45.0
MOST_TWIST, MOST_KINK = 61.0, 45.0
MOST_NU = 0.4


def outside_fits(opening: float, nu: float, twist: Array, kink: Array) -> str | None:
    """Why the fits do not hold for these planes, if they do not. Angles are in degrees."""
    if abs(opening - OPENING) > 1e-6:
        return f"the paper's fits hold for an opening of {OPENING:g}° only"
    if not 0 <= nu <= MOST_NU:
        return f"the paper's fits hold for a Poisson's ratio from 0 to {MOST_NU:g} only"
    if np.abs(twist).max() > MOST_TWIST or np.abs(kink).max() > MOST_KINK:
        return f"the paper's fits end at a twist of {MOST_TWIST:g}° and a kink of {MOST_KINK:g}°"
    return None


def fitted_energy(nu: float, twist: float, kink: float) -> Array:
    """The energy coefficients Hij times Young's modulus, for angles in degrees."""
    a, t = twist, kink
    flat = math.exp(-(a**2) / 0.5)  # the step between a half disc and a twisted sector
    h11 = (
        2 - 7.1e-4 * t**2 + a**2 * (-4.875e-4 + 1.1e-7 * t**2) + 3.51e-8 * a**4 + 1.482e-7 * t**4
        + (1.7238 - 0.8424 * nu - 1.6458 * nu**2) * math.exp(-(a**2) / 160 - t**2 / 1000)
        - 0.0872 * nu - 0.2625 * nu**2 + 5.915e-3 * nu * abs(a) - 3e-3 * nu * abs(t)
    ) + flat * (
        1.785 + 1.162e-4 * t**2 - 1.482e-7 * t**4 + abs(t) * (-5.785e-6 + 0.0164 * nu)
        - 0.45 * nu - 2.577 * nu**2
        + math.exp(-(t**2) / 1000) * (-1.723 + 0.842 * nu + 1.646 * nu**2)
    )  # fmt: skip
    h22 = (
        1.221 - 3.67e-4 * t**2 + a**2 * (-4.33e-4 + 1.08e-7 * t**2) + 4.953e-8 * a**4
        + 1.408e-7 * t**4 - 0.1085 * nu - 0.3268 * nu**2
        + (0.667 + 0.928 * nu - 0.9516 * nu**2) * math.exp(-(a**2) / 90 - t**2 / 900)
        + 4.141e-3 * nu * abs(a) - 3.72e-3 * nu * abs(t)
    ) + flat * (
        0.694 + 3.67e-4 * t**2 - 1.409e-7 * t**4 + abs(t) * (0.00814 - 0.00773 * nu)
        + 1.091 * nu - 1.341 * nu**2
        + math.exp(-(t**2) / 900) * (-0.667 - 0.928 * nu + 0.952 * nu**2)
    )  # fmt: skip
    h33 = (
        1.794 - 6.6e-4 * t**2 + a**2 * (-4.173e-4 + 5.928e-8 * t**2) + 7.644e-8 * a**4
        + 1.51e-7 * t**4 - 0.133 * nu - 0.4 * nu**2
        + (0.9367 + 1.786 * nu - 1.626 * nu**2) * math.exp(-(a**2) / 75 - t**2 / 800)
        + 6.22e-3 * nu * abs(a) - 3.16e-3 * nu * abs(t)
    ) + flat * (
        0.981 + 2.88e-4 * t**2 - 1.51e-7 * t**4 + abs(t) * (4.45e-3 - 1e-4 * nu)
        + nu * (1.588 - 0.994 * nu)
        + math.exp(-(t**2) / 800) * (-0.936 - 1.786 * nu + 1.626 * nu**2)
    )  # fmt: skip
    h12 = t * (-0.02764 + 2.4e-6 * a**2 + 0.00165 * nu + 5.634e-6 * t**2)
    h12 += t * (-0.0113 + 0.0123 * nu - 5.634e-6 * t**2) * math.exp(-(a**2))
    h13 = a * (0.046 - 7.5e-4 * nu - 1.4e-5 * (a**2 + t**2))
    h13 += a * (1.41e-9 * a**4 + 2.43e-9 * a**2 * t**2 + 1.056e-9 * t**4)
    h23 = a * t * (-3.18e-4 + 2.863e-8 * t**2)
    return np.array([[h11, h12, h13], [h12, h22, h23], [h13, h23, h33]])
