"""The verdicts of seeded random parts, against equilibrium and against their near neighbours.

A test's name has its seed and its features. `random_part(seed).case()` gives the case.
"""

import math
from dataclasses import replace
from functools import cache

import pytest

import gsif
from tests.validation.equilibrium_witness import Witness
from tests.validation.random_parts import (
    AXES,
    Circle,
    Notch,
    Part,
    combinations,
    features_of,
    random_part,
    upper_part,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SEEDS = range(500)
QUICK = (1, 3, 7, 13, 16, 18, 19, 27)
#: The witness integrates a finite-element stress into singular points. The tests at the end of this
#: file hold its means to half of this, against forces and moments that are known from statics.
QUADRATURE_SLACK = 0.01
#: Two neighbours may be judged by different routes, and each route is good to 1 %.
STEP = 0.02
TINY = 1e-4
#: The loads stress a part to about its strength, so one with a greater factor never breaks.
UNBREAKABLE = 1e3


def analyse(part):
    """All the criteria are left on, because which of them gives the verdict is under test too."""
    return gsif.analyse(part.case(tolerance=1e-4))


@cache
def outcome(seed):
    """Return the verdict of that seed, and all that its result says besides."""
    result = analyse(random_part(seed))
    assert result.to_dict()
    return result.verdict, [*result.warnings, *result.diagnostics]


def seeds(applies=lambda part: True):
    return [
        pytest.param(
            seed,
            id="-".join([str(seed), *features_of(seed).values()]),
            marks=[] if seed in QUICK else pytest.mark.slow,
        )
        for seed in SEEDS
        if applies(random_part(seed))
    ]


def load_factor(verdict):
    return min(verdict.load_factor, UNBREAKABLE) if verdict else UNBREAKABLE


def assert_no_step(part, verdict, neighbour, step=STEP):
    """Assert that the `neighbour` of a part breaks at nearly the load of the part's `verdict`."""
    other = analyse(neighbour).verdict
    first, second = load_factor(verdict), load_factor(other)
    scale = max(first, second)
    if scale == 0:
        assert other.temperature == pytest.approx(verdict.temperature, rel=step)
    elif abs(second - first) > step * scale and part.growing_loads != list(part.loads):
        # A constant temperature may use up most of the strength. The load is then a small
        # remainder, so its error is measured against the load with no temperature.
        whole = analyse(part.under(part.growing_loads)).verdict
        scale = max(scale, whole.load_factor) if whole else scale
    assert abs(second - first) <= step * scale, f"{verdict}\nbecomes\n{other}"


def with_fictitious_bond(part, region):
    """The bond has no shear strength, so it is never weaker than the material on the same plane."""
    material = part.materials[0]
    bond = {key: material[key] for key in ("strength", "Gc")}
    return replace(part, materials=(material, material), region=region, bond=bond)


def has_a_load_on_its_ends(part):
    return part.growing_loads != ["temperature"]


@pytest.mark.parametrize("seed", seeds())
def test_no_cut_and_no_bond_is_overloaded_at_the_verdict(seed):
    part, (verdict, said) = random_part(seed), outcome(seed)
    if verdict is None:
        assert said, "there is no verdict, and nothing says so"
        return
    assert 0 <= verdict.load_factor < 1e6, "only rounding errors stress this part"
    constant_factor = 1.0
    if verdict.load_factor == 0:
        constant_factor = verdict.temperature / part.loads["temperature"]
        assert 0 < constant_factor <= 1
    ratio, cut = Witness(part).worst(verdict.load_factor, constant_factor)
    assert ratio <= 1 + QUADRATURE_SLACK, f"{cut} carries {ratio:.3f} of its strength at {verdict}"


@pytest.mark.parametrize(
    "seed", seeds(lambda p: p.is_round and "torque" not in p.loads and has_a_load_on_its_ends(p))
)
def test_a_tiny_torque_changes_nothing(seed):
    part = random_part(seed)
    assert_no_step(part, outcome(seed)[0], part.with_loads(torque=TINY * part.nominal("torque")))


@pytest.mark.parametrize("seed", seeds(lambda part: "temperature" not in part.loads))
def test_a_tiny_temperature_changes_nothing(seed):
    part = random_part(seed)
    change = (-1) ** seed * TINY * part.nominal("temperature")
    assert_no_step(part, outcome(seed)[0], part.with_loads(temperature=change))


@pytest.mark.parametrize("seed", seeds(lambda part: part.gap and not part.gap.radius))
def test_a_tiny_radius_changes_nothing(seed):
    part = random_part(seed)
    rounded = replace(part.gap, radius=2e-3 * min(part.shortest_length, part.gap.depth))
    assert_no_step(part, outcome(seed)[0], replace(part, gap=rounded))


@pytest.mark.parametrize("seed", seeds(lambda part: part.region and has_a_load_on_its_ends(part)))
def test_a_tiny_contrast_of_materials_changes_nothing(seed):
    """The bond keeps its own constants, between materials that are alike or nearly so."""
    part = random_part(seed)
    body = part.materials[0]
    nearly = body | {key: body[key] * (1 + 10 * TINY) for key in ("E", "nu", "expansion")}
    alike = replace(part, materials=(body, body))
    assert_no_step(alike, analyse(alike).verdict, replace(part, materials=(body, nearly)))


@pytest.mark.parametrize("place", ["through_the_notch", "elsewhere"])
@pytest.mark.parametrize("seed", seeds(lambda part: not part.region))
def test_a_fictitious_interface_changes_nothing(seed, place):
    part = random_part(seed)
    region = upper_part(part, 0.0)
    if place == "elsewhere":
        inclusion = Circle((part.width / 2, 1.2 * part.width), part.width / 4)
        region = inclusion if seed % 2 else upper_part(part, part.width)
    assert_no_step(part, outcome(seed)[0], with_fictitious_bond(part, region))


@pytest.mark.parametrize("seed", seeds(lambda part: part.is_round and "moment" in part.loads))
def test_a_reversed_moment_breaks_a_round_body_at_the_same_load(seed):
    """It is the same problem after half a turn, so only the searches' own precision may differ."""
    part = random_part(seed)
    assert_no_step(part, outcome(seed)[0], part.with_loads(moment=-part.loads["moment"]), step=2e-3)


def test_the_samples_cover_the_features():
    assert len(combinations()) <= len(SEEDS)
    for axis, features in AXES.items():
        quick = {name for seed in QUICK for name in features_of(seed)[axis].split("+")}
        assert quick == {name for names in features for name in names.split("+")}


# The witness itself is tested on parts whose limits follow from statics.

BRITTLE = {"E": 3000, "nu": 0.35, "expansion": 6e-5, "strength": 70, "Gc": 0.15}
METAL = {"E": 70000, "nu": 0.33, "expansion": 2.3e-5, "strength": 400, "Gc": 10}
NOTCHED = Part(5, (BRITTLE,), gap=Notch(5, depth=3, opening=60, radius=0))
CRACKED_BAR = replace(NOTCHED, plane="axisymmetric", gap=Notch(5, depth=3, opening=0, radius=0))
BONDED = Part(
    5,
    (METAL, BRITTLE),
    region=upper_part(NOTCHED, 0.0),
    bond={"strength": 10, "shear_strength": 6, "Gc": 0.03},
)
BONDED_BAR = replace(BONDED, plane="axisymmetric")
LIKE_BAR = replace(BONDED_BAR, materials=(BRITTLE, BRITTLE))
#: A part, and the load factor at which its weakest cut reaches its strength.
LIMITS = {
    "a cracked bar's neck": (CRACKED_BAR.with_loads(force=1), 70 * math.pi * 2**2),
    "a bent neck, hinged at its back": (NOTCHED.with_loads(moment=1), 70 * 2**2 / 2),
    "a heated bond": (BONDED.with_loads(force=1, temperature=20), 10 * 5),
    "a groove on a bond": (
        replace(BONDED_BAR, gap=Notch(5, depth=1.5, opening=60, radius=0.3)).with_loads(force=1),
        10 * math.pi * 3.5**2,
    ),
    # A stress that grows with the radius has a mean of two thirds of its value at the rim.
    "a twisted bond": (BONDED_BAR.with_loads(torque=1), 1.5 * 6 * math.pi * 5**3 / 2),
    "the far side of a bent bond": (
        LIKE_BAR.with_loads(force=1, moment=-1),
        10 / (1 / (math.pi * 5**2) + 2 / 3 * 4 / (math.pi * 5**3)),
    ),
}


@pytest.mark.parametrize("name", LIMITS)
def test_the_witness_finds_a_known_limit_and_rejects_a_load_above_it(name):
    part, limit = LIMITS[name]
    witness = Witness(part)
    assert witness.worst(limit)[0] == pytest.approx(1, abs=QUADRATURE_SLACK / 2)
    assert witness.worst(1.02 * limit)[0] > 1 + QUADRATURE_SLACK
