"""Files as Gmsh itself writes them, with its less usual options."""

import numpy as np
import pytest

from meshing.files.formats import read_mesh
from meshing.gmsh_session import gmsh_model
from specimens.base.errors import InputError


def write(path, groups, *, solid=False, **options):
    """A 3 by 2 plate, or two layers of it. A group is (dimension, entities, tag, name)."""
    with gmsh_model({f"Mesh.{key}": value for key, value in options.items()}) as gmsh:
        model = gmsh.model
        model.occ.addRectangle(0, 0, 0, 3, 2)
        if solid:
            model.occ.extrude([(2, 1)], 0, 0, 0.5, [2], recombine=True)
        model.occ.synchronize()
        for group in groups:
            model.addPhysicalGroup(*group)
        model.mesh.generate(2 + solid)
        gmsh.write(str(path))
    return path


@pytest.mark.parametrize("binary", [0, 1])
@pytest.mark.parametrize("version", [2.2, 4.1])
def test_parametric_nodes_and_reversed_groups(tmp_path, area_of, version, binary):
    groups = [(1, [-1, 3], 5, "ends"), (2, [-1], 6, "plate")]
    options = {"MshFileVersion": version, "Binary": binary, "SaveParametric": 1}
    mesh = read_mesh(write(tmp_path / "a.msh", groups, **options))
    first, last = mesh.points[mesh.groups["ends"].edges.T]
    assert np.linalg.norm(last - first, axis=1).sum() == pytest.approx(6)
    assert area_of(mesh, mesh.groups["plate"].faces) == pytest.approx(6)


def test_a_negative_tag_in_format_2(tmp_path):
    path = write(tmp_path / "a.msh", [(1, [1], 55, "foot"), (2, [1], 6)], MshFileVersion=2.2)
    edges = read_mesh(path).groups["foot"].edges
    path.write_text(path.read_text().replace(" 1 2 55 ", " 1 2 -55 ", 1))
    assert sorted(read_mesh(path).groups["foot"].edges.tolist()) == sorted(edges.tolist())


def test_a_point_and_a_curve_of_one_number_stay_apart(tmp_path):
    groups = read_mesh(write(tmp_path / "a.msh", [(0, [1], 1), (1, [1], 1), (2, [1], 2)])).groups
    assert sorted(groups) == ["2", "curve 1", "point 1"]


@pytest.mark.parametrize("quadrilaterals", [0, 1])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.msh", {"MshFileVersion": 2.2}),
        ("a.msh", {"SecondOrderIncomplete": 1}),
        ("a.bdf", {"SecondOrderIncomplete": 1}),
        ("a.inp", {"SecondOrderIncomplete": 1}),
    ],
)
def test_layers_of_quadratic_solids(tmp_path, area_of, name, options, quadrilaterals):
    groups = [(3, [1], 7, "body"), (3, [1], 8, "again"), (2, [2], 9, "foot")]
    options = {"ElementOrder": 2, "RecombineAll": quadrilaterals, "MeshSizeMin": 1, **options}
    mesh = read_mesh(write(tmp_path / name, groups, solid=True, **options))
    assert area_of(mesh) == pytest.approx(6)
    first, last, middle = mesh.points[mesh.faces[:, [0, 3, 7]].T]
    assert middle == pytest.approx((first + last) / 2, abs=1e-5)
    foot = mesh.groups[{"a.msh": "foot", "a.inp": "FOOT", "a.bdf": "nastran:ref=2"}[name]]
    assert np.unique(mesh.points[foot.edges, 0])[[0, -1]] == pytest.approx([0, 3])
    assert not mesh.points[foot.edges, 1].any()


def test_groups_that_were_not_saved_are_explained(tmp_path):
    path = write(tmp_path / "a.msh", [(2, [1], 6, "plate")], MshFileVersion=2.2, SaveAll=1)
    assert "SaveAll" in read_mesh(path).warnings[0].message


def test_a_second_section_is_not_dropped(tmp_path):
    path = write(tmp_path / "a.msh", [], MshFileVersion=2.2)
    path.write_text(path.read_text() + "$Elements\n1\n900 2 0 1 2 3\n$EndElements\n")
    with pytest.raises(InputError, match=r"several \$Elements"):
        read_mesh(path)
