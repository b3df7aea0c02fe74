"""A mesh from nodes, elements and sets that are known by the numbers that a file gives them."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from meshing.files.contents import FileMesh, Labels, check_count, joined
from meshing.files.section import Block, from_any_blocks
from specimens.base.arrays import Array

# The nodes of a quadratic element, by its corners.
QUADRATIC = {1: 1, 2: 3, 3: 6, 4: 8, 6: 15, 8: 20}


def from_numbered(
    labels: Array,
    points: Array,
    elements: Iterable[tuple[int, Array]],
    node_sets: Mapping[str, Sequence[Array]],
    element_sets: Mapping[str, Sequence[Array]],
    materials: tuple[str, ...] = (),
) -> FileMesh:
    """Build a mesh from numbered nodes, elements and sets.

    `elements` are blocks of (corners, rows of an element's number and then its nodes'). The nodes
    are in the order of `from_any_blocks`, and one that is left out of a side is 0.
    """
    nodes = Labels(labels, "node")
    sets = {name: joined(parts) for name, parts in element_sets.items()}
    blocks: list[Block] = []
    for corners, table in elements:
        check_count(len(table))
        order = 2 if table.shape[1] > QUADRATIC[corners] else 1
        given = table[:, 1 : 1 + (QUADRATIC[corners] if order == 2 else corners)]
        present = (given != 0) | (np.arange(given.shape[1]) < corners)
        rows = np.full(given.shape, -1)
        rows[present] = nodes.rows(given[present])
        members = {name: np.flatnonzero(np.isin(table[:, 0], ids)) for name, ids in sets.items()}
        blocks.append((corners, order, rows, {k: v for k, v in members.items() if v.size}))
    for name, parts in node_sets.items():
        blocks.append((1, 1, nodes.known(joined(parts))[:, None], {name: slice(None)}))
    return from_any_blocks(np.pad(points, [(0, 0), (0, 3 - points.shape[1])]), blocks, materials)
