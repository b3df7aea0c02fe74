"""The array type of every layer, and plane vector algebra on a last axis of length two."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Point = tuple[float, float]

_TO_LEFT = np.array([-1.0, 1.0])


def as_point(vector: Array) -> Point:
    return float(vector[0]), float(vector[1])


def norm(vectors: Array) -> Array:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def unit(vectors: Array) -> Array:
    return vectors / norm(vectors)[..., None]


def cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def left_of(vectors: Array) -> Array:
    """Turn the vectors 90° anticlockwise."""
    return vectors[..., ::-1] * _TO_LEFT


def heading(angles: Array | float) -> Array:
    """Return unit vectors at the given angles from +x, in radians."""
    vectors = np.empty((*np.shape(angles), 2))
    vectors[..., 0], vectors[..., 1] = np.cos(angles), np.sin(angles)
    return vectors


def turn(first: Array, second: Array) -> Array:
    """Return the angle from one vector anticlockwise to another, from 0 to 2π."""
    return np.arctan2(cross(first, second), dot(first, second)) % (2 * np.pi)


def angle_between(first: Point, second: Point) -> float:
    """Return the angle of `turn` for a single pair of vectors."""
    (x, y), (u, v) = first, second
    return math.atan2(x * v - y * u, x * u + y * v) % math.tau


def dot(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 0] + first[..., 1] * second[..., 1]


def clamped(t: Array) -> Array:
    """Clamp parameters to the range from 0 to 1."""
    return np.minimum(np.maximum(t, 0.0), 1.0)


def format_point(point: Array | Sequence[float]) -> str:
    """Write a point for a message."""
    return f"({', '.join(f'{round(float(part), 12) + 0.0:.6g}' for part in point)})"
