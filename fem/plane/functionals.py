"""Named linear functionals of the solution: what a solve is for."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fem.basis.element import element_of
from fem.basis.geometry import invert, with_slopes
from fem.plane.problem import Problem
from specimens.base.arrays import Array


@dataclass(frozen=True, eq=False)
class Functionals:
    """Some functionals, real or complex, that read the dofs of a few `cells`.

    Each is the sum of its `vectors` (cell, dof, functional) times those dofs, plus its entry of
    `constants` (functional, case), which holds what the loads add by themselves. No tolerance is
    asked of those whose numbers are in `minor`.
    """

    cells: Array
    vectors: Array
    constants: Array | float = 0.0
    minor: Sequence[int] = ()

    def of(self, solutions: Array) -> Array:
        """Return the values (functional, case) on solutions (cell, dof, case)."""
        return np.einsum("cdf,cdl->fl", self.vectors, solutions[self.cells]) + self.constants


@dataclass(frozen=True, eq=False)
class Bounded:
    """Values (functional, case) and bounds on their errors: part by part, if they are complex."""

    values: Array
    errors: Array

    def under(self, weights: Array) -> tuple[Array, Array]:
        """Return the values and bounds under one mix of the cases, or one for each functional."""
        return (self.values * weights).sum(axis=-1), (self.errors * np.abs(weights)).sum(axis=-1)


class RealColumns:
    """Named functionals as the real loads of their adjoint problems, one column for each part."""

    def __init__(self, functionals: Mapping[Hashable, Functionals]) -> None:
        self.functionals = functionals
        self._complex: dict[Hashable, Array] = {
            name: np.asarray(f.vectors.imag.any(axis=(0, 1))) for name, f in functionals.items()
        }
        self.columns: dict[Hashable, slice] = {}
        self.count = 0
        for name, is_complex in self._complex.items():
            start, self.count = self.count, self.count + len(is_complex) + int(is_complex.sum())
            self.columns[name] = slice(start, self.count)

    def vectors(self, name: Hashable) -> Array:
        """Return the columns of one named set, on its own cells."""
        vectors = self.functionals[name].vectors
        return np.concatenate([vectors.real, vectors[..., self._complex[name]].imag], axis=-1)

    def are_minor(self, name: Hashable) -> Array:
        is_minor = np.zeros_like(self._complex[name])
        is_minor[list(self.functionals[name].minor)] = True
        return np.concatenate([is_minor, is_minor[self._complex[name]]])

    def named(self, rows: Array) -> dict[Hashable, Array]:
        """Group rows (column, case) by name. They are complex where the functionals are."""
        found = {}
        for name, is_complex in self._complex.items():
            own = rows[self.columns[name]]
            found[name] = own[: len(is_complex)].astype(self.functionals[name].vectors.dtype)
            if is_complex.any():
                found[name].imag[is_complex] = own[len(is_complex) :]
        return found

    def spread(self, named: Mapping[Hashable, Array]) -> Array:
        """Stack named rows (functional, case) into one real row for each column."""
        pairs = ((named[name], is_complex) for name, is_complex in self._complex.items())
        return np.concatenate([part for rows, twice in pairs for part in (rows, rows[twice])])


def side_by_side(parts: Sequence[Functionals]) -> Functionals:
    """Join single functionals, each on one cell, into one set."""
    vectors = np.concatenate([part.vectors for part in parts]) * np.eye(len(parts))[:, None]
    constants = np.concatenate([np.asarray(part.constants) for part in parts])
    return Functionals(np.concatenate([part.cells for part in parts]), vectors, constants)


def stress_functionals(
    problem: Problem, degree: int, cells: Array, reference: Array, mixes: Array
) -> tuple[Array, Array]:
    """Return vectors (point, dof) and constants (point, case) that read mixes of stresses."""
    points, jacobians = problem.geometry.map(cells, reference[:, None])
    jets = with_slopes(*element_of(degree).tabulate(reference), invert(jacobians[:, 0])[0])
    strains = problem.kinematics.strain_matrices(points[:, 0], jets)
    mixes = problem.kinematics.gauges(mixes)
    vectors = mixes[:, None] @ problem.moduli[cells] @ strains
    return vectors[:, 0], -(mixes[:, None] @ problem.thermal_stresses[cells])[:, 0]
