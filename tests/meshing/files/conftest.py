import numpy as np
import pytest

from meshing.gmsh_session import gmsh_model


@pytest.fixture
def area_of():
    """The area that a mesh's faces, or some of them, cover."""

    def area(mesh, rows=slice(None)):
        a, b, c, d = mesh.points[mesh.faces[rows, :4].T]
        return np.linalg.norm(np.cross(c - a, d - b), axis=-1).sum() / 2

    return area


@pytest.fixture
def gmsh_plate(tmp_path):
    """Have gmsh write a 3 by 2 plate, whose bottom edge is in two groups."""

    def write(name, size=1.0, **options):
        settings = {f"Mesh.{key}": value for key, value in options.items()}
        with gmsh_model({"Mesh.MeshSizeMax": size, **settings}) as gmsh:
            model = gmsh.model
            model.occ.addRectangle(0, 0, 0, 3, 2)
            model.occ.synchronize()
            model.addPhysicalGroup(0, [3], name="corner")
            model.addPhysicalGroup(1, [1], name="bottom")
            model.addPhysicalGroup(1, [1, 3], name="both")
            model.addPhysicalGroup(2, [1], name="plate")
            model.mesh.generate(2)
            gmsh.write(str(tmp_path / name))
        return tmp_path / name

    return write


@pytest.fixture
def deck():
    """A 2 by 1 part of a quadrilateral and two triangles, turned by 90° about (10, 0)."""
    return """\
*Heading
** Zugprobe für 20 °C
*Part, name=Strip
*Node
1, 0., 0.
2, 1., 0.
3, 2., 0.
14, 0., 1.
15, 1.D0, 1.
16, 2., 1.
*Element, type=CPE4R, elset=Left
1, 1, 2,
15, 14
*Element, type=CPS3,
 elset=Right
2, 2, 3, 16
3, 2, 16, 15
*Nset, nset=Foot, generate
1, 3, 1
*Solid Section, elset=Left, material=Steel
*Solid Section, elset=Right, material=Glass
*End Part
*Assembly, name=Assembly
*Instance, name=Strip-1, part=Strip
10., 0., 0.
10., 0., 0., 10., 0., 1., 90.
*End Instance
*Nset, nset="Far corner", instance=Strip-1
16,
*Nset, nset=Both
Strip-1.Foot, Strip-1.14
*Elset, elset=_Top_S2, internal, instance=Strip-1
3,
*Surface, type=ELEMENT, name=Top
_Top_S2, S2
Strip-1.Left, S3
*Surface, name=Seam
Strip-1.3, S3
*End Assembly
*Step
*Cload
"Far corner", 2, 5.
*End Step
"""
