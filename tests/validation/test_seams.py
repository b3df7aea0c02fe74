"""Parts where two features meet, against statics, closed forms and an independent model."""

import math

import numpy as np
import pytest

import gsif

GRAPHITE = {"E": 8050, "nu": 0.2, "strength": 27.5, "toughness": "1 MPa*m^0.5"}
RESIN = {"E": 3000, "nu": 0.35, "expansion": 6e-5, "strength": 70, "Gc": 0.15}
METAL = {"E": 70000, "nu": 0.33, "expansion": 2.3e-5, "strength": 400, "Gc": 10}
ROD = [[0, -20], [5, -20], [5, 20], [0, 20]]
UPPER = [[-1, 0], [6, 0], [6, 21], [-1, 21]]
DISC = {"kind": "brazilian-disc", "diameter": 60, "thickness": 8}
SEMICIRCLE = {"kind": "semicircular-bend", "diameter": 100, "thickness": 20, "span": 43}


def analysed(analysis=(), **tables):
    return gsif.analyse(gsif.make_case(analysis={"tolerance": 1e-4} | dict(analysis), **tables))


def rod(points=ROD, material=RESIN, criteria=None, plane="axisymmetric", loads=(), **tables):
    specimen = {"kind": "outline", "points": points} | (
        {} if plane == "axisymmetric" else {"thickness": 1}
    )
    ends = [
        {"along": along}
        | {key: (sign * np.array(size)).tolist() for key, size in dict(loads).items()}
        for sign, along in ((-1, points[:2]), (1, points[-2:]))
    ]
    analysis = {"plane": plane, "criteria": criteria}
    return analysed(analysis, specimen=specimen, material=material, boundary=ends, **tables)


def grooved(**notch):
    return [
        *ROD[:2],
        {"at": [5, 0], "notch": {"depth": 1.5, "opening": 60, "direction": 180} | notch},
        *ROD[2:],
    ]


@pytest.mark.parametrize(
    ("specimen", "notch", "angle", "load", "turn"),
    [(DISC, {}, {"angle": 10}, 1957.41, 34.23), (SEMICIRCLE, {"tilt": 34}, {}, 5536.83, -62.75)],
    ids=["disc", "semicircle"],
)
def test_the_mixed_mode_specimens_feel_the_stress_along_their_cracks(
    specimen, notch, angle, load, turn
):
    """The values are of an hp model on NGSolve, with the crack drawn and solved."""
    notch = {"depth": 15, "opening": 0} | notch
    result = analysed(
        specimen=specimen, notch=notch, material=GRAPHITE, load={"force": 1e3} | angle
    )
    assert result.verdict.load == pytest.approx(load, rel=3e-3)
    assert result.verdict.angle == pytest.approx(turn, abs=1)
    assert "the full field" in result.report().tables[
        "gsifs" if notch.get("tilt") else "notch-1-gsifs"
    ].column("mode I")


def random_specimen(seed):
    """Its process zone is so small that either field may be chosen."""
    random = np.random.default_rng([2, seed])
    opening, share, other = random.choice([0, random.uniform(10, 140)]), *random.uniform(0, 1, 2)
    sizes = {"length": 120, "thickness": 1}
    tables = [
        (
            {"kind": "bend", **sizes, "height": 20, "span": 80},
            {"depth": 1 + 14 * share, "offset": 20 * other},
            {},
        ),
        ({"kind": "arcan", **sizes, "width": 50}, {"depth": 2 + 18 * share}, {"angle": 90 * other}),
        (DISC, {"depth": 4 + 16 * share, "opening": opening / 3}, {"angle": 25 * other}),
        (SEMICIRCLE, {"depth": 10 + 20 * share, "opening": 0, "tilt": 35 * other}, {}),
        (
            {"kind": "compact-tension", "width": 50, "thickness": 1},
            {"depth": 15 + 27 * share, "opening": 0},
            {},
        ),
        (
            {"kind": "round-bar", "diameter": 30, "length": 120},
            {"depth": 2 + 10 * share},
            {"torque": 3 * other * (seed % 4 > 1)},
        ),
    ]
    specimen, notch, load = tables[seed % len(tables)]
    strength = 30 / math.sqrt(10 ** random.uniform(-2.5, -0.7))
    material = {"E": 7e4, "nu": 0.3, "strength": strength, "toughness": "30 MPa*mm^0.5"}
    notch = {"opening": min(opening, 100) if seed % 6 in (0, 1, 5) else opening} | notch
    return {"specimen": specimen, "notch": notch, "load": {"force": 1} | load, "material": material}


@pytest.mark.parametrize(
    "seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, 200))]
)
def test_the_default_is_within_one_per_cent_and_two_degrees_of_the_full_field(seed):
    names = ["ffm", "leguillon", "g-sigma", "s-sigma", "point", "novozhilov"]
    auto, full = (
        analysed(
            {"stress_field": field, "criteria": names, "tolerance": 1e-5}, **random_specimen(seed)
        )
        for field in ("auto", "full")
    )
    for first, second in zip(auto.notches, full.notches, strict=True):
        assert first.criteria.keys() == second.criteria.keys()
        for name, failure in first.criteria.items():
            assert failure.load_factor == pytest.approx(second.criteria[name].load_factor, rel=0.01)
            assert failure.angle == pytest.approx(second.criteria[name].angle, abs=2)
    assert auto.verdict.load_factor == pytest.approx(full.verdict.load_factor, rel=0.005)


def test_a_crack_in_torsion_breaks_when_mode_iii_releases_gc():
    """G = K_III²/2μ and Gc = K_Ic²/E′, so K_III = K_Ic √(1 − ν), whichever field is used."""
    bar = {"kind": "round-bar", "diameter": 20, "length": 80}
    material = {"E": 7e4, "nu": 0.24, "strength": 900, "toughness": "30 MPa*mm^0.5"}
    tables = {"specimen": bar, "notch": {"depth": 4, "opening": 0}, "material": material}
    for field in ("singular", "full"):
        result = analysed(
            {"stress_field": field, "criteria": ["ffm"]}, load={"torque": 1e3}, **tables
        )
        critical = result.verdict.load_factor * result.notches[0].K_III
        assert critical == pytest.approx(30 * math.sqrt(0.76), rel=1e-3)
        assert result.verdict.twist == pytest.approx(45)


@pytest.mark.parametrize("loads", [{"torque": 1e3}, {"force": [0, 500], "torque": 1e3}])
def test_a_twisted_groove_tends_to_the_sharp_notch(loads):
    sharp, rounded = (
        rod(grooved(radius=r), criteria=["ffm", "sed"], loads=loads) for r in (0, 1e-4)
    )
    assert rounded.verdict.load_factor == pytest.approx(sharp.verdict.load_factor, rel=5e-3)


@pytest.mark.parametrize("material", [RESIN, METAL], ids=["like", "unlike"])
def test_a_twisted_bond_parts_when_its_rim_reaches_the_shear_strength(material):
    """Saint-Venant's field is exact for a butt joint of any two materials."""
    tables = {"region": [{"points": UPPER, "material": RESIN}]}
    tables["interface"] = [{"strength": 20, "shear_strength": 10, "Gc": 0.03}]
    result = rod(material=material, loads={"torque": 10 * math.pi * 5**3 / 2}, **tables)
    assert result.verdict.load_factor == pytest.approx(1, rel=1e-3)
    assert result.verdict.point == pytest.approx((5, 0))


@pytest.mark.parametrize("sense", [1, -1])
def test_a_bent_shaft_breaks_on_whichever_side_is_stretched(sense):
    result = rod(
        loads={"moment": sense * 70 * math.pi * 5**3 / 4, "force": [0, 70 * math.pi * 5**2]}
    )
    assert result.verdict.load_factor == pytest.approx(0.5, rel=1e-4)
    assert ("far-side-shown" in [one.code for one in result.diagnostics]) == (sense < 0)


def test_a_shafts_thin_end_breaks_on_the_side_that_its_fillet_does_not_show():
    """The end carries 4M/(πR³) = 200 MPa, and the fillet's moment is of the other sign."""
    points = [[0, -40], [3, -40], [9, -5], [9, 5], {"at": [5, 5], "radius": 2}, [5, 40], [0, 40]]
    moments = {((0, -40), (3, -40)): 4241, ((0, 40), (5, 40)): 1000, ((7.5, 5), (9, 5)): -5241}
    result = analysed(
        {"plane": "axisymmetric", "criteria": ["point"]},
        specimen={"kind": "outline", "points": points},
        material=RESIN,
        boundary=[
            {"along": np.array(ends).tolist(), "moment": size} for ends, size in moments.items()
        ],
    )
    assert result.verdict.load_factor == pytest.approx(70 / 200, rel=0.05)
    assert result.notches[0].criteria and "other side" in " ".join(result.warnings)


def test_a_neck_that_is_thinner_than_the_process_zone_carries_no_more_than_its_strength():
    """Its stress is σ/2 over √(1 − ρ²), whose mean over the outer 45 % gives the safe bound."""
    result = rod(grooved(depth=4.95, opening=0), loads={"force": [0, 70 * math.pi * 0.05**2]})
    assert result.verdict.load_factor == pytest.approx(0.9 / math.acos(0.55), rel=5e-3)


def test_a_peak_that_a_constant_load_makes_counts_though_the_other_loads_would_hide_it():
    """Heating pulls the middle of this bond, until the force has made the corners the peaks."""
    tables = {"region": [{"points": UPPER, "material": RESIN | {"strength": 200, "Gc": 5}}]}
    tables |= {"interface": [{"strength": 40, "Gc": 0.03}], "plane": "strain", "material": METAL}
    tables["criteria"] = ["novozhilov"]
    heated = rod(loads={"force": [0, 200]}, load={"temperature": 170}, **tables)
    pulled = rod(loads={"force": [0, 200]}, **tables)
    both, pull = (one.field.at([2.5, 0]).stress[1] for one in (heated, pulled))
    assert heated.verdict.load_factor == pytest.approx((40 - both + pull) / pull, rel=1e-3)


@pytest.mark.parametrize("bond", [None, {"strength": 70, "Gc": 0.15}], ids=["bare", "bonded"])
def test_a_fictitious_interface_through_a_root_changes_nothing(bond):
    tables = {"points": grooved(radius=0.3), "loads": {"force": [0, 100]}, "plane": "strain"}
    tables["criteria"] = ["ffm"]
    cut = rod(
        region=[{"points": UPPER, "material": RESIN}], interface=[bond] if bond else [], **tables
    )
    assert cut.verdict.load_factor == pytest.approx(rod(**tables).verdict.load_factor, rel=2e-3)
    assert cut.verdict.is_bounded


def test_a_place_of_which_nothing_is_known_leaves_no_holds():
    region = [{"points": [[-1, 9], [6, 9], *UPPER[2:]], "material": METAL}]
    result = rod(grooved(), loads={"force": [0, 10]}, region=region, criteria=["point"])
    assert result.verdict.load_factor > 1 and not result.verdict.is_bounded
    assert "holds" not in " ".join(result.summary) and "not known" in result.summary[1]


@pytest.mark.parametrize(("diameter", "tolerance"), [(80, 1e-6), (50, 1e-4), (30, 1e-2)])
def test_a_line_load_raises_no_false_peak_in_a_disc(diameter, tolerance):
    """Hertz's field has no tension above 2P/(πDt)."""
    tables = {"specimen": DISC | {"diameter": diameter}, "notch": {"depth": 0.1, "opening": 0}}
    analysis = {"tolerance": tolerance, "criteria": ["point"]}
    result = analysed(analysis, material="pmma-2004", load={"force": 1000}, **tables)
    assert not result.body or result.body.stress < 1.02 * 2000 / (math.pi * diameter * 8)


@pytest.mark.parametrize(
    "loads",
    [{(49, 0): 50, (51, 0): 50}, {(50, 3): 100}, {(40, 10): 50, (60, 10): 50}],
    ids=["two hooks", "a pin inside", "four points"],
)
def test_point_loads_hide_no_true_peak(loads):
    """Beam theory is good to about a tenth this near to the loads."""
    beam = {"kind": "outline", "thickness": 1, "points": [[-5, 0], [105, 0], [105, 10], [-5, 10]]}
    boundary = [{"at": [0, 0], "fix": "xy"}, {"at": [100, 0], "fix": "y"}]
    boundary += [{"at": list(at), "force": [0, -size]} for at, size in loads.items()]
    result = analysed({"tolerance": 1e-3}, specimen=beam, boundary=boundary, material=RESIN)
    moment = 50 * min(x for x, _ in loads)
    assert result.verdict.load_factor == pytest.approx(70 * 10**2 / 6 / moment, rel=0.12)


def test_a_slightly_curved_bond_is_bounded_by_its_own_strength():
    tables = {"material": METAL, "plane": "strain", "loads": {"force": [0, 100]}}
    tables |= {"interface": [{"strength": 40, "Gc": 0.03}], "criteria": ["point"]}
    bowed = [[0, 0], {"through": [2.5, 0.02]}, [5, 0], [6, 0], *UPPER[2:], [-1, 0]]
    straight, curved = (
        rod(region=[{"points": points, "material": RESIN}], **tables).verdict.load_factor
        for points in (UPPER, bowed)
    )
    assert 0.75 * straight < curved < straight


def test_an_interface_crack_has_one_complex_term_however_small_the_contrast():
    tables = {"points": grooved(opening=0), "plane": "strain", "loads": {"force": [0, 100]}}
    (plain,) = rod(criteria=[], **tables).notches
    for modulus in (3000.1, 3000.3, 3000.5, 3001):
        region = [{"points": UPPER, "material": RESIN | {"E": modulus}}]
        (crack,) = rod(criteria=[], region=region, **tables).notches
        assert crack.G == pytest.approx(plain.K_I**2 * (1 - 0.35**2) / 3000, rel=1e-3)


def test_a_corner_that_cannot_govern_gives_notes_and_no_warning():
    tables = {"specimen": DISC, "notch": {"depth": 15, "opening": 60}, "material": GRAPHITE}
    result = analysed({"criteria": ["point"]}, load={"force": 1000, "angle": 10}, **tables)
    assert not result.warnings and "note" in {one.severity for one in result.diagnostics}


def test_materials_that_expand_alike_have_no_margin_of_rounding_errors():
    tables = {"specimen": {"kind": "outline", "points": ROD, "thickness": 1}, "material": RESIN}
    tables |= {"region": [{"points": UPPER, "material": METAL | {"expansion": 6e-5}}]}
    bond = [{"strength": 40, "Gc": 0.03}]
    result = analysed({"plane": "stress"}, interface=bond, load={"temperature": -100}, **tables)
    assert result.verdict is None and "has no stress" in result.summary[0]
