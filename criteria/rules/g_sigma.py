"""Stress and energy release rate at the end of a finite crack (Li and Zhang 2006)."""

from criteria.prediction import Need, Prediction
from criteria.solvers.coupled import end_rate, end_stress, solve_coupled
from extraction.state import LocalState
from specimens.materials.isotropic import Material

NEEDS = Need.STRESS | Need.CRACK_ENERGY


def predict(state: LocalState, material: Material) -> Prediction:
    return solve_coupled(state, material, end_stress, end_rate, merit=end_rate)
