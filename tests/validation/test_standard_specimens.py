"""The library's specimens against an independent model, closed forms and handbooks.

`independent_values.json` is what `benchmarks/peer_specimens.py` prints. The handbooks themselves
could not be opened: each formula was checked against several public programs that quote it.
"""

import json
import math
from pathlib import Path

import pytest

import gsif

ROWS = json.loads(Path(__file__).with_name("independent_values.json").read_text())[1:]
QUICK = {"material": {"E": 1000, "nu": 0.3}, "analysis": {"tolerance": 1e-5}}


def notches(kind, notch, load=None, **sizes):
    specimen = {"kind": kind, "thickness": 1, **sizes}
    case = gsif.make_case(specimen=specimen, notch=notch, load=load or {}, **QUICK)
    return gsif.analyse(case).notches


def intensities(notch):
    return [math.sqrt(math.tau) * gsif for gsif in (notch.A1, notch.A2)]


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(
            row, id=f"{row['case']['specimen']['kind']}-{n}", marks=[pytest.mark.slow] * (n % 2)
        )
        for n, row in enumerate(ROWS)
    ],
)
def test_against_the_independent_model(row):
    found = gsif.analyse(gsif.make_case(**row["case"], **QUICK)).notches
    notch = next((each for each in found if each.name == "root"), found[0])
    # The model's unfused root is a gap of 0.04°, whose exponent differs from a crack's.
    allowed = 1e-3 if notch.name == "root" else 1e-5 + 2 * row["change"]
    scale = max(map(abs, row["values"].values()))
    for name, value in row["values"].items():
        assert getattr(notch, name) == pytest.approx(value, abs=allowed * scale)


@pytest.mark.parametrize("x", [0.2, 0.5, 0.8])
def test_compact_tension_follows_astm_e399(x):
    """Srawley's (1976) formula is said to be good to 0.5 %."""
    shape = (2 + x) * (0.886 + 4.64 * x - 13.32 * x**2 + 14.72 * x**3 - 5.6 * x**4) / (1 - x) ** 1.5
    [tip] = notches("compact-tension", {"depth": 50 * x, "opening": 0}, width=50)
    assert tip.tip == pytest.approx((50 * x, 0))
    assert intensities(tip)[0] == pytest.approx(shape / math.sqrt(50), rel=5e-3)


@pytest.mark.parametrize("tilt", [0, 30, -70])
def test_a_tilted_crack_feels_the_stress_on_its_plane(tilt):
    notch = {"depth": 1, "opening": 0, "tilt": tilt}
    cos, sin = math.cos(math.radians(tilt)), math.sin(math.radians(tilt))
    wanted = [math.sqrt(math.pi) * cos * part for part in (cos, sin)]
    for tip in notches("centre-notch", notch, {"force": 1000}, length=1000, width=1000):
        assert intensities(tip) == pytest.approx(wanted, abs=4e-5)


def test_a_nearly_flat_crack_in_a_semicircle_is_the_mirror_image_of_its_opposite():
    (left,), (right,) = (
        notches(
            "semicircular-bend", {"depth": 25, "opening": 0, "tilt": tilt}, diameter=100, span=80
        )
        for tilt in (89, -89)
    )
    assert left.A1 > 0
    assert (left.A1, left.A2) == pytest.approx((right.A1, -right.A2), rel=2e-5)


@pytest.mark.parametrize("angle", [0, 15, 30])
def test_a_short_crack_in_a_disc_feels_the_stress_at_its_centre(angle):
    """That is P/(πR) across the load, and three times as much in compression along it."""
    tip = notches("brazilian-disc", {"depth": 0.1, "opening": 0}, {"angle": angle}, diameter=100)[0]
    unit, turn = math.sqrt(0.1 * math.pi) / (50 * math.pi), math.radians(angle)
    wanted = [1 - 4 * math.sin(turn) ** 2, -2 * math.sin(2 * turn)]
    assert [k / unit for k in intensities(tip)] == pytest.approx(wanted, abs=1e-4)


def test_a_slot_with_no_flanks_is_kirschs_hole():
    notch = {"depth": 1, "opening": 0, "radius": 1}
    found = notches("centre-notch", notch, length=2000, width=2000)
    assert [root.stress_concentration_gross for root in found] == pytest.approx([3, 3], rel=2e-5)


@pytest.mark.parametrize(("neck", "radius"), [(50, 5), (40, 8), (45, 15)])
def test_a_shouldered_plate_follows_pilkeys_fit(neck, radius):
    """It is a fit to Peterson's chart of photoelastic tests, hence the wide tolerance."""
    x, y = (60 - neck) / 2 / radius, 1 - neck / 60
    rows = [
        (1.006, 1.008, -0.044),
        (-0.115, -0.584, 0.315),
        (0.245, -1.006, -0.257),
        (-0.135, 0.582, -0.017),
    ]
    wanted = sum((a + b * math.sqrt(x) + c * x) * y**n for n, (a, b, c) in enumerate(rows))
    root = notches("shouldered-plate", {"radius": radius}, length=800, width=60, neck=neck)[0]
    assert root.stress_concentration == pytest.approx(wanted, rel=0.05)


@pytest.mark.parametrize("ligament", [0.05, 0.06, 1e-4])
def test_a_compact_specimen_cut_nearly_through_is_a_bent_ligament(ligament):
    """ASTM E399's formula tends to K = 3.978 P W / b^1.5. A RuntimeWarning fails any test."""
    case = gsif.make_case(
        specimen={"kind": "compact-tension", "width": 50, "thickness": 1},
        notch={"depth": 50 - ligament, "opening": 0},
        material={"name": "pmma-2004"},
        load={"force": 1},
    )
    (tip,) = gsif.analyse(case).notches
    assert intensities(tip)[0] == pytest.approx(3.978 * 50 / ligament**1.5, rel=5e-3)
    if ligament >= 0.05:  # its crack still fits
        assert "ffm" in tip.criteria
