"""Write a field for ParaView."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from specimens.base.arrays import Array


def write_lagrange_triangles(
    path: Path, points: Array, cells: Array, data: Mapping[str, Array]
) -> None:
    """Write cells whose nodes are in VTK's order. Plane vectors get a third component of zero."""
    import meshio

    def spatial(values: Array) -> Array:
        return np.pad(values, [(0, 0), (0, 1)]) if values.shape[1:] == (2,) else values

    point_data = {name: spatial(values) for name, values in data.items()}
    mesh = meshio.Mesh(spatial(points), [("VTK_LAGRANGE_TRIANGLE", cells)], point_data)
    meshio.write(path, mesh, file_format="vtu")
