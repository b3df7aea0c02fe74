import pytest

from meshing.files.formats import read_mesh
from specimens.base.errors import InputError

NODES = "*NODE\n1,0,0\n2,2,0\n3,2,2\n4,0,2\n5,1,0\n6,2,1\n7,1,2\n8,0,1\n9,1,1\n"


def read(tmp_path, text, encoding="utf-8", newline="\n"):
    (tmp_path / "a.inp").write_text(text, encoding=encoding, newline=newline)
    return read_mesh(tmp_path / "a.inp")


@pytest.mark.parametrize(
    ("encoding", "newline"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")],
)
def test_parts_instances_and_sets(tmp_path, deck, area_of, encoding, newline):
    mesh = read(tmp_path, deck, encoding, newline)

    def places(rows):
        return sorted(mesh.points[rows, :2].round(12).tolist())

    groups = mesh.groups
    assert area_of(mesh) == pytest.approx(2)
    assert places(groups["FAR CORNER"].nodes) == [[9, 2]]
    assert places(groups["STRIP-1.FOOT"].nodes) == [[10, 0], [10, 1], [10, 2]]
    assert places(groups["BOTH"].nodes) == [[9, 0], [10, 0], [10, 1], [10, 2]]
    assert places(groups["TOP"].edges) == [[[9, 1], [9, 0]], [[9, 2], [9, 1]]]
    assert places(groups["SEAM"].edges) == [[[9, 1], [10, 1]]]
    assert mesh.materials == ("STEEL", "GLASS")
    assert groups["GLASS"].faces.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("kind", "nodes", "area"),
    [
        *((kind, "1,2,3,4", 4) for kind in ("CPE4", "CPS4R", "CPE4IH", "CPEG4", "S4R5")),
        *((kind, "1,2,3,4,5,6,7,8", 4) for kind in ("CPE8R", "CPS8", "cpe8rh")),
        *((kind, "1,2,3,5,6,9", 2) for kind in ("CPS6", "CPE6MH")),
        ("CPE3", "1,2,3", 2),
    ],
)
def test_the_plane_families(tmp_path, area_of, kind, nodes, area):
    assert area_of(read(tmp_path, f"{NODES}*ELEMENT,TYPE={kind}\n1,{nodes}\n")) == area


def test_included_files(tmp_path, area_of):
    (tmp_path / "nodes.msh").write_text(NODES)
    (tmp_path / "rows.txt").write_text("1,1,2,3,4\n")
    text = "*INCLUDE,INPUT=nodes.msh\n*ELEMENT,TYPE=CPS4,INPUT=rows.txt\n"
    assert area_of(read(tmp_path, text)) == 4


SQUARE = NODES + "*ELEMENT,TYPE=CPS4,ELSET=BODY\n1,1,2,3,4\n"


def test_keywords_and_options_may_be_cut_short(tmp_path, area_of):
    text = NODES + "*Elem, ty=CPS3\n1,1,2,3\n* ELE MENT,\n** why\n TYPE = CPS3\n2,1,3,4\n"
    mesh = read(tmp_path, text + "*Nset, ns=A, gen\n1,7,3\n*Nset, nset=B,\ngener\n2,4\n")
    assert area_of(mesh) == 4
    assert [mesh.groups[name].nodes.tolist() for name in "AB"] == [[0, 3, 6], [1, 2, 3]]


def test_a_part_s_set_is_not_the_assembly_s(tmp_path):
    part = f"*PART,NAME=P\n{SQUARE}*NSET,NSET=SET-1\n1,2\n*NSET,NSET=OWN\n4\n*END PART\n"
    text = f"{part}*INSTANCE,NAME=I,PART=P\n*END INSTANCE\n*NSET,NSET=SET-1,INSTANCE=I\n3\n"
    groups = read(tmp_path, text + "*NSET,NSET=BOTH\nI.SET-1, SET-1\n").groups
    found = [groups[name].nodes.tolist() for name in ("SET-1", "I.SET-1", "OWN", "BOTH")]
    assert found == [[2], [0, 1], [3], [0, 1, 2]]


def test_a_set_and_a_surface_of_one_name_stay_apart(tmp_path):
    groups = read(tmp_path, SQUARE + "*NSET,NSET=A\n1\n*SURFACE,NAME=A\n1,S1\n").groups
    assert "A" not in groups
    assert (groups["NSET=A"].nodes.tolist(), groups["SURFACE=A"].edges.tolist()) == ([0], [[0, 1]])


@pytest.mark.parametrize(
    ("kind", "surface", "edges"),
    [
        ("CPS4\n1,1,2,3,4", "\n1,", [[0, 1], [0, 3], [1, 2], [2, 3]]),
        ("S4R\n1,1,2,3,4", "\n1,E2", [[1, 2]]),
        ("S4\n1,1,2,3,4", "\n1,S3", [[0, 1]]),  # CalculiX counts a shell's faces first
        ("S3\n1,1,2,3", "\n1,E3", [[0, 2]]),
        ("CPS4\n1,1,2,3,3", "\n1,S4", [[0, 2]]),
        ("CPS4\n1,1,2,3,4", ",COMBINE=UNION\nFOOT,SIDE", [[0, 1], [1, 2]]),
        ("CPS4\n1,1,2,3,4", ",COMBINE=DIFF\nFOOT,SIDE", [[0, 1]]),
    ],
)
def test_surfaces(tmp_path, kind, surface, edges):
    parts = "*SURFACE,NAME=FOOT\n1,E1\n1,E2\n*SURFACE,NAME=SIDE\n1,E2\n"
    text = f"{NODES}*ELEMENT,TYPE={kind}\n{parts}*SURFACE,NAME=A{surface}\n"
    assert sorted(map(sorted, read(tmp_path, text).groups["A"].edges.tolist())) == edges


def test_a_surface_that_is_not_read_is_named(tmp_path):
    mesh = read(tmp_path, SQUARE + "*SURFACE,TYPE=SEGMENTS,NAME=PUNCH\nSTART,0,0\n")
    assert "PUNCH" not in mesh.groups
    assert "TYPE=SEGMENTS" in mesh.warnings[0].message


@pytest.mark.parametrize("kind", ["CPE3", "R3D3"])
def test_a_rigid_part_is_not_the_body(tmp_path, area_of, kind):
    punch = f"*NODE\n21,0,5\n22,1,5\n23,0,6\n*ELEMENT,TYPE={kind},ELSET=PUNCH\n9,21,22,23\n"
    mesh = read(tmp_path, f"{SQUARE}{punch}*RIGID BODY,REF NODE=21,ELSET=PUNCH\n")
    assert area_of(mesh) == 4
    assert "*RIGID BODY" in mesh.deck.unread[0]


@pytest.mark.parametrize(
    ("system", "corner"),
    [("5,1", [7, 3]), ("5,1,0,5,4,0", [3, 3]), ("5,1,0,6,1,0\n5,0,0", [7, -1])],
)
def test_nodes_in_a_local_system(tmp_path, system, corner):
    mesh = read(tmp_path, f"*SYSTEM\n{system}\n{SQUARE}*SYSTEM\n*NODE\n50,1,1\n")
    assert mesh.points[[2, -1], :2].round(12).tolist() == [corner, [1, 1]]


def test_a_mesher_s_choice_of_element_states_no_plane(gmsh_plate, tmp_path):
    assert read_mesh(gmsh_plate("gmsh.inp")).deck.planes == ()
    assert read(tmp_path, SQUARE).deck.planes == ("stress",)


def test_an_orthotropic_material_turns_with_its_instance(tmp_path):
    section = "*ORIENTATION,NAME=O\n1,1,0,-1,1,0\n3,10\n*SOLID SECTION,ELSET=BODY,MAT=M,ORI=O\n"
    placed = "*INSTANCE,NAME=I,PART=P\n0,0,0\n0,0,0,0,0,1,20\n*END INSTANCE\n"
    law = "*MATERIAL,NAME=M\n*ELASTIC,TYPE=ENGINEERING CONSTANTS\n9,8,7,.1,.2,.3,6,5\n4\n"
    mesh = read(tmp_path, f"*PART,NAME=P\n{SQUARE}{section}*END PART\n{placed}{law}")
    moduli = {"E1": 9, "E2": 8, "E3": 7, "G12": 6, "nu12": 0.1, "nu13": 0.2, "nu23": 0.3}
    assert mesh.deck.materials["M"].constants == moduli | {"axis": 45 + 10 + 20}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y\n1,2\n", r"no \*NODE"),
        (NODES, "no triangles"),
        (NODES + "1,5,5\n", "node 1 is defined twice"),
        (NODES + "10,a,5\n", r"\*NODE at line 1 needs numbers"),
        (NODES + "*ELEMENT,TYPE=CPE4\n1,1,2,3", "line 11 needs 4 nodes"),
        (NODES + "*ELEMENT,TYPE=CPE3\n1,1,2,30", "node 30 is used but not defined"),
        (NODES + "*ELEMENT,TYPE=CGAX4\n1,1,2,3,4", "axisymmetric"),
        (NODES + "*ELEMENT,TYPE=C3D4\n1,1,2,3,4", "3-D elements"),
        (NODES + "*ELGEN\n1,4,1,1", r"\*ELGEN at line 11 is not read"),
        (NODES + "*NSET,NSET=A,GENERATE\n1,2000000000,1", "more members"),
        ("*PART,NAME=A\n" + NODES, "cut short"),
        ("*INCLUDE,INPUT=./a.inp\n", "a.inp includes itself"),
        (NODES + "*EL\n", r"\*EL at line 11 may mean"),
        (NODES + "*NSET,NSET=A,BOX\n1,2", "option BOX"),
        (NODES + "*ELEMENT,TYPE=CPE3\n1,1,2,3,4,5\n2,1,3,4,8,9", "needs 3 nodes"),
        ("*INCLUDE,INPUT=b.inp\n", r"b\.inp: there is no such file"),
    ],
)
def test_faults_are_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
