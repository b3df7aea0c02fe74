"""What had to be assumed to find a mesh's outline, in words for its user."""

import math
from collections.abc import Sequence

import numpy as np

from meshing.recovery.chain import Piece, kink
from meshing.recovery.tracer import Traced
from specimens.base.arrays import Array, format_point
from specimens.custom.inner_corners import LEAST_KINK
from specimens.geometry.curves import Arc

_MOST_LISTED = 4
# A detail of fewer slacks than this has its size in doubt by a per cent or more.
_BLURRED = 25


def assumptions(traced: Sequence[Traced], hanging: Sequence[Array]) -> list[str]:
    """`hanging` has a point of each slit that was taken to be closed."""
    pieces = [piece for boundary in traced for piece in boundary.pieces]
    joints = [(boundary, *pair) for boundary in traced for pair in boundary.joints]
    tips = [a.curves[0].start for _, b, a in joints if kink(b, a) > math.pi - 1e-6]
    doubtful = [
        after.curves[0].start
        for boundary, before, after in joints
        if 1 in (before.facets, after.facets)
        and before.shape == after.shape == "line"
        and -math.radians(61) < boundary.chain.turns[after.first] < -LEAST_KINK
    ]
    warnings = {
        "Nodes that lie on an arc are taken for that arc, not for corners: {}.": [
            _described(piece) for piece in pieces if piece.shape in ("arc", "ellipse")
        ],
        "The boundary is neither straight nor an arc {}. It is followed by tangent arcs through "
        "its nodes, so stresses there are approximate, and the error bounds leave that out.": [
            f"from {format_point(piece.curves[0].start)} to {format_point(piece.curves[-1].end)}"
            for piece in pieces
            if piece.shape == "spline"
        ],
        "Elements that meet without sharing nodes are taken for a crack, with a tip at {}.": [
            format_point(tip) for tip in tips
        ],
        "A side of one element is taken to be straight, and its end a sharp notch, at {}. If it is "
        "a facet of a curve, put four or more elements on that curve.": [
            format_point(point) for point in doubtful
        ],
        "The file's coordinates have too few digits for the detail at {}, so a root there may be "
        "wrong or missed. Export more digits, or move the part to the origin.": [
            format_point(piece.curves[0].start)
            for boundary in traced
            for piece in boundary.pieces
            if _is_blurred(boundary, piece)
        ],
        "Hanging nodes are taken to be tied to the side that they lie on, near {}.": [
            format_point(point) for point in hanging
        ],
    }
    return [text.format(some_of(items)) for text, items in warnings.items() if items]


def some_of(items: Sequence[str], most: int = _MOST_LISTED) -> str:
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def _is_blurred(boundary: Traced, piece: Piece) -> bool:
    """Whether a line's length, an arc's height or an ellipse's least radius is near rounding."""
    curve = piece.curves[0]
    extent = curve.length
    if piece.shape == "arc":
        extent = math.dist(curve.point(0.5), np.add(curve.start, curve.end) / 2)
    elif isinstance(curve, Arc):
        extent = min(curve.semi_axes) ** 2 / max(curve.semi_axes)
    return piece.shape != "spline" and bool(extent < _BLURRED * boundary.chain.slack[piece.first])


def _described(piece: Piece) -> str:
    arc = piece.curves[0]
    assert isinstance(arc, Arc)
    size = (
        f"semi-axes {format_point(arc.semi_axes)}"
        if piece.shape == "ellipse"
        else f"radius {arc.semi_axes[0]:.6g}"
    )
    return f"{size} about {format_point(arc.centre)}"
