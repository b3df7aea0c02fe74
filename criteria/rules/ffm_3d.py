"""Mean stress over a sector crack on an edge, and its energy (Yosibash and Mittelman 2016)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from criteria.prediction import Need, Prediction
from specimens.materials.isotropic import Material

if TYPE_CHECKING:
    from criteria.edge.profile import Profile
    from extraction.edge.intensities import EdgeState

NEEDS = Need.EDGE


@dataclass(frozen=True, eq=False, kw_only=True)
class SectorPrediction(Prediction):
    """The lengths are the cracks' radii, and the `profile` has their areas and planes."""

    profile: "Profile"


def predict(state: "EdgeState", material: Material) -> Prediction:
    from criteria.edge.profile import assess_edge  # It loads the solver for solids.

    profile = assess_edge(state.edge, material, state.edge.energy)
    return SectorPrediction(
        profile.factors,
        np.isfinite(profile.factors),
        np.radians(profile.planes.kink),
        profile.radii,
        np.radians(profile.planes.twist),
        cautions=tuple(profile.cautions()),
        profile=profile,
    )
