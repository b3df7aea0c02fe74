"""The interface of the series at a sharp corner, whether in closed form or from elements in θ."""

from typing import Protocol, Self

from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity


class Series(Protocol):
    """Terms r^α U(θ), one on each row. A field is the real part of Σ A term.

    A complex pair is listed once, and has a complex A. Angles run anticlockwise from the bisector.
    """

    @property
    def half_angle(self) -> float: ...

    @property
    def exponents(self) -> Array: ...

    @property
    def is_complex(self) -> Array: ...

    @property
    def logarithmic(self) -> Array:
        """Whether the stress also has a part in r^(α−1) ln r. Such a term has no coefficient."""

    @property
    def modes(self) -> Array:
        """1 for a term that is symmetric about the bisector, 2 if antisymmetric, 0 if neither."""

    @property
    def normalisers(self) -> list[str]:
        """For each term, the name of the stress that is scaled to 1 on the bisector at r = 1."""

    @property
    def leading(self) -> list[int]:
        """The rows whose coefficients are the GSIFs. A solve's tolerance applies to these."""

    def __len__(self) -> int: ...

    def __getitem__(self, rows: Array | slice | list[int]) -> Self: ...

    def dual(self) -> Self:
        """The duals: solutions with exponents −α. Each does reciprocal work on one term only."""

    def own_work(self, elasticity: Elasticity) -> Array | float:
        """The reciprocal work of each term u with its dual w: ∫ (σ(u) w − σ(w) u)·er r dθ."""

    def stress(self, radius: Array | float, angle: Array | float) -> Array:
        """Polar components rr, θθ, rθ on a last axis."""

    def fields(
        self, radius: Array | float, angle: Array | float, elasticity: Elasticity | None
    ) -> tuple[Array, Array]:
        """The polar stress and displacement."""
