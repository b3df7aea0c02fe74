"""Sweeps, campaigns and the others show the notch that matters, and name it."""

import numpy as np
import pytest
import tomlkit

import gsif

A1 = "A1 [MPa mm^(1−α)]"
WELD = {
    "specimen": {
        "kind": "outline",
        "thickness": 1,
        "symmetry": "xy",
        "points": [[0, 0], [100, 0], [100, 6.5], [13, 6.5], [5, 14.5], [5, 50], [0, 50]],
    },
    "boundary": [{"along": [[100, 0], [100, 6.5]], "traction": [100, 0]}],
    "material": {"E": 206000, "nu": 0.3},
    "analysis": {"sed_radius": 0.28, "tolerance": 1e-4},
}


@pytest.fixture
def beam(bar):
    """Two notches, placed alike about the load. The left one is `a` deep, and the right one 2."""

    def vee(x, depth, name):
        return [[x - 2, 0], {"at": [x, depth], "name": name}, [x + 2, 0]]

    points = [[-20, 0], *vee(-8, "= a", "left"), *vee(8, 2, "right"), [20, 0], [20, 10], [-20, 10]]
    return gsif.make_case(
        parameters={"a": 1},
        specimen={"kind": "outline", "thickness": 5, "points": points},
        boundary=[
            {"at": [-20, 0], "fix": "xy"},
            {"at": [20, 0], "fix": "y"},
            {"at": [0, 10], "force": [0, "= -force"]},
        ],
        load={"force": 50},
        material=bar["material"],
        analysis={"tolerance": 1e-3, "criteria": ["point"]},
    )


def test_a_weld_s_sweep_shows_the_loaded_toe_and_keeps_its_plain_columns():
    found = gsif.sweep(gsif.make_case(**WELD), {"specimen.points.3.0": ["1.3 cm"]})
    report, (row,) = found.report(), found.table.rows
    assert row["specimen.points.3.0"] == 13
    (shown,) = report.tables["overview"].rows
    toe = next(n for n in gsif.analyse(gsif.make_case(**WELD)).notches if abs(n.tip[0]) == 13)
    assert (shown[A1], shown["SED [MPa]"]) == pytest.approx((toe.A1, toe.sed.value), rel=1e-3)
    assert "13, 6.5) mm" in report.notes[0] or "13, -6.5) mm" in report.notes[0]
    assert row[f"notches.{row['governing']}.A1"] == shown[A1] and row["A1"] == row["notches.0.A1"]


def test_a_sweep_says_where_the_governing_notch_changes(beam):
    found = gsif.sweep(beam, {"a": [1, 1.5, 2.5, 3]}, workers=1)
    report = found.report()
    assert report.tables["overview"].column("notch") == ["right", "right", "left", "left"]
    assert "from right at parameters.a=1.5 to left at parameters.a=2.5" in report.notes[1]
    panel = report.figures["gsifs"]().axes[0]
    assert [text.get_text() for text in panel.texts] == ["right", "left"]
    own = [row[f"notches.{n}.A1"] for n, row in zip((1, 1, 0, 0), found.table.rows, strict=True)]
    np.testing.assert_array_equal(panel.lines[0].get_ydata(), np.insert(own, 2, np.nan))
    least = [
        min(row[f"notches.{n}.criteria.point.load"] for n in (0, 1)) for row in found.table.rows
    ]
    assert report.tables["overview"].column("point") == least == found.table.column("verdict.load")


@pytest.mark.parametrize("notch", ["left", 1, "1"])
def test_another_notch_can_be_picked(beam, notch):
    found = gsif.sweep(beam, {"a": [1]}, notch=notch)
    (shown,), (row,) = found.report().tables["overview"].rows, found.table.rows
    assert (shown[A1], shown["point"]) == (
        row["notches.0.A1"],
        row["notches.0.criteria.point.load"],
    )


@pytest.mark.parametrize(("notch", "message"), [("lefd", "Did you mean 'left'"), (3, "no notch 3")])
def test_a_notch_that_is_not_there_is_refused(beam, notch, message):
    with pytest.raises(gsif.InputError, match=message):
        gsif.sweep(beam, {"a": [1]}, notch=notch)
    with pytest.raises(gsif.InputError, match=message):
        gsif.campaign(beam, [{"load": 100}], notch=notch)


def test_a_campaign_s_critical_value_is_the_governing_notch_s(beam):
    left, right = gsif.analyse(beam).notches
    for tests in ([{"failure load": 150}], [{"failure factor": 3}]):
        found = gsif.campaign(beam, tests)
        assert found.critical.column("k_c [MPa mm^(1−α)]") == pytest.approx([3 * right.A1])
        assert found.errors["point"] == pytest.approx([right.criteria["point"].load / 150 - 1])
        assert "the governing notch: right at (8, 2) mm" in found.report().notes[1]
    seen = gsif.campaign(beam, [{"failure load": 150}], notch="left")
    assert seen.table.column("notches.0.A1") == pytest.approx([3 * left.A1])
    assert seen.errors["point"] == pytest.approx([left.criteria["point"].load / 150 - 1])


def test_convergence_follows_the_governing_notch_or_warns(beam):
    left, right = gsif.analyse(beam).notches
    study, other = gsif.converge(beam), gsif.converge(beam, "left")
    assert (study.value, other.value) == pytest.approx((right.A1, left.A1), rel=1e-3)
    assert not study.warnings and "not the governing notch, which is right" in other.warnings[0]


def test_a_design_warns_of_a_plain_path_at_an_idle_notch(beam):
    assert "write notches.1.A1" in gsif.design(beam, {"force": (1, 9)}, minimise="A1").warnings[1]


def test_a_formula_warns_of_it_too_with_a_code(beam):
    short = gsif.formula(beam, {"force": (1, 9)}, "A1", workers=1)
    (warning,) = short.to_dict()["diagnostics"]
    assert (warning["code"], warning["place"]) == ("first-notch-read", "notches.1")
    assert short.warnings == [warning["message"]] == short.report().warnings


def test_the_kinked_crack_starts_at_the_governing_notch(beam, tmp_path, run_gsif):
    (tmp_path / "beam.toml").write_text(tomlkit.dumps(beam.draft.tables))
    assert run_gsif("kink", tmp_path / "beam.toml", "--angles", "0")[1].startswith(
        "The kinked crack at right"
    )


@pytest.fixture
def overhung(bar):
    """A bar whose notch is near a support, so that its plain middle breaks first."""
    return gsif.make_case(**bar).replace({"notch.offset": 36, "notch.depth": 1})


def test_a_part_that_breaks_in_its_body_gives_no_critical_value(overhung):
    beam_theory = 124 * 12.7 * 17.8**2 / (1.5 * 76.2)
    found = gsif.campaign(overhung, [{"failure load": beam_theory}])
    # Under a point load, the stress opposite is some 5 % below a beam's at these proportions.
    assert found.errors["ffm"] == pytest.approx([0.04], abs=0.03)
    assert not found.critical.rows and "plain body breaks" in " ".join(found.warnings)
    assert gsif.campaign(overhung, [{"failure load": beam_theory}], notch=1).critical.rows
    (shown,) = gsif.sweep(overhung, {"force": [1]}).report().tables["overview"].rows
    assert shown["breaks at"] == "body" and shown["verdict"] < shown["ffm"]


def test_tests_that_break_in_the_body_give_the_strength(overhung):
    case = overhung.replace({"analysis.criteria": ["point"]})
    truth = {"material.strength": 90, "material.toughness": "1.2 MPa*m^0.5"}
    rows = [{"notch.offset": offset} for offset in (0, 36)]
    tests = [r | {"load": gsif.analyse(case.replace(r | truth)).verdict.load} for r in rows]
    found = gsif.campaign(case, tests, fit="strength,toughness", workers=1).calibration
    values = [each.value for each in found.constants.values()]
    assert values == pytest.approx([90, 1.2 * 1000**0.5], rel=2e-3)


def test_a_criterion_that_answers_only_at_an_idle_notch_gives_no_load(beam):
    """Dunn's value is known at the right notch's 90°, and not at the opening of the left one."""
    found = gsif.sweep(beam.replace({"analysis.criteria": None}), {"a": [3]})
    assert found.table.rows[0]["notches.1.criteria.dunn.load"] > found.table.rows[0]["verdict.load"]
    assert "dunn" not in found.report().tables["overview"].columns
