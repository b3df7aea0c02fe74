"""Solve a solid at rising degrees until the intensities along its edges meet a tolerance."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.polynomial import Polynomial

from extraction.edge_functions import edge_exponents
from extraction.quasi_dual import Tube
from fem.prism_space import PrismSpace, SolidField
from fem.prism_system import memory_needed, solve_prisms
from fem.threads import one_blas_thread
from meshing.coarse import coarse_mesh
from meshing.grading import graded
from meshing.mesh import Fan, Mesh
from meshing.prisms import extrude
from specimens.arrays import Array
from specimens.errors import InputError
from specimens.materials import Elasticity
from specimens.outline import Notch
from specimens.solid import Solid

#: The share of an edge at each end that belongs to the vertex, and the positions in between.
END_ZONE = 0.05
GRID = np.linspace(END_ZONE, 1 - END_ZONE, 37).round(12)
_HIGHEST_DEGREE = 7
_POLYNOMIAL_DEGREE = 6


@dataclass(frozen=True, eq=False)
class Edge:
    """A1, A2 and A3 (position, mode) at rising fractions of an edge, with their absolute errors."""

    notch: Notch
    length: float
    positions: Array
    values: Array
    errors: Array

    @property
    def exponents(self) -> Array:
        return edge_exponents(self.notch.half_angle)

    @property
    def is_inside(self) -> Array:
        """The positions that are clear of the two vertices."""
        return (self.positions >= GRID[0]) & (self.positions <= GRID[-1])

    @property
    def relative_error(self) -> float:
        """The worst error, against the strongest mode at its place. Stresses are compared."""
        return float((self.errors / self._scales).max())

    @property
    def _scales(self) -> Array:
        to_stress = self.notch.size ** (self.exponents - 1)
        return np.abs(self.values * to_stress).max(axis=1, keepdims=True) / to_stress

    def with_safe_errors(self) -> "Edge":
        """Each error raised to the worst of any mode nearby, as one can be small by chance."""
        nearby = np.abs(self.positions - self.positions[:, None]) < 1.1 * END_ZONE
        worst = (nearby * (self.errors / self._scales).max(axis=1)).max(axis=1)
        return replace(self, errors=worst[:, None] * self._scales)

    def scaled(self, factor: float) -> "Edge":
        return replace(self, values=factor * self.values, errors=abs(factor) * self.errors)

    def only(self, positions: Array) -> "Edge":
        """The edge at some of its own positions, in the order given."""
        rows = np.abs(self.positions - positions[:, None]).argmin(axis=1)
        return replace(
            self, positions=positions, values=self.values[rows], errors=self.errors[rows]
        )

    def polynomials(self) -> tuple[Array, Array]:
        """Coefficients (mode, power) in mm from the edge's start, and each one's worst misfit."""
        inside = self.only(GRID)
        z = GRID * self.length
        fits = [Polynomial.fit(z, values, _POLYNOMIAL_DEGREE) for values in inside.values.T]
        misfits = np.abs(np.array([fit(z) for fit in fits]) - inside.values.T).max(axis=1)
        return np.array([fit.convert().coef for fit in fits]), misfits


@dataclass(frozen=True, eq=False)
class SolvedSolid:
    """A field, and an edge for each notch."""

    field: SolidField
    edges: tuple[Edge, ...]
    out_of_memory: bool = False

    @property
    def reached(self) -> float:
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
    clearance = min(positions[0], 1 - positions[-1])
    windows = np.minimum(positions, 1 - positions) * solid.edge_length / 2
    windows = np.minimum(windows, solid.section.notches[0].size / 2)
    coarse = coarse_mesh(solid.section)
    first = 2 if tolerance > 0.06 else 3
    _require_memory(_model(solid, coarse, first + 1, clearance, windows)[0])

    def extract(field: SolidField, fan: Fan, rings: Array, share: float) -> Array:
        tubes = {ring: Tube(field, fan, ring) for ring in set(rings)}
        places = zip(rings, positions, share * windows, strict=True)
        return np.array([tubes[ring].intensities(*window) for ring, *window in places])

    before: list[Array] = []
    best: SolvedSolid | None = None
    for degree in range(first, _HIGHEST_DEGREE + 1):
        space, rings = _model(solid, coarse, degree, clearance, windows)
        if best and memory_needed(space) > _free_memory():
            return replace(best, out_of_memory=True)
        field = solve_prisms(space, elasticity, 10.0 ** -(2 + 0.7 * degree))
        fans = sorted(space.prisms.mesh.fans, key=lambda fan: fan.notch.tip)
        values = [extract(field, fan, rings, 1.0) for fan in fans]
        if before:
            edges = []
            for fan, now, lower in zip(fans, values, before, strict=True):
                errors = np.abs(now - lower) + np.abs(now - extract(field, fan, rings + 1, 0.8))
                edges.append(Edge(fan.notch, solid.edge_length, positions, now, errors))
            solved = SolvedSolid(field, tuple(edge.with_safe_errors() for edge in edges))
            # A weak mode II drowns in the other modes' error once the tubes are very thin.
            if best and solved.reached > best.reached:
                break
            best = solved
            if best.reached <= tolerance:
                break
        before = values
    assert best is not None
    return best


def _model(
    solid: Solid, coarse: Mesh, degree: int, clearance: float, windows: Array
) -> tuple[PrismSpace, Array]:
    """The space of one degree, and the ring to extract from for each window.

    The layers and the tubes shrink as the degree rises, so that every source of error falls.
    """
    is_tip = np.isin(coarse.corners, [fan.vertex for fan in coarse.fans])
    circles = np.array(graded(coarse, 10 * is_tip).fans[0].radii)
    # A tube's oblique ends must stay inside the body.
    radii = windows * min(0.8 / max(1.0, abs(solid.slope)), 0.45 * 0.6 ** (degree - 4))
    rings = np.maximum(1, (circles > radii[:, None]).sum(axis=1))
    mesh = graded(coarse, (rings.max() + 2 + (degree + 1) // 2) * is_tip)
    thinnest = min(clearance * solid.thickness, 2 * windows.min()) * 2 / degree**1.5
    return PrismSpace(extrude(solid, mesh, thinnest, 1 + 3 / degree), degree), rings


def _free_memory() -> float:
    import psutil  # type: ignore[import-untyped]

    return float(psutil.virtual_memory().available)


def _require_memory(space: PrismSpace) -> None:
    needed, free = memory_needed(space), _free_memory()
    if needed > free:
        raise InputError(
            f"the three-dimensional model needs about {needed / 1e9:.2g} GB of memory, and "
            f"{free / 1e9:.2g} GB are free. Close other programs, set analysis.tolerance to 0.1, "
            "keep analysis.stations away from the ends, or use analysis.dimension = 2."
        )
