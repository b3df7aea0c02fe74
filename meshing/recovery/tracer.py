"""Turn boundaries into loops of curves. Where two share a stretch, they share its curves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from meshing.files.welding import merged
from meshing.recovery.boundaries import Boundary
from meshing.recovery.chain import Chain, Piece
from meshing.recovery.plane import PlaneMesh
from meshing.recovery.segments import check_pieces, natural_start, segment
from specimens.base.arrays import Array, norm
from specimens.geometry.curves import Curve, Loop
from specimens.geometry.network import backwards


@dataclass(frozen=True, eq=False)
class Traced:
    """A boundary's pieces, which index `nodes`. Its first node is repeated at the end."""

    nodes: Array
    chain: Chain
    pieces: list[Piece]

    @property
    def loop(self) -> Loop:
        return tuple(curve for piece in self.pieces for curve in piece.curves)

    @property
    def joints(self) -> list[tuple[Piece, Piece]]:
        """Each piece, after the one before it."""
        return list(zip(self.pieces[-1:] + self.pieces, self.pieces, strict=False))

    def between(self, first: int, last: int) -> list[Curve]:
        """Return the curves from one of its nodes to a later one."""
        found = []
        for piece in self.pieces:
            if piece.first < last and first < piece.last:
                start = self._position(piece, max(first, piece.first))
                end = self._position(piece, min(last, piece.last))
                for index, curve in enumerate(piece.curves):
                    low, high = max(start - index, 0.0), min(end - index, 1.0)
                    found += [curve.part(low, high)] if high > low + 1e-9 else []
        return found

    def _position(self, piece: Piece, node: int) -> float:
        """Return the index of the piece's curve that a node is on, plus its parameter there."""
        if node in (piece.first, piece.last):
            return 0.0 if node == piece.first else len(piece.curves)
        point = self.chain.points[node]
        feet = [curve.nearest(point) for curve in piece.curves]
        gaps = [norm(curve.point(t) - point) for curve, t in zip(piece.curves, feet, strict=True)]
        index = int(np.argmin(gaps))
        return index + float(feet[index])


class Tracer:
    """A fitter of curves to boundaries. A stretch that two boundaries share is fitted only once."""

    def __init__(self, mesh: PlaneMesh, boundaries: Sequence[Boundary]) -> None:
        self._mesh = mesh
        self._place_of = _coincident(mesh, boundaries)
        places = [self._place_of[boundary.nodes] for boundary in boundaries]
        links = np.concatenate([np.column_stack([p, np.roll(p, -1)]) for p in places])
        links = np.unique(np.sort(links, axis=1), axis=0)
        self._is_junction = np.bincount(links.ravel(), minlength=len(mesh.points)) != 2
        self._fitted: dict[bytes, list[Piece]] = {}
        self._count = 0

    def trace(self, boundary: Boundary) -> Traced:
        places = self._place_of[boundary.nodes]
        stops = np.flatnonzero(self._is_junction[places])
        check_pieces(len(stops))
        start = stops[0] if stops.size else self._ring_start(places, boundary.middles)
        rows = (start + np.arange(len(places) + 1)) % len(places)
        places, middles = places[rows], boundary.middles[rows]
        cuts = [0, *(stops[1:] - start).tolist(), len(places) - 1]
        pieces = [
            replace(piece, first=first + piece.first, last=first + piece.last)
            for first, last in pairwise(cuts)
            for piece in self._stretch(places[first : last + 1], middles[first : last + 1])
        ]
        return Traced(boundary.nodes[rows], self._chain(places, middles), pieces)

    def _chain(self, places: Array, middles: Array) -> Chain:
        return Chain(self._mesh.points[places], self._mesh.slack[places], middles)

    def _ring_start(self, places: Array, middles: Array) -> int:
        """Choose a ring's first node, which is the same however the ring is walked."""
        lowest = int(places.argmin())
        sense = 1 if places[(lowest + 1) % len(places)] < places[lowest - 1] else -1
        rows = (lowest + sense * np.arange(len(places) + 1)) % len(places)
        return int(rows[natural_start(self._chain(places[rows], middles[rows]))])

    def _stretch(self, places: Array, middles: Array) -> list[Piece]:
        if places[:2].tolist() > places[:-3:-1].tolist():
            count = len(places) - 1
            return [
                Piece(count - piece.last, count - piece.first, backwards(piece.curves), piece.shape)
                for piece in reversed(self._stretch(places[::-1], middles[::-1]))
            ]
        key = places.tobytes()
        if key not in self._fitted:
            self._fitted[key] = segment(self._chain(places, middles))
            self._count += len(self._fitted[key])
            check_pieces(self._count)
        return self._fitted[key]


def _coincident(mesh: PlaneMesh, boundaries: Sequence[Boundary]) -> Array:
    """Return each node's lowest-numbered twin on the boundaries, such as across a crack."""
    nodes = np.concatenate([boundary.nodes for boundary in boundaries])
    steps = [
        norm(mesh.points[boundary.nodes] - mesh.points[np.roll(boundary.nodes, 1)])
        for boundary in boundaries
    ]
    # Neighbours along a boundary stay apart, however coarse the rounding.
    reach = mesh.slack.copy()
    np.minimum.at(reach, nodes, np.concatenate([np.minimum(s, np.roll(s, -1)) / 4 for s in steps]))
    nodes = np.unique(nodes)
    gaps, nearest = KDTree(mesh.points[nodes]).query(mesh.points[nodes], k=3)
    close = gaps < np.minimum(reach[nodes, None], reach[nodes[nearest]])
    return merged(len(mesh.points), nodes[np.nonzero(close)[0]], nodes[nearest[close]])
