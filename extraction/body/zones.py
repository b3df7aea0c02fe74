"""The exclusion zones of a solved body: the places whose stress is not the plain body's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from extraction.body.ideal_loads import clear_distance, ends_of_shear, load_zones
from fem.plane.field import Field
from specimens.base.arrays import Array, heading, norm
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Curve, distance_to
from specimens.geometry.network import WELD
from specimens.model.outline import Outline, Specimen
from specimens.model.revolution import Axis

# An ideal clamp ends in a singular corner that no real one has, so its stress is read a little way
# off: at this share of the clear distance.
CORNER_ZONE = 0.01
#: A notch has broken if the stress exceeds the strength at this share of its size from it.
WIDE_ZONE = 0.1


@dataclass(frozen=True, eq=False)
class ExclusionZone:
    """What a site's criteria speak for: a circle, and a `skin` under the `root` if it has one."""

    centre: Array
    radius: float
    root: Curve | None = None
    skin: float = 0.0

    def contains(self, points: Array) -> Array:
        inside = norm(points - self.centre) < self.radius
        return inside | (distance_to(self.root, points) < self.skin) if self.root else inside


@dataclass(frozen=True, eq=False)
class ExclusionZones:
    """Those of the sites that are `answered`, of the singular corners, and of the ideal loads.

    `distances` are the point method's in each region and last in the main material, or 0.
    """

    specimen: Specimen
    field: Field
    answered: Sequence[ExclusionZone]
    distances: Array

    @cached_property
    def images(self) -> Array:
        """The signs that take the solved part to each image whose stress differs."""
        outline, signs = self.specimen.outline, [[1.0], [1.0]]
        for axis in outline.mirrors if any(outline.odd_cases) else ():
            signs[axis] = [1.0, -1.0]
        return np.array(list(product(*signs)))

    @cached_property
    def load_zones(self) -> Array:
        return load_zones(self.field, self.specimen.outline)

    @cached_property
    def shear_ends(self) -> tuple[Array, Array]:
        """The ends of shear loads that are not singular anyway, and how far off they are read."""
        points = ends_of_shear(self.specimen.outline)
        points = points[~self._is_among(points, self._singular) & self.specimen.is_drawn(points)]
        return points, self._corner_zones(points)

    @cached_property
    def other_corners(self) -> tuple[Array, Array]:
        """The singular corners that are no features and no ends of clamps, and their clearances."""
        tips = [notch.tip for notch in self.specimen.outline.features]
        known = np.reshape([*tips, *(point for point, _ in self.clamps)], (-1, 2))
        points = self._singular[~self._is_among(self._singular, known)]
        return points, clear_distance(self.specimen.outline, points) if len(points) else np.empty(0)

    @cached_property
    def clamps(self) -> list[tuple[Array, float]]:
        """The ends of constrained edges that have no answer, and how far off they are read."""
        outline = self.specimen.outline
        edges = [s.place for s in outline.supports if not isinstance(s, Axis)]
        if not (curves := [edge for edge in edges if not isinstance(edge, tuple)]):
            return []
        answered = np.reshape([zone.centre for zone in self.answered], (-1, 2))
        on_edge = CurveSet(curves).nearest(self._singular)[0].min(axis=0) < WELD * outline.size
        points = self._singular[on_edge & ~self._is_among(self._singular, answered)]
        return list(zip(points, self._corner_zones(points).tolist(), strict=True))

    def contain(self, points: Array) -> Array:
        """Whether each point lies in a zone, or in a mirror image of what was drawn."""
        ends, near = self.shear_ends
        centres = np.concatenate([self._singular, ends, self.specimen.outline.point_loads])
        radii = np.concatenate([self._corner_zones(self._singular), near, self.load_zones])
        inside = (norm(points[:, None] - centres) < radii).any(axis=1)
        for zone in self.answered:
            inside |= zone.contains(points)
        return inside | ~self.specimen.is_drawn(points)

    @cached_property
    def _singular(self) -> Array:
        """The corners that the mesh is graded for as singular, in those images."""
        mesh = self.field.problem.mesh
        points = self.images[:, None] * mesh.points[mesh.corners[mesh.exponents < 1]]
        points = np.unique(points.reshape(-1, 2) + 0.0, axis=0)
        return points[self.specimen.is_drawn(points)]

    def _is_among(self, points: Array, others: Array) -> Array:
        gaps = norm(points[:, None] - others).min(axis=1, initial=np.inf)
        return gaps < WELD * self.specimen.outline.size

    def _corner_zones(self, points: Array) -> Array:
        """No stress nearer to a corner than the point method's distance breaks anything."""
        clear = clear_distance(self.specimen.outline, points)
        distances = self.distances[regions_at(self.specimen.outline, points)].min(axis=1)
        return np.clip(distances, CORNER_ZONE * clear, WIDE_ZONE * clear)


def regions_at(outline: Outline, points: Array) -> Array:
    """Return the regions (point, probe) that meet at some points, with −1 for the main material."""
    if not (outline.regions and len(points)):
        return np.full((len(points), 1), -1)
    probes = points[:, None] + 1e-6 * outline.size * heading(np.arange(24) * np.pi / 12 + 0.05)
    found = outline.region_at(probes)
    is_inside = outline.curve_set.winding(probes.reshape(-1, 2)).reshape(found.shape) > 0
    return np.where(is_inside, found, found[np.arange(len(found)), is_inside.argmax(axis=1), None])
