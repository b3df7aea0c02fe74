"""Any plane shape, drawn point by point."""

from pydantic import field_validator

from gsif.case.boundary import BoundarySection, conditions_of
from gsif.case.orthotropic import AnyMaterialSection
from gsif.case.sections import Length, Section, Size
from gsif.case.shapes import Polygon, Polyline, ShapeSection, curves_of
from gsif.kinds._common import ANALYSIS_TEMPLATE, MATERIAL_TEMPLATE, UNITS_TEMPLATE
from gsif.plane.pipeline import PlaneCase
from specimens.drawing import Drawing, drawn_specimen
from specimens.outline import Region, Specimen


class SymmetrySection(Section):
    """The planes x = … and y = … that make a half or quarter model whole."""

    x: Length | None = None
    y: Length | None = None


class OutlineSection(Section):
    kind: str
    thickness: Size
    points: Polygon
    holes: tuple[ShapeSection, ...] = ()
    cracks: tuple[Polyline, ...] = ()
    symmetry: SymmetrySection | None = None


class RegionSection(ShapeSection):
    material: AnyMaterialSection

    @field_validator("material")
    @classmethod
    def _is_elastic(cls, material: AnyMaterialSection) -> AnyMaterialSection:
        material.any_elasticity("stress")
        return material


class OutlineCase(PlaneCase):
    specimen: OutlineSection
    boundary: tuple[BoundarySection, ...] = ()
    region: tuple[RegionSection, ...] = ()

    def build_specimen(self) -> Specimen:
        shape, plane = self.specimen, self.analysis.plane
        planes = (shape.symmetry.x, shape.symmetry.y) if shape.symmetry else ()
        regions = [
            Region((region.loop,), region.material.any_elasticity(plane), f"region.{index}")
            for index, region in enumerate(self.region)
        ]
        drawing = Drawing(
            (curves_of(shape.points, closed=True), *(hole.loop for hole in shape.holes)),
            tuple(curve for crack in shape.cracks for curve in curves_of(crack, closed=False)),
            tuple(regions),
            tuple((axis, at) for axis, at in enumerate(planes) if at is not None),
        )
        return drawn_specimen(drawing, conditions_of(self.boundary), shape.thickness)


CASE = OutlineCase
TEMPLATE = f"""{UNITS_TEMPLATE}
[specimen]
kind = "outline"
thickness = 10
points = [                  # in either direction; a crack goes in and comes back
  [0, 0], [60, 0], [60, 20], [20, 20], [20, 60], [0, 60],
]                           # {{ at = [20, 20], radius = 2 }} rounds a corner off
                            # {{ through = [x, y] }} between two points makes an arc
# holes = [{{ centre = [10, 45], radius = 3 }}, [[35, 8], [40, 8], [40, 12], [35, 12]]]
# cracks = [[[8, 30], [12, 31]]]

[[boundary]]                # a place: along = [p, q, ...] or at = p
along = [[0, 60], [20, 60]]
fix = "xy"                  # or displacement, traction, pressure or force

[[boundary]]
along = [[60, 0], [60, 20]]
force = [0, -500]           # the total; load factors multiply every load

# [[region]]                # a part of another material; it may overhang the body
# points = [[45, -1], [61, -1], [61, 21], [45, 21]]
# material = {{ E = "70 GPa", nu = 0.33 }}
{MATERIAL_TEMPLATE}{ANALYSIS_TEMPLATE}"""
