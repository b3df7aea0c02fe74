"""Judge from a file's coordinates how coarsely they were rounded."""

import numpy as np

from specimens.base.arrays import Array

# CAD kernels place points on curves no better than this share of the body.
_FINEST = 1e-9
# Coordinates with fewer digits than this were typed, and are exact.
_FEWEST_DIGITS = 6


def rounding_slack(points: Array) -> Array:
    """Return how far rounding may have moved each point off its line or circle."""
    size, reach = np.ptp(points, axis=0).max(), np.abs(points).max()
    steps = np.zeros(points.shape)
    # A column of fixed width, as in Nastran, loses a digit to the minus sign.
    for side in (points > 1e-12 * reach, points < -1e-12 * reach):
        if side.any():
            steps[side] = _steps(np.abs(points[side]), size)
    single = np.allclose(points.astype(np.float32), points, rtol=1e-8, atol=0)
    floor = max(_FINEST * size, (2e-7 if single else 1e-14) * reach)
    return np.maximum(2 * steps.max(axis=1), floor)


def _steps(values: Array, size: float) -> Array:
    """Return the last place of each value, whether the file fixes the digits or the decimals."""
    decades = 10 ** np.floor(np.log10(values))
    digits = _last_place(values / decades, 10.0 ** (1 - _FEWEST_DIGITS))
    decimals = _last_place(values, 10 ** (np.floor(np.log10(size)) + 2 - _FEWEST_DIGITS))
    return np.maximum(digits * decades, decimals)


def _last_place(values: Array, coarsest: float) -> float:
    """Return the largest power of ten up to `coarsest` that divides every value, or else zero."""
    for step in coarsest * 10.0 ** -np.arange(6):
        if np.abs(values / step - np.round(values / step)).max() < 1e-3:
            return float(step)
    return 0.0
