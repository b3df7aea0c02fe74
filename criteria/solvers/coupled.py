"""The one solver of the coupled criteria.

A crack of length l needs the load σc/σ(l) by its stress condition, which rises with l, and the load
K_Ic/K(l) by its energy condition, which falls. It forms at the length where the two agree.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from criteria.prediction import Prediction, critical_distance, fracture_constants
from criteria.solvers.direction import Measure, search_directions
from extraction.roots import find_roots
from extraction.state import LocalState, OutOfRangeError, Paths
from specimens.base.arrays import Array
from specimens.materials.isotropic import Material

# Lengths lie between 0.16 and 0.64 (K_Ic/σc)² in mode I. The search starts inside that range and
# widens slowly at first, because at a rounded root each new length costs a solve.
_FIRST_LENGTH = 0.35
_WIDENINGS = (1.2, 1.2, 1.5, 3.0, 10.0, 10.0)


def end_stress(paths: Paths, length: Array) -> Array:
    return paths.tension(paths.stress(length))


def mean_stress(paths: Paths, length: Array) -> Array:
    return paths.tension(paths.mean_stress(length))


def end_rate(paths: Paths, length: Array) -> Array:
    return paths.release_rate(length)


def mean_rate(paths: Paths, length: Array) -> Array:
    return paths.mean_release_rate(length)


def solve_coupled(
    state: LocalState,
    material: Material,
    stress: Measure,
    energy: Measure,
    merit: Measure | None = None,
) -> Prediction:
    """Failure where `stress` reaches σc and `energy` reaches K_Ic² together.

    The direction is that of least load, or else of greatest `merit`.
    """
    strength, toughness = fracture_constants(material)
    # The conditions can still meet in a smaller body, but only where a bent ligament is unstressed.
    if (shortest := critical_distance(material) / 4) > state.reach:
        raise OutOfRangeError("length-does-not-fit", length=shortest)

    def trial(paths: Paths, guess: Array | None) -> tuple[Array, Array]:
        usual = _FIRST_LENGTH * (toughness / strength) ** 2
        return balance(
            lambda length: stress(paths, length) / strength,
            lambda length: energy(paths, length) / toughness**2,
            np.full(paths.angles.shape, usual) if guess is None else guess,
            state.reach,
        )

    found = search_directions(state, trial, stress is mean_stress, merit)
    if not found.found[0] and state.reach < math.inf:
        ahead = state.paths(np.full((state.load_count, 1), sum(state.directions) / 2))
        if stress(ahead, np.array([[shortest]]))[0, 0] > 0 and not trial(ahead, None)[0][0, 0]:
            return replace(found, reason="crack-does-not-fit")
    return found


def balance(
    stress: Callable[[Array], Array], energy: Callable[[Array], Array], start: Array, reach: float
) -> tuple[Array, Array]:
    """The applied load over the failure load (0 if there is none), and the crack's length.

    `stress` and `energy` are functions of the length, as shares of their critical values.
    """

    def excess(shortness: Array) -> Array:
        """The stress condition's lead. It is nearly linear in the shortness, l^(−1/2)."""
        length = shortness**-2
        return stress(length) / np.sqrt(np.maximum(energy(length), 1e-200)) - 1

    near = far = np.minimum(start, reach) ** -0.5
    near_value = far_value = excess(near)
    # The lead tells nearly how far off the start is, so a good start gets a tight bracket.
    for widening in (1 + np.minimum(1.5 * np.abs(near_value), _WIDENINGS[0] - 1), *_WIDENINGS[1:]):
        open_ended = np.sign(near_value) == np.sign(far_value)
        if not open_ended.any():
            break
        near, near_value = np.where(open_ended, (far, far_value), (near, near_value))
        factor = np.where(far_value > 0, 1 / widening, widening)
        far = np.where(open_ended, np.maximum(far * factor, reach**-0.5), far)
        far_value = excess(far)
    length = find_roots(excess, (near, far), (near_value, far_value), 1e-8) ** -2
    return np.where(near_value * far_value <= 0, stress(length), 0), length
