"""The search for a crack's direction, which all the criteria that give one share."""

import math
from collections.abc import Callable

import numpy as np

from criteria.prediction import Prediction
from extraction.roots import find_roots
from extraction.state import LocalState, Paths
from specimens.base.arrays import Array

#: For each path: the applied load over the failure load (0 if it never fails), and the length.
#: It may be given a guess at the lengths.
Trial = Callable[[Paths, Array | None], tuple[Array, Array]]
#: A measure of paths at given lengths.
Measure = Callable[[Paths, Array], Array]

_SCAN = 20
_STEP = 1e-3  # radians, for slopes
# A direction that needs this many times the least load is hardly in tension, and does not count.
_MOST_OVERLOAD = 2.0


def search_directions(
    state: LocalState, trial: Trial, is_averaged: bool, merit: Measure | None = None
) -> Prediction:
    """Predict failure in the direction of least load, or where `merit` peaks at the crack's length.

    The crack's plane has the greatest tension: along the path if it `is_averaged`, or at its end.
    """
    first, last = state.directions
    if first == last:
        angle, worst, guess = np.full((state.load_count, 1), first), np.zeros(1), None
    else:
        angle, worst, guess = _peak(state, trial, merit)
    paths = state.paths(angle)
    severity, length = trial(paths, guess)
    twist = paths.twist((paths.mean_stress if is_averaged else paths.stress)(length))
    found = _MOST_OVERLOAD * severity[:, 0] > worst
    factor = 1 / np.where(found, severity[:, 0], 1.0)
    return Prediction(
        factor, found, angle[:, 0], length[:, 0], None if twist is None else twist[:, 0]
    )


def _peak(state: LocalState, trial: Trial, merit: Measure | None) -> tuple[Array, Array, Array]:
    """The peak's angle, the worst severity anywhere (infinite if none peaks), and a near length."""
    first, last = state.directions
    scan = np.linspace(first + _STEP, last - _STEP, _SCAN)
    angles = np.broadcast_to(scan, (state.load_count, _SCAN))
    severity, rise, lengths = _survey(state, trial, merit, angles, None)
    peaks = (rise[:, :-1] > 0) & (rise[:, 1:] <= 0)
    scores = np.where(peaks, np.maximum(severity[:, :-1], severity[:, 1:]), 0.0)
    loads, best = np.arange(state.load_count)[:, None], scores.argmax(axis=1)[:, None]
    length = lengths[loads, best + (severity[loads, best + 1] > severity[loads, best])]

    # Counting from a full turn back makes the relative tolerance an absolute one.
    def rise_at(turned: Array) -> Array:
        nonlocal length
        _, rises, length = _survey(state, trial, merit, turned - math.tau, length)
        return rises

    ends = scan[best] + math.tau, scan[best + 1] + math.tau
    angle = find_roots(rise_at, ends, (rise[loads, best], rise[loads, best + 1]), 1e-6) - math.tau
    return angle.round(8), np.where(scores.max(axis=1) > 0, severity.max(axis=1), np.inf), length


def _survey(
    state: LocalState, trial: Trial, merit: Measure | None, angles: Array, guess: Array | None
) -> tuple[Array, Array, Array]:
    """The severity at each angle, the rise of the merit across it, and the length."""
    count, sides = angles.shape[1], state.paths(np.hstack([angles - _STEP, angles + _STEP]))
    if merit is None:
        merits, lengths = trial(sides, None if guess is None else np.hstack([guess, guess]))
        severity, length = np.minimum(merits[:, :count], merits[:, count:]), lengths[:, :count]
    else:
        severity, length = trial(state.paths(angles), guess)
        merits = merit(sides, np.hstack([length, length]))
    return severity, merits[:, count:] - merits[:, :count], length
