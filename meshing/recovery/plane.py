"""Lay a file's mesh in the plane, with every element anticlockwise and listed once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from meshing.files.contents import FileMesh
from meshing.files.welding import merged
from meshing.recovery.rounding import rounding_slack
from specimens.base.arrays import Array, cross, format_point, norm
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError


@dataclass(frozen=True, eq=False)
class PlaneMesh:
    """A mesh in the plane. `slack` is each point's rounding error. `faces` are as in `FileMesh`.

    `node_of` and `face_of` take the file's rows to those that stand for them here.
    """

    points: Array
    slack: Array
    faces: Array
    node_of: Array
    face_of: Array
    warnings: tuple[Diagnostic, ...]

    def where(self, node: int) -> str:
        return format_point(self.points[node])


def plane_mesh(
    mesh: FileMesh, scale: float = 1.0, mirrors: Sequence[tuple[int, float]] = ()
) -> PlaneMesh:
    """Lay the mesh in the plane, in millimetres. One of the file's units is `scale` mm.

    Nodes that rounding has moved off an axis or one of the `mirrors` are put back on it.
    """
    used = np.zeros(len(mesh.points), dtype=bool)
    used[mesh.faces[mesh.faces >= 0]] = True
    if not (np.abs(mesh.points) < 1e30).all():
        raise InputError("a node's coordinate is not a finite number. Export the mesh again.")
    axes, warnings = _plane_axes(mesh.points[used])
    points, slack = mesh.points[:, axes], np.zeros(len(used))
    slack[used] = rounding_slack(points[used])
    if mesh.written is not None:
        slack[used] = np.maximum(slack[used], rounding_slack(mesh.written[used]))
    if (unused := int((~used).sum())) > 10 and not (mesh.faces[:, 4:] >= 0).any():
        warnings.append(diagnose("unused-nodes", count=unused))
    points, slack = scale * points, scale * slack
    starts, ends = mesh.faces[:, :4], mesh.faces[:, [1, 2, 3, 0]]
    sizes = norm(points[starts] - points[ends]).max(axis=1)
    # The elements of a graded mesh may be smaller than the slack, and must keep their shape.
    reach = slack / 2
    np.minimum.at(reach, starts.ravel(), np.repeat(sizes / 100, 4))
    for axis, position in ((0, 0.0), (1, 0.0), *mirrors):
        points[np.abs(points[:, axis] - position) < reach, axis] = position
    # An element collapsed at a crack's tip has several nodes there.
    collapsed = (starts != ends) & (norm(points[starts] - points[ends]) <= 2e-4 * reach[starts])
    node_of = merged(len(points), starts[collapsed], ends[collapsed])
    faces = np.column_stack([node_of[mesh.faces[:, :4]], mesh.faces[:, 4:]])
    a, b, c, d = points[faces[:, :4].T]
    clockwise = cross(c - a, d - b) < 0
    faces[clockwise] = faces[clockwise][:, [3, 2, 1, 0, 6, 5, 4, 7]]
    # Gmsh's format 2 repeats an element for each of its groups.
    corners = np.sort(faces[:, :4], axis=1)
    rows = np.ascontiguousarray(corners).view(f"V{4 * corners.itemsize}").ravel()
    _, first, face_of = np.unique(rows, return_index=True, return_inverse=True)
    return PlaneMesh(points, slack, faces[first], node_of, face_of, tuple(warnings))


def _plane_axes(points: Array) -> tuple[list[int], list[Diagnostic]]:
    extents = np.ptp(points, axis=0)
    flat = extents <= 1e-6 * extents.max()
    if flat.sum() != 1 or extents.max() < 1e-30:
        raise InputError(
            "its elements do not fill an area of a plane x, y or z = constant: they span "
            "{:.4g} by {:.4g} by {:.4g}. Move the section into the x–y plane.".format(*extents)
        )
    axes = np.flatnonzero(~flat).tolist()
    first, second = ("xyz"[axis] for axis in axes)
    return axes, [] if flat[2] else [diagnose("mesh-axes-renamed", first=first, second=second)]
