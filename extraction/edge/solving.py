"""Solve a solid at rising degrees until the intensities along its edges meet a tolerance."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from extraction.edge.intensities import GRID, Edge
from extraction.edge.quasi_dual import edge_intensities
from fem.linalg import memory
from fem.linalg.threads import one_blas_thread
from fem.solid.space import PrismSpace, SolidField
from fem.solid.system import memory_needed, solve_prisms
from meshing.plane.coarse import coarse_mesh
from meshing.plane.grading import graded
from meshing.plane.mesh import Mesh
from meshing.solid.prisms import extrude
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity
from specimens.model.solid import Solid

_HIGHEST_DEGREE = 7
# Each degree divides the error by about this. An estimate is not trusted to fall any faster.
_GREATEST_REDUCTION = 3
# The layers shrink more gently than in 2-D, as the degrees are low and any ring may be used.
_LAYER_RATIOS = (0.4, *[0.3] * 20)


@dataclass(frozen=True, eq=False)
class SolvedSolid:
    """The solved field, and the intensities along each notch's edge."""

    field: SolidField
    edges: tuple[Edge, ...]
    out_of_memory: bool = False

    @property
    def relative_error(self) -> float:
        return max(edge.relative_error for edge in self.edges)


@lru_cache(maxsize=24)
@one_blas_thread()
def solve_edges(
    solid: Solid, elasticity: Elasticity, tolerance: float, stations: tuple[float, ...] = ()
) -> SolvedSolid:
    """The intensities on `GRID` and at `stations`, as near to the tolerance as they will come.

    An error is the change from the degree below, plus that from one extraction radius to the next.
    """
    positions = np.unique(np.round([*GRID, *stations], 12))
    models = _Models(
        solid, elasticity, coarse_mesh(solid.solved_section, 1.0, 46.0, relaxed=False), positions
    )
    first = 3 if tolerance > 0.06 else 4
    space = models.space(first, spare_rings=1)
    _require_memory(space)
    lower = models.intensities(models.solve(models.space(first - 1, spare_rings=0)))
    best = models.compare(space, lower)
    while best.relative_error > tolerance and space.degree < _HIGHEST_DEGREE:
        space = models.space(space.degree + 1, spare_rings=1)
        if memory_needed(space) > memory.free_memory():
            return replace(best, out_of_memory=True)
        values, errors = np.stack([(edge.values, edge.errors) for edge in best.edges], axis=1)
        solved = models.compare(space, values, errors / _GREATEST_REDUCTION)
        # Once the tubes are very thin, the other modes' error swamps a weak mode II.
        if solved.relative_error > best.relative_error:
            break
        best = solved
    return best


@dataclass(frozen=True, eq=False)
class _Models:
    """A solid's models, one for each degree.

    The layers, the tubes and the iteration's tolerance shrink as the degree rises, so that every
    source of error falls.
    """

    solid: Solid
    elasticity: Elasticity
    coarse: Mesh
    positions: Array

    @property
    def half_windows(self) -> Array:
        """Half the length, in mm, of the part of the edge that each position's intensities use."""
        to_end = np.minimum(self.positions, 1 - self.positions) * self.solid.edge_length
        return np.minimum(to_end, self.solid.section.notches[0].size) / 2

    def rings(self, degree: int) -> Array:
        """The ring to extract from at each position."""
        circles = self.coarse.fans[0].radii[0] * np.cumprod([1, *_LAYER_RATIOS])
        # A tube's oblique ends must stay inside the body.
        share = min(0.8 / max(1.0, abs(self.solid.slope)), 0.4 * 0.6 ** (degree - 4))
        return np.maximum(1, (circles > share * self.half_windows[:, None]).sum(axis=1))

    def space(self, degree: int, spare_rings: int) -> PrismSpace:
        """The space of one degree. Its layers stop near the innermost ring that is used.

        The field inside that ring does not enter the reciprocal work.
        """
        is_tip = np.isin(self.coarse.corners, [fan.vertex for fan in self.coarse.fans])
        layers = self.rings(degree).max() + 1 + spare_rings
        mesh = graded(self.coarse, layers * is_tip, _LAYER_RATIOS)
        clearance = min(self.positions[0], 1 - self.positions[-1]) * self.solid.thickness
        thinnest = min(clearance, 2 * self.half_windows.min()) * 0.13 * 0.4 ** (degree - 4)
        # Smooth splines carry the vertex's error inwards, unless several layers lie in between.
        growth = min(2.25, 1 + 4.8 / degree)
        return PrismSpace(extrude(self.solid, mesh, thinnest, growth), degree)

    def solve(self, space: PrismSpace) -> SolidField:
        # The tolerance is on the whole body's energy, of which a small window holds little.
        share = math.sqrt(self.half_windows.min() / self.solid.section.size)
        return solve_prisms(space, self.elasticity, share * 10.0 ** -(1 + space.degree / 2))

    def intensities(self, field: SolidField, spare_ring: bool = False) -> Array:
        """A1, A2 and A3 as (notch, position, mode)."""
        fans, rings = field.space.prisms.fans, self.rings(field.space.degree) + spare_ring
        windows = self.half_windows * (0.8 if spare_ring else 1.0)
        found = np.empty((len(fans), len(rings), 3))
        for ring in np.unique(rings):
            at = rings == ring
            for values, fan in zip(found, fans, strict=True):
                values[at] = edge_intensities(field, fan, ring, self.positions[at], windows[at])
        return found

    def compare(
        self, space: PrismSpace, lower: Array, least_errors: Array | float = 0
    ) -> SolvedSolid:
        """Solve on a space, and estimate its errors from the intensities of the degree below."""
        field = self.solve(space)
        values = self.intensities(field)
        errors = np.abs(values - lower) + np.abs(values - self.intensities(field, spare_ring=True))
        errors = np.maximum(errors, least_errors)
        edges = (
            Edge(fan.notch, self.solid.edge_length, self.positions, *found).with_safe_errors()
            for fan, *found in zip(space.prisms.fans, values, errors, strict=True)
        )
        return SolvedSolid(field, tuple(edges))


def _require_memory(space: PrismSpace) -> None:
    memory.require_memory(
        "the three-dimensional model",
        memory_needed(space),
        "Close other programs, set analysis.tolerance to 0.1, keep analysis.stations away from the "
        "ends, or use analysis.dimension = 2.",
    )
