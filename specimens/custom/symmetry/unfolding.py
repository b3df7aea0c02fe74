"""Complete a half model by its mirror image."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from specimens.base.arrays import as_point, format_point, norm
from specimens.base.errors import require
from specimens.custom.body import joined_body
from specimens.custom.loading.conditions import covers, place_ends
from specimens.custom.symmetry.mirror import Mirror, is_own_image, pieces_and_cuts
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Arc, Curve, Line
from specimens.geometry.network import WELD
from specimens.model.loads import (
    Force,
    LinearTraction,
    Load,
    Place,
    PrescribedDisplacement,
    Pressure,
    SectionLoad,
)
from specimens.model.outline import Outline, RigidEdge, Support

_Placed = TypeVar("_Placed", Support, Load)


def unfold(outline: Outline, mirror: Mirror) -> Outline:
    """Return the whole body.

    The halves are joined where the edge is constrained normal to the plane. With no such
    constraint, they are joined along every edge on the plane.
    """
    slack = WELD * outline.size
    require(
        mirror.side(outline) != 0,
        f"the body lies on both sides of its plane of symmetry, {mirror}. Give one half.",
    )
    pieces, cuts = pieces_and_cuts(outline, mirror)
    cuts = cuts or [piece for piece in pieces if mirror.contains(piece, slack)]
    require(bool(cuts), f"no edge lies on the plane of symmetry, {mirror}.")

    def on_cut(place: Place) -> bool:
        return any(covers(place, cut, 0.5, slack) for cut in cuts)

    supports = []
    for support in (s for s in outline.supports if isinstance(s, Support)):
        require(
            not on_cut(support.place) or support.axes == (mirror.axis,),
            f"the plane of symmetry, {mirror}, can be fixed only along {'xy'[mirror.axis]}.",
        )
        if not on_cut(support.place):
            # Symmetry itself keeps a point of the cut on the plane.
            is_kept = isinstance(support.place, tuple) and mirror.contains(support.place, slack)
            axes = tuple(a for a in support.axes if a != mirror.axis or not is_kept)
            supports += [replace(support, axes=axes)] if axes else []
    loads = outline.loads[0]
    require(
        not any(on_cut(load.place) for load in loads),
        f"a load acts on the plane of symmetry, {mirror}, which is inside the whole body. If part "
        f"of that edge is a crack's face, fix the rest along {'xy'[mirror.axis]}.",
    )
    _require_clear_of_plane(outline, mirror, CurveSet(cuts))
    kept = [piece for piece in pieces if piece not in cuts]
    regions = [
        replace(region, loops=(*half, *(tuple(map(mirror.curve, loop[::-1])) for loop in half)))
        for region in outline.regions
        for half in [[mirror.clipped(loop, mirror.side(outline), slack) for loop in region.loops]]
    ]
    regions = [replace(region, loops=tuple(filter(None, region.loops))) for region in regions]
    for region in regions:
        require(
            bool(region.loops),
            f"{region.name} lies beyond the plane of symmetry, {mirror}. Draw it on the body.",
        )
        require(
            is_own_image(region),
            f"the axes of {region.name} are askew to the plane of symmetry, {mirror}, so the "
            "body does not deform symmetrically. Give the whole of it.",
        )
    grips = [support for support in outline.supports if isinstance(support, RigidEdge)]
    require(
        not any(on_cut(grip.place) for grip in grips),
        f"a rigid grip lies on the plane of symmetry, {mirror}, which is inside the whole body.",
    )
    # A grip that reaches the plane is one with its image.
    whole = {g.grip for g in grips for end in place_ends(g.place) if mirror.contains(end, slack)}
    first = 1 + max((grip.grip for grip in grips), default=0)
    grips += [
        RigidEdge(Line(*map(mirror.point, (g.place.end, g.place.start))), number, g.turns)
        for g in grips
        for number in [g.grip if g.grip in whole else first + g.grip]
    ]
    images = [_image(load, mirror, slack) for load in loads]
    images = [i for i in images if not (isinstance(i, PrescribedDisplacement) and i in loads)]
    mirrored = [_image(support, mirror, slack) for support in supports]
    return replace(
        outline,
        loops=joined_body([*kept, *map(mirror.curve, kept)], outline.size),
        supports=tuple(dict.fromkeys([*supports, *mirrored, *grips])),
        loads=((*loads, *images),),
        regions=tuple(regions),
    )


def has_half_turn(outline: Outline) -> bool:
    """Tell whether half a turn about the origin leaves it as it is, and swaps its notches."""
    tips, slack = np.reshape([notch.tip for notch in outline.notches], (-1, 2)), WELD * outline.size
    are_paired = (norm(tips[:, None] + tips) < slack).sum(axis=1) == 1
    # Of each pair, the notch at negative x is the one that is solved for.
    are_paired &= np.abs(tips[:, 0]) > slack
    return bool(are_paired.all()) and is_symmetric(outline, Mirror(0, 0.0), Mirror(1, 0.0))


def is_symmetric(outline: Outline, *mirrors: Mirror) -> bool:
    """Tell whether an unsupported body and its loads equal their image in the mirrors in turn."""
    loads = outline.loads[0]
    is_plain = [isinstance(load, Force | Pressure | SectionLoad) for load in loads]
    if outline.supports or not all(is_plain):
        return False

    def key(item: Any) -> tuple[Any, ...]:
        if isinstance(item, tuple):
            return tuple(round(x / outline.size, 13) for x in item)
        if isinstance(item, Arc) and math.isclose(abs(item.sweep), math.tau):
            return key(item.centre), item.semi_axes, item.sweep > 0  # It may start anywhere.
        if isinstance(item, Curve):
            return type(item), *(key(item.at(t)) for t in (0.0, 0.5, 1.0))
        sizes = np.hstack([size for name, size in vars(item).items() if name != "place"])
        return type(item), key(item.place), *(float(f"{size:.12g}") for size in sizes)

    images, curves = list(loads), outline.curves
    for mirror in mirrors:
        images = [_image(load, mirror, 0.0) for load in images]
        curves = [mirror.curve(curve) for curve in curves]
    return Counter(map(key, [*loads, *outline.curves])) == Counter(map(key, [*images, *curves]))


def _require_clear_of_plane(outline: Outline, mirror: Mirror, cuts: CurveSet) -> None:
    """Refuse what would clash with its own image."""
    slack = WELD * outline.size
    for point in outline.point_loads:
        require(
            not mirror.contains(as_point(point), slack) or cuts.nearest(point)[0].min() < slack,
            f"{format_point(point)} is on both faces of the whole body's crack. Use a point beside "
            "the crack's mouth, or a short stretch of its face.",
        )
    for load in outline.loads[0]:
        if isinstance(load, PrescribedDisplacement) and load.vector[mirror.axis]:
            require(
                cuts.nearest(np.array(place_ends(load.place)))[0].min() > slack,
                f"a displacement along {'xy'[mirror.axis]} reaches the plane of symmetry, "
                f"{mirror}, and would tear the body there. End it short of the plane.",
            )


def _image(item: _Placed, mirror: Mirror, slack: float) -> _Placed:
    place: Any = item.place
    if not isinstance(place, tuple):
        place = mirror.curve(place)
    elif not mirror.contains(place, slack):
        place = mirror.point(place)
    if isinstance(item, Support | Pressure):
        return replace(item, place=place)
    if isinstance(item, SectionLoad):
        return replace(item, place=place, torsion=-item.torsion, bending=-item.bending)
    if isinstance(item, LinearTraction):
        points = mirror.point(item.points[0]), mirror.point(item.points[1])
        vectors = mirror.vector(item.vectors[0]), mirror.vector(item.vectors[1])
        return replace(item, place=place, points=points, vectors=vectors)
    return replace(item, place=place, vector=mirror.vector(item.vector))
