"""Cholesky factorisation of a matrix that is given cell by cell, by merging patches of cells.

This carries static condensation on: once all the cells around an unknown are in one patch, the
unknown is eliminated (the multifrontal method). High degrees make each step one dense LAPACK call,
which is several times faster here than a general sparse or banded solver.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dtrsm
from scipy.linalg.lapack import dpotrf
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from specimens.arrays import Array
from specimens.errors import GsifError

# A patch waits until it can eliminate this many entities, as each step has a fixed cost in Python.
_LEAST_PIVOTS = 8
_NONE = np.array([-1])


@dataclass(eq=False, slots=True)
class Patch:
    """One step: it adds `cells` to what the `children` steps left, and eliminates `pivots`.

    `open_edges` are those that still have a cell outside the patch.
    """

    cells: list[int]
    children: list[int]
    pivots: list[int]
    open_edges: set[int]


def plan_elimination(vertices: Array, edges: Array) -> list[Patch]:
    """The steps for cells with these vertices and edges, which are numbered as one list."""
    outer = set(np.flatnonzero(np.bincount(edges.ravel()) == 1).tolist())
    patches = [
        Patch([cell], [], list(own & outer), own - outer)
        for cell, own in enumerate(map(set, edges.tolist()))
    ]
    merged_into = list(range(len(patches)))
    cells_at: dict[int, list[int]] = {}
    for cell, row in enumerate(vertices.tolist()):
        for vertex in row:
            cells_at.setdefault(vertex, []).append(cell)

    steps: list[Patch] = []
    waiting: set[int] = set()
    for vertex in _vertex_order(vertices):
        host, *guests = sorted({_root(merged_into, cell) for cell in cells_at[vertex]})
        patch = patches[host]
        patch.pivots.append(vertex)
        for guest in guests:
            merged_into[guest], other = host, patches[guest]
            patch.cells += other.cells
            patch.children += other.children
            patch.pivots += [*other.pivots, *(patch.open_edges & other.open_edges)]
            patch.open_edges ^= other.open_edges
        waiting.difference_update(guests)
        waiting.add(host)
        if len(patch.pivots) >= _LEAST_PIVOTS:
            patches[host] = Patch([], [len(steps)], [], patch.open_edges)
            steps.append(patch)
            waiting.remove(host)
    return steps + [patches[host] for host in sorted(waiting)]


class Factorisation:
    """The factors of the assembled matrix.

    `unknowns` (cell, local) numbers each cell's rows in the order of elimination, and `ends` gives
    the number reached after each step. The last of `ends` also marks a row that is held at zero.
    """

    def __init__(self, steps: list[Patch], ends: Array, matrices: Array, unknowns: Array) -> None:
        self._fronts: list[tuple[slice, Array, Array, Array]] = []
        left: dict[int, tuple[Array, Array]] = {}
        start = 0
        for index, (step, end) in enumerate(zip(steps, ends.tolist(), strict=True)):
            parts = [left.pop(child) for child in step.children]
            if step.cells:
                parts.append((unknowns.take(step.cells, 0), matrices.take(step.cells, 0)))
            numbers, front = _assemble(parts)
            own = end - start
            if own:
                # The front is symmetric, and its transpose is in the order that LAPACK wants.
                factor, failed = dpotrf(front[:own, :own].T, lower=1)
                if failed:
                    raise singular_error()
                coupling = dtrsm(1.0, factor, front[:own, own:].T, side=1, lower=1, trans_a=1)
                front = front[own:, own:] - coupling @ coupling.T
                self._fronts.append((slice(start, end), numbers[own:], factor, coupling))
            left[index] = numbers[own:], front
            start = end

    def solve(self, vectors: Array) -> None:
        """Turn loads into solutions in place. The last row stands for the held unknowns."""
        for own, rest, factor, coupling in self._fronts:
            vectors[own] = part = dtrsm(1.0, factor, vectors[own].T, 1, 1, 1).T
            vectors[rest] = vectors.take(rest, 0) - coupling @ part
        vectors[-1] = 0.0
        for own, rest, factor, coupling in reversed(self._fronts):
            remainder = vectors[own] - coupling.T @ vectors.take(rest, 0)
            vectors[own] = dtrsm(1.0, factor, remainder.T, 1, 1).T


def singular_error() -> GsifError:
    return GsifError(
        "the stiffness matrix is singular to rounding error: the body is too slender, or its "
        "ligament too thin, to be solved."
    )


def _assemble(parts: list[tuple[Array, Array]]) -> tuple[Array, Array]:
    """The unknowns of some matrices in rising order, and their sum as one dense matrix."""
    numbers = np.concatenate([_NONE, *(rows.ravel() for rows, _ in parts)])
    numbers.sort()
    numbers = numbers[1:][numbers[1:] != numbers[:-1]]
    size = len(numbers)
    front = np.zeros(size * size)
    for rows, matrices in parts:
        at = numbers.searchsorted(rows)
        np.add.at(front, (size * at[..., None] + at[..., None, :]).ravel(), matrices.ravel())
    return numbers, front.reshape(size, size)


def _vertex_order(vertices: Array) -> list[int]:
    """A minimum-degree order, which SciPy offers only by way of factorising a matrix."""
    used, compact = np.unique(vertices, return_inverse=True)
    compact, count = compact.reshape(vertices.shape), len(used)
    columns, rows = np.divmod(np.unique(count * compact[:, :, None] + compact[:, None]), count)
    starts = columns.searchsorted(np.arange(count + 1))
    entries = np.where(rows == columns, float(count), -1.0)
    graph = csc_array((entries, rows.astype(np.intc), starts.astype(np.intc)), (count, count))
    factor = splu(graph, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return list(used[np.argsort(factor.perm_c)].tolist())


def _root(merged_into: list[int], patch: int) -> int:
    while merged_into[patch] != patch:
        merged_into[patch] = merged_into[merged_into[patch]]
        patch = merged_into[patch]
    return patch
