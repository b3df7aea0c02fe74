"""Gmsh's own format, versions 2.2 and 4.1, as text or binary.

meshio fails on a file saved with `Mesh.SaveAll` and keeps one physical group of each entity, and
gmsh runs as a script whatever it does not recognise. So the format is parsed here.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from meshing.files.contents import FileMesh, Labels, check_count, joined
from meshing.files.msh_sections import Numbers, Sections
from meshing.files.section import TETRAHEDRA, from_any_blocks
from specimens.base.arrays import Array
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError

# For each of Gmsh's element types: its corners, its order and its nodes.
_ELEMENTS = {
    15: (1, 1, 1),
    **{kind: (2, order, order + 1) for order, kind in enumerate((1, 8, 26, 27, 28), 1)},
    **{kind: (3, p, (p + 1) * (p + 2) // 2) for p, kind in enumerate((2, 9, 21, 23, 25), 1)},
    **{kind: (3, order, 3 * order) for order, kind in enumerate((20, 22, 24), 3)},
    **{kind: (4, p, (p + 1) ** 2) for p, kind in enumerate((3, 10, 36, 37, 38), 1)},
    **{kind: (4, order, 4 * order) for order, kind in enumerate((16, 39, 40, 41), 2)},
    **{6: (6, 1, 6), 18: (6, 2, 15), 13: (6, 2, 18), 5: (8, 1, 8), 17: (8, 2, 20), 12: (8, 2, 27)},
}
_TETRAHEDRA = {4, 7, 11, 14, 19, 29, 30, 31}
# Where a quadratic wedge and brick have the nodes that `as_solids` takes in turn.
_SOLID_NODES = {
    6: [*range(6), 6, 9, 7, 12, 14, 13, 8, 10, 11],
    8: [*range(8), 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15],
}
_NOUNS = ("point", "curve")

# An element type, the node numbers of its elements, and the rows in each physical group.
_Block = tuple[int, Array, dict[int, Array | slice]]


def read(path: Path) -> FileMesh:
    sections = Sections(path.read_bytes())
    if sections.version.startswith("2"):
        if "ParametricNodes" in sections:
            labels, points = _parametric_nodes_2(sections.numbers("ParametricNodes"))
        else:
            labels, points = _nodes_2(sections.numbers("Nodes"))
        blocks = list(_elements_2(sections.numbers("Elements")))
    elif sections.version == "4.1" and "PartitionedEntities" not in sections:
        physicals = _entities(sections.numbers("Entities")) if "Entities" in sections else {}
        labels, points = _nodes_4(sections.numbers("Nodes"))
        blocks = list(_elements_4(sections.numbers("Elements"), physicals))
    else:
        cause = "partitioned" if sections.version == "4.1" else f"in format {sections.version}"
        raise InputError(f"it is {cause}. Save it from Gmsh in one piece, in format 4.1 or 2.2.")
    given = _physical_names(sections.text("PhysicalNames"))
    used = {(_dimension(kind), tag) for kind, _, groups in blocks for tag in groups}
    names = _group_names(used, given)
    nodes = Labels(labels, "node")
    rows = nodes.rows(joined(block[1].ravel() for block in blocks))
    ends = np.cumsum([block[1].size for block in blocks])
    named = []
    for (kind, elements, groups), end in zip(blocks, ends, strict=True):
        corners, order, _ = _ELEMENTS[kind]
        table = rows[end - elements.size : end].reshape(elements.shape)
        members: dict[str, Array] = {}
        for tag, part in groups.items():
            name = names[_dimension(kind), tag]
            members[name] = np.union1d(members.get(name, joined([])), np.arange(len(table))[part])
        is_curved_solid = corners > 4 and order > 1
        named.append(
            (corners, order, table[:, _SOLID_NODES[corners]] if is_curved_solid else table, members)
        )
    mesh = from_any_blocks(points, named)
    return mesh.with_warnings(diagnose("msh-groups-empty")) if given and not used else mesh


def _dimension(kind: int) -> int:
    corners = _ELEMENTS[kind][0]
    return 3 if corners > 4 else min(corners, 3) - 1


def _physical_names(text: str) -> dict[tuple[int, int], str]:
    """Return each name under its dimension and its tag. Format 2.0 gives no dimension."""
    lines = re.findall(r'^\s*(?:(\d)[ \t]+)?-?(\d{1,18})[ \t]+"(.*)"', text, re.MULTILINE)
    return {
        (dimension, int(tag)): name.strip()
        for given, tag, name in lines
        for dimension in ([int(given)] if given else range(4))
    }


def _group_names(
    used: set[tuple[int, int]], given: dict[tuple[int, int], str]
) -> dict[tuple[int, int], str]:
    """Name the groups. A point and a curve with one name become "point 1" and "curve 1"."""
    names = {key: given.get(key) or str(key[1]) for key in used}
    points, curves = ({name for key, name in names.items() if key[0] == d} for d in (0, 1))
    return {
        key: f"{_NOUNS[key[0]]} {name}" if key[0] < 2 and name in points & curves else name
        for key, name in names.items()
    }


def _node_count(kind: int) -> int:
    if kind in _TETRAHEDRA:
        raise InputError(TETRAHEDRA)
    if kind not in _ELEMENTS:
        raise InputError(
            f"Gmsh's element type {kind} is not read. Use triangles or quadrilaterals of order 5 "
            "or less, or bricks or wedges of order 1 or 2."
        )
    return _ELEMENTS[kind][2]


def _parametric_nodes_2(numbers: Numbers) -> tuple[Array, Array]:
    """Read nodes that are each followed by an entity's dimension and tag, and their parameters."""
    labels, points = [], [np.empty((0, 3))]
    for _ in range(numbers.line_count()):
        labels.append(numbers.ints(1))
        points.append(numbers.floats(3)[None])
        dimension = int(numbers.ints(2)[0])
        numbers.require(0 <= dimension <= 3)
        numbers.floats(dimension % 3)
    return joined(labels), np.concatenate(points)


def _nodes_2(numbers: Numbers) -> tuple[Array, Array]:
    count = numbers.line_count()
    if numbers.binary:
        records = numbers.take(count, np.dtype([("label", "<i4"), ("point", "<f8", 3)]))
        return records["label"], records["point"]
    table = numbers.floats(4 * count).reshape(-1, 4)
    return numbers.whole(table[:, 0]), table[:, 1:]


def _elements_2(numbers: Numbers) -> Iterator[_Block]:
    count = numbers.line_count()
    check_count(count)
    values = numbers.remaining_ints().tolist()
    tables: dict[int, list[list[int]]] = {}
    at = run = 0
    for _ in range(count):
        # Text gives the type and the number of tags for each element, binary for a run of them.
        if not run:
            numbers.require(at + 3 < len(values))
            kind, run, tags = (
                values[at : at + 3] if numbers.binary else (values[at + 1], 1, values[at + 2])
            )
            at += 3
            width = _node_count(kind)
        at, run = at + numbers.binary + tags + width, run - 1
        numbers.require(tags >= 0 and run >= 0 and at <= len(values))
        physical = abs(values[at - width - tags]) if tags else 0
        tables.setdefault(kind, []).append([physical, *values[at - width : at]])
    numbers.require(at == len(values))
    for kind, rows in tables.items():
        table = np.array(rows)
        elements, row_of = table[:, 1:], np.arange(len(table))
        if _dimension(kind) == 3:  # an element is repeated for each of its groups
            elements, row_of = np.unique(elements, axis=0, return_inverse=True)
        tagged = np.unique(table[:, 0]).tolist()
        yield kind, elements, {t: row_of.ravel()[table[:, 0] == t] for t in tagged if t}


def _entities(numbers: Numbers) -> dict[tuple[int, int], list[int]]:
    """Return the physical tags of each (dimension, entity)."""
    physicals = {}
    for dimension, count in enumerate(numbers.sizes(4).tolist()):
        for _ in range(count):
            (entity,) = numbers.ints(1).tolist()
            numbers.floats(6 if dimension else 3)
            physicals[dimension, entity] = np.abs(numbers.ints(numbers.size())).tolist()
            if dimension:
                numbers.ints(numbers.size())
    return physicals


def _nodes_4(numbers: Numbers) -> tuple[Array, Array]:
    labels, points = [], [np.empty((0, 3))]
    for _ in range(numbers.sizes(4)[0]):
        dimension, _, parametric = numbers.ints(3).tolist()
        numbers.require(0 <= dimension <= 3)
        count, width = numbers.size(), 3 + (dimension if parametric else 0)
        labels.append(numbers.sizes(count))
        points.append(numbers.floats(count * width).reshape(count, width)[:, :3])
    return joined(labels), np.concatenate(points)


def _elements_4(numbers: Numbers, physicals: dict[tuple[int, int], list[int]]) -> Iterator[_Block]:
    blocks, total, _, _ = numbers.sizes(4).tolist()
    check_count(total)
    for _ in range(blocks):
        dimension, entity, kind = numbers.ints(3).tolist()
        count, width = numbers.size(), 1 + _node_count(kind)
        table = numbers.sizes(count * width).reshape(count, width)
        total -= count
        yield kind, table[:, 1:], dict.fromkeys(physicals.get((dimension, entity), ()), slice(None))
    numbers.require(total == 0)
