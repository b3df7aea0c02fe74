"""The stiffness of sheared prisms, as a short sum of Kronecker products."""

import math

import numpy as np
from numpy.polynomial.legendre import legvander

from fem.basis.quadrature import line_rule, triangle_rule
from fem.linalg.kronecker import Term
from fem.physics.hooke import cell_matrices
from fem.solid.space import PrismSpace
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity


def stiffness_terms(space: PrismSpace, elasticity: Elasticity) -> tuple[list[Term], list[Term]]:
    """Return the terms of all the cells, and the further ones of those that taper.

    They are Legendre series in z. The first two are the mean stiffness within the section, and
    that across it.
    """
    # Only the terms within the section divide by the stretch. The others are linear in z.
    within = _series(space, elasticity, (0, 0), series_length(space))
    across, mixed = (_series(space, elasticity, pair, 2) for pair in ((1, 1), (0, 1)))
    series = within, across, mixed, [(matrices.mT, line.T) for matrices, line in mixed]
    return [terms[0] for terms in series], [term for terms in series for term in terms[1:]]


def series_length(space: PrismSpace) -> int:
    """Count the Legendre terms that give tapered cells' metric to degree + 1 digits."""
    squeeze = space.prisms.squeeze
    if not squeeze:
        return 1
    return max(3, math.ceil((space.degree + 1) * math.log(10) / math.acosh(1 / squeeze)))


def _series(
    space: PrismSpace, elasticity: Elasticity, derivatives: tuple[int, int], length: int
) -> list[Term]:
    """Return the terms that have these derivatives of the two splines."""
    splines, tapered = space.splines, space.prisms.tapered_cells
    matrices = [_at_level(space, elasticity, derivatives, np.arange(len(space.dofs)), 0.5)]
    if len(tapered):
        t, weights = line_rule(length)
        samples = [_at_level(space, elasticity, derivatives, tapered, level) for level in t]
        transform = legvander(2 * t - 1, length - 1) * np.outer(weights, 2 * np.arange(length) + 1)
        matrices[0][tapered], *higher = np.tensordot(transform.T, samples, 1)
        matrices += higher
    legendre = legvander(2 * splines.points / space.prisms.solid.thickness, len(matrices) - 1).T
    lines = [splines.matrix(*derivatives, weight) for weight in legendre]
    return list(zip(matrices, lines, strict=True))


def _at_level(
    space: PrismSpace, elasticity: Elasticity, derivatives: tuple[int, int], cells: Array, t: float
) -> Array:
    """Return the cell matrices at a fraction of the thickness."""
    reference, weights = triangle_rule(space.degree + 1)
    values, gradients = space.tabulate(cells, reference)
    z = np.full((len(cells), len(weights), 1), (t - 0.5) * space.prisms.solid.thickness)
    metric, stretch = space.metric(cells, reference, z)
    volumes = np.abs(space.geometry.determinants[cells, None]) * weights * stretch[..., 0]
    within = metric[:, :, 0] @ gradients
    across = np.zeros_like(within)
    across[:, :, 2] = values
    left, right = (across if derivative else within for derivative in derivatives)
    return cell_matrices(left, right, volumes, elasticity)
