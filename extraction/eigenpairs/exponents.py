"""Williams's exponents of a sharp notch with free faces.

With γ the material's angle and z = αγ, they solve sin z = c z, where c = −sin γ / γ in mode I and
+sin γ / γ in mode II. An arch is half a period of sin z. Each arch with the same sign as c z has
exactly two roots. They are real if the arch crosses the line c z, and otherwise a complex pair.
The arches are taken in turn, so no root can be missed.
"""

import cmath
import math
from functools import lru_cache

import numpy as np

from specimens.base.arrays import Array


@lru_cache(maxsize=256)
def exponents(half_angle: float, mode: int, count: int) -> Array:
    """The first `count` exponents of mode 1 or 2 by real part, with no rigid motion.

    A complex pair is listed once, with a positive imaginary part.
    """
    angle = 2 * half_angle
    slope = max(-math.sin(angle), 0.0) / angle if angle < math.tau else 0.0
    roots = [complex(_first_root(angle, slope, mode))]
    arch = 2 if mode == 1 else 3
    while len(roots) < count:
        roots += _arch_roots(arch, slope)
        arch += 2
    return np.array(roots[:count]) / angle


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


def _arch_roots(arch: int, slope: float) -> list[complex]:
    """The roots of sin w = slope (w + kπ) in the arch k, returned as z = w + kπ."""
    start, crest = math.pi * arch, math.acos(slope)
    clearance = math.sin(crest) - slope * (crest + start)
    # A parabola fitted at the arch's crest starts Newton's method on the correct side of the crest.
    spread = math.sqrt(2 * abs(clearance))
    offsets = [-spread, spread] if clearance >= 0 else [1j * math.acosh(1 - clearance)]
    roots = []
    for offset in offsets:
        w = crest + offset
        for _ in range(60):
            step = (cmath.sin(w) - slope * (w + start)) / (cmath.cos(w) - slope or 1)
            w -= step
            if abs(step) < 1e-14:
                break
        roots.append(w + start)
    return roots
