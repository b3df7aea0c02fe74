"""The unit sphere around a point of a notch's edge, meshed along the trace of a sector crack.

The material is a lune whose poles lie on the edge. The crack's plane cuts it in two.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from specimens.base.arrays import Array, heading
from specimens.model.sector_crack import SectorCrack

_SIZE = 0.8  # radians
_LAYER_RATIO = 0.2
_NORTH, _SOUTH = 0, 1  # the poles' vertices


@dataclass(frozen=True, eq=False)
class Lune:
    """Triangles of unit vectors. `sides` is +1 for those that the crack's normal points into."""

    points: Array
    triangles: Array
    sides: Array
    on_trace: Array

    @property
    def parted(self) -> Array:
        """The triangles with the trace's vertices doubled, still numbered in rising order."""
        labels = 2 * self.triangles + (self.on_trace[self.triangles] & (self.sides[:, None] > 0))
        return np.unique(labels, return_inverse=True)[1].reshape(-1, 3)


def mesh_lune(sector: SectorCrack, pole_layers: int, trace_layers: int) -> Lune:
    """Mesh the lune, with layers towards the poles and along the trace of the crack's front."""
    lune = _twisted(sector) if sector.twist else _untwisted(sector)
    for _ in range(pole_layers):
        lune = _layered(lune, np.abs(lune.points[:, 2]) == 1)
    for _ in range(trace_layers):
        lune = _layered(lune, lune.on_trace)
    return lune


def _untwisted(sector: SectorCrack) -> Lune:
    """Mesh the lune for a crack with no twist, whose trace is one of the meridians."""
    kink, grid = float(sector.kink), _Grid()
    levels = np.linspace(0, math.pi, 5)[1:-1]
    trace = [_NORTH, *grid.add(kink, levels), _SOUTH]
    for side in (1, -1):
        face = side * sector.half_angle
        angles = np.linspace(kink, face, math.ceil(abs(face - kink) / _SIZE) + 1)[1:]
        meridians = [trace[:-1], *([_NORTH, *grid.add(angle, levels)] for angle in angles)]
        for left, right in pairwise(meridians):
            grid.join(left, right, side)
            grid.cells.append((left[-1], right[-1], _SOUTH, side))
    return grid.lune(trace)


def _twisted(sector: SectorCrack) -> Lune:
    """Mesh the lune for a twisted crack, whose trace crosses each meridian once.

    The steps along the trace shorten where it nears the edge.
    """
    bearings = np.linspace(sector.limits[0], sector.limits[1], 4000)
    counted = np.cumsum((bearings[1] - bearings[0]) / np.hypot(*sector.rays(bearings).T[:2]))
    steps = np.linspace(counted[0], counted[-1], math.ceil(counted[-1] / _SIZE) + 1)
    rays = sector.rays(np.interp(steps, counted, bearings))
    sense = int(np.sign(sector.twist))
    angles = np.arctan2(rays[:, 1], rays[:, 0])
    angles[[0, -1]] = sense * sector.half_angle, -sense * sector.half_angle
    crossings, grid = np.arccos(rays[:, 2]), _Grid()
    trace = [grid.add(*place)[0] for place in zip(angles, crossings[:, None], strict=True)]
    for pole, reaches in ((_NORTH, crossings), (_SOUTH, math.pi - crossings)):
        meridians = []
        for angle, reach, end in zip(angles, reaches, trace, strict=True):
            levels = np.linspace(0, reach, max(1, round(reach / _SIZE)) + 1)[1:-1]
            inner = grid.add(angle, levels if pole == _NORTH else math.pi - levels)
            meridians.append([pole, *inner, end])
        for left, right in pairwise(meridians):
            grid.join(left, right, sense if pole == _NORTH else -sense)
    return grid.lune(trace)


class _Grid:
    """Collects vertices on meridians, and triangles with their side of the trace."""

    def __init__(self) -> None:
        self.points = [np.array([0.0, 0.0, 1.0]), np.array([0.0, 0.0, -1.0])]
        self.cells: list[tuple[int, int, int, int]] = []

    def add(self, angle: float, colatitudes: Array) -> list[int]:
        outwards = np.sin(colatitudes)[:, None] * heading(angle)
        self.points.extend(np.column_stack([outwards, np.cos(colatitudes)]))
        return list(range(len(self.points) - len(colatitudes), len(self.points)))

    def join(self, left: list[int], right: list[int], side: int) -> None:
        """Fill the strip between two meridians that start at one pole, by its shorter diagonals."""

        def gap(first: list[int], second: list[int]) -> float:
            return math.dist(self.points[first[1]], self.points[second[0]]) if first[1:] else 3.0

        self.cells.append((left[0], left[1], right[1], side))
        left, right = left[1:], right[1:]
        while left[1:] or right[1:]:
            if gap(left, right) > gap(right, left):
                left, right = right, left
            self.cells.append((left[0], left[1], right[0], side))
            left = left[1:]

    def lune(self, trace: list[int]) -> Lune:
        cells, on_trace = np.array(self.cells), np.isin(np.arange(len(self.points)), trace)
        return Lune(np.array(self.points), np.sort(cells[:, :3], axis=1), cells[:, 3], on_trace)


def _layered(lune: Lune, marked: Array) -> Lune:
    """Cut a thin layer off the triangles that touch the marked vertices."""
    points, on_trace = list(lune.points), list(lune.on_trace)
    cuts: dict[tuple[int, int], int] = {}

    def cut(near: int, far: int) -> int:
        if (near, far) not in cuts:
            point = points[near] + _LAYER_RATIO * (points[far] - points[near])
            cuts[near, far] = len(points)
            points.append(point / np.linalg.norm(point))
            on_trace.append(on_trace[near] and on_trace[far])
        return cuts[near, far]

    triangles, sides = [], []
    for triangle, side in zip(lune.triangles.tolist(), lune.sides, strict=True):
        near, far = ([v for v in triangle if marked[v] == wanted] for wanted in (True, False))
        pieces = [triangle]
        if near and far:
            (apex,), (a, b) = sorted([near, far], key=len)
            c, d = (cut(apex, end) if marked[apex] else cut(end, apex) for end in (a, b))
            if math.dist(points[a], points[d]) > math.dist(points[b], points[c]):
                a, b, c, d = b, a, d, c
            pieces = [[apex, c, d], [a, b, d], [a, d, c]]
        triangles += pieces
        sides += [side] * len(pieces)
    return Lune(np.array(points), np.sort(triangles, axis=1), np.array(sides), np.array(on_trace))
