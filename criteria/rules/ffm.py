"""Mean stress over a finite crack, and the energy that it releases (Carpinteri et al.)."""

from criteria.prediction import Need, Prediction
from criteria.solvers.coupled import mean_rate, mean_stress, solve_coupled
from extraction.state import LocalState
from specimens.materials.isotropic import Material

NEEDS = Need.STRESS | Need.CRACK_ENERGY


def predict(state: LocalState, material: Material) -> Prediction:
    return solve_coupled(state, material, mean_stress, mean_rate)
