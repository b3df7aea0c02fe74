"""Join cells that each have their own nodes, as results with jumps in stress are written."""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from meshing.files.contents import FileMesh, Group
from specimens.base.arrays import Array
from specimens.base.diagnostics import diagnose


def welded(mesh: FileMesh, displacement: Array | None) -> FileMesh:
    """If no cells share a node, join the sides that coincide and have the same displacement.

    Only the displacement tells a crack's faces from bonded sides, so nothing is joined without it.
    """
    corners = mesh.faces[:, :4]
    sides = np.stack([corners, np.roll(corners, -1, axis=1)], axis=-1).reshape(-1, 2)
    places = np.flatnonzero(sides[:, 0] != sides[:, 1])
    sides = sides[places]
    if displacement is None or len(corners) < 2 or np.bincount(sides[:, 0]).max(initial=0) != 1:
        return mesh
    state = np.column_stack([mesh.points, displacement.reshape(len(mesh.points), -1)])
    if not np.isfinite(state).all():
        return mesh
    from scipy.spatial import KDTree

    # A side is known by its middle, as a crack's faces do share their node at the tip.
    middles = state[sides].mean(axis=1)
    lengths = np.linalg.norm(mesh.points[sides[:, 0]] - mesh.points[sides[:, 1]], axis=1)
    gaps, nearest = KDTree(middles[:, :3]).query(middles[:, :3], k=2)
    partner = np.where(nearest[:, 0] == np.arange(len(sides)), nearest[:, 1], nearest[:, 0])
    jumps = np.abs(middles[:, 3:] - middles[partner, 3:]).max(axis=1)
    bonded = (gaps[:, 1] < 1e-3 * lengths) & (jumps <= 1e-11 * np.abs(state[:, 3:]).max())
    own, other = sides[bonded], sides[partner[bonded]]
    apart = np.linalg.norm(mesh.points[own[:, 0]] - mesh.points[other[:, 0]], axis=1)
    other = np.where((apart > lengths[bonded] / 2)[:, None], other[:, ::-1], other)
    node_of = merged(len(mesh.points), own.ravel(), other.ravel())
    groups = {
        name: Group(node_of[group.nodes], node_of[group.edges], group.faces)
        for name, group in mesh.groups.items()
    }
    between = mesh.faces[:, 4:].flatten()
    between[places[bonded]] = between[np.minimum(places, places[partner])[bonded]]
    faces = np.column_stack([node_of[corners], between.reshape(-1, 4)])
    return replace(mesh, faces=faces, groups=groups).with_warnings(diagnose("cells-joined"))


def merged(count: int, first: Array, second: Array) -> Array:
    """Return, for each of `count` items, the lowest item that the pairs link it to."""
    links = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    _, labels = connected_components(links, directed=False)
    return np.unique(labels, return_index=True)[1][labels]
