"""Select the points in the plane to be fitted, from a solid model or a measured surface."""

import math

import numpy as np

from specimens.base.arrays import Array, norm
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError

#: A length above this, in mm, is a program's mark for a missing value.
MISSING_ABOVE = 1e12
# A surface counts as flat if its z varies by less than this fraction of its width.
_FLATNESS = 0.02
# This fraction of its points may lie off it, because they are mismatched or lie round an edge.
_MOST_OFF_SURFACE = 0.05


def in_one_plane(
    values: dict[str, Array], is_known: Array, height: float | None, warnings: list[Diagnostic]
) -> Array:
    """Return a mask of the known rows to fit. `height` is the z that the case asks for, in mm."""
    if "z" not in values:
        if height is not None:
            raise InputError("specimen.z needs a column of z. Name it in specimen.columns.")
        return is_known
    has_height = is_known & (np.abs(values["z"]) < MISSING_ABOVE)
    x, y, z, ux, uy = (values[role][has_height] for role in ("x", "y", "z", "ux", "uy"))
    width = max(np.ptp(values[axis][is_known]) for axis in "xy")
    span = f"z runs from {z.min(initial=np.inf):g} to {z.max(initial=-np.inf):g} mm"
    if height is not None:
        if (chosen := is_known & (np.abs(values["z"] - height) <= 1e-5 * width)).any():
            return chosen
        raise InputError(f"{span}, and no point lies at specimen.z. Choose a plane of nodes.")
    if not len(z) or np.ptp(z) <= _FLATNESS * width or _is_extruded(x + 1j * y, z, np.c_[ux, uy]):
        return is_known
    level = has_height & (np.abs(values["z"] - np.median(z)) <= _FLATNESS * width / 2)
    if level.sum() >= (1 - _MOST_OFF_SURFACE) * len(z):
        warnings.append(diagnose("map-points-off-surface", count=int(len(z) - level.sum())))
        return level
    raise InputError(f"{span}. {_remedy(np.c_[x, y], z)}")


def copies(places: Array, displacement: Array, share: float) -> tuple[Array, Array, Array]:
    """Return each place's first row, each row's place, and which rows move unlike that first one.

    A difference counts if it is over that `share` of the displacements' spread.
    """
    _, first, group = np.unique(places, return_index=True, return_inverse=True)
    differences = norm(displacement - displacement[first[group]])
    return first, group, differences > share * norm(displacement.std(axis=0))


def _is_extruded(places: Array, z: Array, displacement: Array) -> bool:
    """Whether every layer of nodes is the same plane map, as when CalculiX expands a plane mesh."""
    _, group, differs = copies(places, displacement, 1e-4)
    layers = np.bincount(np.unique(group + 1j * z).real.astype(int))
    # The two faces of a crack share their points but move differently, so they are not compared.
    is_single = np.bincount(group) == layers
    return bool(layers.min() > 1 and not differs[is_single[group]].any())


def _remedy(points: Array, z: Array) -> str:
    """Say what to do about points that are not level: a tilted surface, or a solid."""
    plane = np.column_stack([points - points.mean(axis=0), np.ones(len(z))])
    slope = np.linalg.lstsq(plane, z)[0]
    if np.std(z - plane @ slope) < 0.2 * np.std(z):
        tilt = math.degrees(math.atan(math.hypot(*slope[:2])))
        return (
            f"The surface is tilted by {tilt:.1f}° to the xy plane. Align the axes with it and "
            "export it again, or name x, y, ux and uy in specimen.columns to take its projection."
        )
    return (
        "In a solid model, choose a plane of nodes with specimen.z, or name other specimen.columns "
        "as x and y. Of a curved surface, export only the flat part round the notch."
    )
