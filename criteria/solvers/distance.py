"""The criteria of critical distances: a stress reaches σc at a length that the material sets."""

import numpy as np

from criteria.prediction import Prediction, fracture_constants
from criteria.solvers.coupled import mean_stress
from criteria.solvers.direction import Measure, search_directions
from extraction.state import LocalState, OutOfRangeError, Paths
from specimens.base.arrays import Array
from specimens.materials.isotropic import Material


def solve_at_distance(
    state: LocalState, material: Material, stress: Measure, distance: float
) -> Prediction:
    strength, _ = fracture_constants(material)
    if distance > state.reach:
        raise OutOfRangeError("length-does-not-fit", length=distance)

    def trial(paths: Paths, _: Array | None) -> tuple[Array, Array]:
        length = np.full(paths.angles.shape, distance)
        return np.maximum(stress(paths, length), 0) / strength, length

    return search_directions(state, trial, stress is mean_stress)
