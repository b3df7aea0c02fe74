"""The program that turns a CAD or MED file into NAME.msh, in a process of its own.

It writes its error to NAME.txt, or else its warnings' codes and values as JSON.
A CAD face is meshed only to sample its edges, finely enough for each to be recognised.
"""

import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np

from meshing.gmsh_session import gmsh_model
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import GsifError, InputError

_OPTIONS = {
    "General.AbortOnError": 2,
    "Mesh.Binary": 1,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFromCurvature": 100,
    "Mesh.MinimumCurveNodes": 17,
    "Mesh.MinimumLineNodes": 9,
    "Mesh.SaveAll": 1,
}


def convert(path: Path) -> int:
    try:
        with gmsh_model(_OPTIONS) as gmsh:
            warnings: tuple[Diagnostic, ...] = ()
            if path.suffix == ".med":
                gmsh.merge(str(path))
            else:
                warnings = _mesh_faces(gmsh, path)
            gmsh.write(str(path.with_suffix(".msh")))
        status, messages = 0, json.dumps([(one.code, dict(one.values)) for one in warnings])
    except GsifError as error:
        status, messages = 1, str(error)
    except Exception as error:  # gmsh raises nothing more specific
        reason = str(error).replace(str(path), "the file")
        status, messages = 1, f"gmsh cannot read it ({reason}). Export it again."
    path.with_suffix(".txt").write_text(messages, "utf-8")
    return status


def _mesh_faces(gmsh: Any, path: Path) -> tuple[Diagnostic, ...]:
    """Mesh the faces in millimetres, whatever unit the file declares."""
    occ = gmsh.model.occ
    occ.importShapes(str(path), format=path.suffix[1:])
    occ.synchronize()
    if not occ.getEntities(2):
        raise InputError(
            "it has no faces. Fill the sketch and export it as a surface, or export it as DXF."
        )
    warnings = _keep_section(gmsh.model)
    faces = occ.getEntities(2)
    if len(faces) > 1:
        occ.removeAllDuplicates()
        warnings += (diagnose("cad-faces-bonded", count=len(faces)),)
    occ.synchronize()
    for _, curve in gmsh.model.getEntities(1):
        if gmsh.model.getType(1, curve) == "Circle":
            gmsh.model.mesh.setTransfiniteCurve(curve, 65)
    gmsh.model.mesh.generate(2)
    return warnings


def _keep_section(model: Any) -> tuple[Diagnostic, ...]:
    """Replace a prism along z, y or x, tried in that order, by its lower end.

    It may be a solid, or only the faces round one, as IGES usually has it.
    """
    occ = model.occ
    solids, faces = occ.getEntities(3), occ.getEntities(2)
    boxes = np.array([occ.getBoundingBox(*face) for face in faces]).reshape(-1, 2, 3)
    # OpenCASCADE pads each side of a bounding box by 1e-7.
    extents = np.ptp(boxes.reshape(-1, 3), axis=0) - 2e-7
    slack = 1e-6 + 1e-6 * extents.max()
    if not solids and (len(faces) == 1 or extents.min() < slack):
        return ()
    areas = np.array([occ.getMass(*face) for face in faces])
    volume = sum(occ.getMass(*solid) for solid in solids)
    for axis in (2, 1, 0):
        lower = boxes[:, 1, axis] - boxes[:, 0, axis].min() < slack
        upper = boxes[:, 1, axis].max() - boxes[:, 0, axis] < slack
        if solids:
            is_prism = math.isclose(areas[lower].sum() * extents[axis], volume, rel_tol=1e-6)
        else:
            walls = [faces[index][1] for index in np.flatnonzero(~lower & ~upper)]
            is_prism = (
                bool(walls and lower.any())
                and math.isclose(areas[lower].sum(), areas[upper].sum(), rel_tol=1e-5)
                and all(_is_along(model, wall, axis) for wall in walls)
            )
        if is_prism:
            occ.remove(solids)
            occ.remove([faces[index] for index in np.flatnonzero(~lower)], recursive=True)
            return (diagnose("cad-section", length=float(extents[axis]), axis="xyz"[axis]),)
    raise InputError(
        f"it holds {'a solid' if solids else 'the faces of a shape'} whose section changes along "
        "each of x, y and z. Export the one plane face that is to be solved."
    )


def _is_along(model: Any, face: int, axis: int) -> bool:
    """Tell whether a face's normal is square to the axis, on a grid of its parameters."""
    low, high = model.getParametrizationBounds(2, face)
    grid = np.stack(np.meshgrid(*np.linspace(low, high, 9)[1:-1].T), axis=-1)
    return bool(np.abs(model.getNormal(face, grid.ravel())[axis::3]).max() < 1e-5)


if __name__ == "__main__":
    sys.exit(convert(Path(sys.argv[1])))
