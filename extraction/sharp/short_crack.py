"""A short straight crack from a sharp tip, loaded by the first mode I and mode II terms.

With E′ = 1, the result depends on the notch's angle and the crack's alone.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from extraction.cache import cached_array
from extraction.eigenpairs.williams import singular_terms
from extraction.sharp.wedge_crack import EndlessWedge
from fem.linalg.threads import one_blas_thread
from specimens.base.arrays import Array

#: The table of H stops this far short of a face, where the crack would cut off a sliver.
FACE_MARGIN = math.radians(15)
_TABLE_DEGREE = 44
_TABLE_VERSION = 1
_FUNCTIONS = 56


@dataclass(frozen=True, eq=False)
class ShortCrack:
    """A crack of length l under the terms i, j (mode I, mode II) with coefficients A.

    It releases Σ Ai Aj `energy`[i, j] l^(αi + αj) / E′ per unit thickness, and its own K_I and
    K_II are Σ `intensities`[:, i] Ai l^(αi − 1/2).
    """

    energy: Array
    intensities: Array


@lru_cache(maxsize=256)
@one_blas_thread()
def short_crack(half_angle: float, angle: float) -> ShortCrack:
    """The crack at `angle` from the bisector, in radians."""
    if not abs(angle) < half_angle:
        raise ValueError("a crack must run into the material")
    # A thin sliver bends over distances as short as its thickness, which takes more functions.
    thinness = max(1.0, math.sqrt(FACE_MARGIN / (half_angle - abs(angle))))
    count, scale = min(round(_FUNCTIONS * thinness), 400), 3.0 * thinness
    terms = singular_terms(half_angle)
    alpha = terms.exponents.real
    tractions = terms.stress(1.0, angle).real[:, [2, 1]]
    orders = np.arange(count)[:, None]
    work = ((scale - alpha) / (scale + alpha)) ** orders / (alpha * np.sqrt(scale + alpha))
    loads = (work[:, None] * tractions.T).reshape(-1, 2)
    matrix = EndlessWedge((-half_angle, half_angle)).energy_matrix(angle, count, scale, False)
    openings = np.linalg.solve(matrix, loads)
    at_tip = ((-1.0) ** orders[..., None] * openings.reshape(count, 2, 2)).sum(axis=0)
    return ShortCrack(loads.T @ openings / 2, at_tip[::-1] / math.sqrt(8))


def released_energy(half_angle: float, angles: Array) -> Array:
    """E′ H11, E′ H12 and E′ H22 on a last axis, at angles within `FACE_MARGIN` of the faces."""
    if not angles.any():
        return np.broadcast_to(_entries(half_angle, 0.0), (*angles.shape, 3))
    position = angles / (half_angle - FACE_MARGIN)
    return chebyshev.chebvander(position, _TABLE_DEGREE) @ _energy_table(half_angle)


def _entries(half_angle: float, angle: float) -> Array:
    return short_crack(half_angle, angle).energy[[0, 0, 1], [0, 1, 1]]


@lru_cache(maxsize=64)
def _energy_table(half_angle: float) -> Array:
    def fit() -> Array:
        nodes = chebyshev.chebpts1(_TABLE_DEGREE + 1)
        values = [_entries(half_angle, node * (half_angle - FACE_MARGIN)) for node in nodes]
        return chebyshev.chebfit(nodes, np.array(values), _TABLE_DEGREE)

    key = f"short crack {_TABLE_VERSION} {_TABLE_DEGREE} {_FUNCTIONS} {half_angle!r}"
    return cached_array(key, (_TABLE_DEGREE + 1, 3), fit)
