"""The dual of a notch's leading term, for the peer scripts, which share no code with gsif."""

import math

import numpy as np
from scipy.optimize import brentq

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(24)


class Dual:
    """In plane strain with a shear modulus of 1/2. `work` is what it does on a unit GSIF."""

    def __init__(self, opening: float, mode: int, poisson: float) -> None:
        self.half, self.mode, self.poisson = math.pi - math.radians(opening) / 2, mode, poisson
        sine = math.sin(2 * self.half) * (1 if mode == 1 else -1)
        self.alpha = alpha = brentq(
            lambda a: math.sin(2 * self.half * a) + a * sine, 0.499, 0.999, xtol=1e-15
        )
        angles = self.half * _POINTS
        (rr, _, rt), (ur, ut) = self._term(alpha, 1.0, angles, np)
        (dual_rr, _, dual_rt), (dual_ur, dual_ut) = self.fields(1.0, angles, np)
        flux = rr * dual_ur + rt * dual_ut - dual_rr * ur - dual_rt * ut
        unit = self._term(alpha, 1.0, 0.0, np)[0][mode]
        self.work = float(self.half * _WEIGHTS @ flux / unit)

    def fields(self, radius, angle, library):
        """Polar stress and displacement, by the `cos` and `sin` of NumPy or of NGSolve."""
        return self._term(-self.alpha, radius, angle, library)

    def _term(self, alpha: float, radius, angle, library):
        shift = (self.mode - 1) * math.pi / 2
        low, high = ((alpha + step) * self.half - shift for step in (-1, 1))
        b = -(alpha + 1) * math.cos(low) / math.cos(high)
        low, high = ((alpha + step) * angle - shift for step in (-1, 1))
        p, q = library.cos(low), library.sin(low)
        r, s = b * library.cos(high), b * library.sin(high)
        power, kappa = radius**alpha, 3 - 4 * self.poisson
        parts = (3 - alpha) * p - r, (alpha + 1) * p + r, (alpha - 1) * q + s
        moved = power * ((kappa - alpha) * p - r), power * ((kappa + alpha) * q + s)
        return tuple(alpha * power / radius * part for part in parts), moved
