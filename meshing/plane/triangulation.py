"""Fill polygons with triangles, by gmsh."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from meshing.gmsh_session import gmsh_model
from meshing.plane.sizing import SizeField, wall_thickness
from specimens.base.arrays import Array, heading, left_of, norm, turn
from specimens.base.errors import GsifError

_OPTIONS = {
    "General.NumThreads": 1,
    "General.AbortOnError": 2,
    "Geometry.AutoCoherence": 0,
    "Geometry.ScalingFactor": 1,
    "Geometry.Tolerance": 1e-14,
    # Delaunay. The frontal default can stall beside a small notch, and leave slivers there.
    "Mesh.Algorithm": 5,
    "Mesh.ElementOrder": 1,
    # Sizes spread from the boundary would fill the room between two small features.
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.RandomFactor": 1e-12,
    "Mesh.RandomSeed": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.Smoothing": 1,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.ToleranceEdgeLength": 0,
}


def triangulate(
    points: Array,
    loops: list[list[int]],
    chains: Sequence[list[int]],
    lone: Sequence[int],
    sizes: SizeField,
) -> tuple[Array, Array]:
    """Return the points with the interior ones appended, and the triangles.

    `loops` index `points`, with the material on their left and the outer one first. Their edges,
    and those of the `chains` within, are kept as they are. `lone` are further vertices within.
    """
    used = sorted({index for run in (*loops, *chains, lone) for index in run})
    origin, scale = points.mean(axis=0), float(np.ptp(points, axis=0).max())
    scaled = (points - origin) / scale
    for loop in loops:
        scaled[loop] += _inward_steps(points[loop], sizes) / scale
    positions = scaled.tolist()
    with gmsh_model(_OPTIONS) as gmsh:
        geo, mesh = gmsh.model.geo, gmsh.model.mesh

        def add_lines(run: list[int]) -> list[int]:
            lines = [geo.addLine(first + 1, last + 1) for first, last in pairwise(run)]
            for line in lines:
                geo.mesh.setTransfiniteCurve(line, 2)
            return lines

        for index in used:
            geo.addPoint(*positions[index], 0.0, 0.0, index + 1)
        surface = geo.addPlaneSurface([geo.addCurveLoop(add_lines([*r, r[0]])) for r in loops])
        inner_lines = [line for chain in chains for line in add_lines(chain)]
        geo.synchronize()
        for dimension, tags in ((1, inner_lines), (0, [index + 1 for index in lone])):
            if tags:
                mesh.embed(dimension, tags, 2, surface)
        field = mesh.field.add("MathEval")
        mesh.field.setString(field, "F", _formula(sizes, complex(*origin), scale))
        mesh.field.setAsBackgroundMesh(field)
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
    index_of[rim_tags] = used
    index_of[inner_tags] = len(points) + np.arange(len(inner_tags))
    inner_points = origin + scale * inner.reshape(-1, 3)[:, :2]
    return np.concatenate([points, inner_points]), index_of[corner_tags].reshape(-1, 3)


def _formula(sizes: SizeField, origin: complex, scale: float) -> str:
    """Return the sizes off the boundary, in gmsh's own notation.

    A Python callback would swallow Ctrl-C, and free one that the user has set.
    """
    places, wanted = (sizes.places - origin) / scale, np.minimum(sizes.sizes / scale, 1e3)
    squares = (
        f"Max({size**2},{sizes.growth**2}*((x-({at.real}))^2+(y-({at.imag}))^2))"
        for at, size in zip(places.tolist(), wanted.tolist(), strict=True)
    )
    return f"{sizes.leeway}*Sqrt(Min({','.join(squares)}))"


def _inward_steps(polygon: Array, sizes: SizeField) -> Array:
    """Return a small step into the material for each vertex, to keep a crack's faces apart.

    Only gmsh sees the moved vertices. The mesh keeps the true ones.
    """
    edges = np.diff(np.concatenate([polygon[-1:], polygon, polygon[:1]]), axis=0)
    onwards, arriving, lengths = edges[1:], edges[:-1], norm(edges)
    # The angle at a crack's tip may round to 0 or to 2π, and no real corner is that thin.
    angles = (turn(onwards, -arriving) - 1e-6) % (2 * np.pi)
    step = 0.01 * np.minimum(lengths[1:], lengths[:-1]) * np.minimum(angles, 1.0)
    inwards = heading(np.arctan2(*onwards.T[::-1]) + angles / 2)
    # The two sides of a thin wedge of material must not step across each other.
    slack = np.minimum(sizes.slack, 1e-3 * step)
    thickness = wall_thickness(sizes.walls, polygon, -left_of(inwards), slack)
    return np.minimum(step, 0.2 * thickness)[:, None] * inwards
