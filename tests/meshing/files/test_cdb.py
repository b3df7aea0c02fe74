"""ANSYS's blocks in each of their layouts."""

import pytest

from meshing.files.formats import read_mesh
from specimens.base.errors import InputError


@pytest.fixture
def read(tmp_path):
    def from_text(text, name="a.cdb"):
        (tmp_path / name).write_text(text, newline="\r\n")
        return read_mesh(tmp_path / name)

    return from_text


@pytest.mark.parametrize("name", ["a.cdb", "ds.dat", "a.inp"])
def test_an_archive(read, archive, area_of, name):
    mesh = read(archive, name)
    assert (area_of(mesh), mesh.scale, mesh.materials) == (2, 25.4, ("mat=1", "mat=2"))
    assert mesh.points[mesh.groups["FOOT"].nodes].tolist() == [[0, 0, 0], [1, 0, 0], [2, 0, 0]]
    assert mesh.points[mesh.faces[mesh.groups["LEFT"].faces, :4], 0].max() == 1
    assert len(mesh.groups["mat=2"].faces) == 2
    assert mesh.points[mesh.faces[:, 4:][mesh.faces[:, 4:] >= 0]].tolist() == [[2, -0.5, 0]]
    assert "(D)" in mesh.warnings[0].message
    assert "type 153" in mesh.warnings[1].message


def test_workbench_s_nodes_and_a_brick(read, area_of):
    corners = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (3, 0), (3, 2), (0, 2))]
    nodes = [f"{n:9d}" + "".join(f"{x:20.9E}" for x in xyz) for n, xyz in enumerate(corners, 1)]
    brick = "".join(f"{n:9d}" for n in (1, 1, 1, 1, 0, 0, 0, 0, 8, 0, 1, *range(1, 9)))
    lines = ["/units,MKS", "nblock,3,,8", "(1i9,3e20.9e3)", *nodes, "-1", "et,1,185"]
    lines += ["eblock,19,solid,,1", "(19i9)", brick, "-1", "emod,1,esys,13", "solve", "upgeom"]
    mesh = read("\n".join(lines))
    assert (area_of(mesh), mesh.scale) == (6, 1000)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("FINISH", "EGEN,2,100,ALL", "command EGEN is not read"),
        ("FINISH", "N,3,5,0", "command N is not read"),
        ("FINISH", "E,1,2,15,14", "command E is not read"),
        ("FINISH", "EMODIF,1,MAT,2", "command EMODIF is not read"),
        ("PLANE182", "SOLID187", "tetrahedra"),
        ("PLANE182", "INTER202", "type 202 are not read"),
        ("ET, 1,PLANE182", "", "type 1 is not defined"),
        ("NBLOCK", "!", "no NBLOCK"),
    ],
)
def test_what_is_not_read_is_named(read, archive, old, new, message):
    with pytest.raises(InputError, match=message):
        read(archive.replace(old, new))


def test_a_file_cut_short_in_a_block(read, archive):
    with pytest.raises(InputError, match="cut short"):
        read(archive[: archive.index("       -1\ntype")])
