"""Solve an outline for all of its notches, once for every load and material that can share it."""

from dataclasses import dataclass
from functools import lru_cache

from extraction.goals import SeriesGoal
from extraction.tips import Tip, read_tip
from fem.adaptive import Solution, solve_to_tolerance
from fem.field import Field
from specimens.arrays import Array
from specimens.materials import Elasticity
from specimens.outline import Notch, Outline

# With fewer terms, the series would not carry the field out to the edge of the tip's core.
_LEAST_TERMS = 10


@dataclass(frozen=True, eq=False)
class SolvedNotches:
    """A solution, and the multiple of each of its load cases that is applied."""

    solution: Solution
    goal: SeriesGoal
    weights: Array

    @property
    def field(self) -> Field:
        return self.solution.field(self.weights)

    def tip(self, notch: Notch) -> Tip:
        return read_tip(self.solution, self.goal, notch, self.weights)


def solve_notches(
    outline: Outline, weights: Array, elasticity: Elasticity, terms: int, tolerance: float
) -> SolvedNotches:
    goal = SeriesGoal(max(terms, _LEAST_TERMS))
    return SolvedNotches(_solve(outline, elasticity, goal, tolerance), goal, weights)


_solve = lru_cache(maxsize=24)(solve_to_tolerance)
