"""What is done for speed gives the same answers as the long way round."""

import numpy as np
import pytest

import gsif
from meshing.plane import sizing


def slanted_crack(x):
    """A pulled square with a crack through its centre, which is at (x, 0)."""
    corners = [[x - 10, -10], [x + 10, -10], [x + 10, 10], [x - 10, 10]]
    case = gsif.make_case(
        specimen={"kind": "outline", "thickness": 1, "points": corners}
        | {"cracks": [[[x - 3, -2], [x + 3, 2]]]},
        boundary=[
            {"along": corners[:2], "traction": [0, -1]},
            {"along": corners[2:], "traction": [0, 1]},
        ],
        material={"E": 8050, "nu": 0.2, "strength": 27.5, "toughness": "1 MPa*m^0.5"},
        analysis={"criteria": ["ffm", "sed"], "stress_field": "full"},
    )
    return gsif.analyse(case)


def test_a_tip_has_the_answers_of_its_image_under_a_half_turn():
    centred, shifted = slanted_crack(0), slanted_crack(1)
    assert centred.specimen.outline.half_turn
    assert not shifted.specimen.outline.half_turn
    for ours, own in zip(centred.notches, shifted.notches, strict=True):
        assert pytest.approx((own.A1, own.A2), rel=2e-6) == (ours.A1, ours.A2)
        for name, failure in ours.criteria.items():
            assert failure.load_factor == pytest.approx(own.criteria[name].load_factor, rel=3e-4)
        assert ours.criteria["ffm"].angle == pytest.approx(own.criteria["ffm"].angle, abs=0.05)


def test_long_elements_along_a_thin_layer_keep_the_bound_true(monkeypatch):
    def solved(tolerance):
        case = gsif.make_case(
            specimen={"kind": "chip", "length": 8, "substrate": 1, "width": 4, "height": 0.6}
            | {"layer": 0.002},
            load={"temperature": -100},
            material={"E": 70000, "nu": 0.33, "expansion": 23e-6},
            adhesive={"E": 3000, "nu": 0.35, "expansion": 60e-6},
            chip={"E": 130000, "nu": 0.28, "expansion": 2.6e-6},
            analysis={"criteria": [], "tolerance": tolerance},
        )
        return gsif.analyse(case)

    long = solved(1e-4)
    monkeypatch.setattr(sizing, "_LAYER_SHARE", 0.0)
    short = solved(1e-6)
    assert (
        len(long.solved.solution.coarse.triangles) < len(short.solved.solution.coarse.triangles) / 2
    )
    for corner in long.specimen.outline.junctions:
        ours, truth = long.solved.tip(corner), short.solved.tip(corner)
        assert (abs(ours.coefficients - truth.coefficients) <= abs(ours.errors)).all()
    inside = np.column_stack([np.linspace(0, 1.99, 200), np.full(200, 0.0007)])
    ours, truth = (result.solved.field.at(inside).stress for result in (long, short))
    assert ours == pytest.approx(truth, abs=1e-3 * np.abs(truth).max())
