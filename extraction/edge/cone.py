"""Solve an infinite wedge with a sector crack of unit radius.

The functions are those of a mesh on the unit sphere, times splines in the radius.
"""

from collections.abc import Callable

import numpy as np

from fem.basis.element import EDGES, edge_points, element_of
from fem.basis.quadrature import triangle_rule
from fem.basis.splines import Splines, crowded_rule
from fem.linalg.batched_factors import Numbering, scatter_matrix
from fem.linalg.kronecker import (
    Block,
    conjugate_gradients,
    line_modes,
    modal_inverse,
    product_operator,
)
from fem.physics.hooke import cell_matrices
from meshing.solid.sphere import Lune
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity

# The wedge is constrained at this radius. That changes the crack's energy by only 1e-4.
_FAR = 100.0


def crack_compliance(
    lune: Lune,
    elasticity: Elasticity,
    degree: int,
    traction: Callable[[Array], Array],
    powers: Array,
) -> Array:
    """The work (load, load) that each load on the crack's faces does on the opening of another.

    A load is r^power times `traction`, which takes unit vectors (…, 3) to tractions (…, load, 3).
    """
    splines = _radial_splines(degree)
    whole, split = (Numbering(cells, degree) for cells in (lune.triangles, lune.parted))
    reference, weights = triangle_rule(degree + 2)
    values, gradients = element_of(degree).tabulate(reference)
    outwards, tangents = _on_sphere(lune.points[lune.triangles], reference)
    metric = tangents.swapaxes(-1, -2) @ tangents
    areas = np.sqrt(np.linalg.det(metric)) * weights
    around = tangents @ np.linalg.inv(metric) @ gradients
    radial = outwards[..., None] * values[:, None]
    r = splines.points
    plane = cell_matrices(around, around, areas, elasticity), splines.matrix(0, 0)
    across = cell_matrices(radial, radial, areas, elasticity), splines.matrix(1, 1, r**2)
    mixed = cell_matrices(around, radial, areas, elasticity), splines.matrix(0, 1, r)
    main = plane, across
    multiply = product_operator(split, [Block.of([*main, mixed, (mixed[0].mT, mixed[1].T)])])

    # A field is the sum of an uncracked field and a cracked one that is zero from r = 1 outwards.
    # The iteration stays within such sums, so the crack stays closed beyond its front.
    basis, inner_count = np.eye(splines.count), int(splines(np.array(1.0)).argmax())
    uncracked = modal_inverse(whole, main, line_modes(main, basis[:, :-1]))
    cracked = modal_inverse(split, main, line_modes(main, basis[:, :inner_count]))
    twin = np.empty(3 * split.ends[-1], dtype=int)
    twin[split.dofs()] = whole.dofs()
    join = scatter_matrix(twin)

    def precondition(residual: Array) -> Array:
        summed = (join @ residual.reshape(len(twin), -1)).reshape(-1, *residual.shape[1:])
        return cracked(residual) + uncracked(summed)[twin]

    along = (splines.weights * (r < 1) * r ** (powers[:, None] + 1)) @ splines(r)
    loads = _trace_loads(lune, split.functions, degree, traction)[..., None] * along
    solution = conjugate_gradients(multiply, precondition, loads, 3e-3)
    # This form of the work is stationary, so the iteration's error enters it squared.
    work = np.einsum("icn,idn->cd", loads, solution)
    stored = np.einsum("icn,idn->cd", solution, multiply(solution))
    return work + work.T - stored


def _radial_splines(degree: int) -> Splines:
    """Splines graded towards the centre and the crack front. Their slope may jump at the front."""
    gaps = 0.5 * 0.3 ** np.arange(degree + 2)
    beyond = np.geomspace(2.5, _FAR, degree + 3)
    breaks = [np.zeros(1), gaps[1:degree], 1 - gaps, np.ones(degree), 1 + gaps, beyond]
    return Splines(np.sort(np.concatenate(breaks)), degree)


def _on_sphere(corners: Array, reference: Array) -> tuple[Array, Array]:
    """Project flat triangles on the sphere: unit vectors (cell, point, 3) and their slopes."""
    sides = corners[:, 1:] - corners[:, :1]
    flat = corners[:, :1] + reference @ sides
    lengths = np.linalg.norm(flat, axis=-1, keepdims=True)
    outwards = flat / lengths
    across = np.eye(3) - outwards[..., None] * outwards[..., None, :]
    return outwards, across @ sides.swapaxes(1, 2)[:, None] / lengths[..., None]


def _trace_loads(
    lune: Lune, functions: Array, degree: int, traction: Callable[[Array], Array]
) -> Array:
    """The load vectors (dof, load) on both sides of the trace, where the crack cuts the sphere."""
    t, weights = crowded_rule(12)
    parts, numbers = [], []
    for edge, ends in enumerate(EDGES):
        cells = np.flatnonzero(lune.on_trace[lune.triangles[:, ends]].all(axis=1))
        reference = edge_points(edge, t)
        outwards, tangents = _on_sphere(lune.points[lune.triangles[cells]], reference)
        heading = np.diff(edge_points(edge, np.array([0.0, 1.0])), axis=0)[0]
        lengths = np.linalg.norm(tangents @ heading, axis=-1) * weights * lune.sides[cells, None]
        values = element_of(degree).tabulate(reference)[0]
        parts.append(np.einsum("cp,pi,cpla->cial", lengths, values, traction(outwards)))
        numbers.append(functions[cells])
    loads = np.zeros((functions.max() + 1, *parts[0].shape[2:]))
    np.add.at(loads, np.concatenate(numbers), np.concatenate(parts))
    return loads.reshape(-1, loads.shape[-1])
