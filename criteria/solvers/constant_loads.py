"""Failure when some loads are held while the others grow, for any criterion.

A criterion gives the factor g by which all the loads of a state may be scaled. The part breaks at
the multiple λ of the growing loads for which the state under held + λ · scaled has g = 1.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from criteria.solvers.roots import find_roots
from specimens.base.arrays import Array

_MOST_WIDENINGS = 30
_TOLERANCE = 1e-6


def solve_growing(factor_under: Callable[[Array], float], held: Array, scaled: Array) -> float:
    """λ, from g as a function of the load cases' weights, which is infinite where nothing breaks.

    It is 0 if the held loads alone break the part, and infinite if the others never do. Where a
    criterion's range begins g may jump past 1, and then λ is that of the jump.
    """
    if not held.any():
        return factor_under(scaled)

    @cache
    def excess(factor: float) -> float:
        return 1 / factor_under(held + factor * scaled) - 1

    if excess(0.0) >= 0:
        return 0.0
    if (alone := factor_under(scaled)) == math.inf:
        return math.inf
    # The shares of the two parts add up at most, so the first step overshoots by little.
    low = high = 0.0
    for widening in range(_MOST_WIDENINGS):
        low, high = high, high - 1.01 * 2**widening * excess(high) * alone
        if excess(high) >= 0:
            ends, values = np.array([[[low], [high]], [[excess(low)], [excess(high)]]])
            root = find_roots(
                lambda at: np.array([excess(float(at[0]))]), tuple(ends), tuple(values), _TOLERANCE
            )
            return float(root[0])
    return math.inf
