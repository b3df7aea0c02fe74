"""The finite-element equations of an outline, with each cell's interior condensed out.

Loads and solutions are held cell by cell, as (cell, unknown, column). A lower degree is then a
subset of the rows, and the energy of each cell is one matrix product.
"""

from dataclasses import dataclass

import numpy as np
from skfem.assembly import Dofs

from fem.boundary import find_constraints, load_vectors, prescribed_displacements, require_balance
from fem.element import element_of
from fem.factorisation import Factorisation, plan_elimination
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
        self.steps = plan_elimination(np.concatenate([vertices, edges], axis=1), vertices)
        self._step_of = np.zeros(len(self.constraints.held), dtype=int)
        for index, step in enumerate(self.steps):
            self._step_of[step.pivots] = index

    def system(self, degree: int) -> "System":
        loads = load_vectors(self.geometry, self.outline, degree)
        # The vertices alone cannot turn a curved edge, so they miss part of its load's moment.
        if not any(isinstance(load.place, Arc) for case in self.outline.loads for load in case):
            require_balance(self.geometry, self.constraints, loads)
        matrices = element_matrices(self.geometry, self.moduli, degree)
        return System(self, degree, matrices, loads - matrices[:, :, :6] @ self.prescribed)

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


@dataclass(eq=False)
class System:
    """The equations at one degree, factorised once for any number of loads."""

    problem: Problem
    degree: int
    matrices: Array
    loads: Array

    def __post_init__(self) -> None:
        self._unknowns, ends = self.problem.rim_unknowns(self.degree)
        self._size = int(ends[-1])
        rim = self._unknowns.shape[1]
        coupling = self.matrices[:, rim:, :rim]
        self._flexibility = np.linalg.inv(self.matrices[:, rim:, rim:])
        self._lift = self._flexibility @ coupling
        condensed = self.matrices[:, :rim, :rim] - coupling.transpose(0, 2, 1) @ self._lift
        self._factors = Factorisation(self.problem.steps, ends, condensed, self._unknowns)

    @property
    def unknown_count(self) -> int:
        return self._size + self._lift.shape[0] * self._lift.shape[1]

    def rows_up_to(self, degree: int) -> Array:
        """The local unknowns that make up a lower degree."""
        return np.flatnonzero(np.repeat(element_of(self.degree).degrees <= degree, 2))

    def lowered(self, degree: int) -> "System":
        """The system of a lower degree, whose matrices are sub-blocks of these."""
        rows = self.rows_up_to(degree)
        matrices = self.matrices.take(rows, axis=1).take(rows, axis=2)
        return System(self.problem, degree, matrices, self.loads[:, rows])

    def solve_cases(self) -> Array:
        """The solutions of the outline's load cases, with their prescribed displacements."""
        solutions = self.solve(self.loads)
        solutions[:, :6] += self.problem.prescribed
        return solutions

    def solve(self, loads: Array) -> Array:
        """The response to loads (cell, unknown, column), with every support at rest."""
        rim = self._unknowns.shape[1]
        interior = loads[:, rim:]
        condensed = loads[:, :rim] - self._lift.transpose(0, 2, 1) @ interior
        width = loads.shape[-1]
        slots = width * self._unknowns[..., None] + np.arange(width)
        assembled = np.bincount(slots.ravel(), condensed.ravel(), width * (self._size + 1))
        assembled = assembled.reshape(-1, width)
        self._factors.solve(assembled)
        on_rim = assembled[self._unknowns]
        return np.concatenate([on_rim, self._flexibility @ interior - self._lift @ on_rim], axis=1)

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
        moved = self.deformations(solutions)
        return np.abs((moved * (self.matrices @ moved)).sum(axis=1)) / 2
