"""The local state of a notch in a body of revolution whose greatest tension leaves the section."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from extraction.state import LocalState, OutOfRangeError
from fem.basis.quadrature import line_rule
from fem.plane.field import rotate_stress
from specimens.base.arrays import Array, heading
from specimens.model.outline import Notch

_POINTS = 24
_CROWDING = 4  # the power that crowds a path's points towards its start


@dataclass(frozen=True, eq=False)
class TwistedState:
    """A crack takes the plane through its path that has the greatest tension.

    `stress` gives xx, yy, xy, zz and perhaps xz and yz at any points. `in_plane` is the state
    without xz and yz, and `mode_iii_density` their mean energy density within a radius.
    `clearance` is how far the material goes at some angles. `reason` is why no ring crack applies.
    """

    in_plane: LocalState
    notch: Notch
    point: Array
    stress: Callable[[Array], Array]
    mode_iii_density: Callable[[float], float]
    directions: tuple[float, float]
    clearance: Callable[[Array], Array]
    reason: str
    #: A1, A2 and A3, at a sharp notch.
    gsifs: Array | None = None
    load_count: int = 1

    @cached_property
    def reach(self) -> float:
        return float(self.clearance(np.array(sum(self.directions) / 2))) / 2

    def paths(self, angles: Array) -> "TwistedPaths":
        return TwistedPaths(self, angles)

    def mean_energy_density(self, radius: float) -> Array:
        return self.in_plane.mean_energy_density(radius) + self.mode_iii_density(radius)


@dataclass(frozen=True, eq=False)
class TwistedPaths:
    state: TwistedState
    angles: Array

    def stress(self, length: Array) -> Array:
        """Along the path, across its plane of greatest tension, and the shear along the path."""
        along, shear, *across = self._components(length)
        return np.stack([along, _greatest(*across), shear], axis=-1)

    def mean_hoop_stress(self, length: Array) -> Array:
        """Across the one plane on which that mean is greatest."""
        t, weights = line_rule(_POINTS)
        distances = np.multiply.outer(t**_CROWDING, length)
        shares = _CROWDING * t ** (_CROWDING - 1) * weights
        return _greatest(*np.tensordot(self._components(distances)[2:], shares, (1, 0)))

    def twist(self, length: Array, averaged: bool) -> Array:
        """The angle of that plane's normal from the section, towards e3, in radians."""
        t, weights = line_rule(_POINTS) if averaged else (np.ones(1), np.ones(1))
        stresses = self._components(np.multiply.outer(t**_CROWDING, length))[2:]
        hoop, around, tearing = np.tensordot(stresses, t ** (_CROWDING - 1) * weights, (1, 0))
        return np.asarray(np.arctan2(2 * tearing, hoop - around) / 2)

    def closing(self, length: Array) -> Array:
        """The compression across the section's own plane, over the shear that tears it."""
        hoop, _, tearing = self._components(length)[2:]
        return -hoop / np.maximum(np.abs(tearing), 1e-300)

    def release_rate(self, length: Array) -> Array:
        raise OutOfRangeError(self.state.reason)

    mean_release_rate = release_rate

    def _components(self, distance: Array) -> Array:
        """σrr, σrθ, σθθ, σzz and σθz on a first axis. They are zero beyond the material."""
        state = self.state
        rays = heading(self.angles) @ state.notch.frame
        stress = state.stress(state.point + distance[..., None] * rays)
        stress = np.concatenate([stress, np.zeros((*stress.shape[:-1], 6 - stress.shape[-1]))], -1)
        polar = rotate_stress(stress, np.arctan2(rays[..., 1], rays[..., 0]))
        tearing = stress[..., 5] * rays[..., 0] - stress[..., 4] * rays[..., 1]
        parts = [polar[..., 0], polar[..., 2], polar[..., 1], stress[..., 3], tearing]
        return np.array(parts) * (distance < state.clearance(self.angles))


def _greatest(hoop: Array, around: Array, tearing: Array) -> Array:
    return (hoop + around) / 2 + np.hypot((hoop - around) / 2, tearing)
