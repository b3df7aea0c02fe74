"""Exodus II and Genesis, which are netCDF files. meshio drops their blocks and side sets.

The numbering of nodes and sides is that of SEACAS's ex_get_side_set_node_list.
"""

from pathlib import Path
from typing import Any

import numpy as np

from meshing.files.contents import FileMesh
from meshing.files.element_types import corners_of
from meshing.files.numbered import from_numbered
from meshing.files.section import ENDS_FIRST
from specimens.base.arrays import Array
from specimens.base.errors import InputError, refusing
from specimens.base.extras import import_extra
from specimens.base.text import decode_text

_COUNTS = {3: (3, 4, 6, 7), 4: (4, 5, 8, 9), 6: (6, 15, 16, 18, 20, 21), 8: (8, 9, 20, 27)}
# The corners of each side. A wedge's ends repeat one.
_SIDES = {
    3: [[0, 1], [1, 2], [2, 0]],
    4: [[0, 1], [1, 2], [2, 3], [3, 0]],
    6: [[0, 1, 4, 3], [1, 2, 5, 4], [0, 3, 5, 2], [0, 2, 1, 1], [3, 4, 5, 5]],
    8: [[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [0, 4, 7, 3], [0, 3, 2, 1], [4, 5, 6, 7]],
}


def read(path: Path) -> FileMesh:
    netcdf = import_extra("netCDF4", "Exodus", "formats")
    damaged = "it is not Exodus, or is cut short or damaged ({reason}). Export it again."
    # Read from memory, a file that is cut short is an error. From the disk, it ends in zeros.
    data = path.read_bytes()
    with refusing(Exception, message=damaged), netcdf.Dataset("mesh", memory=data) as file:
        file.set_auto_mask(False)
        file.set_auto_chartostring(False)
        return _mesh(file.variables, len(file.dimensions["num_dim"]))


def _mesh(data: Any, dimensions: int) -> FileMesh:
    axes = "xyz"[:dimensions]
    coordinates = data["coord"][:] if "coord" in data else [data["coord" + a][:] for a in axes]
    points = np.array(coordinates, dtype=float).T
    blocks, sides, count = [], [], 0
    element_sets: dict[str, list[Array]] = {}
    for names, nodes in _entities(data, "eb", "block", "connect"):
        kind = nodes.elem_type.upper()
        corners, nodes = _corners(kind, nodes.shape[1]), nodes[:].astype(int)
        if nodes.shape[1] >= 15:
            nodes = nodes[:, ENDS_FIRST[corners]]
        numbers, count = count + 1 + np.arange(len(nodes)), count + len(nodes)
        blocks.append((corners, np.column_stack([numbers, nodes])))
        # A shell's first two sides are its faces, and a triangle in space is a shell.
        is_shell = "SHELL" in kind or (corners == 3 and dimensions == 3)
        sides.append((numbers, nodes, corners, 3 if is_shell else 1))
        for name in names:
            element_sets.setdefault(name, []).append(numbers)
    for names, listed in _entities(data, "ss", "sideset", "elem_ss"):
        elements, places = listed[:], data[listed.name.replace("elem", "side")][:]
        for numbers, nodes, corners, first in sides:
            chosen = np.isin(elements, numbers) & (places >= first)
            if corners > 2 and chosen.any():
                columns = np.array(_SIDES[corners])[places[chosen] - first]
                facets = nodes[elements[chosen, None] - numbers[0], columns]
                marks, count = count + 1 + np.arange(len(facets)), count + len(facets)
                blocks.append((facets.shape[1], np.column_stack([marks, facets])))
                for name in names:
                    element_sets.setdefault(name, []).append(marks)
    node_sets = {
        name: [nodes[:]]
        for names, nodes in _entities(data, "ns", "nodeset", "node_ns")
        for name in names
    }
    return from_numbered(1 + np.arange(len(points)), points, blocks, node_sets, element_sets)


def _entities(data: Any, prefix: str, noun: str, variable: str) -> list[tuple[list[str], Any]]:
    """Return the non-empty blocks or sets, each with its names: `noun=ID` and any of its own."""
    found = []
    for index, number in enumerate(data[f"{prefix}_prop1"][:] if f"{prefix}_prop1" in data else ()):
        own = data[f"{prefix}_names"][index].tobytes() if f"{prefix}_names" in data else b""
        names = [decode_text(own.partition(b"\0")[0]).strip(), f"{noun}={number}"]
        if f"{variable}{index + 1}" in data:
            found.append(([name for name in names if name], data[f"{variable}{index + 1}"]))
    return found


def _corners(kind: str, count: int) -> int:
    corners = corners_of("exodus", kind[:3])
    corners = 3 if corners == 4 and count in (3, 6) else corners
    if not corners or count not in _COUNTS.get(corners, (count,)):
        raise InputError(
            f"its elements of type {kind} with {count} nodes are not read. Use linear or "
            "quadratic triangles or quadrilaterals."
        )
    return corners
