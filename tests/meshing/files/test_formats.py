"""Each format gives the plate that was written, and the traps in meshio and gmsh are avoided."""

import meshio
import numpy as np
import pytest

from meshing.files import contents, limits
from meshing.files.arrays import read_arrays
from meshing.files.formats import read_mesh
from meshing.gmsh_session import gmsh_model
from specimens.errors import InputError

SQUARE = np.array([[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0.0]])
HALVES = [("triangle", np.array([[0, 1, 2], [0, 2, 3]]))]


def length_of(mesh, name):
    return np.linalg.norm(np.diff(mesh.points[mesh.groups[name].edges], axis=1), axis=-1).sum()


@pytest.mark.parametrize(
    "elements",
    [
        {},
        {"ElementOrder": 2},
        {"ElementOrder": 3, "RecombineAll": 1},
        {"ElementOrder": 2, "RecombineAll": 1, "SecondOrderIncomplete": 1},
    ],
)
@pytest.mark.parametrize("binary", [0, 1])
@pytest.mark.parametrize("version", [2.2, 4.1])
def test_gmsh_files(gmsh_plate, area_of, version, binary, elements):
    mesh = read_mesh(gmsh_plate("a.msh", MshFileVersion=version, Binary=binary, **elements))
    assert area_of(mesh) == pytest.approx(6)
    assert area_of(mesh, mesh.groups["plate"].faces) == pytest.approx(6)
    assert [length_of(mesh, "bottom"), length_of(mesh, "both")] == pytest.approx([3, 6])
    assert mesh.points[mesh.groups["corner"].nodes].tolist() == [[3, 2, 0]]
    for side, middles in enumerate(mesh.faces[:, 4:].T):
        faces = mesh.faces[middles >= 0]
        start, end, middle = mesh.points[faces[:, [side, (side + 1) % 4, 4 + side]].T]
        assert np.cross(end - start, middle - start) == pytest.approx(0, abs=1e-9)


def test_a_file_saved_with_all_elements_and_parameters(gmsh_plate, area_of):
    mesh = read_mesh(gmsh_plate("a.msh", SaveAll=1, SaveParametric=1))
    assert [area_of(mesh), length_of(mesh, "bottom")] == pytest.approx([6, 3])


@pytest.mark.parametrize("binary", [False, True])
def test_a_gmsh_file_that_meshio_wrote_with_point_data(tmp_path, area_of, binary):
    written = meshio.Mesh(SQUARE, HALVES, point_data={"u": SQUARE / 7})
    meshio.write(tmp_path / "a.msh", written, "gmsh", binary=binary)
    assert area_of(read_mesh(tmp_path / "a.msh")) == 4


@pytest.mark.parametrize("suffix", ["med", "inp"])
def test_other_formats_keep_their_groups(gmsh_plate, area_of, suffix):
    mesh = read_mesh(gmsh_plate(f"a.{suffix}", ElementOrder=2))
    name = "BOTTOM" if suffix == "inp" else "bottom"
    assert [area_of(mesh), length_of(mesh, name)] == pytest.approx([6, 3])


@pytest.mark.parametrize("suffix", ["vtk", "mesh", "bdf", "su2", "step", "iges"])
def test_formats_without_names(gmsh_plate, area_of, suffix):
    assert area_of(read_mesh(gmsh_plate(f"a.{suffix}"))) == pytest.approx(6)


def test_what_meshio_would_skip_in_a_nastran_deck_is_said(tmp_path):
    grids = "GRID,1,,0.,0.,0.\nGRID,2,,2.,0.,0.\nGRID,3,,0.,2.,0.\n"
    text = f"BEGIN BULK\n{grids}CTRIA3,1,1,1,2,3\nSPC1,1,12,1\nENDDATA\n"
    (tmp_path / "a.bdf").write_text(text)
    assert "SPC cards are not used" in read_mesh(tmp_path / "a.bdf").notes[0]
    (tmp_path / "a.bdf").write_text(text.replace("GRID,2,,", "GRID,2,5,"))
    with pytest.raises(InputError, match="local coordinate system"):
        read_mesh(tmp_path / "a.bdf")


def test_integer_arrays_are_groups(tmp_path):
    data = {
        "cell_data": {"layer": [np.array([4, 7])]},
        "point_data": {"pin": np.array([0, 0, 1, 0])},
    }
    meshio.write(tmp_path / "a.vtu", meshio.Mesh(SQUARE, HALVES, **data))
    groups = read_mesh(tmp_path / "a.vtu").groups
    assert (groups["layer=7"].faces.tolist(), groups["pin=1"].nodes.tolist()) == ([1], [2])


def test_a_plate_in_step_gives_its_section_in_millimetres(tmp_path, area_of):
    with gmsh_model({}) as gmsh:
        gmsh.model.occ.addBox(0, 0, 0, 3, 2, 0.5)
        gmsh.model.occ.synchronize()
        gmsh.write(str(tmp_path / "plate.step"))
        gmsh.model.occ.addSphere(9, 9, 9, 1)
        gmsh.model.occ.synchronize()
        gmsh.write(str(tmp_path / "ball.step"))
    plate = tmp_path / "plate.step"
    plate.write_text(plate.read_text().replace(".MILLI.", ".CENTI."))
    assert area_of(read_mesh(plate)) == pytest.approx(600)
    with pytest.raises(InputError, match="section changes"):
        read_mesh(tmp_path / "ball.step")


def test_a_failure_in_meshio_neither_exits_nor_prints(tmp_path, capfd):
    (tmp_path / "a.vtu").write_text("<VTKFile type='PolyData'/>")
    with pytest.raises(InputError, match=r"a\.vtu cannot be read as vtu"):
        read_arrays(tmp_path / "a.vtu")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("suffix", ["geo", "msh", "med", "step", "iges", "vtk", "txt"])
def test_a_script_is_never_run_under_any_name(tmp_path, suffix):
    (tmp_path / f"a.{suffix}").write_text(f'Printf("ran") > "{tmp_path / "ran"}";\n')
    with pytest.raises(InputError, match=rf"a\.{suffix}"):
        read_mesh(tmp_path / f"a.{suffix}")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("suffix", ["msh", "med", "step"])
def test_a_script_beside_the_file_is_not_run(gmsh_plate, tmp_path, suffix):
    (tmp_path / f"a.{suffix}.opt").write_text(f'Printf("ran") > "{tmp_path / "ran"}";\n')
    read_mesh(gmsh_plate(f"a.{suffix}"))
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("suffix", ["msh", "med", "step", "iges", "vtk", "bdf"])
@pytest.mark.parametrize("share", [0, 0.3, 0.7])
def test_files_cut_short_are_refused(gmsh_plate, capfd, suffix, share):
    path = gmsh_plate(f"a.{suffix}")
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    capfd.readouterr()
    with pytest.raises(InputError, match=rf"a\.{suffix}"):
        read_mesh(path)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("suffix", ["off", "ply", "mdpa", "tec"])
def test_readers_that_would_wait_for_more_are_stopped(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    meshio.write(path, meshio.Mesh(SQUARE, HALVES))
    whole = path.read_bytes()
    assert len(read_mesh(path).faces) == 2
    for length in range(1, len(whole) // 2, 5):
        path.write_bytes(whole[:length])
        with pytest.raises(InputError):
            read_mesh(path)


def test_solids_and_missing_files_are_refused(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_mesh(tmp_path / "a.vtu")
    meshio.write(tmp_path / "a.vtu", meshio.Mesh(SQUARE, [("tetra", [[0, 1, 2, 3]])]))
    with pytest.raises(InputError, match="3-D elements"):
        read_mesh(tmp_path / "a.vtu")


@pytest.mark.parametrize("suffix", ["msh", "inp", "vtk"])
def test_sizes_past_the_limits_are_refused(gmsh_plate, monkeypatch, suffix):
    path = gmsh_plate(f"a.{suffix}")
    monkeypatch.setattr(contents, "MOST_ELEMENTS", 5)
    with pytest.raises(InputError, match="more than 5 elements"):
        read_mesh(path)
    monkeypatch.setattr(limits, "LARGEST_FILE", 100)
    with pytest.raises(InputError, match="the limit is"):
        read_mesh(path)
