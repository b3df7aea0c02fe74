import math
from dataclasses import replace

import numpy as np
import pytest

from criteria.catalogue import criterion_names, predict
from criteria.prediction import MissingConstantError
from extraction.sharp.singular_state import SharpState
from specimens.base.arrays import heading
from specimens.materials.isotropic import Elasticity, Material

STRENGTH, TOUGHNESS = 115.0, 43.0
PMMA = Material(Elasticity(3000, 0.3), STRENGTH, TOUGHNESS)
NAMES = [name for name in criterion_names() if name != "dunn"]
DIRECTED = [name for name in NAMES if name != "sed"]


def failure(name, opening, *gsifs, material=PMMA):
    return predict(name, SharpState(opening, np.array(gsifs, float), material.elasticity), material)


@pytest.mark.parametrize("plane", ["strain", "stress"])
@pytest.mark.parametrize("name", NAMES)
def test_a_crack_in_mode_i_fails_at_the_toughness(name, plane):
    material = replace(PMMA, elasticity=Elasticity(3000, 0.3, plane))
    found = failure(name, 0, (math.tau**-0.5, 0), material=material)
    assert found.load_factor == pytest.approx(TOUGHNESS, rel=1e-9)


@pytest.mark.parametrize("name", DIRECTED)
def test_a_flat_face_fails_at_the_strength(name):
    assert failure(name, 179.999, (1, 0)).load_factor == pytest.approx(STRENGTH, rel=1e-3)


def test_mode_i_forms_at_a_right_angle():
    """Equations 9, 11 and 12 of Yosibash et al. (2004), with E′ H11 from an independent model."""
    alpha, energy = 0.544483737, 5.4624
    distance = 2 / math.pi * (TOUGHNESS / STRENGTH) ** 2
    leguillon = (TOUGHNESS**2 / energy) ** (1 - alpha) * STRENGTH ** (2 * alpha - 1)
    wanted = {
        "novozhilov": alpha * STRENGTH * distance ** (1 - alpha),
        "point": STRENGTH * (distance / 4) ** (1 - alpha),
        "leguillon": leguillon,
        "ffm": leguillon * alpha ** (2 * alpha - 1),
        "g-sigma": leguillon * (2 * alpha) ** (alpha - 1),
    }
    found = {name: failure(name, 90, (1, 0)).load_factor[0] for name in wanted}
    assert found == pytest.approx(wanted, rel=1e-5)
    length = (TOUGHNESS / STRENGTH) ** 2 / energy
    assert failure("leguillon", 90, (1, 0)).length == pytest.approx(length, rel=1e-5)


@pytest.mark.parametrize("name", ["novozhilov", "point"])
def test_a_sheared_crack_turns_by_70_53_degrees(name):
    """Erdogan and Sih (1963): cos θ = 1/3, at K_II = √3/2 K_Ic."""
    found = failure(name, 0, (0, math.tau**-0.5))
    assert found.angle == pytest.approx(-math.acos(1 / 3), abs=1e-6)
    assert found.load_factor == pytest.approx(math.sqrt(3) / 2 * TOUGHNESS, rel=1e-9)


def test_a_sheared_crack_turns_by_sihs_angle():
    """Sih (1974): cos θ = (κ − 1)/6."""
    assert failure("s-sigma", 0, (0, 1)).angle == pytest.approx(-math.acos(0.8 / 6), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "opening", "factor", "digits"),
    # Exact values from an independent model, and the SED factors of Campagnolo and Berto (2017).
    [
        ("leguillon", 0, 0.812, 3),
        ("leguillon", 60, 1.597, 3),
        ("leguillon", 100, 2.207, 3),
        ("ffm", 0, 0.812, 3),
        ("ffm", 60, 1.382, 3),
        ("ffm", 100, 2.165, 3),
        ("sed", 0, 0.87, 2),
        ("sed", 100, 2.27, 2),
    ],
)
def test_mode_ii_factors(name, opening, factor, digits):
    unit = Material(PMMA.elasticity, strength=1.0, toughness=1.0, shear_strength=0.8)
    found = failure(name, opening, (0, math.tau**-0.5), material=unit)
    assert round(found.load_factor[0], digits) == factor


def test_sed_fails_a_sheared_crack_at_the_given_mode_ii_toughness():
    material = replace(PMMA, shear_strength=70.0, toughness_ii=50.0)
    assert failure("sed", 0, (0, math.tau**-0.5), material=material).load_factor == pytest.approx(
        50
    )


@pytest.mark.parametrize("opening", [0, 70, 130])
@pytest.mark.parametrize("name", NAMES)
def test_the_sign_of_a2_only_mirrors_the_crack(name, opening):
    found = failure(name, opening, (1, 0.8), (1, -0.8))
    assert found.found.all()
    assert found.load_factor[0] == pytest.approx(found.load_factor[1], rel=1e-7)
    if name in DIRECTED:
        assert found.angle[0] < 0
        assert found.angle[0] == pytest.approx(-found.angle[1], abs=1e-6)


@pytest.mark.parametrize("name", NAMES)
def test_mixed_mode_meets_mode_i(name):
    pure, mixed = failure(name, 60, (1, 0)), failure(name, 60, (1, 0), (1, 1e-5))
    assert mixed.load_factor == pytest.approx(pure.load_factor[0], rel=1e-8)
    assert mixed.length == pytest.approx(pure.length[0], rel=1e-7)


def test_the_direction_is_that_of_least_load():
    """Against a search by brute force over the angle and the length."""
    state = SharpState(45, np.array([[1.0, -0.4]]))
    angle, length = np.meshgrid(np.radians(np.arange(-60, 60, 0.25)), np.geomspace(0.01, 0.05, 900))
    paths = state.paths(angle.reshape(1, -1))
    length = length.reshape(1, -1)
    by_stress = STRENGTH / paths.stress(length)[..., 1]
    loads = np.maximum(by_stress, TOUGHNESS / np.sqrt(paths.mean_release_rate(length)))
    found = predict("leguillon", state, PMMA)
    assert found.load_factor[0] <= loads.min() < found.load_factor[0] * (1 + 1e-4)
    assert found.angle[0] == pytest.approx(angle.flat[loads.argmin()], abs=math.radians(0.5))


@pytest.mark.parametrize("opening", [0, 102.5, 102.5466, 102.6, 150, 179.9])
@pytest.mark.parametrize("name", NAMES)
def test_every_mix_has_a_sane_answer_or_none(name, opening):
    gsifs = heading(np.radians(np.arange(0, 360, 15))).round(15)
    found = failure(name, opening, *gsifs)
    assert np.isfinite(found.load_factor).all()
    assert not found.found[gsifs[:, 0] < -0.5 * (opening > 0)].any()
    assert found.found[0]
    assert (found.load_factor[found.found] < 10 * STRENGTH).all()
    if opening > 102.55:
        assert not found.found[gsifs[:, 0] == 0].any()


def test_dunn_needs_its_own_opening_and_mode_i():
    material = Material(critical_gsifs=((60.0, 16.0), (90.0, 20.0)))
    found = failure("dunn", 90, (4, 0), (4, 8), material=material)
    assert found.load_factor[0] == 5
    assert found.found.tolist() == [True, False]
    with pytest.raises(MissingConstantError, match="at 75°"):
        failure("dunn", 75, (4, 0), material=material)


def test_like_notches_share_a_prediction_but_not_their_fields():
    together = failure("ffm", 60, (1, 0.5), (4, 2)).load_factor
    alone = [failure("ffm", 60, gsifs).load_factor[0] for gsifs in ((1, 0.5), (4, 2))]
    assert alone == pytest.approx(together, rel=1e-10)
    for density in (1.0, 4.0):
        state = SharpState(0, np.array([[1.0, 0.0]]), PMMA.elasticity, lambda *_, w=density: w)
        wanted = STRENGTH / math.sqrt(2 * 3000 * density)
        assert predict("sed", state, PMMA).load_factor == pytest.approx(wanted)
