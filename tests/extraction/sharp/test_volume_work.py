"""Coefficients under body forces and thermal strains."""

from dataclasses import replace

import numpy as np
import pytest

from extraction.body.solving import solve_notches
from specimens.custom.drawing import Drawing, drawn_specimen
from specimens.custom.loading.boundary_selection import Path
from specimens.custom.loading.conditions import Condition
from specimens.geometry.curves import closed_loop
from specimens.geometry.sketch import Vertex, sketched
from specimens.materials.isotropic import Elasticity
from specimens.model.loads import BodyForce, Pressure, ThermalStrain
from specimens.model.outline import Region

MATERIAL = Elasticity(1000.0, 0.3)
BOX = closed_loop([(0, -4), (4, -4), (4, 4), (0, 4)])
BODIES = {
    "notch": Drawing((closed_loop([(0, -4), (4, -4), (4, 4), (0, 4), (0, 1), (2, 0.5), (0, 0)]),)),
    "crack": Drawing((BOX,), sketched([Vertex((0, 0)), Vertex((2, 1))], False)),
    "curved crack": Drawing(
        (BOX,), sketched([Vertex((0, 0)), Vertex((1, 0.2), 0, True), Vertex((2, 1))], False)
    ),
}


def pulled(drawing, stress=1.0):
    ends = [Condition(Path(((0, y), (4, y))), "pressure", -stress) for y in (-4, 4)]
    return drawn_specimen(drawing, ends, 1).outline


def tip_of(outline, weights=(1.0,), tolerance=1e-5):
    solved = solve_notches(outline, np.array(weights), MATERIAL, 4, tolerance)
    assert solved.solution.relative_error <= tolerance
    return solved.tip(outline.features[0])


@pytest.mark.parametrize("name", BODIES)
def test_a_free_body_of_one_material_feels_no_temperature(name):
    outline = pulled(BODIES[name])
    cold = tip_of(outline)
    warm = tip_of(replace(outline, volume_loads=(ThermalStrain(((0.003, 0.001, 0.002),)),)))
    gaps = np.abs(warm.coefficients - cold.coefficients)
    assert (gaps <= np.abs(warm.errors) + np.abs(cold.errors)).all()
    points = np.array([[3.0, 2.0], [1.0, -2.0]])
    assert warm.field.at(points).stress == pytest.approx(cold.field.at(points).stress, abs=2e-3)


@pytest.mark.parametrize("name", BODIES)
def test_a_body_that_floats_has_no_singular_stress(name):
    """In a fluid as heavy as itself, its stress is the fluid's pressure everywhere."""
    weight = np.array([0.4, -1.0])

    class Buoyancy(Pressure):
        def traction(self, points, normals):
            return -(points @ weight)[..., None] * normals

    outline = pulled(BODIES[name])
    afloat = replace(
        outline,
        notches=(replace(outline.notches[0], plain=False),),
        loads=((*outline.loads[0], *(Buoyancy(curve, 0.0) for curve in outline.curves)),),
        volume_loads=(BodyForce((tuple(weight),)),),
    )
    wet, dry = tip_of(afloat), tip_of(outline)
    assert (np.abs(wet.gsifs - dry.gsifs) <= wet.gsif_errors + dry.gsif_errors).all()


def test_cooling_a_butt_joint_is_pulling_it():
    """In plane strain a pull σ and a change of temperature T leave the two halves unstressed but
    for σ, if their free edges move alike: Δ[(1 + ν) α] T = Δ[ν (1 + ν)/E] σ.
    """
    upper, alphas = Elasticity(50.0, 0.35), (6e-3, 2e-3)
    joint = Drawing(
        (BOX,), regions=(Region((closed_loop([(-1, 0), (5, 0), (5, 5), (-1, 5)]),), upper),)
    )
    stress = (1.35 * alphas[0] - 1.3 * alphas[1]) / (0.35 * 1.35 / 50 - 0.3 * 1.3 / 1000)
    outline = pulled(joint, stress)
    cooling = ThermalStrain(tuple((-alpha,) * 3 for alpha in alphas))
    pull, cold = tip_of(outline), tip_of(replace(outline, loads=((),), volume_loads=(cooling,)))
    assert abs(cold.coefficients - pull.coefficients) <= abs(cold.errors) + abs(pull.errors)
    assert abs(pull.coefficients) > 1e3 * abs(pull.errors)
