"""An outline's supports and loads, found on a mesh."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space, qr

from fem.element import edge_points, element_of
from fem.geometry import Geometry
from fem.quadrature import line_rule
from specimens.arrays import Array, Point, cross, left_of, norm
from specimens.curves import Line
from specimens.errors import InputError
from specimens.outline import Grip, Outline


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
        if isinstance(support.place, Line):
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
    for case, forces in enumerate(outline.loads):
        for force in forces:
            if isinstance(force.place, Line):
                t, weights = line_rule(degree)
                means = np.array(
                    [weights @ element.tabulate(edge_points(e, t))[0] for e in range(3)]
                )
                cells, edges, ends = _edges_along(geometry, force.place)
                lengths = norm(np.diff(geometry.mesh.points[ends], axis=1))
                shares = lengths / force.place.length * means[edges]
                np.add.at(loads[..., case], cells, shares[..., None] * force.vector)
            else:
                vertex = _vertex_at(geometry, force.place)
                cell, local = np.argwhere(geometry.mesh.triangles == vertex)[0]
                loads[cell, local, :, case] += force.vector
    return loads.reshape(geometry.cell_count, -1, len(outline.loads))


def require_balance(geometry: Geometry, constraints: Constraints, loads: Array) -> None:
    """Refuse loads that would set the body moving, since the pins would silently carry them."""
    at_vertices = loads[:, :6].reshape(-1, 2, loads.shape[-1])
    motions = constraints.free_motions[geometry.mesh.triangles.ravel()]
    work = np.einsum("vam,vac->mc", motions, at_vertices)
    if (np.abs(work) > 1e-9 * np.abs(at_vertices).sum(axis=(0, 1))).any():
        raise InputError(
            "the loads are not in balance, and no support holds the body against them."
        )


def _vertex_at(geometry: Geometry, point: Point) -> int:
    corners = geometry.mesh.corners
    return int(corners[norm(geometry.mesh.points[corners] - point).argmin()])


def _edges_along(geometry: Geometry, line: Line) -> tuple[Array, Array, Array]:
    cells, edges, ends = geometry.rim_edges
    offsets = geometry.mesh.points[ends] - line.start
    slack = 1e-13 * np.abs(geometry.mesh.points).max()
    on_line = (np.abs(cross(offsets, line.vector)) <= slack * line.length).all(axis=1)
    middle = offsets.mean(axis=1) @ line.vector / line.length**2
    chosen = on_line & (middle > 0) & (middle < 1)
    return cells[chosen], edges[chosen], ends[chosen]


def _free_motions(points: Array, held: Array, leader: Array) -> Array:
    centred = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
    translations = np.broadcast_to(np.eye(2), (len(points), 2, 2))
    rigid = np.concatenate([translations, left_of(centred)[..., None]], axis=-1)
    slips = (rigid - rigid[leader])[leader != np.arange(len(leader))].reshape(-1, 3)
    stopped = np.concatenate([np.zeros((1, 3)), rigid[held], slips])
    return rigid @ null_space(stopped, rcond=1e-10)
