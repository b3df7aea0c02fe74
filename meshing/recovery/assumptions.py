"""Warn of what had to be assumed to find a mesh's outline."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from meshing.recovery.chain import Piece, kink
from meshing.recovery.tracer import Traced
from specimens.base.arrays import Array, as_point, format_point
from specimens.base.diagnostics import Diagnostic, diagnose, some_of
from specimens.custom.inner_corners import LEAST_KINK
from specimens.geometry.curves import Arc

# A detail that is smaller than this many rounding errors has a size that is uncertain by 1 %.
_LEAST_DETAIL = 25


def assumptions(traced: Sequence[Traced], hanging: Sequence[Array]) -> Iterator[Diagnostic]:
    """Yield the warnings. `hanging` has a point of each slit that was taken to be closed."""
    pieces = [piece for boundary in traced for piece in boundary.pieces]
    joints = [(boundary, *pair) for boundary in traced for pair in boundary.joints]
    if arcs := [_format_arc(piece) for piece in pieces if piece.shape in ("arc", "ellipse")]:
        yield diagnose("mesh-arcs", arcs=some_of(arcs))
    if stretches := [
        f"from {format_point(piece.curves[0].start)} to {format_point(piece.curves[-1].end)}"
        for piece in pieces
        if piece.shape == "spline"
    ]:
        yield diagnose("mesh-free-curve", stretches=some_of(stretches))
    if tips := [a.curves[0].start for _, b, a in joints if kink(b, a) > math.pi - 1e-6]:
        yield diagnose("mesh-crack", tips=tips)
    if corners := [
        after.curves[0].start
        for boundary, before, after in joints
        if 1 in (before.facets, after.facets)
        and before.shape == after.shape == "line"
        and -math.radians(61) < boundary.chain.turns[after.first] < -LEAST_KINK
    ]:
        yield diagnose("mesh-possible-facet", corners=corners)
    if details := [
        piece.curves[0].start
        for boundary in traced
        for piece in boundary.pieces
        if _is_near_rounding(boundary, piece)
    ]:
        yield diagnose("mesh-few-digits", details=details)
    if hanging:
        yield diagnose("hanging-nodes", nodes=[as_point(point) for point in hanging])


def _is_near_rounding(boundary: Traced, piece: Piece) -> bool:
    """Tell whether a line's length, arc's height or ellipse's least radius is near rounding."""
    curve = piece.curves[0]
    extent = curve.length
    if piece.shape == "arc":
        extent = math.dist(curve.point(0.5), np.add(curve.start, curve.end) / 2)
    elif isinstance(curve, Arc):
        extent = min(curve.semi_axes) ** 2 / max(curve.semi_axes)
    slack = boundary.chain.slack[piece.first]
    return piece.shape != "spline" and bool(extent < _LEAST_DETAIL * slack)


def _format_arc(piece: Piece) -> str:
    arc = piece.curves[0]
    assert isinstance(arc, Arc)
    size = (
        f"semi-axes {format_point(arc.semi_axes)}"
        if piece.shape == "ellipse"
        else f"radius {arc.semi_axes[0]:.6g}"
    )
    return f"{size} about {format_point(arc.centre)}"
