"""Outlines that are turned about the y axis: their axis, totals, reactions and refusals."""

import math

import meshio
import numpy as np
import pytest

import gsif

BAR = [[0, -20], [10, -20], [10, -4], [6, 0], [10, 4], [10, 20], [0, 20]]
FOOT, TOP, AXIS = BAR[:2], BAR[-2:], [BAR[0], BAR[-1]]
LOADS = {"force": [0, 900], "torque": 4000, "moment": 2500}
HELD = [{"along": FOOT, "fix": "xy"}, {"along": TOP, **LOADS}]


def case(boundary, points=BAR, specimen=(), **tables):
    material = {"E": 3000, "nu": 0.3, "strength": 60}
    tables = {
        "material": material,
        "analysis": {"plane": "axisymmetric", "tolerance": 1e-5},
    } | tables
    shape = {"kind": "outline", "points": points} | dict(specimen)
    return gsif.make_case(specimen=shape, boundary=boundary, **tables)


def gsifs(result):
    return [result.notches[0].A1, result.notches[0].A3]


@pytest.fixture(scope="module")
def whole():
    opposite = {name: (-np.array(size)).tolist() for name, size in LOADS.items()}
    return gsif.analyse(case([{"along": FOOT, **opposite}, HELD[1]]))


def test_the_library_bar_is_that_outline(whole):
    bar = gsif.make_case(
        specimen={"kind": "round-bar", "diameter": 20, "length": 40},
        notch={"depth": 4, "opening": 90},
        load=LOADS | {"force": 900},
        material={"E": 3000, "nu": 0.3},
    )
    assert gsifs(gsif.analyse(bar)) == pytest.approx(gsifs(whole), rel=1e-5)


@pytest.mark.parametrize(
    "region", [[], [{"centre": [0, 0], "radius": 99, "material": {"E": 3000, "nu": 0.3}}]]
)
def test_a_half_model_with_rollers_on_its_axis_is_the_whole(whole, region):
    half = [[0, 0], *BAR[3:]]
    boundary = [{"along": half[:2], "fix": "y"}, {"along": [[0, 0], [0, 20]], "fix": "x"}, HELD[1]]
    result = gsif.analyse(case(boundary, half, {"symmetry": "xy"}, region=region))
    assert len(result.notches) == 1
    assert gsifs(result) == pytest.approx(gsifs(whole), rel=2e-5)
    cut, axis, _ = result.reactions
    # With a region the whole is solved, and the cut's reactions come from its singular stress.
    error = 3e-3 if region else 1e-6
    assert (cut.force[1], cut.moment, cut.torque) == pytest.approx((-900, -2500, -4000), rel=error)
    assert axis.force == (0, 0)


def test_a_clamp_takes_the_force_the_torque_and_the_moment():
    result = gsif.analyse(case(HELD))
    foot, top = result.reactions
    assert (top.force[1], top.torque, top.moment) == pytest.approx((900, 4000, 2500))
    assert (foot.force[1], foot.torque, foot.moment) == pytest.approx((-900, -4000, -2500))


def test_the_plain_part_has_its_nominal_stress():
    """The body's greatest tension, on a tube too long for the notch to disturb it."""
    bar = gsif.make_case(
        specimen={"kind": "round-bar", "diameter": 20, "length": 200, "bore": 10},
        notch={"depth": 0.5, "opening": 90},
        load={"torque": 4000},
        material="graphite",
        analysis={"criteria": ["point"], "tolerance": 1e-4},
    )
    body = gsif.analyse(bar).body
    assert body.stress == pytest.approx(2 * 4000 * 10 / (math.pi * (10**4 - 5**4)), rel=1e-3)
    assert body.twist == pytest.approx(45, abs=0.1)
    assert body.torque == 4000 * body.load_factor


def test_a_force_on_the_axis_or_on_a_ring_is_a_total(whole):
    long = [[0, -60], [10, -60], *BAR[2:5], [10, 60], [0, 60]]
    ring = [{"at": [0, 60], "force": [0, 900]}, {"at": [10, -60], "fix": "y"}]
    even = [{"along": long[-2:], "force": [0, 900]}, {"along": long[:2], "fix": "y"}]
    first, second = (gsif.analyse(case(boundary, long)) for boundary in (ring, even))
    assert first.notches[0].A1 == pytest.approx(second.notches[0].A1, rel=1e-4)
    assert [r.force[1] for r in first.reactions] == pytest.approx([900, -900])


def test_a_moment_is_assessed_on_the_side_that_it_stretches():
    pushed, pulled = (
        gsif.analyse(case([HELD[0], {"along": TOP, "moment": moment}])) for moment in (-50, 50)
    )
    assert pushed.notches[0].A1 == pytest.approx(pulled.notches[0].A1)
    assert "side at −x" in pushed.warnings[0]
    assert [one.moment for one in pushed.reactions] == pytest.approx([-50, 50])


def test_the_axis_is_no_boundary():
    """A flat joint crosses it smoothly, and only a cone's point is singular there."""
    cap = {"points": [[-1, 12], [11, 12], [11, 21], [-1, 21]], "material": {"E": 900, "nu": 0.4}}
    pulled = [{"along": FOOT, "fix": "y"}, {"along": TOP, "traction": [0, 1]}]
    result = gsif.analyse(case(pulled, region=[cap]))
    assert [corner.tip for corner in result.corners] == [(10, 12)]
    assert not any("(0, 12)" in text for text in (*result.warnings, *result.summary))
    drilled = [*BAR[:-1], [3, 20], [0, 17]]
    pulled[1]["along"] = [[3, 20], [10, 20]]
    assert "point of a cone" in gsif.analyse(case(pulled, drilled)).warnings[0]


def test_a_bond_without_a_shear_strength_does_not_feel_a_torque():
    cap = {"points": [[-1, 0], [11, 0], [11, 21], [-1, 21]], "material": {"E": 900, "nu": 0.4}}
    bond = {"strength": 40, "Gc": 0.03}
    untwisted = [{k: v for k, v in table.items() if k != "torque"} for table in HELD]
    twisted, plain, sheared = (
        gsif.analyse(case([t for t in loads if len(t) > 1], region=[cap], interface=[constants]))
        .notches[0]
        .criteria["point"]
        .load_factor
        for loads, constants in (
            (HELD, bond),
            (untwisted, bond),
            (HELD, bond | {"shear_strength": 5}),
        )
    )
    assert twisted == pytest.approx(plain, rel=1e-3) and sheared < 0.95 * plain


def test_the_vtu_is_the_whole_body(whole, tmp_path):
    whole.write_vtu(tmp_path / "bar.vtu")
    points = meshio.read(tmp_path / "bar.vtu").points
    assert [*points.min(axis=0), *points.max(axis=0)] == pytest.approx([-10, -20, -10, 10, 20, 10])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"specimen": {"thickness": 5}}, "has no thickness"),
        ({"points": [[-1, -20], *BAR[1:]]}, "beyond the axis"),
        ({"specimen": {"symmetry": {"x": 10}}}, "no plane of symmetry"),
        ({"boundary": [{"along": TOP, "force": [0, 7]}]}, "add up to 7 N along y"),
        ({"boundary": [{"along": FOOT, "fix": "y"}, HELD[1]]}, "torques add up to 4000"),
        ({"boundary": [{"along": TOP, "moment": 9}]}, "moments add up to 9"),
        ({"boundary": [HELD[0], {"along": AXIS, "pressure": 1}]}, "lies on the axis"),
        ({"boundary": [{"along": AXIS, "fix": "y"}, HELD[1]]}, "lies on the axis"),
        ({"boundary": [HELD[0], {"along": TOP, "displacement": [1, 0]}]}, "cannot act on the axis"),
        ({"boundary": [HELD[0], {"at": [10, 20], "torque": 1}]}, "needs a stretch"),
        ({"boundary": [HELD[0], HELD[1] | {"rigid": True}]}, "rigid grip"),
        ({"analysis": {}, "specimen": {"thickness": 5}}, "a torque needs"),
    ],
)
def test_bad_input_is_refused(changes, message):
    with pytest.raises(gsif.InputError, match=message):
        gsif.analyse(case(**{"boundary": HELD} | changes))


def test_a_plate_is_not_turned(bar):
    with pytest.raises(gsif.InputError, match="round-bar"):
        gsif.make_case(**bar, analysis={"plane": "axisymmetric"})
