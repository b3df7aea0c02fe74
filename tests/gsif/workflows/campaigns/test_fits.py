import tomllib

import numpy as np
import pytest

import gsif
from gsif.case.model import Draft
from gsif.workflows.campaigns.fits.constants import constants_to_fit
from gsif.workflows.campaigns.fits.responses import _interpolated

BOTH = "strength,toughness"


def broken_by(criterion, case, truth, rows):
    tests = []
    for row in rows:
        result = gsif.analyse(case.replace(row | truth))
        places = (*result.notches, *(result.corners or ()))
        least = min(p.criteria[criterion].load_factor for p in places if criterion in p.criteria)
        tests.append(row | {"failure factor": least})
    return tests


def test_the_lattice_reads_a_cubic_exactly_and_stops_half_way_to_a_gap():
    x = np.array([0.0, 1, 2, 3, 3.4, 5])
    values = np.column_stack([x**3 - x, np.where(x < 4, x**3, np.nan)])
    assert _interpolated(x, values, 2.5, 4) == pytest.approx([13.125, 15.625])
    assert _interpolated(x, values, 4.1, 4)[1] == pytest.approx(4.1**3)
    assert np.isnan(_interpolated(x, values, 4.3, 4)[1])


def test_rounded_notches_give_constants_far_from_the_start_with_progress(bar):
    case = gsif.make_case(**bar, analysis={"criteria": ["point"]})
    truth = {"material.strength": 50, "material.toughness": "2 MPa*m^0.5"}
    tests = broken_by("point", case, truth, [{"notch.radius": r} for r in (0.1, 0.5, 1.5)])
    steps = []
    found = gsif.campaign(case, tests, fit=BOTH, workers=1, progress=lambda *s: steps.append(s))
    values = [each.value for each in found.calibration.constants.values()]
    assert values == pytest.approx([50, 2 * 1000**0.5], rel=2e-3)
    assert [done for done, _ in steps[:9]] == [*range(1, 10)]  # the tests, then each lattice


def test_a_fit_that_does_not_settle_has_no_error_on_tests_left_out_and_no_rank(bar):
    """The loads rise with the opening faster than under any constants whose length fits."""
    case = gsif.make_case(**bar, analysis={"criteria": ["point"], "stress_field": "singular"})
    loads = {0: 100, 60: 200, 90: 900, 120: 30_000}
    tests = [{"opening": angle, "failure load": load} for angle, load in loads.items()]
    found = gsif.campaign(case, tests, fit=BOTH, workers=1)
    (row,) = found.calibration.tables()["fit-errors"].rows
    assert row["test left out [%]"] is None and row["geometry left out [%]"] is None
    assert found.calibration.criterion is None and "does not settle" in found.warnings[-1]


def test_the_saved_material_names_its_criterion(bar, tmp_path):
    case = gsif.make_case(**bar, analysis={"criteria": ["novozhilov"]})
    found = gsif.campaign(case, [{"load": 500}, {"load": 520}], fit="toughness")
    found.calibration.save(tmp_path / "m.toml")
    assert tomllib.loads((tmp_path / "m.toml").read_text())["material"]["criterion"] == "novozhilov"


@pytest.mark.parametrize(
    ("fit", "interfaces", "expected"),
    [
        ("Toughness, material.strength", 1, ("material", ("strength", "toughness"))),
        ("strength", 0, ("material", ("strength",))),
        ("strength", 1, ("interface.0", ("strength",))),
        ("gc,strength", 0, ("", ("strength", "Gc"))),
        ("interface.1.Gc", 2, ("interface.1", ("Gc",))),
        ("strength,Gc", 2, None),
        ("toughness,Gc", 1, None),
        ("material.strength,interface.Gc", 1, None),
    ],
)
def test_which_constants_are_meant(fit, interfaces, expected):
    draft = Draft({"interface": [{"Gc": 1}] * interfaces} if interfaces else {})
    if expected is None:
        with pytest.raises(gsif.InputError):
            constants_to_fit(fit, draft)
    else:
        found = constants_to_fit(fit, draft)
        assert (found.table, found.fitted) == expected


@pytest.mark.slow
def test_many_specimens_and_a_start_that_is_far_off(bar):
    case = gsif.make_case(**bar, analysis={"criteria": ["sed"]})
    truth = {"material.strength": 40, "material.toughness": "2 MPa*m^0.5"}
    rows = [{"notch.radius": radius} for radius in np.geomspace(0.1, 2, 18).tolist()]
    found = gsif.campaign(case, broken_by("sed", case, truth, rows), fit=BOTH, workers=1)
    values = [each.value for each in found.calibration.constants.values()]
    assert values == pytest.approx([40, 2 * 1000**0.5], rel=2e-3)
