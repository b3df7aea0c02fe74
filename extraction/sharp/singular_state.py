"""The local state of a sharp notch: the first term of each mode."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from extraction.eigenpairs.williams import WilliamsSeries, singular_terms
from extraction.sharp.short_crack import FACE_MARGIN, released_energy, short_crack
from extraction.sharp.wedge_crack import mode_iii_energy
from extraction.state import LocalState, Part, Paths
from fem.basis.quadrature import line_rule
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import half_angle

# A closing stress under this share of the shear is overlooked. Contact would cost about 1 %.
_SLIGHT_CLOSURE = 0.02
_NEAR_TIP = 0.2  # Contact within this share of the new crack's length hardly loads that crack.
_SOFTEST = Elasticity(1e3, 0.3)  # It stands in for a brittle material whose modulus is not given.
# A load is in mode I if the shear is under this share of the tension, at a typical process zone's
# size in mm.
_MOST_SHEAR, _ZONE = 0.05, 0.03


def is_mode_one(gsifs: Array, exponents: Array) -> Array:
    """Whether the GSIFs, on the last axis, open the notch with little shear."""
    stresses = gsifs * _ZONE**exponents
    return np.asarray(_MOST_SHEAR * stresses[..., 0] > np.abs(stresses[..., 1:]).max(axis=-1))


@dataclass(frozen=True, eq=False)
class SharpState(LocalState):
    """`gsifs` holds A1, A2 and perhaps A3 for each load, as (load, mode).

    Attributes:
        field_density: Gives the mean energy density of the full field within a radius. Without it,
            the singular terms stand in for the field.
        solved: The state of the full field, if the paths are to be taken from that.
        terms_hold: Whether the singular terms describe the process zone.
    """

    opening: float
    gsifs: Array
    elasticity: Elasticity | None = None
    field_density: Callable[[float, Part], float] | None = None
    solved: LocalState | None = None
    terms_hold: bool = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "load_count", len(self.gsifs))

    @property
    def reach(self) -> float:
        return self.solved.reach if self.solved else math.inf

    @cached_property
    def terms(self) -> WilliamsSeries:
        return singular_terms(half_angle(self.opening))

    @cached_property
    def exponents(self) -> Array:
        mode_iii = math.pi / (2 * self.terms.half_angle)
        return np.append(self.terms.exponents.real, mode_iii)[: self.gsifs.shape[1]]

    @property
    def directions(self) -> tuple[float, float]:
        if self.solved:
            return self.solved.directions
        limit = self.terms.half_angle - FACE_MARGIN if self.gsifs[:, 1].any() else 0.0
        return -limit, limit

    def paths(self, angles: Array) -> Paths:
        if self.solved:
            return self.solved.paths(angles)
        is_ahead = angles.shape == (1, 1) and not angles[0, 0]
        return self._ahead if is_ahead else SharpPaths(self, angles)

    @cached_property
    def _ahead(self) -> Paths:
        """The path along the bisector, which every criterion takes in mode I."""
        return SharpPaths(self, np.zeros((1, 1)))

    def refined(self, angle: float, length: float) -> Self:
        solved = self.solved and self.solved.refined(angle, length)
        return self if solved is self.solved else replace(self, solved=solved)

    def bisector_stresses(self, distance: Array | float) -> Array:
        """Return σθθ, σrθ and any σθz on the bisector, as (load, mode)."""
        return self.gsifs * np.asarray(distance)[..., None] ** (self.exponents - 1)

    def unit_stresses(self, angles: Array) -> Array:
        """Return each term's stress (mode, …, component) at r = 1, for a GSIF of 1."""
        in_plane = self.terms.stress(1.0, angles).real
        if len(self.exponents) == 2:
            return in_plane
        stress, turn = np.zeros((3, *angles.shape, 6)), self.exponents[2] * angles
        stress[:2, ..., :3] = in_plane
        stress[:2, ..., 3] = (self.elasticity or _SOFTEST).nu * in_plane[..., :2].sum(axis=-1)
        stress[2, ..., 4], stress[2, ..., 5] = np.sin(turn), np.cos(turn)
        return stress

    def mean_energy_density(self, radius: float, part: Part = "in-plane") -> Array:
        modes = {"in-plane": slice(0, 2), "mode-ii": slice(1, 2), "mode-iii": slice(2, 3)}[part]
        if not len(self.exponents[modes]):
            return np.zeros(self.load_count)
        if self.field_density is not None and part != "mode-ii":
            return np.array([self.field_density(radius, part)])
        assert self.elasticity is not None
        # Over the whole sector, the modes do no work on each other.
        t, weights = line_rule(24)
        densities = self.elasticity.energy_density(self.unit_stresses(self.terms.half_angle * t))
        shares = densities @ weights / self.exponents * self.bisector_stresses(radius) ** 2
        return shares[:, modes].sum(axis=1)

    def out_of_range(
        self, load_factor: Array, angle: Array | None, length: Array | None
    ) -> Mapping[str, Array]:
        if length is None:
            return {"closing-load": self.gsifs[:, 0] < 0}
        is_regular = self.is_regular(length) & (self.solved is None)
        pressed = self._presses_faces(load_factor, angle, length)
        return {"closing-load": pressed, "mode-ii-not-singular": is_regular}

    def is_regular(self, length: Array | float) -> Array:
        """Find the loads under which a mode II term that is not singular governs at `length`.

        The stress then grows away from the tip, where the leading terms no longer describe it.
        """
        return (self.exponents[1] >= 1) & (np.abs(self.bisector_stresses(length)).argmax(1) == 1)

    def _presses_faces(self, load_factor: Array, angle: Array | None, length: Array) -> Array:
        """Find the closing loads under which the notch's faces, or the new crack's, would touch.

        A crack's faces touch under any closing load, which hardly matters if the shear is far
        greater. A notch's gap keeps its faces apart, except very near to the tip.
        """
        if not (closing := self.gsifs[:, 0] < 0).any():
            return closing
        stresses = self.bisector_stresses(length)
        apart = -stresses[:, 0] <= _SLIGHT_CLOSURE * np.linalg.norm(stresses[:, 1:], axis=1)
        if angle is None:
            return closing & ~apart
        near, wedge = _NEAR_TIP * length, self.terms.half_angle
        moved = self.terms[:1].fields(near, wedge, self.elasticity or _SOFTEST)[1][0, ..., 1].real
        apart |= 2 * load_factor * self.gsifs[:, 0] * moved / near < math.radians(self.opening)
        # Mode III opens a twisted crack, whatever the in-plane modes do to an untwisted one.
        is_in_plane = ~self.gsifs[:, 2:].any(axis=1) & self.terms_hold
        for load in np.flatnonzero(closing & apart & is_in_plane):
            apart[load] = (
                short_crack(wedge, float(angle[load])).intensities[0] @ stresses[load, :2] > 0
            )
        return closing & ~apart


@dataclass(frozen=True, eq=False)
class SharpPaths(Paths):
    """Everything is a function of the angle, found once, times a power of the length."""

    state: SharpState
    angles: Array

    def stress(self, length: Array) -> Array:
        return np.einsum("m...,m...c->...c", self._amplitudes(length), self._stress)

    def mean_stress(self, length: Array) -> Array:
        return np.einsum("m...,m...c->...c", self._amplitudes(length) / self._powers, self._stress)

    def release_rate(self, length: Array) -> Array:
        amplitudes = self._amplitudes(length)
        return length * self._energy_sum(2 * self._powers * amplitudes, amplitudes)

    def mean_release_rate(self, length: Array) -> Array:
        amplitudes = self._amplitudes(length)
        return length * self._energy_sum(amplitudes, amplitudes)

    @cached_property
    def _powers(self) -> Array:
        return self.state.exponents[:, None, None]

    @cached_property
    def _stress(self) -> Array:
        return self.state.unit_stresses(self.angles)

    @cached_property
    def _energy(self) -> Array:
        """E′ Hij, as (mode, mode, …)."""
        wedge, count = self.state.terms.half_angle, len(self.state.exponents)
        entries = np.moveaxis(released_energy(wedge, self.angles), -1, 0)
        energy = np.zeros((count, count, *self.angles.shape))
        energy[:2, :2] = entries[[[0, 1], [1, 2]]]
        if count == 3 and (solid := self.state.elasticity):
            energy[2, 2] = 2 / (1 - solid.nu) * mode_iii_energy(wedge, self.angles)
        return energy

    def _amplitudes(self, length: Array) -> Array:
        return self.state.gsifs.T[..., None] * length ** (self._powers - 1)

    def _energy_sum(self, first: Array, second: Array) -> Array:
        return np.einsum("i...,ij...,j...->...", first, self._energy, second)
