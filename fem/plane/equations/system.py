"""The finite-element equations of a problem at one degree, and the batched way to solve them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np
from skfem.assembly import Dofs

from fem.basis.element import element_of
from fem.linalg.factorisation import Factorisation
from fem.plane.boundary import Constraints
from fem.plane.equations.condensation import CondensedCells
from fem.plane.equations.load_vectors import load_vectors, require_balance
from fem.plane.equations.stiffness import element_blocks
from fem.plane.problem import Problem
from specimens.base.arrays import Array


class System(ABC):
    """The equations, for any number of loads. `loads` are the outline's, as (cell, dof, case)."""

    def __init__(self, problem: Problem, degree: int, loads: Array, blocks: list[Array]) -> None:
        self.problem, self.degree, self.loads = problem, degree, loads
        require_balance(problem, loads)
        self.cells = CondensedCells(problem, degree, blocks)

    @property
    def dof_count(self) -> int:
        """The degrees of freedom that no Dirichlet condition constrains."""
        vertices = len(self.problem.mesh.points)
        external = max(
            one.free[:vertices].sum() + (self.degree - 1) * one.free[vertices:].sum()
            for one in self.problem.constraints
        )
        return int(external) + len(self.loads) * self.cells.interior

    @cached_property
    def solutions(self) -> Array:
        """The solutions of the outline's load cases, as (cell, dof, case)."""
        solutions, none = np.empty_like(self.loads), self.condensed_loads[0][..., :0]
        for constraints in self.problem.constraints:
            solutions[..., constraints.cases] = self.solve_with_adjoints(constraints, none)[0]
        return solutions

    @cached_property
    def condensed_loads(self) -> tuple[Array, Array]:
        return self.cells.condense(self.loads)

    def applied(self, cases: list[int], fields: Array) -> Array:
        """Return the condensed loads on the cells, once those cases have these external dofs."""
        return self.condensed_loads[0][..., cases]

    def energies(self, fields: Array) -> Array:
        """Return the strain energy of fields (cell, dof, column), as (cell, column)."""
        return self.cells.energies(fields)

    def solve(self, constraints: Constraints, further_loads: Array) -> Array:
        """Solve the load cases that have these constraints, and then some further loads.

        One pass through the factors costs little more for many columns than for one.
        """
        loads = np.concatenate([self.loads[..., constraints.cases], further_loads], axis=-1)
        fields = self._solve(constraints, loads, self.problem.prescribed[..., constraints.cases])
        if constraints.turns.size:
            return self._with_rotations(constraints, loads, fields)
        return fields

    def solve_with_adjoints(self, constraints: Constraints, loads: Array) -> tuple[Array, Array]:
        """Return the cases' solutions, and the external dofs under them and under further `loads`.

        The further `loads` are already condensed.
        """
        count, interior = len(constraints.cases), self.cells.interior
        fields = self.solve(constraints, np.pad(loads, ((0, 0), (0, interior), (0, 0))))
        return fields[..., :count], fields[:, : self.cells.external]

    def _with_rotations(self, constraints: Constraints, loads: Array, fields: Array) -> Array:
        """Rotate each rigid edge until its moments balance, and return the fields.

        The rotations are a few more unknowns, and this is their Schur complement.
        """
        cells, turns = self.cells, constraints.turns[self.problem.mesh.triangles]
        lifts = np.zeros((*loads.shape[:2], turns.shape[-1]))
        lifts[:, : turns[0, ..., 0].size] = turns.reshape(len(lifts), -1, turns.shape[-1])
        outer, inner = np.split(lifts, [cells.external], axis=1)
        lift_loads = np.concatenate([-cells.matrices @ cells.deformations(lifts), inner], axis=1)
        modes = self._solve(constraints, lift_loads, self.problem.prescribed[..., :0])
        modes += cells.complete(outer, inner)
        forces = cells.matrices @ cells.deformations(modes)
        work = partial(np.tensordot, axes=([0, 1], [0, 1]))
        moments = work(modes, loads) - work(forces, cells.deformations(fields))
        return fields + modes @ np.linalg.solve(work(forces, cells.deformations(modes)), moments)

    @abstractmethod
    def _solve(self, constraints: Constraints, loads: Array, prescribed: Array) -> Array:
        """Solve for `loads`. `prescribed` has the first columns' Dirichlet values at vertices."""


class BatchedSystem(System):
    """All the element matrices at once, static condensation, and a multifrontal factorisation."""

    def __init__(self, problem: Problem, degree: int) -> None:
        blocks = element_blocks(problem.geometry, problem.kinematics, problem.moduli, degree)
        super().__init__(problem, degree, load_vectors(problem, degree), blocks)
        self._solved: dict[Constraints, Array] = {}
        self.factors = {
            constraints: self._factorised(*numbers)
            for constraints, numbers in zip(problem.constraints, self.external_dofs(), strict=True)
        }

    def _factorised(self, dofs: Array, ends: list[int]) -> Factorisation:
        return Factorisation(self.cells.matrices, dofs, ends)

    def external_dofs(self) -> Iterator[tuple[Array, list[int]]]:
        """Yield the `dofs` and `ends` of a `Factorisation` for each set of constraints."""
        problem, element = self.problem, element_of(self.degree)
        steps, vertex_count = problem.elimination_steps, len(problem.mesh.points)
        local = Dofs(problem.geometry.topology, element).element_dofs[: element.external_count].T
        edges = np.arange(vertex_count, len(steps)).repeat(element.facet_dofs)
        entity = np.concatenate([np.arange(vertex_count), edges])
        master = np.arange(len(entity))
        master[:vertex_count] = problem.constraints[0].master[:vertex_count]
        order = steps[entity].argsort(kind="stable")
        entity = entity[order]
        last = steps[entity].searchsorted(np.arange(steps.max() + 1), "right") - 1
        for constraints in problem.constraints:
            free = constraints.free.take(entity, 0)
            counts = free.cumsum().reshape(free.shape)
            numbers = np.empty_like(counts)
            numbers[order] = np.where(free, counts - 1, counts[-1, -1])
            yield numbers.take(master[local], 0).reshape(len(local), -1), counts[last, -1].tolist()

    def solve_with_adjoints(self, constraints: Constraints, loads: Array) -> tuple[Array, Array]:
        if constraints.turns.size:
            return super().solve_with_adjoints(constraints, loads)
        cases, (own, inside) = constraints.cases, self.condensed_loads
        loads = np.concatenate([own[..., cases], loads], axis=-1)
        external = self._solve_condensed(constraints, loads, self.problem.prescribed[..., cases])
        if constraints not in self._solved:
            own = external[..., : len(cases)]
            self._solved[constraints] = self.cells.complete(own, inside[..., cases])
        return self._solved[constraints], external

    def _solve(self, constraints: Constraints, loads: Array, prescribed: Array) -> Array:
        external, inside = self.cells.condense(loads)
        return self.cells.complete(self._solve_condensed(constraints, external, prescribed), inside)

    def _solve_condensed(self, constraints: Constraints, loads: Array, prescribed: Array) -> Array:
        at_vertices, count = prescribed.shape[1:]
        if prescribed.any():
            loads[..., :count] -= self.cells.matrices[:, :, :at_vertices] @ prescribed
        external = self.factors[constraints].solve(loads)
        external[:, :at_vertices, :count] += prescribed
        return external
