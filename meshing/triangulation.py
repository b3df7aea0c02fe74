"""Fill polygons with triangles, by gmsh."""

import numpy as np

from meshing.gmsh_session import gmsh_model
from specimens.arrays import Array, left_of, norm, unit
from specimens.errors import GsifError

_OPTIONS = {
    "General.NumThreads": 1,
    "General.AbortOnError": 2,
    "Geometry.AutoCoherence": 0,
    "Geometry.Tolerance": 1e-14,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.RandomFactor": 1e-12,
    "Mesh.RandomSeed": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.Smoothing": 2,
    "Mesh.SubdivisionAlgorithm": 0,
}


def triangulate(points: Array, loops: list[list[int]]) -> tuple[Array, Array]:
    """The points with the interior ones appended, and the triangles.

    `loops` index `points`, with the material on their left and the outer one first. Their edges
    are kept as they are, and set the size of the triangles inside.
    """
    origin, scale = points.mean(axis=0), float(np.ptp(points, axis=0).max())
    with gmsh_model(_OPTIONS) as gmsh:
        geo, mesh = gmsh.model.geo, gmsh.model.mesh
        wires = []
        for loop in loops:
            for index, (x, y) in zip(loop, _parted((points[loop] - origin) / scale), strict=True):
                geo.addPoint(x, y, 0.0, 0.0, index + 1)
            lines = [
                geo.addLine(first + 1, last + 1)
                for first, last in zip(loop, loop[1:] + loop[:1], strict=True)
            ]
            for line in lines:
                geo.mesh.setTransfiniteCurve(line, 2)
            wires.append(geo.addCurveLoop(lines))
        geo.addPlaneSurface(wires)
        geo.synchronize()
        try:
            mesh.generate(2)
        except Exception as error:  # gmsh raises nothing more specific
            raise GsifError(f"gmsh could not mesh this outline: {error}") from error
        rim_tags = mesh.getNodes(0, -1, returnParametricCoord=False)[0]
        inner_tags, inner, _ = mesh.getNodes(2, -1, returnParametricCoord=False)
        corner_tags = mesh.getElementsByType(2)[1]
    if not len(corner_tags):
        raise GsifError("gmsh could not mesh this outline: it made no triangles.")
    index_of = np.zeros(int(corner_tags.max()) + 1, dtype=int)
    index_of[rim_tags] = np.sort(np.concatenate(loops))
    index_of[inner_tags] = len(points) + np.arange(len(inner_tags))
    inner_points = origin + scale * inner.reshape(-1, 3)[:, :2]
    return np.concatenate([points, inner_points]), index_of[corner_tags].reshape(-1, 3)


def _parted(polygon: Array) -> Array:
    """The polygon moved a hair into the material, so a crack's faces are not welded.

    Only gmsh sees these positions. The mesh keeps the true ones.
    """
    onwards = np.roll(polygon, -1, axis=0) - polygon
    arriving = np.roll(onwards, 1, axis=0)
    step = 0.01 * np.minimum(norm(onwards), norm(arriving))
    return polygon + step[:, None] * left_of(unit(unit(onwards) + unit(arriving)))
