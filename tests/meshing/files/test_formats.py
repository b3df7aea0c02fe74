"""Each format gives the plate that was written, and the traps in meshio and gmsh are avoided."""

import sys
import zlib
from concurrent.futures import ThreadPoolExecutor

import meshio
import numpy as np
import pytest

from gsif.case.model import Draft
from meshing.files import contents, limits
from meshing.files.formats import read_mesh
from meshing.gmsh_session import gmsh_model
from specimens.base.errors import InputError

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


def test_a_binary_vtk_file_that_ends_in_its_groups(gmsh_plate, area_of):
    mesh = read_mesh(gmsh_plate("a.vtk", Binary=1))
    assert area_of(mesh, mesh.groups["CellEntityIds=4"].faces) == pytest.approx(6)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_vtk_file_that_an_editor_saved(gmsh_plate, area_of, encoding):
    path = gmsh_plate("a.vtk")
    path.write_text(path.read_text().replace("Created by", "Maß von"), encoding, newline="\r\n")
    assert area_of(read_mesh(path)) == pytest.approx(6)


def test_cells_that_meshio_would_drop_are_not_passed_over(tmp_path):
    path = tmp_path / "a.vtu"
    meshio.write(path, meshio.Mesh(SQUARE, HALVES), binary=False)
    text = path.read_text()
    path.write_text(text.replace("5\n5\n", "5\n6\n"))  # a strip of triangles
    with pytest.raises(InputError, match=r"cannot handle \(type 6\)"):
        read_mesh(path)
    piece = text[text.index("<Piece") : text.index("</UnstructuredGrid>")]
    path.write_text(text.replace(piece, 2 * piece))
    with pytest.raises(InputError, match="several pieces"):
        read_mesh(path)


def test_threads_leave_standard_error_as_it_was(gmsh_plate):
    path, stream = gmsh_plate("a.vtk", 0.1), sys.stderr
    with ThreadPoolExecutor(4) as threads:
        for _ in range(8):
            assert len({len(mesh.faces) for mesh in threads.map(read_mesh, [path] * 4)}) == 1
            assert sys.stderr is stream


@pytest.mark.parametrize("suffix", ["xdmf", "exo"])
def test_a_format_with_an_optional_package(tmp_path, area_of, suffix):
    path, pin = tmp_path / f"a.{suffix}", np.array([0, 0, 1, 0])
    data = (
        {"point_data": {"pin": pin}}
        if suffix == "xdmf"
        else {"point_sets": {"pin=1": np.array([2])}}
    )
    meshio.write(path, meshio.Mesh(SQUARE, HALVES, **data))
    mesh = read_mesh(path)
    assert (area_of(mesh), mesh.groups["pin=1"].nodes.tolist()) == (4, [2])
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(InputError, match="cut short"):
        read_mesh(path)


@pytest.mark.parametrize(("suffix", "package"), [("xdmf", "h5py"), ("exo", "netCDF4")])
def test_a_missing_package_is_named(tmp_path, monkeypatch, suffix, package):
    monkeypatch.setitem(sys.modules, package, None)
    path = tmp_path / f"a.{suffix}"
    grid = "<Grid><Geometry Type='XY'><DataItem/></Geometry></Grid>"
    path.write_text(f"<Xdmf Version='3.0'><Domain>{grid}</Domain></Xdmf>")
    with pytest.raises(InputError, match=rf"a\.{suffix}: .* needs {package}\. .*\[formats\]"):
        read_mesh(path)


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
    with pytest.raises(InputError, match=r"a\.vtu: it cannot be read as vtu"):
        read_mesh(tmp_path / "a.vtu")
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


@pytest.mark.parametrize("suffix", ["msh", "med", "step", "iges", "vtk", "bdf", "unv"])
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


@pytest.mark.parametrize("compressed", [False, True])
def test_vtu_2_with_raw_arrays_at_padded_offsets(tmp_path, area_of, compressed):
    arrays = {"points": SQUARE, "connectivity": HALVES[0][1], "offsets": [3, 6], "types": [5, 5]}
    tags, raw = [], b""
    for name, values in arrays.items():
        kind = 'Float64" NumberOfComponents="3' if name == "points" else "Int64"
        tags.append(
            f'<DataArray type="{kind}" Name="{name}" format="appended" offset="{len(raw):6}"/>'
        )
        data = np.array(values, "<f8" if name == "points" else "<i8").tobytes()
        packed = zlib.compress(data) if compressed else data
        header = [1, len(data), len(data), len(packed)] if compressed else [len(data)]
        raw += np.array(header, "<u8").tobytes() + packed
    compressor = 'compressor="vtkZLibDataCompressor"' * compressed
    head = (
        f'<VTKFile type="UnstructuredGrid" version="2.2" header_type="UInt64" {compressor}>'
        '<UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="2">'
        f"<Points>{tags[0]}</Points><Cells>{''.join(tags[1:])}</Cells>"
        '</Piece></UnstructuredGrid><AppendedData encoding="raw">\n _'
    )
    (tmp_path / "a.vtu").write_bytes(head.encode() + raw + b"\n</AppendedData></VTKFile>")
    assert area_of(read_mesh(tmp_path / "a.vtu")) == 4


def test_one_process_s_piece_is_not_taken_for_the_body(tmp_path):
    ghosts = {"vtkGhostType": [np.array([0, 1], dtype=np.uint8)]}
    meshio.write(tmp_path / "a.vtu", meshio.Mesh(SQUARE, HALVES, cell_data=ghosts))
    with pytest.raises(InputError, match="piece of a larger mesh"):
        read_mesh(tmp_path / "a.vtu")


def test_xdmf_with_grids_of_tags_and_time_steps(tmp_path, area_of):
    def item(tag, values, kind="Int"):
        numbers = " ".join(map(str, np.ravel(values)))
        shape = " ".join(map(str, np.shape(values)))
        data = (
            f'<DataItem Dimensions="{shape}" NumberType="{kind}" Format="XML">{numbers}</DataItem>'
        )
        return f"<{tag}>{data}</{tag.split()[0]}>"

    link = '<xi:include xpointer="xpointer(/Xdmf/Domain/Grid/Geometry)"/>'
    main = item('Topology TopologyType="Triangle"', HALVES[0][1])
    main += item('Geometry GeometryType="XYZ"', SQUARE, "Float")
    tags = link + item('Topology TopologyType="PolyLine"', [[0, 1], [1, 2], [2, 3]])
    tags += item('Attribute Name="facets" Center="Cell"', [[4], [9], [4]])
    field = item('Attribute Name="u" Center="Node"', SQUARE / 2, "Float")
    path = tmp_path / "a.xdmf"
    path.write_text(
        '<Xdmf Version="3.0" xmlns:xi="https://www.w3.org/2001/XInclude"><Domain>'
        f'<Grid>{main}</Grid><Grid>{tags}</Grid><Grid CollectionType="Temporal">'
        + 2 * f"<Grid>{link}<Time/>{field}</Grid>"
        + "</Grid></Domain></Xdmf>"
    )
    mesh = read_mesh(path)
    assert (area_of(mesh), length_of(mesh, "facets=4")) == (4, 4)
    path.write_text(path.read_text().replace(tags, main))
    with pytest.raises(InputError, match="several meshes"):
        read_mesh(path)


@pytest.mark.parametrize("draft", [0, 0.05])
def test_the_loose_faces_of_a_prism(tmp_path, area_of, draft):
    """The tapered hole narrows to its middle, so the two ends are alike."""
    with gmsh_model({}) as gmsh:
        occ = gmsh.model.occ
        if draft:
            hole = [occ.addCone(1, y, 1, 0, 0.25 - y, 0, 0.5, 0.5 - draft) for y in (0, 0.5)]
        else:
            hole = [occ.addCylinder(1, 0, 1, 0, 0.5, 0, 0.5)]
        occ.cut([(3, occ.addBox(0, 0, 0, 3, 0.5, 2))], [(3, tag) for tag in hole])
        occ.remove(occ.getEntities(3))
        occ.synchronize()
        gmsh.write(str(tmp_path / "a.igs"))
    if draft:
        with pytest.raises(InputError, match="faces of a shape whose section changes"):
            read_mesh(tmp_path / "a.igs")
    else:
        mesh = read_mesh(tmp_path / "a.igs")
        assert area_of(mesh) == pytest.approx(6 - np.pi / 4, rel=1e-3)
        assert "0.5 mm long in y" in mesh.warnings[0].message


@pytest.mark.parametrize(
    ("name", "text", "advice"),
    [
        ("a.DWG", "AC1032", "Save it as DXF"),
        ("a.SLDPRT", "x", "Export it as STEP"),
        ("a.odb", "x", "Write the job's .inp"),
        ("a.msh.gz", "x", "Unpack it"),
        ("a.xyz", "x", "not that of a known"),
        ("a.step", "version https://git-lfs.github.com/spec/v1", "git lfs pull"),
    ],
)
def test_a_format_that_is_not_read_has_a_remedy(tmp_path, name, text, advice):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=advice):
        read_mesh(tmp_path / name)


def test_an_xdmf_file_s_data_counts_among_its_files(tmp_path):
    meshio.write(path := tmp_path / "a b.xdmf", meshio.Mesh(SQUARE, HALVES))
    draft = Draft({"specimen": {"kind": "mesh", "file": path.name}}, folder=tmp_path)
    assert draft.files() == [path, tmp_path / "a b.h5"]
    (tmp_path / "a b.h5").unlink()
    with pytest.raises(InputError, match="a file that it names is missing"):
        read_mesh(path)
