"""The terms of Williams's series at a sharp notch, and their duals.

With P, Q = a (cos, sin)((α − 1) θ − δ) and R, S = b (cos, sin)((α + 1) θ − δ), where δ is 0 in
mode I and π/2 in mode II:

    σrr = α r^(α−1) [(3 − α) P − R]        2μ ur = r^α [(κ − α) P − R]
    σθθ = α r^(α−1) [(α + 1) P + R]        2μ uθ = r^α [(κ + α) Q + S]
    σrθ = α r^(α−1) [(α − 1) Q + S]

The free faces fix b/a. A field is the real part of Σ A term, with a complex A for a complex α.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from extraction.eigenpairs.exponents import exponents
from fem.basis.quadrature import line_rule
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity

#: For each mode, the stress that is scaled to 1 on the bisector at r = 1. The second is used where
#: the first is nearly zero, as it is for a crack's T-stress.
NORMALISERS = {1: ("sigma_theta_theta", "sigma_rr"), 2: ("sigma_r_theta", "d_sigma_rr/d_theta")}
# Each field varies as cos(x − δ) or sin(x − δ). These are its factors on e^(±ix), for each mode.
_PHASES = np.array([[[1], [1]], [[-1j], [1j]]]) * [[1, 1, -1j, 1, -1j], [1, 1, 1j, 1, 1j]] / 2


@dataclass(frozen=True, eq=False)
class WilliamsSeries:
    """The `Series` of one isotropic material with free faces, in closed form."""

    half_angle: float
    exponents: Array
    modes: Array
    a: Array
    b: Array
    #: Which of its mode's `NORMALISERS` each term uses.
    normaliser: Array

    def __len__(self) -> int:
        return len(self.exponents)

    def __getitem__(self, rows: Array | slice | list[int]) -> "WilliamsSeries":
        parts = (self.exponents, self.modes, self.a, self.b, self.normaliser)
        return WilliamsSeries(self.half_angle, *(part[rows] for part in parts))

    @cached_property
    def is_complex(self) -> Array:
        return self.exponents.imag != 0

    @cached_property
    def leading(self) -> list[int]:
        """The rows of the first mode I and the first mode II term."""
        return [int((self.modes == mode).argmax()) for mode in (1, 2)]

    @property
    def logarithmic(self) -> Array:
        return np.zeros(len(self), dtype=bool)

    @property
    def normalisers(self) -> list[str]:
        return [NORMALISERS[m][n] for m, n in zip(self.modes, self.normaliser, strict=True)]

    def own_work(self, elasticity: Elasticity) -> Array:
        t, weights = line_rule(12 + 2 * math.ceil(np.abs(self.exponents).max()))
        stress, displacement = self.fields(1.0, self.half_angle * t, elasticity)
        dual_stress, dual_displacement = self.dual().fields(1.0, self.half_angle * t, elasticity)
        work = stress[..., ::2] * dual_displacement - dual_stress[..., ::2] * displacement
        return 2 * self.half_angle * work.sum(axis=-1) @ weights

    def dual(self) -> "WilliamsSeries":
        return self._dual

    @cached_property
    def _dual(self) -> "WilliamsSeries":
        return _free_faced(self.half_angle, -self.exponents, self.modes)

    def stress(self, radius: Array | float, angle: Array | float) -> Array:
        """Polar components rr, θθ, rθ on a last axis."""
        return self.fields(radius, angle, None)[0]

    def fields(
        self,
        radius: Array | float,
        angle: Array | float,
        elasticity: Elasticity | None,
        pure: bool = False,
    ) -> tuple[Array, Array]:
        """The polar stress, and the polar displacement if there is an `elasticity`.

        Near α = 1, mode II includes a large rigid rotation. It is left out unless `pure` is set.
        """
        polar = np.log(radius) + 1j * np.asarray(angle)
        shape, polar = (len(self), *polar.shape), polar.ravel()
        log_radius, angle, both_ways = polar.real, polar.imag, np.array([polar, polar.conj()])
        waves = np.exp((self.exponents - 1)[:, None, None] * both_ways)
        waves = np.concatenate([waves, waves * np.exp(both_ways - both_ways[::-1])], axis=1)
        weights = self._wave_weights(elasticity) if elasticity else self._stress_weights
        parts = waves.mT @ weights
        parts = parts if self.is_complex.any() else parts.real
        if elasticity is None:
            return parts.reshape(*shape, 3), np.empty(0)
        near_rotation = (self.modes == 2) & (np.abs(self.exponents - 1) < 0.05)
        for row in () if pure else np.flatnonzero(near_rotation):
            # Near α = 1, a grows as 1/(α − 1) and brings a huge rigid rotation. Leave that out.
            gap = self.exponents[row].real - 1
            departure = np.expm1(gap * log_radius) * np.cos(gap * angle)
            turned = -self.a[row] * (departure - 2 * np.sin(gap * angle / 2) ** 2)
            around = (elasticity.kolosov + gap + 1) * turned + weights[row, 2:, 4] @ waves[row, 2:]
            parts[row, :, 4] = around.real
            parts[row] = parts[row].real
        parts = parts.reshape(*shape, 5)
        scale = np.asarray(radius)[..., None] / (2 * elasticity.shear_modulus)
        return parts[..., :3], parts[..., 3:] * scale

    @cached_property
    def _stress_weights(self) -> Array:
        return self._wave_weights(None)

    def _wave_weights(self, elasticity: Elasticity | None) -> Array:
        """The weights (term, wave, field) of the four waves e^(±i(α−1)θ) and e^(±i(α+1)θ)."""
        alpha, one = self.exponents, np.ones(len(self))
        inner = [alpha * (3 - alpha), alpha * (alpha + 1), alpha * (alpha - 1)]
        outer = [-alpha, alpha, alpha]
        if elasticity is not None:
            inner += [elasticity.kolosov - alpha, elasticity.kolosov + alpha]
            outer += [-one, one]
        factors = np.array([self.a * np.array(inner), self.b * np.array(outer)]).transpose(2, 0, 1)
        phases = _PHASES[self.modes - 1, :, : len(inner)]
        return (factors[:, :, None] * phases[:, None]).reshape(len(self), 4, -1)


@lru_cache(maxsize=256)
def notch_series(half_angle: float, count: int) -> WilliamsSeries:
    """The first `count` terms of both modes by the real part of α, mode I first in a tie."""
    # In order of size, the exponents alternate between the modes, one or two at a time.
    each = count // 2 + 3
    alpha = np.concatenate([exponents(half_angle, mode, each) for mode in (1, 2)])
    modes = np.repeat([1, 2], each)
    # The formulas divide by α2 − 1. Where that is exactly 0, the next float gives their limit.
    alpha[(modes == 2) & (alpha == 1)] = np.nextafter(1.0, 2.0)
    order = np.lexsort((modes, alpha.real.round(12)))[:count]
    return _normalised(_free_faced(half_angle, alpha[order], modes[order]))


@lru_cache(maxsize=256)
def singular_terms(half_angle: float) -> WilliamsSeries:
    """The first mode I term and the first mode II term."""
    series = notch_series(half_angle, 3)
    return series[series.leading]


def _free_faced(half_angle: float, alpha: Array, modes: Array) -> WilliamsSeries:
    phases = np.array([alpha - 1, alpha + 1]) * half_angle
    cosine, sine = np.cos(phases), np.sin(phases)
    (p, r), (q, s) = np.where(modes == 2, [sine, -cosine], [cosine, sine])
    normal, shear = np.array([(alpha + 1) * p, r]), np.array([(alpha - 1) * q, s])
    # The two free-face conditions are equivalent, but either can be 0 = 0. Use the larger.
    condition = np.where(np.abs(normal).sum(axis=0) > np.abs(shear).sum(axis=0), normal, shear)
    return WilliamsSeries(
        half_angle, alpha, modes, condition[1], -condition[0], np.zeros_like(modes)
    )


def _normalised(series: WilliamsSeries) -> WilliamsSeries:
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
