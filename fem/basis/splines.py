"""The functions along the line that a mesh of triangles is extruded on."""

import numpy as np
from scipy.interpolate import BSpline

from fem.basis.quadrature import line_rule, panel_rule
from specimens.base.arrays import Array


class Splines:
    """B-splines on `breaks`. A break that is listed `degree` times lets the slope jump there.

    Only the first and the last function are non-zero at the ends.
    """

    def __init__(self, breaks: Array, degree: int) -> None:
        self.knots = np.concatenate([[breaks[0]] * degree, breaks, [breaks[-1]] * degree])
        self.count = len(self.knots) - degree - 1
        self._splines = BSpline(self.knots, np.eye(self.count), degree)
        self.points, self.weights = panel_rule(np.unique(breaks), degree + 6)

    def __call__(self, points: Array, derivative: int = 0) -> Array:
        """Return every function at every point, on a new last axis."""
        return self._splines(points, derivative)

    def matrix(self, left: int, right: int, weight: Array | float = 1.0) -> Array:
        """Integrate the products of two derivatives, times a `weight` given at `points`."""
        return self(self.points, left).T * (weight * self.weights) @ self(self.points, right)

    def fit(self, values: Array) -> Array:
        """Return the coefficients of functions (point, n) that are given at `points`."""
        return np.linalg.lstsq(self(self.points), values)[0]


def crowded_rule(count: int) -> tuple[Array, Array]:
    """Return a rule on [0, 1] for a function that may grow as 1/√distance at either end."""
    t, weights = line_rule(count)
    return np.sin(np.pi * t / 2) ** 2, weights * np.pi / 2 * np.sin(np.pi * t)
