"""The equations as scikit-fem assembles and solves them, and a solved field in its terms."""

from functools import partial

import numpy as np
from scipy.sparse import csr_matrix
from skfem import CellBasis, FacetBasis, MeshTri, condense, solve

from fem.basis.mapping import CurvedMapping, vector_basis
from fem.basis.quadrature import line_rule
from fem.physics import forms
from fem.plane.boundary import Constraints, entities_of
from fem.plane.equations.load_vectors import edge_loads, point_loads
from fem.plane.equations.stiffness import as_blocks, checked_map
from fem.plane.equations.system import System
from fem.plane.field import Field
from fem.plane.problem import Problem
from specimens.base.arrays import Array
from specimens.model.outline import SymmetryPlane
from specimens.model.symmetry import mirror_images


class SkfemSystem(System):
    """A check on `BatchedSystem`. They share the mesh, the basis and the error estimate only."""

    def __init__(self, problem: Problem, degree: int) -> None:
        geometry, kinematics = problem.geometry, problem.kinematics
        checked_map(geometry, np.arange(geometry.cell_count), degree + 5)
        mapping = CurvedMapping(geometry, geometry.topology, np.ones((geometry.cell_count, 2)))
        self.basis = vector_basis(mapping, degree, kinematics.components)
        matrices = forms.stiffness(kinematics, problem.moduli).elemental(self.basis)
        self.matrix = matrices.tocsr()
        loads = _loads(problem, degree, self.basis)
        super().__init__(problem, degree, loads, as_blocks(matrices.tolocal().copy(), degree))

    def _solve(self, constraints: Constraints, loads: Array, prescribed: Array) -> Array:
        basis, vertex_count = self.basis, len(self.problem.mesh.points)
        dofs, everything = basis.element_dofs.T, np.arange(basis.N)
        vectors, given = np.zeros((2, basis.N, loads.shape[-1]))
        np.add.at(vectors, dofs, loads)
        given[dofs[:, : prescribed.shape[1]], : prescribed.shape[2]] = prescribed
        # A rigid edge's vertices take their master's values, and pass their forces on to it.
        masters = everything.copy()
        masters[basis.nodal_dofs] = basis.nodal_dofs[:, constraints.master[:vertex_count]]
        tied = csr_matrix((np.ones(basis.N), (everything, masters)), shape=self.matrix.shape)
        on_vertices, on_edges = np.split(~constraints.free, [vertex_count])
        facet_dofs = basis.facet_dofs.reshape(-1, *on_edges.T.shape)
        dirichlet = np.append(basis.nodal_dofs[on_vertices.T], facet_dofs[:, on_edges.T])
        system = condense(tied.T @ self.matrix @ tied, tied.T @ vectors, x=given, D=dirichlet)
        matrix, sides, given, free = system
        given[free] = solve(matrix, sides).reshape(sides.shape)
        return given[masters][dofs]


def whole_body(field: Field) -> tuple[CellBasis, Array]:
    """Return a basis on the solved part and its mirror images, and the field's values in it."""
    problem, geometry = field.problem, field.problem.geometry
    mirrors, cells = problem.outline.mirrors, np.arange(geometry.cell_count)
    images = mirror_images(mirrors)
    # Each image has its own copy of a vertex, unless a plane of symmetry joins it to another's.
    flips = np.tile(images, (len(problem.mesh.points), 1, 1))
    for plane in (s for s in problem.outline.supports if isinstance(s, SymmetryPlane)):
        entities = entities_of(geometry, plane.place)
        flips[entities[entities < len(flips)], :, plane.axes[0]] = 1.0
    # Numbering by the original first keeps each cell's vertices rising, as its functions need.
    keys = 4 * np.arange(len(flips))[:, None] + (flips < 0) @ [1, 2]
    _, first, numbers = np.unique(keys.ravel(), return_index=True, return_inverse=True)
    points = (problem.mesh.points[:, None] * flips).reshape(-1, 2)[first]
    triangles = np.concatenate(numbers.reshape(keys.shape).T[:, problem.mesh.triangles])
    mesh = MeshTri(points.T.copy(), triangles.T.copy())
    mapping = CurvedMapping(geometry, mesh, images.repeat(len(cells), axis=0))
    basis = vector_basis(mapping, field.degree, problem.kinematics.components)
    parts = [field.image(cells, signs.reshape(1, 1, 2)) for signs in images]
    if mirrors:
        factors = problem.kinematics.mirrored(images)
        parts = [part * signs for part, signs in zip(parts, factors, strict=True)]
    coefficients = np.concatenate(parts)
    coefficients[:, :3] -= field.drift
    values = basis.zeros()
    values[basis.element_dofs.T] = coefficients.reshape(len(triangles), -1)
    return basis, values


def _loads(problem: Problem, degree: int, basis: CellBasis) -> Array:
    kinematics, loads = problem.kinematics, point_loads(problem, degree)
    t, weights = line_rule(degree + 6)
    for case, load, cells, edges in edge_loads(problem):
        facets = basis.mesh.t2f[edges, cells]
        on_edges = FacetBasis(
            basis.mesh,
            basis.elem,
            basis.mapping,
            quadrature=(t[None], weights),
            facets=facets,
            dofs=basis.dofs,
        )
        form = forms.surface_load(kinematics, partial(kinematics.traction, load))
        np.add.at(loads[..., case], cells, form.elemental(on_edges).tolocal())
    for case in {load.case for load in problem.outline.volume_loads}:
        parts = problem.body_forces[..., case], problem.thermal_stresses[..., case]
        loads[..., case] += forms.volume_load(kinematics, *parts).elemental(basis).tolocal()
    return loads
