"""Shapes in a case file: lists of points with arcs and notches, circles, ellipses and slits."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any

import numpy as np
from pydantic import model_validator

from gsif.case.sections import Extent, Section, Size, checked_by, must
from gsif.case.tables.boundary import Position, pair
from gsif.case.tables.notch import DrawnNotch
from specimens.base.arrays import Point, as_point
from specimens.base.errors import InputError, require
from specimens.custom.body import MOST_CURVES
from specimens.geometry.curves import Arc, Loop
from specimens.geometry.sketch import Vertex, ellipse, sketched
from specimens.standard.cutting import notched, slit

_BAD_NAME = "a name cannot be blank or a bare number, as notches go by number too."
Name = Annotated[str, must(lambda name: name.strip() and not name.isdecimal(), _BAD_NAME)]


class VertexSection(Section):
    """`[x, y]`, `{ through = [x, y] }`, or `{ at = [x, y] }` with a `radius` or a `notch`."""

    at: Position | None = None
    """A corner [x, y], in mm. A bare `[x, y]` is short for it."""
    radius: Extent | None = None
    """The radius of an arc that rounds the corner off, tangent to its two straight edges, in mm."""
    through: Position | None = None
    """A point [x, y] on a circular arc from the point before to the point after. It stands in place
    of `at`.
    """
    notch: DrawnNotch | None = None
    """A notch whose axis starts at this point."""
    name: Name | None = None
    """The name that the notch here has in results and figures, and for `--notch`. It may not be a
    bare number.
    """

    @model_validator(mode="before")
    @classmethod
    def _from_pair(cls, value: Any) -> Any:
        return value if isinstance(value, dict) else {"at": value}

    def _check(self) -> None:
        extras = [extra for extra in (self.radius, self.through, self.notch) if extra]
        if (self.at is None) == (self.through is None) or len(extras) > 1:
            raise InputError(
                "write [x, y], { at = [x, y], radius = r }, { at = [x, y], notch = {...} } or "
                "{ through = [x, y] }."
            )

    @property
    def point(self) -> Point:
        return self.at or self.through or (0.0, 0.0)


def curves_of(points: tuple[VertexSection, ...], closed: bool) -> Loop:
    """Return the lines and arcs that the points draw, with their fillets and notches."""
    if not 1 <= len(points) <= MOST_CURVES:
        raise InputError(f"it has {len(points)} points, and takes 2 to {MOST_CURVES}.")
    curves = sketched([Vertex(p.point, p.radius or 0.0, p.at is None) for p in points], closed)
    for vertex in points:
        if notch := vertex.notch:
            require(closed, "a crack can have no notch in it.")
            curves = notched(curves, vertex.point, notch.inwards, notch.shape, notch.slot or 0.0)
    return curves


def named_points(points: tuple[VertexSection, ...], closed: bool) -> Iterator[tuple[str, Point]]:
    """Yield each vertex's name, with the tip or a point of the root that the vertex draws."""
    for vertex in points:
        if vertex.name and vertex.notch:
            yield vertex.name, vertex.notch.tip(vertex.point)
        elif vertex.name and vertex.radius:
            arcs = [curve for curve in curves_of(points, closed) if isinstance(curve, Arc)]
            gaps = [math.dist(_apex(arc), vertex.point) for arc in arcs]
            yield vertex.name, arcs[gaps.index(min(gaps))].at(0.5)
        elif vertex.name:
            yield vertex.name, vertex.point


def _apex(arc: Arc) -> Point:
    """Return the point where the tangents at an arc's ends meet."""
    return as_point(arc.centre + np.subtract(arc.at(0.5), arc.centre) / math.cos(arc.sweep / 2))


# The points are drawn as the case is read, so that an error names their key.
Polygon = Annotated[tuple[VertexSection, ...], checked_by(partial(curves_of, closed=True))]
Polyline = Annotated[tuple[VertexSection, ...], checked_by(partial(curves_of, closed=False))]


class ShapeSection(Section):
    """A list of points, or a table with `points`, or with `centre` and `radius` or `semi_axes`."""

    points: Polygon | None = None
    """The shape's boundary, as a list of points in either direction."""
    centre: Position | None = None
    """The centre [x, y] of a circle or an ellipse, in mm."""
    radius: Size | None = None
    """The circle's radius, in mm."""
    semi_axes: Annotated[tuple[Size, Size], pair] | None = None
    """The ellipse's semi-axes along x and y, in mm."""

    @model_validator(mode="before")
    @classmethod
    def _from_points(cls, value: Any) -> Any:
        return {"points": value} if isinstance(value, list | tuple) else value

    def _check(self) -> None:
        sizes = [size for size in (self.points, self.radius, self.semi_axes) if size]
        if len(sizes) != 1 or (self.centre is None) == (self.points is None):
            raise InputError("give points, or a centre with one of radius and semi_axes.")

    @property
    def loop(self) -> Loop:
        if self.centre is None:
            return curves_of(self.points or (), closed=True)
        return ellipse(self.centre, self.semi_axes or (self.radius or 0.0,) * 2)

    def named_points(self) -> Iterator[tuple[str, Point]]:
        return named_points(self.points or (), closed=True)


class HoleSection(ShapeSection):
    """A hole: a closed shape, or a `centre` with a `notch` to each side of it."""

    notch: DrawnNotch | None = None
    """Two such notches, back to back at the `centre`, make a crack, a slot or a rhombus."""
    name: Name | None = None
    """The name that the notches of a hole with a `centre` have in results and figures. They are
    numbered, as in `bore-1`.
    """
    assess: bool | None = None
    """`false` leaves a circular or elliptical hole out of the result's notches."""

    def _check(self) -> None:
        is_curved = bool(self.radius or self.semi_axes)
        if self.notch is None:
            super()._check()
        elif self.centre is None or self.points or is_curved:
            raise InputError("a hole with a notch takes a centre, and no other shape.")
        require(not (self.notch and self.notch.slot), "only a notch in an edge can have a slot.")
        require(self.assess is not False or is_curved, "only a round hole can be left unassessed.")
        require(not (self.name and self.points), "name the points of this hole, one by one.")

    @property
    def loop(self) -> Loop:
        if self.notch and self.centre:
            return slit(self.centre, self.notch.inwards, self.notch.shape)
        return super().loop

    def named_points(self) -> Iterator[tuple[str, Point]]:
        yield from super().named_points()
        for end in (0, 1) if self.name else ():
            if self.name and self.notch and self.centre:
                yield self.name, self.notch.tip(self.centre, 1 - 2 * end)
            elif self.name:
                yield self.name, self.loop[0].at(end / 2)
