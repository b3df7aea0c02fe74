"""A body given as a mesh has the answers of the same body given in any other way."""

import math

import meshio
import numpy as np
import pytest

import gsif
from meshing.files.formats import read_mesh
from meshing.gmsh_session import gmsh_model
from meshing.recovery.plane import plane_mesh
from meshing.recovery.shape import recover_shape
from specimens.base.errors import InputError

ELASTIC = {"E": 2300, "nu": 0.36}
ANALYSIS = {"tolerance": 1e-4}
SUPPORTS = [{"at": [-8, 0], "fix": "xy"}, {"at": [8, 0], "fix": "y"}]
BAR = {"kind": "bend", "length": 20, "height": 5, "thickness": 2, "span": 16}


def notched_bar(offset):
    lip = 1.5 * math.tan(math.radians(30))
    notch = [(offset - lip, 0), (offset, 1.5), (offset + lip, 0)]
    return [(-10, 0), (-8, 0), *notch, (8, 0), (10, 0), (10, 5), (0, 5), (-10, 5)]


def write_polygon(path, corners, groups=None, **options):
    """`groups` name corners (dimension 0) or the sides that leave them (1), counted from 1."""
    settings = {f"Mesh.{key}": value for key, value in options.items()}
    with gmsh_model({"Mesh.MeshSizeMax": 1.5, "Mesh.SaveAll": 1, **settings}) as gmsh:
        geo = gmsh.model.geo
        points = [geo.addPoint(x, y, 0) for x, y in corners]
        sides = [geo.addLine(*ends) for ends in zip(points, points[1:] + points[:1], strict=True)]
        geo.addPlaneSurface([geo.addCurveLoop(sides)])
        geo.synchronize()
        for name, (dimension, tags) in (groups or {}).items():
            gmsh.model.addPhysicalGroup(dimension, tags, name=name)
        gmsh.model.mesh.generate(2)
        gmsh.write(str(path))
    return path


def solve(specimen, **tables):
    tables = {"material": ELASTIC, "analysis": ANALYSIS, **tables}
    return gsif.analyse(gsif.make_case(specimen=specimen, **tables)).to_dict()


def solve_mesh(path, boundary, region=(), **keys):
    specimen = {"kind": "mesh", "file": str(path), "thickness": 2, **keys}
    return solve(specimen, boundary=boundary, region=region)


def built_in(**notch):
    return solve(BAR, notch={"depth": 1.5, "opening": 60, **notch}, load={"force": 10})["notches"][
        0
    ]


def assert_same(found, wanted, mode_ii_sign=1):
    """Each has its own mesh, so they may differ by the sum of their error bounds."""
    for key, sign in (("A1", 1), ("A2", mode_ii_sign)):
        bound = found[f"{key}_error"] + wanted[f"{key}_error"]
        assert found[key] == pytest.approx(sign * wanted[key], abs=bound + 1e-6 * wanted["A1"])


@pytest.mark.parametrize(
    ("name", "angle", "mirror", "options"),
    [
        ("a.msh", 0, 1, {}),
        ("a.inp", 0.7, 1, {"RecombineAll": 1, "ElementOrder": 2, "SecondOrderIncomplete": 1}),
        ("a.vtk", 2.9, -1, {"ElementOrder": 2}),
    ],
)
def test_a_bend_bar_moved_turned_and_mirrored(tmp_path, name, angle, mirror, options):
    cos, sin = math.cos(angle), math.sin(angle)
    turn = np.diag([mirror, 1]) @ [[cos, sin], [-sin, cos]]

    def placed(points):
        return (points @ turn + (700 * angle, -40)).tolist()

    path = write_polygon(tmp_path / name, placed(notched_bar(3)), **options)
    loads = [((-8, 0), (0, 5)), ((8, 0), (0, 5)), ((0, 5), (0, -10))]
    boundary = [{"at": placed(at), "force": (force @ turn).tolist()} for at, force in loads]
    (notch,) = solve_mesh(path, boundary)["notches"]
    assert [*notch["tip"], notch["opening"]] == pytest.approx([*placed((3, 1.5)), 60])
    assert_same(notch, built_in(offset=3), mirror)


def test_groups_of_points_in_a_file_in_inches(tmp_path):
    groups = {"Rollers": (0, [2, 6]), "nose": (0, [9])}
    path = write_polygon(tmp_path / "a.msh", np.array(notched_bar(3)) / 25.4, groups)
    boundary = [{"group": "rollers", "force": [0, 10]}, {"group": "nose", "force": [0, -10]}]
    assert_same(solve_mesh(path, boundary, unit="in")["notches"][0], built_in(offset=3))
    assert "0.787 mm across" in solve_mesh(path, boundary)["warnings"][0]


@pytest.mark.parametrize("symmetry", ["x", {"x": 0}, ["x = 0 in"]])
def test_a_half_model_gives_the_whole_body(tmp_path, symmetry):
    path = write_polygon(tmp_path / "a.msh", notched_bar(0)[3:9])
    boundary = [SUPPORTS[1], {"at": [0, 5], "force": [0, -5]}]
    (notch,) = solve_mesh(path, boundary, symmetry=symmetry)["notches"]
    assert notch["opening"] == pytest.approx(60)
    assert_same(notch, built_in())


def test_a_half_model_of_a_crack_agrees_with_the_handbook(tmp_path):
    corners = [(0, 0), (2, 0), (5, 0), (5, 15), (0, 15)]
    path = write_polygon(tmp_path / "a.msh", corners, {"ligament": (1, [2]), "end": (1, [4])})
    boundary = [{"group": "ligament", "fix": "y"}, {"group": "end", "traction": [0, 1]}]
    (notch,) = solve_mesh(path, boundary, symmetry="y")["notches"]
    # Tada, Paris and Irwin's formula for an edge crack in tension, which is good to 0.5 %.
    a = math.pi * 0.4 / 2
    factor = math.sqrt(math.tan(a) / a) * (0.752 + 2.02 * 0.4 + 0.37 * (1 - math.sin(a)) ** 3)
    assert notch["A1"] == pytest.approx(factor / math.cos(a), rel=0.005)
    uncracked = solve_mesh(path, boundary[1:], symmetry="y")
    assert not uncracked["notches"] and "ligament" in " ".join(uncracked["warnings"])


def write_u_notch(path, half=False):
    with gmsh_model({"Mesh.MeshSizeMax": 1.5, "Mesh.MinimumCircleNodes": 12}) as gmsh:
        occ = gmsh.model.occ
        bar = occ.addRectangle(0, 0, 0, 10, 5) if half else occ.addRectangle(-10, 0, 0, 20, 5)
        slot = [(2, occ.addRectangle(-0.4, -1, 0, 0.8, 2.1)), (2, occ.addDisk(0, 1.1, 0, 0.4, 0.4))]
        occ.cut([(2, bar)], slot)
        occ.synchronize()
        gmsh.model.mesh.generate(2)
        gmsh.write(str(path))
    return path


@pytest.mark.parametrize("name", ["a.msh", "a.step", "a.iges", "half.bdf"])
def test_the_facets_of_a_root_are_one_rounded_notch(tmp_path, name):
    half = name.startswith("half")
    path = write_u_notch(tmp_path / name, half)
    boundary = [*SUPPORTS[half:], {"at": [0, 5], "force": [0, -5 if half else -10]}]
    result = solve_mesh(path, boundary, **({"symmetry": "x"} if half else {}))
    (notch,) = result["notches"]
    assert notch["tip"] == pytest.approx([0, 1.5], abs=1e-4)
    wanted = built_in(opening=0, radius=0.4)["peak_stress"]
    assert notch["peak_stress"] == pytest.approx(wanted, rel=2e-4)
    assert "radius 0." in " ".join(result["warnings"])


@pytest.mark.slow
def test_a_free_curve_has_a_root_at_each_peak(tmp_path):
    with gmsh_model({"Mesh.MeshSizeMax": 1.5, "Mesh.MeshSizeFromCurvature": 40}) as gmsh:
        occ = gmsh.model.occ
        hole = [(2, occ.addDisk(0, 0, 0, 4, 1.5))]
        # Turned ever so little, the ellipse is no longer recognised.
        occ.rotate(hole, 0, 0, 0, 0, 0, 1, 0.002)
        occ.cut([(2, occ.addRectangle(-10, -20, 0, 20, 40))], hole)
        occ.synchronize()
        gmsh.model.mesh.generate(2)
        gmsh.write(str(tmp_path / "a.msh"))
    boundary = [{"along": [[-10, y], [10, y]], "force": [0, y]} for y in (-20, 20)]
    found = solve_mesh(tmp_path / "a.msh", boundary)
    plate = {"kind": "hole", "length": 40, "width": 20, "thickness": 2, "semi_axes": [4, 1.5]}
    wanted = solve(plate, load={"force": 20})["notches"][0]["peak_stress"]
    assert [n["peak_stress"] for n in found["notches"]] == pytest.approx([wanted] * 2, rel=0.005)
    assert "approximate" in found["warnings"][0]


def test_a_region_is_the_same_as_a_drawn_one(tmp_path):
    path = tmp_path / "a.vtu"
    points = [(x, y, 0) for y in range(9) for x in range(5)] + [(0, 2, 0)]
    quads = np.array([[k, k + 1, k + 6, k + 5] for k in range(39) if k % 5 < 4])
    quads[8, 0] = 45
    layers = [(np.arange(32) >= 16).astype(int)]
    meshio.write(
        path, meshio.Mesh(np.array(points, float), [("quad", quads)], cell_data={"top": layers})
    )
    stiff = {"E": 9000, "nu": 0.36}
    boundary = [{"along": [[0, y], [4, y]], "traction": [0, y - 4]} for y in (0, 8)]
    found = solve_mesh(path, boundary, [{"group": "top=1", "material": stiff}])
    corners = [(0, 0), (4, 0), (4, 8), (0, 8), (0, 2), (1, 2), (0, 2)]
    drawn = solve(
        {"kind": "outline", "thickness": 2, "points": corners},
        boundary=boundary,
        region=[{"points": [(-1, 4), (5, 4), (5, 9), (-1, 9)], "material": stiff}],
    )
    tips = [[notch["tip"] for notch in result["notches"]] for result in (found, drawn)]
    assert tips[0] == tips[1]
    assert_same(*(result["notches"][tips[0].index([1, 2])] for result in (found, drawn)))


def test_the_template_runs_and_faults_are_named(tmp_path, run_gsif):
    case = tmp_path / "case.toml"
    case.write_text(run_gsif("new", "mesh")[1].replace("1e-6", "1e-3"), encoding="utf-8")
    assert "part.msh: there is no such file" in run_gsif("run", case)[2]
    write_polygon(tmp_path / "part.msh", notched_bar(0), {"clamp": (1, [10]), "load": (1, [7])})
    assert run_gsif("run", case)[0] == 0
    for setting, message in [
        (
            "boundary.1.group=tip",
            "boundary.1.group: the file has no group 'tip'. It has clamp, load",
        ),
        ("specimen.unit=kg", "specimen.unit"),
        ("specimen.symmetry=z", "Name the plane of symmetry"),
    ]:
        status, _, error = run_gsif("run", case, "--set", setting)
        assert status == 2
        assert message in " ".join(error.split())


@pytest.mark.parametrize(
    ("notch", "tolerance"),
    [({"opening": 60, "offset": 3}, 1e-4), ({"opening": 0}, 1e-7), ({"radius": 0.3}, 1e-4)],
)
def test_a_bar_exported_by_gsif_is_a_mesh_of_that_bar(tmp_path, notch, tolerance):
    tables = {"notch": {"depth": 1.5, "opening": 60, **notch}, "load": {"force": 10}}
    case = gsif.make_case(
        specimen=BAR, material=ELASTIC, analysis={"tolerance": tolerance}, **tables
    )
    result = gsif.analyse(case)
    result.write_vtu(tmp_path / "a.vtu")
    boundary = [*SUPPORTS, {"at": [0, 5], "force": [0, -10]}]
    (found,) = solve_mesh(tmp_path / "a.vtu", boundary)["notches"]
    (wanted,) = result.to_dict()["notches"]
    if "radius" in notch:
        assert found["peak_stress"] == pytest.approx(wanted["peak_stress"], rel=2e-4)
    else:
        assert_same(found, wanted)


def test_cracks_and_regions_may_be_drawn_on_a_mesh(tmp_path):
    corners = [(0, 0), (4, 0), (4, 8), (0, 8)]
    path = write_polygon(tmp_path / "a.msh", corners, {"7": (1, [1]), "top": (1, [3])})
    cracks = [[(0, 2), (1, 2)]]
    region = [{"centre": (2, 5), "radius": 1, "material": {"E": 9000, "nu": 0.3}}]
    boundary = [{"group": name, "pressure": -1} for name in (7, "top")]
    found = solve_mesh(path, boundary, region, cracks=cracks)
    drawn = solve(
        {"kind": "outline", "thickness": 2, "points": corners, "cracks": cracks},
        boundary=[{"along": corners[i : i + 2], "pressure": -1} for i in (0, 2)],
        region=region,
    )
    assert_same(found["notches"][0], drawn["notches"][0])
    with pytest.raises(InputError, match="either a group, or a shape"):
        solve_mesh(path, boundary, [{**region[0], "group": "top"}])


def test_a_seam_of_one_quadratic_side_is_not_passed_over(tmp_path):
    corners = [(0, 0), (2, 0), (1, 2), (1, -2)]
    middles = [(1, 0), (1.5, 1), (0.5, 1), (1, 0), (0.5, -1), (1.5, -1)]
    cells = [("triangle6", [[0, 1, 2, 4, 5, 6], [1, 0, 3, 7, 8, 9]])]
    meshio.Mesh(np.pad(corners + middles, [(0, 0), (0, 1)]), cells).write(tmp_path / "a.vtu")
    with pytest.raises(InputError, match=r"not its middle node, at \(1, 0\)"):
        solve_mesh(tmp_path / "a.vtu", [])


@pytest.mark.parametrize(("shift", "blurred"), [(0, False), (5000, True)])
def test_a_root_that_rounding_blurs_is_flagged(tmp_path, shift, blurred):
    mesh = meshio.read(write_u_notch(tmp_path / "a.vtk"))
    points = np.char.mod("%.6g", np.add(mesh.points, [shift, 0, 0])).astype(float)
    meshio.Mesh(points, mesh.cells).write(tmp_path / "a.vtu")
    warnings = recover_shape(plane_mesh(read_mesh(tmp_path / "a.vtu"))).warnings
    assert ("too few digits" in " ".join(map(str, warnings))) == blurred
