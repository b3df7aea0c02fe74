"""A sharp tip's series, read from a solution by the contour integral and checked in two ways."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from extraction.contour import elasticity_at
from extraction.eigenfunctions import USUAL_COUNT, Series, notch_series
from extraction.goals import SeriesGoal, find_fan
from extraction.least_squares import fit_series
from fem.adaptive import Solution
from fem.field import Field, rotate_stress
from meshing.mesh import Fan
from specimens.arrays import Array, heading, norm
from specimens.outline import Notch

# Within this share of a fan's radius the series has converged, and is exact at the tip itself.
_CORE = 0.03
_FIT_ANGLES = np.linspace(-0.98, 0.98, 24)


@dataclass(frozen=True, eq=False)
class Tip:
    """The series at a sharp tip. `coefficients` and their `errors` are complex, part by part.

    `fitted` holds A1 and A2 by another route, and `recovered_exponent` is α1 as the field shows it.
    `field` is the solved field, which is trusted beyond the `core` radius.
    """

    notch: Notch
    series: Series
    coefficients: Array
    errors: Array
    fitted: Array | None = None
    recovered_exponent: float | None = None
    field: Field | None = None
    core: float = math.inf

    @property
    def gsifs(self) -> Array:
        return self.coefficients[self.series.leading].real

    @property
    def gsif_errors(self) -> Array:
        return self.errors[self.series.leading].real

    def series_stress(self, points: Array, rows: list[int] | slice = slice(None)) -> Array:
        """The stress xx, yy, xy of the series, or of those of its terms in `rows`."""
        radius, angle = self.notch.polar(points)
        polar = np.tensordot(self.coefficients[rows], self.series[rows].stress(radius, angle), 1)
        return rotate_stress(polar.real, -angle - math.atan2(*self.notch.bisector[::-1]))

    def singular_stress(self, points: Array) -> Array:
        return self.series_stress(points, self.series.leading)

    def stress(self, points: Array) -> Array:
        """The full field: the series in the core, and the elements beyond it."""
        outside = norm(points - self.notch.tip) > self.core
        stress = np.empty((*outside.shape, 3))
        stress[~outside] = self.series_stress(points[~outside])
        if self.field is not None and outside.any():
            stress[outside] = self.field.at(points[outside]).stress
        return stress


def read_tip(solution: Solution, goal: SeriesGoal, notch: Notch, weights: Array) -> Tip:
    """The tip of any notch of the whole body, under that multiple of each load case."""
    fan = find_fan(solution.problem, notch)
    series = notch_series(notch.half_angle, goal.count)
    coefficients, errors = goal.read(
        solution.problem, notch, solution.values, solution.errors, weights
    )
    fitted, openings = _checks(solution, notch, fan)
    outer, inner = openings @ weights
    first = series.leading[0]
    opens = abs(coefficients[first]) > 100 * abs(errors[first]) and outer * inner > 0
    return Tip(
        notch,
        series,
        coefficients,
        errors,
        # Loaded or curved faces add terms that the series lacks, so it holds only at the very tip.
        fitted @ weights if notch.plain else None,
        math.log(outer / inner) / math.log(np.divide(*_slope_radii(fan)))
        if opens and notch.plain
        else None,
        solution.field(weights),
        _CORE * fan.radii[0] if notch.plain else fan.radii[-2],
    )


@lru_cache(maxsize=32)
def _checks(solution: Solution, notch: Notch, fan: Fan) -> tuple[Array, Array]:
    """For each load case: A1 and A2 by least squares, and the faces' parting at two radii."""
    ring = np.multiply.outer(
        [0.2 * fan.radii[0], 0.3 * fan.radii[0]], heading(notch.half_angle * _FIT_ANGLES)
    )
    faces = heading(notch.half_angle * (1 - 1e-7) * np.array([-1, 1]))
    local = [ring, np.multiply.outer(_slope_radii(fan), faces)]
    points = notch.tip + np.concatenate([part.reshape(-1, 2) for part in local]) @ notch.frame
    series = notch_series(notch.half_angle, USUAL_COUNT)
    cases = np.eye(solution.coefficients.shape[-1])
    moved = np.array([solution.field(case).at(points).displacement for case in cases])
    elasticity = elasticity_at(solution.problem, notch)
    fit = fit_series(notch, series, elasticity, points[:-4], moved[:, :-4])
    # Neither a rigid motion nor mode II parts the faces.
    return fit[:, series.leading].real.T, ((moved[:, -3::2] - moved[:, -4::2]) @ notch.frame[1]).T


def _slope_radii(fan: Fan) -> Array:
    """Two circles of the fan that are far from both the higher terms and the innermost cells."""
    middle = (len(fan.radii) - 1) // 2 + 1
    return np.array(fan.radii[middle : middle + 2])
