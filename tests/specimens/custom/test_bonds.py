"""Which stretches of interface the [[interface]] tables give their constants to."""

import math

import numpy as np
import pytest

import gsif
from specimens.geometry.curves import distance_to

SQUARE = [[0, 0], [10, 0], [10, 10], [0, 10]]
LAYER = {"points": [[-1, 4], [11, 4], [11, 6], [-1, 6]]}
ROUND = {"centre": [5, 5], "radius": 2}
STEEL = {"E": 2e5, "nu": 0.3, "expansion": 12e-6}


def specimen(interface, shape=LAYER, material=STEEL, **more):
    return gsif.make_case(
        specimen={"kind": "outline", "thickness": 1, "points": SQUARE, **more},
        material=STEEL,
        region=[shape | {"material": material}] if shape else [],
        interface=interface,
        load={"temperature": -10},
    ).build_specimen()


def strength_at(built, *point):
    near = [
        bond.strength for piece, bond in built.bonds if distance_to(piece, np.array(point)) < 1e-9
    ]
    return near[0] if near else None


def test_a_stretch_wins_over_the_table_for_all_whatever_their_order():
    built = specimen([{"strength": 1, "along": [[-5, 4], [3, 4]]}, {"strength": 2}])
    assert [strength_at(built, *p) for p in ((1, 4), (4, 4), (1, 6))] == [1, 2, 2]


def test_a_half_models_stretch_has_its_image():
    built = specimen([{"strength": 1, "along": [[7, 4], [10, 4]]}], symmetry="x")
    assert [strength_at(built, x, 4) for x in (8, -8, 2)] == [1, 1, None]


@pytest.mark.parametrize("along", [[[7, 5], [5, 7]], [[5, 3], [7, 5]], [[5, 7], [7, 5], [5, 3]]])
def test_a_stretch_of_a_circle_is_the_shorter_way_round(along):
    built = specimen([{"strength": 1, "along": along}], ROUND)
    length = sum(piece.length for piece, _ in built.bonds)
    assert length == pytest.approx(math.pi * (len(along) - 1))


@pytest.mark.parametrize(
    ("interface", "changes", "cause"),
    [
        ({"strength": 1, "along": [[0, 5], [10, 5]]}, {}, r"interface.0.along: no interface runs"),
        ({"strength": 1, "along": [[3, 5], [7, 5]]}, {"shape": ROUND}, "both ways round"),
        ({"strength": 1, "along": [[0, 4]]}, {}, "two or more points"),
        ({"strength": 1}, {"shape": None}, "the body has none"),
        ({"shear_strength": 1}, {}, "give its strength and Gc"),
        ({"dunn": [{"opening": 180, "gsif": 3}]}, {}, "its unit"),
        ({"strength": 1}, {"material": {"E": 1e3, "nu": 0.3}}, "region.0.material: .*expansion"),
        ({"strength": 1}, {"material": STEEL | {"expansion1": 0}}, "one expansion"),
    ],
)
def test_faults_are_named(interface, changes, cause):
    with pytest.raises(gsif.InputError, match=cause):
        specimen([interface], **changes)


def test_an_expansion_in_parts_per_million_without_its_unit_is_doubted():
    assert "not small" in specimen([], material=STEEL | {"expansion": 12}).warnings[-1].message
