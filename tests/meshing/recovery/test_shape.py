"""The outline that comes back from a mesh is the one that was meshed."""

import math
from dataclasses import replace

import numpy as np
import pytest

from meshing.files.contents import FileMesh, as_faces, group
from meshing.gmsh_session import gmsh_model
from meshing.recovery.groups import find_group, places_of
from meshing.recovery.plane import plane_mesh
from meshing.recovery.shape import recover_shape
from specimens.base.arrays import heading
from specimens.base.errors import InputError
from specimens.geometry.curves import Arc, Line
from specimens.geometry.network import area

ROUNDINGS = {
    "exact": lambda points: points,
    "single": lambda points: points.astype(np.float32).astype(float),
    "six digits": np.vectorize(lambda value: float(f"{value:.6g}")),
    "four decimals": lambda points: points.round(4),
}


def plate_less(cut_out, size=1.0, **options):
    """A 20 by 10 plate without the face that `cut_out` draws."""
    settings = {f"Mesh.{key}": value for key, value in options.items()}
    with gmsh_model({"Mesh.MeshSizeMax": size, **settings}) as gmsh:
        occ = gmsh.model.occ
        occ.cut([(2, occ.addRectangle(0, 0, 0, 20, 10))], [(2, cut_out(occ))])
        occ.synchronize()
        gmsh.model.mesh.generate(2)
        labels, points, _ = gmsh.model.mesh.getNodes()
        faces = []
        for kind, _, nodes in zip(*gmsh.model.mesh.getElements(2), strict=True):
            _, _, order, count, _, corners = gmsh.model.mesh.getElementProperties(kind)
            faces.append(as_faces(nodes.reshape(-1, count) - 1, corners, order))
    return FileMesh(points.reshape(-1, 3)[np.argsort(labels)], np.concatenate(faces), {})


def slot(occ):
    return occ.addRectangle(7, -3, 0, 5, 8, roundedRadius=1.5)


def curves_of(mesh):
    return [
        curve for boundary in recover_shape(plane_mesh(mesh)).boundaries for curve in boundary.loop
    ]


def turned(mesh, angle, rounding="exact"):
    rotation = np.array([heading(angle), heading(angle + math.pi / 2)])
    points = ROUNDINGS[rounding](mesh.points[:, :2] @ rotation + (3.3, 1.7))
    return replace(mesh, points=np.pad(points, [(0, 0), (0, 1)]))


def quads(points, corners):
    points = np.pad(np.array(points, dtype=float), [(0, 0), (0, 1)])
    return FileMesh(points, as_faces(np.array(corners), 4, 1), {})


def grid(columns=4, rows=4):
    points = [(x, y) for y in range(rows + 1) for x in range(columns + 1)]
    first = [y * (columns + 1) + x for y in range(rows) for x in range(columns)]
    return points, [[k, k + 1, k + columns + 2, k + columns + 1] for k in first]


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize(
    "options",
    [
        {"size": 1.5, "MinimumCircleNodes": 8},
        {"MeshSizeFromCurvature": 40},
        {"MeshSizeFromCurvature": 200, "MeshSizeExtendFromBoundary": 0},
        {"size": 3, "ElementOrder": 2, "MinimumCircleNodes": 3, "MinimumCurveNodes": 2},
        {"ElementOrder": 2, "RecombineAll": 1},
    ],
    ids=str,
)
def test_fillets_come_back_as_arcs(options, rounding):
    curves = curves_of(turned(plate_less(slot, **options), 0.4, rounding))
    arcs = [curve for curve in curves if isinstance(curve, Arc)]
    # The coarsest rounding moves a node by 7e-5, and a radius by some times that.
    within = 1e-9 if rounding == "exact" else 5e-4
    assert len(curves) == 10
    assert [arc.semi_axes[0] for arc in arcs] == pytest.approx([1.5, 1.5], abs=within)
    assert [arc.sweep for arc in arcs] == pytest.approx([-math.pi / 2] * 2, abs=within)


@pytest.mark.parametrize("rounding", ["exact", "single", "six digits"])
@pytest.mark.parametrize("facets", [7, 24, 150])
@pytest.mark.parametrize("axes", [(2, 2), (3, 2)])
def test_a_hole_is_one_circle_or_ellipse(axes, facets, rounding):
    facets += 5 * (axes[0] != axes[1])
    options = {"MinimumCircleNodes": facets, "MeshSizeExtendFromBoundary": 0}
    mesh = plate_less(lambda occ: occ.addDisk(9, 5, 0, *axes), 3, **options)
    (hole,) = [curve for curve in curves_of(turned(mesh, 0, rounding)) if isinstance(curve, Arc)]
    found = [*hole.centre, *hole.semi_axes, hole.sweep]
    assert found == pytest.approx([12.3, 6.7, *axes, -math.tau], abs=1e-4)


@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_a_hole_with_no_corner_keeps_its_lines_and_arcs(rounding):
    mesh = plate_less(lambda occ: occ.addRectangle(5, 3, 0, 9, 4, roundedRadius=1), 0.4)
    curves = curves_of(turned(mesh, 2.0, rounding))
    assert sorted(curve.length for curve in curves) == pytest.approx(
        [*[math.pi / 2] * 4, 2, 2, 7, 7, 10, 10, 20, 20], abs=1e-3
    )


@pytest.mark.parametrize("rounding", ["exact", "six digits"])
def test_a_free_curve_is_followed_smoothly(rounding):
    mesh = plate_less(lambda occ: occ.addDisk(9, 5, 0, 4, 2), 0.4)
    shape = recover_shape(plane_mesh(turned(mesh, 0.5, rounding)))
    hole = min((boundary.loop for boundary in shape.boundaries), key=area)
    assert area(hole) == pytest.approx(-8 * math.pi, rel=1e-3)
    for before, after in zip(hole, hole[1:] + hole[:1], strict=True):
        tangents = before.velocity(1.0) / before.length, after.velocity(0.0) / after.length
        assert math.dist(*tangents) < 1e-3
    assert "approximate" in " ".join(map(str, shape.warnings))


def test_a_coarse_ellipse_has_no_corners_at_its_ends():
    mesh = plate_less(lambda occ: occ.addDisk(9, 5, 0, 4, 1.5), 1.5)
    (hole,) = [curve for curve in curves_of(mesh) if isinstance(curve, Arc)]
    assert [*hole.semi_axes, hole.sweep] == pytest.approx([4, 1.5, -math.tau])


@pytest.mark.parametrize("sides", [6, 12])
def test_a_polygon_stays_a_polygon(sides):
    def polygon(occ):
        corners = heading(np.arange(sides) * math.tau / sides) * 3 + (10, 5)
        points = [occ.addPoint(x, y, 0) for x, y in corners]
        lines = [occ.addLine(points[k - 1], points[k]) for k in range(sides)]
        return occ.addPlaneSurface([occ.addCurveLoop(lines)])

    curves = curves_of(plate_less(polygon, 4 if sides == 6 else 1))
    assert [type(curve) for curve in curves] == [Line] * (4 + sides)


def test_a_seam_is_a_crack_in_either_winding():
    points, corners = grid()
    points += [(0, 2), (1, 2)]
    corners[8][:2], corners[9][0] = (25, 26), 26
    corners[::3] = [row[::-1] for row in corners[::3]]
    shape = recover_shape(plane_mesh(quads(points, corners)))
    assert {Line((0, 2), (2, 2)), Line((2, 2), (0, 2))} < set(shape.boundaries[0].loop)
    assert "a tip at (2, 2)" in shape.warnings[0].message


def test_elements_collapsed_at_a_tip_may_have_a_node_each():
    boundary = [(-1, 0), (-1, -1), (1, -1), (1, 1), (-1, 1), (-1, 0)]
    mesh = quads(boundary + [(0, 0)] * 6, [[k, k + 1, k + 7, k + 6] for k in range(5)])
    assert sorted(curve.length for curve in curves_of(mesh)) == [1, 1, 1, 1, 2, 2, 2]


def test_a_hanging_node_is_no_crack():
    points, corners = grid()
    points += [(1, 1.5), (2, 1.5)]
    corners[5:6] = [[6, 7, 26, 25], [25, 26, 12, 11]]
    shape = recover_shape(plane_mesh(quads(points, corners)))
    assert [len(boundary.loop) for boundary in shape.boundaries] == [4]
    assert "Hanging nodes" in shape.warnings[0].message


def test_a_mesh_in_another_plane_and_unit():
    mesh = quads(*grid(3, 2))
    shape = recover_shape(plane_mesh(replace(mesh, points=mesh.points[:, [0, 2, 1]]), 25.4))
    assert area(shape.boundaries[0].loop) == pytest.approx(6 * 25.4**2)
    assert "x–z plane" in shape.warnings[0].message


@pytest.mark.parametrize(
    ("chosen", "message"),
    [([0, 2], "2 pieces"), ([0, 5], r"touch only by a corner at \(1, 1\)"), ([0, 16], "overlap")],
)
def test_unsound_meshes_are_refused(chosen, message):
    points, corners = grid()
    with pytest.raises(InputError, match=message):
        curves_of(quads(points, np.array([*corners, [0, 1, 11, 10]])[chosen]))


def test_groups_become_stretches_or_points():
    mesh = plane_mesh(quads(*grid()))
    shape = recover_shape(mesh)

    def places(nodes=(), edges=()):
        members = group([np.array(nodes, dtype=int)], [np.array(edges, dtype=int).reshape(-1, 2)])
        return places_of(mesh, shape, members)

    assert set(places([2, 3, 4, 9])) == {Line((2, 0), (4, 0)), Line((4, 0), (4, 1))}
    assert places(edges=[(2, 1)]) == (Line((1, 0), (2, 0)),)
    assert places([0, 12]) == [(0, 0), (2, 2)]
    with pytest.raises(InputError, match="inside the body"):
        places(edges=[(6, 7)])
    with pytest.raises(InputError, match=r"node at \(2, 2\)"):
        places([0, 1, 12])
    with pytest.raises(InputError, match=r"no group 'top'\. It has LEFT"):
        find_group({"LEFT": group()}, "top")
