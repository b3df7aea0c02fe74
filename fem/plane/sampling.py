"""A field over the whole body, at the nodes of high-order Lagrange triangles."""

import numpy as np

from fem.plane.field import Field
from specimens.base.arrays import Array
from specimens.model.symmetry import mirror_images

_HIGHEST_ORDER = 10  # ParaView slows down beyond it
#: Where each entry of the stress tensor is among xx, yy, xy, zz, xz and yz.
TENSOR = np.array([[0, 2, 4], [2, 1, 5], [4, 5, 3]])


def sample_body(field: Field) -> tuple[Array, Array, dict[str, Array]]:
    """Return points (n, 2), cells (cell, node) in VTK's order, and the data at the points.

    The cells have the field's own degree, so they represent it exactly. They share no points, which
    keeps touching faces apart and shows the jumps in stress as they are.
    """
    problem = field.problem
    nodes = lagrange_nodes(min(field.degree, _HIGHEST_ORDER))
    cells = np.arange(problem.geometry.cell_count)
    parts = []
    for flips in mirror_images(problem.outline.mirrors):
        # Swapping the reference axes turns a clockwise cell anticlockwise.
        clockwise = problem.geometry.determinants * np.prod(flips) < 0
        for chosen, reference in ((~clockwise, nodes), (clockwise, nodes[:, ::-1])):
            if chosen.any():
                parts.append(field.in_cells(cells[chosen], reference, flips))
    points, displacement, stress = (
        np.concatenate(
            [getattr(part, name).reshape(len(part.points) * len(nodes), -1) for part in parts]
        )
        for name in ("points", "displacement", "stress")
    )
    xx, yy, xy = stress.T
    data = {
        "displacement": displacement,
        "stress_xx": xx,
        "stress_yy": yy,
        "stress_xy": xy,
        "principal_stress": principal_stress(stress),
    }
    return points, np.arange(len(points)).reshape(-1, len(nodes)), data


def principal_stress(stress: Array) -> Array:
    """Return the greatest principal stress, from xx, yy, xy and any of zz, xz and yz."""
    if stress.shape[-1] == 6:
        return np.linalg.eigvalsh(stress[..., TENSOR])[..., -1]
    xx, yy, xy, *around = np.moveaxis(stress, -1, 0)
    in_plane = (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)
    return np.maximum(in_plane, *around) if around else in_plane


def lagrange_nodes(order: int) -> Array:
    """Return reference points in VTK's order: corners, each edge in turn, then the same inside."""
    nodes = []
    for low, side in enumerate(range(order, -1, -3)):
        corners = low + side * np.array([[0, 0], [1, 0], [0, 1]])
        nodes += list(corners[: 3 if side else 1])
        for first, last in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            nodes += [first + (last - first) * step / side for step in range(1, side)]
    return np.array(nodes) / order
