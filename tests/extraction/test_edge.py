"""Intensities along an edge: manufactured, in plane strain, and against another program."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.polynomial import Polynomial

import gsif
from extraction.edge import GRID, solve_edges
from extraction.edge_functions import edge_fields
from extraction.quasi_dual import Tube
from fem.prism_space import PrismSpace, SolidField
from meshing.coarse import coarse_mesh
from meshing.grading import graded
from meshing.prisms import extrude
from specimens.bend import bend_bar
from specimens.materials import Elasticity
from specimens.notches import NotchShape
from specimens.solid import extruded

ELASTICITY = Elasticity(1.0, 0.332)
SIZES = {"length": 80, "height": 20, "thickness": 10, "span": 51, "inner_span": 20}
STATIONS = (0.1, 0.25, 0.5)
# At 1000 N, from an independent model on NGSolve 6.2 that is right to about 0.2 %.
REFERENCE = {
    0: [[23.857, 0, 0], [25.093, 0, 0], [25.487, 0, 0]],
    45: [[11.34, 5.361, -11.198], [13.695, 2.726, -10.649], [14.841, 0, -10.369]],
}


def bar(inclination, opening=45, offset=0):
    plane = bend_bar(**SIZES, notch=NotchShape(6, opening), offset=offset, force=1)
    return extruded(plane, SIZES["thickness"], inclination)


def at_stations(solved):
    return solved.edges[0].scaled(1000 / SIZES["thickness"]).only(np.array(STATIONS))


def manufactured_tube(solid, mode, strength, ring):
    """A tube that sees one mode's exact field, and a stretch along the edge."""
    coarse = coarse_mesh(solid.section)
    mesh = graded(coarse, 6 * (coarse.corners == coarse.fans[0].vertex))
    space = PrismSpace(extrude(solid, mesh, 1.0, 2.0), 2)
    tube = Tube(SolidField(space, ELASTICITY, np.zeros(space.shape)), mesh.fans[0], ring)
    section = space.geometry.map(tube.fibres.cells, tube.fibres.reference)[0][:, :, None]
    notch = solid.section.notches[0]
    frame, fields = solid.frame(notch), edge_fields(notch.half_angle, ELASTICITY, (3, 3, 3))

    def at(z):
        local = (space.prisms.place(section, 1.0, z) - solid.edge_point(notch, 0)) @ frame.T
        x, y, along = np.moveaxis(local, -1, 0)
        displacement, stress = fields.at(np.hypot(x, y), np.arctan2(y, x))
        factors = np.stack([strength.deriv(j)(along) for j in range(5)], axis=-1)
        displacement = (factors[..., None] * displacement[..., mode, :, :]).sum(axis=-2)
        stress = (factors[..., None, None] * stress[..., mode, :, :, :]).sum(axis=-3)
        displacement += 5 * local * [-ELASTICITY.nu, -ELASTICITY.nu, 1]
        stress[..., 2, 2] += 5 * ELASTICITY.E
        return displacement @ frame, frame.T @ stress @ frame

    tube.fibres = SimpleNamespace(at=at)
    return tube


@pytest.mark.parametrize(("inclination", "opening"), [(0, 0), (45, 45), (-30, 120)])
@pytest.mark.parametrize("mode", range(3))
def test_a_manufactured_polynomial_is_recovered(inclination, opening, mode):
    solid, strength = bar(inclination, opening), Polynomial([2.0, 0.9, -0.21, 0.011])
    tube = manufactured_tube(solid, mode, strength, ring=4)
    for position in (0.2, 0.7):
        exact = strength(position * solid.edge_length) * np.eye(3)[mode]
        # The duals stop after two or three shadows, which leaves a term in R^(3 − α).
        assert tube.intensities(position, 1.0) == pytest.approx(exact, abs=2e-5 * exact.max())


@pytest.mark.parametrize("opening", [45, pytest.param(102.5466024, marks=pytest.mark.slow)])
def test_held_faces_give_the_plane_strain_answer(opening):
    tables = {"specimen": {"kind": "bend", **SIZES}, "load": {"force": SIZES["thickness"]}}
    case = gsif.make_case(**tables, notch={"depth": 6, "opening": opening, "offset": 14})
    plane = gsif.analyse(case).notches[0]
    (edge,) = solve_edges(replace(bar(0, opening, 14), faces_held=True), ELASTICITY, 0.01).edges
    misses = np.abs(edge.values - [plane.A1, plane.A2, 0])
    assert abs(plane.A2) > 0.02 * plane.A1
    assert (misses <= edge.errors).all() and edge.relative_error < 0.01
    assert misses[len(GRID) // 2].max() < 1e-3 * plane.A1


@pytest.fixture(scope="module")
def inclined():
    return solve_edges(bar(45), ELASTICITY, 0.01, STATIONS)


def test_the_inclined_bar_matches_another_program(inclined):
    assert inclined.reached <= 0.01
    assert at_stations(inclined).values == pytest.approx(np.array(REFERENCE[45]), abs=0.05)


def test_the_extraction_radius_does_not_matter(inclined):
    fan = inclined.field.space.prisms.mesh.fans[0]
    assert fan.radii[1] > 10 * fan.radii[3]
    found = [Tube(inclined.field, fan, ring).intensities(0.4, 2.5) for ring in (1, 2, 3)]
    assert np.ptp(found, axis=0).max() < 3e-3 * found[0][0]


def test_a_half_turn_of_the_bar_changes_only_the_sign_of_mode_ii(inclined):
    edge = inclined.edges[0].only(GRID)
    assert (np.abs(edge.values - edge.values[::-1] * [1, -1, 1]) <= edge.errors).all()


def test_the_polynomials_stay_within_their_misfit(inclined):
    edge = inclined.edges[0].only(GRID)
    for values, coefficients, misfit in zip(edge.values.T, *edge.polynomials(), strict=True):
        assert np.abs(Polynomial(coefficients)(GRID * edge.length) - values).max() < 1.001 * misfit
        assert misfit < 0.01 * edge.values.max()


@pytest.mark.slow
def test_the_straight_bar_matches_another_program():
    edge = at_stations(solve_edges(bar(0), ELASTICITY, 0.01, STATIONS))
    assert edge.values == pytest.approx(np.array(REFERENCE[0]), abs=0.08)


@pytest.mark.slow
@pytest.mark.parametrize(("inclination", "opening"), [(45, 45), (-30, 0)])
def test_the_errors_cover_a_finer_solution(inclination, opening):
    solid = bar(inclination, opening)
    rough, fine = (solve_edges(solid, ELASTICITY, t).edges[0] for t in (0.01, 0.002))
    assert fine.relative_error <= 0.002
    assert (np.abs(rough.values - fine.values) <= rough.errors).all()
