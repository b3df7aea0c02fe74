"""Three-dimensional elasticity on triangles times a line, by conjugate gradients.

The stiffness is a short sum of Kronecker products, of cell matrices on the triangles and matrices
on the line, and is never assembled. Vectors are (dof of the triangles, case, line function).
In the eigenfunctions of the line, its two main terms decouple into one plane problem for each,
and those precondition the whole (fast diagonalisation: Lynch, Rice and Thomas 1964).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from fem.linalg.batched_factors import BatchedFactors, Numbering, scatter_matrix
from specimens.base.arrays import Array
from specimens.base.errors import GsifError

Operator = Callable[[Array], Array]
#: Cell matrices (cell, dof, dof), and the matrix on the line that multiplies them.
Term = tuple[Array, Array]

_MOST_ITERATIONS = 3000


@dataclass(frozen=True, eq=False)
class Block:
    """Terms on some `cells`: `matrices` (cell, dof, dof, term) and `lines` (term, …)."""

    cells: Array | slice
    matrices: Array
    lines: Array

    @classmethod
    def of(cls, terms: Sequence[Term], cells: Array | slice = np.s_[:]) -> "Block":
        matrices, lines = zip(*terms, strict=True)
        return cls(cells, np.stack(matrices, axis=-1), np.array(lines))


def product_operator(numbering: Numbering, blocks: Sequence[Block]) -> Operator:
    """Return multiplication by the sum of the blocks."""
    dofs = [numbering.dofs()[block.cells] for block in blocks]
    scatter = scatter_matrix(np.concatenate(dofs))

    def on_cells(case: Array, block: Block, rows: Array) -> Array:
        count = case.shape[1]
        along = (case @ block.lines.reshape(-1, count).T).take(rows, 0)
        products = block.matrices.reshape(*rows.shape, -1) @ along.reshape(len(rows), -1, count)
        return products.reshape(-1, count)

    def multiply(case: Array) -> Array:
        parts = [on_cells(case, *pair) for pair in zip(blocks, dofs, strict=True)]
        return scatter @ np.concatenate(parts)

    return lambda vectors: np.stack([multiply(case) for case in vectors.swapaxes(0, 1)], axis=1)


def line_modes(main: Sequence[Term], basis: Array) -> Array:
    """Return the line functions (coefficient, mode) in `basis` that uncouple the two main terms."""
    within, across = (basis.T @ line @ basis for _, line in main)
    return basis @ eigh(across, within)[1]


def modal_inverse(
    numbering: Numbering, main: Sequence[Term], modes: Array, free: Array | bool = True
) -> Operator:
    """Return the inverse of the main terms within `modes`, on the dofs that are `free[mode]`."""
    weights = np.array([(modes * (line @ modes)).sum(axis=0) for _, line in main]).T
    matrices = np.array([matrices for matrices, _ in main])
    members = (np.tensordot(row, matrices, 1) for row in weights)
    free = np.broadcast_to(free, (len(weights), 3 * numbering.ends[-1]))
    factors = BatchedFactors(numbering, members, free)

    def solve(vectors: Array) -> Array:
        return np.tensordot(factors.solve(np.tensordot(modes, vectors, (0, 2))), modes, (0, 1))

    return solve


def coarse_inverse(
    numbering: Numbering, blocks: Sequence[Block], basis: Array, free: Array
) -> Operator:
    """Return the exact inverse of the blocks within a few line functions, on the `free` dofs."""
    (cells, local), width = numbering.dofs().shape, basis.shape[1]
    matrices = np.zeros((cells, local, local, width, width))
    for block in blocks:
        matrices[block.cells] += np.tensordot(block.matrices, basis.T @ block.lines @ basis, 1)
    members = matrices.swapaxes(2, 3).reshape(1, cells, local * width, local * width)
    factors = BatchedFactors(numbering, members, free.T.reshape(1, -1))

    def solve(vectors: Array) -> Array:
        loads = np.tensordot(vectors, basis, 1).swapaxes(1, 2)
        solved = factors.solve(loads.reshape(1, -1, loads.shape[-1])).reshape(loads.shape)
        return np.tensordot(solved, basis, (1, 1))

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
        product = multiply(direction)
        step = size / dot(direction, product)
        solution += step * direction
        residual -= step * product
        smoothed = precondition(residual)
        size, previous = dot(residual, smoothed), size
        direction = smoothed + size / previous * direction
    raise GsifError(
        "the three-dimensional equations did not converge: the body is too slender, or Poisson's "
        "ratio too near 0.5. Analyse it in two dimensions."
    )
