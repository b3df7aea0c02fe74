"""Hooke's law in three dimensions, at a point and over a cell."""

import numpy as np

from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity


def hooke(elasticity: Elasticity) -> Array:
    """Return C[a, k, b, l], which takes ∂u_b/∂x_l to the stress σ_ak in three dimensions."""
    shear, nu = elasticity.shear_modulus, elasticity.nu
    pairs = np.multiply.outer(np.eye(3), np.eye(3))
    crossed = pairs.transpose(0, 2, 1, 3) + pairs.transpose(0, 2, 3, 1)
    return shear * (2 * nu / (1 - 2 * nu) * pairs + crossed)


def stress_of(gradients: Array, elasticity: Elasticity) -> Array:
    """Return the stresses for gradients (…, 3, 3) of the displacement."""
    return (gradients.reshape(-1, 9) @ hooke(elasticity).reshape(9, 9)).reshape(gradients.shape)


def cell_matrices(left: Array, right: Array, weights: Array, elasticity: Elasticity) -> Array:
    """Return the work between two sets of gradients (cell, point, 3, function), over all points.

    Dof 3 i + a is component a of function i.
    """
    cells, points, _, count = left.shape
    weighted = (left * weights[..., None, None]).reshape(cells, points, -1)
    products = weighted.transpose(0, 2, 1) @ right.reshape(cells, points, -1)
    products = products.reshape(cells, 3, count, 3, count)
    work = np.einsum("akbl,ckilj->ciajb", hooke(elasticity), products, optimize=True)
    return work.reshape(cells, 3 * count, 3 * count)
