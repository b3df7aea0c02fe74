"""Hoop stress averaged over d0 reaches the strength (Novozhilov 1969; Seweryn 1994)."""

from criteria.prediction import Need, Prediction, critical_distance
from criteria.solvers.coupled import mean_stress
from criteria.solvers.distance import solve_at_distance
from extraction.state import LocalState
from specimens.materials.isotropic import Material

NEEDS = Need.STRESS


def predict(state: LocalState, material: Material) -> Prediction:
    return solve_at_distance(state, material, mean_stress, critical_distance(material))
