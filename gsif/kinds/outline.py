"""Any plane shape, drawn point by point."""

from collections.abc import Iterator
from dataclasses import replace

from gsif.case.tables.shapes import HoleSection, Polygon, curves_of, named_points
from gsif.kinds._common import UNITS_TEMPLATE, USUAL_TABLES
from gsif.kinds._drawn import DrawnCase, DrawnSection
from specimens.base.arrays import Point
from specimens.base.errors import InputError
from specimens.custom.loading.conditions import Condition
from specimens.model.outline import Specimen


class OutlineSection(DrawnSection):
    """The [specimen] table of an outline."""

    points: Polygon
    """The outer boundary, as a list of points in either direction. An edge crack goes in, and comes
    back along the same line.
    """
    holes: tuple[HoleSection, ...] = ()
    """The holes. Each is a list of points, or a table with a `centre`."""

    def named_points(self) -> Iterator[tuple[str, Point]]:
        yield from named_points(self.points, closed=True)
        yield from (named for hole in self.holes for named in hole.named_points())
        yield from super().named_points()


class OutlineCase(DrawnCase):
    specimen: OutlineSection
    """The body's shape."""

    def build_specimen(self) -> Specimen:
        conditions: list[Condition] = []
        for index, table in enumerate(self.boundary):
            if table.group is not None:
                raise InputError(
                    f"boundary.{index}.group: only a mesh has groups. Use along or at."
                )
            conditions += table.conditions(f"boundary.{index}")
        shape = self.specimen
        loops = [curves_of(shape.points, closed=True), *(hole.loop for hole in shape.holes)]
        drawing = self.drawing(loops, [(region.loop,) for region in self.region])
        unassessed = tuple(hole.loop[0] for hole in shape.holes if hole.assess is False)
        return self.loaded(replace(drawing, unassessed=unassessed), conditions)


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
fix = "xy"                  # or displacement, traction, pressure, force, moment or pin

[[boundary]]
along = [[60, 0], [60, 20]]
force = [0, -500]           # the total; load factors multiply every load

# [[region]]                # a part of another material; it may overhang the body
# points = [[45, -1], [61, -1], [61, 21], [45, 21]]
# material = {{ E = "70 GPa", nu = 0.33 }}
{USUAL_TABLES}"""
