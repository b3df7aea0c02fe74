"""Cholesky factorisation of a matrix that is given cell by cell, by merging patches of cells.

This carries static condensation on: once all the cells around an unknown are in one patch, the
unknown is eliminated (the multifrontal method). High degrees make each step one dense LAPACK call,
which is several times faster here than a general sparse or banded solver.
"""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from scipy.linalg.blas import dtrsm
from scipy.linalg.lapack import dpotrf
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

from specimens.arrays import Array
from specimens.errors import GsifError

# A patch waits until it can eliminate this many entities, as each step has a fixed cost in Python.
_LEAST_PIVOTS = 8


@dataclass(eq=False)
class Patch:
    """One step: it adds `cells` to what the `children` steps left, and eliminates `pivots`."""

    cells: list[int]
    children: list[int] = field(default_factory=list)
    pivots: list[int] = field(default_factory=list)


def plan_elimination(entities: Array, vertices: Array) -> list[Patch]:
    """The steps for cells that join `entities` (cell, n), among them `vertices` (cell, m)."""
    totals = np.bincount(entities.ravel()).tolist()
    patches = [Patch([cell]) for cell in range(len(entities))]
    seen = [Counter(row) for row in entities.tolist()]
    merged_into = list(range(len(entities)))
    cells_at: dict[int, list[int]] = {}
    for cell, row in enumerate(vertices.tolist()):
        for vertex in row:
            cells_at.setdefault(vertex, []).append(cell)

    steps: list[Patch] = []
    for vertex in _vertex_order(vertices):
        host, *guests = sorted({_root(merged_into, cell) for cell in cells_at[vertex]})
        patch = patches[host]
        for guest in guests:
            merged_into[guest] = host
            seen[host].update(seen[guest])
            patch.cells += patches[guest].cells
            patch.children += patches[guest].children
        complete = [entity for entity, count in seen[host].items() if count == totals[entity]]
        if complete and len(complete) >= min(_LEAST_PIVOTS, len(seen[host])):
            for entity in complete:
                del seen[host][entity]
            patch.pivots = complete
            patches[host] = Patch([], [len(steps)])
            steps.append(patch)
    return steps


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
            children = [left.pop(child) for child in step.children]
            numbers, front = _assemble(unknowns[step.cells], matrices[step.cells], children)
            own = end - start
            if own:
                factor, failed = dpotrf(front[:own, :own], lower=1)
                if failed:
                    raise GsifError(
                        "the stiffness matrix is singular to rounding error: the body is too "
                        "slender, or its ligament too thin, to be solved."
                    )
                coupling = dtrsm(1.0, factor, front[own:, :own], side=1, lower=1, trans_a=1)
                front = front[own:, own:] - coupling @ coupling.T
                self._fronts.append((slice(start, end), numbers[own:], factor, coupling))
            left[index] = numbers[own:], front
            start = end

    def solve(self, vectors: Array) -> None:
        """Turn loads into solutions in place. The last row stands for the held unknowns."""
        for own, rest, factor, coupling in self._fronts:
            vectors[own] = dtrsm(1.0, factor, vectors[own], lower=1)
            vectors[rest] -= coupling @ vectors[own]
        vectors[-1] = 0.0
        for own, rest, factor, coupling in reversed(self._fronts):
            remainder = vectors[own] - coupling.T @ vectors[rest]
            vectors[own] = dtrsm(1.0, factor, remainder, lower=1, trans_a=1)


def _assemble(
    unknowns: Array, matrices: Array, children: list[tuple[Array, Array]]
) -> tuple[Array, Array]:
    """A step's unknowns in rising order, and its dense matrix."""
    numbers = np.unique(np.concatenate([unknowns.ravel(), *(rows for rows, _ in children)]))
    size = len(numbers)
    at = numbers.searchsorted(unknowns)
    slots = size * at[:, :, None] + at[:, None, :]
    front = np.bincount(slots.ravel(), matrices.ravel(), size * size).astype(float, copy=False)
    for rows, matrix in children:
        at = numbers.searchsorted(rows)
        np.add.at(front, (size * at[:, None] + at).ravel(), matrix.ravel())
    return numbers, front.reshape(size, size)


def _vertex_order(vertices: Array) -> list[int]:
    """A minimum-degree order, which SciPy offers only by way of factorising a matrix."""
    used, compact = np.unique(vertices, return_inverse=True)
    compact, width = compact.reshape(vertices.shape), vertices.shape[1]
    rows, columns = np.repeat(compact, width, axis=1).ravel(), np.tile(compact, width).ravel()
    graph = coo_array((np.where(rows == columns, 2.0 * width, -1.0), (rows, columns))).tocsc()
    factor = splu(graph, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return list(used[np.argsort(factor.perm_c)].tolist())


def _root(merged_into: list[int], patch: int) -> int:
    while merged_into[patch] != patch:
        merged_into[patch] = merged_into[merged_into[patch]]
        patch = merged_into[patch]
    return patch
