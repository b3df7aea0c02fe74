"""Three-dimensional elasticity on triangles times a line, by conjugate gradients.

The stiffness is a short sum of Kronecker products, of cell matrices on the triangles and matrices
on the line, and is never assembled. Vectors are (unknown of the triangles, case, line function).
In the eigenfunctions of the line, its two main terms fall apart into one plane problem for each,
and those precondition the whole (fast diagonalisation: Lynch, Rice and Thomas 1964).
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu
from skfem import MeshTri
from skfem.assembly import Dofs

from fem.element import element_of
from specimens.arrays import Array
from specimens.errors import GsifError
from specimens.materials import Elasticity

Operator = Callable[[Array], Array]
#: Cell matrices (cell, unknown, unknown), and the matrix on the line that multiplies them.
Term = tuple[Array, Array]

_MOST_ITERATIONS = 3000


def hooke(elasticity: Elasticity) -> Array:
    """C[a, k, b, l], which takes ∂u_b/∂x_l to the stress σ_ak in three dimensions."""
    shear, nu = elasticity.shear_modulus, elasticity.nu
    pairs = np.multiply.outer(np.eye(3), np.eye(3))
    crossed = pairs.transpose(0, 2, 1, 3) + pairs.transpose(0, 2, 3, 1)
    return shear * (2 * nu / (1 - 2 * nu) * pairs + crossed)


def cell_matrices(left: Array, right: Array, weights: Array, elasticity: Elasticity) -> Array:
    """The work between two sets of gradients (cell, point, 3, function), summed over the points.

    Unknown 3 i + a is component a of function i.
    """
    cells, points, _, count = left.shape
    weighted = (left * weights[..., None, None]).reshape(cells, points, -1)
    products = weighted.transpose(0, 2, 1) @ right.reshape(cells, points, -1)
    products = products.reshape(cells, 3, count, 3, count)
    work = np.einsum("akbl,ckilj->ciajb", hooke(elasticity), products, optimize=True)
    return work.reshape(cells, 3 * count, 3 * count)


def number_functions(triangles: Array, degree: int) -> Array:
    """The global number of each cell's functions, for triangles with rising vertices."""
    topology = MeshTri(np.zeros((2, triangles.max() + 1)), triangles.T.copy())
    return Dofs(topology, element_of(degree)).element_dofs.T.astype(np.intp)


def spread(numbers: Array, width: int) -> Array:
    """The numbers (cell, local) of `width` unknowns in the place of each one."""
    return (width * numbers[..., None] + np.arange(width)).reshape(len(numbers), -1)


def product_operator(unknowns: Array, terms: Sequence[Term]) -> Operator:
    """Multiplication by the sum of the terms."""
    cells, local = unknowns.shape
    stacked = np.stack([matrices for matrices, _ in terms], axis=2).reshape(cells, -1, local)
    lines = np.concatenate([line.T for _, line in terms])
    slots = np.arange(unknowns.size)
    scatter = coo_array((np.ones(unknowns.size), (unknowns.ravel(), slots))).tocsr()

    def multiply(vectors: Array) -> Array:
        products = [
            scatter @ ((stacked @ case[unknowns]).reshape(unknowns.size, -1) @ lines)
            for case in vectors.swapaxes(0, 1)
        ]
        return np.stack(products, axis=1)

    return multiply


def modal_inverse(
    unknowns: Array, plane: Term, across: Term, basis: Array, first_mode: int = 0
) -> Operator:
    """The inverse of the sum of two terms, within the line functions that `basis` spans."""
    rates, modes = eigh(basis.T @ across[1] @ basis, basis.T @ plane[1] @ basis)
    modes = basis @ modes[:, first_mode:]
    first, second = _assemble(unknowns, plane[0]), _assemble(unknowns, across[0])
    factors = [_factorise(first + rate * second) for rate in rates[first_mode:]]

    def solve(vectors: Array) -> Array:
        loads = np.tensordot(modes, vectors, (0, 2))
        solved = [factor.solve(load) for factor, load in zip(factors, loads, strict=True)]
        return np.tensordot(np.array(solved), modes, (0, 1))

    return solve


def coarse_inverse(unknowns: Array, terms: Sequence[Term], basis: Array) -> Operator:
    """The exact inverse of all the terms, within the few line functions that `basis` spans."""
    width = basis.shape[1]
    matrices = np.einsum(
        "tcij,tmn->cimjn",
        np.array([matrices for matrices, _ in terms]),
        np.array([basis.T @ line @ basis for _, line in terms]),
        optimize=True,
    )
    factor = _factorise(_assemble(spread(unknowns, width), matrices))

    def solve(vectors: Array) -> Array:
        loads = (vectors @ basis).swapaxes(1, 2)
        solved = factor.solve(loads.reshape(-1, loads.shape[-1])).reshape(loads.shape)
        return solved.swapaxes(1, 2) @ basis.T

    return solve


def conjugate_gradients(
    multiply: Operator, precondition: Operator, loads: Array, tolerance: float
) -> Array:
    """Solve every case at once, to a relative `tolerance` in the energy norm."""

    def dot(first: Array, second: Array) -> Array:
        return np.einsum("icn,icn->c", first, second)[:, None]

    solution, residual = np.zeros_like(loads), loads.copy()
    direction = precondition(residual)
    size = dot(residual, direction)
    goal = tolerance**2 * size
    for _ in range(_MOST_ITERATIONS):
        if (size <= goal).all():
            return solution
        pushed = multiply(direction)
        step = size / dot(direction, pushed)
        solution += step * direction
        residual -= step * pushed
        smoothed = precondition(residual)
        size, previous = dot(residual, smoothed), size
        direction = smoothed + size / previous * direction
    raise GsifError(
        "the three-dimensional equations did not converge: the body is too slender, or Poisson's "
        "ratio too near 0.5. Analyse it in two dimensions."
    )


def _assemble(unknowns: Array, matrices: Array) -> Any:
    width = unknowns.shape[1]
    rows, columns = np.repeat(unknowns, width, axis=1).ravel(), np.tile(unknowns, width).ravel()
    return coo_array((matrices.ravel(), (rows, columns))).tocsc()


def _factorise(matrix: Any) -> Any:
    return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
