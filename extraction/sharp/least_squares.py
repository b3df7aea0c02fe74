"""A sharp tip's GSIFs and exponent from the displacements alone, to check the contour integral."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from extraction.eigenpairs.williams import notch_series
from extraction.sharp.contour import elasticity_at
from extraction.sharp.goals import find_fan
from extraction.sharp.series_fit import fit_series
from fem.linalg.threads import one_blas_thread
from fem.plane.adaptive import Solution
from meshing.plane.mesh import Fan
from specimens.base.arrays import Array, heading
from specimens.model.outline import Notch

_FITTED_TERMS = 28


@dataclass(frozen=True)
class LeastSquaresCheck:
    """A1 and A2 by least squares, and α1 from how the faces' opening varies with radius."""

    A1: float | None = None
    A2: float | None = None
    alpha1: float | None = None


@one_blas_thread()
def least_squares_check(
    solution: Solution, notch: Notch, weights: Array, opens: bool
) -> LeastSquaresCheck:
    """The check under these `weights` of the load cases. α1 is found only if the notch `opens`."""
    fan = find_fan(solution.problem, notch)
    (first, second), (outer, inner) = (weights @ part for part in _by_case(solution, notch, fan))
    exponent = None
    if opens and outer * inner > 0:
        exponent = math.log(outer / inner) / math.log(np.divide(*_slope_radii(fan)))
    return LeastSquaresCheck(float(first), float(second), exponent)


@lru_cache(maxsize=32)
def _by_case(solution: Solution, notch: Notch, fan: Fan) -> tuple[Array, Array]:
    """For each load case: A1 and A2 by least squares, and the faces' opening at two radii."""
    angles = notch.half_angle * np.linspace(-0.98, 0.98, 24)
    ring = np.multiply.outer(fan.radii[0] * np.array([0.2, 0.3]), heading(angles))
    faces = heading(notch.half_angle * (1 - 1e-7) * np.array([-1, 1]))
    local = [ring, np.multiply.outer(_slope_radii(fan), faces)]
    points = notch.tip + np.concatenate([part.reshape(-1, 2) for part in local]) @ notch.frame
    series = notch_series(notch.half_angle, _FITTED_TERMS)
    cases = np.eye(solution.coefficients.shape[-1])
    moved = np.array([solution.field(case).sample(points).displacement for case in cases])
    # Free thermal expansion is not a term of the series.
    strains = solution.problem.free_strains[solution.problem.geometry.in_cell(fan.vertex)[0], 0]
    moved -= np.multiply.outer(strains, points - notch.tip)
    elasticity = elasticity_at(solution.problem, notch)
    fit = fit_series(notch, series, elasticity, points[:-4], moved[:, :-4])
    # Neither a rigid motion nor mode II opens the faces.
    return fit[:, series.leading].real, (moved[:, -3::2] - moved[:, -4::2]) @ notch.frame[1]


def _slope_radii(fan: Fan) -> Array:
    """Two circles of the fan that are far from both the higher terms and the innermost cells."""
    middle = (len(fan.radii) - 1) // 2 + 1
    return np.array(fan.radii[middle : middle + 2])
