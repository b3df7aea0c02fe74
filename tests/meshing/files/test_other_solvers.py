"""UNV, MED and Exodus, with their groups and units. gmsh and meshio write the files."""

import sys

import h5py
import meshio
import netCDF4
import numpy as np
import pytest

from meshing.files.formats import read_mesh
from meshing.gmsh_session import gmsh_model
from meshing.recovery.plane import plane_mesh
from meshing.recovery.shape import recover_shape
from specimens.base.errors import InputError
from specimens.geometry.network import area

STRIP = np.array([[x, y] for y in (0, 1.0) for x in (0, 1, 3)])
QUADS = np.array([[0, 1, 4, 3], [1, 2, 5, 4]])


def ends(mesh, name):
    return mesh.points[mesh.groups[name].edges][..., :2].tolist()


@pytest.mark.parametrize("layers", [0, 2])
@pytest.mark.parametrize("quads", [0, 1])
@pytest.mark.parametrize("suffix", ["unv", "med"])
def test_a_quadratic_mesh_keeps_its_arc_and_its_groups(tmp_path, suffix, quads, layers):
    options = {"ElementOrder": 2, "SecondOrderIncomplete": 1, "RecombineAll": quads}
    options |= {"MeshSizeMax": 1.5, "SaveGroupsOfNodes": 1}
    with gmsh_model({f"Mesh.{key}": value for key, value in options.items()}) as gmsh:
        model, occ = gmsh.model, gmsh.model.occ
        face, _ = occ.cut([(2, occ.addRectangle(0, 0, 0, 3, 2))], [(2, occ.addDisk(0, 0, 0, 1, 1))])
        if layers:
            occ.extrude(face, 0, 0, 0.5, [layers], recombine=True)
        occ.synchronize()
        body = 3 if layers else 2
        side = model.getEntitiesInBoundingBox(2.9, -1, -1, 3.1, 3, 1, body - 1)
        model.addPhysicalGroup(body - 1, [tag for _, tag in side], name="end")
        model.addPhysicalGroup(body, [1], name="plate")
        model.mesh.generate(body)
        gmsh.write(str(tmp_path / f"a.{suffix}"))
    mesh = read_mesh(tmp_path / f"a.{suffix}")
    (boundary,) = recover_shape(plane_mesh(mesh)).boundaries
    assert area(boundary.loop) == pytest.approx(6 - np.pi / 4, rel=1e-9)
    assert len(mesh.groups["plate"].faces) == len(mesh.faces)
    assert np.abs(np.diff(ends(mesh, "end"), axis=1)).sum(axis=(0, 1)) == pytest.approx([0, 2])


def test_a_universal_file_s_unit_and_nodes(gmsh_plate):
    path = gmsh_plate("a.unv", SaveGroupsOfNodes=1)
    # The file's lengths over the factor are metres.
    units = f"    -1\n   164\n{7:10}Inch (pound f)\n{1 / 0.0254:25.17E} 1.D0 1.D0\n 0.D0\n    -1\n"
    path.write_text(units + path.read_text())
    mesh = read_mesh(path)
    assert mesh.scale == pytest.approx(25.4)
    assert mesh.points[mesh.groups["corner"].nodes].tolist() == [[3, 2, 0]]


@pytest.fixture
def med(tmp_path):
    path = tmp_path / "a.mmed"
    mesh = meshio.Mesh(STRIP, [("quad", QUADS)], {"point_tags": np.array([1, 2, 0, 0, 0, 3])})
    mesh.point_tags = {1: ["foot", "pin"], 2: ["foot"], 3: ["none"]}
    meshio.write(path, mesh, "med")
    with h5py.File(path, "r+") as file:
        file["ENS_MAA/mesh"].attrs["UNI"] = np.bytes_(f"{'cm':16}{'cm':16}")
        del file["FAS/mesh/NOEUD/FAM_3_none/GRO"]
    return path


def test_med_s_groups_of_nodes_and_unit(med):
    mesh = read_mesh(med)
    nodes = {name: group.nodes.tolist() for name, group in mesh.groups.items()}
    assert (nodes, mesh.scale) == ({"foot": [0, 1], "pin": [0]}, 10)
    with h5py.File(med, "r+") as file:
        file.copy("ENS_MAA/mesh", "ENS_MAA/other")
    with pytest.raises(InputError, match=r"2 meshes \(mesh, other\)"):
        read_mesh(med)


def test_med_without_h5py_says_what_it_lacks(gmsh_plate, monkeypatch, area_of):
    monkeypatch.setitem(sys.modules, "h5py", None)
    mesh = read_mesh(gmsh_plate("a.med"))
    assert area_of(mesh, mesh.groups["plate"].faces) == pytest.approx(6)
    assert "groups of nodes needs h5py" in mesh.warnings[0].message


@pytest.mark.parametrize(
    ("kind", "side"), [("QUAD4", 2), ("SHELL4", 4), ("HEX8", 2)], ids=["plane", "shell", "solid"]
)
def test_exodus_s_blocks_and_side_sets(tmp_path, area_of, kind, side):
    points, cells = np.pad(STRIP, [(0, 0), (0, 1)]), QUADS
    if kind == "HEX8":
        points, cells = (
            np.vstack([points, np.add(points, [0, 0, 1])]),
            np.hstack([cells, cells + 6]),
        )
    arrays = {"coord": points.T, "connect1": cells[:1] + 1, "connect2": cells[1:] + 1}
    arrays |= {"eb_prop1": [10, 20], "ss_prop1": [7], "elem_ss1": [2], "side_ss1": [side]}
    arrays |= {"ns_prop1": [5], "node_ns1": [4], "ss_names": [np.frombuffer(b"end\0x", "S1")]}
    path = tmp_path / "a.gen"
    with netCDF4.Dataset(path, "w", format="NETCDF3_64BIT_OFFSET") as file:
        file.createDimension("num_dim", 3)
        for name, given in arrays.items():
            values = np.array(given, dtype={"coord": float, "ss_names": "S1"}.get(name, "i4"))
            axes = [file.createDimension(f"{name}_{k}", n) for k, n in enumerate(values.shape)]
            file.createVariable(name, values.dtype, axes)[:] = values
        file["connect1"].elem_type = file["connect2"].elem_type = kind
    mesh = read_mesh(path)
    assert [area_of(mesh, mesh.groups[f"block={n}"].faces) for n in (10, 20)] == [1, 2]
    assert ends(mesh, "end") == ends(mesh, "sideset=7") == [[[3, 0], [3, 1]]]
    assert mesh.points[mesh.groups["nodeset=5"].nodes].tolist() == [[0, 1, 0]]
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match="cut short"):
        read_mesh(path)
