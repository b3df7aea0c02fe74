"""The one description of a plane body that every specimen kind reduces to."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from specimens.base.arrays import Array, Point
from specimens.base.diagnostics import Diagnostic
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Arc, Curve, Line, Loop
from specimens.materials.interface import Interface
from specimens.materials.isotropic import Elasticity
from specimens.materials.orthotropic import Orthotropy
from specimens.model.loads import Load, Place, ThermalStrain, VolumeLoad
from specimens.model.wedge import Face

#: A junction's sector: its first and last angle from e1, in radians, and its region.
Span = tuple[float, float, int | None]


@dataclass(frozen=True)
class Support:
    """A Dirichlet condition along `axes` (0 is x, 1 is y): zero, or a `PrescribedDisplacement`."""

    place: Place
    axes: tuple[int, ...]


@dataclass(frozen=True)
class SymmetryPlane(Support):
    """A mirror, constrained along its normal, or along itself in an odd load case."""


@dataclass(frozen=True)
class CutEdge(Support):
    """An edge along which a patch was cut from a larger mesh. It is never subdivided."""


@dataclass(frozen=True)
class RigidEdge:
    """An edge in a rigid grip. Edges with the same `grip` move as one, and rotate if it `turns`."""

    place: Line
    grip: int = 0
    turns: bool = False


@dataclass(frozen=True)
class Region:
    """The part of the body within the loops, which is of another material."""

    loops: tuple[Loop, ...]
    elasticity: Elasticity | Orthotropy
    name: str = "region"
    #: An earlier region, or −1 for the main material, from which no interface parts it.
    joins: int | None = None


@dataclass(frozen=True)
class Notch:
    """A sharp tip or a rounded root, with its frame.

    `bisector` is e1, which points into the material. `size` is the smaller of the depth and the
    ligament: the length that a near-tip zone must be small beside. `region` indexes the
    outline's regions, or is None in the main material. A notch is not `plain` if its faces are
    loaded or `curved`, which adds terms to Williams's series beyond the two that lead.
    """

    tip: Point
    bisector: Point
    opening: float
    size: float
    root: Arc | None = None
    region: int | None = None
    plain: bool = True
    curved: bool = False
    name: str | None = None
    #: Results list a lower rank first.
    rank: int = 0
    #: Whether it is the piece of a root on one side of an interface.
    is_cut: bool = False

    @property
    def half_angle(self) -> float:
        """The angle from the bisector to a face, through the material, in radians."""
        return half_angle(self.opening)

    @property
    def has_mode_ii(self) -> bool:
        """Whether A2 can be found. A curved face hides mode II once that is not singular."""
        return not self.curved or self.opening < 102.5

    @property
    def frame(self) -> Array:
        """The rows e1 and e2."""
        x, y = self.bisector
        return np.array([[x, y], [-y, x]])

    def polar(self, points: Array) -> tuple[Array, Array]:
        local = (points - self.tip) @ self.frame.T
        return np.hypot(local[..., 0], local[..., 1]), np.arctan2(local[..., 1], local[..., 0])


@dataclass(frozen=True)
class Junction(Notch):
    """A sharp corner of several materials, of an anisotropic one, or with a constrained face.

    `sectors` run anticlockwise from the first face: each an angle in radians, and a region.
    Inside a body it has no `faces`, and its sectors start and end on the line opposite to e1.
    """

    sectors: tuple[tuple[float, int | None], ...] = ()
    faces: tuple[Face, Face] | None = ("free", "free")

    @property
    def spans(self) -> list[Span]:
        ends = np.cumsum([-self.half_angle, *(width for width, _ in self.sectors)]).tolist()
        return [(ends[k], ends[k + 1], region) for k, (_, region) in enumerate(self.sectors)]

    @property
    def bond_angles(self) -> list[float]:
        """The angle from e1 of each interface that leaves it."""
        spans = self.spans
        is_bonded_behind = self.faces is None and spans[0][2] != spans[-1][2]
        return [first for first, _, _ in spans[not is_bonded_behind :]]


@dataclass(frozen=True)
class Outline:
    """Closed loops with the material on their left, and their supports and loads.

    Each entry of `loads` is one load case. `mirrors` lists the coordinates (0 is x, 1 is y)
    whose change of sign leaves the body and all its loads as they are. `interfaces` are the
    borders of `regions` within the body, cut wherever they meet; a later region covers an earlier.
    """

    loops: tuple[Loop, ...]
    notches: tuple[Notch, ...]
    supports: tuple[Support | RigidEdge, ...]
    loads: tuple[tuple[Load, ...], ...]
    mirrors: tuple[int, ...] = ()
    regions: tuple[Region, ...] = ()
    interfaces: tuple[Curve, ...] = ()
    junctions: tuple[Junction, ...] = ()
    #: Whether half a turn about the origin leaves the body and its stresses as they are.
    half_turn: bool = False
    #: The load cases that each mirror reverses, as it does a shear.
    reversed_cases: tuple[int, ...] = ()
    #: A corner that stays fixed, if the displacement is symmetric only up to a translation.
    anchor: Point | None = None
    #: Each acts in one of the cases of `loads`.
    volume_loads: tuple[VolumeLoad, ...] = ()
    #: How the section stands for a body: a key of `fem.physics.kinematics.KINEMATICS`.
    kinematics: str = "plane"
    #: The size of the cells at the point loads, if the stress near those is wanted.
    load_cell: float | None = None

    @property
    def odd_cases(self) -> list[bool]:
        return [
            bool(self.mirrors) and case in self.reversed_cases for case in range(len(self.loads))
        ]

    @property
    def curves(self) -> list[Curve]:
        return [curve for loop in self.loops for curve in loop]

    @property
    def features(self) -> list[Notch]:
        """The notches and junctions, sorted by rank, then x, then y."""
        found = [*self.notches, *self.junctions]
        return sorted(found, key=lambda n: [n.rank, *(round(x / self.size, 9) for x in n.tip)])

    @property
    def numbered_notches(self) -> list[Notch]:
        """The features that a result lists as its notches: all but its `numbered_corners`."""
        corners = self.numbered_corners
        return [notch for notch in self.features if notch not in corners]

    @property
    def numbered_corners(self) -> list[Junction]:
        """The convex junctions, and after them those inside the body."""
        found = [j for j in self.features if isinstance(j, Junction)]
        return [j for j in found if j.opening >= 180] + [j for j in found if j.faces is None]

    @cached_property
    def curve_set(self) -> CurveSet:
        return CurveSet(self.curves)

    @cached_property
    def extents(self) -> Array:
        """The sides of the bounding box."""
        counts = [(curve, 8 if isinstance(curve, Arc) else 1) for curve in self.loops[0]]
        x, y = zip(*(c.at(k / count) for c, count in counts for k in range(count)), strict=True)
        return np.array([max(x) - min(x), max(y) - min(y)])

    @cached_property
    def size(self) -> float:
        return float(self.extents.max())

    @property
    def places(self) -> list[Place]:
        """Every place that is constrained or loaded."""
        forces = [force for case in self.loads for force in case]
        return [support.place for support in self.supports] + [force.place for force in forces]

    @property
    def point_loads(self) -> Array:
        """The points that carry a concentrated force or reaction."""
        return np.array([place for place in self.places if isinstance(place, tuple)]).reshape(-1, 2)

    def is_on_mirror(self, point: Point) -> bool:
        return any(point[axis] == 0 for axis in self.mirrors)

    def ray_distance(
        self, origins: Array, directions: Array, *, leaving: bool, beyond: Array | float = 0.0
    ) -> Array:
        """Return how far rays run before they leave the material, or enter it, or else infinity.

        Crossings no farther than `beyond` are passed over.
        """
        distances, outwards = self.curve_set.crossings(origins, directions)
        counts = (outwards == leaving) & (distances > beyond + 1e-13 * self.size)
        return np.where(counts, distances, np.inf).min(axis=0)

    def material(self, region: int | None, main: Elasticity) -> Elasticity | Orthotropy:
        return main if region is None else self.regions[region].elasticity

    def expansion(self, region: int | None, weights: Array) -> Array:
        """Return a material's free strain along its three axes, under that mix of load cases."""
        loads = [load for load in self.volume_loads if isinstance(load, ThermalStrain)]
        own = [load.strains[-1 if region is None else region] for load in loads]
        return weights[[load.case for load in loads]] @ np.reshape(own, (-1, 3))

    def region_at(self, points: Array) -> Array:
        """Return the index of the region that contains each point, or −1 in the main material."""
        found = np.full(points.shape[:-1], -1)
        for index, region in enumerate(self.regions):
            border = CurveSet([curve for loop in region.loops for curve in loop])
            found[border.winding(points) % 2 == 1] = index
        return found


@dataclass(frozen=True)
class Specimen:
    """An outline under unit loads, and the multiple of each load case that is applied.

    Specimens that differ only in force, thickness or load angle share an outline, hence a solve.
    `material_free` says that the stresses do not depend on the elastic constants. The nominal
    stresses are those of the applied load, on the whole section and on the ligament, where the
    shape has such. `warnings` are for the user.
    """

    outline: Outline
    weights: tuple[float, ...]
    gross_stress: float | None
    net_stress: float | None
    material_free: bool = True
    warnings: tuple[Diagnostic, ...] = ()
    #: The load cases that stay as they are while a load factor scales the others.
    constant_cases: tuple[int, ...] = ()
    #: The stretches of interface whose constants are known.
    bonds: tuple[tuple[Curve, Interface], ...] = ()
    #: For a half model, each plane's axis and coordinate, and the side of it that was drawn.
    drawn_sides: tuple[tuple[int, float, int], ...] = ()
    #: For a drawing, each named condition's supports and loads. `thickness` makes them totals.
    stated: tuple[Outline, ...] = ()
    thickness: float = 1.0

    def with_volume_load(self, load: VolumeLoad, weight: float) -> "Specimen":
        """Add a load case of its own. It is a constant load, unless it is the only load."""
        outline = self.outline
        others = outline.loads if any(outline.loads) or outline.volume_loads else ()
        case = len(others)
        volume_loads = (*outline.volume_loads, replace(load, case=case))
        return replace(
            self,
            outline=replace(outline, loads=(*others, ()), volume_loads=volume_loads),
            weights=(*self.weights[:case], weight),
            constant_cases=(*self.constant_cases, case) if others else (),
            material_free=False,
        )

    def is_drawn(self, points: Array) -> Array:
        """Tell whether each of the points (n, 2) lies in the drawn part, and not in its image."""
        drawn = np.ones(len(points), dtype=bool)
        for axis, position, side in self.drawn_sides:
            drawn &= side * (points[:, axis] - position) > -1e-9 * self.outline.size
        return drawn


def half_angle(opening: float) -> float:
    """Return half of the material's angle at a notch, in radians, from its opening in degrees."""
    return math.pi - math.radians(opening) / 2
