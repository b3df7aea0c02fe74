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

from dataclasses import dataclass

import numpy as np

from fem.system import System
from specimens.arrays import Array


@dataclass(frozen=True, eq=False)
class Estimate:
    """Values as (output, case), and the bound's parts: (cell, output, case) and rounding."""

    values: Array
    cell_errors: Array
    rounding: Array

    @property
    def errors(self) -> Array:
        return self.cell_errors.sum(axis=0) + self.rounding


def estimate_outputs(system: System, solutions: Array, outputs: Array) -> Estimate:
    """Evaluate `outputs` (cell, unknown, output) on the `solutions` of the system's load cases."""
    cases = solutions.shape[-1]
    influences = system.solve(outputs)
    norms = system.top_norms(np.concatenate([solutions, influences], axis=-1))
    slowness = np.where(system.problem.mesh.touches.any(axis=1), system.degree, 1)
    cell_errors = slowness[:, None, None] * norms[:, cases:, None] * norms[:, None, :cases]
    values, rounding = _without_rounding(system, solutions, outputs, influences)
    return Estimate(values, cell_errors, rounding)


def _without_rounding(
    system: System, solutions: Array, outputs: Array, influences: Array
) -> tuple[Array, Array]:
    """The outputs with the solve's rounding error taken out, and a bound on what is left of it.

    Rounding each stiffness entry acts as a small spring to the ground, and large rigid motions of
    slender parts work against it. J(u) + f(z) − a(u, z) is free of that to first order, if a is
    taken on the cells' deformations.
    """
    eps, rim = np.finfo(float).eps, system.rim
    values, direct = _paired(outputs, solutions), _paired(np.abs(outputs), np.abs(solutions))
    solutions, influences = solutions[:, :rim], influences[:, :rim]
    strained, adjoint = system.deformations(solutions), system.deformations(influences)
    forces = system.condensed @ strained
    values += _paired(influences, system.loads[:, :rim]) - _paired(adjoint, forces)
    diagonal = system.diagonal[..., None]
    springs = 4 * eps * diagonal * np.abs(solutions)
    energy = np.abs(strained * forces).sum(axis=(0, 1)) + np.finfo(float).tiny
    share = np.minimum((springs * np.abs(solutions)).sum(axis=(0, 1)) / energy, 1.0)
    pairs = (influences, forces), (adjoint * diagonal, strained)
    direct += sum(_paired(np.abs(first), np.abs(second)) for first, second in pairs)
    return values, 16 * eps * direct + share * _paired(np.abs(influences), springs)


def _paired(first: Array, second: Array) -> Array:
    return first.reshape(-1, first.shape[-1]).T @ second.reshape(-1, second.shape[-1])
