"""A mesh's outline, and what had to be assumed to find it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from meshing.recovery.chain import Piece, kink
from meshing.recovery.plane import PlaneMesh
from meshing.recovery.rims import Rim, find_rims, signed_area
from meshing.recovery.segments import check_pieces
from meshing.recovery.tracer import Traced, Tracer
from specimens.arrays import Array, Point, norm, spelled
from specimens.curves import Arc, Curve
from specimens.errors import InputError
from specimens.features import LEAST_KINK
from specimens.outline import Loop

_MOST_LISTED = 4
# A detail of fewer slacks than this has its size in doubt by a per cent or more.
_BLURRED = 25


@dataclass(frozen=True, eq=False)
class Shape:
    """The body's rims, the loops round each region, and the joints that are no corners."""

    rims: list[Traced]
    regions: list[tuple[Loop, ...]]
    smooth: tuple[Point, ...]
    notes: tuple[str, ...]

    @property
    def free_curves(self) -> list[Curve]:
        """The short arcs and lines that stand in for curves of any other shape."""
        pieces = [piece for rim in self.rims for piece in rim.pieces if piece.shape == "spline"]
        return [curve for piece in pieces for curve in piece.curves]


def recover_shape(mesh: PlaneMesh, regions: Sequence[Array] = ()) -> Shape:
    """`regions` are sets of rows of the mesh's faces."""
    found = find_rims(mesh, mesh.faces)
    check_pieces(len(found))
    rims = [rim for rim in found if not _is_hanging(mesh, rim)]
    hanging = [mesh.points[rim.nodes[0]] for rim in found if rim not in rims]
    _require_one_body(mesh, rims)
    borders = [
        [rim for rim in find_rims(mesh, mesh.faces[rows]) if not _is_hanging(mesh, rim)]
        for rows in regions
    ]
    tracer = Tracer(mesh, [*rims, *(rim for border in borders for rim in border)])
    traced = [tracer.trace(rim) for rim in rims]
    loops = [tuple(tracer.trace(rim).loop for rim in border) for border in borders]
    pieces = [piece for rim in traced for piece in rim.pieces]
    joints = [(rim, *pair) for rim in traced for pair in _joints(rim)]
    smooth = [
        after.curves[0].start for rim, before, after in joints if _is_smooth(rim, before, after)
    ]
    tips = [a.curves[0].start for _, b, a in joints if kink(b, a) > math.pi - 1e-6]
    doubtful = [
        after.curves[0].start
        for rim, before, after in joints
        if 1 in (before.facets, after.facets)
        and before.shape == after.shape == "line"
        and -math.radians(61) < rim.chain.turns[after.first] < -LEAST_KINK
    ]
    remarks = {
        "Nodes that lie on an arc are taken for that arc, not for corners: {}.": [
            _described(piece) for piece in pieces if piece.shape in ("arc", "ellipse")
        ],
        "The boundary is neither straight nor an arc {}. It is followed by tangent arcs through "
        "its nodes, so stresses there are approximate, and the error bounds leave that out.": [
            f"from {spelled(piece.curves[0].start)} to {spelled(piece.curves[-1].end)}"
            for piece in pieces
            if piece.shape == "spline"
        ],
        "Elements that meet without sharing nodes are taken for a crack, with a tip at {}.": [
            spelled(tip) for tip in tips
        ],
        "A side of one element is taken to be straight, and its end a sharp notch, at {}. If it is "
        "a facet of a curve, put four or more elements on that curve.": [
            spelled(point) for point in doubtful
        ],
        "The file's coordinates have too few digits for the detail at {}, so a root there may be "
        "wrong or missed. Export more digits, or move the part to the origin.": [
            spelled(piece.curves[0].start)
            for rim in traced
            for piece in rim.pieces
            if _is_blurred(rim, piece)
        ],
        "Hanging nodes are taken to be tied to the side that they lie on, near {}.": [
            spelled(point) for point in hanging
        ],
    }
    notes = [text.format(listed(items)) for text, items in remarks.items() if items]
    return Shape(traced, loops, tuple(smooth), (*mesh.notes, *notes))


def listed(items: Sequence[str], most: int = _MOST_LISTED) -> str:
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def _is_hanging(mesh: PlaneMesh, rim: Rim) -> bool:
    """A slit with a single side for one of its faces, where a fine mesh meets a coarse one."""
    points = mesh.points[rim.nodes]
    lengths = norm(points - np.roll(points, 1, axis=0))
    is_slit = abs(signed_area(points)) < mesh.slack[rim.nodes].max() * lengths.max()
    return bool(is_slit and lengths.max() > 0.4999 * lengths.sum())


def _require_one_body(mesh: PlaneMesh, rims: list[Rim]) -> None:
    outer = [
        rim
        for rim in rims
        if signed_area(points := mesh.points[rim.nodes])
        > mesh.slack[rim.nodes].max() * np.ptp(points, axis=0).max()
    ]
    if not outer:
        raise InputError("its elements cover no area. Export the mesh again.")
    if len(outer) > 1:
        smallest = min(outer, key=lambda rim: len(rim.nodes))
        raise InputError(
            f"its elements form {len(outer)} pieces that share no sides, one of them at "
            f"{mesh.where(smallest.nodes[0])}. Merge the nodes where they are bonded, or export "
            "one part alone."
        )


def _joints(rim: Traced) -> Iterator[tuple[Piece, Piece]]:
    return zip(rim.pieces[-1:] + rim.pieces, rim.pieces, strict=False)


def _is_smooth(rim: Traced, before: Piece, after: Piece) -> bool:
    """Whether a kink is no more than the doubt about the tangent of a curve beside it."""
    doubt = 0.0
    for piece, node in ((before, before.last - 1), (after, after.first + 1)):
        if piece.shape == "spline":
            doubt += abs(rim.chain.turns[node]) / 2
        doubt += 8 * rim.chain.slack[node] / sum(curve.length for curve in piece.curves)
    return kink(before, after) < doubt


def _is_blurred(rim: Traced, piece: Piece) -> bool:
    """Whether a line's length, an arc's height or an ellipse's least radius is near rounding."""
    curve = piece.curves[0]
    extent = curve.length
    if piece.shape == "arc":
        extent = math.dist(curve.point(0.5), np.add(curve.start, curve.end) / 2)
    elif isinstance(curve, Arc):
        extent = min(curve.semi_axes) ** 2 / max(curve.semi_axes)
    return piece.shape != "spline" and bool(extent < _BLURRED * rim.chain.slack[piece.first])


def _described(piece: Piece) -> str:
    arc = piece.curves[0]
    assert isinstance(arc, Arc)
    size = (
        f"semi-axes {spelled(arc.semi_axes)}"
        if piece.shape == "ellipse"
        else f"radius {arc.semi_axes[0]:.6g}"
    )
    return f"{size} about {spelled(arc.centre)}"
