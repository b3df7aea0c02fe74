"""Linear outputs of a solution, with a bound on their error.

An output J(u) has an influence function z, which solves the same equations with J as the load.
Between degrees p − 1 and p, Galerkin orthogonality gives J(u_p) − J(u_{p−1}) = a(δu, δz). No field
of degree p − 1 is closer in energy than Galerkin's, so the terms of degree p stand in for δu and
δz, and the lower degree is never solved. Summing ‖δu‖ ‖δz‖ cell by cell allows no cancellation.
The sum also bounds what is left at degree p wherever a degree at least halves the error, and it
cuts it about tenfold.

The cells that touch a singular corner converge only as a power of p. What is left there is up to
p times the last change, so their terms are multiplied by p.
"""

import sys
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.condensation import CondensedCells
from fem.system import System
from specimens.arrays import Array

_EPSILON = sys.float_info.epsilon


@dataclass(frozen=True, eq=False)
class Estimate:
    """The load cases' solutions, their outputs (output, case), and the parts of the bound.

    `cell_errors` are (cell, output, case).
    """

    solutions: Array
    values: Array
    cell_errors: Array
    rounding: Array

    @cached_property
    def errors(self) -> Array:
        return self.cell_errors.sum(axis=0) + self.rounding


def estimate_outputs(system: System, outputs: Array) -> Estimate:
    """Solve the system's load cases, and evaluate `outputs` (cell, unknown, output) on them."""
    shape = outputs.shape[-1], system.loads.shape[-1]
    solutions, cell_errors = np.empty_like(system.loads), np.empty((len(outputs), *shape))
    values, rounding = np.empty((2, *shape))
    slowness = np.where(system.problem.mesh.touches.any(axis=1), system.degree, 1)[:, None, None]
    for constraints in system.problem.constraints:
        cases, count = constraints.cases, len(constraints.cases)
        fields = system.solve(constraints, outputs)
        norms = system.cells.top_norms(fields)
        solutions[..., cases] = fields[..., :count]
        cell_errors[..., cases] = slowness * norms[:, count:, None] * norms[:, None, :count]
        values[:, cases], rounding[:, cases] = _without_rounding(
            system.cells, system.loads[..., cases], outputs, fields
        )
    return Estimate(solutions, values, cell_errors, rounding)


def _without_rounding(
    cells: CondensedCells, loads: Array, outputs: Array, fields: Array
) -> tuple[Array, Array]:
    """The outputs with the solve's rounding error taken out, and a bound on what is left of it.

    Rounding each stiffness entry acts as a small spring to the ground, and large rigid motions of
    slender parts work against it. J(u) + f(z) − a(u, z) is free of that to first order, if a is
    taken on the cells' deformations. `fields` are each u, and then each z.
    """
    count, moved = loads.shape[-1], cells.deformations(fields)
    solutions = fields[..., :count]
    values, direct = _paired(outputs, solutions), _paired(np.abs(outputs), np.abs(solutions))
    strained, adjoint = moved[..., :count], moved[..., count:]
    sizes, influences = np.abs(solutions[:, : cells.rim]), fields[:, : cells.rim, count:].copy()
    forces = cells.matrices @ strained
    values += _paired(influences, loads[:, : cells.rim]) - _paired(adjoint, forces)
    diagonal, influences = cells.diagonal[..., None], np.abs(influences)
    springs = 4 * _EPSILON * diagonal * sizes
    energy = np.abs(strained * forces).sum(axis=(0, 1)) + sys.float_info.min
    share = np.minimum((springs * sizes).sum(axis=(0, 1)) / energy, 1.0)
    direct += _paired(influences, np.abs(forces))
    direct += _paired(np.abs(adjoint), np.abs(diagonal * strained))
    return values, 16 * _EPSILON * direct + share * _paired(influences, springs)


def _paired(first: Array, second: Array) -> Array:
    return first.reshape(-1, first.shape[-1]).T @ second.reshape(-1, second.shape[-1])
