"""Gauss rules of any order; scikit-fem's tables for triangles end at 19."""

from functools import cache

import numpy as np

from specimens.base.arrays import Array


@cache
def line_rule(count: int) -> tuple[Array, Array]:
    """Return points and weights on [0, 1], exact to degree 2 count − 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def panel_rule(breaks: Array, count: int) -> tuple[Array, Array]:
    """Return a Gauss rule of `count` points on each interval between successive `breaks`."""
    points, weights = line_rule(count)
    widths = np.diff(breaks)[:, None]
    return (breaks[:-1, None] + widths * points).ravel(), (widths * weights).ravel()


@cache
def triangle_rule(count: int) -> tuple[Array, Array]:
    """Return points (n, 2) and weights on the reference triangle, exact to degree 2 count − 2."""
    points, weights = line_rule(count)
    x, y = np.meshgrid(points, points, indexing="ij")
    collapsed = np.stack([x * (1 - y), y], axis=-1)
    return collapsed.reshape(-1, 2), (np.outer(weights, weights) * (1 - y)).ravel()


def singular_weights(alpha: Array, count: int) -> Array:
    """Return weights (α, point) on `line_rule`'s points for t^−α times a polynomial below `count`.

    Where α exceeds 1, they give Hadamard's finite part.
    """
    (t, weights), n, alpha = line_rule(count), np.arange(count), alpha[:, None]
    # The moments of the Legendre polynomials follow one from another.
    moments = np.cumprod(np.where(n, 1 - alpha - n, 1) / (1 - alpha + n), axis=1)
    legendre = np.polynomial.legendre.legvander(2 * t - 1, count - 1)
    return (2 * n + 1) * moments @ legendre.T * weights * t**alpha
