"""What an outline and a mesh share: conditions, regions, cracks and planes of symmetry."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, field_validator, model_validator

from gsif.case.families.plane import PlaneCase
from gsif.case.materials.orthotropic import AnyMaterialSection
from gsif.case.materials.section import MaterialSection
from gsif.case.sections import Computed, Length, Section, Size, Stress, listed
from gsif.case.tables.boundary import BoundarySection, Position, pair
from gsif.case.tables.interface import InterfaceSection
from gsif.case.tables.load import DrawnLoad
from gsif.case.tables.shapes import Name, Polyline, ShapeSection, curves_of, named_points
from specimens.base.arrays import Point
from specimens.base.errors import InputError, error_context
from specimens.custom.drawing import Drawing, drawn_specimen
from specimens.custom.loading.conditions import Condition
from specimens.custom.loading.temperature import with_temperature
from specimens.custom.loading.tractions import per_unit
from specimens.custom.naming import Naming
from specimens.custom.weight import Weight
from specimens.geometry.curves import Loop
from specimens.materials.isotropic import Elasticity, Plane
from specimens.model.loads import ThermalStrain
from specimens.model.outline import Region, Specimen


class SymmetrySection(Section):
    """The planes x = … and y = … that make a half or quarter model whole."""

    x: Length | None = None
    """The x coordinate of a plane of symmetry that is normal to x, in mm."""
    y: Length | None = None
    """The y coordinate of a plane of symmetry that is normal to y, in mm."""


def _as_planes(value: object) -> object:
    """Accept "y" for the plane y = 0, and "xy" or ["x", "y"] for both planes."""
    if isinstance(value, dict | SymmetrySection):
        return value
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    parts = ["x", "y"] if text == "xy" else text.split(",")
    planes = [re.fullmatch(r"\s*([xy])\s*(?:=(.+))?", part) for part in parts]
    if not all(planes):
        raise InputError(f"it is {value!r}. Name the plane of symmetry, as in {{ y = 0 }}.")
    return {plane[1]: (plane[2] or "0").strip() for plane in planes if plane}


def _as_cracks(value: object) -> object:
    """Accept a single crack in place of a list of them, and drop any crack of zero length."""
    first = value[0] if isinstance(value, list | tuple) and value else None
    is_point = isinstance(first, list | tuple) and first and isinstance(first[0], int | float | str)
    runs = [value] if is_point else value
    return [run for run in runs if not _has_zero_length(run)] if isinstance(runs, list) else runs


def _has_zero_length(run: object) -> bool:
    """Whether formulas have made a crack's two ends equal, which is how they leave it out."""
    if not isinstance(run, list) or len(run) != 2:
        return False
    ends: list[Any] = [point.get("at") if isinstance(point, dict) else point for point in run]
    return (
        isinstance(ends[0], list)
        and ends[0] == ends[1]
        and any(isinstance(number, Computed) for end in ends for number in end)
    )


class Dimension(Section):
    """A dimension line on the specimen's drawing."""

    between: Annotated[tuple[Position, Position], pair]
    """The two points that it measures between, in mm."""
    side: Literal["left", "right", "below", "above"] | None = None
    """The side of the body on which it is drawn. It measures along x `below` and `above`, along y
    `left` and `right`, and by default from point to point.
    """


class DrawnSection(Section):
    """The keys of [specimen] that an outline and a mesh share."""

    kind: str
    """The kind of specimen. `gsif new` lists the kinds."""
    thickness: Size | None = None
    """The body's thickness, in mm, over which forces are totals. A body of revolution has none, and
    a deck may supply it.
    """
    cracks: Annotated[tuple[Polyline, ...], BeforeValidator(_as_cracks)] = ()
    """Cracks to cut into the body, each a list of points in mm. A crack may lie inside, start on an
    edge, kink, curve, branch or cross another.
    """
    symmetry: Annotated[SymmetrySection, BeforeValidator(_as_planes)] | None = None
    """The planes of symmetry of a half or quarter model, as in `{ y = 0 }`. `"y"` is short for y =
    0, and `"xy"` for both planes.
    """
    names: dict[Name, Position] | None = None
    """Names for notches, each with its tip or a point of its root, as in `{ toe = [20, 20] }`."""
    order: Annotated[tuple[str, ...], listed] | None = None
    """The names of the notches to list first. The others are listed by x, and then by y."""
    gross_stress: Stress | None = None
    """The nominal stress on the gross section at the applied load, in MPa. With it, a rounded notch
    reports its stress concentration.
    """
    net_stress: Stress | None = None
    """The nominal stress on the net section at the applied load, in MPa. With it, a rounded notch
    reports its stress concentration.
    """

    def named_points(self) -> Iterator[tuple[str, Point]]:
        yield from (self.names or {}).items()
        yield from (named for run in self.cracks for named in named_points(run, closed=False))

    @property
    def mirrors(self) -> tuple[tuple[int, float], ...]:
        """Each plane of symmetry, as the index of its normal axis and its coordinate."""
        planes = (self.symmetry.x, self.symmetry.y) if self.symmetry else ()
        return tuple((axis, at) for axis, at in enumerate(planes) if at is not None)


class RegionSection(ShapeSection):
    """A [[region]] table: a part of another material, which is bonded to its surroundings."""

    material: AnyMaterialSection
    """The region's material: a name, isotropic constants or orthotropic constants."""

    @field_validator("material")
    @classmethod
    def _is_elastic(cls, material: AnyMaterialSection) -> AnyMaterialSection:
        material.any_elasticity("stress")
        return material


class BodyMaterial(AnyMaterialSection):
    """The main material. If it is orthotropic, it is solved as a region that covers the body."""

    def elasticity(self, plane: Plane, needed_by: str) -> Elasticity:
        if self.E1:
            return Elasticity(self.E1, 0.0, plane)  # a placeholder, which that region covers
        return super().elasticity(plane, needed_by)


class DrawnCase(PlaneCase):
    """A body of any shape, with supports and loads of the user's own."""

    specimen: DrawnSection
    """The body's shape."""
    material: BodyMaterial = BodyMaterial.model_construct()
    """The material of whatever is in no region. It may be isotropic or orthotropic."""
    boundary: tuple[BoundarySection, ...] = ()
    """The supports and the loads. The load factor multiplies every such load, and every prescribed
    displacement.
    """
    region: tuple[RegionSection, ...] = ()
    """The parts of other materials. A region may overhang the body, and a later one covers an
    earlier one.
    """
    interface: tuple[InterfaceSection, ...] = ()
    """The strength and the fracture energy of the bonds between materials."""
    load: DrawnLoad | None = None
    """The force that the loads stand for, a change of temperature, and gravity."""
    dimensions: dict[str, Dimension] | None = None
    """Named dimension lines, which replace the overall sizes on the drawing."""
    load_tables: ClassVar[tuple[str, ...]] = ("boundary",)
    revolves: ClassVar[bool] = True

    @model_validator(mode="after")
    def _has_a_main_material(self) -> Self:
        if self.region and not (self.material.E or self.material.E1):
            raise InputError(
                "whatever is in no [[region]] is of [material], so that needs a name, or E and nu. "
                "If the regions cover the body, move one of their materials there."
            )
        return self

    @model_validator(mode="after")
    def _has_a_thickness_or_an_axis(self) -> Self:
        if not isinstance(self.specimen, DrawnSection):
            return self
        if self.is_round and self.specimen.thickness:
            raise InputError(
                'specimen.thickness: with analysis.plane = "axisymmetric" the body is turned about '
                "the y axis, and has no thickness. Forces are totals round the circle."
            )
        if not (self.is_round or self.specimen.thickness):
            raise InputError(
                'specimen.thickness is missing. Give it, or set analysis.plane = "axisymmetric" '
                "for a body of revolution."
            )
        return self

    @property
    def is_round(self) -> bool:
        """Whether the body is one of revolution."""
        return self.analysis.plane == "axisymmetric"

    def outline(self) -> "DrawnCase":
        """Return the case that holds the drawing. It is this one, except for a specimen file."""
        return self

    def region_material(self, index: int) -> MaterialSection:
        own = self._own_region(index)
        return self.material if own is None else self.region[own].material

    def material_key(self, index: int | None) -> str:
        return super().material_key(self._own_region(index))

    def _own_region(self, index: int | None) -> int | None:
        """Turn the index of an outline's region into that of its [[region]], or None.

        An orthotropic main material is the outline's first region, and has no [[region]].
        """
        if index is None or not self.material.E1:
            return index
        return index - 1 if index else None

    def drawing(
        self,
        loops: Sequence[Loop],
        borders: Sequence[tuple[Loop, ...]],
        smooth: tuple[Point, ...] = (),
    ) -> Drawing:
        """Make the drawing of the body within `loops`, with the `borders` of its regions."""
        parts = [
            (f"region.{index}", border, region.material)
            for index, (region, border) in enumerate(zip(self.region, borders, strict=True))
        ]
        if self.material.E1:
            parts.insert(0, ("material", tuple(loops), self.material))
        # Regions of one material are one piece, unless the case gives a bond between them.
        tables = [vars(one) for one in (self.material, *(part[2] for part in parts))]
        joins = [None if self.interface else tables.index(table) - 1 for table in tables[1:]]
        regions = tuple(
            Region(border, material.any_elasticity(self.analysis.plane), name, joined)
            for (name, border, material), joined in zip(parts, joins, strict=True)
        )
        cracks = tuple(c for run in self.specimen.cracks for c in curves_of(run, closed=False))
        named = [*self.specimen.named_points(), *(n for r in self.region for n in r.named_points())]
        naming = Naming(tuple(named), self.specimen.order or ())
        bonded = tuple(table.stretch(f"interface.{k}") for k, table in enumerate(self.interface))
        drawing = Drawing(tuple(loops), cracks, regions, self.specimen.mirrors, smooth, naming)
        return replace(drawing, is_round=self.is_round, bonded=bonded)

    def loaded(self, drawing: Drawing, conditions: Sequence[Condition]) -> Specimen:
        """Make the specimen: the drawing with its supports, loads, weight and temperature."""
        given, change = self.specimen, self.load.temperature if self.load else None
        drawing = replace(drawing, weight=self._weight())
        specimen = drawn_specimen(drawing, conditions, given.thickness or 1.0, heated=bool(change))
        if self.force and specimen.outline.kinematics == "plane" and not drawing.weight:
            specimen = per_unit(specimen, abs(self.force))
        if change is not None:
            specimen = with_temperature(specimen, self._strain_per_kelvin(), change)
        return replace(specimen, gross_stress=given.gross_stress, net_stress=given.net_stress)

    def _materials(self) -> list[tuple[str, AnyMaterialSection]]:
        """List the key and the material of each of the outline's regions, then the main one."""
        main = [("material", self.material)]
        regions = [(f"region.{k}.material", r.material) for k, r in enumerate(self.region)]
        return [*main, *regions, *main] if self.material.E1 else [*regions, *main]

    def _weight(self) -> Weight | None:
        if not (self.load and self.load.gravity and any(self.load.gravity)):
            return None
        for name, material in self._materials():
            if material.density is None:
                raise InputError(f'load.gravity needs {name}.density, as in "2400 kg/m^3".')
        return Weight(tuple(m.density or 0.0 for _, m in self._materials()), self.load.gravity)

    def _strain_per_kelvin(self) -> ThermalStrain:
        strains = []
        for name, material in self._materials():
            with error_context(name):
                strains.append(material.expansions(self.analysis.plane))
        return ThermalStrain(tuple(strains))
