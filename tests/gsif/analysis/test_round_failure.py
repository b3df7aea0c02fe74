"""The criteria on bodies of revolution, against what they come to in closed form."""

import math

import pytest

import gsif

# A process zone of a few micrometres, within which the singular terms are the field.
STRENGTH, TOUGHNESS, NU = 400.0, 30.0, 0.3
MATERIAL = {"E": 70000, "nu": NU, "strength": STRENGTH, "toughness": f"{TOUGHNESS} MPa*mm^0.5"}
LINE = 2 / math.pi * (TOUGHNESS / STRENGTH) ** 2
TWISTING = ["point", "novozhilov", "sed"]


def bar(load, criteria=TWISTING, material=(), analysis=(), **notch):
    case = gsif.make_case(
        specimen={"kind": "round-bar", "diameter": 20, "length": 80},
        notch={"depth": 4, "opening": 90} | notch,
        load=load,
        material=MATERIAL | dict(material),
        analysis={"criteria": criteria, "tolerance": 1e-5} | dict(analysis),
    )
    return gsif.analyse(case)


def factors(result):
    return {name: one.load_factor for name, one in result.notches[0].criteria.items()}


@pytest.mark.parametrize("sense", [1, -1])
def test_in_torsion_the_crack_twists_by_45_degrees(sense):
    result = bar({"torque": sense * 1000})
    (notch,) = result.notches
    assert notch.alpha3 == pytest.approx(2 / 3)
    assert sense * notch.A3 > 0
    shear = {"point": (LINE / 4) ** (-1 / 3), "novozhilov": LINE ** (-1 / 3) * 3 / 2}
    for name, per_gsif in shear.items():
        failure = notch.criteria[name]
        assert failure.load_factor == pytest.approx(STRENGTH / abs(notch.A3) / per_gsif, rel=1e-5)
        assert (failure.angle, failure.twist) == pytest.approx((0, sense * 45))
        assert (failure.load, failure.torque) == (None, sense * 1000 * failure.load_factor)
    assert result.verdict.torque == sense * 1000 * result.verdict.load_factor
    assert result.verdict.low is None


def test_a_crack_in_tension_and_torsion_fails_on_its_principal_plane():
    """Ahead of it σyy = σ, σzz = 2νσ and σyz = τ."""
    (notch,) = bar({"force": 500, "torque": 2000, "moment": 300}, opening=0).notches
    sigma, tau = (k / math.sqrt(math.tau * LINE / 4) for k in (notch.K_I, notch.K_III))
    greatest = (0.5 + NU) * sigma + math.hypot((0.5 - NU) * sigma, tau)
    failure = notch.criteria["point"]
    assert failure.load_factor == pytest.approx(STRENGTH / greatest, rel=1e-6)
    assert math.tan(math.radians(2 * failure.twist)) == pytest.approx(tau / ((0.5 - NU) * sigma))
    assert failure.moment == 300 * failure.load_factor


@pytest.mark.parametrize("constants", [{}, {"shear_strength": 500, "toughness_iii": "2 MPa*m^0.5"}])
def test_sed_gives_a_crack_an_elliptical_envelope(constants):
    result = bar({"force": 500, "torque": 2000}, material=constants, opening=0)
    tearing = 2 * math.sqrt(1000) if constants else TOUGHNESS * math.sqrt(1 - NU)
    (notch,) = result.notches
    expected = 1 / math.hypot(notch.K_I / TOUGHNESS, notch.K_III / tearing)
    assert notch.criteria["sed"].load_factor == pytest.approx(expected, rel=0.01)
    assert any("sed estimates" in text for text in result.warnings) != bool(constants)


@pytest.mark.parametrize("radius", [0, 0.5])
def test_a_slight_torque_changes_little(radius):
    slight, none = (factors(bar({"force": 500, "torque": t}, radius=radius)) for t in (0.1, 0))
    assert slight == pytest.approx(none, rel=2e-4)


def test_a_blunt_groove_in_torsion_breaks_at_its_peak_stress():
    (notch,) = bar({"torque": 1000}, material={"shear_strength": STRENGTH}, radius=3).notches
    assert notch.peak_twist == pytest.approx(45)
    assert notch.apparent_intensity is None
    for failure in notch.criteria.values():
        assert failure.load_factor == pytest.approx(STRENGTH / notch.peak_stress, rel=2e-3)


@pytest.mark.parametrize("load", [{"force": 1000}, {"moment": 1000}])
def test_solved_ring_cracks_agree_with_the_singular_terms(load):
    singular, full = (
        factors(bar(load, ["ffm", "leguillon"], analysis={"stress_field": field}))
        for field in ("singular", "full")
    )
    assert full == pytest.approx(singular, rel=3e-3)


def test_the_full_field_agrees_with_the_singular_terms_at_a_twisted_shoulder():
    shaft = {"kind": "shouldered-shaft", "diameter": 20, "shoulder": 30, "length": 90}
    singular, full = (
        gsif.analyse(
            gsif.make_case(
                specimen=shaft,
                notch={"radius": 0},
                load={"force": 1000, "torque": 6000},
                material=MATERIAL,
                analysis={"criteria": TWISTING, "stress_field": field, "tolerance": 1e-5},
            )
        ).notches[0]
        for field in ("singular", "full")
    )
    assert (singular.stress_field, full.stress_field) == ("singular", "full")
    for name in ("point", "novozhilov"):
        first, second = singular.criteria[name], full.criteria[name]
        assert first.angle < -1  # towards the thin part's own cross-section
        assert second.load_factor == pytest.approx(first.load_factor, rel=5e-3)
        assert second.angle == pytest.approx(first.angle, abs=1)


def test_ffm_3d_twists_as_published_and_stays_beside_the_default():
    """Yosibash and Mittelman (2016) find 41.4° in pure mode III, at an opening of 45°."""
    result = bar({"torque": 1000}, None, opening=45)
    (notch,) = result.notches
    assert result.verdict.criterion == "ffm"
    assert notch.criteria["ffm-3d"].twist == pytest.approx(41.4, abs=1)
    assert notch.criteria.keys() == {*TWISTING, "ffm-3d", "ffm", "leguillon", "g-sigma"}
    assert notch.declined_codes["s-sigma"] == "needs-plane-bulk"
    (pulled,) = bar({"force": 1000}, ["ffm-3d", "ffm"], opening=45).notches
    assert pulled.criteria["ffm-3d"].twist == 0
    assert "ffm-3d" not in pulled.declined


def test_a_squeezed_crack_has_no_answer_and_a_squeezed_notch_has_some():
    load = {"force": -500, "torque": 3000}
    assert not factors(bar(load, opening=0))
    squeezed, free = factors(bar(load)), factors(bar({"torque": 3000}))
    assert squeezed.keys() == {"point", "novozhilov"}
    assert squeezed["point"] > free["point"]


def test_a_held_temperature_is_not_scaled_with_the_torque():
    """Cooling a held bar pulls it, so at failure the same two loads have a factor of 1."""
    points = [[0, -20], [10, -20], [10, -4], [6, 0], [10, 4], [10, 20], [0, 20]]

    def point_method(torque):
        boundary = [
            {"along": points[:2], "fix": "xy"},
            {"along": points[-2:], "fix": "y"},
            {"along": points[-2:], "torque": torque},
        ]
        case = gsif.make_case(
            specimen={"kind": "outline", "points": points},
            boundary=boundary,
            load={"temperature": -3},
            material=MATERIAL | {"expansion": 1e-5},
            analysis={"plane": "axisymmetric", "criteria": ["point"], "tolerance": 1e-4},
        )
        return factors(gsif.analyse(case))["point"]

    assert point_method(1000 * point_method(1000)) == pytest.approx(1, rel=1e-3)


def test_a_squeezed_cavity_splits_at_its_poles():
    block = [[0, -50], [50, -50], [50, 50], [0, 50]]
    case = gsif.make_case(
        specimen={"kind": "outline", "points": [*block, [0, 5], {"through": [5, 0]}, [0, -5]]},
        boundary=[{"along": block[:2], "pressure": 1}, {"along": block[2:], "pressure": 1}],
        material=MATERIAL,
        analysis={"plane": "axisymmetric", "tolerance": 1e-4},
    )
    (notch,) = gsif.analyse(case).notches
    assert notch.peak_point[0] == 0
    assert notch.criteria["point"].load_factor == pytest.approx(
        STRENGTH / notch.peak_stress, rel=3e-3
    )
    assert "meridian" in notch.declined["ffm"]


def test_the_envelope_ends_at_the_loads_that_break_it_alone():
    figure = bar({"force": 500, "torque": 2000}, ["point"]).figures()["envelope"]()
    curve = figure.axes[0].lines[0].get_xydata()
    pulled, twisted = (factors(bar({key: 1}, ["point"]))["point"] for key in ("force", "torque"))
    assert [*curve[0], *curve[-1]] == pytest.approx([pulled, 0, 0, twisted], rel=1e-3)
