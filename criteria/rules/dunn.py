"""A1 reaches the value measured at the same opening angle (Dunn, Suwito and Cunningham 1997)."""

import numpy as np

from criteria.prediction import MissingConstantError, Need, Prediction
from extraction.sharp.singular_state import SharpState, is_mode_one
from specimens.materials.isotropic import SAME_OPENING, Material

NEEDS = Need.INTENSITY


def predict(state: SharpState, material: Material) -> Prediction:
    for opening, critical in material.critical_gsifs:
        if abs(opening - state.opening) <= SAME_OPENING:
            found = is_mode_one(state.gsifs, state.exponents)
            factor = critical / np.where(found, state.gsifs[:, 0], critical)
            angle = np.zeros(state.load_count)
            return Prediction(factor, found, angle, reason="not-mode-i")
    raise MissingConstantError("needs-measured-gsif", opening=state.opening)
