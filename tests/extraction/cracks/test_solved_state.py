"""Sharp notches under the full field: the solved stress, and solved cracks."""

import math

import numpy as np
import pytest

import gsif

GRAPHITE = {"E": 8000, "nu": 0.2, "strength": 46, "toughness": "1 MPa*m^0.5"}
COUPLED = ["ffm", "leguillon"]


def notch_of(tables, **values):
    changes = {key.replace("_", ".", 1): value for key, value in values.items()}
    case = gsif.make_case(**tables, analysis={"criteria": COUPLED, "tolerance": 1e-5})
    return gsif.analyse(case.replace(changes)).notches[0]


def test_a_scratch_breaks_at_the_loads_of_an_independent_model(bar):
    """The values are those of an hp model on NGSolve, with the crack drawn and solved."""
    notch = notch_of(bar, material=GRAPHITE, notch_depth=0.03)
    assert notch.stress_field == "full"
    loads = [notch.criteria[name].load for name in COUPLED]
    assert loads == pytest.approx([1530.05, 1726.25], rel=1e-3)


def test_the_load_tends_to_the_plain_plates_as_the_notch_vanishes():
    plate = {"specimen": {"kind": "tension", "length": 200, "width": 50, "thickness": 2}}
    plate |= {"material": GRAPHITE, "notch": {"opening": 90, "depth": 1}}
    gaps = [
        1 - notch_of(plate, notch_depth=depth).criteria["ffm"].load / (46 * 100)
        for depth in (0.02, 0.002)
    ]
    assert 0 < gaps[1] < gaps[0] / 5 < 0.02


def test_a_short_edge_crack_releases_what_a_longer_one_would():
    """K = 1.1215 σ √(πa) at every length, so the energy is known in closed form."""
    plate = {"specimen": {"kind": "tension", "length": 4e3, "width": 2e3, "thickness": 1}}
    plate |= {"material": GRAPHITE, "notch": {"opening": 0, "depth": 0.1}, "load": {"force": 2e3}}
    state = notch_of(plate).state
    for length in (0.01, 0.07, 0.5):
        paths, at = state.refined(0.0, length).paths(np.zeros((1, 1))), np.array([[length]])
        per_depth = 1.1215**2 * math.pi
        assert paths.release_rate(at) == pytest.approx(per_depth * (0.1 + at), 2e-3)
        assert paths.mean_release_rate(at) == pytest.approx(per_depth * (0.1 + at / 2), 3e-4)


@pytest.mark.parametrize("offset", [-25, pytest.param(25, marks=pytest.mark.slow)])
def test_a_small_process_zone_feels_only_the_two_terms(bar, offset):
    tough = {"E": 2300, "nu": 0.36, "strength": 1240, "toughness": "1 MPa*m^0.5"}
    changes = {"material": tough, "notch_offset": offset, "notch_opening": 30}
    two, full = (notch_of(bar, **changes, analysis_stress_field=f) for f in ("auto", "full"))
    assert (two.stress_field, full.stress_field) == ("singular", "full")
    for name in COUPLED:
        assert full.criteria[name].load == pytest.approx(two.criteria[name].load, rel=1e-3)
        assert full.criteria[name].angle == pytest.approx(two.criteria[name].angle, abs=0.5)
        assert abs(two.criteria[name].angle) > 5


def test_the_load_is_continuous_as_the_radius_vanishes_in_mixed_mode():
    plate = {"specimen": {"kind": "arcan", "length": 60, "width": 30, "thickness": 1}}
    plate |= {"material": GRAPHITE, "notch": {"opening": 40, "depth": 2}, "load": {"angle": 60}}
    sharp, rounded = (
        notch_of(plate, notch_radius=r, analysis_criteria=["ffm"]).criteria["ffm"]
        for r in (0, 1e-3)
    )
    assert rounded.load == pytest.approx(sharp.load, rel=5e-3)
    assert rounded.angle == pytest.approx(sharp.angle, abs=1)
    assert abs(sharp.angle) > 20


@pytest.mark.parametrize(
    "changes", [{}, {"notch_radius": 0.5}, {"analysis_stress_field": "singular"}]
)
def test_no_length_is_longer_than_the_body(changes):
    beam = {"specimen": {"kind": "bend", "length": 180, "height": 50, "thickness": 50, "span": 125}}
    beam |= {"material": {"E": 35000, "nu": 0.2, "strength": 4, "Gc": "140 J/m^2"}}
    notch = notch_of(
        beam | {"notch": {"depth": 25, "opening": 0}}, analysis_criteria=None, **changes
    )
    assert not notch.criteria and not getattr(notch, "closed_form", None)
    assert "fit" in notch.declined["s-sigma"]


def test_a_half_models_cracks_stop_short_of_their_mirror_images():
    weld = {"kind": "outline", "thickness": 1}
    quarter = [[0, 0], [40, 0], [40, 6.5], [13, 6.5], [3, 14.5], [3, 30], [0, 30]]
    pull = {"along": [[40, 0], [40, 6.5]], "traction": [1, 0]}
    analysis = {"criteria": ["ffm"], "tolerance": 1e-3, "stress_field": "full"}
    specimen = weld | {"points": quarter, "symmetry": "xy"}
    case = gsif.make_case(specimen=specimen, boundary=[pull], material=GRAPHITE, analysis=analysis)
    for notch in gsif.analyse(case).notches:
        for path in notch.state.solved.crack_paths:
            assert (notch.tip + path.reach * path.origin.directions(path.angle) > 0).all()


def test_a_crack_nearly_along_the_load_feels_its_t_stress():
    """Its two singular terms would let a cracked plate outlast a plain one."""
    plate = {"kind": "centre-notch", "length": 100, "width": 40, "thickness": 1}
    tables = {"specimen": plate, "notch": {"depth": 5, "opening": 0, "tilt": 85}}
    asked = {"material": GRAPHITE, "analysis_criteria": ["novozhilov"]}
    two_terms = notch_of(tables, **asked, analysis_stress_field="singular").criteria["novozhilov"]
    notch = notch_of(tables, **asked)
    assert notch.stress_field == "full" and two_terms.load > 46 * 40
    # Across the crack, T adds its whole size to the mean stress of the two terms.
    assert 1 / notch.criteria["novozhilov"].load == pytest.approx(
        1 / two_terms.load + notch.T / 46, rel=0.05
    )


def test_a_half_model_has_the_load_of_the_whole():
    def load(points, **more):
        ends = [{"along": [[points[0][0], y], [4, y]], "pressure": -1} for y in (-9, 9)]
        specimen = {"kind": "outline", "thickness": 1, "points": points, **more}
        tables = {"specimen": specimen, "boundary": ends, "material": GRAPHITE}
        return notch_of(tables, analysis_criteria=["ffm"]).criteria["ffm"].load_factor

    right = [[4, -9], [4, -1], [2, 0], [4, 1], [4, 9]]
    whole = load([*(-np.array(right)).tolist(), *right])
    assert load([[0, -9], *right, [0, 9]], symmetry="x") == pytest.approx(whole, rel=3e-4)
