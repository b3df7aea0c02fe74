"""Stress and Sih's density factor at one point (Li and Zhang 2006).

The factor is S = r W, and its critical value Sc = (κ − 1)/(κ + 1) Gc/π. The crack takes the
direction of a local minimum of S that is in tension.
"""

import math

from criteria.prediction import Need, Prediction, elastic_constants
from criteria.solvers.coupled import end_stress, solve_coupled
from extraction.state import LocalState, Paths
from specimens.base.arrays import Array
from specimens.materials.isotropic import Material

NEEDS = Need.STRESS | Need.POINT_DENSITY


def predict(state: LocalState, material: Material) -> Prediction:
    elasticity = elastic_constants(material)
    kappa = elasticity.kolosov
    to_intensity = math.pi * elasticity.plane_modulus * (kappa + 1) / (kappa - 1)

    def factor(paths: Paths, length: Array) -> Array:
        """S, scaled so that it reaches K_Ic² where S reaches Sc."""
        return to_intensity * length * elasticity.energy_density(paths.stress(length)[..., :3])

    return solve_coupled(
        state, material, end_stress, factor, merit=lambda paths, length: -factor(paths, length)
    )
