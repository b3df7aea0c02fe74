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
# The same for a notch that is all but unloaded, beside the strongest term anywhere.
_IDLE_SHARE = 0.01


def solved_rows(series: Series, notch: Notch, outline: Outline) -> Array:
    """The terms that have to be extracted: on a mirror, mode II is absent.

    Loaded or curved faces add terms of their own, from which only the leading ones stand apart.
    """
    on_mirror = any(notch.tip[axis] == 0 for axis in outline.mirrors)
    wanted = (series.modes == 1) | (not on_mirror and notch.has_mode_ii)
    return np.flatnonzero(wanted & (notch.plain | np.isin(range(len(series)), series.leading)))


def excited(series: Series, outline: Outline) -> Array:
    """Whether each term can arise in each load case. Symmetry makes the others exactly zero."""
    if outline.pure_modes:
        return series.modes[:, None] == np.array(outline.pure_modes)
    return np.ones((len(series), len(outline.loads)), dtype=bool)


def relative_scales(
    sizes: list[Array], to_stress: list[Array], weakest_share: float = _WEAKEST_SHARE
) -> list[Array]:
    """What the errors of each notch's coefficients, of `sizes` (term, case), are relative to.

    Coefficients differ in their units, so it is the stresses that they cause that are compared.
    """
    stresses = [size * factor for size, factor in zip(sizes, to_stress, strict=True)]
    idle = _IDLE_SHARE * np.concatenate(stresses).max(axis=0) + np.finfo(float).tiny
    return [
        np.maximum(stress, np.maximum(weakest_share * stress.max(axis=0), idle)) / factor
        for stress, factor in zip(stresses, to_stress, strict=True)
    ]


@dataclass(frozen=True)
class SeriesGoal:
    """The first `count` coefficients at each tip; the tolerance applies to A1 and A2.

    The outputs are, fan by fan, the solved terms' real parts and then the complex ones' imaginary.
    """

    count: int
    weakest_share: float = _WEAKEST_SHARE

    def outputs(self, system: System, solutions: Array) -> Array:
        problem = system.problem
        columns = []
        for fan in problem.mesh.fans:
            series = self._solved_terms(fan.notch, problem)
            functionals = coefficient_functionals(problem, system.degree, fan, series)
            columns += [functionals.real, functionals[..., series.is_complex].imag]
        return np.concatenate(columns, axis=-1)

    def scales(self, problem: Problem, values: Array) -> Array:
        sizes, to_stress, places, needed = [], [], [], []
        for fan, series, rows in zip(problem.mesh.fans, *self._layout(problem), strict=True):
            leading = sorted(set(series.leading))
            # A crack along the load has no GSIFs to speak of, and its other terms set the scale.
            others = np.abs(values[rows[: len(series)]]) * fan.radii[0] ** (
                series.exponents[:, None].real - 1
            )
            to_stress.append(fan.notch.size ** (series.exponents[leading, None].real - 1))
            least = _IDLE_SHARE * others.max(axis=0) / to_stress[-1]
            sizes.append(np.maximum(np.abs(values[rows[leading]]), least))
            places.append(rows[leading])
            needed.append(excited(series[leading], problem.outline))
        found = np.concatenate(relative_scales(sizes, to_stress, self.weakest_share))
        scales = np.full(values.shape, np.inf)
        scales[np.concatenate(places)] = np.where(np.concatenate(needed), found, np.inf)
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
