"""An outline's supports and loads, found on a mesh."""

from dataclasses import dataclass
from functools import cache
from typing import cast

import numpy as np
from scipy.linalg import null_space, qr

from fem.element import edge_points, element_of
from fem.geometry import Geometry
from fem.quadrature import line_rule
from specimens.arrays import Array, Point, left_of, norm, unit
from specimens.corners import covered
from specimens.curves import Curve
from specimens.errors import InputError
from specimens.network import WELD
from specimens.outline import Force, Grip, Outline, Pressure, Shift
from specimens.statics import IMBALANCE


@dataclass(frozen=True, eq=False)
class Constraints:
    """What is held, by entity: the mesh's vertices, followed by its edges.

    `held` is (entity, axis). `leader` sends the vertices of a grip to the one that they follow,
    and every other entity to itself. `free_motions` are the rigid motions (vertex, axis, motion)
    that the supports allow; `held` stops them with pins, which carry no force.
    """

    held: Array
    leader: Array
    free_motions: Array


def find_constraints(geometry: Geometry, outline: Outline) -> Constraints:
    vertex_count = len(geometry.mesh.points)
    held = np.zeros((vertex_count + geometry.topology.nfacets, 2), dtype=bool)
    leader = np.arange(len(held))
    for support in outline.supports:
        if not isinstance(support.place, tuple):
            cells, edges, ends = _edges_along(geometry, support.place)
            vertices, facets = ends.ravel(), vertex_count + geometry.topology.t2f[edges, cells]
        else:
            vertices, facets = np.array([_vertex_at(geometry, support.place)]), np.array([], int)
        if isinstance(support, Grip):
            held[facets] = True
            leader[vertices] = vertices[0]
        else:
            held[np.ix_(np.concatenate([vertices, facets]), np.array(support.axes))] = True
    motions = _free_motions(geometry.mesh.points, held[:vertex_count], leader[:vertex_count])
    if motions.size:
        pins = qr(motions.reshape(-1, motions.shape[-1]).T, mode="r", pivoting=True)[1]
        vertices, axes = np.divmod(pins[: motions.shape[-1]], 2)
        held[leader[vertices], axes] = True
    return Constraints(held, leader, motions)


def load_vectors(geometry: Geometry, outline: Outline, degree: int) -> Array:
    """Each cell's share of each load case, as (cell, unknown, case)."""
    element = element_of(degree)
    loads = np.zeros((geometry.cell_count, element.count, 2, len(outline.loads)))
    t, shapes = _edge_rule(degree)
    for case, applied in enumerate(outline.loads):
        for load in (load for load in applied if not isinstance(load, Shift)):
            if isinstance(load.place, tuple):
                vertex = _vertex_at(geometry, load.place)
                cell, local = np.argwhere(geometry.mesh.triangles == vertex)[0]
                loads[cell, local, :, case] += load.vector
            else:
                cells, edges, _ = _edges_along(geometry, load.place)
                points, normals = geometry.along_edges(cells, edges, t)
                density = traction(load, points, unit(normals)) * norm(normals)[..., None]
                np.add.at(loads[..., case], cells, shapes[edges] @ density)
    return loads.reshape(geometry.cell_count, -1, len(outline.loads))


def traction(load: Force | Pressure, points: Array, normals: Array) -> Array:
    """The stress vector that a load on a curve applies, given the outward unit normals."""
    if isinstance(load, Pressure):
        return load.traction(points, normals)
    return np.broadcast_to(np.divide(load.vector, cast(Curve, load.place).length), points.shape)


def prescribed_displacements(geometry: Geometry, outline: Outline) -> Array:
    """What the supports impose on each cell's vertices, as (cell, vertex unknown, case)."""
    moved = np.zeros((len(geometry.mesh.points), 2, len(outline.loads)))
    for case, applied in enumerate(outline.loads):
        for shift in (load for load in applied if isinstance(load, Shift)):
            if isinstance(shift.place, tuple):
                vertices = np.array([_vertex_at(geometry, shift.place)])
            else:
                vertices = _edges_along(geometry, shift.place)[2].ravel()
            for axis in np.flatnonzero(shift.vector):
                moved[vertices, axis, case] = shift.vector[axis]
    return moved[geometry.mesh.triangles].reshape(geometry.cell_count, 6, -1)


def require_balance(geometry: Geometry, constraints: Constraints, loads: Array) -> None:
    """Refuse loads that would set the body moving, since the pins would silently carry them."""
    at_vertices = loads[:, :6].reshape(-1, 2, loads.shape[-1])
    motions = constraints.free_motions[geometry.mesh.triangles.ravel()]
    work = np.einsum("vam,vac->mc", motions, at_vertices)
    if (np.abs(work) > 3 * IMBALANCE * np.abs(at_vertices).sum(axis=(0, 1))).any():
        raise InputError(
            "the loads are not in balance, and no support holds the body against them."
        )


@cache
def _edge_rule(degree: int) -> tuple[Array, Array]:
    """Points along an edge, and the functions there times the weights: (edge, function, point)."""
    t, weights = line_rule(degree + 6)
    values = [element_of(degree).tabulate(edge_points(edge, t))[0] for edge in range(3)]
    return t, np.array(values).mT * weights


def _vertex_at(geometry: Geometry, point: Point) -> int:
    corners = geometry.mesh.corners
    return int(corners[norm(geometry.mesh.points[corners] - point).argmin()])


def _edges_along(geometry: Geometry, curve: Curve) -> tuple[Array, Array, Array]:
    """The edges on a curve. Its direction matters only where there is a choice of two faces."""
    sides, slack = geometry.sides, WELD * geometry.size
    found = covered(curve, sides, slack) or covered(curve.part(1.0, 0.0), sides, slack)
    cells, edges, ends = geometry.rim_edges
    chosen = np.isin(geometry.rim_sides, found)
    return cells[chosen], edges[chosen], ends[chosen]


def _free_motions(points: Array, held: Array, leader: Array) -> Array:
    centred = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
    translations = np.broadcast_to(np.eye(2), (len(points), 2, 2))
    rigid = np.concatenate([translations, left_of(centred)[..., None]], axis=-1)
    slips = (rigid - rigid[leader])[leader != np.arange(len(leader))].reshape(-1, 3)
    stopped = np.concatenate([np.zeros((1, 3)), rigid[held], slips])
    return rigid @ null_space(stopped, rcond=1e-10)
