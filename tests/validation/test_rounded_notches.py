"""Rounded roots against closed forms, and against an independent hp model on NGSolve.

`test_handbook_values.py` checks the values that are quoted from papers.
"""

import math
from dataclasses import replace

import numpy as np
import pytest

import gsif
from extraction import control_area
from specimens.standard.plates import holed_plate

WIDE = {"length": 4000, "width": 4000, "thickness": 1}
UNIT_STRESS = 1 / 4000  # of the unit load that a root's cracks are solved under


def first_notch(**tables):
    tables.setdefault("analysis", {"tolerance": 1e-5})
    return gsif.analyse(gsif.make_case(**tables)).notches[0]


def wide_hole(semi_axes, **tables):
    specimen = {"kind": "hole", **WIDE, "semi_axes": semi_axes}
    return first_notch(specimen=specimen, **{"load": {"force": 4000}, **tables})


@pytest.mark.parametrize("semi_axes", [[1, 1], [1, 0.1], [0.5, 1]])
def test_kirsch_and_inglis(semi_axes):
    notch = wide_hole(semi_axes)
    across, along = semi_axes
    assert notch.peak_stress == pytest.approx(1 + 2 * across / along, rel=2e-6)
    assert notch.peak_point == (-across, 0)
    assert notch.apparent_intensity == pytest.approx(math.sqrt(math.pi * across), rel=2e-6)


def test_a_pressed_hole_is_pulled_at_its_top():
    notch = wide_hole([1, 1], load={"force": -4000})
    assert notch.peak_stress == pytest.approx(1, rel=1e-5)
    assert np.abs(notch.peak_point) == pytest.approx([0, 1])


def test_a_semicircular_notch_in_a_half_plane():
    """Ling (1947) gives 3.065."""
    notch = {"depth": 1, "opening": 0, "radius": 1}
    found = first_notch(specimen={"kind": "tension", **WIDE}, notch=notch, load={"force": 4000})
    assert found.stress_concentration_gross == pytest.approx(3.065, abs=5e-4)


def rates(state, length):
    """The mean release rate and G, as the criteria get them."""
    paths = state.refined(0.0, length).paths(np.zeros((1, 1)))
    return paths.rates(np.array([[length]]))[:, 0, 0] / np.sum(state.weights**2)


def test_a_very_short_crack_is_an_edge_crack():
    ladder = wide_hole([1, 1]).state.crack_paths[0].ladder()
    edge_crack = (1.1215 * 3 * UNIT_STRESS) ** 2 * math.pi
    mean, end = ladder.solve(5e-4).under(np.ones(1))
    # The stress falls by 0.1 % along this crack.
    assert (2 * mean, end) == pytest.approx((edge_crack * 5e-4,) * 2, rel=3e-3, abs=0)
    assert rates(wide_hole([1, 1]).state, 1e-6)[1] == pytest.approx(
        edge_crack * 1e-6, rel=2e-4, abs=0
    )


@pytest.mark.parametrize(("twinned", "factor"), [(True, 1.472), (False, 1.306)])
def test_cracks_as_long_as_the_holes_radius(twinned, factor):
    """K/σ√(πc) by Newman (1971) for two cracks, and by Tweed and Rooke (1973) for one."""
    ladder = wide_hole([1, 1]).state.crack_paths[0].ladder(twinned)
    mean, end = ladder.solve(1.0).under(np.ones(1))
    assert math.sqrt(end / math.pi) / UNIT_STRESS == pytest.approx(factor, abs=1e-3)
    assert np.sqrt(rates(replace(wide_hole([1, 1]).state, twinned=twinned), 1.0)) == pytest.approx(
        np.sqrt([mean, end]), rel=2e-4
    )


def test_a_hole_cracks_on_both_sides():
    analysis = {"tolerance": 1e-4, "criteria": ["ffm", "point"]}
    notch = wide_hole([0.1, 0.1], material="pmma-2004", analysis=analysis)
    failure = notch.criteria["ffm"]
    assert failure.sides == 2
    assert failure.one_side_load_factor > 1.002 * failure.load_factor
    assert notch.criteria["point"].sides is None


def test_a_u_notch_in_bending(bar):
    """The independent model is good to about 1e-6 in stress, and 1e-4 in the cracks' loads."""
    bar |= {"notch": {"depth": 6, "opening": 0, "radius": 0.5}, "load": {"force": 1000}}
    notch = first_notch(**bar)
    assert notch.peak_stress == pytest.approx(236.27258, rel=2e-6)
    assert (notch.peak_point, notch.peak_angle) == ((0, 6), 0)
    loads = {"point": 547.22915, "novozhilov": 568.61161, "ffm": 561.1107, "leguillon": 590.69394}
    assert {name: notch.criteria[name].load for name in loads} == pytest.approx(loads, rel=1e-4)
    quick = notch.closed_form["equation-15"].load
    assert quick == pytest.approx(loads["ffm"], rel=0.15)  # it is for a slender parabola


@pytest.mark.parametrize("opening", [0, 90])
def test_a_small_radius_gives_the_sharp_prediction(bar, opening):
    bar |= {"material": "alumina-2004", "notch": {"depth": 6, "opening": opening}}
    analysis = {"tolerance": 1e-4, "criteria": ["ffm", "leguillon", "novozhilov", "sed"]}
    sharp = first_notch(**bar, analysis=analysis)
    bar["notch"]["radius"] = 2e-4
    rounded = first_notch(**bar, analysis=analysis)
    for name, failure in sharp.criteria.items():
        # The sharp criteria leave out the higher terms, which are this large at their lengths.
        assert rounded.criteria[name].load == pytest.approx(failure.load, rel=0.012)
    if not opening:
        toughness = rounded.criteria["ffm"].apparent_toughness
        assert toughness == pytest.approx(4.1 * math.sqrt(1000), rel=0.012)


def test_a_large_radius_fails_at_the_strength():
    material = {"E": 2300, "nu": 0.36, "strength": 124, "toughness": "0.1 MPa*m^0.5"}
    specimen = {"kind": "tension", "length": 200, "width": 50, "thickness": 1}
    notch = {"depth": 10, "opening": 0, "radius": 10}
    analysis = {"tolerance": 1e-4, "plane": "stress"}
    found = first_notch(specimen=specimen, notch=notch, material=material, analysis=analysis)
    assert len(found.criteria) == 7
    for failure in found.criteria.values():
        assert failure.load_factor * found.peak_stress == pytest.approx(124, rel=2e-4)


def test_under_shear_the_crack_leaves_the_bisector_along_the_normal(bar):
    analysis = {"tolerance": 1e-3, "criteria": ["point", "ffm"]}
    shape = {"depth": 6, "opening": 30, "radius": 0.3}
    right, left = (
        first_notch(**bar | {"notch": shape | {"offset": offset}}, analysis=analysis)
        for offset in (25, -25)
    )
    assert 5 < right.peak_angle < 30  # towards the load
    assert left.peak_angle == pytest.approx(-right.peak_angle, abs=0.1)
    x, y = np.subtract(right.peak_point, (25, 5.7))
    assert (math.hypot(x, y), math.degrees(math.atan2(-x, y))) == pytest.approx(
        (0.3, right.peak_angle)
    )
    assert right.criteria["ffm"].angle == right.peak_angle
    assert left.criteria["ffm"].load == pytest.approx(right.criteria["ffm"].load, rel=5e-4)


def test_a_root_in_compression_has_no_prediction(bar):
    bar |= {"notch": {"depth": 6, "opening": 90, "radius": 0.5}, "load": {"force": -100}}
    notch = first_notch(**bar, analysis={"tolerance": 1e-3})
    assert not notch.criteria
    assert notch.declined["ffm"] == "no part of the root is in tension"


@pytest.mark.parametrize("depth", [0.01, 0.3, 3.0])
def test_the_crescent_has_the_centroid_of_a_lune(depth):
    """The material in a circle of radius 0.5 + depth about (0.5, 0), outside the unit hole."""
    outline = holed_plate(length=40, width=40, thickness=1, semi_axes=(1, 1), force=1).outline
    area = control_area.crescent(np.array([1.0, 0]), np.array([1.0, 0]), 0.5, depth, outline)
    radius = 0.5 + depth
    x = np.linspace(0.5 - radius, 1 + depth, 2_000_001)
    outer, hole = np.maximum(radius**2 - (x - 0.5) ** 2, 0), np.maximum(1 - x**2, 0)
    height = np.maximum(np.sqrt(outer) - np.sqrt(hole), 0)
    wanted = (x * height).sum() / height.sum()
    assert (area.points[..., 0] * area.shares).sum() == pytest.approx(wanted, rel=1e-5)


def test_the_roots_of_an_arcan_plate_are_images_of_each_other():
    case = gsif.make_case(
        specimen={"kind": "arcan", "length": 60, "width": 40, "thickness": 1},
        notch={"depth": 10, "opening": 40, "radius": 2},
        load={"force": 100, "angle": 50},
        material={"E": 3000, "nu": 0.35},
        analysis={"tolerance": 1e-4},
    )
    result = gsif.analyse(case)
    for notch in result.notches:
        # A free surface has one stress, so that is the trace of the whole plate's field.
        assert result.field.at(np.array(notch.peak_point)).stress[:2].sum() == pytest.approx(
            notch.peak_stress, rel=1e-3
        )
        assert math.dist(notch.peak_point, notch.tip) < 2
        assert notch.peak_angle == pytest.approx(result.notches[0].peak_angle)


def test_a_length_that_nears_the_ligament_is_doubted():
    bar = {"kind": "bend", "length": 90, "height": 18, "thickness": 10, "span": 76}
    notch, material = {"depth": 4, "opening": 90, "radius": 0.5}, {"toughness": "1 MPa*m^0.5"}
    for strength, is_doubted in (8, True), (120, False):
        case = gsif.make_case(
            specimen=bar,
            notch=notch,
            material=material | {"strength": strength},
            analysis={"criteria": ["point"], "tolerance": 1e-3},
        )
        assert any("not small" in text for text in gsif.analyse(case).warnings) == is_doubted


def squeezed_hole(hoop_stress, toughness):
    """A unit hole under σx = −1, and the σy that by Kirsch leaves that stress at its sides."""
    corners = [[0, 0], [4000, 0], [4000, 4000], [0, 4000]]
    across = (1 - hoop_stress) / 3
    pressures = [across, 1, across, 1]
    case = gsif.make_case(
        specimen={
            "kind": "outline",
            "thickness": 1,
            "points": corners,
            "holes": [{"centre": [2000, 2000], "radius": 1}],
        },
        boundary=[
            {"along": [corners[side], corners[(side + 1) % 4]], "pressure": pressure}
            for side, pressure in enumerate(pressures)
        ],
        material={"strength": 100, "toughness": f"{toughness} MPa*mm^0.5"},
        analysis={"criteria": ["ffm"]},
    )
    result = gsif.analyse(case)
    assert result.notches[0].peak_stress == pytest.approx(hoop_stress, abs=1e-4)
    return result


def test_a_mere_skin_of_tension_gives_no_load():
    result = squeezed_hole(0.002, toughness=10)
    assert not result.notches[0].criteria
    assert "skin" in result.notches[0].declined["ffm"]


@pytest.mark.parametrize(("toughness", "is_doubted"), [(10, False), (100, True)])
def test_a_crack_that_ends_in_compression_is_doubted(toughness, is_doubted):
    result = squeezed_hole(0.3, toughness)
    r = 1 + result.notches[0].criteria["ffm"].length
    kirsch = -0.7 / 3 * (1 + 0.5 / r**2 + 1.5 / r**4) - (0.5 / r**2 - 1.5 / r**4)
    assert (kirsch < 0) == is_doubted
    assert any("into compression" in warning for warning in result.warnings) == is_doubted
