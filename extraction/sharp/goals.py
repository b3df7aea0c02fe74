"""The goal of an adaptive solve: the series coefficients of every sharp tip and junction."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from extraction.eigenpairs.corners import corner_series
from extraction.eigenpairs.mode_iii import ModeIIITerm, mode_iii_term
from extraction.eigenpairs.series import Series
from extraction.sharp.contour import coefficient_functionals
from fem.plane.equations.system import System
from fem.plane.functionals import Bounded, Functionals
from fem.plane.problem import Problem
from meshing.plane.mesh import Fan
from specimens.base.arrays import Array
from specimens.model.loads import BodyForce
from specimens.model.outline import Notch, Outline
from specimens.model.revolution import harmonics, is_round
from specimens.model.symmetry import image_signs

# The tolerance on a weak GSIF is relative to at least this share of the other GSIF.
_WEAKEST_SHARE = 0.1
# At a nearly unloaded notch, it is relative to at least this share of the strongest term anywhere.
_FLOOR_SHARE = 0.01


def find_fan(problem: Problem, notch: Notch) -> Fan:
    """The fan of cells round a notch's tip, or round its mirror image in the solved part."""
    image = image_signs(notch, problem.outline) * notch.tip

    def gap(fan: Fan) -> tuple[float, bool]:
        # The two sides of a crack's kink are at one point.
        return math.dist(fan.notch.tip, image), fan.notch.bisector != notch.bisector

    return min((*problem.mesh.fans, *problem.mesh.junction_fans), key=gap)


def term_shares(series: Series, notch: Notch, outline: Outline) -> Array:
    """Factors (term, case) from the coefficients extracted at a notch's image to its own.

    A mirror reverses mode II, and an odd load case. At a tip on a mirror, an even case excites
    only mode I and an odd one only mode II.
    """
    is_reversed = (series.modes == 2)[:, None] != np.array(outline.odd_cases)
    if outline.is_on_mirror(notch.tip):
        return 1.0 - is_reversed
    return np.where(is_reversed, image_signs(notch, outline).prod(), 1.0)


@dataclass(frozen=True)
class SeriesGoal:
    """The first `count` coefficients at each free tip, and the singular ones at each junction.

    The tolerance applies to the leading terms. A corner's functionals have its `Notch` as key.
    Under a torque, each corner also has its first mode III term, with the key (notch, 3).
    """

    count: int
    weakest_share: float = _WEAKEST_SHARE

    def strictness(self, part: Outline) -> float:
        # A tip off a mirror has both modes, and the weaker one needs the finer mesh.
        mixed = not all(part.is_on_mirror(notch.tip) for notch in part.notches)
        return 10.0 if part.junctions else 1 + 0.6 * mixed / self.weakest_share

    def places(self, part: Outline) -> Array:
        return np.array([notch.tip for notch in (*part.notches, *part.junctions)])

    def functionals(self, system: System) -> dict[Hashable, Functionals]:
        problem = system.problem
        found: dict[Hashable, Functionals] = {}
        for fan, (series, _) in _extracted_terms(problem, self.count).items():
            higher = [row for row in range(len(series)) if row not in series.leading]
            every = coefficient_functionals(problem, system.degree, fan, series)
            found[fan.notch] = replace(every, minor=higher)
        for fan, term in _mode_iii_terms(problem).items():
            found[fan.notch, 3] = coefficient_functionals(problem, system.degree, fan, term)
        return found

    def scales(self, problem: Problem, values: Mapping[Hashable, Array]) -> dict[Hashable, Array]:
        """Coefficients differ in their units, so the stresses that they cause are compared."""
        corners = []
        for fan, (series, _) in _extracted_terms(problem, self.count).items():
            leading, powers = sorted(set(series.leading)), series.exponents[:, None].real - 1
            excited = term_shares(series, fan.notch, problem.outline) != 0
            sizes, to_stress = np.abs(values[fan.notch]) * excited, fan.notch.size**powers
            # A crack along the load has GSIFs near zero, so its other terms set the scale.
            least = _FLOOR_SHARE * (sizes * fan.radii[0] ** powers).max(axis=0)
            stresses = np.maximum((sizes * to_stress)[leading], least)
            strictness = (
                _bound_factor(series) * np.where(series.is_complex, math.sqrt(2), 1)[:, None]
            )
            factors = np.where(excited, 1 / (to_stress * strictness), np.inf)
            corners.append((fan.notch, leading, stresses, factors))
        greatest = [stresses.max(axis=0) for _, _, stresses, _ in corners]
        floor = (
            _FLOOR_SHARE * np.max([*greatest, problem.thermal_scale], axis=0) + np.finfo(float).tiny
        )
        scales = _mode_iii_scales(problem, values)
        for notch, leading, stresses, factors in corners:
            least = np.maximum(self.weakest_share * stresses.max(axis=0), floor)
            scales[notch] = np.full(factors.shape, np.inf)
            scales[notch][leading] = np.maximum(stresses, least) * factors[leading]
        return scales

    def read(
        self,
        problem: Problem,
        notch: Notch,
        functionals: Mapping[Hashable, Bounded],
        weights: Array,
    ) -> tuple[Series, Array, Array]:
        """A corner's series, and its complex coefficients and bounds under a mix of load cases."""
        whole = corner_series(notch, problem.outline, problem.elasticity, self.count)
        fan, numbers = find_fan(problem, notch), np.zeros((2, len(whole)), dtype=complex)
        if extracted := _extracted_terms(problem, self.count).get(fan):
            series, rows = extracted
            shares = term_shares(series, notch, problem.outline) * weights
            values, errors = functionals[fan.notch].under(shares)
            numbers[:, rows] = values + 0.0, errors * _bound_factor(series)
        return whole, numbers[0], numbers[1]

    def read_mode_iii(
        self,
        problem: Problem,
        notch: Notch,
        functionals: Mapping[Hashable, Bounded],
        weights: Array,
    ) -> tuple[float, float]:
        """A3 and its error bound. They are the same for a notch and for its mirror image."""
        fan = find_fan(problem, notch)
        if (term := _mode_iii_terms(problem).get(fan)) is None:
            return 0.0, 0.0
        values, errors = functionals[fan.notch, 3].under(weights)
        return float(values[0].real), float(errors[0].real) * _bound_factor(term)


def has_higher_terms(notch: Notch, outline: Outline) -> bool:
    """Whether terms beyond the leading ones can be extracted.

    They cannot with loaded or curved faces, a circular edge, or a body force.
    """
    has_body_force = any(isinstance(load, BodyForce) for load in outline.volume_loads)
    return notch.plain and not has_body_force and not is_round(outline)


def _mode_iii_terms(problem: Problem) -> dict[Fan, ModeIIITerm]:
    if "torsion" not in harmonics(problem.outline):
        return {}
    fans = (*problem.mesh.fans, *problem.mesh.junction_fans)
    terms = {fan: mode_iii_term(fan.notch, problem.outline, problem.elasticity) for fan in fans}
    return {fan: term for fan, term in terms.items() if term}


def _mode_iii_scales(problem: Problem, values: Mapping[Hashable, Array]) -> dict[Hashable, Array]:
    """The scale of each A3's tolerance: its own size, with a floor set by the strongest notch."""
    terms = _mode_iii_terms(problem)
    to_stress = {(f.notch, 3): f.notch.size ** (terms[f].exponents[0] - 1) for f in terms}
    stresses = {name: np.abs(values[name]) * factor for name, factor in to_stress.items()}
    floor = _FLOOR_SHARE * np.max([*stresses.values()], axis=0, initial=1e-300)
    factors = {(f.notch, 3): to_stress[f.notch, 3] * _bound_factor(terms[f]) for f in terms}
    return {name: np.maximum(stresses[name], floor) / factors[name] for name in stresses}


def _bound_factor(series: Series | ModeIIITerm) -> float:
    """The factor that widens an error bound at a very strong singularity.

    The error of the cells at the tip falls as p^−4α, and the solver's bound assumes at least 1/p.
    """
    return max(1.0, 0.25 / float(series.exponents.real.min()))


@lru_cache(maxsize=4)
def _extracted_terms(problem: Problem, count: int) -> dict[Fan, tuple[Series, Array]]:
    """For each fan that has any: the terms to extract, and their rows in its whole series."""
    found, outline = {}, problem.outline
    if outline.kinematics == "torsion":
        return {}
    for fan in (*problem.mesh.fans, *problem.mesh.junction_fans):
        series = corner_series(fan.notch, outline, problem.elasticity, count)
        wanted = term_shares(series, fan.notch, outline).any(axis=1) & ~series.logarithmic
        wanted &= (series.modes != 2) | fan.notch.has_mode_ii
        if not has_higher_terms(fan.notch, outline):
            wanted &= np.isin(range(len(series)), series.leading)
        if wanted.any():
            found[fan] = series[wanted], np.flatnonzero(wanted)
    return found
