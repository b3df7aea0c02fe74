"""The tractions that stand for a moment, a pin and a load that varies. Totals are per thickness."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from specimens.base.arrays import Array, Point, as_point, cross, heading, left_of, unit
from specimens.base.errors import require
from specimens.geometry.curves import Arc, Curve, Line, length_rule, split
from specimens.model.loads import Bearing, BoundaryLoad, Force, LinearTraction
from specimens.model.outline import Specimen


def lumped(load: BoundaryLoad) -> tuple[Array, Array]:
    """Return points, and forces at them, that have the load's resultant and moment."""
    if isinstance(load.place, tuple):
        assert isinstance(load, Force)
        return np.array([load.place]), np.array([load.vector])
    t, lengths = length_rule(load.place)
    points, normals = load.place.point(t), -left_of(unit(load.place.velocity(t)))
    return points, load.traction(points, normals) * lengths[:, None]


def varying(
    curves: Sequence[Curve], path: Sequence[Point], values: Array
) -> Iterator[LinearTraction]:
    """Yield a load that varies linearly between its `values` at the two ends of the path."""
    ends = path[0], path[-1]
    require(ends[0] != ends[1], "a load that varies needs a first and a last point that differ.")
    for curve in curves:
        if values.ndim == 1:
            yield LinearTraction(curve, ends, pressures=as_point(values))
        else:
            yield LinearTraction(curve, ends, (as_point(values[0]), as_point(values[1])))


def bending(curves: Sequence[Curve], moment: float) -> Iterator[LinearTraction]:
    """Return a moment as a normal stress, linear about the centroid of a straight stretch.

    The stretch may have gaps.
    """
    ends = np.array([(curve.start, curve.end) for curve in curves])
    lengths = np.array([curve.length for curve in curves])
    along = unit(np.array(curves[int(lengths.argmax())].tangent(0.0)))
    centre = lengths @ ends.mean(axis=1) / lengths.sum()
    require(
        all(isinstance(curve, Line) for curve in curves)
        and np.abs(cross(along, ends - centre)).max() < 1e-4 * lengths.sum(),
        "a moment needs a straight stretch of the boundary. Give one edge, or two forces.",
    )
    arms = (ends.mean(axis=1) - centre) @ along
    reach, inertia = lengths.sum(), lengths @ (arms**2 + lengths**2 / 12)
    points = as_point(centre), as_point(centre + reach * along)
    vectors = (0.0, 0.0), as_point(moment * reach / inertia * left_of(along))
    return (LinearTraction(curve, points, vectors) for curve in curves)


def bearing(hole: Sequence[Curve], force: Array, contact: float) -> list[Bearing]:
    """Return a pin's pressure, as a cosine over `contact` degrees about the force's direction.

    Half of the contact is enough where a plane of symmetry runs along the force.
    """
    ahead, half = unit(force), math.radians(contact) / 2
    pushed: list[Curve] = []
    sides = np.zeros(2)  # the angle of contact on each side of the force
    for arc in hole:
        assert isinstance(arc, Arc)
        marks = heading(math.atan2(*ahead[::-1]) + np.array([-half, half]))
        for piece in split(arc, arc.nearest(arc.centre + marks * arc.semi_axes).tolist(), 1e-7):
            assert isinstance(piece, Arc)
            outwards = piece.point(0.5) - arc.centre
            middle = math.atan2(cross(ahead, outwards), ahead @ outwards)
            if abs(middle) < half:
                pushed.append(piece)
                reach = abs(piece.sweep) / 2
                sides += np.clip(reach + np.array([middle, -middle]), 0, 2 * reach)
    require(
        sides.max() > 0 and all(min(side, abs(side - half)) < 1e-3 * half for side in sides),
        "the pin would bear on a part of its hole that is not all there. Check its direction.",
    )
    loads = [Bearing(piece, as_point(ahead), contact) for piece in pushed]
    total = sum(lumped(load)[1].sum(axis=0) @ ahead for load in loads)
    return [replace(load, vector=as_point(force / total)) for load in loads]


def per_unit(specimen: Specimen, force: float) -> Specimen:
    """Scale the one load case from `force` to 1 N, so that all forces share one solve."""

    def divided(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(divided, value))
        return float(f"{value / force:.13g}")  # rounding makes two forces give the very same loads

    sizes = ("vector", "vectors", "value", "pressures")
    loads = tuple(
        replace(load, **{name: divided(v) for name, v in vars(load).items() if name in sizes})
        for load in specimen.outline.loads[0]
    )
    return replace(specimen, outline=replace(specimen.outline, loads=(loads,)), weights=(force,))
