"""Hoop stress at d0/4 reaches the strength."""

from criteria.prediction import Need, Prediction, critical_distance
from criteria.solvers.coupled import end_stress
from criteria.solvers.distance import solve_at_distance
from extraction.state import LocalState
from specimens.materials.isotropic import Material

NEEDS = Need.STRESS


def predict(state: LocalState, material: Material) -> Prediction:
    return solve_at_distance(state, material, end_stress, critical_distance(material) / 4)
