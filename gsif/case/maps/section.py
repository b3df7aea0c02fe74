"""The [specimen] table of a displacement map, and the unit of each column."""

from typing import Annotated

from pydantic import BeforeValidator

from gsif.case.sections import FilePath, Length, Section, checked_by, listed, must
from gsif.io import units
from gsif.io.displacements.columns import Column, in_pixels
from gsif.io.displacements.request import Step
from gsif.io.tables.heading import Heading
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError, error_context


def size_of(unit: str) -> float:
    """Return the size in mm of a unit such as "µm", or of a pixel such as "0.02 mm"."""
    written = unit.lower() if unit.isupper() else unit
    is_size = unit[:1].isdigit() or unit[:1] == "."
    size = units.to_internal(unit if is_size else f"1 {written}", units.LENGTH)
    if not 1e-12 < size < 1e12:
        raise InputError(f"{unit!r} is too small or too large to be a unit of length.")
    return size


def _column(value: object) -> object:
    return int(value) if isinstance(value, str) and value.isdecimal() else value


def _step(value: object) -> object:
    value = _column(value.strip().lower() if isinstance(value, str) else value)
    if isinstance(value, bool) or not (value in (None, "last") or isinstance(value, int | float)):
        raise InputError('give the step\'s number in the file, counted from 1, or "last".')
    return value


def _by_role(columns: object) -> object:
    """Turn a list of columns into a table, by the list's length."""
    if not isinstance(columns, list | tuple):
        return columns
    roles = {1: ["displacement"], 2: ["ux", "uy"], 4: ["x", "y", "ux", "uy"]}
    if len(columns) not in roles:
        raise InputError("list x, y, ux and uy; or ux and uy; or the displacement vector's name.")
    return dict(zip(roles[len(columns)], columns, strict=True))


_one_or_more = BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value])
Unit = Annotated[str, checked_by(size_of)]
ColumnName = Annotated[Column, BeforeValidator(_column)]


class ColumnsSection(Section):
    """The columns of a map. Each is named by its heading, or by its number counted from 1."""

    x: ColumnName | None = None
    """The column of x coordinates."""
    y: ColumnName | None = None
    """The column of y coordinates."""
    z: ColumnName | None = None
    """The column of z coordinates, which `specimen.z` needs."""
    ux: ColumnName | None = None
    """The column of displacements along x."""
    uy: ColumnName | None = None
    """The column of displacements along y."""
    displacement: str | None = None
    """The name of the displacement vector, in place of `ux` and `uy`."""


class MapSection(Section):
    """The [specimen] table of a displacement map."""

    kind: str
    """The kind of specimen. `gsif new` lists the kinds."""
    file: Annotated[tuple[FilePath, ...], _one_or_more, must(len, "name at least one file.")]
    """The file of displacements, or a list of files, relative to the case file. Several tables are
    matched by node number.
    """
    unit: Unit | None = None
    """The file's unit of length, or the size of a pixel, as in `"0.02 mm"`. By default it is the
    unit in the headings, or else mm with a warning.
    """
    displacement_unit: Unit | None = None
    """The unit of the displacements, if it differs from that of the coordinates."""
    columns: Annotated[ColumnsSection, BeforeValidator(_by_role), listed] = (
        ColumnsSection.model_construct()
    )
    """The columns to use: `[x, y, ux, uy]`, `[ux, uy]`, a vector's name, or a table. Columns with
    usual names are found without it.
    """
    step: Annotated[Step | None, BeforeValidator(_step)] = None
    """The load step to take from a file that holds several: `"last"`, or its number counted from
    1.
    """
    part: str | None = None
    """The part instance to take from an Abaqus report."""
    z: Length | None = None
    """The z coordinate of the plane of nodes to take from a solid model, in mm. It is needed if z
    varies by more than 2 % of the map's width.
    """
    deformed: bool | None = None
    """Whether the coordinates are those under load. By default they are if the program writes them
    so, or names them like `x_def`.
    """
    symmetry: bool = False
    """Whether the map is a half model in mode I."""


def column_units(
    headings: dict[str, Heading], section: MapSection
) -> tuple[dict[str, str], list[Diagnostic]]:
    """Return each column's unit, and the warnings on any that had to be assumed.

    A column takes its heading's unit, or that of its vector's other components, or the case's.
    Failing those, coordinates are in mm and displacements are in the unit of x.
    """
    found: dict[str, str] = {}
    warnings = []
    coordinates, displacements = [role for role in headings if role[0] != "u"], ["ux", "uy"]
    displacement_key = "displacement_unit" if section.displacement_unit else "unit"
    for roles, key in ((coordinates, "unit"), (displacements, displacement_key)):
        stated = getattr(section, key)
        written = {role: headings[role].unit for role in roles if headings[role].unit}
        for role, unit in written.items():
            _check_heading(
                headings[role], stated, key, strict=roles is coordinates or key != "unit"
            )
            found[role] = stated if in_pixels(headings[role]) else unit
        fallback = next((found[role] for role in written), stated)
        if fallback is None:
            fallback = found.get("x", "mm")
            if roles is coordinates:
                warnings.append(diagnose("map-unit-missing", "specimen.unit"))
            elif headings["x"].unit:
                warnings.append(diagnose("map-displacement-unit-missing", unit=fallback))
        found = dict.fromkeys(roles, fallback) | found
    return found, warnings


def _check_heading(heading: Heading, stated: str | None, key: str, *, strict: bool) -> None:
    """Refuse pixels of no stated size, and if `strict`, a unit that contradicts the case's."""
    if in_pixels(heading):
        if stated is None or not any(map(str.isdigit, stated)):
            raise InputError(
                f"column {heading.text!r} is in pixels. Give a pixel's size, as in "
                f'specimen.{key} = "0.02 mm".'
            )
        return
    with error_context(f"column {heading.text!r}"):
        size = size_of(heading.unit)
    if strict and stated and size != size_of(stated):
        raise InputError(
            f"column {heading.text!r} is in {heading.unit}, but specimen.{key} is {stated!r}. "
            "Correct one of them."
        )
