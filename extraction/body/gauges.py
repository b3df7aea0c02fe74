"""What a solve is for in a body that has no notch, and no corner with a coefficient."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import numpy as np

from fem.plane.equations.system import System
from fem.plane.functionals import Functionals, stress_functionals
from fem.plane.problem import Problem
from specimens.base.arrays import Array, norm
from specimens.model.outline import Outline

_GAUGES, _MOST_CURVES = np.array([0.21, 0.47, 0.83]), 8


@dataclass(frozen=True)
class GaugeGoal:
    """The stress at some points of the longest interfaces, or else of the longest edges."""

    def strictness(self, part: Outline) -> float:
        return 3.0

    def places(self, part: Outline) -> Array:
        curves = sorted(part.interfaces or part.curves, key=lambda curve: -curve.length)
        points = np.concatenate([curve.point(_GAUGES) for curve in curves[:_MOST_CURVES]])
        # The stress converges slowly near an ideal load, so the nearest points are left out.
        gaps = norm(points[:, None] - part.point_loads).min(axis=1, initial=np.inf)
        return points[gaps >= np.median(gaps)]

    def functionals(self, system: System) -> dict[Hashable, Functionals]:
        problem = system.problem
        cells, reference = problem.geometry.locate(self.places(problem.outline))
        count = getattr(problem.kinematics, "stress_count", 3)
        mixes = np.tile(np.eye(count), (len(cells), 1))
        cells, reference = cells.repeat(count), reference.repeat(count, axis=0)
        vectors, constants = stress_functionals(problem, system.degree, cells, reference, mixes)
        return {
            self: Functionals(cells, vectors[..., None] * np.eye(len(cells))[:, None], constants)
        }

    def scales(self, problem: Problem, values: Mapping[Hashable, Array]) -> dict[Hashable, Array]:
        greatest = np.abs(values[self]).max(axis=0) + 0.01 * problem.thermal_scale
        return {self: np.broadcast_to(greatest + np.finfo(float).tiny, values[self].shape)}
