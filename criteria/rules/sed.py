"""Strain energy density averaged within R_mat reaches σc²/2E (Yosibash et al. 2004).

With a shear strength or a mode II toughness, mode II at a sharp notch gets its own radius and
critical density, and the two modes' shares add up to 1 (Campagnolo and Berto 2017). Under a
torque, mode III always does so.
"""

import math

import numpy as np

from criteria.prediction import Prediction, elastic_constants, fracture_constants
from extraction.edge.twisted_state import TwistedState
from extraction.sharp.singular_state import SharpState
from extraction.state import LocalState
from specimens.materials.isotropic import Material

# Campagnolo and Berto's choices for whichever mode II constant was not measured.
SHEAR_STRENGTH_RATIO = 0.8
SHEAR_TOUGHNESS_RATIO = math.sqrt(3) / 2
TAKES_TWIST = True


def predict(state: LocalState, material: Material) -> Prediction:
    radius, elasticity = control_radius(material), elastic_constants(material)
    strength, toughness = fracture_constants(material)
    (first, last), shear_share = state.directions, np.zeros(state.load_count)
    if is_twisted := isinstance(state, TwistedState):
        assert isinstance(state, TwistedState)
        mode_iii_radius, critical = mode_iii_constants(material)
        shear_share, state = (
            shear_share + state.mode_iii_density(mode_iii_radius) / critical,
            state.in_plane,
        )
    density = state.mean_energy_density(radius)
    if isinstance(state, SharpState) and (material.shear_strength or material.toughness_ii):
        shear_strength = material.shear_strength or SHEAR_STRENGTH_RATIO * strength
        shear_toughness = material.toughness_ii or SHEAR_TOUGHNESS_RATIO * toughness
        shear_radius = (2 * elasticity.kolosov + 3) / (8 * math.pi)
        shear_radius *= (shear_toughness / shear_strength) ** 2
        density = np.maximum(density - state.mode_densities(radius)[:, 1], 0)
        critical = shear_strength**2 / (2 * elasticity.shear_modulus)
        shear_share += state.mode_densities(shear_radius)[:, 1] / critical
    share = density / (strength**2 / (2 * elasticity.E)) + shear_share
    return Prediction(
        load_factor=np.where(share > 0, share, 1.0) ** -0.5,
        found=share > 0,
        angle=np.full(state.load_count, first) if first == last and not is_twisted else None,
        length=np.full(state.load_count, radius),
    )


def mode_iii_constants(material: Material) -> tuple[float, float]:
    """Mode III's radius, within which a crack at K_IIIc has the density τc²/2G, and that density.

    Without a measured K_IIIc, a crack tears at the Gc of mode I.
    """
    (strength, toughness), elasticity = fracture_constants(material), elastic_constants(material)
    shear_strength = material.shear_strength or SHEAR_STRENGTH_RATIO * strength
    toughness = material.toughness_iii or toughness * math.sqrt(1 - elasticity.nu)
    critical = shear_strength**2 / (2 * elasticity.shear_modulus)
    return (toughness / shear_strength) ** 2 / math.pi, critical


def control_radius(material: Material) -> float:
    """R_mat: the radius within which a crack at K_Ic has the density of a plain bar at σc."""
    strength, toughness = fracture_constants(material)
    elasticity = elastic_constants(material)
    factor = (1 + elasticity.nu) * (2 * elasticity.kolosov - 1) / (4 * math.pi)
    return factor * (toughness / strength) ** 2
