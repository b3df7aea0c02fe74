"""Static condensation: each cell's stiffness with its interior dofs eliminated.

Loads and fields are stored cell by cell, as (cell, dof, column). The external degrees of
freedom, those of a cell's vertices and edges, come first.
"""

from functools import cache, cached_property

import numpy as np

from fem.basis.element import element_of
from fem.linalg.factorisation import cholesky
from fem.linalg.triangular import backward, downdate, forward
from fem.plane.problem import Problem
from specimens.base.arrays import Array


class CondensedCells:
    """The cells' matrices after static condensation.

    With L the Cholesky factor of a cell's interior block and W = L⁻¹ K(interior, external), twice
    its energy is externalᵀ `matrices` external + |Lᵀ interior + W external|².
    """

    def __init__(self, problem: Problem, degree: int, blocks: list[Array]) -> None:
        self.problem, self.degree = problem, degree
        # LAPACK turns the blocks into `matrices`, W and Lᵀ in place.
        self.matrices, self._coupling, self._factors = blocks
        self.interior, self.external = self._coupling.shape[1:]
        #: The external block's diagonal before the elimination, which sets the rounding errors.
        self.diagonal = self.matrices.diagonal(0, 1, 2).copy()
        parts = zip(self.matrices.mT, self._coupling.mT, self._factors.mT, strict=True)
        for outer, coupling, inner in parts if self.interior else ():
            forward(cholesky(inner), coupling)
            downdate(outer, coupling)

    def condense(self, loads: Array, cells: Array | None = None) -> tuple[Array, Array]:
        """Return the loads moved to the external dofs, and the interior loads for `complete`.

        The `loads` are on the given `cells`, or else on all cells.
        """
        external, inside = loads[:, : self.external].copy(), loads[:, self.external :].copy()
        rows = np.flatnonzero(inside.reshape(len(inside), -1).any(axis=1))
        for row, cell in zip(rows, rows if cells is None else cells[rows], strict=True):
            forward(self._factors[cell].T, inside[row].T)
            external[row] -= self._coupling[cell].T @ inside[row]
        return external, inside

    def complete(self, external: Array, inside: Array) -> Array:
        """Return the whole fields, from their external dofs."""
        interior = inside - self._coupling @ self.deformations(external)
        if self.interior:
            for factor, part in zip(self._factors.mT, interior.mT, strict=True):
                backward(factor, part)
        return np.concatenate([external, interior], axis=1)

    def deformations(self, fields: Array) -> Array:
        """Return the external dofs less each cell's rigid motion, whose rounding acts as strain."""
        moved = fields[:, : self.external].copy()
        kinematics = self.problem.kinematics
        at_vertices = moved[:, : 3 * kinematics.components]
        shaped = at_vertices.reshape(len(moved), 3, kinematics.components, -1)
        strained = kinematics.deformations(shaped, self.problem.geometry)
        at_vertices[:] = strained.reshape(at_vertices.shape)
        return moved

    def energies(self, fields: Array) -> Array:
        """Return the strain energy per unit thickness, as (cell, column)."""
        external = self.deformations(fields)
        interior = self._factors @ fields[:, self.external :] + self._coupling @ external
        return np.abs(_dots(external, self.matrices @ external) + _dots(interior, interior)) / 2

    def top_norms(self, moved: Array, loaded: Array, inside: Array) -> list[Array]:
        """Return the energy norms (cell, column) of the highest degree's terms, and of the top two.

        Each is the distance to the nearest field of the degree below whose edges are the field's
        own without their last terms. The factors are triangular, so their last rows give it from
        the `deformations`, which are overwritten, and the interior loads of the `loaded` cells.
        """
        norms, size = [], self.problem.kinematics.components
        tops = [_top_dofs(self.degree, levels, size) for levels in (1, 2)]
        taken = [moved.take(edges, 1) for edges, _ in tops]
        for (edges, first), on_edges, matrices in zip(tops, taken, self._top_matrices, strict=True):
            moved[:, edges] = 0.0
            interior = self._coupling[:, first:] @ moved
            interior[loaded] -= inside[:, first:]
            forces = matrices @ on_edges
            norms.append(np.sqrt(np.abs(_dots(on_edges, forces) + _dots(interior, interior))))
        return norms

    @cached_property
    def _top_matrices(self) -> list[Array]:
        size = self.problem.kinematics.components
        tops = (_top_dofs(self.degree, levels, size)[0] for levels in (1, 2))
        return [np.ascontiguousarray(self.matrices[:, edges[:, None], edges]) for edges in tops]


@cache
def _top_dofs(degree: int, levels: int, components: int) -> tuple[Array, int]:
    """Return the external dofs of the highest degrees, and the first such interior dof."""
    element = element_of(degree)
    is_top = np.repeat(element.degrees > degree - levels, components)
    external, inside = np.split(is_top, [components * element.external_count])
    return np.flatnonzero(external), int(np.count_nonzero(~inside))


def _dots(first: Array, second: Array) -> Array:
    return np.einsum("cuk,cuk->ck", first, second)
