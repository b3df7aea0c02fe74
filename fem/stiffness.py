"""Element stiffness matrices, all at once. Unknown 2 i + a is component a of function i."""

from functools import cache

import numpy as np

from fem.element import tabulated
from fem.geometry import Geometry, TangledMeshError, invert
from fem.quadrature import triangle_rule
from specimens.arrays import Array

#: STRAIN[v, a, k] takes ∂u_a/∂x_k to the strains xx, yy and γxy.
STRAIN = np.array([[[1.0, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 1], [1, 0]]])


def element_matrices(
    geometry: Geometry, moduli: Array, degree: int, cells: Array | None = None
) -> Array:
    """The stiffness of the cells, by default all, as (cell, unknown, unknown).

    `moduli` are the matrices from strain to stress, one for each cell of the mesh.
    """
    cells = np.arange(geometry.cell_count) if cells is None else cells
    # On a straight-sided cell the matrix is a mix of sixteen that depend on the degree alone.
    strains = np.einsum("vak,cmk->cvam", STRAIN, geometry.inverses[cells]).reshape(-1, 3, 4)
    mixes = strains.transpose(0, 2, 1) @ moduli[cells] @ strains
    mixes *= np.abs(geometry.determinants[cells])[:, None, None]
    reference = _reference_matrices(degree)
    matrices = mixes.reshape(-1, 16) @ reference.reshape(16, -1)
    matrices = matrices.reshape(-1, *reference.shape[1:])
    curved = geometry.is_curved[cells]
    if curved.any():
        matrices[curved] = _curved_matrices(geometry, cells[curved], moduli[cells[curved]], degree)
    return matrices


def strain_operators(gradients: Array, inverses: Array) -> Array:
    """Matrices (…, 3, unknown) from reference gradients (…, 2, function) and ∂ξ/∂x (…, 2, 2)."""
    physical = inverses.swapaxes(-1, -2) @ gradients
    operators = np.zeros((*physical.shape[:-2], 3, physical.shape[-1], 2))
    operators[..., 0, :, 0] = operators[..., 2, :, 1] = physical[..., 0, :]
    operators[..., 1, :, 1] = operators[..., 2, :, 0] = physical[..., 1, :]
    return operators.reshape(*operators.shape[:-2], -1)


@cache
def _reference_matrices(degree: int) -> Array:
    weights = triangle_rule(degree + 1)[1]
    gradients = tabulated(degree, degree + 1)[1]
    count = gradients.shape[-1]
    flat = gradients.reshape(len(weights), -1)
    products = (flat.T * weights @ flat).reshape(2, count, 2, count).transpose(0, 2, 1, 3)
    matrices = np.zeros((2, 2, 2, 2, count, 2, count, 2))
    for a, b in np.ndindex(2, 2):
        matrices[a, :, b, :, :, a, :, b] = products
    return matrices.reshape(16, 2 * count, 2 * count)


def _curved_matrices(geometry: Geometry, cells: Array, moduli: Array, degree: int) -> Array:
    count = degree + 5  # the integrand is no polynomial here
    points, weights = triangle_rule(count)
    inverses, determinants = invert(geometry.map(cells, points)[1])
    if (determinants / geometry.determinants[cells, None]).min() < 0.05:
        raise TangledMeshError("a curved boundary could not be meshed: its elements fold over.")
    operators = strain_operators(tabulated(degree, count)[1], inverses)
    root = np.linalg.cholesky(moduli).transpose(0, 2, 1)[:, None]
    weighted = root @ operators * np.sqrt(weights * np.abs(determinants))[..., None, None]
    weighted = weighted.reshape(len(cells), -1, weighted.shape[-1])
    return weighted.transpose(0, 2, 1) @ weighted
