"""How a notch's leading quantity, and the energy, settle as the discretisation grows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from extraction.contour import coefficient_functionals
from extraction.eigenfunctions import notch_series, singular_terms
from extraction.peaks import find_root
from extraction.solving import SolvedNotches
from extraction.tips import find_fan
from fem.adaptive import LOWEST_DEGREE
from fem.estimate import estimate_outputs
from fem.geometry import Geometry
from fem.system import Problem
from meshing.grading import graded
from specimens.arrays import Array, norm
from specimens.outline import Notch

_SLOWEST_RATIO = 0.7


@dataclass(frozen=True)
class Step:
    """One solve. `setting` is its degree, or its layers at the tip."""

    setting: int
    unknowns: int
    value: float
    bound: float | None
    energy: float


@dataclass(frozen=True, eq=False)
class Refinement:
    """Coarser solves of a converged one, for one of its notches."""

    solved: SolvedNotches
    notch: Notch

    @cached_property
    def mode(self) -> int:
        """0 to follow A1 or a peak stress, and 1 to follow A2 where there is no A1."""
        if self.notch.root:
            return 0
        tip = self.solved.tip(self.notch)
        return int(abs(tip.gsifs[0]) < 100 * tip.gsif_errors[0] < abs(tip.gsifs[1]))

    def by_degree(self) -> Iterator[Step]:
        solution = self.solved.solution
        for degree in range(1, solution.degree + 1):
            yield self._step(degree, solution.problem, degree)

    def by_layers(self) -> Iterator[Step]:
        """At the highest degree, with fewer layers at this tip alone."""
        solution = self.solved.solution
        problem = solution.problem
        fan = problem.mesh.fans[find_fan(solution, self.notch)[0]]
        for count in range(1, len(fan.radii)):
            layers = np.where(solution.coarse.corners == fan.vertex, count, solution.layers)
            coarser = Problem(problem.outline, graded(solution.coarse, layers), problem.elasticity)
            yield self._step(count, coarser, solution.degree)

    def by_ring(self) -> Iterator[tuple[float, float]]:
        """The outer radius of each ring of the converged mesh, and the GSIF extracted there."""
        solution, field = self.solved.solution, self.solved.field
        index, handedness = find_fan(solution, self.notch)
        fan = solution.problem.mesh.fans[index]
        term = singular_terms(self.notch.half_angle)[[self.mode]]
        for ring, radius in enumerate(fan.radii[:-1]):
            functional = coefficient_functionals(field.problem, field.degree, fan, term, ring)
            value = (functional[..., 0].real * field.coefficients).sum()
            yield radius, float(value * handedness**self.mode)

    def _step(self, setting: int, problem: Problem, degree: int) -> Step:
        system, weights = problem.system(degree), self.solved.weights
        solutions = system.solve_cases()
        outputs = self.solved.goal.outputs(system, solutions)
        if degree >= LOWEST_DEGREE:
            estimate = estimate_outputs(system, solutions, outputs)
            values = estimate.values @ weights
            bound = abs(self._pick(problem, estimate.errors @ np.abs(weights)))
        else:
            values, bound = np.einsum("cuo,cu->o", outputs, solutions @ weights), None
        energies = system.cell_energies(solutions @ weights[:, None])[:, 0]
        energy = energies[self._clear_of_point_loads(problem)].sum()
        whole = 2 ** len(problem.outline.mirrors) * float(energy)
        return Step(setting, system.unknown_count, self._pick(problem, values), bound, whole)

    def _pick(self, problem: Problem, outputs: Array) -> float:
        if self.notch.root:
            return float(outputs[find_root(problem, self.notch)[1]])
        assert self.solved.goal.series is not None
        index, handedness = find_fan(self.solved.solution, self.notch)
        series = notch_series(self.notch.half_angle, self.solved.goal.series.count)
        coefficient = self.solved.goal.series.read(problem, index, outputs)[
            series.leading[self.mode]
        ]
        return float(coefficient.real * handedness**self.mode)

    def _clear_of_point_loads(self, problem: Problem) -> Array:
        """The cells outside the coarse ones that touch a point load, whose energy has no limit."""
        coarse, mesh = self.solved.solution.coarse, problem.mesh
        gaps = norm(coarse.points[:, None] - problem.outline.point_loads)
        vertices = np.nonzero(gaps < 1e-10 * problem.outline.size)[0]
        loaded: Array = np.isin(coarse.triangles, vertices).sum(axis=1) > 0
        hosts = Geometry(coarse).locate(mesh.points[mesh.triangles].mean(axis=1))[0]
        return ~loaded[hosts]


def extrapolated(values: Sequence[float]) -> float:
    """The limit of a sequence that converges geometrically (Aitken), or else its last value."""
    before, last = np.diff(values[-3:])
    if abs(last) >= _SLOWEST_RATIO * abs(before):
        return values[-1]
    return float(values[-1] + last**2 / (before - last))
