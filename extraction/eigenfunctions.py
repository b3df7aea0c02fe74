"""The terms of Williams's series at a sharp notch, and their duals.

With P, Q = a (cos, sin)((α − 1) θ − δ) and R, S = b (cos, sin)((α + 1) θ − δ), where δ is 0 in
mode I and π/2 in mode II:

    σrr = α r^(α−1) [(3 − α) P − R]        2μ ur = r^α [(κ − α) P − R]
    σθθ = α r^(α−1) [(α + 1) P + R]        2μ uθ = r^α [(κ + α) Q + S]
    σrθ = α r^(α−1) [(α − 1) Q + S]

The free faces fix b/a. A field is the real part of Σ A term, with a complex A for a complex α.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from extraction.exponents import exponents
from specimens.arrays import Array
from specimens.materials import Elasticity

#: What equals 1 on the bisector at r = 1, by mode: the usual stress, or the one used in its place
#: where the usual one all but vanishes, as for a crack's T-stress.
NORMALISERS = {1: ("sigma_theta_theta", "sigma_rr"), 2: ("sigma_r_theta", "d_sigma_rr/d_theta")}
#: A solve needs this many terms in the end, so any fewer are cut from them.
USUAL_COUNT = 28


@dataclass(frozen=True, eq=False)
class Series:
    """Terms of a notch, one on each row of the arrays, and of every result."""

    half_angle: float
    exponents: Array
    modes: Array
    a: Array
    b: Array
    #: Which of its mode's `NORMALISERS` each term uses.
    normaliser: Array

    def __len__(self) -> int:
        return len(self.exponents)

    def __getitem__(self, rows: Array | slice | list[int]) -> "Series":
        parts = (self.exponents, self.modes, self.a, self.b, self.normaliser)
        return Series(self.half_angle, *(part[rows] for part in parts))

    @property
    def is_complex(self) -> Array:
        return self.exponents.imag != 0

    @property
    def leading(self) -> list[int]:
        """The rows of the first mode I and the first mode II term."""
        return [int(np.argmax(self.modes == mode)) for mode in (1, 2)]

    def dual(self) -> "Series":
        """The solutions with exponents −α, each of which does work on its own term alone."""
        return _free_faced(self.half_angle, -self.exponents, self.modes)

    def stress(self, radius: Array | float, angle: Array | float) -> Array:
        """Polar components rr, θθ, rθ on a last axis."""
        return self.fields(radius, angle, None)[0]

    def fields(
        self, radius: Array | float, angle: Array | float, elasticity: Elasticity | None
    ) -> tuple[Array, Array]:
        """The polar stress, and the polar displacement if there is an `elasticity`."""
        column = (slice(None),) + (None,) * max(np.ndim(radius), np.ndim(angle))
        alpha, a, b = (_real_if_possible(part)[column] for part in (self.exponents, self.a, self.b))
        shear = (self.modes == 2)[column]
        p, q = _waves((alpha - 1) * angle, shear)
        cosine, sine = np.cos(2 * angle), np.sin(2 * angle)
        p, q, r, s = a * p, a * q, b * (p * cosine - q * sine), b * (q * cosine + p * sine)
        log_radius = np.log(radius)
        power = np.exp((alpha - 1) * log_radius)
        stress = np.stack([(3 - alpha) * p - r, (alpha + 1) * p + r, (alpha - 1) * q + s], axis=-1)
        stress = stress * (alpha * power)[..., None]
        if elasticity is None:
            return stress, np.empty(0)
        turning = power * q
        for row in np.flatnonzero((self.modes == 2) & (np.abs(self.exponents - 1) < 0.05)):
            # Near α = 1, a grows as 1/(α − 1) and brings a huge rigid rotation. Leave that out.
            gap = alpha[row].real - 1
            departure = np.expm1(gap * log_radius) * np.cos(gap * angle)
            turning[row] = -a[row] * (departure - 2 * np.sin(gap * angle / 2) ** 2)
        kappa = elasticity.kolosov
        parts = [power * ((kappa - alpha) * p - r), (kappa + alpha) * turning + power * s]
        scale = np.asarray(radius)[..., None] / (2 * elasticity.shear_modulus)
        return stress, np.stack(parts, axis=-1) * scale


@lru_cache(maxsize=256)
def notch_series(half_angle: float, count: int) -> Series:
    """The first `count` terms of both modes by the real part of α, mode I first in a tie."""
    if count < USUAL_COUNT:
        return notch_series(half_angle, USUAL_COUNT)[:count]
    alpha = np.concatenate([exponents(half_angle, mode, count) for mode in (1, 2)])
    modes = np.repeat([1, 2], count)
    # At the opening where α2 is 1 to the last digit, its neighbour stands in for the limit.
    alpha[(modes == 2) & (alpha == 1)] = np.nextafter(1.0, 2.0)
    order = np.lexsort((modes, alpha.real.round(12)))[:count]
    return _normalised(_free_faced(half_angle, alpha[order], modes[order]))


def singular_terms(half_angle: float) -> Series:
    """The first mode I term and the first mode II term."""
    series = notch_series(half_angle, 3)
    return series[series.leading]


def _waves(phase: Array, shear: Array) -> tuple[Array, Array]:
    cosine, sine = np.cos(phase.real), np.sin(phase.real)
    if np.iscomplexobj(phase):  # NumPy's own complex sine and cosine take three times as long
        even, odd = np.cosh(phase.imag), 1j * np.sinh(phase.imag)
        cosine, sine = cosine * even - sine * odd, sine * even + cosine * odd
    return np.where(shear, sine, cosine), np.where(shear, -cosine, sine)


def _real_if_possible(values: Array) -> Array:
    return values if values.imag.any() else values.real


def _free_faced(half_angle: float, alpha: Array, modes: Array) -> Series:
    p, q = _waves((alpha - 1) * half_angle, modes == 2)
    r, s = _waves((alpha + 1) * half_angle, modes == 2)
    normal, shear = np.array([(alpha + 1) * p, r]), np.array([(alpha - 1) * q, s])
    # The two conditions are parallel, but either can vanish.
    condition = np.where(np.abs(normal).sum(axis=0) > np.abs(shear).sum(axis=0), normal, shear)
    return Series(half_angle, alpha, modes, condition[1], -condition[0], np.zeros_like(modes))


def _normalised(series: Series) -> Series:
    alpha, a, b = series.exponents, series.a, series.b
    opens = series.modes == 1
    usual = alpha * np.where(opens, (alpha + 1) * a + b, -(alpha - 1) * a - b)
    radial = alpha * np.where(
        opens, (3 - alpha) * a - b, (3 - alpha) * (alpha - 1) * a - (alpha + 1) * b
    )
    vanishes = np.abs(usual) < 0.01 * np.abs(radial)
    vanishes[series.leading] = False
    value = np.where(vanishes, radial, usual)
    return replace(series, a=a / value, b=b / value, normaliser=vanishes.astype(int))
