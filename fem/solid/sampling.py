"""A solid's field at the corners of small straight wedges."""

import numpy as np

from fem.basis.element import small_triangles
from fem.physics.point_data import solid_data
from fem.solid.space import SolidField
from specimens.base.arrays import Array

_CUTS = 3  # of each side of a triangle


def sample_solid(field: SolidField) -> tuple[Array, Array, dict[str, Array]]:
    """Return points (n, 3), wedges (cell, 6), and the data at the points, less any rigid motion.

    The mesh's triangles share no points, which keeps touching faces apart.
    """
    space = field.space
    cells, (reference, small) = np.arange(len(space.dofs)), small_triangles(_CUTS)
    breaks = space.prisms.breaks
    levels = np.sort(np.concatenate([breaks, (breaks[1:] + breaks[:-1]) / 2]))
    z = np.broadcast_to(levels, (len(cells), len(reference), len(levels)))
    section = space.geometry.map(cells, reference)[0][:, :, None]
    points = space.prisms.place(section, space.lean(cells, reference)[..., None], z).reshape(-1, 3)
    displacement, stress = field.fibres(cells, reference).at(z)
    displacement, stress = displacement.reshape(-1, 3), stress.reshape(-1, 3, 3)

    rigid = np.concatenate(
        [np.broadcast_to(np.eye(3), (len(points), 3, 3)), np.cross(points[:, None], np.eye(3))], -1
    )
    displacement -= rigid @ np.linalg.lstsq(rigid.reshape(-1, 6), displacement.ravel())[0]
    data = solid_data(displacement, stress)

    turned = np.where(space.geometry.determinants[:, None, None] > 0, small, small[:, ::-1])
    lower = np.arange(z.size).reshape(z.shape)[cells[:, None, None], turned, :-1].swapaxes(-1, -2)
    return points, np.concatenate([lower, lower + 1], axis=-1).reshape(-1, 6), data
