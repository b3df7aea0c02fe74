"""The patch of a large body that a crack changes, so that only that is solved again."""

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from fem.basis.geometry import Geometry
from fem.plane.adaptive import Solution, solve_to_tolerance
from fem.plane.boundary import entities_of
from fem.plane.superelement import FactorisedBody, Superelement, edge_ends
from specimens.base.arrays import Array, Point, as_point, cross, norm
from specimens.custom.corners import covered
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Curve, Line
from specimens.geometry.network import WELD
from specimens.model.loads import Place
from specimens.model.outline import CutEdge, Outline

_LEAST_CELLS = 500  # a smaller body is solved whole as quickly
_REACH = 2.0  # crack lengths from its middle; the patch goes one layer of cells farther
_LONGEST_CUT = 1.5
#: For the patch and for the rest of the body, whose errors add up.
PATCH_TOLERANCE = 1e-4


def patch_around(
    outline: Outline, uncracked: Solution, start: Point, direction: Point, length: float
) -> tuple[Outline, Superelement] | None:
    """The uncracked patch and the rest of the body, or None if the whole is to be solved."""
    cells = uncracked.problem.geometry.cell_count
    if cells < _LEAST_CELLS or outline.kinematics != "plane" or uncracked.solver != "batched":
        return None
    # A patch is whole, so it cannot be halved by a mirror along the crack.
    mirrors = tuple(axis for axis in outline.mirrors if start[axis] or direction[axis])
    body = _factorised(replace(outline, mirrors=mirrors), uncracked)
    if body is None:
        return None
    crack = start + np.linspace(0.01, 1, 9)[:, None] * length * direction
    return _patch(body, tuple(_cells_around(body.problem.geometry, crack).tolist()))


def forget_bodies() -> None:
    """Their factors are large, and of use only while cracks are being solved."""
    _factorised.cache_clear()
    _patch.cache_clear()


@lru_cache(maxsize=3)
def _factorised(outline: Outline, solution: Solution) -> FactorisedBody | None:
    if solution.problem.constraints[0].turns.size:
        return None
    problem = solution.problem
    if outline.mirrors != problem.outline.mirrors or solution.relative_error > PATCH_TOLERANCE:
        solution = solve_to_tolerance(outline, problem.elasticity, solution.goal, PATCH_TOLERANCE)
    return FactorisedBody(
        solution.problem, solution.degree, solution.coefficients, solution.residuals
    )


def _cells_around(geometry: Geometry, crack: Array) -> Array:
    """One piece, whose boundary does not touch itself."""
    triangles, hosts = geometry.mesh.triangles, geometry.locate(crack)[0]
    distances = norm(geometry.mesh.points - crack.mean(axis=0))
    near = distances < _REACH * norm(crack[-1] - crack[0])
    near[triangles[hosts]] = True
    cells = np.flatnonzero(near[triangles].any(axis=1))
    facets = geometry.topology.t2f.T[cells]
    edges = csr_array((np.ones(facets.size), facets.ravel(), 3 * np.arange(len(cells) + 1)))
    pieces = connected_components(edges @ edges.T)[1]
    cells = cells[pieces == pieces[cells.searchsorted(hosts[-1])]]
    is_inner = geometry.topology.f2t[1] >= 0
    while True:
        owners, numbers, ends = _boundary(geometry, cells)
        # A cut edge is never divided, so it must not be long beside its distance from the crack.
        lengths = norm(np.diff(geometry.mesh.points[ends], axis=1))
        is_cut = is_inner[geometry.topology.t2f[numbers, owners], None]
        too_near = ends[is_cut & (lengths > _LONGEST_CUT * distances[ends])]
        pinched = np.flatnonzero(np.bincount(ends[:, 0]) > 1)
        if not (len(too_near) or len(pinched)):
            return cells
        more = np.isin(triangles, [*too_near, *pinched]).any(axis=1)
        cells = np.union1d(cells, np.flatnonzero(more))


def _boundary(geometry: Geometry, patch: Array) -> tuple[Array, Array, Array]:
    """Its edges' cells, their numbers in those, and their vertices, with the patch on the left."""
    facets = geometry.topology.t2f[:, patch]
    edges, rows = np.nonzero(np.bincount(facets.ravel())[facets] == 1)
    cells = patch[rows]
    return cells, edges, geometry.mesh.triangles[cells[:, None], edge_ends(geometry, cells, edges)]


@lru_cache(maxsize=4)
def _patch(body: FactorisedBody, chosen: tuple[int, ...]) -> tuple[Outline, Superelement] | None:
    problem, patch = body.problem, np.array(chosen)
    geometry, mesh, outline = problem.geometry, problem.mesh, problem.outline
    cells, edges, ends = _boundary(geometry, patch)
    on_sides = np.full((geometry.cell_count, 3), -1)
    on_sides[geometry.boundary_edges[:2]] = geometry.boundary_sides
    sides = on_sides[cells, edges]
    is_curved = any(tuple(pair) in mesh.arcs for pair in np.sort(ends[sides < 0]).tolist())
    if 3 * len(patch) > geometry.cell_count or is_curved or not _is_plain(body, patch):
        return None
    loops = sorted(_loops(geometry, ends, sides), key=_area, reverse=True)
    pieces, slack = CurveSet([c for loop in loops for c in loop]), WELD * outline.size

    def is_on_patch(place: Place) -> bool:
        if isinstance(place, tuple):
            return False
        return bool(covered(place, pieces, slack) or covered(place.part(1.0, 0.0), pieces, slack))

    cuts = [CutEdge(Line(*map(as_point, mesh.points[pair])), (0, 1)) for pair in ends[sides < 0]]
    own = replace(
        outline,
        loops=tuple(loops),
        supports=(*(held for held in outline.supports if is_on_patch(held.place)), *cuts),
        loads=tuple(tuple(x for x in case if is_on_patch(x.place)) for case in outline.loads),
        mirrors=(),
        interfaces=(),
    )
    return own, body.without(patch, cells[sides < 0], edges[sides < 0])


def _is_plain(body: FactorisedBody, patch: Array) -> bool:
    """Whether it is of one material, and has no point load, pin, grip or moved support."""
    problem = body.problem
    mesh, (constraints,) = problem.mesh, problem.constraints
    is_special = ~np.asarray(constraints.free.all(axis=1))
    for support in problem.outline.supports:
        is_special[entities_of(problem.geometry, support.place)] = False
    slaves = np.flatnonzero(constraints.master != np.arange(len(is_special)))
    is_special[slaves] = is_special[constraints.master[slaves]] = True
    is_special[[problem.geometry.corner_at(point) for point in problem.outline.point_loads]] = True
    is_moved = problem.prescribed[patch].any()
    return not (is_special[mesh.triangles[patch]].any() or is_moved or np.ptp(mesh.regions[patch]))


def _loops(geometry: Geometry, ends: Array, sides: Array) -> list[tuple[Curve, ...]]:
    """Each cut edge is a line, and the edges along one side of the body are one part of it."""
    mesh, loops = geometry.mesh, []
    leaving = {start: (end, side) for (start, end), side in zip(ends.tolist(), sides, strict=True)}
    corners = set(mesh.corners.tolist())
    breaks = corners | set(ends[sides < 0].ravel().tolist())
    while leaving:
        stops, along = [vertex := min(breaks & leaving.keys())], []
        while vertex in leaving:
            vertex, side = leaving.pop(vertex)
            if vertex in breaks:
                stops.append(vertex)
                along.append(side)
        loop: list[Curve] = []
        for (first, last), side in zip(pairwise(stops), along, strict=True):
            points = mesh.points[[first, last]]
            if side < 0:
                loop.append(Line(*map(as_point, points)))
            else:
                t = mesh.sides[side].nearest(points)
                span = np.where([first in corners, last in corners], [0.0, 1.0], t).tolist()
                loop.append(mesh.sides[side].part(*span))
        loops.append(tuple(loop))
    return loops


def _area(loop: tuple[Curve, ...]) -> float:
    points = np.array([curve.at(t) for curve in loop for t in (0, 1 / 3, 2 / 3)])
    return float(cross(points - points[0], np.roll(points, -1, axis=0) - points[0]).sum())
