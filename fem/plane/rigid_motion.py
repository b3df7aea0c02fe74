"""Remove from a field a rigid motion that its supports left free."""

from dataclasses import replace

import numpy as np

from fem.plane.field import Field
from specimens.base.arrays import left_of


def symmetric_about(field: Field, axis: int, position: float) -> Field:
    """Remove the rigid motion that keeps the two sides of a plane from being mirror images."""
    geometry, normal = field.problem.geometry, np.eye(2)[axis]
    cells = np.arange(geometry.cell_count)[:: max(1, geometry.cell_count // 16)]
    own = field.in_cells(cells, np.full((1, 2), 1 / 3))
    origin, flip = position * normal, 1 - 2 * normal
    points = own.points[:, 0] - origin
    odd = (own.displacement[:, 0] - flip * field.sample(origin + flip * points).displacement) / 2
    motions = np.stack([np.broadcast_to(normal, points.shape), left_of(points)], axis=-1)
    shift, turn = np.linalg.lstsq(motions.reshape(-1, 2), odd.ravel(), rcond=None)[0]
    rigid = turn * left_of(geometry.coordinates(field.degree))
    rigid[:, :3] += shift * normal - turn * left_of(origin)
    coefficients = field.coefficients.copy()
    coefficients[:, : rigid[0].size] -= rigid.reshape(len(rigid), -1)
    return replace(field, coefficients=coefficients)
