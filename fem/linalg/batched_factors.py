"""The factors of many matrices on one mesh of triangles, for an iteration to apply all at once.

Each step of the elimination keeps its part of the inverse factor as one dense matrix for each
member of the batch, so that a solve is two matrix products a step.
"""

from collections.abc import Iterable

import numpy as np
from scipy.linalg.lapack import dtrtri
from scipy.sparse import csr_array

from fem.basis.element import EDGES, element_of
from fem.linalg.factorisation import Factorisation, cholesky
from fem.linalg.ordering import elimination_steps
from specimens.base.arrays import Array


class Numbering:
    """The functions of one degree on triangles with rising vertices, in the order of elimination.

    `functions` is (cell, local). `ends` gives the number reached after each step, of which the
    last takes the interiors of all the cells.
    """

    def __init__(self, triangles: Array, degree: int) -> None:
        element, first_edge = element_of(degree), triangles.max() + 1
        keys = triangles[:, EDGES] @ [first_edge, 1]
        edges = first_edge + np.unique(keys, return_inverse=True)[1].reshape(keys.shape)
        interiors = edges.max() + 1 + np.arange(len(triangles))
        entities = np.column_stack([triangles, edges, interiors])
        steps, sizes = np.zeros((2, interiors[-1] + 1), dtype=np.intp)
        steps[:first_edge] = elimination_steps(triangles, first_edge, least=2)
        steps[edges] = steps[triangles[:, EDGES]].min(axis=2)
        steps[interiors] = steps.max() + 1
        sizes[entities] = own = [1] * 3 + [element.facet_dofs] * 3 + [element.interior_dofs]
        order, starts = np.argsort(steps, kind="stable"), np.empty_like(sizes)
        starts[order] = np.cumsum(sizes[order]) - sizes[order]
        offsets = np.concatenate([np.arange(size) for size in own])
        self.functions: Array = np.repeat(starts[entities], own, axis=1) + offsets
        self.ends = np.cumsum(np.bincount(steps, sizes)).astype(np.intp)

    def dofs(self, width: int = 3) -> Array:
        """Return the numbers (cell, local) of `width` dofs in the place of each function."""
        numbers = width * self.functions[..., None] + np.arange(width)
        return numbers.reshape(len(numbers), -1)


class BatchedFactors:
    """The factors of a batch. Each member is the sum of its cells' `matrices`, on its `free` dofs.

    The matrices are overwritten. The factors are computed in double precision and kept in single,
    which halves the time of a solve and is ample for a preconditioner.
    """

    def __init__(self, numbering: Numbering, matrices: Iterable[Array], free: Array) -> None:
        width = free.shape[1] // numbering.ends[-1]
        dofs, ends = numbering.dofs(width), (width * numbering.ends[:-1]).tolist()
        inner = (free.shape[1] - ends[-1]) // len(dofs)
        self._free, self._external = free[..., None], dofs[:, : dofs.shape[1] - inner]
        self._scatter = scatter_matrix(self._external)
        self._interiors = np.empty((len(free), len(dofs), inner, dofs.shape[1]), np.float32)
        self._fronts: list[tuple[slice, Array, Array]] = []
        for member, cells in enumerate(matrices):
            _constrain(cells, ~free[member, dofs])
            self._interiors[member], condensed = _condense(cells, inner)
            fronts = Factorisation(condensed, self._external, ends).fronts
            for step, (own, rest, root, coupling) in enumerate(fronts):
                # The last of `rest` is the row for constrained dofs, which has no use here.
                if not member:
                    numbers = np.r_[own, rest[:-1]]
                    batch = np.empty((len(free), len(root), len(numbers)), np.float32)
                    self._fronts.append((own, numbers, batch))
                inverse = dtrtri(root, lower=1, overwrite_c=1)[0].T
                factor = self._fronts[step][2][member]
                factor[:, : len(root)], factor[:, len(root) :] = inverse, inverse @ -coupling[:-1].T

    def solve(self, loads: Array) -> Array:
        """Return the solutions for loads (member, dof, case)."""
        vectors = np.multiply(loads, self._free, dtype=np.float32, order="C")
        members, cells, inner, _ = self._interiors.shape
        size, cases = self._scatter.shape[0], loads.shape[2]
        inside = vectors[:, size:].reshape(members, cells, inner, cases)
        local = self._interiors.mT @ inside
        external = local[:, :, inner:].transpose(1, 2, 0, 3).reshape(self._external.size, -1)
        vectors[:, :size] += (self._scatter @ external).reshape(size, members, cases).swapaxes(0, 1)
        for own, numbers, factor in self._fronts:
            passed = factor.mT @ vectors[:, own]
            vectors[:, own] = 0
            vectors[:, numbers] += passed
        for own, numbers, factor in reversed(self._fronts):
            vectors[:, own] = factor @ vectors.take(numbers, 1)
        local[:, :, inner:] = vectors.take(self._external, 1)
        inside[:] = self._interiors @ local
        return vectors


def scatter_matrix(numbers: Array) -> csr_array:
    """Return the matrix that adds flattened values into the rows that `numbers` gives."""
    ones = np.ones(numbers.size, np.float32)
    return csr_array((ones, (numbers.ravel(), np.arange(numbers.size))))


def _constrain(matrices: Array, constrained: Array) -> None:
    """Uncouple some dofs (cell, local), which then stay at zero under no load."""
    cells, rows = np.nonzero(constrained)
    matrices[cells, rows] = matrices[cells, :, rows] = 0
    matrices[cells, rows, rows] = 1


def _condense(matrices: Array, inner: int) -> tuple[Array, Array]:
    """Return the inverse factor (cell, interior, interior + external) and Schur complement."""
    external = matrices.shape[1] - inner
    inverses = matrices[:, external:, external:].copy()
    for inverse in inverses.mT if inner else ():
        dtrtri(cholesky(inverse), lower=1, overwrite_c=1)
    coupling = inverses.mT @ matrices[:, external:, :external]
    opposite = -coupling
    left = coupling.mT @ opposite
    left += matrices[:, :external, :external]
    return np.concatenate([inverses, inverses @ opposite], axis=2), left
