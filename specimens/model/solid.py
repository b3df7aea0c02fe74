"""A bar or plate in three dimensions, whose notch edges may be inclined."""

import math
from dataclasses import dataclass, replace

import numpy as np

from specimens.base.arrays import Array, Point, as_point
from specimens.base.errors import require
from specimens.geometry.curves import closed_loop
from specimens.model.loads import Force
from specimens.model.outline import Notch, Outline, Specimen
from specimens.model.symmetry import fold


@dataclass(frozen=True)
class Solid:
    """A body between the free faces z = ±thickness/2, under forces that balance.

    `section` is its outline seen along the edges, so notches have their true opening there and
    lengths along `axis` (0 is x, 1 is y) are cos γ times the true ones. `forces` are at their true
    places and spread evenly through the thickness. `faces_constrained` keeps the two faces from
    moving along z, which is plane strain. `half_turn` says that the body and its forces stay as
    they are when z and the coordinate along `axis` both change sign.
    """

    section: Outline
    axis: int
    thickness: float
    inclination: float
    forces: tuple[Force, ...]
    faces_constrained: bool = False
    half_turn: bool = False

    @property
    def cosine(self) -> float:
        return math.cos(math.radians(self.inclination))

    @property
    def slope(self) -> float:
        """How far an edge moves along the axis for each unit of z."""
        return math.tan(math.radians(self.inclination))

    @property
    def edge_length(self) -> float:
        return self.thickness / self.cosine

    @property
    def turn_signs(self) -> Array:
        """The factors on x, y and z in that half turn."""
        return 2 * np.eye(3)[1 - self.axis] - 1

    @property
    def solved_section(self) -> Outline:
        """The part of the section that has to be solved."""
        return fold(replace(self.section, mirrors=(self.axis,) if self.half_turn else ()))

    def frame(self, notch: Notch) -> Array:
        """Return the rows e1, e2 and e3."""
        e1 = np.array([*notch.bisector, 0.0])
        e3 = self.cosine * (np.eye(3)[2] + self.slope * np.eye(3)[self.axis])
        return np.array([e1, np.cross(e3, e1), e3])

    def on_cut(self, points: Array) -> Array:
        """Tell which points of the section lie where a half model was cut from its other half."""
        on_cut = np.abs(points[:, self.axis]) < 1e-13 * self.section.size
        for notch in self.section.notches:  # a crack's face is on the same line
            on_cut &= (points - notch.tip) @ notch.bisector >= 0
        return on_cut

    def edge_point(self, notch: Notch, position: float) -> Array:
        """Return the point at a fraction of the edge, counted along e3."""
        middle = np.array([*notch.tip, 0.0])
        middle[self.axis] /= self.cosine
        return middle + (position - 0.5) * self.edge_length * self.frame(notch)[2]


def extruded(specimen: Specimen, thickness: float, inclination: float = 0.0) -> Solid:
    """Extrude a bend bar or a tension plate, with inclined notches and unit force per thickness."""
    outline = specimen.outline
    notch = outline.notches[0]
    axis = int(abs(notch.bisector[0]) > 0.5)
    forces = tuple(load for load in outline.loads[0] if isinstance(load, Force))
    forces += _reactions(outline, forces)
    solid = Solid(outline, axis, thickness, inclination, forces, half_turn=axis in outline.mirrors)
    corners = np.array([curve.start for curve in outline.loops[0]])
    along, centre = corners[:, axis], notch.tip[axis]
    at_end = np.abs(along) == along.max()
    _require_room(solid, float(np.abs(along[~at_end] - centre).max()), float(along.max()))

    def projected(point: Array | Point, anchor: float) -> Point:
        return as_point(point + np.eye(2)[axis] * anchor * (solid.cosine - 1))

    anchors = np.where(at_end, along, centre)
    loop = closed_loop([projected(*pair) for pair in zip(corners, anchors, strict=True)])
    notches = tuple(replace(each, tip=projected(each.tip, centre)) for each in outline.notches)
    return replace(solid, section=Outline((loop,), notches, (), ((),)))


def _reactions(outline: Outline, forces: tuple[Force, ...]) -> tuple[Force, ...]:
    """Return the two rollers' reactions. They rock freely, so they put no torque on the bar."""
    if not outline.supports:
        return ()
    rollers = [np.asarray(support.place) for support in outline.supports]
    total = sum(force.vector[1] for force in forces)
    moment = sum(force.vector[1] * np.asarray(force.place)[0] for force in forces)
    shares = np.linalg.solve([[1.0, 1.0], [x for x, _ in rollers]], [-total, -moment])
    return tuple(
        Force(as_point(place), (0.0, float(share)))
        for place, share in zip(rollers, shares, strict=True)
    )


def _require_room(solid: Solid, half_mouth: float, end: float) -> None:
    notch = solid.section.notches[0]
    sweep = abs(solid.slope) * solid.thickness / 2
    lip = abs(notch.tip[solid.axis]) + half_mouth / solid.cosine + sweep
    rollers = [np.asarray(support.place) for support in solid.section.supports]
    limit, what = (abs(rollers[0][0]), "a roller") if rollers else (end, "the end")
    require(
        lip < limit,
        f"with notch.inclination = {solid.inclination:g}°, the notch's mouth reaches {lip:.4g} mm "
        f"from the centre, past {what} at {limit:g} mm. Reduce notch.inclination, notch.opening "
        "or specimen.thickness.",
    )
