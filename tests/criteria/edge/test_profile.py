"""`ffm-3d` on made-up intensities."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import beta

from criteria.edge.profile import assess_edge
from criteria.edge.sector_fits import fitted_energy
from extraction.edge.intensities import GRID, Edge
from extraction.state import OutOfRangeError
from gsif.studies._setup import library_material
from specimens.model.outline import Notch

PMMA = library_material("pmma-2016")
POSITIONS = GRID[::2]
HUMP = 1 - (POSITIONS[:, None] - 0.4) ** 2


def edge_of(values, opening=45.0, length=10.0):
    notch = Notch((0.0, 6.0), (0.0, 1.0), opening, 6.0)
    return Edge(notch, length, POSITIONS, values, np.zeros_like(values))


def test_both_conditions_hold_at_the_weakest_place():
    edge = edge_of(HUMP * [20, 0, 0])
    profile = assess_edge(edge, PMMA)
    row, alpha = profile.weakest, edge.exponents[0]
    gsif, area = 20 * profile.factors[row], profile.areas[row]
    mean = 2 / (alpha + 1) * beta(alpha / 2, 0.5) / math.pi * profile.radii[row] ** (alpha - 1)
    assert POSITIONS[row] == 0.4 and not list(profile.cautions())
    assert gsif * mean == pytest.approx(103.3, rel=1e-4)
    released = gsif**2 * area ** (alpha + 0.5) * fitted_energy(0.332, 0, 0)[0, 0] / 5600
    assert released / area == pytest.approx(0.411)


def test_a_mirror_image_has_the_same_load_and_opposite_angles():
    one, other = (assess_edge(edge_of(HUMP * [10, 4 * s, 12 * s]), PMMA) for s in (1, -1))
    assert one.factors == pytest.approx(other.factors)
    assert (one.planes.twist > 0).all() and (one.planes.twist == -other.planes.twist).all()
    assert (one.planes.kink < 0).all() and (one.planes.kink == -other.planes.kink).all()


def test_the_answer_does_not_depend_on_the_unit_of_length():
    edge = edge_of(HUMP * [10, 4, 12])
    larger = replace(edge, length=1e3, values=edge.values * 100 ** (1 - edge.exponents))
    scaled = assess_edge(larger, replace(PMMA, toughness=10 * PMMA.toughness))
    assert scaled.factors == pytest.approx(assess_edge(edge, PMMA).factors)


def test_a_least_load_beside_a_vertex_is_flagged():
    profile = assess_edge(edge_of(POSITIONS[:, None] * [20, 0, 0]), PMMA)
    assert "from the vertex" in " ".join(map(str, profile.cautions()))


@pytest.mark.parametrize(
    ("edge", "source", "reason"),
    [
        (edge_of(HUMP * [-20, 0, 0]), "auto", "closes the notch"),
        (edge_of(HUMP * [20, 0, 0], opening=60), "fits", "45° only"),
        (edge_of(HUMP * [1, 20, 0]), "fits", "a kink of 45°"),
        (edge_of(HUMP * [1, 20, 0], opening=130), "auto", "not singular"),
        (edge_of(HUMP * [20, 0, 0], length=0.3), "auto", "fits on the edge"),
    ],
)
def test_it_declines_outside_its_range(edge, source, reason):
    with pytest.raises(OutOfRangeError, match=reason):
        assess_edge(edge, PMMA, source)


@pytest.mark.slow
def test_solved_cracks_take_over_from_the_fits_without_a_step():
    fitted, solved = (assess_edge(edge_of(HUMP * [20, 0, 0], o), PMMA) for o in (45, 45.1))
    assert (fitted.energy, solved.energy) == ("fits", "solved")
    assert solved.factors == pytest.approx(fitted.factors, rel=0.025)
