"""The section of a prism that is meshed with one or more layers of bricks and wedges."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from meshing.files.contents import FileMesh, Group, check_count, from_blocks, group, joined
from meshing.files.welding import merged
from specimens.base.arrays import Array
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError

_REMEDY = (
    "Export the plane section as triangles or quadrilaterals, or the part as STEP, and give "
    "specimen.thickness."
)
TETRAHEDRA = (
    "it has 3-D elements that are tetrahedra or pyramids, and a section is taken only from layers "
    f"of bricks and wedges. {_REMEDY}"
)
# For each direction through a brick: one end and the other as rows of `FileMesh.faces`, and the
# nodes half way between their corners.
_DIRECTIONS = np.array(
    [
        [0, 1, 2, 3, 8, 9, 10, 11, 4, 5, 6, 7, 12, 13, 14, 15, 16, 17, 18, 19],
        [0, 1, 5, 4, 8, 17, 12, 16, 3, 2, 6, 7, 10, 18, 14, 19, 11, 9, 13, 15],
        [0, 3, 7, 4, 11, 19, 15, 16, 1, 2, 6, 5, 9, 18, 13, 17, 8, 10, 14, 12],
    ]
)
_WEDGE = [0, 1, 2, 2, 3, 4, 5, 5, 6, 7, -1, 8, 9, 10, -1, 11, 12, 13, 14, 14]
#: By a quadratic solid's corners: the order in which to read Nastran's and Exodus's nodes. They
#: list the nodes between the ends before those on the second end.
ENDS_FIRST = {
    6: [*range(9), 12, 13, 14, 9, 10, 11],
    8: [*range(12), 16, 17, 18, 19, 12, 13, 14, 15],
}
# Coordinates of six digits agree to this share of the largest.
_ROUNDING = 1e-5

Block = tuple[int, int, Array, Mapping[str, Array | slice]]


@dataclass(frozen=True, eq=False)
class Section:
    """The lower end of a prism that is `length` long, in the file's unit, along `axis`.

    `node_of` and `face_of` take the rows of the solid mesh's points and solids to those of `mesh`.
    So the forces on the nodes that have one `node_of` add up to the force on that point.
    """

    mesh: FileMesh
    axis: int
    length: float
    node_of: Array
    face_of: Array

    def edges_of(self, facets: Array) -> Array:
        """Return the section's edges under solids' faces of four corners. An end face has none."""
        corners = np.sort(self.node_of[facets], axis=1)
        return corners[(np.diff(corners) > 0).sum(axis=1) == 1][:, [0, -1]]


def as_solids(nodes: Array, corners: int) -> Array:
    """Return rows of 20 nodes or −1 for bricks (8 corners) or wedges (6), in Abaqus's order.

    That is: one end's corners, the other's, the nodes on the sides of the one and of the other,
    and those between the ends.
    """
    count = min(nodes.shape[1], 20 if corners == 8 else 15)
    padded = np.pad(nodes[:, :count], [(0, 0), (0, 20 - count)], constant_values=-1)
    return padded if corners == 8 else padded[:, _WEDGE]


def section_of(
    points: Array, solids: Array, groups: Mapping[str, Group], materials: tuple[str, ...] = ()
) -> Section:
    """Return the section of a prism along z, y or x, tried in that order.

    `solids` come from `as_solids`, and the groups' `faces` are rows of them. Nodes and edges
    stand for the section's below them. `materials` is as in `FileMesh`.
    """
    check_count(len(solids))
    if not (np.abs(points) < 1e30).all():
        raise InputError("a node's coordinate is not a finite number. Export the mesh again.")
    for axis in (2, 1, 0):
        if section := _along(points, solids, axis):
            return _with_groups(section, groups, materials)
    raise InputError(f"its 3-D elements are not layers of one section along x, y or z. {_REMEDY}")


def from_any_blocks(
    points: Array, blocks: Iterable[Block], materials: tuple[str, ...] = ()
) -> FileMesh:
    """Build a mesh from blocks. Those of 6 or 8 corners are solids, whose section is taken.

    Triangles and quadrilaterals beside solids mark their faces, and must use their nodes.
    """
    blocks = list(blocks)
    marks = from_blocks(points, (block for block in blocks if block[0] <= 4))
    layers = [block for block in blocks if block[0] > 4]
    if not layers:
        return replace(marks, materials=materials)
    solids = joined((as_solids(nodes, corners) for corners, _, nodes, _ in layers), 20)
    if not np.isin(marks.faces[:, :4], solids).all():
        raise InputError("it has both 3-D elements and shells. Export one or the other.")
    rows: dict[str, list[Array]] = {name: [] for name in marks.groups}
    count = 0
    for _, _, nodes, names in layers:
        for name, chosen in names.items():
            rows.setdefault(name, []).append(count + np.arange(len(nodes))[chosen])
        count += len(nodes)
    groups = {
        name: replace(marks.groups.get(name, group()), faces=joined(some))
        for name, some in rows.items()
    }
    section = section_of(points, solids, groups, materials)
    groups = dict(section.mesh.groups)
    for name, marked in marks.groups.items():
        edges = [groups[name].edges, section.edges_of(marks.faces[marked.faces, :4])]
        groups[name] = replace(groups[name], edges=np.unique(joined(edges, 2), axis=0))
    return replace(section.mesh, groups=groups)


def _along(points: Array, solids: Array, axis: int) -> Section | None:
    used = points[solids[:, :8].ravel()]
    slack, length = _ROUNDING * np.abs(used).max(), float(np.ptp(used[:, axis]))
    upright = np.full((len(solids), 20), -1)
    for direction in _DIRECTIONS:
        turned = solids[:, direction]
        steps = points[turned[:, 8:12]] - points[turned[:, :4]]
        rises, drift = steps[..., axis], np.abs(np.delete(steps, axis, -1)).max(axis=-1)
        fits = (drift < np.minimum(slack, np.abs(rises) / 100)).all(axis=1)
        down = rises[:, 0] < 0
        turned[down, :16] = np.roll(turned[down, :16], 8, axis=1)
        upright[fits] = turned[fits]
    if (upright[:, 0] < 0).any():
        return None
    lower, upper, between = upright[:, :8], upright[:, 8:16], upright[:, 16:]
    # A node with two others above or below it is on the front of a crack that stops part way.
    links = np.unique(np.column_stack([lower[:, :4].ravel(), upper[:, :4].ravel()]), axis=0)
    if any(len(np.unique(ends)) < len(links) for ends in links.T):
        return None
    below, above = np.hstack([lower, lower[:, :4]]), np.hstack([upper, between])
    given = (below >= 0) & (above >= 0)
    column = merged(len(points), below[given], above[given])
    kept, node_of = np.unique(column, return_inverse=True)
    faces = np.where(lower < 0, -1, node_of[lower])
    _, first, face_of = np.unique(
        np.sort(faces[:, :4], axis=1), axis=0, return_index=True, return_inverse=True
    )
    face_of = face_of.ravel()
    rises = (points[upper[:, :4], axis] - points[lower[:, :4], axis]).mean(axis=1)
    if np.abs(np.bincount(face_of, rises) - length).max() > min(4 * slack, length / 100):
        return None
    flat = points[kept]
    flat[:, axis] = used[:, axis].min()
    warning = diagnose("solid-mesh-section", length=length, axis="xyz"[axis])
    return Section(FileMesh(flat, faces[first], {}, (warning,)), axis, length, node_of, face_of)


def _with_groups(
    section: Section, groups: Mapping[str, Group], materials: tuple[str, ...]
) -> Section:
    layers = np.bincount(section.face_of)
    projected, partial = {}, []
    for name, members in groups.items():
        faces, counts = np.unique(section.face_of[np.unique(members.faces)], return_counts=True)
        if (counts < layers[faces]).any():
            partial.append(name)
            faces = faces[:0]
        ends = section.node_of[members.edges]
        is_point = ends[:, 0] == ends[:, 1]
        nodes = np.union1d(section.node_of[members.nodes], ends[is_point, 0])
        projected[name] = Group(nodes, ends[~is_point], faces)
    if laminated := [name for name in partial if name in materials]:
        raise InputError(
            f"its material {laminated[0]} fills only some of the layers of solid elements, so no "
            f"one section stands for it. {_REMEDY}"
        )
    mesh = replace(section.mesh, groups=projected, materials=materials)
    if partial:
        mesh = mesh.with_warnings(diagnose("group-in-some-layers", names=partial[:10]))
    return replace(section, mesh=mesh)
