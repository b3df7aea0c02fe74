"""Strain energy density averaged within R_mat reaches σc²/2E (Yosibash et al. 2004).

With a shear strength or a mode II toughness, mode II at a sharp notch gets its own radius and
critical density, and the two modes' shares add up to 1 (Campagnolo and Berto 2017). Under a
torque, mode III always does so.
"""

import math

import numpy as np

from criteria.prediction import (
    Need,
    Prediction,
    control_radius,
    elastic_constants,
    fracture_constants,
)
from extraction.state import LocalState
from specimens.base.diagnostics import diagnose
from specimens.materials.isotropic import Material

# Campagnolo and Berto's choices for whichever mode II constant was not measured.
SHEAR_STRENGTH_RATIO = 0.8
SHEAR_TOUGHNESS_RATIO = math.sqrt(3) / 2
NEEDS = Need.MEAN_DENSITY


def predict(state: LocalState, material: Material) -> Prediction:
    radius, elasticity = control_radius(material), elastic_constants(material)
    strength, toughness = fracture_constants(material)
    mode_iii_radius, critical = mode_iii_constants(material)
    density = state.mean_energy_density(radius)
    share = state.mean_energy_density(mode_iii_radius, "mode-iii") / critical
    is_twisted = bool(share.any())
    if material.shear_strength or material.toughness_ii:
        shear_strength = material.shear_strength or SHEAR_STRENGTH_RATIO * strength
        shear_toughness = material.toughness_ii or SHEAR_TOUGHNESS_RATIO * toughness
        shear_radius = (2 * elasticity.kolosov + 3) / (8 * math.pi)
        shear_radius *= (shear_toughness / shear_strength) ** 2
        density = np.maximum(density - state.mean_energy_density(radius, "mode-ii"), 0)
        critical = shear_strength**2 / (2 * elasticity.shear_modulus)
        share = share + state.mean_energy_density(shear_radius, "mode-ii") / critical
    share = share + density / (strength**2 / (2 * elasticity.E))
    first, last = state.directions
    estimated = [
        f"material.{k}" for k in ("shear_strength", "toughness_iii") if not getattr(material, k)
    ]
    return Prediction(
        load_factor=np.where(share > 0, share, 1.0) ** -0.5,
        found=share > 0,
        angle=np.full(state.load_count, first) if first == last and not is_twisted else None,
        length=np.full(state.load_count, radius),
        cautions=(diagnose("estimated-mode-iii", keys=estimated),)
        if is_twisted and estimated
        else (),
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
