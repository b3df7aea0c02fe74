"""The named values that are saved at the points of a three-dimensional field."""

import numpy as np

from specimens.base.arrays import Array


def solid_data(displacement: Array, stress: Array) -> dict[str, Array]:
    """Name the data at the points of a solid, from its stress tensors (point, 3, 3)."""
    data = {"displacement": displacement, "principal_stress": np.linalg.eigvalsh(stress)[:, -1]}
    for i, j in zip(*np.triu_indices(3), strict=True):
        data[f"stress_{'xyz'[i]}{'xyz'[j]}"] = stress[:, i, j]
    return data
