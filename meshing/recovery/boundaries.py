"""Walk round the free edges of a set of elements."""

from dataclasses import dataclass

import numpy as np

from meshing.recovery.plane import PlaneMesh
from specimens.base.arrays import Array, cross, norm
from specimens.base.errors import InputError


@dataclass(frozen=True, eq=False)
class Boundary:
    """A closed run of nodes with the elements on its left.

    `middles` marks the mid-side nodes, which are listed only on edges that are curved.
    """

    nodes: Array
    middles: Array


def find_rims(mesh: PlaneMesh, faces: Array) -> list[Boundary]:
    starts, ends, middles = _free_edges(mesh, faces)
    chord = mesh.points[ends] - mesh.points[starts]
    bulge = np.abs(cross(chord, mesh.points[middles] - mesh.points[starts]))
    slack = np.maximum(mesh.slack[starts], mesh.slack[ends])
    middles = np.where((middles >= 0) & (bulge > slack * norm(chord)), middles, -1)
    leaving: dict[int, int] = {}
    for edge, start in enumerate(starts.tolist()):
        if leaving.setdefault(start, edge) != edge:
            raise InputError(
                f"elements touch only by a corner at {mesh.where(start)}. Merge the nodes along "
                "their sides, and leave no row of hanging nodes. At a crack's mouth, double the "
                "node: in Gmsh's Crack plugin, with OpenBoundaryPhysicalGroup."
            )
    boundaries = []
    while leaving:
        edges = [leaving.popitem()[1]]
        while (end := int(ends[edges[-1]])) in leaving:
            edges.append(leaving.pop(end))
        nodes = np.column_stack([starts[edges], middles[edges]]).ravel()
        boundaries.append(Boundary(nodes[nodes >= 0], (np.arange(len(nodes)) % 2 == 1)[nodes >= 0]))
    return boundaries


def signed_area(points: Array) -> float:
    arms = points - points[0]
    return float(cross(arms, np.roll(arms, -1, axis=0)).sum() / 2)


def _free_edges(mesh: PlaneMesh, faces: Array) -> tuple[Array, Array, Array]:
    """Return the sides that no other element runs along the opposite way."""
    starts, ends = faces[:, :4].ravel(), faces[:, [1, 2, 3, 0]].ravel()
    sides = np.flatnonzero(starts != ends)
    if not sides.size:
        raise InputError("its elements have no size beside its coordinates. Check the nodes.")
    low, high = np.minimum(starts, ends)[sides], np.maximum(starts, ends)[sides]
    keys = 2 * (low * len(mesh.points) + high) + (starts < ends)[sides]
    order = np.argsort(keys)
    keys, sides = keys[order], sides[order]
    overlapping = sides[1:][np.diff(keys) == 0]
    if overlapping.size:
        raise InputError(
            f"elements overlap, or one is turned inside out, at "
            f"{mesh.where(starts[overlapping[0]])}. Repair the mesh there."
        )
    paired = np.diff(keys // 2) == 0
    _require_shared_middles(
        mesh, faces[:, 4:].ravel()[np.stack([sides[:-1], sides[1:]])[:, paired]]
    )
    free = sides[~(np.append(paired, False) | np.append(False, paired))]
    return starts[free], ends[free], faces[:, 4:].ravel()[free]


def _require_shared_middles(mesh: PlaneMesh, middles: Array) -> None:
    """Refuse a crack of one side. Only its middle node is doubled, so it would look bonded."""
    first, second = middles[:, (middles[0] != middles[1]) & (middles >= 0).all(axis=0)]
    doubled = first[(mesh.points[first] == mesh.points[second]).all(axis=1)]
    if doubled.size:
        place = mesh.where(doubled[0])
        raise InputError(
            f"two elements share a side's corners but not its middle node, at {place}. "
            "Merge it; or, if that is a crack, put two or more elements along it."
        )
