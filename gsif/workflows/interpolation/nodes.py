"""Sparse polynomial interpolation whose nodes are rows of the table itself.

Each key's values are put in Leja's order, in which any first few are good nodes. A term of degrees
(i, j) then belongs to the node at the i-th and the j-th value, and terms can be added one by one
wherever the last ones still mattered.
"""

from collections.abc import Collection, Iterable, Sequence
from itertools import product

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from specimens.base.arrays import Array

#: A row's position among each key's sorted values.
Index = tuple[int, ...]
Degrees = tuple[int, ...]
#: A block of rows: a range of indices for each key.
Box = tuple[range, ...]

HIGHEST_DEGREE = 18


class Nodes:
    """The nodes of a box. `coordinates` holds each key's sorted values, for the whole table."""

    def __init__(self, coordinates: Sequence[Array], box: Box) -> None:
        self.box = box
        own = [
            values[side.start : side.stop] for values, side in zip(coordinates, box, strict=True)
        ]
        self._scaled = [2 * (x - x[0]) / (np.ptp(x) or 1) - 1 for x in own]
        self._order = [_leja_order(x) for x in self._scaled]
        self._starts = np.array([side.start for side in box])

    def corners(self) -> list[Degrees]:
        return list(product(*(range(min(2, len(side))) for side in self.box)))

    def indices(self, terms: Iterable[Degrees]) -> list[Index]:
        sides = list(zip(self.box, self._order, strict=True))
        return [tuple(s[o[n]] for (s, o), n in zip(sides, term, strict=True)) for term in terms]

    def after(self, growing: Iterable[Degrees], terms: Collection[Degrees]) -> list[Degrees]:
        """The terms one degree above the `growing` ones, where every lower one is there already."""

        def step(term: Degrees, axis: int, by: int) -> Degrees:
            return (*term[:axis], term[axis] + by, *term[axis + 1 :])

        axes, known = range(len(self.box)), set(terms)
        above = {step(t, a, 1) for t in growing for a in axes if t[a] + 1 < len(self._order[a])}
        return sorted(
            term
            for term in above - known
            if all(step(term, axis, -1) in known for axis in axes if term[axis])
        )

    def weights(self, terms: Sequence[Degrees], indices: Sequence[Index]) -> Array:
        """Lagrange's weights: for each index, the share of each term's node in its value."""
        at_nodes, at_indices = self._basis(terms, self.indices(terms)), self._basis(terms, indices)
        return np.linalg.solve(at_nodes.T, at_indices.T).T

    def _basis(self, terms: Sequence[Degrees], indices: Sequence[Index]) -> Array:
        basis = np.ones((len(indices), len(terms)))
        offsets = np.array(indices) - self._starts
        for x, offset, degrees in zip(self._scaled, offsets.T, np.array(terms).T, strict=True):
            basis *= chebvander(x[offset], degrees.max())[:, degrees]
        return basis


def _leja_order(x: Array) -> list[int]:
    """From the ends on, each next point has the greatest product of distances to those before."""
    order, distances = [0], np.abs(x - x[0])
    while len(order) < min(len(x), HIGHEST_DEGREE + 1):
        order.append(int(np.argmax(distances)))
        distances *= np.abs(x - x[order[-1]])
    return order
