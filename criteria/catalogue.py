"""The plane criteria by name, and the range that holds for all of them."""

from dataclasses import replace

import numpy as np

from criteria.prediction import Prediction
from extraction.sharp import SharpState
from extraction.state import LocalState
from specimens.arrays import Array
from specimens.catalogue import entry_names, load_entry
from specimens.materials import Material

_RULES = "criteria.rules"


def criterion_names() -> tuple[str, ...]:
    return entry_names(_RULES)


def predict(name: str, state: LocalState, material: Material) -> Prediction:
    """One criterion's prediction for each of the state's loads.

    It raises `MissingConstantError` or `OutOfRangeError` where none of them can have one.
    """
    prediction: Prediction = load_entry(_RULES, name, "criterion").predict(state, material)
    if not isinstance(state, SharpState):
        return prediction
    outside = is_closing(state)
    if prediction.length is not None:
        outside = outside | is_regular(state, prediction.length)
    return replace(prediction, found=prediction.found & ~outside)


def is_closing(state: SharpState) -> Array:
    """The loads that press the notch shut. A crack from it would have its faces in contact."""
    return state.gsifs[:, 0] < 0


def is_regular(state: SharpState, length: Array | float) -> Array:
    """The loads under which a mode II term that is not singular outweighs mode I at `length`.

    The stress then grows away from the tip, where two terms no longer describe it.
    """
    normal, shear = np.abs(state.bisector_stresses(length)).T
    return (state.exponents[1] >= 1) & (shear > normal)
