"""Loads in several harmonics at once: one mesh and one field, but a small system for each."""

from collections.abc import Callable, Hashable, Mapping
from functools import cached_property

import numpy as np

from fem.plane.boundary import Constraints
from fem.plane.equations.system import System
from fem.plane.estimate import Estimate, estimate_errors
from fem.plane.functionals import Functionals, RealColumns
from fem.plane.problem import Problem
from specimens.base.arrays import Array
from specimens.model.revolution import harmonics, in_harmonic


class SuperposedSystem(System):
    """One system for each harmonic. They do no work on each other, and nor do their errors."""

    def __init__(
        self, problem: Problem, degree: int, build: Callable[[Problem, int], System]
    ) -> None:
        outlines = [in_harmonic(problem.outline, name) for name in harmonics(problem.outline)]
        self.problem, self.degree = problem, degree
        self.parts = [build(Problem(o, problem.mesh, problem.elasticity), degree) for o in outlines]
        self._sizes = [part.problem.kinematics.components for part in self.parts]
        self.loads = self.joined([part.loads for part in self.parts])

    @property
    def dof_count(self) -> int:
        return sum(part.dof_count for part in self.parts)

    @cached_property
    def solutions(self) -> Array:
        return self.joined([part.solutions for part in self.parts])

    def energies(self, fields: Array) -> Array:
        pairs = zip(self.parts, self.split(fields), strict=True)
        return np.sum([part.energies(own) for part, own in pairs], axis=0)

    def _solve(self, constraints: Constraints, loads: Array, prescribed: Array) -> Array:
        further = self.split(loads[..., prescribed.shape[-1] :])
        pairs = zip(self.parts, further, strict=True)
        return self.joined([part.solve(part.problem.constraints[0], own) for part, own in pairs])

    def split(self, fields: Array) -> list[Array]:
        """Return each part's share of values (cell, dof, column)."""
        cells, dofs, columns = fields.shape
        functions = dofs // sum(self._sizes)
        shaped = fields.reshape(cells, functions, sum(self._sizes), columns)
        shares = np.split(shaped, np.cumsum(self._sizes)[:-1], axis=2)
        return [share.reshape(cells, functions * share.shape[2], columns) for share in shares]

    def joined(self, shares: list[Array]) -> Array:
        cells, _, columns = shares[0].shape
        pairs = zip(shares, self._sizes, strict=True)
        shaped = [share.reshape(cells, -1, size, columns) for share, size in pairs]
        return np.concatenate(shaped, axis=2).reshape(cells, -1, columns)


def estimate_any(system: System, functionals: Mapping[Hashable, Functionals]) -> Estimate:
    """Estimate the errors of any system, harmonic by harmonic if it has several."""
    if not isinstance(system, SuperposedSystem):
        return estimate_errors(system, functionals)
    columns, (cells, _, cases) = RealColumns(functionals), system.loads.shape
    cell_errors = np.zeros((cells, columns.count, cases))
    rounding = np.zeros((columns.count, cases))
    values = {
        name: np.zeros((one.vectors.shape[-1], cases), one.vectors.dtype) + one.constants
        for name, one in functionals.items()
    }
    shares, estimates = {name: system.split(one.vectors) for name, one in functionals.items()}, []
    for index, part in enumerate(system.parts):
        own = {
            name: Functionals(one.cells, shares[name][index]) for name, one in functionals.items()
        }
        read = {name: one for name, one in own.items() if one.vectors.any()}
        # A part that no functional reads is still solved.
        estimates.append(found := estimate_errors(part, read or own))
        for name in read:
            rows, own_rows = columns.columns[name], found.columns.columns[name]
            values[name] += found.values[name]
            cell_errors[:, rows] += found.cell_errors[:, own_rows]
            rounding[rows] += found.rounding[own_rows]
    solutions = system.joined([found.solutions for found in estimates])
    residuals = system.joined([found.residuals for found in estimates])
    return Estimate(solutions, residuals, columns, values, cell_errors, rounding)
