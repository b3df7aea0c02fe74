"""Williams's exponents of a sharp notch with free faces.

With γ the material's angle and z = αγ, they solve sin z = c z, where c = −sin γ / γ in mode I and
+sin γ / γ in mode II. Each arch of sin z on the side of the line c z holds exactly two roots: real
where the arch crosses the line, and otherwise a complex pair. So none can be missed.
"""

import math
from functools import lru_cache

import numpy as np

from specimens.arrays import Array


@lru_cache(maxsize=256)
def exponents(half_angle: float, mode: int, count: int) -> Array:
    """The first `count` exponents of mode 1 or 2 by real part, with no rigid motion.

    A complex pair is listed once, with a positive imaginary part.
    """
    angle = 2 * half_angle
    slope = max(-math.sin(angle), 0.0) / angle if angle < math.tau else 0.0
    arches = (2 if mode == 1 else 3) + 2 * np.arange(count)
    roots = np.concatenate([[_first_root(angle, slope, mode)], _arch_roots(arches, slope)])
    return roots[:count] / angle


def leading_exponent(half_angle: float, mode: int) -> float:
    """α1 or α2, which are always real."""
    return float(exponents(half_angle, mode, 1)[0].real)


def _first_root(angle: float, slope: float, mode: int) -> float:
    """The root in the first arch that is not a rigid motion (z = 0, or z = γ in mode II)."""

    def residual(z: float) -> float:
        if mode == 1:
            return math.sin(z) / z - slope
        # Dividing out the rotation keeps this root simple where it passes α = 1, at 102.55°.
        half_gap = (z - angle) / 2
        sinc = math.sin(half_gap) / half_gap if half_gap else 1.0
        return -math.cos((z + angle) / 2) * sinc - slope

    if slope == 0:
        return math.pi
    low, high = (1.0, math.pi) if mode == 1 else (math.pi, math.tau)
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if residual(middle) > 0 else (low, middle)
    return middle


def _arch_roots(arches: Array, slope: float) -> Array:
    """The roots of sin w = slope (w + kπ) in each arch k, returned as z = w + kπ."""
    start = math.pi * arches[:, None]
    crest = math.acos(slope)
    clearance = math.sin(crest) - slope * (crest + start)
    is_real = clearance >= 0
    # The parabola at the crest starts Newton's method on the right side of it for each root.
    spread = np.where(
        is_real,
        np.sqrt(2 * np.abs(clearance)) * np.array([-1, 1]),
        1j * np.arccosh(1 + np.abs(clearance)),
    )
    w = crest + spread
    for _ in range(60):
        derivative = np.cos(w) - slope
        step = (np.sin(w) - slope * (w + start)) / (derivative + (derivative == 0))
        w = w - step
        if np.abs(step).max() < 1e-14:
            break
    return (w + start)[is_real | np.array([True, False])]
