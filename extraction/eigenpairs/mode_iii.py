"""The first mode III term at a sharp corner of isotropic materials: u_z = r^α f(θ)."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from fem.basis.quadrature import panel_rule
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Junction, Notch, Outline

_SCAN = np.geomspace(1e-5, 1 - 1e-3, 400)


@dataclass(frozen=True, eq=False)
class ModeIIITerm:
    """A mode III term with σθz = r^(α−1) on the bisector. A negative `exponent` gives its dual.

    `breaks` are the angles that bound the sectors. In each sector, σθz varies as the real part of
    its entry in `waves` times e^(iαθ). `moduli` are the sectors' shear moduli, divided by the shear
    modulus of the `elasticity` that is passed to the methods.
    """

    exponent: float
    breaks: Array
    moduli: Array
    waves: Array

    def __len__(self) -> int:
        return 1

    @property
    def exponents(self) -> Array:
        return np.array([self.exponent])

    @property
    def is_complex(self) -> Array:
        return np.zeros(1, dtype=bool)

    def dual(self) -> "ModeIIITerm":
        return replace(self, exponent=-self.exponent, waves=self.waves.conj())

    def own_work(self, elasticity: Elasticity) -> Array:
        angles, weights = panel_rule(self.breaks, 16)
        stress, moved = self.fields(np.ones_like(angles), angles, elasticity)
        return 2 * (stress * moved)[..., 0] @ weights

    def stress(self, radius: Array, angle: Array) -> Array:
        """The stresses σrz and σθz, as (1, …, 2). The first axis is that of a series' terms."""
        wave = self.waves[self._sector(angle)] * np.exp(1j * self.exponent * angle)
        wave = wave * radius ** (self.exponent - 1)
        return np.stack([wave.imag, wave.real], axis=-1)[None]

    def fields(self, radius: Array, angle: Array, elasticity: Elasticity) -> tuple[Array, Array]:
        """The stresses σrz and σθz, and the displacement u_z as (1, …, 1)."""
        stress, moduli = self.stress(radius, angle), self.moduli[self._sector(angle)]
        moved = radius / (self.exponent * elasticity.shear_modulus * moduli)
        return stress, stress[..., :1] * moved[..., None]

    def _sector(self, angle: Array) -> Array:
        return np.searchsorted(self.breaks[1:-1], angle)


def free_mode_iii_term(half_angle: float) -> ModeIIITerm:
    """The mode III term of a notch in one material with free faces."""
    breaks = np.array([-half_angle, half_angle])
    return ModeIIITerm(math.pi / (2 * half_angle), breaks, np.ones(1), np.ones(1, dtype=complex))


def mode_iii_term(notch: Notch, outline: Outline, elasticity: Elasticity) -> ModeIIITerm | None:
    """A corner's mode III term.

    A junction has none if mode III is not singular there, no face is free, or a material is
    anisotropic.
    """
    if not isinstance(notch, Junction):
        return free_mode_iii_term(notch.half_angle)
    materials = [outline.material(region, elasticity) for _, region in notch.sectors]
    moduli = [one.shear_modulus for one in materials if isinstance(one, Elasticity)]
    if notch.faces in (None, ("fixed", "fixed")) or len(moduli) < len(materials):
        return None
    sectors = zip(notch.sectors, np.divide(moduli, elasticity.shear_modulus).tolist(), strict=True)
    is_fixed = [face == "fixed" for face in notch.faces or ()]
    return _at_junction(tuple((width, modulus) for (width, _), modulus in sectors), *is_fixed)


@lru_cache(maxsize=64)
def _at_junction(
    sectors: tuple[tuple[float, float], ...], first_fixed: bool, last_fixed: bool
) -> ModeIIITerm | None:
    from scipy.optimize import brentq

    widths, moduli = np.array(sectors).T
    breaks = np.append(0.0, widths.cumsum()) - widths.sum() / 2

    def at_breaks(alpha: Array) -> list[Array]:
        """σθz + i σrz at the start of each sector, and then on the last face."""
        found = [np.full(np.shape(alpha), 1.0 if first_fixed else 1j)]
        for width, ratio in zip(widths, [*(moduli[1:] / moduli[:-1]), 1.0], strict=True):
            end = found[-1] * np.exp(1j * alpha * width)
            found.append(end.real + 1j * ratio * end.imag)  # σθz and u_z are continuous
        return found

    def misfit(alpha: Array) -> Array:
        return at_breaks(alpha)[-1].imag if last_fixed else at_breaks(alpha)[-1].real

    if not len(changes := np.flatnonzero(np.diff(np.sign(misfit(_SCAN))))):
        return None
    alpha = brentq(misfit, *_SCAN[changes[0] : changes[0] + 2], xtol=1e-16)
    term = ModeIIITerm(
        alpha, breaks, moduli, at_breaks(alpha)[:-1] * np.exp(-1j * alpha * breaks[:-1])
    )
    return replace(term, waves=term.waves / term.stress(np.ones(1), np.zeros(1))[0, 0, 1])
