"""The intensities along a notch's edge, with their errors."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Polynomial

from extraction.edge.eigenfunctions import edge_exponents
from extraction.sharp.singular_state import SharpState
from specimens.base.arrays import Array
from specimens.model.outline import Notch

#: The share of an edge at each end where the vertex's field dominates. `GRID` covers the rest.
END_ZONE = 0.05
GRID = np.linspace(END_ZONE, 1 - END_ZONE, 37).round(12)
_POLYNOMIAL_DEGREE = 6


@dataclass(frozen=True, eq=False)
class Edge:
    """A1, A2 and A3 (position, mode) at rising fractions of an edge, with their absolute errors."""

    notch: Notch
    length: float
    positions: Array
    values: Array
    errors: Array
    #: The source of a sector crack's energy: "auto", "fits" or "solved".
    energy: str = "auto"

    @property
    def exponents(self) -> Array:
        return edge_exponents(self.notch.half_angle)

    @property
    def is_inside(self) -> Array:
        """The positions that are clear of the two vertices."""
        return (self.positions >= GRID[0]) & (self.positions <= GRID[-1])

    @property
    def relative_error(self) -> float:
        """The worst error relative to the strongest mode at the same place, both as stresses."""
        return float((self.errors / self._scales).max())

    @property
    def _scales(self) -> Array:
        to_stress = self.notch.size ** (self.exponents - 1)
        return np.abs(self.values * to_stress).max(axis=1, keepdims=True) / to_stress

    def with_safe_errors(self) -> "Edge":
        """Raise each error to the worst of any mode nearby, and to half of the worst on the edge.

        Two solutions can agree by chance, even along much of the edge.
        """
        relative = (self.errors / self._scales).max(axis=1)
        nearby = np.abs(self.positions - self.positions[:, None]) < 1.1 * END_ZONE
        worst = np.maximum((nearby * relative).max(axis=1), relative[self.is_inside].max() / 2)
        return replace(self, errors=worst[:, None] * self._scales)

    def scaled(self, factor: float) -> "Edge":
        return replace(self, values=factor * self.values, errors=abs(factor) * self.errors)

    def only(self, positions: Array) -> "Edge":
        """The edge at some of its own positions, in the order given."""
        rows = np.abs(self.positions - positions[:, None]).argmin(axis=1)
        return replace(
            self, positions=positions, values=self.values[rows], errors=self.errors[rows]
        )

    def polynomials(self) -> tuple[Array, Array]:
        """Coefficients (mode, power) in mm from the edge's start, and each one's worst misfit."""
        inside = self.only(GRID)
        z = GRID * self.length
        fits = [Polynomial.fit(z, values, _POLYNOMIAL_DEGREE) for values in inside.values.T]
        misfits = np.abs(np.array([fit(z) for fit in fits]) - inside.values.T).max(axis=1)
        return np.array([fit.convert().coef for fit in fits]), misfits


@dataclass(frozen=True, eq=False, kw_only=True)
class EdgeState(SharpState):
    """The singular terms along an `edge`, with one load for each of its positions."""

    edge: Edge
