"""Find what a named group stands for: curves of the boundary, points, or elements."""

from collections.abc import Mapping

import numpy as np

from meshing.files.contents import Group, joined
from meshing.recovery.plane import PlaneMesh
from meshing.recovery.shape import Shape
from specimens.base.arrays import Array, Point, as_point
from specimens.base.diagnostics import some_of
from specimens.base.errors import InputError
from specimens.geometry.curves import Curve

_MOST_POINTS = 20


def find_group(groups: Mapping[str, Group], name: str) -> Group:
    """Return the group of that name. Case is ignored if that matches only one group."""
    alike = [name] if name in groups else [key for key in groups if key.lower() == name.lower()]
    if len(alike) == 1:
        return groups[alike[0]]
    if not groups:
        raise InputError("the file has no named groups. Use `along` or `at`, or name some.")
    names = sorted(groups, key=lambda key: ("." in key, key))
    raise InputError(f"the file has no group '{name}'. It has {some_of(names, 30)}.")


def faces_of(mesh: PlaneMesh, group: Group) -> Array:
    if not group.faces.size:
        raise InputError("the group has no triangles or quadrilaterals, so it is not a region.")
    return np.unique(mesh.face_of[group.faces])


def places_of(mesh: PlaneMesh, shape: Shape, group: Group) -> tuple[Curve, ...] | list[Point]:
    """Return the stretches of the boundary that a group covers, or else its separate points.

    A set of nodes covers each edge of the boundary whose two ends are in it.
    """
    nodes, edges = np.unique(mesh.node_of[group.nodes]), mesh.node_of[group.edges]
    if not (nodes.size or edges.size):
        raise InputError("the group is an area. Name a group of edges or of nodes.")
    wanted = _keys(mesh, edges[edges[:, 0] != edges[:, 1]])
    curves: list[Curve] = []
    found = []
    for boundary in shape.boundaries:
        rows = np.flatnonzero(~boundary.chain.middles)
        sides = boundary.nodes[np.column_stack([rows[:-1], rows[1:]])]
        if rows[0]:  # the chain starts at a mid-side node, so half of that side is at each end
            seam = boundary.nodes[rows[[-1, 0]]]
            rows, sides = np.r_[0, rows, len(boundary.nodes) - 1], np.vstack([seam, sides, seam])
        chosen = np.isin(_keys(mesh, sides), wanted) if edges.size else np.isin(sides, nodes).all(1)
        found.append(sides[chosen])
        runs = rows[np.flatnonzero(np.diff(chosen, prepend=0, append=0))]
        for first, last in runs.reshape(-1, 2):
            curves += boundary.between(first, last)
    covered = joined(found, 2)
    if (inside := np.setdiff1d(wanted, _keys(mesh, covered))).size:
        raise InputError(
            f"the group's edge at {mesh.where(inside[0] // len(mesh.points))} is inside the body. "
            "Only the boundary, and single points, can be constrained or loaded."
        )
    lone = np.setdiff1d(nodes, covered)
    if curves:
        lone = np.setdiff1d(lone, mesh.faces[:, 4:])
    if (curves and lone.size) or lone.size > _MOST_POINTS:
        raise InputError(
            f"the group is neither stretches of the boundary nor {_MOST_POINTS} points or fewer: "
            f"see its node at {mesh.where(lone[0])}. Split it, or use `along` or `at`."
        )
    if (loose := lone[~np.isin(lone, mesh.faces)]).size:
        raise InputError(
            f"the group's node at {mesh.where(loose[0])} belongs to no element. A reference "
            "point's coupling is not read: name the edge that it drives."
        )
    return tuple(curves) or [as_point(point) for point in mesh.points[lone]]


def _keys(mesh: PlaneMesh, edges: Array) -> Array:
    return edges.min(axis=1) * len(mesh.points) + edges.max(axis=1)
