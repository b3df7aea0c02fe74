import json
import math

import numpy as np
import pytest

import gsif
from specimens.base.errors import InputError

MATERIAL = {"E": 2300, "nu": 0.36}
SQUARE = [[0, 0], [10, 0], [10, 10], [0, 10]]
CRACKED = [*SQUARE, [0, 5], [4, 5], [0, 5]]
HELD = [{"along": SQUARE[:2], "fix": "xy"}, {"along": SQUARE[2:], "traction": [0, 1]}]


def case(points, boundary, material=MATERIAL, region=(), analysis=None, **shape):
    return gsif.make_case(
        specimen={"kind": "outline", "thickness": 2, "points": points, **shape},
        boundary=boundary,
        material=material,
        region=region,
        analysis={"tolerance": 1e-4, **(analysis or {})},
    )


def built_in_bar(**notch):
    bar = {"kind": "bend", "length": 80, "height": 18, "thickness": 2, "span": 76}
    tables = {"specimen": bar, "load": {"force": 100}, "material": MATERIAL}
    return gsif.analyse(gsif.make_case(**tables, notch={"opening": 90, **notch})).notches[0]


def assert_same_gsifs(found, expected, handedness=1):
    assert abs(found.A1 - expected.A1) <= found.A1_error + expected.A1_error
    assert abs(handedness * found.A2 - expected.A2) <= found.A2_error + expected.A2_error


@pytest.mark.parametrize(
    ("turn", "handedness", "shift"), [(0, 1, 0), (0.7, 1, 900 - 40j), (2.5, -1, -3e4 + 1e4j)]
)
def test_a_bar_as_an_outline_is_the_built_in_bar_however_it_is_placed(turn, handedness, shift):
    def placed(x, y, shift=shift):
        z = complex(handedness * x, y) * np.exp(1j * turn) + shift
        return [z.real, z.imag]

    corners = [(-40, 0), (2, 0), (6, 4), (10, 0), (40, 0), (40, 18), (-40, 18)]
    forces = {(-38, 0): 50, (38, 0): 50, (0, 18): -100}
    boundary = [{"at": placed(*at), "force": placed(0, up, 0)} for at, up in forces.items()]
    (notch,) = gsif.analyse(case([placed(*corner) for corner in corners], boundary)).notches
    assert notch.tip == pytest.approx(placed(6, 4))
    assert notch.opening == pytest.approx(90)
    assert_same_gsifs(notch, built_in_bar(depth=4, offset=6), handedness)


@pytest.mark.parametrize(("plane", "side"), [(0, 1), (7, -1)])
def test_a_half_model_gives_the_whole_bodys_gsifs(plane, side):
    points = [[plane + side * x, y] for x, y in [(0, 4), (4, 0), (40, 0), (40, 18), (0, 18)]]
    boundary = [{"at": [plane + side * 38, 0], "fix": "y"}, {"at": points[-1], "force": [0, -50]}]
    (notch,) = gsif.analyse(case(points, boundary, symmetry={"x": plane})).notches
    assert_same_gsifs(notch, built_in_bar(depth=4))


def test_a_quarter_with_a_pressurised_crack_face_is_griffiths_crack():
    points = [[0, 0], [500, 0], [500, 500], [0, 500]]
    boundary = [
        {"along": [[1, 0], [500, 0]], "fix": "y"},
        {"along": [[0, 0], [1, 0]], "pressure": 3},
    ]
    result = gsif.analyse(case(points, boundary, symmetry={"x": 0, "y": 0}))
    assert [notch.A1 for notch in result.notches] == pytest.approx([3 / math.sqrt(2)], rel=1e-4)
    assert "no pressure enters" in result.warnings[0]


def test_a_rounded_corner_is_the_built_in_root():
    points = [[-40, 0], [-4, 0], {"at": [0, 4], "radius": 1}, [4, 0], [40, 0], [40, 18], [-40, 18]]
    boundary = [{"at": [x, 0], "fix": "y"} for x in (-38, 38)]
    (root,) = gsif.analyse(case(points, [*boundary, {"at": [0, 18], "force": [0, -100]}])).notches
    expected = built_in_bar(depth=5 - math.sqrt(2), radius=1)
    assert root.peak_stress == pytest.approx(expected.peak_stress, rel=1e-4)


def test_a_notch_in_a_region_takes_its_material_and_the_weaker_fails_first():
    points = [[0, 0], [10, 0], [10, 5], [8, 5], [10, 5], [10, 10], [0, 10], [0, 5], [2, 5], [0, 5]]
    tough = {**MATERIAL, "strength": 120, "toughness": "1 MPa*m^0.5"}
    weak = {"centre": [9, 5], "radius": 3, "material": {**tough, "toughness": "0.5 MPa*m^0.5"}}
    result = gsif.analyse(
        case(points, HELD, tough, [weak], {"criteria": ["novozhilov"], "stress_field": "singular"})
    )
    left, right = (notch.criteria["novozhilov"].load_factor for notch in result.notches)
    assert right == pytest.approx(left / 2, rel=1e-3)
    assert result.first_to_fail == {"novozhilov": 1}


def test_a_hole_breaks_alike_in_a_region_and_turned_a_quarter():
    def first_load(ends, pull, material, region=()):
        signs = zip(ends, (-1, 1), strict=True)
        boundary = [{"along": end, "traction": [sign * p for p in pull]} for end, sign in signs]
        hole, analysis = {"centre": [5, 5], "radius": 1}, {"criteria": ["leguillon"]}
        result = gsif.analyse(case(SQUARE, boundary, material, region, analysis, holes=[hole]))
        assert not result.warnings
        return min(notch.criteria["leguillon"].load_factor for notch in result.notches)

    upright = first_load([SQUARE[:2], SQUARE[2:]], (0, 1), "pmma-2004")
    everywhere = [{"centre": [5, 5], "radius": 20, "material": "pmma-2004"}]
    sideways = first_load([SQUARE[::3], SQUARE[1:3]], (1, 0), {"E": 2e5, "nu": 0.2}, everywhere)
    assert sideways == pytest.approx(upright, rel=1e-3)


def test_criteria_decline_on_an_interface_without_constants_and_corners_are_listed_apart():
    upper = {"points": [[-1, 5], [11, 5], [11, 11], [-1, 11]], "material": {"E": 7e4, "nu": 0.33}}
    soft = {"E": 2300, "nu": 0.36}
    result = gsif.analyse(case(CRACKED, HELD, soft, [upper], {"tolerance": 1e-3}))
    printed = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    (tip,) = printed["notches"]
    assert tip["terms"][0]["exponent"] == pytest.approx(0.5)
    assert tip["terms"][0]["exponent_imag"] > 0
    assert not tip["criteria"]
    assert "[[interface]]" in tip["declined"]["leguillon"]
    assert [corner["tip"] for corner in printed["corners"]] == [[0, 0], [10, 0], [10, 5]]
    assert any("may fail first" in warning for warning in printed["warnings"])
    assert "corner-3-terms" in result.report().tables


def test_a_case_reads_back_from_its_own_dictionary():
    points = [[0, 0], ["1 cm", 0], {"through": [11, 5]}, [10, 10], [0, 10]]
    boundary = [HELD[0], {"along": SQUARE[2:], "displacement": {"y": "0.01 in"}}]
    first = case(points, boundary, holes=[{"centre": [5, 5], "semi_axes": [2, 1]}])
    assert gsif.make_case(**first.to_dict()).build_specimen() == first.build_specimen()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"points": [[0, 0], [1, 1]]}, "specimen.points.*three distinct"),
        ({"points": [[0, 0], [1, 1, 1], [0, 1]]}, r"specimen.points.1.*two values"),
        ({"points": [[0, 0], {"through": [5, 0]}, *SQUARE[1:]]}, r"\(5, 0\) is in line"),
        ({"holes": [[[5, 5], [6, 5], [5, 5]]]}, "goes in `cracks`"),
        ({"material": {}, "region": [{"points": SQUARE, "material": MATERIAL}]}, "in no ..region"),
        ({"holes": [{"centre": [5, 5]}]}, "specimen.holes.0.*radius"),
        ({"boundary": [{"along": SQUARE[:2]}]}, "boundary.0.*one of fix"),
        ({"boundary": [{**HELD[0], "force": [0, 1]}]}, "not fix and force"),
        ({"boundary": [{"group": "top", "fix": "x"}]}, "only a mesh has groups"),
        ({"boundary": [HELD[0], {"at": [30, 5], "force": [1, 0]}]}, "boundary.1.*not on the body"),
        ({"region": [{"points": SQUARE, "material": {}}]}, "region.0.material"),
    ],
)
def test_bad_input_names_its_key(changes, message):
    with pytest.raises(InputError, match=message):
        gsif.analyse(case(**{"points": CRACKED, "boundary": HELD, **changes}))


def test_the_corners_of_an_inclusion_are_junctions_with_no_faces():
    square = [[4, 4], [6, 4], [6, 6], [4, 6]]
    points = [[0, 0], [10, 0], [10, 10], [0, 10], [0, 5], [2, 5], [0, 5]]
    case = gsif.make_case(
        specimen={"kind": "outline", "thickness": 1, "points": points},
        region=[{"points": square, "material": {"E": 70000, "nu": 0.3}}],
        boundary=[{"along": points[i : i + 2], "pressure": -1} for i in (0, 2)],
        material={"E": 3000, "nu": 0.3},
    )
    corners = case.build_specimen().outline.numbered_corners
    assert [(list(j.tip), j.faces) for j in corners] == [(tip, None) for tip in sorted(square)]


WIDE = [[-200, -200], [200, -200], [200, 200], [-200, 200]]


def test_cracks_may_cross():
    arms = [[[-1, 0], [1, 0]], [[0, -1], [0, 1]]]
    boundary = [{"along": arm, "pressure": 1} for arm in arms]
    notches = gsif.analyse(case(WIDE, boundary, cracks=arms)).notches
    # Rooke and Sneddon (1969): a cross of equal arms has 0.8636 of a single crack's K.
    assert [notch.A1 for notch in notches] == pytest.approx([0.8636 / math.sqrt(2)] * 4, rel=2e-4)


def test_the_main_material_may_be_orthotropic():
    ply = {"E1": 140e3, "E2": 9e3, "G12": 4.6e3, "nu12": 0.3, "axis": 30}
    boundary = [{"along": WIDE[i : i + 2], "pressure": -1} for i in (0, 2)]
    analysis = {"plane": "stress", "tolerance": 1e-3}
    plate = case(WIDE, boundary, ply, analysis=analysis, cracks=[[[-1, 0], [1, 0]]])
    # Sih, Paris and Irwin (1965): in a wide plate K is σ√(πa), whatever the anisotropy.
    found = [term.coefficient for term in gsif.analyse(plate).notches[0].terms]
    assert found == pytest.approx([1 / math.sqrt(2), 0], abs=1e-3)


def test_loads_that_are_rounded_are_in_balance():
    def solved(third):
        forces = {(6, 10): 100, (0, 0): -third, (9, 0): third - 100}
        return gsif.analyse(case(CRACKED, [{"at": p, "force": [0, f]} for p, f in forces.items()]))

    exact, typed = solved(100 / 3), solved(33.33)
    assert typed.notches[0].A1 == pytest.approx(exact.notches[0].A1, rel=1e-3)
    assert "taken for rounding" in typed.warnings[0]
    assert not exact.warnings
    with pytest.raises(InputError, match="not in balance"):
        solved(33)


@pytest.mark.parametrize("cracks", [[[3, 5], [6, 5]], [[[3, 5], [6, 5], [3, 5]]]])
def test_a_crack_may_stand_alone_or_come_back(cracks):
    wanted = case(SQUARE, HELD, cracks=[[[3, 5], [6, 5]]]).build_specimen()
    assert case(SQUARE, HELD, cracks=cracks).build_specimen() == wanted
