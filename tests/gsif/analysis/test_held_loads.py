"""A plate between walls: cooling it is exactly a pull on its ends, so the two routes must agree."""

import math

import numpy as np
import pytest

import gsif
from criteria.solvers.constant_loads import solve_growing

GLASS = {"E": 3000, "nu": 0.35, "expansion": 60e-6, "strength": 70, "Gc": 0.1}
ENDS = [[0, 0], [20, 0]], [[0, 40], [20, 40]]
# What the plate would shrink by if it were free, per kelvin of cooling, in plane stress.
SHRINKAGE = 40 * 60e-6


def plate(notch, pull=0.0, temperature=None, shear=0.0, material=GLASS, criteria=None):
    points = [
        [0, 0],
        [20, 0],
        [20, 40],
        [0, 40],
        {"at": [0, 20], "notch": notch | {"direction": 0}},
    ]
    boundary = [{"along": ENDS[0], "fix": "y"}, {"along": ENDS[1], "displacement": {"y": pull}}]
    if shear:
        boundary += [
            {"along": end, "force": [sign * shear, 0]}
            for end, sign in zip(ENDS, (-1, 1), strict=True)
        ]
    return gsif.analyse(
        gsif.make_case(
            specimen={"kind": "outline", "thickness": 1, "points": points},
            material=material,
            boundary=boundary,
            load={"temperature": temperature},
            analysis={"plane": "stress", "tolerance": 1e-4, "criteria": criteria},
        )
    )


SHARP, ROUND = {"depth": 6, "opening": 60}, {"depth": 6, "opening": 60, "radius": 1}


@pytest.mark.parametrize("notch", [SHARP, ROUND], ids=["sharp", "rounded"])
def test_held_cooling_leaves_the_rest_of_the_pull(notch):
    pulled, cooled = plate(notch, 0.1), plate(notch, temperature=-10)
    both = plate(notch, 0.1, -10)
    assert len(pulled.notches[0].criteria) >= 7
    assert both.notches[0].criteria.keys() == pulled.notches[0].criteria.keys()
    for name, failure in pulled.notches[0].criteria.items():
        critical = 0.1 * failure.load_factor
        assert cooled.notches[0].criteria[name].temperature == pytest.approx(
            -critical / SHRINKAGE, rel=2e-3
        )
        rest = (critical - 10 * SHRINKAGE) / 0.1
        assert both.notches[0].criteria[name].load_factor == pytest.approx(rest, rel=2e-3)
    assert both.verdict.low is None
    rest = pulled.body.load_factor - 10 * SHRINKAGE / 0.1
    assert both.body.load_factor == pytest.approx(rest, rel=2e-3)
    share = 1 + 10 * SHRINKAGE / 0.1
    assert both.reactions[0].force[1] == pytest.approx(
        share * pulled.reactions[0].force[1], rel=1e-4
    )
    assert "envelope" not in both.figures()


def test_heating_that_closes_the_notch_must_first_be_pulled_out():
    pulled, both = plate(SHARP, 0.1), plate(SHARP, 0.1, 200)
    more = pulled.verdict.load_factor + 200 * SHRINKAGE / 0.1
    assert both.verdict.load_factor == pytest.approx(more, rel=1e-4)


def test_cooling_alone_has_already_broken_it():
    critical = plate(SHARP, temperature=-1).verdict.temperature
    result = plate(SHARP, 0.1, 3 * critical)
    assert (result.verdict.load_factor, result.verdict.place) == (0, "notches.0")
    assert result.verdict.temperature == pytest.approx(critical, rel=1e-6)
    assert any("alone has already broken it" in warning for warning in result.warnings)
    assert result.figures()["criteria"]().axes


@pytest.mark.slow
def test_a_roots_peak_moves_as_the_load_grows():
    """Under the loads at failure, applied together, the factor is 1 and the peak is the same."""
    names = ["ffm", "point"]
    held = plate(ROUND, temperature=-10, shear=1, criteria=names).notches[0]
    for name in names:
        failure = held.criteria[name]
        together = plate(ROUND, 10 * SHRINKAGE, shear=failure.load_factor, criteria=names).notches[
            0
        ]
        assert together.criteria[name].load_factor == pytest.approx(1, rel=2e-3)
        assert math.dist(failure.point, together.peak_point) < 0.02
        assert math.dist(failure.point, held.peak_point) > 0.1


def test_the_root_of_a_criterion_that_adds_its_loads_in_squares():
    def factor(weights):
        return 1 / (np.hypot(*weights) or 1e-300)

    assert solve_growing(factor, np.array([0.6, 0]), np.array([0, 1e-4])) == pytest.approx(8e3)
    assert solve_growing(factor, np.array([1.2, 0]), np.array([0, 1.0])) == 0
    assert solve_growing(lambda _: math.inf, np.array([1.0, 0]), np.array([0, 1.0])) == math.inf
