"""A solved displacement field, to be sampled anywhere in the whole body."""

from dataclasses import dataclass

import numpy as np

from fem.element import element_of
from fem.geometry import invert
from fem.stiffness import STRAIN
from fem.system import Problem
from specimens.arrays import Array
from specimens.symmetry import fold_signs


@dataclass(frozen=True, eq=False)
class Samples:
    """Positions and displacements (…, 2), and stresses (…, 3) ordered xx, yy, xy."""

    points: Array
    displacement: Array
    stress: Array

    def mirrored(self, signs: Array) -> "Samples":
        """The samples with each coordinate multiplied by its sign."""
        stress = self.stress.copy()
        stress[..., 2] *= signs.prod(axis=-1)
        return Samples(self.points * signs, self.displacement * signs, stress)


@dataclass(frozen=True, eq=False)
class Field:
    """`coefficients` are (cell, unknown), on the part of the body that was solved."""

    problem: Problem
    degree: int
    coefficients: Array

    def at(self, points: Array) -> Samples:
        """Samples at points (…, 2) of the whole body, on either side of its mirrors."""
        signs = fold_signs(points, self.problem.outline.mirrors)
        cells, reference = self.problem.geometry.locate((points * signs).reshape(-1, 2))
        found = self.in_cells(cells, reference[:, None])
        parts = (found.points, found.displacement, found.stress)
        return Samples(*(part.reshape(*points.shape[:-1], -1) for part in parts)).mirrored(signs)

    def in_cells(self, cells: Array, reference: Array) -> Samples:
        """Samples (cell, point, …) at reference points, given as to `Geometry.map`."""
        positions, jacobians = self.problem.geometry.map(cells, reference)
        values, gradients = element_of(self.degree).tabulate(reference.reshape(-1, 2))
        coefficients = self.coefficients[cells].reshape(len(cells), -1, 2)
        displacement = values.reshape(*reference.shape[:-1], -1) @ coefficients
        slopes = gradients.reshape(*reference.shape, -1) @ coefficients[:, None]
        gradient = slopes.swapaxes(-1, -2) @ invert(jacobians)[0]
        strain = gradient.reshape(*positions.shape[:-1], 4) @ STRAIN.reshape(3, 4).T
        return Samples(positions, displacement, strain @ self.problem.moduli[cells])


def rotate_stress(stress: Array, angle: Array | float) -> Array:
    """The components in a frame turned anticlockwise by `angle`, in radians."""
    mean, half_difference = (
        (stress[..., 0] + stress[..., 1]) / 2,
        (stress[..., 0] - stress[..., 1]) / 2,
    )
    cosine, sine = np.cos(2 * angle), np.sin(2 * angle)
    swing = half_difference * cosine + stress[..., 2] * sine
    return np.stack(
        [mean + swing, mean - swing, stress[..., 2] * cosine - half_difference * sine], -1
    )
