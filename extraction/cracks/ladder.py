"""The energy that cracks on one path release, from cracks that are really solved.

Lengths halve down a ladder, and a rung is solved when it is first needed. Each solve gives both the
released energy and its derivative G, so a cubic in log–log form joins two rungs. Both are quadratic
in the loads, so a rung keeps them as matrices over the load cases, and serves any mix.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from extraction.cracks.patch import patch_around
from extraction.sharp.contour import elasticity_at
from extraction.sharp.goals import SeriesGoal
from extraction.sharp.interface_crack import bond_modulus, release_rates
from extraction.state import OutOfRangeError
from fem.basis.quadrature import line_rule, panel_rule
from fem.plane.adaptive import Solution, solve_to_tolerance
from specimens.base.arrays import Array, as_point, left_of
from specimens.base.errors import GsifError
from specimens.model.cracks import with_crack
from specimens.model.outline import Junction, Notch, Outline

_TOLERANCE = 1e-4
# G is the sum of the GSIFs' squares, so the weaker needs no more decimals than the stronger.
_GOAL = SeriesGoal(3, weakest_share=1.0)
# The share of a root's peak stress that may be lost along the last rung. It is usually 1 %.
_STEEPEST_FALL = 0.1
_PLACES = (np.arange(20) + 0.5) / 20
_NEAREST = 1e-5  # of a crack's length: nearer to its mouth, its faces move as they do there


@dataclass(frozen=True, eq=False)
class Rung:
    """A solved crack. `bound` is the relative error bound of its solve.

    `mean` and `end` are matrices over the load cases: E′ times the energy released per area of the
    crack, and E′ G at its tip. `growth` is d ln(area)/d ln(length), which is 1 in a plate.
    On an interface, E* stands for E′.
    """

    mean: Array
    end: Array
    growth: float
    bound: float
    #: How far its faces part, as (place, case), at even steps along it.
    openings: Array

    def under(self, weights: Array) -> tuple[float, float]:
        """Both rates for a mix of the cases. They stay positive where it loads nothing."""
        mean, end = (max(float(weights @ m @ weights), 1e-150) for m in (self.mean, self.end))
        return mean, end


@dataclass(frozen=True, eq=False)
class CrackLadder:
    """Cracks from `start` in a `direction`, from `longest` down to about `shortest`.

    The `outline` keeps only the mirrors that the crack respects; across them it has twins.
    `stress` is that of `CrackPath`, which goes as r^(`exponent` − 1) in the `uncracked` body.
    """

    outline: Outline
    uncracked: Solution
    start: Array
    direction: Array
    stress: Callable[[Array], Array]
    exponent: float
    shortest: float
    longest: float
    solved: dict[int, Rung] = field(default_factory=dict)

    def rates(self, length: Array, weights: Array) -> tuple[Array, Array]:
        """E′ times the mean release rate, and E′ G, under that mix of the load cases."""
        position = np.maximum(np.log2(self.longest / length), 0.0)
        last = max(math.floor(math.log2(self.longest / self.shortest)), 1)
        numbers = np.minimum(position, last).astype(int)
        mean, end = np.empty(position.shape), np.empty(position.shape)
        for number in np.unique(numbers).tolist():
            at = numbers == number
            rule = self._below_last if number == last else self._between_rungs
            mean[at], end[at] = rule(number, position[at] - number, weights)
        return mean, end

    def solve(self, length: float) -> Rung:
        solution, crack = self._cracked(length)
        cracked, elasticity = solution.problem.outline, solution.problem.elasticity
        problem, cases = solution.problem, np.eye(len(cracked.loads))
        tips = [_GOAL.read(problem, crack, solution.functionals, case) for case in cases]
        series, coefficients = tips[0][0], np.array([found for _, found, _ in tips])
        if isinstance(crack, Junction):
            sides = [cracked.material(region, elasticity) for _, region in crack.sectors]
            modulus = bond_modulus(sides, math.atan2(self.direction[1], self.direction[0]))
            end = modulus * release_rates(series, coefficients)
        else:
            modulus, gsifs = elasticity_at(problem, crack).plane_modulus, coefficients.real
            end = math.tau * gsifs[:, series.leading] @ gsifs[:, series.leading].T
        # The energy is half the work of the old stress on the new opening. That avoids the
        # difference of two nearly equal total energies.
        distances, weights = self._face_rule(length)
        axes = np.array([left_of(self.direction), self.direction])
        points = self.start + np.maximum(distances, _NEAREST * length)[:, None] * self.direction
        faces = points + 1e-8 * length * np.array([[axes[0]], [-axes[0]]])
        moved = np.array([solution.field(case).sample(faces).displacement for case in cases])
        jumps = (moved[:, 0] - moved[:, 1])[..., :2] @ axes.T
        areas = weights * problem.kinematics.measure(points.T)
        work = np.einsum("p,psi,jps->ij", areas, self.stress(distances)[:, 1:], jumps)
        mean = modulus * (work + work.T) / (4 * areas.sum())
        growth = length * float(problem.kinematics.measure(np.array(crack.tip)) / areas.sum())
        steps = np.abs(distances[:, None] - _PLACES * length).argmin(axis=0)
        return Rung(mean, end, growth, solution.relative_error, jumps[:, steps, 0].T)

    def closed_share(self, length: float, weights: Array) -> float:
        """The share of the nearest solved crack along which its faces overlap."""
        position = math.log2(self.longest / length)
        rung = self.solved[min(self.solved, key=lambda number: abs(number - position))]
        return float((rung.openings @ weights < 0).mean())

    def _cracked(self, length: float) -> tuple[Solution, Notch]:
        """In a patch of a large body, and else in the whole."""
        crack = as_point(self.start), as_point(self.direction), length
        settings = self.uncracked.problem.elasticity, _GOAL, _TOLERANCE, self.uncracked.solver
        with suppress(GsifError):  # a patch that cannot be meshed or solved
            if found := patch_around(self.outline, self.uncracked, *crack):
                cracked, tip = with_crack(found[0], *crack)
                return solve_to_tolerance(cracked, *settings, rest=found[1]), tip
        cracked, tip = with_crack(self.outline, *crack)
        return solve_to_tolerance(cracked, *settings), tip

    def _rung(self, number: int) -> Rung:
        if number not in self.solved:
            self.solved[number] = self.solve(self.longest / 2**number)
        return self.solved[number]

    def _between_rungs(self, number: int, t: Array, weights: Array) -> tuple[Array, Array]:
        rungs = self._rung(number), self._rung(number + 1)
        means, ends = np.array([rung.under(weights) for rung in rungs]).T
        growths = np.array([rung.growth for rung in rungs])
        (first, second), (leaving, arriving) = np.log2(means), growths * (1 - ends / means)
        rise = second - first
        cubic, square = leaving + arriving - 2 * rise, 3 * rise - 2 * leaving - arriving
        mean = 2 ** (((cubic * t + square) * t + leaving) * t + first)
        slope = (3 * cubic * t + 2 * square) * t + leaving
        return mean, mean * (1 - slope / (growths[0] + t * (growths[1] - growths[0])))

    def _below_last(self, last: int, t: Array, weights: Array) -> tuple[Array, Array]:
        share = 2.0**-t
        if self.exponent < 1:
            # A crack this short feels the leading term alone.
            mean, end = self._rung(last).under(weights)
            return mean * share ** (2 * self.exponent - 1), end * share ** (2 * self.exponent - 1)
        surface, below = self.stress(np.array([0.0, self.longest / 2**last]))[:, 1] @ weights
        if below < (1 - _STEEPEST_FALL) * surface:
            raise OutOfRangeError("the root is in tension only in a skin too thin to crack")
        # At a root it is an edge crack in a stress that changes linearly.
        mean, end = self._rung(last).under(weights)
        linear, square = (3 * mean - end) * share, (end - 2 * mean) * share**2
        return linear + square, 2 * linear + 3 * square

    def _face_rule(self, length: float) -> tuple[Array, Array]:
        """Points that crowd towards the start's stress peak, and absorb the tip's square root."""
        halvings = min(max(2, math.ceil(math.log2(length / self.shortest)) - 3), 16)
        t, weights = panel_rule(0.5 ** np.arange(halvings, -1, -1), 8)
        # The first panel absorbs the stress's own power.
        (s, first), power, end = line_rule(8), 1 / self.exponent, 0.5**halvings
        t, weights = (
            np.append(end * s**power, t),
            np.append(end * power * s ** (power - 1) * first, weights),
        )
        return length * t * (2 - t), 2 * length * (1 - t) * weights
