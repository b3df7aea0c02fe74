"""Read the points and the displacements that a case's [specimen] table names, in mm."""

from dataclasses import dataclass

import numpy as np

from gsif.case.maps.layers import MISSING_ABOVE, copies, in_one_plane
from gsif.case.maps.section import MapSection, column_units, size_of
from gsif.io.displacements.columns import (
    Export,
    find_columns,
    in_pixels,
    is_deformed,
    knows,
    with_suffix_as_unit,
)
from gsif.io.displacements.exports import read_exports
from gsif.io.displacements.request import Request
from gsif.io.tables.heading import Heading
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError, error_context

_ROLES = ("x", "y", "ux", "uy")
_MOST_WARNINGS = 5


@dataclass(frozen=True, eq=False)
class DisplacementMap:
    """A map that is ready to be fitted.

    Attributes:
        points: The distinct points before loading, in mm.
        displacement: Their displacements, in mm.
        sources: The column and the unit that each of x, y, ux and uy came from, in words.
        gaps: The number of rows that had no value.
        warnings: What was left out or assumed.
        was_deformed: Whether the file's coordinates were taken as those under load.
    """

    points: Array
    displacement: Array
    sources: dict[str, str]
    gaps: int
    warnings: list[Diagnostic]
    was_deformed: bool = False


def read_map(section: MapSection) -> DisplacementMap:
    given = section.columns.model_dump(exclude_none=True)
    named = {str(name).casefold() for name in given.values() if isinstance(name, str)}

    def is_heading(heading: Heading) -> bool:
        return knows(heading) or bool({heading.name, heading.text.casefold()} & named)

    export = read_exports(
        [Request(path, is_heading, section.step, section.part) for path in section.file]
    )
    name = ", ".join(path.name for path in section.file)
    with error_context(name):
        headings = [with_suffix_as_unit(heading) for heading in export.headings]
        try:
            indices = find_columns(headings, given)
        except InputError as error:
            raise InputError(f"{error} {export.remedy}".rstrip()) from None
        _check_pixel_size(headings, indices, section)
        used_units, notes = column_units({r: headings[i] for r, i in indices.items()}, section)
    with np.errstate(all="ignore"):
        values = {
            r: export.numbers(i).astype(float) * size_of(used_units[r]) for r, i in indices.items()
        }
    table = np.stack([values[role] for role in _ROLES], axis=-1)
    # Correlation programs write zeros where they have lost the pattern.
    is_known = (np.abs(table) < MISSING_ABOVE).all(axis=1) & table[:, 2:].any(axis=1)
    if export.lost is not None:
        is_known &= ~export.lost
    if not is_known.any():
        raise InputError(f"{name}: every displacement is zero or missing. Export a loaded state.")
    with error_context(name):
        points, displacement = np.hsplit(table[in_one_plane(values, is_known, section.z, notes)], 2)
    declared = True if is_deformed(headings[indices["x"]]) else export.deformed
    if export.deformed and _is_grid(points):
        declared = False
    deformed = bool(declared) if section.deformed is None else section.deformed
    if declared not in (None, deformed):
        state, setting = ("under load", "false") if declared else ("before loading", "true")
        notes.append(diagnose("map-deformed-overridden", state=state, deformed=setting))
    sources = {r: _source(export, indices[r], used_units[r]) for r in _ROLES}
    if deformed:
        points = points - displacement
        sources["x"] += ", under load"
    if export.step:
        sources["ux"] += f", at {export.step}"
    if len(export.warnings) > _MOST_WARNINGS:
        notes.append(diagnose("map-more-warnings", count=len(export.warnings) - _MOST_WARNINGS))
    warnings = export.warnings[:_MOST_WARNINGS] + [remark.at(name, name) for remark in notes]
    gaps = int((~is_known).sum())
    return DisplacementMap(
        *_distinct(points, displacement, name), sources, gaps, warnings, deformed
    )


def _check_pixel_size(
    headings: list[Heading], indices: dict[str, int], section: MapSection
) -> None:
    """Refuse a pixel's size as the unit when calibrated columns were chosen over the pixels."""
    chosen = headings[indices["x"]]
    is_size = section.unit and any(map(str.isdigit, section.unit)) and size_of(section.unit) != 1
    if is_size and not (section.columns.x or chosen.unit) and any(map(in_pixels, headings)):
        raise InputError(
            f"column {chosen.text!r} is calibrated, but specimen.unit is a pixel's size. Give the "
            "unit of the calibration, or name the pixels' columns in specimen.columns."
        )


def _is_grid(points: Array) -> bool:
    """Whether the points lie in exact rows and columns, which shows that they are undeformed."""
    return len(np.unique(points[:, 0])) * len(np.unique(points[:, 1])) <= 4 * len(points)


def _distinct(points: Array, displacement: Array, name: str) -> tuple[Array, Array]:
    """Keep one copy of each point. Refuse a map in which many copies move differently.

    Elements may each list their own copy of a node, but only a crack's two faces should differ.
    """
    first, _, differs = copies(points @ [1, 1j], displacement, 1e-3)
    if differs.sum() > len(first) / 4:
        raise InputError(
            f"{name}: many points are listed again with other displacements. Export one load step "
            "alone, or choose one layer with specimen.z."
        )
    return points[first], displacement[first]


def _source(export: Export, index: int, unit: str) -> str:
    text = export.headings[index].text
    return f"column {index + 1}{f' {text!r}' if text else ''}, in {unit}"
