"""Roots of many functions at once, each within its own bracket.

SciPy's elementwise solver passes only the unfinished elements, which would undo the work that
paths share between calls.
"""

from collections.abc import Callable

import numpy as np

from specimens.base.arrays import Array

_MOST_STEPS = 60


def find_roots(
    function: Callable[[Array], Array],
    ends: tuple[Array, Array],
    values: tuple[Array, Array],
    tolerance: float,
) -> Array:
    """The false-position method of Anderson and Björck (1973), to a relative `tolerance`.

    Elements whose `values` do not differ in sign are left at the second end.
    """
    (old, new), (old_value, new_value) = ends, values
    active = old_value * new_value <= 0
    for _ in range(_MOST_STEPS):
        active = active & (new_value != 0)
        step = np.where(active, new_value * (old - new), 0) / np.where(
            active, new_value - old_value, 1
        )
        trial = new + step
        if (np.abs(step) <= tolerance * np.abs(trial)).all():
            return trial
        value = function(trial)
        crossed = value * new_value < 0
        # An end that stays put has its value shrunk, or the steps would crawl from one side.
        shrink = 1 - np.where(active, value, 0) / np.where(active, new_value, 1)
        old_value = np.where(crossed, new_value, old_value * np.where(shrink > 0, shrink, 0.5))
        old, new, new_value = np.where(crossed, new, old), trial, value
        active = active & (np.abs(step) > tolerance * np.abs(trial))
    return new
