"""Geometric queries on many curves at once. An outline recovered from a mesh has hundreds."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from specimens.base.arrays import Array, clamped, cross, dot, heading, norm
from specimens.geometry.curves import Arc, Curve, line_crossings

# Rays that count crossings take a bearing that no drawn edge is likely to share.
ODD_BEARING = 0.7310585786


class CurveSet:
    """Many curves in arrays. Each method's result has the curves on its first axis."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        self.curves = list(curves)
        ends = np.array([(*curve.start, *curve.end) for curve in curves]).reshape(-1, 4)
        self.starts, self.ends = ends[:, :2], ends[:, 2:]
        self._vectors = self.ends - self.starts
        arcs = {index: curve for index, curve in enumerate(curves) if isinstance(curve, Arc)}
        self._arc_rows = np.array(list(arcs), dtype=int)
        self._arc_table = np.array(
            [(*a.centre, *a.semi_axes, a.first_angle, a.last_angle) for a in arcs.values()]
        )
        self._straight: Array | slice = slice(None)
        if arcs:
            self._straight = np.array([index not in arcs for index in range(len(curves))])

    @cached_property
    def middles(self) -> Array:
        return np.array([curve.at(0.5) for curve in self.curves]).reshape(-1, 2)

    def along(self, rows: Array, t: Array) -> tuple[Array, Array]:
        """Return the points and velocities (n, 2) of the curves in `rows`, each at its own t."""
        velocities = self._vectors.take(rows, 0)
        points = self.starts.take(rows, 0) + t[:, None] * velocities
        if not isinstance(self._straight, slice):
            curved = np.flatnonzero(~self._straight[rows])
            arcs = _as_arc(self._arc_table[self._arc_rows.searchsorted(rows[curved])])
            points[curved], velocities[curved] = arcs.point(t[curved]), arcs.velocity(t[curved])
        return points, velocities

    def nearest(self, points: Array) -> tuple[Array, Array]:
        """Return each curve's distance from the points, and the parameter of its nearest point."""
        distances, t = np.empty((2, len(self.curves), *points.shape[:-1]))
        if len(self._arc_rows) < len(self.curves):
            starts, vectors = self._lines(points.ndim)
            offsets = points - starts
            t[self._straight] = along = clamped(dot(offsets, vectors) / dot(vectors, vectors))
            distances[self._straight] = norm(offsets - along[..., None] * vectors)
        for arcs in self._arcs(points.ndim):
            t[self._arc_rows] = along = arcs.nearest(points)
            distances[self._arc_rows] = norm(arcs.point(along) - points)
        return distances, t

    def crossings(self, origins: Array, directions: Array) -> tuple[Array, Array]:
        """Return signed distances along rays, NaN for a miss, and whether each goes outwards.

        The first axis runs over the possible meetings.
        """
        starts, vectors = self._lines(max(origins.ndim, directions.ndim))
        distances = [line_crossings(starts, vectors, origins, directions)[0]]
        outwards = [np.broadcast_to(cross(directions, vectors) > 0, distances[0].shape)]
        for arcs in self._arcs(max(origins.ndim, directions.ndim)):
            found, t = arcs.crossings(origins, directions)
            distances.extend(found)
            outwards.extend(cross(directions, arcs.velocity(t)) > 0)
        return np.concatenate(distances), np.concatenate(outwards)

    def winding(self, points: Array, directions: Array | None = None, beyond: float = 0.0) -> Array:
        """Count how often the curves wind round each point, moved by `beyond` along its ray."""
        directions = heading(ODD_BEARING) if directions is None else directions
        distances, outwards = self.crossings(points, directions)
        return ((distances > beyond) * np.where(outwards, 1, -1)).sum(axis=0)

    def _arcs(self, dimensions: int) -> list[Arc]:
        table = self._arc_table.reshape(-1, *[1] * (dimensions - 1), 6)
        return [_as_arc(table)] if len(table) else []

    def _lines(self, dimensions: int) -> tuple[Array, Array]:
        shape = (-1, *[1] * (dimensions - 1), 2)
        starts, vectors = self.starts[self._straight], self._vectors[self._straight]
        return starts.reshape(shape), vectors.reshape(shape)


def _as_arc(table: Any) -> Arc:
    """Build one `Arc` whose numbers are arrays, which its methods broadcast."""
    return Arc(table[..., :2], table[..., 2:4], table[..., 4], table[..., 5])
