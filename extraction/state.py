"""What the failure criteria may ask of a loaded place, and how a method declines to answer."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Literal, Self

import numpy as np

from specimens.base.arrays import Array
from specimens.base.diagnostics import diagnose

#: The share of an energy density: of all stresses but mode III's, of mode II, or of mode III.
Part = Literal["in-plane", "mode-ii", "mode-iii"]


class DeclinedError(Exception):
    """A method gives no answer. The `reason` is a diagnostic with that code and those values."""

    def __init__(self, code: str, /, **values: Any) -> None:
        self.reason = diagnose(code, **values)

    def __str__(self) -> str:
        return self.reason.clause


class OutOfRangeError(DeclinedError):
    """A method does not hold at this place."""


class Paths(ABC):
    """Straight paths from the point where a crack would start.

    Lengths (mm) and results have the shape of `angles`. Stresses are those before the crack forms,
    with σrr, σθθ and σrθ on a last axis. In a round body or a solid, σzz follows, and then perhaps
    σrz and σθz. Release rates are multiplied by E′, so they are squares of intensities.
    """

    angles: Array

    @abstractmethod
    def stress(self, length: Array) -> Array:
        """Return the stress at the path's end."""

    @abstractmethod
    def mean_stress(self, length: Array) -> Array:
        """Return the stress averaged along the path."""

    @abstractmethod
    def release_rate(self, length: Array) -> Array:
        """Return E′ G at the tip of a crack along the path."""

    @abstractmethod
    def mean_release_rate(self, length: Array) -> Array:
        """Return E′ times the energy that the whole crack releases, over its area."""

    def tension(self, stress: Array) -> Array:
        """Return the part of a stress that is compared with the strength."""
        return opening_stress(stress)

    def twist(self, stress: Array) -> Array | None:
        """Return the turn of the crack's plane about its path, in radians, if it has any."""
        if stress.shape[-1] == 3:
            return None
        shear = stress[..., 5] if stress.shape[-1] == 6 else 0.0
        twist = np.arctan2(2 * shear, stress[..., 1] - stress[..., 3]) / 2
        return twist if twist.any() else None


class LocalState(ABC):
    """One place under one load, or under `load_count` loads at once."""

    load_count = 1

    @property
    def method_error(self) -> float:
        """What interpolation and solved cracks may add to a load's relative error."""
        return 0.0

    @property
    @abstractmethod
    def directions(self) -> tuple[float, float]:
        """The least and the greatest angle that a crack may take; equal if its path is known."""

    @property
    @abstractmethod
    def reach(self) -> float:
        """The longest path that the state can describe."""

    @abstractmethod
    def paths(self, angles: Array) -> Paths:
        """Return the paths at angles (load, n), in radians from e1 towards e2."""

    @abstractmethod
    def mean_energy_density(self, radius: float, part: Part = "in-plane") -> Array:
        """Return the strain energy density averaged over the control area, for each load.

        Mode II's part is zero where it cannot be told from mode I's.
        """

    def refined(self, angle: float, length: float) -> Self:
        """Return a state whose release rates are accurate for that crack: this one, if they are."""
        return self

    def out_of_range(
        self, load_factor: Array, angle: Array | None, length: Array | None
    ) -> Mapping[str, Array]:
        """Return, by a diagnostic's code, the loads for which such a prediction does not hold."""
        return {}


def opening_stress(stress: Array) -> Array:
    """Return the greatest tension across any plane through the path. In a plate that is σθθ."""
    if stress.shape[-1] == 3:
        return stress[..., 1]
    hoop, along_edge = stress[..., 1], stress[..., 3]
    shear = stress[..., 5] if stress.shape[-1] == 6 else 0.0
    return (hoop + along_edge) / 2 + np.hypot((hoop - along_edge) / 2, shear)
