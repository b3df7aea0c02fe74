"""Solve an outline for all of its notches, once for every load and material that can share it."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from extraction.body.gauges import GaugeGoal
from extraction.body.ideal_loads import load_clearances
from extraction.cracks.path import Origin
from extraction.eigenpairs.corners import junction_series
from extraction.eigenpairs.mode_iii import mode_iii_term
from extraction.rounded.peaks import PeakGoal, find_root
from extraction.rounded.root import RoundedRoot
from extraction.sharp.goals import SeriesGoal, find_fan
from extraction.sharp.interface_crack import bond_modulus
from extraction.sharp.tips import Tip, read_tip
from fem.plane.adaptive import Goal, Solution, Solver, solve_to_tolerance
from fem.plane.equations.system import System
from fem.plane.field import Field
from fem.plane.functionals import Functionals
from fem.plane.problem import Problem
from specimens.base.arrays import Array, Point, as_point
from specimens.materials.isotropic import Elasticity
from specimens.model.loads import ThermalStrain
from specimens.model.outline import Notch, Outline
from specimens.model.revolution import harmonics
from specimens.model.symmetry import image_signs

# A crack along the load has no GSIFs, and its third term sets the scale of their errors.
_LEAST_TERMS = 3
# To resolve a point load, its cells take this share of its clearance, at the degree of this bound.
_LOAD_CELL, _LOAD_TOLERANCE = 0.02, 1e-5


@dataclass(frozen=True)
class NotchGoal:
    """The series of the sharp corners, and the peaks of the rounded roots.

    A body that has neither is solved for the stress at some `gauges`.
    """

    series: SeriesGoal | None
    peaks: PeakGoal | None
    gauges: GaugeGoal | None = None

    @property
    def goals(self) -> list[Goal]:
        return [goal for goal in (self.series, self.peaks, self.gauges) if goal]

    def strictness(self, part: Outline) -> float:
        return max(goal.strictness(part) for goal in self.goals)

    def places(self, part: Outline) -> Array:
        return np.concatenate([goal.places(part) for goal in self.goals])

    def functionals(self, system: System) -> dict[Hashable, Functionals]:
        return {name: f for goal in self.goals for name, f in goal.functionals(system).items()}

    def scales(self, problem: Problem, values: Mapping[Hashable, Array]) -> dict[Hashable, Array]:
        return {name: s for goal in self.goals for name, s in goal.scales(problem, values).items()}


@dataclass(frozen=True, eq=False)
class SolvedNotches:
    """A whole outline's solution, and the multiple of each of its load cases that is applied."""

    outline: Outline
    solution: Solution
    goal: NotchGoal
    weights: Array
    #: The load cases that stay as they are while a load factor scales the others.
    constant_cases: tuple[int, ...] = ()

    @property
    def constant_and_growing(self) -> tuple[Array, Array]:
        """The two parts of the weights."""
        held = self.weights * np.isin(range(len(self.weights)), self.constant_cases)
        return held, self.weights - held

    @property
    def growing_temperature(self) -> float | None:
        """The change of temperature, if it is what a load factor scales."""
        return self._temperature(self.constant_and_growing[1])

    @property
    def constant_temperature(self) -> float | None:
        """The change of temperature, if it is the one load that is held."""
        return self._temperature(self.constant_and_growing[0])

    def _temperature(self, weights: Array) -> float | None:
        cases = [load.case for load in self.outline.volume_loads if isinstance(load, ThermalStrain)]
        # Its load case is that of one kelvin.
        return float(weights.sum()) if cases and np.flatnonzero(weights).tolist() == cases else None

    def through_density(self, region: int | None) -> float:
        """What plane strain adds to the energy density, by stopping an expansion along z."""
        material = self.outline.material(region, self.solution.problem.elasticity)
        strain = float(self.outline.expansion(region, self.weights)[2])
        return material.through_modulus * strain**2 / 2

    @property
    def regions(self) -> list[int]:
        """The regions that have any of the body, with −1 for the main material."""
        return list(np.unique(self.solution.problem.mesh.regions).tolist())

    @property
    def is_free_of_stress(self) -> bool:
        """Whether the growing load is a change of temperature that the body follows freely."""
        if self.growing_temperature is None:
            return False
        growing, problem = self.constant_and_growing[1], self.solution.problem
        cells, middle = np.arange(problem.geometry.cell_count), np.full((1, 2), 1 / 3)
        stress = np.abs(self.solution.field(growing).in_cells(cells, middle).stress)
        return bool(np.median(stress.max(axis=-1)) < 1e-6 * problem.thermal_scale @ np.abs(growing))

    def elasticity(self, region: int | None) -> Elasticity:
        """Return a region's elasticity as solved, or an isotropic one that is about as stiff."""
        material = self.outline.material(region, self.solution.problem.elasticity)
        if isinstance(material, Elasticity):
            return material
        return Elasticity(bond_modulus([material], math.pi / 4), 0.0)

    def resolved_at_loads(self) -> "SolvedNotches":
        """Solve again on a mesh that resolves the stress round the point loads."""
        size, solution = _LOAD_CELL * float(load_clearances(self.outline).min()), self.solution
        settings = solution.problem.elasticity, self.goal, _LOAD_TOLERANCE, solution.solver
        return replace(self, solution=_solve(replace(self.outline, load_cell=size), *settings))

    def under(self, weights: Array) -> "SolvedNotches":
        return replace(self, weights=weights)

    @property
    def field(self) -> Field:
        return self.solution.field(self.weights)

    @property
    def magnitude(self) -> float:
        """The applied load, as a multiple of the mix that a `root` is under."""
        return float(np.linalg.norm(self.weights))

    def tip(self, notch: Notch) -> Tip:
        assert self.goal.series is not None
        return read_tip(self.solution, self.goal.series, notch, self.weights)

    def root(self, notch: Notch) -> tuple[RoundedRoot, Array]:
        """The root of the notch or of its image, and the signs that lead back from it."""
        assert self.goal.peaks is not None
        image = find_root(self.solution.problem, notch)
        root, mix = _root(self.outline, self.solution, self.goal.peaks, image), _mix(self.weights)
        if mix != self.goal.peaks.mix:
            root = root.moved(self.solution, np.array(mix))
        return root, image_signs(notch, self.outline)

    def origin(self, notch: Notch) -> tuple[Origin, float]:
        """Where cracks start at the notch or at its image, and −1 if that is a mirror image."""
        signs = image_signs(notch, self.outline)
        if notch.root:
            root = self.root(notch)[0]
            place = root.notch, as_point(root.peak.point), root.radius
            return _root_origin(self.outline, self.solution, *place), float(signs.prod())
        assert self.goal.series is not None
        if any(self.outline.odd_cases):
            return _tip_origin(self.outline, self.solution, self.goal.series, notch), 1.0
        image = find_fan(self.solution.problem, notch).notch
        origin = _tip_origin(self.outline, self.solution, self.goal.series, image)
        return origin, float(signs.prod())


def solve_notches(
    outline: Outline,
    weights: Array,
    elasticity: Elasticity,
    terms: int,
    tolerance: float,
    solver: Solver = "batched",
) -> SolvedNotches:
    is_sharp = [notch.root is None for notch in outline.notches]
    # A peak moves with the mix of loads, so only loads in proportion share its solve.
    goal = NotchGoal(
        SeriesGoal(max(terms, _LEAST_TERMS)) if any(is_sharp) or outline.junctions else None,
        None if all(is_sharp) else PeakGoal(_mix(weights)),
        None if has_coefficients(outline, elasticity) else GaugeGoal(),
    )
    return SolvedNotches(
        outline, _solve(outline, elasticity, goal, tolerance, solver), goal, weights
    )


def has_coefficients(outline: Outline, elasticity: Elasticity) -> bool:
    """Whether the body has a notch, or a junction with a singular term."""
    loaded, junctions = harmonics(outline), outline.junctions
    if "torsion" in loaded and any(mode_iii_term(one, outline, elasticity) for one in junctions):
        return True
    singular = (junction_series(one, outline, elasticity).leading for one in junctions)
    return bool(outline.notches) or (loaded != ["torsion"] and any(singular))


_solve = lru_cache(maxsize=24)(solve_to_tolerance)


@lru_cache(maxsize=24)
def _root(outline: Outline, solution: Solution, goal: PeakGoal, notch: Notch) -> RoundedRoot:
    mix = np.array(goal.mix)
    (stress, _), (error, _) = solution.functionals[notch.root].under(mix)
    assert notch.root is not None
    peak = goal.peaks(solution.field(mix))[notch.root]
    return RoundedRoot(outline, notch, float(stress), float(error), peak)


@lru_cache(maxsize=48)
def _root_origin(
    outline: Outline, solution: Solution, notch: Notch, point: Point, radius: float
) -> Origin:
    stresses = [partial(_stress, solution.field(case)) for case in np.eye(len(outline.loads))]
    return Origin(outline, solution, notch, np.array(point), stresses, radius)


@lru_cache(maxsize=48)
def _tip_origin(outline: Outline, solution: Solution, goal: SeriesGoal, notch: Notch) -> Origin:
    tips = [read_tip(solution, goal, notch, case) for case in np.eye(len(outline.loads))]
    exponent, stresses = (
        tips[0].series.exponents.real.min(initial=1.0),
        [tip.stress for tip in tips],
    )
    return Origin(outline, solution, notch, np.array(notch.tip), stresses, exponent=float(exponent))


def _mix(weights: Array) -> tuple[float, ...]:
    return tuple((weights / np.linalg.norm(weights)).round(13).tolist())


def _stress(field: Field, points: Array) -> Array:
    return field.sample(points).stress
