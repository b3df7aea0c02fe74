"""How a notch's leading quantity, and the energy, settle as the discretisation grows."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from extraction.body.solving import SolvedNotches
from extraction.eigenpairs.mode_iii import ModeIIITerm, free_mode_iii_term
from extraction.eigenpairs.series import Series
from extraction.eigenpairs.williams import singular_terms
from extraction.rounded.peaks import find_root
from extraction.sharp.contour import coefficient_functionals
from extraction.sharp.goals import find_fan, term_shares
from fem.basis.geometry import Geometry
from fem.plane.adaptive import LOWEST_DEGREE, build_system
from fem.plane.functionals import Bounded
from fem.plane.problem import Problem
from fem.plane.superposition import estimate_any
from meshing.plane.grading import graded
from specimens.base.arrays import Array, norm
from specimens.model.outline import Notch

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
        """0 to follow A1 or a peak stress, 1 for A2 where there is no A1, and else 2 for A3."""
        if self.notch.root:
            return 0
        tip = self.solved.tip(self.notch)
        if tip.mode_iii_gsif and tip.mode_iii_gsif[0] and not tip.gsifs.any():
            return 2
        return int(abs(tip.gsifs[0]) < 100 * tip.gsif_errors[0] < abs(tip.gsifs[1]))

    def by_degree(self) -> Iterator[Step]:
        solution = self.solved.solution
        for degree in range(1, solution.degree + 1):
            yield self._step(degree, solution.problem, degree)

    def by_layers(self) -> Iterator[Step]:
        """At the highest degree, with fewer layers at this tip alone."""
        solution = self.solved.solution
        problem = solution.problem
        fan = find_fan(problem, self.notch)
        for count in range(1, len(fan.radii)):
            layers = np.where(solution.coarse.corners == fan.vertex, count, solution.layers)
            coarser = Problem(problem.outline, graded(solution.coarse, layers), problem.elasticity)
            yield self._step(count, coarser, solution.degree)

    def by_ring(self) -> Iterator[tuple[float, float]]:
        """The outer radius of each ring of the converged mesh, and the GSIF extracted there."""
        solution = self.solved.solution
        problem, fan = solution.problem, find_fan(solution.problem, self.notch)
        term: Series | ModeIIITerm = free_mode_iii_term(self.notch.half_angle)
        weights = self.solved.weights
        if self.mode < 2:
            term = singular_terms(self.notch.half_angle)[[self.mode]]
            weights = weights * term_shares(term, self.notch, problem.outline)[0]
        for ring, radius in enumerate(fan.radii[:-1]):
            functional = coefficient_functionals(problem, solution.degree, fan, term, ring)
            yield radius, float(functional.of(solution.coefficients)[0].real @ weights)

    def _step(self, setting: int, problem: Problem, degree: int) -> Step:
        system = build_system(problem, degree, self.solved.solution.solver)
        functionals, weights = self.solved.goal.functionals(system), self.solved.weights
        bound: float | None
        if degree >= LOWEST_DEGREE:
            value, bound = self._pick(problem, estimate_any(system, functionals).bounded)
        else:
            values = {name: one.of(system.solutions) for name, one in functionals.items()}
            unbounded = {name: Bounded(found, 0 * found) for name, found in values.items()}
            value, bound = self._pick(problem, unbounded)[0], None
        # Over the whole body, the even and the odd part do no work on each other.
        parts = weights[:, None] * np.equal.outer(problem.outline.odd_cases, [False, True])
        energies = system.energies(system.solutions @ parts)
        energy = energies[self._clear_of_point_loads(problem)].sum()
        whole = 2 ** len(problem.outline.mirrors) * float(energy)
        return Step(setting, system.dof_count, value, bound, whole)

    def _pick(self, problem: Problem, found: Mapping[Hashable, Bounded]) -> tuple[float, float]:
        goal, weights = self.solved.goal.series, self.solved.weights
        if self.notch.root:
            row, (values, errors) = 0, found[find_root(problem, self.notch).root].under(weights)
        else:
            assert goal is not None
            if self.mode == 2:
                return goal.read_mode_iii(problem, self.notch, found, weights)
            series, values, errors = goal.read(problem, self.notch, found, weights)
            row = series.leading[self.mode]
        return float(values[row].real), float(errors[row].real)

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
