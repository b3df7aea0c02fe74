"""What a solve is for: the series coefficients of every sharp tip."""

from dataclasses import dataclass

import numpy as np

from extraction.contour import coefficient_functionals
from extraction.eigenfunctions import Series, notch_series
from fem.system import Problem, System
from specimens.arrays import Array
from specimens.outline import Notch, Outline

# A GSIF this much weaker than the other is resolved relative to that share of the other.
_WEAKEST_SHARE = 0.1


def solved_rows(series: Series, notch: Notch, outline: Outline) -> Array:
    """The terms that have to be extracted: on a mirror, mode II is absent."""
    on_mirror = any(notch.tip[axis] == 0 for axis in outline.mirrors)
    return np.flatnonzero((series.modes == 1) | (not on_mirror))


@dataclass(frozen=True)
class SeriesGoal:
    """The first `count` coefficients at each tip; the tolerance applies to A1 and A2.

    The outputs are, fan by fan, the solved terms' real parts and then the complex ones' imaginary.
    """

    count: int

    def outputs(self, system: System, solutions: Array) -> Array:
        problem = system.problem
        columns = []
        for fan in problem.mesh.fans:
            series = self._solved_terms(fan.notch, problem)
            functionals = coefficient_functionals(problem, system.degree, fan, series)
            columns += [functionals.real, functionals[..., series.is_complex].imag]
        return np.concatenate(columns, axis=-1)

    def scales(self, problem: Problem, values: Array) -> Array:
        scales = np.full(values.shape, np.inf)
        for fan, series, rows in zip(problem.mesh.fans, *self._layout(problem), strict=True):
            leading = sorted(set(series.leading))
            # The two GSIFs differ in their units, so compare the stresses that they cause.
            to_stress = fan.notch.size ** (series.exponents[leading, None].real - 1)
            stresses = np.abs(values[rows[leading]]) * to_stress
            floor = _WEAKEST_SHARE * stresses.max(axis=0) + np.finfo(float).tiny
            scales[rows[leading]] = np.maximum(stresses, floor) / to_stress
        return scales

    def read(self, problem: Problem, index: int, outputs: Array) -> Array:
        """The `count` complex numbers of one fan, from a vector of the outputs or their errors."""
        notch = problem.mesh.fans[index].notch
        terms, places = self._layout(problem)
        series, rows = terms[index], places[index]
        solved = outputs[rows[: len(series)]].astype(complex)
        solved[series.is_complex] += 1j * outputs[rows[len(series) :]]
        numbers = np.zeros(self.count, dtype=complex)
        numbers[solved_rows(notch_series(notch.half_angle, self.count), notch, problem.outline)] = (
            solved
        )
        return numbers

    def _solved_terms(self, notch: Notch, problem: Problem) -> Series:
        series = notch_series(notch.half_angle, self.count)
        return series[solved_rows(series, notch, problem.outline)]

    def _layout(self, problem: Problem) -> tuple[list[Series], list[Array]]:
        """Each fan's solved terms, and its rows among the outputs."""
        terms = [self._solved_terms(fan.notch, problem) for fan in problem.mesh.fans]
        ends = np.cumsum([len(series) + series.is_complex.sum() for series in terms])
        return terms, np.split(np.arange(ends[-1]), ends[:-1])
