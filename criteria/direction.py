"""The search for a crack's direction, which all the criteria that give one share."""

import math
from collections.abc import Callable

import numpy as np

from criteria.prediction import Prediction
from criteria.roots import find_roots
from extraction.state import LocalState, Paths
from specimens.arrays import Array

#: For each path: the applied load over the failure load (0 if it never fails), and the length.
Trial = Callable[[Paths], tuple[Array, Array]]
#: A measure of paths at given lengths.
Measure = Callable[[Paths, Array], Array]

_SCAN = 20
_STEP = 1e-3  # radians, for slopes
# A direction that needs this many times the least load is hardly in tension, and does not count.
_MOST_OVERLOAD = 2.0


def search_directions(state: LocalState, trial: Trial, merit: Measure | None = None) -> Prediction:
    """Failure in the direction of least load, or where `merit` peaks at the crack's own length."""
    first, last = state.directions
    if first == last:
        angle, worst = np.full((state.load_count, 1), first), np.zeros(state.load_count)
    else:
        angle, worst = _peak(state, trial, merit)
    severity, length = (part[:, 0] for part in trial(state.paths(angle)))
    found = _MOST_OVERLOAD * severity > worst
    return Prediction(1 / np.where(found, severity, 1.0), found, angle[:, 0], length)


def _peak(state: LocalState, trial: Trial, merit: Measure | None) -> tuple[Array, Array]:
    """The angle of the peak, and the worst severity in any direction: infinite if none peaks."""

    def survey(angles: Array) -> tuple[Array, Array]:
        """The severity at each angle, and the rise of the merit across it."""
        sides = [state.paths(angles - _STEP), state.paths(angles + _STEP)]
        if merit is None:
            before, after = (trial(side)[0] for side in sides)
            return np.minimum(before, after), after - before
        severity, length = trial(state.paths(angles))
        return severity, merit(sides[1], length) - merit(sides[0], length)

    first, last = state.directions
    scan = np.linspace(first + _STEP, last - _STEP, _SCAN)
    severity, rise = survey(np.broadcast_to(scan, (state.load_count, _SCAN)))
    peaks = (rise[:, :-1] > 0) & (rise[:, 1:] <= 0)
    scores = np.where(peaks, np.maximum(severity[:, :-1], severity[:, 1:]), 0.0)
    best = scores.argmax(axis=1)[:, None]
    rises = np.take_along_axis(rise, best, 1), np.take_along_axis(rise, best + 1, 1)
    # Counting from a full turn back makes the relative tolerance an absolute one.
    ends = scan[best] + math.tau, scan[best + 1] + math.tau
    angle = find_roots(lambda turned: survey(turned - math.tau)[1], ends, rises, 1e-9) - math.tau
    return angle.round(8), np.where(scores.max(axis=1) > 0, severity.max(axis=1), np.inf)
