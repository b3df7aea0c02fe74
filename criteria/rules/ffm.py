"""Mean stress over a finite crack, and the energy that it releases (Carpinteri et al.)."""

from criteria.coupled import mean_rate, mean_stress, solve_coupled
from criteria.prediction import Prediction
from extraction.state import LocalState
from specimens.materials import Material


def predict(state: LocalState, material: Material) -> Prediction:
    return solve_coupled(state, material, mean_stress, mean_rate)
