"""The one description of a plane body that every specimen kind reduces to."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from specimens.arrays import Array, Point, cross, left_of
from specimens.curves import Arc, Curve, Line

Loop = tuple[Curve, ...]
Place = Point | Line


@dataclass(frozen=True)
class Support:
    """Holds the displacement along `axes` (0 is x, 1 is y) at zero."""

    place: Place
    axes: tuple[int, ...]


@dataclass(frozen=True)
class Grip:
    """Makes an edge translate as one rigid piece."""

    place: Line


@dataclass(frozen=True)
class Force:
    """A resultant per unit thickness, at a point or spread evenly along a line."""

    place: Place
    vector: Point


@dataclass(frozen=True)
class Notch:
    """A sharp tip or a rounded root, with its frame.

    `bisector` is e1, which points into the material. `size` is the smaller of the depth and the
    ligament: the length that a near-tip zone must be small beside.
    """

    tip: Point
    bisector: Point
    opening: float
    size: float
    root: Arc | None = None

    @property
    def half_angle(self) -> float:
        """The angle from the bisector to a face, through the material, in radians."""
        return half_angle(self.opening)

    @property
    def frame(self) -> Array:
        """The rows e1 and e2."""
        return np.array([self.bisector, left_of(np.array(self.bisector))])

    def polar(self, points: Array) -> tuple[Array, Array]:
        local = (points - self.tip) @ self.frame.T
        return np.hypot(local[..., 0], local[..., 1]), np.arctan2(local[..., 1], local[..., 0])


@dataclass(frozen=True)
class Outline:
    """Closed loops with the material on their left, and what holds and loads them.

    Each entry of `loads` is one load case. `mirrors` lists the coordinates (0 is x, 1 is y)
    whose change of sign leaves the body and all its loads as they are.
    """

    loops: tuple[Loop, ...]
    notches: tuple[Notch, ...]
    supports: tuple[Support | Grip, ...]
    loads: tuple[tuple[Force, ...], ...]
    mirrors: tuple[int, ...] = ()

    @property
    def curves(self) -> list[Curve]:
        return [curve for loop in self.loops for curve in loop]

    @cached_property
    def extents(self) -> Array:
        """The sides of the bounding box."""
        samples = [curve.point(np.linspace(0, 1, 9)) for curve in self.loops[0]]
        return np.ptp(np.concatenate(samples), axis=0)

    @property
    def size(self) -> float:
        return float(self.extents.max())

    @property
    def places(self) -> list[Place]:
        """Every place that is held or loaded."""
        forces = [force for case in self.loads for force in case]
        return [support.place for support in self.supports] + [force.place for force in forces]

    @property
    def point_loads(self) -> Array:
        """The points that carry a concentrated force or reaction."""
        return np.reshape([place for place in self.places if not isinstance(place, Line)], (-1, 2))

    def ray_distance(
        self, origins: Array, directions: Array, *, leaving: bool, beyond: Array | float = 0.0
    ) -> Array:
        """How far rays run before they leave the material, or enter it; infinite if they never do.

        Crossings no farther than `beyond` are passed over.
        """
        shape = np.broadcast_shapes(origins.shape, directions.shape)[:-1]
        nearest = np.full(shape, np.inf)
        for curve in self.curves:
            distances, t = curve.crossings(origins, directions)
            outwards = cross(directions, curve.velocity(t)) > 0
            counts = (outwards == leaving) & (distances > beyond + 1e-13 * self.size)
            nearest = np.minimum(nearest, np.where(counts, distances, np.inf).min(axis=0))
        return nearest


@dataclass(frozen=True)
class Specimen:
    """An outline under unit loads, and the multiple of each load case that is applied.

    Specimens that differ only in force, thickness or load angle share an outline, hence a solve.
    `material_free` says that the stresses do not depend on the elastic constants. The nominal
    stresses are those of the applied load, on the whole section and on the ligament.
    """

    outline: Outline
    weights: tuple[float, ...]
    gross_stress: float
    net_stress: float
    material_free: bool = True


def half_angle(opening: float) -> float:
    """Half of the material's angle at a notch, in radians, from the gap's angle in degrees."""
    return math.pi - math.radians(opening) / 2


def closed_loop(parts: Sequence[Point | Curve]) -> Loop:
    """Join points and curves in order with straight lines, and close the loop."""
    ends = [(p.start, p.end) if isinstance(p, Line | Arc) else (p, p) for p in parts]
    gap = 1e-13 * max(abs(coordinate) for start, _ in ends for coordinate in start)
    loop: list[Curve] = []
    for part, (_, end), (following, _) in zip(parts, ends, ends[1:] + ends[:1], strict=True):
        if isinstance(part, Line | Arc):
            loop.append(part)
        if math.dist(end, following) > gap:
            loop.append(Line(end, following))
    return tuple(loop)
