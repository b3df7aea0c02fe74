"""What the failure criteria ask of a loaded notch."""

from typing import Protocol

from specimens.arrays import Array


class LocalState(Protocol):
    """The stress ahead of a notch, and the energy that a straight crack from it would release.

    A path starts at the tip, or at the most stressed point of a rounded root, and runs at `angle`
    (radians from e1 towards e2) for `length` (mm). Both are arrays of shape (load, n), with one row
    for each of the state's loads, and so is every result. Release rates are multiplied by E′, so
    they are squares of intensities, in MPa² mm.
    """

    @property
    def directions(self) -> Array:
        """The least and the greatest angle to search, as (load, 2); equal if the path is known."""

    @property
    def reach(self) -> float:
        """The longest path that the state can describe."""

    def hoop_stress(self, angle: Array, length: Array) -> Array:
        """The stress across the path at its end, before it cracks."""

    def mean_hoop_stress(self, angle: Array, length: Array) -> Array:
        """The same stress, averaged along the path."""

    def release_rate(self, angle: Array, length: Array) -> Array:
        """E′ G at the tip of a crack along the path."""

    def mean_release_rate(self, angle: Array, length: Array) -> Array:
        """E′ times the energy that the whole crack releases, over its area."""

    def energy_density(self, angle: Array, length: Array) -> Array:
        """The strain energy density at the path's end, before it cracks."""

    def mean_energy_density(self, radius: float) -> Array:
        """The strain energy density averaged over the control area, as (load,)."""
