"""The formats that meshio reads: VTU, VTK, XDMF, Medit and others."""

import math
from pathlib import Path

import numpy as np

from meshing.files.contents import FileMesh
from meshing.files.element_types import shapes_in
from meshing.files.meshio_arrays import MeshArrays, read_arrays
from meshing.files.section import TETRAHEDRA, Block, from_any_blocks
from meshing.files.welding import welded
from specimens.base.arrays import Array
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError

# The corners of VTK's cells of any order.
_LAGRANGE = {"VTK_LAGRANGE_CURVE": 2, "VTK_LAGRANGE_TRIANGLE": 3, "VTK_LAGRANGE_QUADRILATERAL": 4}
# An integer array with more values than this numbers the cells, and does not group them.
_MOST_TAGS = 100
_REMEDY = "Use linear or quadratic triangles or quadrilaterals."


def read_with_meshio(path: Path) -> FileMesh:
    # meshio keeps the cells of the last piece alone, which would pass for the whole body.
    if path.suffix.lower() == ".vtu" and path.read_bytes().count(b"</Piece>") > 1:
        raise InputError("it is in several pieces. Merge them, as ParaView's Clean to Grid does.")
    arrays = read_arrays(path)
    # In VTK's flags, 1 marks a cell that belongs to another process's piece.
    if any((flags.astype(int) & 1).any() for flags in arrays.cell_data.get("vtkGhostType", ())):
        raise InputError(
            "it is one process's piece of a larger mesh. Open the .pvtu file in ParaView, apply "
            "Clean to Grid, and save one .vtu file."
        )
    for text in arrays.skipped:
        # VTK's types 2 and 4 are runs of points and lines.
        if "cannot handle" in text and not text.endswith(("(type 2)", "(type 4)")):
            raise InputError(f"part of the body would be lost. meshio says: {text}. {_REMEDY}")
    warnings = (diagnose("mesh-part-unread", reason=text) for text in arrays.skipped)
    mesh = _as_mesh(arrays).with_warnings(*warnings)
    is_section = len(mesh.points) < len(arrays.points)
    return mesh if is_section else welded(mesh, arrays.point_data.get("displacement"))


def _as_mesh(arrays: MeshArrays) -> FileMesh:
    blocks: list[Block] = []
    for index, (kind, nodes) in enumerate(arrays.cells):
        if not len(nodes):
            continue
        corners, order = _shape(kind, nodes)
        least = corners * order if corners in (3, 4) else corners
        complete = nodes.ndim == 2 and nodes.shape[1] >= least
        if not complete or nodes.min() < 0 or nodes.max() >= len(arrays.points):
            raise InputError("a cell uses a point that is not defined. Export the mesh again.")
        members: dict[str, Array | slice] = {}
        for name, values in arrays.cell_data.items():
            members |= _tagged(name, values[index])
        for name, rows in arrays.cell_sets.items():
            if index < len(rows) and rows[index] is not None:
                members[name] = np.isin(np.arange(len(nodes)), rows[index])
        blocks.append((corners, order, nodes.astype(int), members))
    taken = {name for *_, names in blocks for name in names}
    every = np.arange(len(arrays.points))
    sets: dict[str, Array] = {}
    for name, tags in arrays.point_data.items():
        sets |= _tagged(name, tags)
    sets |= {name: np.isin(every, listed) for name, listed in arrays.point_sets.items()}
    blocks.append((1, 1, every[:, None], {name: sets[name] for name in sets if name not in taken}))
    return from_any_blocks(arrays.points, blocks)


def _shape(kind: str, nodes: Array) -> tuple[int, int]:
    """Return the corners and the order of a block's cells."""
    if shape := shapes_in("meshio").get(kind):
        return shape
    if kind in _LAGRANGE:
        return _lagrange(_LAGRANGE[kind], nodes.shape[-1])
    if kind == "polygon" and nodes.shape[-1] in (3, 4):
        return nodes.shape[-1], 1
    if kind == "VTK_LAGRANGE_HEXAHEDRON" and nodes.shape[-1] == 8:
        return 8, 1
    if "tetra" in kind.lower() or "pyramid" in kind.lower():
        raise InputError(TETRAHEDRA)
    raise InputError(f"cells of type {kind} are not read. {_REMEDY}")


def _lagrange(corners: int, count: int) -> tuple[int, int]:
    """Return the corners and the order of a cell with this many nodes."""
    order = (math.isqrt(8 * count + 1) - 3) // 2 if corners == 3 else math.isqrt(count) - 1
    return corners, max(order, 1)


def _tagged(name: str, tags: Array) -> dict[str, Array]:
    """Return the rows that have each value of an integer array, under the name `array=value`."""
    values = np.unique(tags).tolist() if tags.dtype.kind in "iu" and tags.size == len(tags) else []
    if len(values) > _MOST_TAGS or name.startswith(("vtkGhost", "vtkOriginal")):
        return {}
    return {f"{name}={value}": np.flatnonzero(tags == value) for value in values}
