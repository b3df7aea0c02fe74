import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import gmsh
import numpy as np
import pytest

from fem.basis.geometry import Geometry
from fem.basis.quadrature import triangle_rule
from meshing.plane.coarse import coarse_mesh
from meshing.plane.grading import graded
from specimens.base.arrays import norm
from specimens.custom.drawing import Drawing, drawn_specimen
from specimens.custom.loading.boundary_selection import Path
from specimens.custom.loading.conditions import Condition
from specimens.geometry.curves import Line, closed_loop
from specimens.geometry.network import area
from specimens.geometry.sketch import ellipse
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Region
from specimens.standard.bend import bend_bar
from specimens.standard.notches import NotchShape
from specimens.standard.plates import arcan_plate


def bar(depth=4, opening=60, radius=0.0, length=80):
    notch = NotchShape(depth, opening, radius)
    sizes = {"length": length, "height": 20, "thickness": 1, "span": 0.9 * length}
    return bend_bar(**sizes, notch=notch, offset=1, force=1).outline


def plate(half, **more):
    corners = ((-half, -half), (half, -half), (half, half), (-half, half))
    load = Condition(Path((*corners, corners[0])), "pressure", 1.0)
    return drawn_specimen(Drawing((closed_loop(corners),), **more), [load], 1).outline


def cell_areas(mesh):
    points, weights = triangle_rule(10)
    jacobians = Geometry(mesh).map(np.arange(len(mesh.triangles)), points)[1]
    return np.abs(np.linalg.det(jacobians)) @ weights


OUTLINES = {
    "crack": lambda: bar(opening=0),
    "hairline": lambda: bar(opening=0.01),
    "nearly flat": lambda: bar(0.1, 179),
    "scratch": lambda: bar(0.01),
    "thin ligament": lambda: bar(19.99),
    "slender": lambda: bar(length=8000),
    "tiny root": lambda: bar(radius=0.004),
    "semicircle": lambda: bar(opening=0, radius=4),
    "speck in a plate": lambda: plate(1e5, cracks=(Line((-1, 0), (1, 0.3)),)),
    "crack with no fans": lambda: replace(plate(2, cracks=(Line((-1, 0), (0, 0)),)), notches=()),
}


@pytest.mark.parametrize("name", OUTLINES)
def test_well_shaped_cells_fill_the_outline_and_weld_no_crack(name):
    outline = OUTLINES[name]()
    coarse = coarse_mesh(outline)
    longest = norm(np.diff(coarse.points[coarse.triangles[:, [0, 1, 2, 0]]], axis=1)).max(axis=1)
    assert (longest**2 / (2 * cell_areas(coarse))).max() < 8
    mesh = graded(coarse, np.full(len(coarse.corners), 3))
    assert cell_areas(mesh).sum() == pytest.approx(sum(map(area, outline.loops)), rel=1e-12)
    geometry = Geometry(mesh)
    cells, edges, _ = geometry.boundary_edges
    t, weights = np.polynomial.legendre.leggauss(8)
    lengths = norm(geometry.along_edges(cells, edges, (t + 1) / 2)[1]) @ weights / 2
    expected = [side.length for side in mesh.sides]
    assert np.bincount(geometry.boundary_sides, lengths) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("degrees", [2, 1.3, 1, 0.7, 0.3])
def test_cells_fill_the_thin_wedge_between_a_crack_and_the_edge(degrees):
    angle = math.radians(degrees)
    outline = plate(10, cracks=(Line((0, -10), (5 * math.cos(angle), 5 * math.sin(angle) - 10)),))
    assert cell_areas(coarse_mesh(outline)).sum() == pytest.approx(400, rel=1e-12)


def test_cells_follow_the_regions():
    glue = Elasticity(1.0, 0.3)
    strip = Region((closed_loop([(-20, 0), (20, 0), (20, 0.2), (-20, 0.2)]),), glue)
    coarse = coarse_mesh(plate(10, regions=(strip, Region((ellipse((0, 0), (3, 3)),), glue))))
    mesh = graded(coarse, np.full(len(coarse.corners), 2))
    hidden = 0.2 * math.sqrt(9 - 0.04) + 9 * math.asin(0.2 / 3)
    areas = np.bincount(mesh.regions + 1, cell_areas(mesh))
    assert areas[1:] == pytest.approx([4 - hidden, 9 * math.pi], rel=1e-12)


def test_a_fan_is_symmetric_about_the_bisector():
    coarse = coarse_mesh(bar())
    mesh = graded(coarse, np.full(len(coarse.corners), 4))
    (fan,) = mesh.fans
    for radius, circle in zip(fan.radii, fan.circles, strict=True):
        radii, angles = fan.notch.polar(mesh.points[circle])
        assert len(circle) >= 7
        assert radii == pytest.approx(radius)
        assert angles == pytest.approx(-angles[::-1], abs=1e-10)


def test_the_users_own_gmsh_model_is_left_as_it_was_and_changes_nothing():
    alone = coarse_mesh(bar())
    assert not gmsh.isInitialized()
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        options = {"General.Terminal": 0, "Mesh.Algorithm": 5, "Mesh.ElementOrder": 2}
        options |= {"Mesh.MeshSizeMax": 0.2, "Mesh.RecombineAll": 1}
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("mine")
        gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
        gmsh.model.occ.synchronize()
        gmsh.model.mesh.generate(2)
        models, nodes = gmsh.model.list(), gmsh.model.mesh.getNodes()[1].copy()
        assert np.array_equal(coarse_mesh(bar()).points, alone.points)
        assert (gmsh.model.list(), gmsh.model.getCurrent()) == (models, "mine")
        assert {name: gmsh.option.getNumber(name) for name in options} == options
        assert np.array_equal(gmsh.model.mesh.getNodes()[1], nodes)
        gmsh.model.mesh.clear()
        gmsh.model.mesh.generate(2)
        assert len(gmsh.model.mesh.getNodes()[1]) == len(nodes)
    finally:
        gmsh.finalize()


def test_threads_get_the_meshes_that_one_thread_gets():
    outlines = [bar(depth) for depth in (1, 2, 3, 4, 5, 6)]
    with ThreadPoolExecutor(3) as pool:
        meshes = list(pool.map(coarse_mesh, outlines))
    for outline, mesh in zip(outlines, meshes, strict=True):
        assert np.array_equal(mesh.points, coarse_mesh(outline).points)


def test_a_small_notch_in_a_large_plate_leaves_no_slivers():
    notch = NotchShape(0.6661904486779194, 42.521031901263)
    sizes = {"length": 78.37075565313354, "width": 76.12833139741203, "thickness": 1}
    mesh = coarse_mesh(arcan_plate(**sizes, notch=notch, force=1).outline)
    vertices = mesh.points[mesh.triangles]
    sides = np.linalg.norm(vertices - np.roll(vertices, 1, axis=1), axis=-1)
    assert (sides.max(axis=1) < 6 * sides.min(axis=1)).all()
