"""The rigid rotation in a displacement map."""

import math
from dataclasses import replace

import numpy as np

from extraction.displacement_fit.ring_search import Choice
from extraction.displacement_fit.samples import EXPANSION, ROTATION, Samples, root_mean_square
from extraction.sharp.series_fit import polar_components

# A difference in χ² this large is not caused by noise.
_SIGNIFICANT_CHI_SQUARE = 16.0


def rigid_rotation(samples: Samples, choice: Choice) -> tuple[float, bool, float]:
    """The rigid rotation, whether it is a finite rotation, and the uncertainty of its angle.

    A camera sees a finite rotation, which rotates the deformation as well. The rotation in a linear
    solver's result is infinitesimal, and does not.
    """
    motion = choice.multiples / samples.reach
    angle = math.atan2(motion[ROTATION], 1 + motion[EXPANSION])
    as_linear = choice.refit(samples)[1]

    def gain(turn: float) -> float:
        return (as_linear - choice.refit(turned_back(samples, turn))[1]) / choice.noise**2

    evidence = gain(angle)
    if evidence < -_SIGNIFICANT_CHI_SQUARE:
        return motion[ROTATION], False, 0.0
    radius = samples.reach * root_mean_square(samples.columns[choice.rows, :, EXPANSION])
    strain = choice.deformation(samples) / radius
    if evidence > _SIGNIFICANT_CHI_SQUARE:
        # Small-strain theory defines a finite rotation only to within a strain.
        return angle, True, 2 * strain
    # The tip turns with the deformation too, so a rotation of that size can hide in the noise.
    visible = -(gain(strain) + gain(-strain)) / 2
    hidden = strain * math.sqrt(_SIGNIFICANT_CHI_SQUARE / max(visible, _SIGNIFICANT_CHI_SQUARE))
    return angle, abs(angle) > strain, abs(angle) + hidden


def turned_back(samples: Samples, turn: float) -> Samples:
    """The samples with a finite rotation about the tip removed."""
    position = samples.columns[..., EXPANSION] * samples.reach
    values = polar_components(position + samples.values, np.array(turn)) - position
    return replace(samples, values=values)
