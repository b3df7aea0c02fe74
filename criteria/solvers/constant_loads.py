"""Failure when some loads stay constant while the others grow, for any criterion.

A criterion gives the factor g by which all the loads of a state may be scaled. The part breaks at
the multiple λ of the growing loads for which the state under constant + λ · growing has g = 1.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from extraction.roots import find_roots
from specimens.base.arrays import Array

_MOST_WIDENINGS, _BLIND_WIDENINGS = 30, 5
_TOLERANCE = 1e-6


def solve_growing(factor_under: Callable[[Array], float], constant: Array, growing: Array) -> float:
    """Return λ, given g as a function of the load cases' weights. g is infinite if nothing breaks.

    λ is 0 if the constant loads alone break the part, and infinite if the others never do. Where a
    criterion's range begins, g may jump past 1, and then λ is that of the jump.
    """

    @cache
    def excess(factor: float) -> float:
        return 1 / factor_under(constant + factor * growing) - 1

    if excess(0.0) >= 0:
        return 0.0
    scale, widenings = factor_under(growing), _MOST_WIDENINGS
    if scale == math.inf and excess(0.0) > -1:
        # Loads that close a notch by themselves may yet break it while a constant load opens it.
        scale, widenings = factor_under(-growing) / 4, _BLIND_WIDENINGS
    if scale == math.inf:
        return math.inf
    # At most the two loads' shares add up, so the first step overshoots by little.
    low = high = 0.0
    for widening in range(widenings):
        low, high = high, high - 1.01 * 2**widening * excess(high) * scale
        if excess(high) >= 0:
            ends, values = np.array([[[low], [high]], [[excess(low)], [excess(high)]]])
            root = find_roots(
                lambda at: np.array([excess(float(at[0]))]), tuple(ends), tuple(values), _TOLERANCE
            )
            return float(root[0])
    return math.inf
