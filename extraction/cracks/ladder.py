"""Cracks on one path that are really solved.

Each solve gives both the released energy and its derivative G. Both are quadratic in the loads, so
a rung keeps them as matrices over the load cases, and serves any mix.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from extraction.cracks.patch import PATCH_TOLERANCE, patch_around
from extraction.sharp.contour import elasticity_at
from extraction.sharp.goals import SeriesGoal
from extraction.sharp.interface_crack import bond_modulus, mode_iii_compliance, release_rates
from extraction.sharp.tips import read_tip
from extraction.state import OutOfRangeError
from fem.basis.quadrature import line_rule, panel_rule
from fem.plane.adaptive import Solution, solve_to_tolerance
from specimens.base.arrays import Array, as_point, left_of
from specimens.base.errors import GsifError
from specimens.model.cracks import with_crack
from specimens.model.outline import Junction, Notch, Outline

# A load is off by no more than a crack's GSIFs. A body that is solved more loosely sets its own.
_TOLERANCE = 3e-4
# G is the sum of the GSIFs' squares, so the weaker needs no more decimals than the stronger.
_GOAL = SeriesGoal(3, weakest_share=1.0)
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

    def closed_share(self, weights: Array) -> float:
        """Return the share of the crack along which its faces overlap."""
        return float((self.openings @ weights < 0).mean())


@dataclass(frozen=True, eq=False)
class CrackLadder:
    """Cracks from `start` in a `direction`, none of which is under `shortest`.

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
    _rungs: dict[float, Rung] = field(default_factory=dict)

    def rung(self, length: float) -> Rung:
        if length not in self._rungs:
            try:
                self._rungs[length] = self.solve(length)
            except GsifError as error:
                raise OutOfRangeError("crack-not-solved", error=str(error)) from None
        return self._rungs[length]

    def solve(self, length: float) -> Rung:
        solution, crack = self._cracked(length)
        cracked, elasticity = solution.problem.outline, solution.problem.elasticity
        problem, cases = solution.problem, np.eye(len(cracked.loads))
        tips = [read_tip(solution, _GOAL, crack, case) for case in cases]
        if isinstance(crack, Junction):
            sides = [cracked.material(region, elasticity) for _, region in crack.sectors]
            modulus = bond_modulus(sides, math.atan2(self.direction[1], self.direction[0]))
            end = modulus * release_rates(tips[0].series, np.array([t.coefficients for t in tips]))
        else:
            modulus, gsifs = elasticity_at(problem, crack).plane_modulus, [t.gsifs for t in tips]
            end = math.tau * np.inner(gsifs, gsifs)
        mode_iii = [tip.mode_iii_gsif[0] if tip.mode_iii_gsif else 0.0 for tip in tips]
        end += modulus * mode_iii_compliance(tips[0]) * np.outer(mode_iii, mode_iii)
        # The energy is half the work of the old stress on the new opening. That avoids the
        # difference of two nearly equal total energies.
        distances, weights = self._face_rule(length)
        axes = np.array([left_of(self.direction), self.direction])
        points = self.start + np.maximum(distances, _NEAREST * length)[:, None] * self.direction
        faces = points + 1e-8 * length * np.array([[axes[0]], [-axes[0]]])
        moved = np.array([solution.field(case).sample(faces).displacement for case in cases])
        jumps = moved[:, 0] - moved[:, 1]
        jumps[..., :2] = jumps[..., :2] @ axes.T
        areas = weights * problem.kinematics.measure(points.T)
        tractions = self.stress(distances)[:, [1, 2, 5][: jumps.shape[-1]]]
        work = np.einsum("p,psi,jps->ij", areas, tractions, jumps)
        mean = modulus * (work + work.T) / (4 * areas.sum())
        growth = length * float(problem.kinematics.measure(np.array(crack.tip)) / areas.sum())
        steps = np.abs(distances[:, None] - _PLACES * length).argmin(axis=0)
        return Rung(mean, end, growth, solution.relative_error, jumps[:, steps, 0].T)

    def _cracked(self, length: float) -> tuple[Solution, Notch]:
        """In a patch of a large body, and else in the whole."""
        crack = as_point(self.start), as_point(self.direction), length
        elasticity, solver = self.uncracked.problem.elasticity, self.uncracked.solver
        with suppress(GsifError):  # a patch that cannot be meshed or solved
            if found := patch_around(self.outline, self.uncracked, *crack):
                cracked, tip = with_crack(found[0], *crack)
                settings = elasticity, _GOAL, PATCH_TOLERANCE, solver
                return solve_to_tolerance(cracked, *settings, rest=found[1]), tip
        cracked, tip = with_crack(self.outline, *crack)
        tolerance = max(_TOLERANCE, self.uncracked.tolerance)
        return solve_to_tolerance(cracked, elasticity, _GOAL, tolerance, solver), tip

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
