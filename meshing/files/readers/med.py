"""Salome's and code_aster's MED, an HDF5 file in which each node and cell has a family of groups.

gmsh drops the groups of nodes, and meshio fails on biquadratic cells and on a family of no group.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from meshing.files.contents import FileMesh
from meshing.files.element_types import corners_of
from meshing.files.numbered import from_numbered
from specimens.base.arrays import Array
from specimens.base.errors import InputError, refusing
from specimens.base.text import decode_text

_MILLIMETRES = {"m": 1e3, "dm": 100, "cm": 10, "mm": 1, "um": 1e-3, "in": 25.4, "inch": 25.4}


def read(path: Path) -> FileMesh:
    import h5py

    if not h5py.is_hdf5(path):
        raise InputError("it is not MED. Give it the suffix of its own format.")
    damaged = "it is cut short or damaged ({reason}). Export it again."
    with refusing(Exception, message=damaged), h5py.File(path, "r", locking=False) as file:
        return _mesh(file)


def _mesh(file: Any) -> FileMesh:
    names = list(file.get("ENS_MAA", ()))
    if len(names) != 1:
        listed = f" ({', '.join(names[:10])})" if names else ""
        raise InputError(f"it holds {len(names)} meshes{listed}. Export one mesh alone.")
    whole = file["ENS_MAA"][names[0]]
    if whole.attrs.get("TYP", 0) or whole.attrs.get("REP", 0):
        raise InputError(
            "its mesh is a structured grid, or not Cartesian. Export it with nodes and cells."
        )
    # Since version 3, a mesh has a level of time steps.
    steps = [whole] if "NOE" in whole else [step for step in whole.values() if "NOE" in step]
    if len(steps) != 1:
        raise InputError(f"its mesh has {len(steps)} time steps. Export one of them alone.")
    mesh = steps[0]
    families = _families(whole["FAS"] if "FAS" in whole else file.get(f"FAS/{names[0]}"))
    points = _columns(mesh["NOE/COO"]).astype(float)
    labels = 1 + np.arange(len(points))
    node_sets: dict[str, list[Array]] = {}
    element_sets: dict[str, list[Array]] = {}
    _sort_into(node_sets, mesh["NOE"], labels, families)
    blocks, count = [], 0
    for kind, cells in mesh.get("MAI", {}).items():
        corners = corners_of("med", kind)
        if not corners or "NOD" not in cells:
            raise InputError(
                f"its cells of type {kind} are not read. Use triangles or quadrangles."
            )
        nodes = _columns(cells["NOD"])
        numbers, count = count + np.arange(len(nodes)), count + len(nodes)
        blocks.append((corners, np.column_stack([numbers, nodes]).astype(int)))
        _sort_into(element_sets, cells, numbers, families)
    stated = _text(whole.attrs.get("UNI", mesh["NOE/COO"].attrs.get("UNI", b""))).lower().split()
    scale = _MILLIMETRES.get(stated[0]) if stated else None
    return replace(from_numbered(labels, points, blocks, node_sets, element_sets), scale=scale)


def _columns(dataset: Any) -> Array:
    return dataset[()].reshape(int(dataset.attrs["NBR"]), -1, order="F")


def _text(characters: Any) -> str:
    data = characters.encode() if isinstance(characters, str) else bytes(characters)
    return decode_text(data.partition(b"\0")[0]).strip()


def _families(folder: Any) -> dict[int, list[str]]:
    """Return the names of each family's groups, which have 80 characters each."""
    return {
        int(family.attrs["NUM"]): [
            _text(name.tobytes()) for name in family["GRO/NOM"][()].reshape(-1, 80)
        ]
        for kind in ("NOEUD", "ELEME")
        for family in (folder or {}).get(kind, {}).values()
        if "GRO" in family
    }


def _sort_into(
    sets: dict[str, list[Array]], entities: Any, numbers: Array, families: dict[int, list[str]]
) -> None:
    if "FAM" in entities:
        tags = entities["FAM"][()]
        for tag in np.unique(tags).tolist():
            for name in families.get(tag, ()):
                sets.setdefault(name, []).append(numbers[tags == tag])
