"""The plane of symmetry of a half model, and what lies on it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from specimens.base.arrays import Array, Point, as_point, unit
from specimens.custom.loading.conditions import covers, place_ends
from specimens.geometry.curves import Arc, Curve, Line, Loop, split
from specimens.geometry.network import WELD, cut_at
from specimens.materials.orthotropic import Orthotropy
from specimens.model.loads import Place
from specimens.model.outline import Notch, Outline, Region, Support


@dataclass(frozen=True)
class Mirror:
    """The plane on which coordinate `axis` equals `position`."""

    axis: int
    position: float

    def __str__(self) -> str:
        return f"{'xy'[self.axis]} = {self.position:g}"

    def side(self, outline: Outline) -> int:
        """Return +1 or −1 for a body on one side of the plane, and 0 for one that spans it."""
        points = np.concatenate([curve.point(np.linspace(0, 1, 33)) for curve in outline.loops[0]])
        offsets = (points[:, self.axis] - self.position) / outline.size
        return int(offsets.min() > -WELD) - int(offsets.max() < WELD)

    def contains(self, place: Place, slack: float) -> bool:
        offsets = np.array(place_ends(place))[:, self.axis] - self.position
        return not isinstance(place, Arc) and bool(np.abs(offsets).max() < slack)

    def folds_back(self, drawn: Outline, whole: Outline) -> bool:
        """Tell whether `symmetry.fold` undoes this mirror. It needs the plane exactly at 0."""
        pins = np.abs(whole.point_loads[:, self.axis])
        offsets = np.abs(drawn.curve_set.starts[:, self.axis]) / drawn.size
        is_inexact = ((offsets > 1e-15) & (offsets < WELD)).any()
        is_inexact |= ((pins > 0) & (pins < WELD * drawn.size)).any()
        return self.position == 0 and self.side(drawn) > 0 and not is_inexact

    def clipped(self, loop: Loop, side: int, slack: float) -> Loop:
        """Clip a loop to one side of the plane, and close it with lines along the plane."""
        origin, along = self.position * np.eye(2)[self.axis], np.eye(2)[1 - self.axis]
        pieces = [p for c in loop for p in split(c, c.crossings(origin, along)[1].tolist())]
        kept = [p for p in pieces if side * (p.at(0.5)[self.axis] - self.position) > slack]
        closed: list[Curve] = []
        for piece, following in zip(kept, kept[1:] + kept[:1], strict=True):
            gap = Line(piece.end, following.start)
            closed += [piece, gap] if gap.length > slack else [piece]
        return tuple(closed)

    def vector(self, vector: Point) -> Point:
        return as_point(self._signs * vector)

    def point(self, point: Point) -> Point:
        return as_point(point * self._signs + (1 - self._signs) * self.position)

    def curve(self, curve: Curve) -> Curve:
        """Return the curve's image, reversed so that the material stays on its left."""
        if isinstance(curve, Line):
            return Line(self.point(curve.end), self.point(curve.start))
        flip = math.pi * (self.axis == 0)
        angles = flip - curve.last_angle, flip - curve.first_angle
        return Arc(self.point(curve.centre), curve.semi_axes, *angles)

    @property
    def _signs(self) -> Array:
        return 1 - 2 * np.eye(2)[self.axis]


def onto_mirrors(notch: Notch, axes: list[int], slack: float) -> Notch:
    """Put the notch exactly on any plane through the origin that it misses only by rounding."""
    off = ~(np.isin([0, 1], axes) & (np.abs(notch.tip) < slack))
    bisector = unit(notch.bisector * off) if not off.all() else np.array(notch.bisector)
    return replace(notch, tip=as_point(notch.tip * off + 0.0), bisector=as_point(bisector))


def is_own_image(region: Region) -> bool:
    """Tell whether the material is the same when mirrored along x or y."""
    material = region.elasticity
    return not isinstance(material, Orthotropy) or abs(math.remainder(material.axis, 90)) < 1e-9


def condition_ends(outline: Outline) -> Array:
    """Return the points where each support and load begins and ends."""
    return np.reshape([end for place in outline.places for end in place_ends(place)], (-1, 2))


def pieces_and_cuts(outline: Outline, mirror: Mirror) -> tuple[list[Curve], list[Curve]]:
    """Return the boundary, divided at its conditions, and the pieces constrained on the plane."""
    slack = WELD * outline.size
    pieces = cut_at(outline.curves, condition_ends(outline), slack)
    fixed = [s.place for s in outline.supports if isinstance(s, Support) and mirror.axis in s.axes]
    return pieces, [
        piece
        for piece in pieces
        if mirror.contains(piece, slack)
        and any(covers(place, piece, 0.5, slack) for place in fixed)
    ]
