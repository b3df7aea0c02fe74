"""The map from the reference triangle to each cell, and back."""

from functools import cache, cached_property

import numpy as np
from skfem import MeshTri

from fem.basis.element import EDGES, VERTICES, edge_points, tabulate_edges
from fem.basis.quadrature import line_rule, triangle_rule
from meshing.plane.mesh import Mesh
from specimens.base.arrays import Array, Point, left_of, norm
from specimens.base.errors import GsifError
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Arc

# Edge functions of this degree match an arc of 45° to rounding error.
_CURVE_DEGREE = 11
_FEW_ARCS = 60


class TangledMeshError(GsifError):
    """A cell, or part of a curved one, has turned inside out."""


class Geometry:
    """The cells of a mesh. They are affine, but a cell on an arc bulges to follow it."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.topology = MeshTri(mesh.points.T.copy(), mesh.triangles.T.copy())
        vertices = mesh.points[mesh.triangles]
        self.origins = vertices[:, 0]
        #: ∂x/∂ξ of each cell's straight-sided triangle, as (cell, x, ξ).
        self.jacobians = (vertices[:, 1:] - vertices[:, :1]).transpose(0, 2, 1)
        self.inverses, self.determinants = invert(self.jacobians)
        self.cell_count = len(vertices)
        # Two cells that lie side by side run through their common edge in opposite directions.
        senses = np.sign(self.determinants) * np.array([[1], [1], [-1]])
        if np.abs(np.bincount(self.topology.t2f.ravel(), senses.ravel())).max() > 1:
            raise TangledMeshError("the outline could not be meshed: its elements overlap.")
        self.size = float(np.ptp(mesh.points, axis=0).max())
        self.sides = CurveSet(mesh.sides)
        #: For each curved edge: its cell, its number in that cell, and its arc.
        self.curved_edges = self._find_curved_edges()
        self.is_curved = np.zeros(self.cell_count, dtype=bool)
        self.is_curved[[cell for cell, _, _ in self.curved_edges]] = True
        self._bulge_row = self.is_curved.cumsum() - 1

    def corner_at(self, point: Point) -> int:
        """Return the vertex of the corner that is nearest to a point."""
        corners = self.mesh.corners
        return int(corners[norm(self.mesh.points[corners] - point).argmin()])

    def in_cell(self, vertex: int) -> tuple[int, int]:
        """Return a cell at the vertex, and the vertex's number in it."""
        return divmod(int((self.mesh.triangles == vertex).argmax()), 3)

    @cached_property
    def without_spin(self) -> Array:
        """Matrices (cell, 4, 4) that take the rotation out of two vertices' relative movement."""
        arms = left_of(self.jacobians.mT).reshape(-1, 4, 1)
        # The vertices alone cannot turn a curved cell.
        spins = left_of(self.inverses).reshape(-1, 1, 4) * (~self.is_curved / 2)[:, None, None]
        return np.eye(4) - arms * spins

    @cached_property
    def boundary_edges(self) -> tuple[Array, Array, Array]:
        """The boundary's edges: their cells, their numbers in those, and their vertices (n, 2)."""
        facets = self.topology.t2f
        edges, cells = np.nonzero(np.bincount(facets.ravel())[facets] == 1)
        return cells, edges, self.mesh.triangles[cells[:, None], EDGES[edges]]

    @cached_property
    def boundary_sides(self) -> Array:
        """The side of the mesh that each of `boundary_edges` lies on."""
        cells, edges, ends = self.boundary_edges
        # Edges 0 and 1 run anticlockwise round the reference triangle, and edge 2 clockwise.
        forwards = (self.determinants[cells] > 0) == (edges < 2)
        starts, stops = np.where(forwards, ends.T, ends.T[::-1]).tolist()
        leaving = {vertex: index for index, vertex in enumerate(starts)}
        corners = self.mesh.corners[: len(self.mesh.sides)].tolist()
        sides = np.full(len(cells), -1)
        sides[[leaving[corner] for corner in corners]] = np.arange(len(corners))
        for side, corner in enumerate(corners):
            index = leaving[corner]
            while sides[index := leaving[stops[index]]] < 0:
                sides[index] = side
        return sides

    def along_edges(self, cells: Array, edges: Array, t: Array) -> tuple[Array, Array]:
        """Return positions (edge, point, 2) on the edges, and outward normals times ds/dt."""
        reference = np.array([edge_points(edge, t) for edge in range(3)])[edges]
        positions, jacobians = self.map(cells, reference)
        steps = np.diff(VERTICES[EDGES], axis=1)[edges]
        sense = np.sign(self.determinants[cells]) * np.where(edges < 2, -1, 1)
        return positions, sense[:, None, None] * left_of((jacobians @ steps[..., None])[..., 0])

    def map(self, cells: Array, reference: Array) -> tuple[Array, Array]:
        """Return positions (cell, point, 2) and Jacobians (cell, point, 2, 2).

        `reference` is (point, 2) for the same points in every cell, or else (cell, point, 2).
        """
        curved = self.is_curved[cells]
        if not curved.any():
            return self._mapped(cells, reference, None)
        points = reference[curved] if reference.ndim == 3 else reference[None]
        return self._mapped(cells, reference, _bulge_functions(points))

    def map_rule(self, cells: Array, count: int) -> tuple[Array, Array]:
        """Return the positions and the Jacobians at the points of `triangle_rule(count)`."""
        functions = _bulge_functions_on_rule(count) if self.is_curved[cells].any() else None
        return self._mapped(cells, triangle_rule(count)[0], functions)

    def _mapped(
        self, cells: Array, reference: Array, bulge_functions: Array | None
    ) -> tuple[Array, Array]:
        jacobians = self.jacobians[cells]
        positions = self.origins[cells, None] + reference @ jacobians.mT
        jacobians = jacobians[:, None].repeat(positions.shape[1], axis=1)
        if bulge_functions is not None:
            curved = self.is_curved[cells]
            added = bulge_functions @ self._bulges[self._bulge_row[cells[curved]]]
            added = added.reshape(len(added), -1, 3, 2)
            positions[curved] += added[:, :, 0]
            jacobians[curved] += added[:, :, 1:].mT
        return positions, jacobians

    def locate(self, points: Array) -> tuple[Array, Array]:
        """Return the cell that contains or is nearest to each point, and the reference point."""
        step = max(1, 200_000 // self.cell_count)
        found = [self._locate(points[i : i + step]) for i in range(0, len(points), step)]
        return np.concatenate([f[0] for f in found]), np.concatenate([f[1] for f in found])

    def locate_on_arcs(self, points: Array) -> tuple[Array, Array]:
        """Locate points that lie on curved edges, each in a cell that has such an edge there."""
        rows, arcs = np.arange(len(self.curved_edges)), self._arcs
        if len(rows) > _FEW_ARCS:
            rows = np.flatnonzero(self._near(points)[self._arc_places[0]])
            arcs = CurveSet([arcs.curves[row] for row in rows])
        distances, t = arcs.nearest(points)
        nearest = distances.argmin(axis=0)
        cells, edges = self._arc_places[:, rows[nearest]]
        first, last = VERTICES[EDGES[edges].T]
        return cells, first + t[nearest, np.arange(len(points)), None] * (last - first)

    @cached_property
    def _arcs(self) -> CurveSet:
        return CurveSet([arc for _, _, arc in self.curved_edges])

    @cached_property
    def _arc_places(self) -> Array:
        return np.array([found[:2] for found in self.curved_edges]).T

    def _locate(self, points: Array) -> tuple[Array, Array]:
        cells = np.flatnonzero(self._near(points))
        reference = (points - self.origins[cells, None]) @ self.inverses[cells].mT
        depth, curved = _depth(reference), self.is_curved[cells, None]
        if curved.any():
            unplaced = ~((depth > 0) & ~curved).any(axis=0)
            rows, near = np.nonzero(curved & unplaced & (depth > -0.3))
            found = self.pull_back(cells[rows], points[near], reference[rows, near])
            reference[rows, near], depth[rows, near] = found, _depth(found)
        best = depth.argmax(axis=0)
        return cells[best], reference[best, np.arange(len(points))]

    def _near(self, points: Array) -> Array:
        """Tell whether each cell's box meets that of the points. If none does, accept them all."""
        lowest, highest = self._boxes
        (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
        meets = (lowest[0] <= right) & (lowest[1] <= top) & (highest[0] >= left)
        meets &= highest[1] >= bottom
        return meets | ~meets.any()

    @cached_property
    def _boxes(self) -> tuple[Array, Array]:
        """The corners of a box round each cell, with room for its bulge."""
        vertices = self.mesh.points[self.mesh.triangles]
        lowest, highest = vertices.min(axis=1), vertices.max(axis=1)
        room = 0.3 * (highest - lowest).max(axis=1, keepdims=True)
        return (lowest - room).T.copy(), (highest + room).T.copy()

    def pull_back(self, cells: Array, points: Array, guesses: Array) -> Array:
        """Return the reference points that curved cells map to `points`, by Newton's method."""
        moving = np.arange(len(cells))
        for _ in range(6):
            if not moving.size:
                break
            before = guesses[moving]
            positions, jacobians = self.map(cells[moving], before[:, None])
            step = invert(jacobians[:, 0])[0] @ (points[moving] - positions[:, 0])[..., None]
            guesses[moving] = np.clip(before + step[..., 0], -0.5, 1.5)
            moving = moving[np.abs(guesses[moving] - before).max(axis=1) > 1e-8]
        return guesses

    def _find_curved_edges(self) -> list[tuple[int, int, Arc]]:
        arcs, triangles = self.mesh.arcs, self.mesh.triangles
        if not arcs:
            return []
        on_arc = np.zeros(len(self.mesh.points), dtype=int)
        on_arc[np.array(list(arcs))] = 1
        cells, edges = np.flatnonzero(on_arc[triangles].sum(axis=1) > 1), EDGES.tolist()
        return [
            (cell, edge, arcs[ends])
            for cell, vertices in zip(cells.tolist(), triangles[cells].tolist(), strict=True)
            for edge, (first, last) in enumerate(edges)
            if (ends := (vertices[first], vertices[last])) in arcs
        ]

    def coordinates(self, degree: int) -> Array:
        """Return x and y as multiples (cell, function, axis) of the vertex and edge functions."""
        on_edges = np.zeros((self.cell_count, 3, degree - 1, 2))
        if self.curved_edges:
            bulges = self._bulges.reshape(-1, 3, _CURVE_DEGREE - 1, 2)[:, :, : degree - 1]
            on_edges[self.is_curved, :, : bulges.shape[2]] = bulges
        vertices = self.mesh.points[self.mesh.triangles]
        return np.concatenate([vertices, on_edges.reshape(self.cell_count, -1, 2)], axis=1)

    @cached_property
    def _bulges(self) -> Array:
        """The multiples (curved cell, function, axis) of the edge functions."""
        (t, fit), arcs = _curve_fit(), self._arcs
        count = len(self.curved_edges)
        # A chord is parallel to the tangent at its middle, which keeps a tiny edge's digits.
        t, sweeps = np.append(t, 1.0), [arc.sweep for _, _, arc in self.curved_edges]
        chords = arcs.along(np.arange(count).repeat(len(t)), np.tile(t / 2, count))[1]
        chords = chords.reshape(count, -1, 2) * np.sinc(np.outer(sweeps, t) / 2 / np.pi)[..., None]
        bulges = np.zeros((self._bulge_row[-1] + 1, 3, _CURVE_DEGREE - 1, 2))
        cells, edges = self._arc_places
        bulges[self._bulge_row[cells], edges] = fit * t[:-1] @ (chords[:, :-1] - chords[:, -1:])
        return bulges.reshape(len(bulges), -1, 2)


def invert(matrices: Array) -> tuple[Array, Array]:
    """Return the inverses and determinants of 2 × 2 matrices."""
    adjugates = matrices[..., ::-1, ::-1].mT * np.array([[1.0, -1.0], [-1.0, 1.0]])
    determinants = (
        matrices[..., 0, 0] * matrices[..., 1, 1] - matrices[..., 0, 1] * matrices[..., 1, 0]
    )
    return np.divide(adjugates, determinants[..., None, None], order="C"), determinants


def _depth(reference: Array) -> Array:
    """Return the least barycentric coordinate, which is negative outside the triangle."""
    x, y = reference[..., 0], reference[..., 1]
    return np.minimum(np.minimum(x, y), 1 - x - y)


def _bulge_functions(points: Array) -> Array:
    """Return the edge functions' values and two slopes, as (cell, 3 × point, function)."""
    values, gradients = tabulate_edges(points.reshape(-1, 2), _CURVE_DEGREE)
    functions = np.concatenate([values[:, None], gradients], axis=1)
    return functions.reshape(len(points), -1, functions.shape[-1])


@cache
def _bulge_functions_on_rule(count: int) -> Array:
    return _bulge_functions(triangle_rule(count)[0][None])


@cache
def _curve_fit() -> tuple[Array, Array]:
    """Return points along an edge, and the matrix from offsets there to edge coefficients."""
    t = line_rule(2 * _CURVE_DEGREE)[0]
    values = tabulate_edges(edge_points(0, t), _CURVE_DEGREE)[0]
    return t, np.linalg.pinv(values[:, : _CURVE_DEGREE - 1])


def with_slopes(values: Array, gradients: Array, inverses: Array) -> Array:
    """Return jets (…, 3, n): the values, then the slopes along x and y."""
    slopes = inverses.mT @ gradients
    jets = np.empty((*slopes.shape[:-2], 3, slopes.shape[-1]))
    jets[..., 0, :], jets[..., 1:, :] = values, slopes
    return jets
