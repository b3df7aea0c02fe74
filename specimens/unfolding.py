"""Complete a half model by its mirror image."""

import math
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from specimens.arrays import Array, Point, as_point, spelled, unit
from specimens.body import joined_body
from specimens.bundle import Bundle
from specimens.conditions import covers, place_ends
from specimens.curves import Arc, Curve, Line
from specimens.network import WELD, cut_at, material_angle
from specimens.notches import require
from specimens.orthotropy import Orthotropy
from specimens.outline import Load, Notch, Outline, Place, Pressure, Region, Shift, Support

_Placed = TypeVar("_Placed", Support, Load)
# Rollers on no more than this share of the boundary in their plane may be a beam's supports.
_PAD_SHARE = 0.2


@dataclass(frozen=True)
class Mirror:
    """The plane on which coordinate `axis` equals `position`."""

    axis: int
    position: float

    def __str__(self) -> str:
        return f"{'xy'[self.axis]} = {self.position:g}"

    def side(self, outline: Outline) -> int:
        """+1 or −1 for a body on one side of the plane, and 0 for one that spans it."""
        points = np.concatenate([curve.point(np.linspace(0, 1, 33)) for curve in outline.loops[0]])
        offsets = (points[:, self.axis] - self.position) / outline.size
        return int(offsets.min() > -WELD) - int(offsets.max() < WELD)

    def holds(self, place: Place, slack: float) -> bool:
        offsets = np.array(place_ends(place))[:, self.axis] - self.position
        return not isinstance(place, Arc) and bool(np.abs(offsets).max() < slack)

    def folds_back(self, drawn: Outline, whole: Outline) -> bool:
        """Whether `symmetry.fold`, which takes the plane at 0 to the last digit, undoes this."""
        pins = np.abs(whole.point_loads[:, self.axis])
        offsets = np.abs(drawn.bundle.starts[:, self.axis]) / drawn.size
        is_blurred = ((offsets > 1e-15) & (offsets < WELD)).any()
        is_blurred |= ((pins > 0) & (pins < WELD * drawn.size)).any()
        return self.position == 0 and self.side(drawn) > 0 and not is_blurred

    def vector(self, vector: Point) -> Point:
        return as_point(self._signs * vector)

    def point(self, point: Point) -> Point:
        return as_point(point * self._signs + (1 - self._signs) * self.position)

    def curve(self, curve: Curve) -> Curve:
        """The image, run backwards so that the material stays on its left."""
        if isinstance(curve, Line):
            return Line(self.point(curve.end), self.point(curve.start))
        flip = math.pi * (self.axis == 0)
        angles = flip - curve.last_angle, flip - curve.first_angle
        return Arc(self.point(curve.centre), curve.semi_axes, *angles)

    @property
    def _signs(self) -> Array:
        return 1 - 2 * np.eye(2)[self.axis]


def unfold(outline: Outline, mirror: Mirror) -> Outline:
    """The whole body. The cut is what is held square to the plane, or else all that is on it."""
    slack = WELD * outline.size
    require(
        mirror.side(outline) != 0,
        f"the body lies on both sides of its plane of symmetry, {mirror}. Give one half.",
    )
    pieces, cuts = _pieces_and_cuts(outline, mirror)
    cuts = cuts or [piece for piece in pieces if mirror.holds(piece, slack)]
    require(bool(cuts), f"no edge lies on the plane of symmetry, {mirror}.")

    def on_cut(place: Place) -> bool:
        return any(covers(place, cut, 0.5, slack) for cut in cuts)

    supports = []
    for support in (s for s in outline.supports if isinstance(s, Support)):
        require(
            not on_cut(support.place) or support.axes == (mirror.axis,),
            f"the plane of symmetry, {mirror}, can be held only along {'xy'[mirror.axis]}.",
        )
        if not on_cut(support.place):
            # Symmetry itself keeps a point of the cut on the plane.
            is_kept = isinstance(support.place, tuple) and mirror.holds(support.place, slack)
            axes = tuple(a for a in support.axes if a != mirror.axis or not is_kept)
            supports += [replace(support, axes=axes)] if axes else []
    loads = outline.loads[0]
    require(
        not any(on_cut(load.place) for load in loads),
        f"a load acts on the plane of symmetry, {mirror}, which is inside the whole body. If part "
        f"of that edge is a crack's face, fix the rest along {'xy'[mirror.axis]}.",
    )
    _require_clear_of_plane(outline, mirror, Bundle(cuts))
    kept = [piece for piece in pieces if piece not in cuts]
    regions = [
        replace(region, loops=(*half, *(tuple(map(mirror.curve, loop[::-1])) for loop in half)))
        for region in outline.regions
        for half in [region.loops]
    ]
    for region in outline.regions:
        require(
            _is_own_image(region),
            f"the axes of {region.name} are askew to the plane of symmetry, {mirror}, so the body "
            "does not deform symmetrically. Give the whole of it.",
        )
        require(
            mirror.side(Outline(region.loops, (), (), ())) == mirror.side(outline),
            f"{region.name} reaches across the plane of symmetry, {mirror}. End it there.",
        )
    images = [_image(load, mirror, slack) for load in loads]
    return replace(
        outline,
        loops=joined_body([*kept, *map(mirror.curve, kept)], outline.size),
        supports=tuple(dict.fromkeys([*supports, *(_image(s, mirror, slack) for s in supports)])),
        loads=((*loads, *(i for i in images if not (isinstance(i, Shift) and i in loads))),),
        regions=tuple(regions),
    )


def implied_mirror(outline: Outline) -> Mirror | None:
    """A plane of rollers with half of a notch on it, which is a plane of symmetry by any name."""
    if not all(map(_is_own_image, outline.regions)):
        return None
    slack = WELD * outline.size
    for support in outline.supports:
        if not isinstance(support, Support) or not isinstance(support.place, Line):
            continue
        mirror = Mirror(support.axes[0], support.place.start[support.axes[0]])
        if len(support.axes) > 1 or not mirror.holds(support.place, slack):
            continue
        cuts = _pieces_and_cuts(outline, mirror)[1]
        others = [load.place for load in outline.loads[0]] + [
            s.place for s in outline.supports if not (isinstance(s, Support) and len(s.axes) == 1)
        ]
        if not mirror.side(outline) or any(covers(p, c, 0.5, slack) for p in others for c in cuts):
            continue
        if _are_pads(outline, mirror, cuts):
            continue
        for loop in outline.loops:
            pieces = cut_at(loop, _marks(outline), slack)
            for before, after in zip(pieces, pieces[1:] + pieces[:1], strict=True):
                face = after if before in cuts else before
                is_root = isinstance(face, Arc) and face.sweep < 0
                is_wide = material_angle(before, after) > math.pi / 2 + (-0.01 if is_root else 0.01)
                if (before in cuts) != (after in cuts) and is_wide:
                    return mirror
    return None


def onto_mirrors(notch: Notch, axes: list[int], slack: float) -> Notch:
    """The notch exactly on any of the planes through the origin that it is on to rounding."""
    off = ~(np.isin([0, 1], axes) & (np.abs(notch.tip) < slack))
    bisector = unit(notch.bisector * off) if not off.all() else np.array(notch.bisector)
    return replace(notch, tip=as_point(notch.tip * off + 0.0), bisector=as_point(bisector))


def _are_pads(outline: Outline, mirror: Mirror, cuts: list[Curve]) -> bool:
    """Short rollers under a body that has notches of its own are supports, and no ligament."""
    edges = [curve for curve in outline.curves if mirror.holds(curve, WELD * outline.size)]
    if sum(cut.length for cut in cuts) > _PAD_SHARE * sum(edge.length for edge in edges):
        return False
    return any(
        material_angle(loop[i - 1], curve) > math.pi + 0.01
        or (isinstance(curve, Arc) and curve.sweep < 0)
        for loop in outline.loops
        for i, curve in enumerate(loop)
    )


def _is_own_image(region: Region) -> bool:
    """Whether the material is the same when mirrored along x or y."""
    material = region.elasticity
    return not isinstance(material, Orthotropy) or abs(math.remainder(material.axis, 90)) < 1e-9


def _require_clear_of_plane(outline: Outline, mirror: Mirror, cuts: Bundle) -> None:
    """Refuse what would clash with its own image."""
    slack = WELD * outline.size
    for point in outline.point_loads:
        require(
            not mirror.holds(as_point(point), slack) or cuts.nearest(point)[0].min() < slack,
            f"{spelled(point)} is on both faces of the whole body's crack. Use a point beside the "
            "crack's mouth, or a short stretch of its face.",
        )
    for load in outline.loads[0]:
        if isinstance(load, Shift) and load.vector[mirror.axis]:
            require(
                cuts.nearest(np.array(place_ends(load.place)))[0].min() > slack,
                f"a displacement along {'xy'[mirror.axis]} reaches the plane of symmetry, "
                f"{mirror}, and would tear the body there. End it short of the plane.",
            )


def _marks(outline: Outline) -> Array:
    return np.reshape([end for place in outline.places for end in place_ends(place)], (-1, 2))


def _pieces_and_cuts(outline: Outline, mirror: Mirror) -> tuple[list[Curve], list[Curve]]:
    slack = WELD * outline.size
    pieces = cut_at(outline.curves, _marks(outline), slack)
    held = [s.place for s in outline.supports if isinstance(s, Support) and mirror.axis in s.axes]
    return pieces, [
        piece
        for piece in pieces
        if mirror.holds(piece, slack) and any(covers(place, piece, 0.5, slack) for place in held)
    ]


def _image(item: _Placed, mirror: Mirror, slack: float) -> _Placed:
    if isinstance(item, Pressure):
        return replace(item, place=mirror.curve(item.place))
    place = item.place
    if not isinstance(place, tuple):
        place = mirror.curve(place)
    elif not mirror.holds(place, slack):
        place = mirror.point(place)
    if isinstance(item, Support):
        return replace(item, place=place)
    return replace(item, place=place, vector=mirror.vector(item.vector))
