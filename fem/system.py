"""The finite-element equations of an outline, with each cell's interior condensed out.

Loads and solutions are held cell by cell, as (cell, unknown, column). Each step is then one
matrix product over all the cells.
"""

import numpy as np
from scipy.linalg.lapack import dtrtri
from skfem.assembly import Dofs

from fem.boundary import find_constraints, load_vectors, prescribed_displacements, require_balance
from fem.element import element_of
from fem.factorisation import Factorisation, plan_elimination, singular_error
from fem.geometry import Geometry
from fem.stiffness import element_matrices
from meshing.mesh import Mesh
from specimens.arrays import Array, left_of
from specimens.curves import Arc
from specimens.materials import Elasticity
from specimens.outline import Outline


class Problem:
    """An outline on a mesh: everything that does not depend on the degree."""

    def __init__(self, outline: Outline, mesh: Mesh, elasticity: Elasticity) -> None:
        self.outline, self.mesh, self.elasticity = outline, mesh, elasticity
        self.geometry = Geometry(mesh)
        materials = [*(region.elasticity for region in outline.regions), elasticity]
        #: Each cell's matrix from strain to stress.
        self.moduli = np.array([material.stiffness for material in materials])[mesh.regions]
        self.prescribed = prescribed_displacements(self.geometry, outline)
        self.constraints = find_constraints(self.geometry, outline)
        edges = len(mesh.points) + self.geometry.topology.t2f.T
        vertices = self.constraints.leader[mesh.triangles]
        self.steps = plan_elimination(vertices, edges)
        self._step_of = np.zeros(len(self.constraints.held), dtype=int)
        for index, step in enumerate(self.steps):
            self._step_of[step.pivots] = index

    def system(self, degree: int) -> "System":
        loads = load_vectors(self.geometry, self.outline, degree)
        # The vertices alone cannot turn a curved edge, so they miss part of its load's moment.
        if not any(isinstance(load.place, Arc) for case in self.outline.loads for load in case):
            require_balance(self.geometry, self.constraints, loads)
        return System(self, degree, loads)

    def rim_unknowns(self, degree: int) -> tuple[Array, Array]:
        """Equation numbers (cell, local) of the vertex and edge unknowns, for `Factorisation`."""
        element = element_of(degree)
        dofs = Dofs(self.geometry.topology, element)
        vertex_count = len(self.mesh.points)
        edges = np.arange(vertex_count, len(self.constraints.held))
        entity = np.concatenate([np.arange(vertex_count), np.repeat(edges, element.facet_dofs)])
        leader = np.arange(len(entity))
        leader[:vertex_count] = self.constraints.leader[:vertex_count]
        free = ~self.constraints.held[entity] & (leader == np.arange(len(entity)))[:, None]
        step = self._step_of[entity]
        order = np.argsort(step, kind="stable")
        ends = np.cumsum(np.bincount(step, free.sum(axis=1))).astype(int)
        numbers = np.empty(free.shape, dtype=np.intp)
        numbers[order] = np.where(free[order], np.cumsum(free[order]).reshape(-1, 2) - 1, ends[-1])
        local = leader[dofs.element_dofs[: element.rim_count].T]
        return numbers[local].reshape(len(local), -1), ends


class System:
    """The equations at one degree, factorised once for any number of loads.

    With L the Cholesky factor of a cell's interior block and W = L⁻¹ K(interior, rim), twice its
    energy is rimᵀ `condensed` rim + |Lᵀ interior + W rim|². `loads` act on the boundary alone.
    """

    def __init__(self, problem: Problem, degree: int, loads: Array) -> None:
        self.problem, self.degree, self.loads = problem, degree, loads
        self._unknowns, ends = problem.rim_unknowns(degree)
        self._size = int(ends[-1])
        self.rim = rim = self._unknowns.shape[1]
        matrices = element_matrices(problem.geometry, problem.moduli, degree)
        self.diagonal = np.einsum("cii->ci", matrices)[:, :rim].copy()
        self._roots, self._inverse_roots = _cholesky(matrices[:, rim:, rim:])
        self._coupling = self._inverse_roots @ matrices[:, rim:, :rim]
        self.condensed = self._coupling.mT @ self._coupling
        np.subtract(matrices[:, :rim, :rim], self.condensed, out=self.condensed)
        del matrices
        self._factors = Factorisation(problem.steps, ends, self.condensed, self._unknowns)

    @property
    def unknown_count(self) -> int:
        return self._size + self._roots.shape[0] * self._roots.shape[1]

    def solve_cases(self) -> Array:
        """The solutions of the outline's load cases, with their prescribed displacements."""
        loads, prescribed = self.loads.copy(), self.problem.prescribed
        loads[:, : self.rim] -= self.condensed[:, :, :6] @ prescribed
        return self.solve(loads, prescribed)

    def solve(self, loads: Array, prescribed: Array | None = None) -> Array:
        """The response to loads (cell, unknown, column). `prescribed` is added at the vertices."""
        interior = self._inverse_roots @ loads[:, self.rim :]
        condensed = loads[:, : self.rim] - self._coupling.mT @ interior
        width = loads.shape[-1]
        slots = width * self._unknowns[..., None] + np.arange(width)
        assembled = np.bincount(slots.ravel(), condensed.ravel(), width * (self._size + 1))
        assembled = assembled.reshape(-1, width)
        self._factors.solve(assembled)
        on_rim = assembled.take(self._unknowns, 0)
        if prescribed is not None:
            on_rim[:, :6] += prescribed
        interior -= self._coupling @ self.deformations(on_rim)
        return np.concatenate([on_rim, self._inverse_roots.mT @ interior], axis=1)

    def deformations(self, solutions: Array) -> Array:
        """The solutions less each cell's rigid motion, whose rounding error would act as strain."""
        geometry, moved = self.problem.geometry, solutions.copy()
        moved[:, :6] -= np.tile(solutions[:, :2], (1, 3, 1))
        steps = moved[:, 2:6].reshape(len(moved), 2, 2, -1)
        slopes = np.einsum("cmaj,cmk->akcj", steps, geometry.inverses)
        # The vertices alone cannot turn a curved cell.
        spins = (slopes[1, 0] - slopes[0, 1]) / 2 * ~geometry.is_curved[:, None]
        arms = left_of(geometry.jacobians.transpose(0, 2, 1)).reshape(-1, 4, 1)
        moved[:, 2:6] -= arms * spins[:, None]
        return moved

    def cell_energies(self, solutions: Array) -> Array:
        """The strain energy per unit thickness, as (cell, column)."""
        on_rim = self.deformations(solutions[:, : self.rim])
        interior = self._roots.mT @ solutions[:, self.rim :] + self._coupling @ on_rim
        return np.abs((on_rim * (self.condensed @ on_rim)).sum(1) + (interior**2).sum(1)) / 2

    def top_norms(self, solutions: Array) -> Array:
        """The energy norm (cell, column) of what the highest degree adds.

        It is the distance to the nearest field of the degree below whose edges are the solution's
        own without their last term. The factors are triangular, so their last rows give it.
        """
        is_top = np.repeat(element_of(self.degree).degrees == self.degree, 2)
        edges, first = np.flatnonzero(is_top[: self.rim]), np.count_nonzero(~is_top[self.rim :])
        on_edges, inside = solutions[:, edges], solutions[:, self.rim + first :]
        interior = self._roots[:, first:, first:].mT @ inside
        interior += self._coupling[:, first:, edges] @ on_edges
        forces = self.condensed[:, edges[:, None], edges] @ on_edges
        return np.sqrt(np.abs((on_edges * forces).sum(1) + (interior**2).sum(1)))


def _cholesky(matrices: Array) -> tuple[Array, Array]:
    """The lower triangular factors of many matrices, and their inverses."""
    try:
        roots = np.linalg.cholesky(matrices)
    except np.linalg.LinAlgError:
        raise singular_error() from None
    inverses = roots.copy()
    for inverse in inverses if inverses.size else ():
        inverse.T[:] = dtrtri(inverse.T, overwrite_c=1)[0]
    return roots, inverses
