import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gsif import InputError
from gsif.io import units

ROOT_METRE = math.sqrt(1000)


@pytest.mark.parametrize(
    "unit",
    [
        *("MPa*m^0.5", "MPa√m", "MPa √m", "MPa·m^0.5", "MPa m^0.5", "MPa*m**0.5", "MPa.m^0.5"),
        *("MPa m^(1/2)", "MPa m^1/2", "MPa m1/2", "MPa*sqrt(m)", "MPa m½", "MPa⋅√(m)", "MPa-m^0,5"),
        *("MN/m^1.5", "MN m^-3/2"),
    ],
)
def test_every_spelling_of_a_toughness(unit):
    assert units.to_internal(f"2 {unit}", units.TOUGHNESS) == pytest.approx(2 * ROOT_METRE)


@pytest.mark.parametrize(
    ("text", "dimension", "wanted"),
    [
        ("0.5 in", units.LENGTH, 12.7),
        ("3560µm", units.LENGTH, 3.56),
        ("10 mil", units.LENGTH, 0.254),
        ("2,5 cm", units.LENGTH, 25),
        ("7", units.LENGTH, 7),
        ("−1 kN", units.FORCE, -1000),
        ("1 lbf", units.FORCE, 4.4482216),
        ("124 N/mm²", units.STRESS, 124),
        ("124 N/mm2", units.STRESS, 124),
        ("1 ksi", units.STRESS, 6.8947573),
        ("90°", units.ANGLE, 90),
        ("0.5 rad", units.ANGLE, 28.6478898),
        ("384 J/m^2", units.ENERGY_PER_AREA, 0.384),
        ("1 ksi√in", units.TOUGHNESS, 1.0988435 * ROOT_METRE),
    ],
)
def test_conversions(text, dimension, wanted):
    assert units.to_internal(text, dimension) == pytest.approx(wanted, rel=1e-7)


@pytest.mark.parametrize("unit", ["MPa*m^(1-alpha)", "MPa m^(1−α)", "MPa*m^0.4555", "MPa m^0.46"])
def test_a_gsif_converts_with_its_exact_exponent(unit):
    assert units.to_gsif(f"1 {unit}", 0.5444837) == pytest.approx(1000**0.4555163, rel=1e-6)


def test_a_gsif_in_a_cracks_unit_is_refused():
    with pytest.raises(InputError, match="not the unit of a GSIF"):
        units.to_gsif("1 MPa√m", 0.5444837)


@pytest.mark.parametrize(
    ("value", "dimension", "words"),
    [
        (1.028, units.TOUGHNESS, "needs its unit"),
        ("3 MPa", units.LENGTH, "not the unit of a length"),
        ("3 deg", units.LENGTH, "not the unit of a length"),
        ("3 mm", units.ANGLE, "not the unit of an angle"),
        ("124 mPa", units.STRESS, "millipascal"),
        ("124 Mpa", units.STRESS, "capitals matter"),
        ("2,300 MPa", units.STRESS, "two ways"),
        ("1 m**9**9**9", units.LENGTH, "cannot be read"),
        ("1e999", units.LENGTH, "finite"),
        (10**400, units.LENGTH, "finite"),
        (math.nan, units.LENGTH, "finite"),
        (True, units.LENGTH, "not a number"),
    ],
)
def test_refusals(value, dimension, words):
    with pytest.raises(InputError, match=words):
        units.to_internal(value, dimension)


@pytest.mark.parametrize(
    ("dimension", "units_that_nobody_means"),
    [
        (units.ANGLE, "Grad grad Mrad krad drad mdeg kdeg"),
        (units.LENGTH, "Mm Gm Tm dam min kin Min cin nin kft kmil"),
        (units.FORCE, "dN TN mlb dlb kkgf mkip"),
        (units.STRESS, "dPa cPa nPa uPa dbar Gbar mpsi kksi"),
    ],
)
def test_a_prefix_that_nobody_means_is_no_unit(dimension, units_that_nobody_means):
    for unit in units_that_nobody_means.split():
        with pytest.raises(InputError, match=repr(unit)):
            units.to_internal(f"30 {unit}", dimension)


def test_the_prefixes_that_people_use_have_their_sizes():
    sizes = {"n": 1e-9, "u": 1e-6, "µ": 1e-6, "m": 1e-3, "c": 1e-2, "k": 1e3, "M": 1e6, "G": 1e9}
    for base, prefixes, dimension in [
        ("m", "nuµmck", units.LENGTH),
        ("N", "nuµmckMG", units.FORCE),
        ("Pa", "kMG", units.STRESS),
        ("J/m^2", "nuµmkM", units.ENERGY_PER_AREA),
        ("rad", "uµm", units.ANGLE),
    ]:
        one = units.unit_factor(base, dimension)
        for prefix in prefixes:
            assert units.unit_factor(prefix + base, dimension) == pytest.approx(sizes[prefix] * one)
    assert units.to_internal("2 kilonewtons", units.FORCE) == 2000


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"mMNk*/^()-.,0129 √²e_", "Pa", "sqrt", "in", "nan"]), max_size=9))
def test_any_text_is_a_finite_number_or_refused(pieces):
    try:
        number = units.to_internal("1 " + "".join(pieces), units.LENGTH)
    except InputError as error:
        assert str(error)
    else:
        assert math.isfinite(number)


@pytest.mark.parametrize("exponent", [0.999974, 1.0, 1.000026, 1.148913])
def test_a_gsif_whose_power_is_tiny_or_negative(exponent):
    wanted = 2 * 1000 ** (1 - exponent)
    assert units.to_gsif("2 MPa*m^(1-alpha)", exponent) == pytest.approx(wanted, rel=1e-9)


def test_a_toughness_that_is_typed_without_a_gap():
    assert units.to_internal("2 MPam1/2", units.TOUGHNESS) == pytest.approx(2 * 1000**0.5)


@pytest.mark.parametrize(
    ("unit", "dimension"),
    [
        *((unit, units.LENGTH) for unit in ("mm", "m", "cm", "um", "µm", "in")),
        *((unit, units.STRESS) for unit in ("Pa", "MPa", "GPa")),
        *((unit, units.TOUGHNESS) for unit in ("MPa√m", "GPa*µm^0.5", "Pa m^(1/2)")),
        ("kN", units.FORCE),
        ("N/mm", units.ENERGY_PER_AREA),
    ],
)
def test_the_usual_units_need_no_pint_and_agree_with_it(unit, dimension):
    usual = units._quick_factor(units._normalised(unit), dimension)
    assert usual == pytest.approx(units._pint_factor(unit, dimension), rel=1e-13)


@pytest.mark.parametrize(
    "text",
    [
        "18e-6/K",
        "18e-6 1/°C",
        "18 ppm/K",
        "10 µin/in-°F",
        "18 µm/(m·K)",
        "18e-6 K⁻¹",
        "1e-5 per °F",
    ],
)
def test_an_expansion_as_data_sheets_give_it(text):
    assert units.to_internal(text, units.EXPANSION) == pytest.approx(18e-6, rel=1e-12)


@pytest.mark.parametrize("text", ["-80 K", "-80 °C", "-80 deg C", "-144 °F"])
def test_a_temperature_is_a_change_with_no_offset(text):
    assert units.to_internal(text, units.TEMPERATURE) == pytest.approx(-80, rel=1e-12)
