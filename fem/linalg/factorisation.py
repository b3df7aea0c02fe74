"""Cholesky factorisation of a matrix that is given cell by cell, by merging patches of cells.

This extends static condensation: once all the cells around a dof are in one patch, the
dof is eliminated (the multifrontal method). High degrees make each step one dense LAPACK call,
which is several times faster here than a general sparse or banded solver.
"""

from bisect import bisect_right

import numpy as np
from scipy.linalg.lapack import dpotrf
from scipy.sparse import csc_array

from fem.linalg.triangular import backward, forward, lower_downdate
from specimens.base.arrays import Array
from specimens.base.errors import GsifError


class Factorisation:
    """The factors of the sum of `matrices` (cell, local, local).

    `dofs` (cell, local) numbers each cell's rows in the order of elimination, and `ends` gives
    the number reached after each step. The last of `ends` is also the row of the constrained dofs.
    `further` are matrices of any size to add, each after the numbers of its rows.
    """

    def __init__(
        self, matrices: Array, dofs: Array, ends: list[int], *further: tuple[Array, Array]
    ) -> None:
        self.dofs, self.ends, self.size = dofs, ends, ends[-1]
        entries = np.ones(dofs.size), dofs.ravel(), np.arange(dofs.size + 1)
        self._scatter = csc_array(entries, shape=(self.size + 1, dofs.size))
        self.fronts: list[tuple[slice, Array, Array, Array]] = []
        # A cell, or what a step leaves, waits for the step that eliminates its first dof.
        cells: list[list[int]] = [[] for _ in range(len(ends) + 1)]
        for cell, first in enumerate(dofs.min(axis=1).tolist()):
            cells[bisect_right(ends, first)].append(cell)
        parts: list[list[tuple[Array, Array]]] = [[] for _ in cells]
        for part in further:
            parts[bisect_right(ends, part[0].min())].append(part)
        for step, (start, end) in enumerate(zip([0, *ends], ends, strict=False)):
            if start == end:
                continue
            if cells[step]:
                parts[step].append((dofs.take(cells[step], 0), matrices.take(cells[step], 0)))
            numbers, front = _assemble(parts[step], self.size)
            parts[step].clear()
            # Only the upper triangle counts, which LAPACK sees as the lower one of the transpose.
            own, front = end - start, front.T
            factor = cholesky(front[:own, :own])
            coupling = forward(factor, front[own:, :own])
            rest = numbers[own:]
            self.fronts.append((slice(start, end), rest, factor, coupling))
            left = lower_downdate(front[own:, own:], coupling)
            parts[bisect_right(ends, rest[0])].append((rest, left.T))

    def solve(self, loads: Array) -> Array:
        """Return the solutions (cell, local, column) under the cells' `loads`, in their place."""
        vectors = self._scatter @ loads.reshape(self.dofs.size, -1)
        for own, rest, factor, coupling in self.fronts:
            part = vectors[own]
            if part.any():  # most loads reach few fronts
                forward(factor, part.T)
                vectors[rest] = vectors.take(rest, 0) - coupling @ part
        vectors[-1] = 0.0
        for own, rest, factor, coupling in reversed(self.fronts):
            part = vectors[own]
            part -= coupling.T @ vectors.take(rest, 0)
            backward(factor, part.T)
        return vectors.take(self.dofs, 0, out=loads, mode="clip")

    def condensed(self, numbers: Array) -> Array:
        """Return the matrix condensed onto a few dofs, from its inverse at those dofs.

        Loads at them reach only the fronts on their way to the last, so it costs little.
        """
        reached, fronts = np.zeros(self.size + 1, dtype=bool), []
        reached[numbers] = True
        for front in self.fronts:
            if reached[front[0]].any():
                reached[front[0]] = reached[front[1]] = True
                fronts.append(front)
        rows = reached.cumsum() - 1
        vectors = np.zeros((rows[-1] + 1, len(numbers)))
        vectors[rows[numbers], np.arange(len(numbers))] = 1.0
        for own, rest, factor, coupling in fronts:
            part = vectors[rows[own.start] :][: len(factor)]
            forward(factor, part.T)
            vectors[rows[rest]] -= coupling @ part
        inverse = np.linalg.inv(vectors[:-1].T @ vectors[:-1])
        return (inverse + inverse.T) / 2


def cholesky(matrix: Array) -> Array:
    """Return the lower factor, in place if the matrix is contiguous in Fortran's order."""
    factor, failed = dpotrf(matrix, lower=1, clean=1, overwrite_a=1)
    if failed:
        raise GsifError(
            "the stiffness matrix is singular to rounding error: the body is too slender, or its "
            "ligament too thin, to be solved."
        )
    return factor


def _assemble(parts: list[tuple[Array, Array]], last: int) -> tuple[Array, Array]:
    """Return the dofs of some matrices in rising order, up to `last`, and their dense sum."""
    numbers = np.concatenate([[last], *(rows.ravel() for rows, _ in parts)])
    numbers.sort()
    numbers = np.concatenate([numbers[:1], numbers[1:][numbers[1:] != numbers[:-1]]])
    size = len(numbers)
    front = np.zeros(size * size)
    for rows, matrices in parts:
        at = numbers.searchsorted(rows)
        np.add.at(front, ((size * at)[..., None] + at[..., None, :]).ravel(), matrices.ravel())
    return numbers, front.reshape(size, size)
