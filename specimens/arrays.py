"""The array type of every layer, and plane vector algebra on a last axis of length two."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Point = tuple[float, float]


def as_point(vector: Array) -> Point:
    return float(vector[0]), float(vector[1])


def norm(vectors: Array) -> Array:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def unit(vectors: Array) -> Array:
    return vectors / norm(vectors)[..., None]


def cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def left_of(vectors: Array) -> Array:
    """The vectors turned 90° anticlockwise."""
    return vectors[..., ::-1] * np.array([-1.0, 1.0])


def heading(angles: Array | float) -> Array:
    """Unit vectors at the given angles from +x, in radians."""
    vectors = np.empty((*np.shape(angles), 2))
    vectors[..., 0], vectors[..., 1] = np.cos(angles), np.sin(angles)
    return vectors


def turn(first: Array, second: Array) -> Array:
    """The angle from one vector anticlockwise to another, from 0 to 2π."""
    return np.arctan2(cross(first, second), (first * second).sum(axis=-1)) % (2 * np.pi)


def spelled(point: Array | Point) -> str:
    """A point as messages give it."""
    x, y = (round(float(part), 12) + 0.0 for part in point)
    return f"({x:.6g}, {y:.6g})"
