"""A user's mesh or CAD file. Its outline is recovered, and meshed again."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Annotated

from pydantic import BeforeValidator, field_validator

from gsif.case import units
from gsif.case.boundary import BoundarySection
from gsif.case.orthotropic import AnyMaterialSection
from gsif.case.sections import FilePath, Section, Size
from gsif.kinds._common import ANALYSIS_TEMPLATE, MATERIAL_TEMPLATE, UNITS_TEMPLATE
from gsif.kinds.outline import SymmetrySection
from gsif.plane.free_roots import with_peaks_only
from gsif.plane.pipeline import PlaneCase
from meshing.files.contents import FileMesh
from meshing.files.formats import read_mesh
from meshing.files.through_gmsh import FORMATS
from meshing.recovery.groups import faces_of, find_group, places_of
from meshing.recovery.plane import PlaneMesh, plane_mesh
from meshing.recovery.shape import Shape, recover_shape
from specimens.conditions import Condition
from specimens.drawing import Drawing, drawn_specimen
from specimens.errors import InputError
from specimens.outline import Region, Specimen

_SUSPECT_SIZE = 2.0  # mm


def _planes(value: object) -> object:
    """Lets "y" stand for the plane y = 0, and "xy" or ["x", "y"] for both planes."""
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else value
    if not isinstance(text, str):
        return value
    parts = ["x", "y"] if text == "xy" else text.split(",")
    planes = [re.fullmatch(r"\s*([xy])\s*(?:=(.+))?", part) for part in parts]
    if not all(planes):
        raise InputError(f"it is {value!r}. Name the plane of symmetry, as in {{ y = 0 }}.")
    return {plane[1]: (plane[2] or "0").strip() for plane in planes if plane}


class MeshSection(Section):
    kind: str
    file: FilePath
    thickness: Size
    unit: str = "mm"
    symmetry: Annotated[SymmetrySection, BeforeValidator(_planes)] | None = None

    @field_validator("unit")
    @classmethod
    def _is_a_length(cls, unit: str) -> str:
        units.unit_factor(unit, units.LENGTH)
        return unit

    @property
    def scale(self) -> float:
        scale = 1.0 if self.unit == "mm" else units.unit_factor(self.unit, units.LENGTH)
        if scale != 1 and FORMATS.get(self.file.suffix.lower()) in ("step", "iges"):
            raise InputError("specimen.unit: a CAD file declares its own unit. Remove the key.")
        return scale


class GroupRegion(Section):
    group: str
    material: AnyMaterialSection

    @field_validator("material")
    @classmethod
    def _is_elastic(cls, material: AnyMaterialSection) -> AnyMaterialSection:
        material.any_elasticity("stress")
        return material


class MeshCase(PlaneCase):
    specimen: MeshSection
    boundary: tuple[BoundarySection, ...] = ()
    region: tuple[GroupRegion, ...] = ()

    def build_specimen(self) -> Specimen:
        path, symmetry, scale = self.specimen.file, self.specimen.symmetry, self.specimen.scale
        planes = (symmetry.x, symmetry.y) if symmetry else ()
        mirrors = tuple((axis, at) for axis, at in enumerate(planes) if at is not None)
        source = read_mesh(path)
        with _blaming(str(path)):
            mesh = plane_mesh(source, scale, mirrors)
        rows = []
        for index, region in enumerate(self.region):
            with _blaming(f"region.{index}.group"):
                rows.append(faces_of(mesh, find_group(source.groups, region.group)))
        with _blaming(str(path)):
            shape = recover_shape(mesh, rows)
        regions = tuple(
            Region(loops, region.material.any_elasticity(self.analysis.plane), f"region.{index}")
            for index, (region, loops) in enumerate(zip(self.region, shape.regions, strict=True))
        )
        drawing = Drawing(tuple(rim.loop for rim in shape.rims), (), regions, mirrors, shape.smooth)
        conditions = list(self._conditions(source, mesh, shape))
        specimen = drawn_specimen(drawing, conditions, self.specimen.thickness)
        if shape.free_curves:
            elasticity = self.material.elasticity(self.analysis.plane, "a mesh")
            specimen = with_peaks_only(specimen, shape.free_curves, elasticity)
        doubts = self._doubts(source, specimen.outline.size)
        notes = (*source.notes, *doubts, *shape.notes, *specimen.notes)
        return replace(specimen, notes=notes)

    def _conditions(self, source: FileMesh, mesh: PlaneMesh, shape: Shape) -> Iterator[Condition]:
        for index, table in enumerate(self.boundary):
            name = f"boundary.{index}"
            condition = table.condition(name, lambda _: ())
            if table.group is None:
                yield condition
                continue
            with _blaming(f"{name}.group"):
                places = places_of(mesh, shape, find_group(source.groups, table.group))
            if isinstance(places, tuple):
                yield replace(condition, place=places, one_face=True)
                continue
            if table.force:
                condition = replace(condition, value=[part / len(places) for part in table.force])
            yield from (replace(condition, place=point) for point in places)

    def _doubts(self, source: FileMesh, size: float) -> Iterator[str]:
        if size < _SUSPECT_SIZE and "unit" not in self.specimen.model_fields_set:
            yield f'The body is {size:.3g} mm across. If the file is in metres, set unit = "m".'
        if len(source.materials) > len(self.region) + 1:
            yield (
                f"The deck's materials ({', '.join(source.materials)}) are not read. Whatever is "
                "in no [[region]] is of [material]; a region's group may be a material's name."
            )


@contextmanager
def _blaming(culprit: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{culprit}: {error}") from None


CASE = MeshCase
TEMPLATE = f"""{UNITS_TEMPLATE}
[specimen]
kind = "mesh"
file = "part.msh"           # Gmsh, Abaqus or CalculiX .inp, VTU, MED, Nastran, STEP, IGES...
thickness = 10
unit = "mm"                 # of the file's coordinates
# symmetry = {{ y = 0 }}      # a half model; if it has a crack there, fix the ligament along y

[[boundary]]                # a place: group = "name", along = [p, q, ...] or at = p
group = "clamp"
fix = "xy"                  # or displacement, traction, pressure or force

[[boundary]]
group = "load"
force = [0, -500]           # the total; the file's own loads are not read

# [[region]]                # a group of elements of another material
# group = "insert"
# material = {{ E = "70 GPa", nu = 0.33 }}
{MATERIAL_TEMPLATE}{ANALYSIS_TEMPLATE}"""
