"""Straight paths into a solved body, from a sharp tip, a junction or the peak of a root.

A path's stress and energy are tabulated once for each load case, at even steps of ln r. They then
serve every mix of loads, every material and every criterion.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from extraction.cracks.ladder import CrackLadder
from extraction.sharp.wedge_crack import EndlessWedge, force_compliance, load_quadrature
from fem.plane.adaptive import Solution
from fem.plane.field import rotate_stress
from specimens.base.arrays import Array, cross, dot, heading
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Arc, distance_to
from specimens.model.outline import Notch, Outline

#: A crack may take this share of the way across, so that two from opposite notches do not meet.
REACH = 0.45
_STEP = 0.08  # of ln r
# Within this share of a corner's size, a quartic is fitted through each window of rows.
_STEEP, _WINDOW = 0.1, np.arange(-11, 12)
_SMOOTHING = np.linalg.pinv(np.vander(_WINDOW, 5))[-1]
_NODES = np.arange(4)
_TO_CUBIC = np.linalg.inv(np.vander(_NODES))


@dataclass(frozen=True, eq=False)
class Origin:
    """Where cracks may start at a notch of the solved part of a whole `outline`.

    `stresses` give the stress at any points, one for each load case. At a root they are smooth
    within its `radius`. At a sharp corner that is 0, and they go as r^(`exponent` − 1).
    """

    outline: Outline
    solution: Solution
    notch: Notch
    point: Array
    stresses: Sequence[Callable[[Array], Array]]
    radius: float = 0.0
    exponent: float = 1.0
    _paths: dict[tuple[float, int], "CrackPath"] = field(default_factory=dict)
    _scans: dict[tuple[float, ...], tuple[Array, Array, Array]] = field(default_factory=dict)

    @property
    def twin_mirrors(self) -> tuple[int, ...]:
        """The mirrors across which another notch is the image of this one."""
        mirrors = () if any(self.outline.odd_cases) else self.outline.mirrors
        return tuple(axis for axis in mirrors if self.notch.tip[axis] and self.point[axis])

    @cached_property
    def nearest(self) -> float:
        """The distance at which the paths' tables start."""
        size = self.outline.size
        return max(1e-5 * min(self.radius, self.notch.size), 1e-10 * size)

    def directions(self, angles: Array | float) -> Array:
        """Return unit vectors at angles from e1. Exact zeros keep a crack on a mirror."""
        directions = heading(angles) @ self.notch.frame
        return np.where(np.abs(directions) < 1e-14, 0.0, directions)

    def polar_stress(self, angles: Array | float, distances: Array | float) -> Array:
        """Return the stress (…, component, case) along the rays' own axes."""
        rays = self.directions(angles)
        points = self.point + np.asarray(distances)[..., None] * rays
        bearings = np.arctan2(rays[..., 1], rays[..., 0])
        return np.stack([rotate_stress(at(points), bearings) for at in self.stresses], axis=-1)

    def scan(self, limits: tuple[float, float], distance: float) -> tuple[Array, Array, Array]:
        """Return even angles, the stress at that distance, and the clearance at each angle.

        The distance is shortened to fit most of the paths. Beyond the material the stress is zero.
        """
        if (key := (*limits, distance)) not in self._scans:
            angles = np.linspace(*limits, 61)
            room = self.clearance(angles)
            distance = min(distance, REACH * float(np.median(room)))
            stress = self.polar_stress(angles, distance) * (room > distance)[:, None, None]
            self._scans[key] = angles, stress, room
        return self._scans[key]

    def clearance(self, angles: Array | float) -> Array:
        """Return how far the material goes on in those directions, up to an edge or a bond."""
        directions, slack = self.directions(angles), 1e-9 * self.outline.size
        across = self.outline.ray_distance(self.point, directions, leaving=True, beyond=slack)
        # Rounding would make a ray along a straight bond cross that very bond.
        others = [
            curve
            for curve in self.outline.interfaces
            if isinstance(curve, Arc) or distance_to(curve, self.point) > slack
        ]
        bonds = CurveSet(others).crossings(self.point, directions)[0]
        # A ray along a bond crosses nothing where that runs into a crack, or bends away.
        arcs = [curve for curve in self.outline.interfaces if isinstance(curve, Arc)]
        ends = [end for curve in (*self.outline.curves, *arcs) for end in (curve.start, curve.end)]
        offsets = np.reshape(ends - self.point, (-1, *[1] * (directions.ndim - 1), 2))
        met = np.where(np.abs(cross(offsets, directions)) < slack, dot(offsets, directions), 0)
        stops = np.concatenate([bonds, met])
        return np.minimum(across, np.where(stops > slack, stops, np.inf).min(axis=0))

    def path(self, angle: float, side: int = 0) -> "CrackPath":
        """Return the path. It is kept, with its solved cracks, for other loads and materials."""
        if (angle, side) not in self._paths:
            self._paths[angle, side] = CrackPath(self, angle, side)
        return self._paths[angle, side]

    def stencil(self, distance: Array, count: int) -> tuple[Array, Array]:
        """Return the four rows (…, 4) about each distance in a table, and their cubic weights."""
        position = np.log(np.maximum(distance / self.nearest, 1.0)) / _STEP
        first = np.minimum(np.maximum(position.astype(int) - 1, 0), count - 4)
        offsets = np.minimum(position - first, 3.0)[..., None]
        cubic, square, linear, constant = _TO_CUBIC
        weights = ((cubic * offsets + square) * offsets + linear) * offsets + constant
        return first[..., None] + _NODES, weights


@dataclass(frozen=True, eq=False)
class CrackPath:
    """One path's tables. Stresses are (distance, component, case), as `Paths` orders them.

    On an interface σzz jumps, and a `side` of 1 or −1 reads it at the greater or the lesser angle.
    """

    origin: Origin
    angle: float
    side: int = 0
    _ladders: dict[tuple[int, ...], CrackLadder] = field(default_factory=dict)
    _energies: dict[EndlessWedge, Array] = field(default_factory=dict)

    @cached_property
    def reach(self) -> float:
        """The longest crack. Its twin comes the other way across a mirror, which halves the way."""
        origin, direction = self.origin, self.origin.directions(self.angle)
        across = [
            2 * origin.point[a] / -direction[a] for a in origin.twin_mirrors if direction[a] < 0
        ]
        return REACH * float(min([origin.clearance(self.angle), *across]))

    @cached_property
    def distances(self) -> Array:
        count = math.ceil(math.log(max(self.reach / self.origin.nearest, 2)) / _STEP) + 2
        return self.origin.nearest * np.exp(_STEP * np.arange(count))

    @cached_property
    def stresses(self) -> Array:
        origin = self.origin
        stress = origin.polar_stress(self.angle + 1e-3 * self.side, self.distances)
        # Deep in a corner the elements' stress ripples about the true one, from ring to ring.
        rows = 0 if origin.radius else int((self.distances < _STEEP * origin.notch.size).sum())
        if rows > len(_SMOOTHING):
            power, half = self.distances[:rows, None, None] ** (origin.exponent - 1), _WINDOW[-1]
            windows = sliding_window_view(stress[:rows] / power, len(_SMOOTHING), axis=0)
            stress[half : rows - half] = windows @ _SMOOTHING * power[half:-half]
        return stress

    @cached_property
    def mean_stresses(self) -> Array:
        """Each step of the integral is that of the cubic through four rows."""
        distances, power = self.distances[:, None, None], self.origin.exponent
        rates = self.stresses * distances
        before, after = rates[:1] * math.exp(-power * _STEP), 3 * (rates[-1:] - rates[-2:-1])
        padded = np.concatenate([before, rates, after + rates[-3:-2]])
        steps = 13 * (padded[1:-2] + padded[2:-1]) - padded[:-3] - padded[3:]
        return np.concatenate([rates[:1] / power, _STEP / 24 * steps]).cumsum(axis=0) / distances

    def stress(self, distance: Array) -> Array:
        """Return the stress (…, component, case) at any distances."""
        return self._read(self.stresses, distance)

    def energies(self, wedge: EndlessWedge) -> Array:
        """Return E′ times the mean release rate and E′ G, each over the crack's length.

        They are those of a crack in the endless `wedge` under this path's stress, as matrices over
        the load cases: (distance, 2, case, case).
        """
        if wedge not in self._energies:
            shares = load_quadrature()[0]
            tables = np.stack([self.mean_stresses, self.stresses], axis=1)
            # The forces on the crack over its length, and their derivatives by that length.
            forces = self._read(tables, np.outer(self.distances, shares))
            forces = np.moveaxis(forces * shares[:, None, None, None], 2, 1)
            work = np.zeros((len(forces), 2, *forces.shape[-1:] * 2))
            for rows in ([2, 1], [5])[: forces.shape[3] // 3]:
                own = forces[:, :, :, rows].reshape(len(forces), 2, -1, forces.shape[-1])
                work += own.mT @ (force_compliance(wedge, self.angle, rows == [5]) @ own[:, :1])
            self._energies[wedge] = work * np.array([1, 2])[:, None, None]
        return self._energies[wedge]

    def ladder(self, twinned: bool = True) -> CrackLadder:
        """Return the solved cracks on this path alone, or together with the notch's twins'."""
        origin, direction = self.origin, self.origin.directions(self.angle)
        mirrors = tuple(
            axis
            for axis in (() if any(origin.outline.odd_cases) else origin.outline.mirrors)
            if not (origin.point[axis] or direction[axis])
            or (twinned and axis in origin.twin_mirrors)
        )
        if self.side:
            return origin.path(self.angle).ladder(twinned)
        if mirrors not in self._ladders:
            self._ladders[mirrors] = CrackLadder(
                replace(origin.outline, mirrors=mirrors),
                origin.solution,
                origin.point,
                direction,
                self.stress,
                origin.exponent,
                shortest=max(min(origin.radius, self.reach) / 300, 1e-7 * origin.outline.size),
            )
        return self._ladders[mirrors]

    def _read(self, table: Array, distance: Array) -> Array:
        rows, weights = self.origin.stencil(distance, len(table))
        values = weights[..., None, :] @ table.reshape(len(table), -1).take(rows, 0)
        return values.reshape(*distance.shape, *table.shape[1:])
