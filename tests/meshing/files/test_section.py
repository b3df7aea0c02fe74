"""Layers of solids give the section that was extruded, and any other solid mesh is refused."""

import numpy as np
import pytest

from meshing.files.contents import group
from meshing.files.section import as_solids, from_any_blocks, section_of
from specimens.base.errors import InputError

# A 2 by 2 square of four cells with a crack from (0, 1) to (1, 1): node 9 doubles node 3.
PLANE = np.array([[x, y] for y in range(3) for x in range(3)] + [[0, 1]], dtype=float)
CELLS = np.array([[0, 1, 4, 3], [1, 2, 5, 4], [9, 4, 7, 6], [4, 5, 8, 7]])
EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6)]
EDGES += [(3, 7)]


def extruded(levels=(0, 0.2, 0.5), cells=CELLS):
    points = np.vstack([np.column_stack([PLANE, np.full(10, z)]) for z in levels])
    layers = [np.hstack([cells + 10 * k, cells + 10 * k + 10]) for k in range(len(levels) - 1)]
    return points, np.vstack(layers)


@pytest.mark.parametrize("axis", [0, 1, 2])
@pytest.mark.parametrize(
    "numbering",
    [range(8), [4, 7, 6, 5, 0, 3, 2, 1], [0, 4, 5, 1, 3, 7, 6, 2], [0, 3, 7, 4, 1, 2, 6, 5]],
)
def test_quadratic_bricks_in_any_direction(area_of, axis, numbering):
    points, bricks = extruded()
    points, bricks = np.roll(points, axis + 1, axis=1), bricks[:, list(numbering)]
    pairs = np.sort(bricks[:, EDGES], axis=-1).reshape(-1, 2)
    pairs, middles = np.unique(pairs, axis=0, return_inverse=True)
    bricks = np.hstack([bricks, len(points) + middles.reshape(-1, 12)])
    points = np.vstack([points, points[pairs].mean(axis=1)])
    groups = {"lip": group([np.array([29])]), "upper": group(faces=[np.array([2, 3, 6, 7])])}
    section = section_of(points, as_solids(bricks, 8), groups)
    mesh = section.mesh
    assert (section.axis, section.length, area_of(mesh)) == (axis, 0.5, 4)
    assert len(mesh.points) == len(np.unique(mesh.faces)) == 10 + 13
    ends = mesh.points[mesh.faces[:, :4]] + mesh.points[mesh.faces[:, [1, 2, 3, 0]]]
    assert mesh.points[mesh.faces[:, 4:]] == pytest.approx(ends / 2)
    # The lip is on the crack's upper face alone.
    touching = np.flatnonzero((mesh.faces == mesh.groups["lip"].nodes).any(axis=1))
    assert touching.tolist() == [section.face_of[2]]
    assert area_of(mesh, mesh.groups["upper"].faces) == 2


def test_wedges_with_faces_and_lines_as_groups(area_of):
    points, wedges = extruded(cells=np.vstack([CELLS[:, :3], CELLS[:, [0, 2, 3]]]))
    blocks = [
        (6, 1, wedges, {"all": slice(None), "skin": np.arange(8)}),
        (4, 1, np.array([[0, 1, 11, 10], [10, 11, 21, 20]]), {"foot": slice(None)}),
        (2, 1, np.array([[8, 18]]), {"pin": slice(None)}),
    ]
    mesh = from_any_blocks(points, blocks)
    assert area_of(mesh, mesh.groups["all"].faces) == 4
    assert mesh.points[mesh.groups["foot"].edges].tolist() == [[[0, 0, 0], [1, 0, 0]]]
    assert mesh.points[mesh.groups["pin"].nodes].tolist() == [[2, 2, 0]]
    assert not mesh.groups["skin"].faces.size
    assert "no regions: skin" in mesh.warnings[1].message
    with pytest.raises(InputError, match="material skin fills only some"):
        from_any_blocks(points, blocks, ("skin",))


@pytest.mark.parametrize("change", ["step", "taper", "surface crack"])
def test_what_is_no_prism_is_refused(change):
    points, bricks = extruded()
    if change == "step":
        bricks = bricks[:-1]
    elif change == "taper":
        points[28, 0] += 0.01
    else:
        bricks[bricks == 29] = 23
    with pytest.raises(InputError, match="not layers of one section"):
        section_of(points, as_solids(bricks, 8), {})
