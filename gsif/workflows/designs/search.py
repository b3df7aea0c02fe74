"""Roots and optima of a costly function on the unit box. It is NaN where it has no value."""

import math
from collections.abc import Callable, Sequence
from itertools import chain, pairwise, product

import numpy as np
from scipy import optimize

from specimens.base.arrays import Array

Curve = Callable[[float], float]
Surface = Callable[[Array], float]

#: Where each key is tried first, to find every root and the best starting point.
SCAN = tuple(np.linspace(0, 1, 9).tolist())
#: The relative error within which a target is met. It is well above the noise between meshes.
TOLERANCE = 1e-4

_EXACT = 1e-7
_EDGE_STEPS = 10
_RESOLUTION = 1e-4


class _GapError(Exception):
    """The curve has no value here."""


def starts(keys: int) -> list[tuple[float, ...]]:
    """A grid over the box; for many keys, its centre, the middles of its faces and two corners."""
    if keys <= 3:
        return list(product(SCAN[:: 2 ** (keys - 1)], repeat=keys))
    steps = np.vstack([np.zeros(keys), np.eye(keys), np.ones(keys)]) / 2
    return list(dict.fromkeys(map(tuple, (0.5 + np.vstack([steps, -steps])).tolist())))


def crossings(miss: Curve) -> tuple[list[float], list[float]]:
    """Return the roots, and the places where the sign changes by a jump or across a gap.

    It finds every root that the scan brackets, also beside a gap or under a turning point.
    """
    fractions = _scan_to_edges(miss)

    def turning_point(before: float, middle: float, after: float) -> list[float]:
        sign = math.copysign(1, miss(middle))
        left, here, right = (sign * miss(fraction) for fraction in (before, middle, after))
        if not (TOLERANCE < here < left and here <= right):
            return []
        return [_least_between(lambda fraction: sign * miss(fraction), before, after)]

    fractions += [*chain.from_iterable(map(turning_point, fractions, fractions[1:], fractions[2:]))]
    fractions = sorted(fraction for fraction in fractions if not math.isnan(miss(fraction)))

    def snapped(fraction: float) -> float:
        if math.isnan(value := miss(fraction)):
            raise _GapError(fraction)
        return value if abs(value) > _EXACT else 0.0

    roots: list[float] = []
    jumps: list[float] = []
    for low, high in pairwise(fractions):
        if miss(low) * miss(high) < 0:
            try:
                root = optimize.brentq(snapped, low, high, xtol=1e-8)
                (roots if abs(miss(root)) <= TOLERANCE else jumps).append(root)
            except _GapError as gap:
                jumps.append(gap.args[0])
    for fraction in fractions:  # the curve may also touch zero, or end on it
        is_new = all(abs(fraction - root) > SCAN[1] / 2 for root in roots)
        if is_new and abs(miss(fraction)) <= TOLERANCE:
            roots.append(fraction)
    return sorted(set(roots)), jumps


def least(cost: Surface, keys: int) -> Array:
    """Return the local minimum that is reached from the best point of the scan."""
    if keys == 1:

        def curve(fraction: float) -> float:
            return cost(np.array([fraction]))

        fractions = _scan_to_edges(curve)
        best = int(np.nanargmin([curve(fraction) for fraction in fractions]))
        low, high = fractions[max(best - 1, 0)], fractions[min(best + 1, len(fractions) - 1)]
        return np.array([_least_between(curve, low, high, start=fractions[best])])
    start = min(map(np.array, starts(keys)), key=lambda point: _penalised(cost(point)))

    def inside(angles: Array) -> Array:
        """Map unbounded angles to the box, since a simplex that is clipped at a limit collapses."""
        return (1 - np.cos(angles)) / 2

    # The least of several notches' loads has ridges, on which gradient methods stall. A simplex
    # may stall there too, so it starts a second time from where it stopped.
    angles = np.arccos(1 - 2 * start)
    for step in (0.5, 0.05):
        simplex = [angles, *(angles + step * np.eye(keys))]
        options = {"initial_simplex": simplex, "xatol": 3e-3, "fatol": 1e-5, "maxfev": 100 * keys}
        angles = optimize.minimize(
            lambda at: _penalised(cost(inside(at))), angles, method="Nelder-Mead", options=options
        ).x
    found = inside(angles)
    on_limits = np.where(np.abs(found - 0.5) > 0.499, found.round(), found)
    return on_limits if cost(on_limits) <= cost(found) + _EXACT else found


def least_within(
    cost: Surface, zero: Sequence[Surface], positive: Sequence[Surface], keys: int
) -> Array:
    """Minimise the cost while some functions are zero and others at least zero, if possible."""

    def rank(point: Array) -> tuple[float, float]:
        value = cost(point)
        return _penalised(value if math.isnan(value) else violation(zero, positive, point)), value

    def clipped(function: Surface, sign: float) -> Surface:
        return lambda point: sign * _penalised(sign * function(np.clip(point, 0, 1)))

    constraints = [{"type": "eq", "fun": clipped(each, 1)} for each in zero]
    constraints += [{"type": "ineq", "fun": clipped(each, -1)} for each in positive]
    tried = sorted(map(np.array, starts(keys)), key=rank)[:2]
    for start in tried[:]:
        found = optimize.minimize(
            clipped(cost, 1),
            start,
            method="SLSQP",
            bounds=[(0, 1)] * keys,
            constraints=constraints,
            options={"eps": 1e-3, "ftol": 1e-6, "maxiter": 30},
        )
        tried.append(np.clip(found.x, 0, 1).round(10))
    return min(tried, key=rank)


def violation(zero: Sequence[Surface], positive: Sequence[Surface], point: Array) -> float:
    """Return the worst error of the constraints, but at least `TOLERANCE`. It may be NaN."""
    errors = [abs(each(point)) for each in zero] + [-each(point) for each in positive]
    return float(np.max([*errors, TOLERANCE]))


def _penalised(value: float) -> float:
    """Replace a missing value by a penalty that is far higher than any relative cost."""
    return 1e6 if math.isnan(value) else value


def _scan_to_edges(curve: Curve) -> list[float]:
    """The scan, and the last point before each stretch in which the curve has no value."""
    fractions = list(SCAN)
    for ends in pairwise(SCAN):
        good, bad = sorted(ends, key=lambda fraction: math.isnan(curve(fraction)))
        if math.isnan(curve(bad)) and not math.isnan(curve(good)):
            for _ in range(_EDGE_STEPS):
                middle = (good + bad) / 2
                good, bad = (good, middle) if math.isnan(curve(middle)) else (middle, bad)
            fractions.append(good)
    return sorted(set(fractions))


def _least_between(curve: Curve, low: float, high: float, start: float | None = None) -> float:
    """`start` is the best point so far. At an end of the range, it is often the answer."""
    if start in (0, 1) and curve(abs(start - 10 * _RESOLUTION)) >= curve(start):
        return start
    found = optimize.minimize_scalar(
        lambda at: _penalised(curve(at)), bounds=(low, high), options={"xatol": _RESOLUTION}
    )
    return start if start is not None and curve(start) <= found.fun else float(found.x)
