"""Intensities along an edge: manufactured, in plane strain, and against another program."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.polynomial import Polynomial

import gsif
from extraction.edge.eigenfunctions import edge_fields
from extraction.edge.intensities import GRID
from extraction.edge.quasi_dual import edge_intensities
from extraction.edge.solving import solve_edges
from fem.solid.space import Fibres, PrismSpace
from meshing.plane.coarse import coarse_mesh
from meshing.plane.grading import graded
from meshing.solid.prisms import extrude
from specimens.materials.isotropic import Elasticity
from specimens.model.solid import extruded
from specimens.standard.bend import bend_bar
from specimens.standard.notches import NotchShape
from specimens.standard.plates import tension_plate

ELASTICITY = Elasticity(1.0, 0.332)
SIZES = {"length": 80, "height": 20, "thickness": 10, "span": 51, "inner_span": 20}
STATIONS = (0.1, 0.25, 0.5)
# At 1000 N, from an independent model on NGSolve 6.2 that is right to about 0.2 %.
REFERENCE = {
    0: [[23.857, 0, 0], [25.093, 0, 0], [25.487, 0, 0]],
    45: [[11.34, 5.361, -11.198], [13.695, 2.726, -10.649], [14.841, 0, -10.369]],
}


def bar(inclination, opening=45, offset=0, **sizes):
    plane = bend_bar(**SIZES | sizes, notch=NotchShape(6, opening), offset=offset, force=1)
    return extruded(plane, SIZES["thickness"], inclination)


def plate(inclination, sides):
    sizes = {"length": 100, "width": 20, "thickness": 8}
    plane = tension_plate(**sizes, notch=NotchShape(5, 60), sides=sides, force=1)
    return extruded(plane, sizes["thickness"], inclination)


def at_stations(solved):
    return solved.edges[0].scaled(1000 / SIZES["thickness"]).only(np.array(STATIONS))


def manufactured_field(solid, mode, strength):
    """One mode's exact field and a stretch along the edge, in the place of a solved one."""
    coarse = coarse_mesh(solid.section)
    mesh = graded(coarse, 8 * (coarse.corners == coarse.fans[0].vertex), [0.5] * 8)
    space = PrismSpace(extrude(solid, mesh, 1.0, 2.0), 4)
    notch, z = solid.section.notches[0], space.splines.points[::5]
    frame, fields = solid.frame(notch), edge_fields(notch.half_angle, ELASTICITY, (3, 3, 3))
    fit = np.linalg.pinv(space.splines(z))

    def splines_at(section):
        points = space.prisms.place(section[:, :, None], 1.0, z)
        local = (points - solid.edge_point(notch, 0)) @ frame.T
        x, y, along = np.moveaxis(local, -1, 0)
        terms = fields.at(np.hypot(x, y)[..., :1], np.arctan2(y, x)[..., :1])[0][..., mode, :, :]
        factors = np.stack([strength.deriv(j)(along) for j in range(5)], axis=-1)
        displacement = (factors[..., None] * terms).sum(axis=-2)
        return fit @ (displacement + 5 * local * [-ELASTICITY.nu, -ELASTICITY.nu, 1]) @ frame

    def fibres(cells, reference):
        section = space.geometry.map(cells, reference)[0]
        rises = [splines_at(section + d) - splines_at(section - d) for d in 1e-6 * np.eye(2)]
        slopes = np.concatenate(rises, axis=-1) / 2e-6
        return Fibres(field, cells, reference, splines_at(section), slopes)

    field = SimpleNamespace(space=space, elasticity=ELASTICITY, fibres=fibres)
    return field


@pytest.mark.parametrize(("inclination", "opening"), [(0, 0), (45, 45), (-30, 120)])
@pytest.mark.parametrize("mode", range(3))
def test_a_manufactured_polynomial_is_recovered(inclination, opening, mode):
    solid, strength = bar(inclination, opening), Polynomial([2.0, 0.9, -0.21, 0.011])
    field, positions = manufactured_field(solid, mode, strength), np.array([0.2, 0.7])
    found = edge_intensities(field, field.space.prisms.fans[0], 7, positions, np.ones(2))
    exact = np.outer(strength(positions * solid.edge_length), np.eye(3)[mode])
    # The duals stop after two or three shadows, which leaves a term in R^(3 − α).
    assert found == pytest.approx(exact, abs=2e-5 * exact.max(axis=1).min())


@pytest.mark.parametrize("opening", [45, pytest.param(102.5466024, marks=pytest.mark.slow)])
def test_held_faces_give_the_plane_strain_answer(opening):
    tables = {"specimen": {"kind": "bend", **SIZES}, "load": {"force": SIZES["thickness"]}}
    case = gsif.make_case(**tables, notch={"depth": 6, "opening": opening, "offset": 14})
    plane = gsif.analyse(case).notches[0]
    (edge,) = solve_edges(
        replace(bar(0, opening, 14), faces_constrained=True), ELASTICITY, 0.01
    ).edges
    misses = np.abs(edge.values - [plane.A1, plane.A2, 0])
    assert abs(plane.A2) > 0.02 * plane.A1
    assert (misses <= edge.errors).all() and edge.relative_error < 0.01
    assert misses[len(GRID) // 2].max() < 1e-3 * plane.A1


@pytest.fixture(scope="module")
def inclined():
    return solve_edges(bar(45), ELASTICITY, 0.01, STATIONS)


def test_the_inclined_bar_matches_another_program(inclined):
    assert inclined.relative_error <= 0.01
    assert at_stations(inclined).values == pytest.approx(np.array(REFERENCE[45]), abs=0.05)


def test_the_extraction_radius_does_not_matter(inclined):
    fan, window = inclined.field.space.prisms.fans[0], (np.array([0.4]), np.array([2.5]))
    assert fan.radii[1] > 10 * fan.radii[3]
    found = [edge_intensities(inclined.field, fan, ring, *window)[0] for ring in (1, 2, 3)]
    assert np.ptp(found, axis=0).max() < 3e-3 * found[0][0]


@pytest.mark.parametrize("solid", [bar(-30, opening=0, inner_span=0), plate(40, sides=2)])
def test_the_half_model_agrees_with_the_whole(solid):
    assert solid.half_turn
    models = solid, replace(solid, half_turn=False)
    half, whole = (solve_edges(model, ELASTICITY, 0.05).edges for model in models)
    for ours, theirs in zip(half, whole, strict=True):
        assert (np.abs(ours.values - theirs.values) <= ours.errors).all()
        assert ours.relative_error < 0.02


@pytest.mark.parametrize("scale", [1e-5, 1e4])
def test_the_size_of_the_body_only_scales_the_intensities(scale):
    def solved(scale):
        sizes = {key: scale * size for key, size in SIZES.items()}
        plane = bend_bar(**sizes, notch=NotchShape(6 * scale, 45), force=1)
        (edge,) = solve_edges(extruded(plane, sizes["thickness"], 45), ELASTICITY, 0.1).edges
        return edge.values * scale**edge.exponents

    assert solved(scale) == pytest.approx(solved(1.0), abs=1e-3 * solved(1.0).max())


def test_the_polynomials_stay_within_their_misfit(inclined):
    edge = inclined.edges[0].only(GRID)
    for values, coefficients, misfit in zip(edge.values.T, *edge.polynomials(), strict=True):
        assert np.abs(Polynomial(coefficients)(GRID * edge.length) - values).max() < 1.001 * misfit
        assert misfit < 0.01 * edge.values.max()


def test_the_straight_bar_matches_another_program():
    edge = at_stations(solve_edges(bar(0), ELASTICITY, 0.01, STATIONS))
    assert edge.values == pytest.approx(np.array(REFERENCE[0]), abs=0.08)
