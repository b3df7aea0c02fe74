"""The goal-oriented error estimate: functionals of a solution, with a bound on their error.

A functional J(u) has an adjoint solution z, which solves the same equations with J as the load.
Between degrees p − 1 and p, Galerkin orthogonality gives J(u_p) − J(u_{p−1}) = a(δu, δz). No field
of degree p − 1 is closer in energy than Galerkin's, so the terms of degree p stand in for δu and
δz, and the lower degree is never solved. Summing ‖δu‖ ‖δz‖ cell by cell allows no cancellation.

What is left at degree p is the tail of such changes. In each cell, the last two degrees give the
share s that one takes of the one before, and the tail counts as twice s / (1 − s) of the last.
The cells that touch a corner with the exponent α converge only as p^−4α, which leaves about p/4α
times the last change. Their tail counts as at least p times, or p/α where α exceeds 1.

Adjoints over the whole of a body cost as the square of its notches. So where there are many, their
minor functionals are pooled: a sum of them has one adjoint, and each takes the whole sum's bound.
"""

import sys
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import EllipsisType

import numpy as np

from fem.plane.equations.condensation import CondensedCells
from fem.plane.equations.system import System
from fem.plane.functionals import Bounded, Functionals, RealColumns
from specimens.base.arrays import Array

_EPSILON, _TINY = sys.float_info.epsilon, sys.float_info.min
_LEAST_TAIL = 0.3  # as a share of the last change, since one steep fall may be chance
_BATCH_BYTES, _LEAST_BATCH = 16e6, 8  # for the adjoint solutions that are in memory at once
_MOST_UNPOOLED, _POOLS = 8, 2  # counted in named sets of functionals


@dataclass(frozen=True, eq=False)
class Estimate:
    """The load cases' solutions, their functionals, and the parts of the bound.

    `cell_errors` are (cell, column, case), for the columns that have their `own` adjoint.
    `rounding` is (column, case), and is the whole bound of a pooled column. `residuals` are the
    forces that each cell takes at its external dofs, beyond its loads.
    """

    solutions: Array
    residuals: Array
    columns: RealColumns
    values: dict[Hashable, Array]
    cell_errors: Array
    rounding: Array
    own: Array | EllipsisType = ...

    @cached_property
    def errors(self) -> Array:
        errors = self.rounding.copy()
        errors[self.own] += self.cell_errors.sum(axis=0)
        return errors

    @property
    def bounded(self) -> dict[Hashable, Bounded]:
        errors = self.columns.named(self.errors)
        return {name: Bounded(values, errors[name]) for name, values in self.values.items()}


def estimate_errors(system: System, functionals: Mapping[Hashable, Functionals]) -> Estimate:
    """Solve the system's load cases and the adjoint problems, and evaluate the functionals."""
    columns, cells, mesh = RealColumns(functionals), system.cells, system.problem.mesh
    adjoints, (loads, inside) = _Adjoints(columns), system.condensed_loads
    solutions, residuals = np.empty_like(system.loads), np.empty_like(loads)
    shape = adjoints.count, loads.shape[-1]
    corrections, rounding, springs = np.empty((3, *shape))
    cell_errors = np.empty((len(loads), *shape))
    at_corners = np.maximum(system.degree / np.maximum(mesh.exponents, 1.0), 1.0)
    least = (mesh.touches * at_corners).max(axis=1, initial=_LEAST_TAIL)[:, None, None]
    width = max(int(_BATCH_BYTES / loads[..., 0].nbytes), _LEAST_BATCH)
    is_loaded = np.asarray(inside.any(axis=(1, 2)))
    for start in range(0, adjoints.count, width):
        rows = slice(start, min(start + width, adjoints.count))
        loaded, local = adjoints.loads(rows, is_loaded)
        condensed = np.zeros((*loads.shape[:2], local.shape[-1]))
        condensed[loaded], local = cells.condense(local, loaded)
        for constraints in system.problem.constraints:
            cases, count = constraints.cases, len(constraints.cases)
            solutions[..., cases], fields = system.solve_with_adjoints(constraints, condensed)
            moved, applied = cells.deformations(fields), system.applied(cases, fields[..., :count])
            forces = cells.matrices @ moved[..., :count]
            residuals[..., cases] = forces - applied
            corrections[rows, cases], rounding[rows, cases], springs[rows, cases] = _rounding(
                cells, applied, forces, fields, moved
            )
            del fields  # in a large body, these arrays set the peak of memory
            within = np.concatenate([inside[loaded][..., cases], local], axis=-1)
            norms = cells.top_norms(moved, loaded, within)
            del moved
            last, last_two = (norm[:, count:, None] * norm[:, None, :count] for norm in norms)
            # If each degree takes the share s of the one before, s / (1 − s) of the last is left.
            tail = last / (np.maximum(last_two - 2 * last, 2 * last / system.degree) + _TINY)
            cell_errors[:, rows, cases] = last * np.maximum(2 * tail, least)
    values, direct = adjoints.evaluate(solutions)
    # A pool's correction cannot be shared out, so its members' bounds include all the rounding.
    own, pools = slice(len(adjoints.own)), slice(len(adjoints.own), None)
    values[adjoints.own] += corrections[own]
    rounding[pools] += (
        springs[pools] + cell_errors[:, pools].sum(axis=0) + np.abs(corrections[pools])
    )
    rounding = rounding[adjoints.numbers] * adjoints.sizes[:, None] + 16 * _EPSILON * direct
    named = {n: part + functionals[n].constants for n, part in columns.named(values).items()}
    return Estimate(
        solutions, residuals, columns, named, cell_errors[:, own], rounding, adjoints.own
    )


class _Adjoints:
    """The adjoint problems: one for each column that has its `own`, and then the pools.

    Column k adds itself, divided by `sizes[k]`, to the load of the problem `numbers[k]`.
    """

    def __init__(self, columns: RealColumns) -> None:
        self._parts = [
            (columns.functionals[name].cells, columns.vectors(name), span)
            for name, span in columns.columns.items()
        ]
        pools, self.sizes = np.full(columns.count, -1), np.ones(columns.count)
        for index, name in enumerate(columns.columns if len(self._parts) > _MOST_UNPOOLED else ()):
            (_, vectors, span), minor = self._parts[index], np.flatnonzero(columns.are_minor(name))
            pools[span][minor] = _POOLS * np.arange(len(minor)) + index % _POOLS
            self.sizes[span][minor] = np.linalg.norm(vectors[..., minor], axis=(0, 1)) + _TINY
        self.own, self.numbers = np.flatnonzero(pools < 0), np.cumsum(pools < 0) - 1
        self.numbers[pools >= 0] = len(self.own) + pools[pools >= 0]
        self.count = int(self.numbers.max()) + 1

    def loads(self, rows: slice, wanted: Array) -> tuple[Array, Array]:
        """Return the cells that are loaded or `wanted`, and their loads (cell, dof, row)."""
        mixes = (self.numbers[:, None] == np.arange(rows.start, rows.stop)) / self.sizes[:, None]
        parts = [(c, v @ mixes[span]) for c, v, span in self._parts if mixes[span].any()]
        cells = np.unique(np.concatenate([np.flatnonzero(wanted), *(cells for cells, _ in parts)]))
        loads = np.zeros((len(cells), self._parts[0][1].shape[1], mixes.shape[1]))
        for own, vectors in parts:
            for row, vector in zip(cells.searchsorted(own).tolist(), vectors, strict=True):
                loads[row] += vector  # a cell may be listed twice
        return cells, loads

    def evaluate(self, solutions: Array) -> Array:
        """Return each column's value in each case, and the sum of its terms' sizes."""
        found = np.empty((2, len(self.numbers), solutions.shape[-1]))
        for cells, vectors, span in self._parts:
            own = solutions[cells]
            found[:, span] = _paired(vectors, own), _paired(np.abs(vectors), np.abs(own))
        return found


def _rounding(
    cells: CondensedCells, loads: Array, forces: Array, fields: Array, moved: Array
) -> tuple[Array, Array, Array]:
    """Return a correction for rounding, a bound on what it leaves, and a bound without it.

    Rounding each stiffness entry acts as a small spring to the ground, and large rigid motions of
    slender parts work against it. J(u) + f(z) − a(u, z) is free of that to first order, if a is
    taken on the cells' deformations. `fields` and `moved` are each u, and then each z.
    """
    count, diagonal = loads.shape[-1], cells.diagonal[..., None]
    sizes, strained = np.abs(fields[..., :count]), moved[..., :count]
    corrections = _paired(fields, loads) - _paired(moved, forces)
    springs = 4 * _EPSILON * diagonal * sizes
    energy = np.abs(strained * forces).sum(axis=(0, 1)) + _TINY
    share = np.minimum((springs * sizes).sum(axis=(0, 1)) / energy, 1.0)
    magnitudes = np.abs(fields, out=fields)  # they are not needed again
    direct, sprung = _paired(magnitudes, np.abs(forces)), _paired(magnitudes, springs)
    direct += _paired(np.abs(moved, out=magnitudes), np.abs(diagonal * strained))
    return corrections[count:], (16 * _EPSILON * direct + share * sprung)[count:], sprung[count:]


def _paired(first: Array, second: Array) -> Array:
    return first.reshape(-1, first.shape[-1]).T @ second.reshape(-1, second.shape[-1])
