"""Stress at the end of a finite crack, and the energy that it releases (Leguillon 2002)."""

from criteria.prediction import Need, Prediction
from criteria.solvers.coupled import end_stress, mean_rate, solve_coupled
from extraction.state import LocalState
from specimens.materials.isotropic import Material

NEEDS = Need.STRESS | Need.CRACK_ENERGY


def predict(state: LocalState, material: Material) -> Prediction:
    return solve_coupled(state, material, end_stress, mean_rate)
