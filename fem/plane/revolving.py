"""The field of a body of revolution, at the corners of small wedges all round its axis."""

import math

import numpy as np

from fem.basis.element import small_triangles
from fem.physics.point_data import solid_data
from fem.plane.field import Field
from fem.plane.sampling import TENSOR
from specimens.base.arrays import Array
from specimens.model.symmetry import mirror_images

_CUTS = 3  # of each side of a triangle
_SECTORS = 36
_FINEST = 1e-5  # of the body's size: a smaller cell is not cut


def sample_revolved(field: Field) -> tuple[Array, Array, dict[str, Array]]:
    """Return points (n, 3), wedges (cell, 6), and the data at the points, along x, y and z.

    The mesh's triangles share no points, which keeps touching faces apart.
    """
    geometry, parts = field.problem.geometry, []
    is_small = np.abs(geometry.determinants) < (_FINEST * geometry.size) ** 2
    for signs in mirror_images(field.problem.outline.mirrors):
        for chosen, cuts in ((~is_small, _CUTS), (is_small, 1)):
            if chosen.any():
                parts.append(_ring(field, np.flatnonzero(chosen), cuts, signs))
    starts = np.cumsum([0, *(len(part[0]) for part in parts)])
    wedges = np.concatenate([part[1] + start for part, start in zip(parts, starts, strict=False)])
    points, moved, stress = (np.concatenate([part[k] for part in parts]) for k in (0, 2, 3))
    return points, wedges, solid_data(moved, stress)


def _ring(field: Field, cells: Array, cuts: int, signs: Array) -> tuple[Array, Array, Array, Array]:
    """Return some cells' points, wedges, displacements and stress tensors."""
    reference, pattern = small_triangles(cuts)
    angles = math.tau * np.arange(_SECTORS) / _SECTORS
    # Three meridians fix a uniform part, a cosine and a sine.
    known = math.tau * np.arange(3) / 3
    shares = (1 + 2 * np.cos(angles[:, None] - known)) / 3
    samples = [field.in_cells(cells, reference, signs, angle) for angle in known]
    points, moved, stress = (
        np.tensordot(shares, [_padded(getattr(one, name), size) for one in samples], 1)
        for name, size in (("points", 3), ("displacement", 3), ("stress", 6))
    )
    cosine, sine, one = np.cos(angles), np.sin(angles), np.ones(_SECTORS)
    turns = np.array([[cosine, 0 * one, -sine], [0 * one, one, 0 * one], [sine, 0 * one, cosine]])
    turns = np.moveaxis(turns, -1, 0)
    tensors = turns[:, None] @ stress[..., TENSOR] @ turns[:, None].mT
    is_anticlockwise = field.problem.geometry.determinants[cells, None, None] * signs.prod() > 0
    near = np.where(is_anticlockwise, pattern, pattern[:, ::-1])
    near = (near + len(reference) * np.arange(len(cells))[:, None, None]).reshape(-1, 3)
    near = near + points.shape[1] * np.arange(_SECTORS)[:, None, None]
    wedges = np.concatenate([near, np.roll(near, -1, axis=0)], axis=-1).reshape(-1, 6)
    points, moved = ((vectors @ turns.mT).reshape(-1, 3) for vectors in (points, moved))
    return points, wedges, moved, tensors.reshape(-1, 3, 3)


def _padded(values: Array, size: int) -> Array:
    return np.pad(values.reshape(-1, values.shape[-1]), [(0, 0), (0, size - values.shape[-1])])
