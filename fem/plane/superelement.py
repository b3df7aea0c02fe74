"""Substructuring: all of a solved body but a patch, condensed exactly onto the patch's cut edges.

The patch can then be changed and solved again, at a cost that does not grow with the body.
"""

from dataclasses import dataclass, replace

import numpy as np

from fem.basis.element import EDGES
from fem.basis.geometry import Geometry
from fem.linalg.factorisation import Factorisation
from fem.plane.equations.system import BatchedSystem
from fem.plane.problem import Problem
from meshing.plane.mesh import Mesh
from specimens.base.arrays import Array
from specimens.base.errors import GsifError
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import CutEdge, Outline

_RIGID = 1e6  # the stiffness of a spring that constrains a dof, over the greatest stiffness


@dataclass(frozen=True, eq=False)
class Superelement:
    """A condensed part of a body. It exerts `forces` (dof, case) less `stiffness` times its dofs.

    `numbers` (cut edge, function, axis) are those dofs, or −1 where constrained. The functions are
    in the order of `edge_dofs`.
    """

    numbers: Array
    stiffness: Array
    forces: Array


class FactorisedBody:
    """A problem with one set of constraints, its `solutions` and their `residuals`."""

    def __init__(self, problem: Problem, degree: int, solutions: Array, residuals: Array) -> None:
        system = BatchedSystem(problem, degree)
        self.problem, self._degree, self._matrices = problem, degree, system.cells.matrices
        (self._factors,) = system.factors.values()
        self._solutions, self._residuals = solutions, residuals

    def without(self, patch: Array, cells: Array, edges: Array) -> Superelement:
        """Condense all but the cells of a `patch`, which is cut along some `cells`' `edges`."""
        factors, (local, signs) = self._factors, edge_dofs(self.problem, self._degree, cells, edges)
        cells = np.broadcast_to(cells[:, None, None], local.shape)
        on_cut = factors.dofs[cells, local]
        kept, first = np.unique(on_cut, return_index=True)
        kept, first = kept[kept < factors.size], first[kept < factors.size]
        whole, used = factors.condensed(kept), np.union1d(factors.dofs[patch], factors.size)
        # The patch is condensed with the whole body added, as alone it would be free to move.
        dofs, rows = used.searchsorted(factors.dofs[patch]), used.searchsorted(kept)
        ends = np.unique(used.searchsorted(factors.ends)).tolist()
        both = Factorisation(self._matrices[patch], dofs, ends, (rows, whole)).condensed(rows)
        stiffness, taken = 2 * whole - both, np.zeros((len(used), self._residuals.shape[-1]))
        np.add.at(taken, dofs, self._residuals[patch])
        forces = stiffness @ self._solutions[cells.flat[first], local.flat[first]] + taken[rows]
        signs, numbers = signs.flat[first][:, None], kept.searchsorted(on_cut)
        numbers[on_cut == factors.size] = -1
        return Superelement(numbers, signs * stiffness * signs.T, signs * forces)


class PatchProblem(Problem):
    """An outline whose `CutEdge`s, in their order, are those of the superelement `rest`."""

    def __init__(
        self, rest: Superelement, outline: Outline, mesh: Mesh, elasticity: Elasticity
    ) -> None:
        super().__init__(outline, mesh, elasticity)
        geometry, self.rest = self.geometry, rest
        cuts = [support.place for support in outline.supports if isinstance(support, CutEdge)]
        sides = [[side == cut for side in mesh.sides] for cut in cuts]
        order, found = np.nonzero(np.array(sides)[:, geometry.boundary_sides])
        if not np.array_equal(order, range(len(cuts))):
            raise GsifError("a patch could not be meshed to fit the rest of its body.")
        self.cut = cells, edges = (
            geometry.boundary_edges[0][found],
            geometry.boundary_edges[1][found],
        )
        self._vertices = mesh.triangles[cells[:, None], edge_ends(geometry, cells, edges)]
        free = self.constraints[0].free.copy()
        free[self._vertices] = rest.numbers[:, :2] >= 0
        free[len(mesh.points) + geometry.topology.t2f[edges, cells]] = True
        self.constraints = [replace(self.constraints[0], free=free)]

    def vertex_steps(self) -> Array:
        """Eliminate the vertices of the cut last, since the superelement couples them all."""
        steps = super().vertex_steps()
        steps[self._vertices] = steps.max() + 1
        return np.unique(steps, return_inverse=True)[1]


class PatchSystem(BatchedSystem):
    problem: PatchProblem

    def __init__(self, problem: PatchProblem, degree: int) -> None:
        rest, (local, signs) = problem.rest, edge_dofs(problem, degree, *problem.cut)
        # Functions of a higher degree than the rest has are dofs of their own, on stiff springs.
        count = len(rest.stiffness)
        numbers: Array = count + np.arange(local.size).reshape(local.shape)
        numbers[:, : rest.numbers.shape[1]] = rest.numbers[:, : degree + 1]
        used, first = np.unique(numbers, return_index=True)
        used, first = used[used >= 0], first[used >= 0]
        shared, signs = used[used < count], signs.flat[first[used < count]][:, None]
        self._stiffness = _RIGID * rest.stiffness.max() * np.eye(len(used))
        own = rest.stiffness[np.ix_(shared, shared)]
        self._stiffness[: len(shared), : len(shared)] = signs * own * signs.T
        self._places = problem.cut[0][first // local[0].size], local.flat[first]
        super().__init__(problem, degree)
        self.loads[tuple(part[: len(shared)] for part in self._places)] += (
            signs * rest.forces[shared]
        )

    def applied(self, cases: list[int], fields: Array) -> Array:
        loads = super().applied(cases, fields)
        loads[self._places] -= self._stiffness @ fields[self._places]
        return loads

    def _factorised(self, dofs: Array, ends: list[int]) -> Factorisation:
        return Factorisation(self.cells.matrices, dofs, ends, (dofs[self._places], self._stiffness))


def edge_ends(geometry: Geometry, cells: Array, edges: Array) -> Array:
    """Return the local vertex numbers of each edge's start and end, with the cell on its left."""
    forwards = (geometry.determinants[cells] > 0) == (edges < 2)
    return np.where(forwards[:, None], EDGES[edges], EDGES[edges, ::-1])


def edge_dofs(problem: Problem, degree: int, cells: Array, edges: Array) -> tuple[Array, Array]:
    """Return the dofs (edge, function, axis) at each edge's start, its end, and by rising degree.

    Their signs turn them into the functions that run from the start to the end.
    """
    ends, degrees = edge_ends(problem.geometry, cells, edges), np.arange(2, degree + 1)
    functions = np.hstack([ends, 1 + (degree - 1) * edges[:, None] + degrees])
    signs = np.sign(np.diff(ends)) ** np.array([0, 0, *degrees])
    size = problem.kinematics.components
    return size * functions[..., None] + np.arange(size), signs[..., None].repeat(size, axis=-1)
