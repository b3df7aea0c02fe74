"""The loads on a body, per unit thickness."""

from dataclasses import dataclass

import numpy as np

from specimens.base.arrays import Array, Point
from specimens.geometry.curves import Curve

#: Where a crack's two faces coincide, a curve means the face with the material on its left.
Place = Point | Curve


@dataclass(frozen=True)
class BoundaryLoad:
    """A Neumann condition. Its `traction` gives its load vectors and its reciprocal work."""

    place: Place

    def traction(self, points: Array, normals: Array) -> Array:
        """Return the stress vector at points of its curve, given the outward unit normals there."""
        raise NotImplementedError


@dataclass(frozen=True)
class Force(BoundaryLoad):
    """A resultant, at a point or spread evenly along a curve."""

    vector: Point

    def traction(self, points: Array, normals: Array) -> Array:
        assert not isinstance(self.place, tuple)
        return np.broadcast_to(np.divide(self.vector, self.place.length), points.shape)


@dataclass(frozen=True)
class Pressure(BoundaryLoad):
    """A stress that pushes on the boundary, square to it."""

    place: Curve
    value: float

    def traction(self, points: Array, normals: Array) -> Array:
        return -self.value * normals


@dataclass(frozen=True)
class LinearTraction(BoundaryLoad):
    """A stress vector and a pressure that each vary linearly from one of two `points` to the other.

    Both are constant along the lines square to the one that joins the points.
    """

    place: Curve
    points: tuple[Point, Point]
    vectors: tuple[Point, Point] = ((0.0, 0.0), (0.0, 0.0))
    pressures: tuple[float, float] = (0.0, 0.0)

    def traction(self, points: Array, normals: Array) -> Array:
        chord = np.subtract(self.points[1], self.points[0])
        share = (points - self.points[0]) @ chord / (chord @ chord)
        shares = np.stack([1 - share, share], axis=-1)
        return shares @ self.vectors - (shares @ self.pressures)[..., None] * normals


@dataclass(frozen=True)
class Bearing(BoundaryLoad):
    """A pin's pressure on its hole, which is `vector` at its peak.

    It falls as a cosine, to zero at the ends of the `contact`, an angle in degrees.
    """

    place: Curve
    vector: Point
    contact: float = 180.0

    def traction(self, points: Array, normals: Array) -> Array:
        peak = complex(*self.vector)
        angle = np.angle(-(normals @ [1, 1j]) / peak)
        return -abs(peak) * np.cos(angle * 180 / self.contact)[..., None] * normals


@dataclass(frozen=True)
class SectionLoad(BoundaryLoad):
    """A torque or a moment on a body of revolution, as stresses that grow with the radius.

    `torsion` acts round the circle, about +y. `bending` acts along y, as the cosine of the angle
    from the section. Neither is part of the `traction`, which is alike all round and in the plane.
    """

    place: Curve
    torsion: float = 0.0
    bending: float = 0.0

    def traction(self, points: Array, normals: Array) -> Array:
        return np.zeros(points.shape)


@dataclass(frozen=True)
class PrescribedDisplacement:
    """A movement of a support by the vector's components along its constrained axes."""

    place: Place
    vector: Point


Load = Force | Pressure | LinearTraction | Bearing | SectionLoad | PrescribedDisplacement


@dataclass(frozen=True)
class BodyForce:
    """A force per unit volume in one load `case`: in each region, and last in the main material."""

    vectors: tuple[Point, ...]
    case: int = 0


@dataclass(frozen=True)
class ThermalStrain:
    """A free expansion in one load `case`: in each region, and last in the main material.

    Each is the strain along the material's axes 1, 2 and 3, of which 3 is square to the plane.
    """

    strains: tuple[tuple[float, float, float], ...]
    case: int = 0


VolumeLoad = BodyForce | ThermalStrain
