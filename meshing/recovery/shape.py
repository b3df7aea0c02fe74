"""A mesh's outline: its boundaries, the borders of its regions and its smooth joints."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from meshing.recovery.assumptions import assumptions
from meshing.recovery.boundaries import Boundary, find_rims, signed_area
from meshing.recovery.chain import Piece, kink
from meshing.recovery.plane import PlaneMesh
from meshing.recovery.segments import check_pieces
from meshing.recovery.tracer import Traced, Tracer
from specimens.base.arrays import Array, Point, norm
from specimens.base.diagnostics import Diagnostic
from specimens.base.errors import InputError
from specimens.geometry.curves import Curve, Loop


@dataclass(frozen=True, eq=False)
class Shape:
    """The body's boundaries, the loops round each region, and the joints that are smooth."""

    boundaries: list[Traced]
    regions: list[tuple[Loop, ...]]
    smooth: tuple[Point, ...]
    warnings: tuple[Diagnostic, ...]

    @property
    def free_curves(self) -> list[Curve]:
        """The short arcs and lines that stand in for curves of any other shape."""
        pieces = [piece for boundary in self.boundaries for piece in boundary.pieces]
        return [curve for piece in pieces if piece.shape == "spline" for curve in piece.curves]


def recover_shape(mesh: PlaneMesh, regions: Sequence[Array] = ()) -> Shape:
    """Recover a mesh's outline. `regions` are sets of rows of the mesh's faces."""
    found = find_rims(mesh, mesh.faces)
    check_pieces(len(found))
    boundaries = [boundary for boundary in found if not _is_hanging(mesh, boundary)]
    hanging = [mesh.points[boundary.nodes[0]] for boundary in found if boundary not in boundaries]
    _require_one_body(mesh, boundaries)
    borders = [
        [rim for rim in find_rims(mesh, mesh.faces[rows]) if not _is_hanging(mesh, rim)]
        for rows in regions
    ]
    tracer = Tracer(mesh, [*boundaries, *(boundary for border in borders for boundary in border)])
    traced = [tracer.trace(boundary) for boundary in boundaries]
    loops = [tuple(tracer.trace(boundary).loop for boundary in border) for border in borders]
    smooth = [
        after.curves[0].start
        for boundary in traced
        for before, after in boundary.joints
        if _is_smooth(boundary, before, after)
    ]
    return Shape(traced, loops, tuple(smooth), (*mesh.warnings, *assumptions(traced, hanging)))


def _is_hanging(mesh: PlaneMesh, boundary: Boundary) -> bool:
    """Tell whether a boundary is a slit at hanging nodes: one of its faces is a single side."""
    points = mesh.points[boundary.nodes]
    lengths = norm(points - np.roll(points, 1, axis=0))
    is_slit = abs(signed_area(points)) < mesh.slack[boundary.nodes].max() * lengths.max()
    return bool(is_slit and lengths.max() > 0.4999 * lengths.sum())


def _require_one_body(mesh: PlaneMesh, boundaries: list[Boundary]) -> None:
    outer = [
        boundary
        for boundary in boundaries
        if signed_area(points := mesh.points[boundary.nodes])
        > mesh.slack[boundary.nodes].max() * np.ptp(points, axis=0).max()
    ]
    if not outer:
        raise InputError("its elements cover no area. Export the mesh again.")
    if len(outer) > 1:
        smallest = min(outer, key=lambda boundary: len(boundary.nodes))
        raise InputError(
            f"its elements form {len(outer)} pieces that share no sides, one of them at "
            f"{mesh.where(smallest.nodes[0])}. Merge the nodes where they are bonded, or export "
            "one part alone."
        )


def _is_smooth(boundary: Traced, before: Piece, after: Piece) -> bool:
    """Tell whether a kink is within the uncertainty of the tangents on its two sides."""
    uncertainty = 0.0
    for piece, node in ((before, before.last - 1), (after, after.first + 1)):
        if piece.shape == "spline":
            uncertainty += abs(boundary.chain.turns[node]) / 2
        uncertainty += 8 * boundary.chain.slack[node] / sum(curve.length for curve in piece.curves)
    return kink(before, after) < uncertainty
