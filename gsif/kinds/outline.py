"""Any plane shape, drawn point by point."""

from collections.abc import Iterator
from dataclasses import replace

from gsif.case.library import read_template
from gsif.case.tables.shapes import HoleSection, Polygon, curves_of, named_points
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
TEMPLATE = read_template("outline")
