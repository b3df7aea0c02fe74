"""The mesh that the solver is given."""

from dataclasses import dataclass
from functools import cached_property
from math import inf

from specimens.base.arrays import Array
from specimens.geometry.curves import Arc, Curve
from specimens.model.outline import Notch


@dataclass(frozen=True, eq=False)
class Fan:
    """The rings of similar triangles around a sharp tip.

    `circles` holds the vertices at each of `radii`, from the outermost inwards. Ring k lies
    between circles k and k + 1. Each circle runs clockwise. `faces` run from the tip to the first
    and the last vertex of the outermost circle. Inside a body there are none, and each circle
    ends at its first vertex.
    """

    notch: Notch
    vertex: int
    radii: tuple[float, ...]
    circles: tuple[Array, ...]
    faces: tuple[Curve, ...]


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles whose vertices are numbered in rising order, as hierarchical edges need.

    `arcs` gives the true shape of each curved edge, from its lower vertex to its higher one.
    `corners` are the vertices where the field may be singular, and `exponents` a first guess at the
    power of r in the displacement at each, or infinity. Side k of the boundary runs from corner k
    to the next on its loop. `regions` gives each triangle's region of the outline, or −1.
    `fans` leaves out a tip that is the image of another.
    """

    points: Array
    triangles: Array
    arcs: dict[tuple[int, int], Arc]
    corners: Array
    exponents: Array
    fans: tuple[Fan, ...]
    sides: tuple[Curve, ...]
    regions: Array
    junction_fans: tuple[Fan, ...] = ()

    @cached_property
    def touches(self) -> Array:
        """Whether each triangle touches each corner. It is False where the field is smooth."""
        return (self.triangles[:, :, None] == self.corners).any(axis=1) & (self.exponents < inf)


def add_arc(arcs: dict[tuple[int, int], Arc], first: int, last: int, arc: Arc) -> None:
    """Record the arc that runs from vertex `first` to vertex `last`."""
    if first < last:
        arcs[first, last] = arc
    else:
        arcs[last, first] = arc.part(1.0, 0.0)
