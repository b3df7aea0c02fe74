"""Questions to many curves at once: outlines recovered from meshes have hundreds."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from specimens.arrays import Array, cross, heading, norm
from specimens.curves import Arc, Curve, Line, line_crossings

# Rays that count crossings take a bearing that no drawn edge is likely to share.
ODD_BEARING = 0.7310585786


class Bundle:
    """Results have the curves on their first axis."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        self.curves = list(curves)
        self.starts = np.reshape([curve.start for curve in curves], (-1, 2))
        self.ends = np.reshape([curve.end for curve in curves], (-1, 2))
        self._straight = np.array([isinstance(curve, Line) for curve in curves], dtype=bool)
        arcs = [curve for curve in curves if isinstance(curve, Arc)]
        self._arc_table = np.array(
            [(*arc.centre, *arc.semi_axes, arc.first_angle, arc.last_angle) for arc in arcs]
        )

    @cached_property
    def middles(self) -> Array:
        return np.reshape([curve.point(0.5) for curve in self.curves], (-1, 2))

    def nearest(self, points: Array) -> tuple[Array, Array]:
        """Each curve's distance from the points, and the parameter of its nearest point."""
        starts, vectors = self._lines(points.ndim)
        offsets = points - starts
        distances, t = np.empty((2, len(self.curves), *points.shape[:-1]))
        along = np.clip((offsets * vectors).sum(-1) / (vectors**2).sum(-1), 0.0, 1.0)
        t[self._straight] = along
        distances[self._straight] = norm(offsets - along[..., None] * vectors)
        for arcs in self._arcs(points.ndim):
            t[~self._straight] = along = arcs.nearest(points)
            distances[~self._straight] = norm(arcs.point(along) - points)
        return distances, t

    def crossings(self, origins: Array, directions: Array) -> tuple[Array, Array]:
        """Signed distances along rays (NaN for a miss), and whether each passes left to right.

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
        """How often the curves wind round the places that lie `beyond` the points, along rays."""
        directions = heading(ODD_BEARING) if directions is None else directions
        distances, outwards = self.crossings(points, directions)
        return ((distances > beyond) * np.where(outwards, 1, -1)).sum(axis=0)

    def _arcs(self, dimensions: int) -> list[Arc]:
        """If there are arcs, one `Arc` whose numbers are arrays, which its methods broadcast."""
        table: Any = self._arc_table.reshape(-1, *[1] * (dimensions - 1), 6)
        parts = table[..., :2], table[..., 2:4], table[..., 4], table[..., 5]
        return [Arc(*parts)] if len(table) else []

    def _lines(self, dimensions: int) -> tuple[Array, Array]:
        shape = (-1, *[1] * (dimensions - 1), 2)
        starts, ends = self.starts[self._straight], self.ends[self._straight]
        return starts.reshape(shape), (ends - starts).reshape(shape)
