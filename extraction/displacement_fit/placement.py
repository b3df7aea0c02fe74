"""Estimate the tip's position and the notch's direction from a displacement map."""

import math
from dataclasses import dataclass, replace

import numpy as np

from extraction.displacement_fit.ring_search import Choice
from extraction.displacement_fit.samples import EXPANSION, FIRST_DUAL, Samples, model_columns
from extraction.eigenpairs.williams import WilliamsSeries
from extraction.sharp.series_fit import polar_components, solve_columns
from specimens.base.arrays import Array, as_point, heading
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Notch

_MOST_POINTS = 3000


@dataclass(frozen=True, eq=False)
class Correction:
    """A Gauss–Newton step for the notch: mm along e1 and e2, then radians anticlockwise.

    `deviations` are the step's standard deviations. `change` is the step's effect on the terms'
    fitted multiples, and `spread` is their standard deviation when the step is fitted too.
    """

    step: Array
    deviations: Array
    change: Array
    spread: Array

    @property
    def significant(self) -> Array:
        """Which components of the step are too large to be caused by noise."""
        return np.abs(self.step) > 4 * self.deviations

    def applied_to(self, notch: Notch) -> Notch:
        return replace(notch, tip=as_point(notch.tip + self.step[:2] @ notch.frame))


def correction(
    samples: Samples,
    choice: Choice,
    series: WilliamsSeries,
    elasticity: Elasticity,
    *,
    turning: bool,
) -> Correction:
    """The shift of the tip, and with `turning` that of the bisector, that best fits the ring."""
    ring = np.arange(choice.rows.start, choice.rows.stop)
    rows = ring[:: math.ceil(len(ring) / _MOST_POINTS)]
    # Leave out the duals. At a crack they act as a shift of the tip, and would hide a real shift.
    used = choice.columns[(choice.columns < FIRST_DUAL) | (choice.columns >= samples.first_term)]
    columns, values, angle = (
        samples.columns[rows][..., used],
        samples.values[rows],
        samples.angle[rows],
    )
    radius = columns[:, 0, EXPANSION]
    multiples = solve_columns(columns, values)
    # Moving the centre of a rotation or an expansion only adds a translation, so skip those.
    terms, weights = used[FIRST_DUAL:], multiples[FIRST_DUAL:]

    def field(radius: Array, angle: Array) -> Array:
        return (
            model_columns(series[: choice.terms], elasticity, radius, angle)[..., terms] @ weights
        )

    tiny = 1e-6
    u = columns[..., FIRST_DUAL:] @ weights
    outwards = (field(radius * (1 + tiny), angle) - u) / (tiny * radius[:, None])
    turned = field(radius, angle + tiny)
    around = (polar_components(turned, np.array(-tiny)) - u) / (tiny * radius[:, None])
    cosine, sine = heading(angle).T[..., None] / samples.reach
    slopes = [sine * around - cosine * outwards, -sine * outwards - cosine * around]
    if turning:
        slopes.append((u - turned) / tiny)
    wider = np.concatenate([columns, np.stack(slopes, axis=-1)], axis=-1)
    matrix = wider.reshape(2 * len(rows), -1)
    norms = np.linalg.norm(matrix, axis=0) + np.finfo(float).tiny
    inverse = np.linalg.pinv(matrix / norms, rcond=1e-12) / norms[:, None]
    solution = inverse @ values.ravel()
    # The noise was measured on the whole ring. The thinned points are less correlated.
    scatter = np.std(values.ravel() - matrix @ solution)
    noise = max(scatter, choice.noise * math.sqrt(len(rows) / len(ring)))
    deviations = noise * np.linalg.norm(inverse, axis=1)
    count = len(used)
    change = solution[FIRST_DUAL:count] - choice.multiples[choice.columns >= samples.first_term]
    return Correction(solution[count:], deviations[count:], change, deviations[FIRST_DUAL:count])
