"""What a solve is for, at corners of several materials or with held faces: their coefficients."""

import math
from dataclasses import dataclass

import numpy as np

from extraction.contour import coefficient_functionals
from extraction.goals import relative_scales
from extraction.wedge import WedgeSeries, wedge_series
from fem.adaptive import Solution
from fem.system import Problem, System
from specimens.arrays import Array
from specimens.materials import Elasticity
from specimens.outline import Junction, Outline
from specimens.wedge import Sector, Wedge

_TERMS = 4
# An exponent this near to 1 is no singularity: the stress grows by 0.1 % over ten decades.
_SINGULAR = 1 - 4e-5


def junction_series(junction: Junction, outline: Outline, elasticity: Elasticity) -> WedgeSeries:
    """The singular terms, of which there may be none."""
    materials = [
        elasticity if region is None else outline.regions[region].elasticity
        for _, region in junction.sectors
    ]
    sectors = tuple(
        Sector(round(math.degrees(angle), 11), material)
        for (angle, _), material in zip(junction.sectors, materials, strict=True)
    )
    start = math.atan2(junction.bisector[1], junction.bisector[0]) - junction.half_angle
    # Only anisotropy makes the terms depend on which way the corner points.
    is_isotropic = all(isinstance(material, Elasticity) for material in materials)
    wedge = Wedge(sectors, junction.faces, 0.0 if is_isotropic else math.degrees(start))
    count = _TERMS
    while (series := wedge_series(wedge, count)).exponents[-1].real < _SINGULAR:
        count *= 2
    return series[series.exponents.real < _SINGULAR]


@dataclass(frozen=True, eq=False)
class JunctionGoal:
    """The coefficients of the given terms: at each junction the real parts, then the imaginary."""

    terms: dict[Junction, WedgeSeries]

    def outputs(self, system: System, solutions: Array) -> Array:
        problem, columns = system.problem, []
        fans = {fan.notch: fan for fan in problem.mesh.junction_fans}
        for junction, series in self.terms.items():
            functionals = coefficient_functionals(problem, system.degree, fans[junction], series)
            columns += [functionals.real, functionals.imag]
        return np.concatenate(columns, axis=-1)

    def scales(self, problem: Problem, values: Array) -> Array:
        sizes = [np.abs(self._complex(values, junction)) for junction in self.terms]
        to_stress = [j.size ** (s.exponents.real[:, None] - 1) for j, s in self.terms.items()]
        scales = relative_scales(sizes, to_stress)
        margins = [2 * self._slowness(junction) for junction in self.terms]
        return np.concatenate([s / m for s, m in zip(scales, margins, strict=True) for _ in "ri"])

    def read(self, solution: Solution, junction: Junction, weights: Array) -> tuple[Array, Array]:
        """The complex coefficients, and a bound on the modulus of each one's error."""
        errors = np.abs(self._complex(solution.errors @ np.abs(weights), junction))
        return self._complex(solution.values @ weights, junction), errors * self._slowness(junction)

    def _slowness(self, junction: Junction) -> float:
        """The cells at the tip converge as p^−4α, and the solver's bound allows for 1/p."""
        return max(1.0, 0.25 / self.terms[junction].exponents.real.min())

    def _complex(self, outputs: Array, junction: Junction) -> Array:
        ends = np.cumsum([2 * len(series) for series in self.terms.values()])
        rows = np.split(outputs, ends[:-1])[list(self.terms).index(junction)]
        return rows[: len(rows) // 2] + 1j * rows[len(rows) // 2 :]
