"""A sharp corner's series, read from a solution by the contour integral."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from extraction.eigenpairs.mode_iii import ModeIIITerm, mode_iii_term
from extraction.eigenpairs.series import Series
from extraction.sharp.circular_edge import rule_error
from extraction.sharp.contour import elasticity_at
from extraction.sharp.goals import SeriesGoal, find_fan, has_higher_terms
from extraction.sharp.least_squares import LeastSquaresCheck, least_squares_check
from fem.physics.revolution import Revolved
from fem.plane.adaptive import Solution
from fem.plane.field import Field, rotate_stress
from specimens.base.arrays import Array, heading, left_of, norm
from specimens.model.outline import Junction, Notch
from specimens.model.revolution import is_round

#: With this many terms, the series carries the field out to the widest core.
FIELD_TERMS = 10
_WIDEST_CORE = 0.054  # of a fan's radius: farther in, its rings are steep and their stress rough
_LAST_TERM = 1e-3  # beside the first, at the edge of a tip's core


@dataclass(frozen=True, eq=False)
class Tip:
    """The series at a sharp corner. `coefficients` and their `errors` are complex, part by part.

    `field` is the solved field, which is trusted beyond the `core` radius. Unless the series is
    `complete`, only its leading terms were extracted. A circular edge has `mode_iii_gsif`, which
    is A3 with its bound.
    """

    notch: Notch
    series: Series
    coefficients: Array
    errors: Array
    least_squares_check: Callable[[], LeastSquaresCheck] = LeastSquaresCheck
    field: Field | None = None
    core: float = math.inf
    complete: bool = True
    mode_iii_gsif: tuple[float, float] | None = None
    mode_iii_term: ModeIIITerm | None = None

    @property
    def gsifs(self) -> Array:
        return self.coefficients[self.series.leading].real

    @property
    def gsif_errors(self) -> Array:
        return self.errors[self.series.leading].real

    @property
    def mode_iii(self) -> dict[str, Any]:
        """alpha3, A3 and A3_error, where it has them."""
        if not (self.mode_iii_gsif and self.mode_iii_term):
            return {}
        gsif, error = self.mode_iii_gsif
        return {"alpha3": self.mode_iii_term.exponent, "A3": gsif + 0.0, "A3_error": error}

    def series_stress(self, points: Array, rows: list[int] | slice = slice(None)) -> Array:
        """The stress xx, yy, xy of the series, or of those of its terms in `rows`.

        At a circular edge, zz, xz and yz follow as far as the field has them.
        """
        radius, angle = self.notch.polar(points)
        polar = np.tensordot(self.coefficients[rows], self.series[rows].stress(radius, angle), 1)
        bearing = angle + math.atan2(*self.notch.bisector[::-1])
        stress = rotate_stress(polar.real, -bearing)
        if self.field is None or not isinstance(self.field.problem.kinematics, Revolved):
            return stress
        more = np.zeros((*radius.shape, 3))
        if not isinstance(self.notch, Junction):
            nu = elasticity_at(self.field.problem, self.notch).nu
            more[..., 0] = nu * (stress[..., 0] + stress[..., 1])
        if self.mode_iii_gsif and self.mode_iii_term:
            torn, outwards = (
                self.mode_iii_gsif[0] * self.mode_iii_term.stress(radius, angle)[0],
                heading(bearing),
            )
            more[..., 1:] = torn[..., :1] * outwards + torn[..., 1:] * left_of(outwards)
        count = self.field.problem.kinematics.stress_count
        return np.concatenate([stress, more], axis=-1)[..., :count]

    def singular_stress(self, points: Array) -> Array:
        return self.series_stress(points, self.series.leading)

    def stress(self, points: Array) -> Array:
        """The full field: the series in the core, and the elements beyond it."""
        outside = norm(points - self.notch.tip) > self.core
        core = self.series_stress(points[~outside])
        stress = np.empty((*outside.shape, core.shape[-1]))
        stress[~outside] = core
        if self.field is not None and outside.any():
            stress[outside] = self.field.sample(points[outside]).stress
        return stress


class JunctionTip(Tip):
    """Its series has only the singular terms, and the rest of the stress is nearly constant."""

    def stress(self, points: Array) -> Array:
        """In the core: the singular terms, and what they leave of the solved stress at its edge."""
        assert self.field is not None
        offsets = points - self.notch.tip
        beyond = self.notch.tip + offsets * np.maximum(1, self.core / norm(offsets))[..., None]
        stress, inside = self.field.sample(beyond).stress, norm(offsets) < self.core
        if len(self.series) and inside.any():
            stress[inside] += self.series_stress(points[inside]) - self.series_stress(
                beyond[inside]
            )
        return stress


def read_tip(solution: Solution, goal: SeriesGoal, notch: Notch, weights: Array) -> Tip:
    """The tip of any notch of the whole body, under that multiple of each load case."""
    fan = find_fan(solution.problem, notch)
    series, coefficients, errors = goal.read(solution.problem, notch, solution.functionals, weights)
    problem = solution.problem
    edge: dict[str, Any] = {}
    if is_round(problem.outline):
        # A free expansion has no GSIF, but for the quadrature of its large terms that cancel.
        noise = rule_error(solution.degree) * problem.thermal_scale @ np.abs(weights)
        gaps = 1 - series.exponents.real  # those terms go as ∫ r^−α dr
        noise = noise * notch.size**gaps / np.maximum(np.abs(gaps), 0.01)
        errors = errors + noise * (coefficients != 0)
    if is_round(problem.outline) and (
        term := mode_iii_term(notch, problem.outline, problem.elasticity)
    ):
        tearing = goal.read_mode_iii(problem, notch, solution.functionals, weights)
        edge = {"mode_iii_gsif": tearing, "mode_iii_term": term}
    if isinstance(notch, Junction):
        field, core = solution.field(weights), fan.radii[-2]
        return JunctionTip(notch, series, coefficients, errors, field=field, core=core, **edge)
    first = series.leading[0]
    opens = abs(coefficients[first]) > 100 * abs(errors[first])
    complete = has_higher_terms(notch, solution.problem.outline)
    # The innermost ring is poor, but loaded or curved faces spoil the series beyond it.
    core = fan.radii[-2]
    if complete:
        spread = float(series.exponents[-1].real - series.exponents[0].real)
        core = min(
            _WIDEST_CORE * fan.radii[0], max(core, _LAST_TERM ** (1 / spread) * fan.radii[0])
        )
    return Tip(
        notch,
        series,
        coefficients,
        errors,
        partial(least_squares_check, solution, notch, weights, opens)
        if complete
        else LeastSquaresCheck,
        solution.field(weights),
        core,
        complete,
        **edge,
    )
