"""The element matrices of `fem.physics.forms.stiffness`, for all cells at once."""

import math
from functools import cache

import numpy as np

from fem.basis.element import barycentric, element_of, tabulated
from fem.basis.geometry import Geometry, TangledMeshError, invert, with_slopes
from fem.basis.quadrature import triangle_rule
from fem.physics.kinematics import Kinematics
from fem.physics.revolution import Revolved
from specimens.base.arrays import Array

_CURVED_AT_ONCE = 64  # their quadrature takes five times the memory of their matrices


def element_blocks(
    geometry: Geometry, kinematics: Kinematics, moduli: Array, degree: int
) -> list[Array]:
    """Return the cells' matrices, split as by `as_blocks`. `moduli` are each cell's C."""
    if isinstance(kinematics, Revolved):
        return _interleaved(_revolved_matrices(geometry, kinematics, moduli, degree), degree)
    size, curved = kinematics.components, np.flatnonzero(geometry.is_curved)
    # On a straight-sided cell the matrix is a mix of a few that depend on the degree alone.
    strains = geometry.inverses[:, None] @ kinematics.on_slopes.reshape(-1, 2, size)
    strains = strains.reshape(len(moduli), -1, 2 * size)
    mixes = (strains.mT @ moduli @ strains).reshape(len(moduli), -1)
    mixes *= np.abs(geometry.determinants)[:, None]
    blocks = [
        (mixes @ block.reshape(len(block), -1)).reshape(len(moduli), *block.shape[1:])
        for block in _reference_blocks(degree, size)
    ]
    for start in range(0, len(curved), _CURVED_AT_ONCE):
        cells = curved[start : start + _CURVED_AT_ONCE]
        matrices = _curved_matrices(geometry, kinematics, cells, moduli[cells], degree)
        for block, part in zip(blocks, _interleaved(matrices, degree), strict=True):
            block[cells] = part
    return blocks


def as_blocks(matrices: Array, degree: int) -> list[Array]:
    """Split matrices into external–external, interior–external and interior–interior blocks."""
    element = element_of(degree)
    n = matrices.shape[1] // element.count * element.external_count
    parts = matrices[:, :n, :n], matrices[:, n:, :n], matrices[:, n:, n:]
    return [np.ascontiguousarray(part) for part in parts]


def checked_map(geometry: Geometry, cells: Array, count: int) -> tuple[Array, Array, Array]:
    """Return the points of `triangle_rule(count)`, ∂ξ/∂x there, and their weights as areas."""
    points, jacobians = geometry.map_rule(cells, count)
    inverses, determinants = invert(jacobians)
    if (determinants / geometry.determinants[cells, None]).min() < 0.05:
        raise TangledMeshError("a curved boundary could not be meshed: its elements fold over.")
    return points, inverses, triangle_rule(count)[1] * np.abs(determinants)


@cache
def _reference_blocks(degree: int, size: int) -> list[Array]:
    weights = triangle_rule(degree + 1)[1]
    gradients = tabulated(degree, degree + 1)[1]
    count = gradients.shape[-1]
    flat = gradients.reshape(len(weights), -1)
    products = (flat.T * weights @ flat).reshape(2, count, 2, count).transpose(0, 2, 1, 3)
    matrices = np.zeros((2, size, 2, size, count, size, count, size))
    for a, b in np.ndindex(size, size):
        matrices[:, a, :, b, :, a, :, b] = products
    return as_blocks(matrices.reshape(-1, size * count, size * count), degree)


def _curved_matrices(
    geometry: Geometry, kinematics: Kinematics, cells: Array, moduli: Array, degree: int
) -> Array:
    """Return some curved cells' matrices, as (cell, component, component, function, function)."""
    count = degree + 5  # the integrand is no polynomial here
    points, inverses, volumes = checked_map(geometry, cells, count)
    values, gradients = tabulated(degree, count)
    roots = np.sqrt(volumes * kinematics.measure(np.moveaxis(points, -1, 0)))[..., None, None]
    if isinstance(kinematics, Revolved):
        hoops = values * (roots[..., 0] / points[..., :1])
        jets, operator = with_slopes(hoops, gradients, inverses * roots), kinematics.on_jets
    else:
        jets, operator = (inverses * roots).mT @ gradients, kinematics.on_slopes
    # One product gives all the ∫ ∂k φi ∂l φj, and the moduli then mix them.
    (k, n), size = jets.shape[-2:], kinematics.components
    operator = operator.reshape(len(operator), -1)
    jets = jets.reshape(*volumes.shape, -1)
    products = (jets.mT @ jets).reshape(-1, k, n, k, n).transpose(0, 1, 3, 2, 4)
    tensors = (operator.T @ moduli @ operator).reshape(-1, k, size, k, size)
    mixes = tensors.transpose(0, 2, 4, 1, 3).reshape(-1, size**2, k**2)
    return (mixes @ products.reshape(-1, k**2, n**2)).reshape(-1, size, size, n, n)


def _interleaved(matrices: Array, degree: int) -> list[Array]:
    """Interleave matrices (cell, component, component, function, function) into blocks."""
    n, size = element_of(degree).external_count, matrices.shape[1]
    blocks = []
    for part in (matrices[..., :n, :n], matrices[..., n:, :n], matrices[..., n:, n:]):
        block = np.empty((len(part), size * part.shape[-2], size * part.shape[-1]))
        for a, b in np.ndindex(size, size):
            block[:, a::size, b::size] = part[:, a, b]
        blocks.append(block)
    return blocks


def _revolved_matrices(
    geometry: Geometry, kinematics: Revolved, moduli: Array, degree: int
) -> Array:
    """Return every cell's matrices in a body of revolution, shaped as by `_curved_matrices`.

    On a straight-sided cell, only the term in u/x times u/x needs a quadrature.
    """
    cells, size, n = len(moduli), kinematics.components, element_of(degree).count
    by_vertex, squares, shares = _revolved_tables(degree)
    radii = geometry.mesh.points[geometry.mesh.triangles, 0]
    to_reference = np.tile(np.eye(3), (cells, 1, 1, 1))
    to_reference[:, 0, 1:, 1:] = geometry.inverses
    strains = (to_reference @ kinematics.on_jets).reshape(cells, -1, 3 * size)
    mixes = math.tau * np.abs(geometry.determinants)[:, None, None] * strains.mT @ moduli @ strains
    mixes = mixes.reshape(cells, 3, size, 3, size).transpose(0, 2, 4, 1, 3)
    # The measure's x stays with two slopes, and cancels with one slope and one u/x.
    powers = np.ones((cells, 1, 1, 3, 3, 3))
    powers[..., 1:, 1:, :], powers[..., 0, 0, :] = radii[:, None, None, None, None], 0.0
    matrices = (mixes[..., None] * powers).reshape(cells * size**2, -1) @ by_vertex
    matrices, hoops = matrices.reshape(cells, size, size, -1), 1 / (radii @ shares) @ squares
    for a, b in np.argwhere(mixes[..., 0, 0].any(axis=0)):
        matrices[:, a, b] += mixes[:, a, b, 0, :1] * hoops
    matrices = matrices.reshape(cells, size, size, n, n)
    if len(curved := np.flatnonzero(geometry.is_curved)):
        matrices[curved] = _curved_matrices(geometry, kinematics, curved, moduli[curved], degree)
    return matrices


@cache
def _revolved_tables(degree: int) -> tuple[Array, Array, Array]:
    """Return ∫ λv Jk φi Jl φj, and a quadrature rule's weighted φi φj and its λv.

    J takes a function's value or one of its slopes, and λv is a barycentric coordinate.
    """
    count = degree + 5
    (points, weights), (values, gradients) = triangle_rule(count), tabulated(degree, count)
    jets, shares = np.concatenate([values[:, None], gradients], axis=1), barycentric(points).T
    by_vertex = np.einsum("vp,pki,plj->klvij", shares * weights, jets, jets, optimize=True)
    squares = weights[:, None, None] * values[..., None] * values[:, None]
    return by_vertex.reshape(27, -1), squares.reshape(len(weights), -1), shares
