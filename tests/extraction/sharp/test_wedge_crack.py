"""A crack from the apex of an endless wedge, against closed forms."""

import math

import numpy as np
import pytest

from extraction.sharp.wedge_crack import (
    EndlessWedge,
    force_compliance,
    load_quadrature,
    mode_iii_energy,
)
from specimens.materials.isotropic import Elasticity

HALF_PLANE = (-math.pi / 2, math.pi / 2)


def energy(wedge, angle, shear, normal):
    """E′ times what a unit crack releases under forces shear(r) and normal(r) from its mouth."""
    shares = load_quadrature()[0]
    forces = np.column_stack([shear(shares), normal(shares)]).ravel()
    return forces @ force_compliance(wedge, angle, False) @ forces


def test_an_edge_crack_has_koiters_factor():
    released = energy(EndlessWedge(HALF_PLANE), 0.0, np.zeros_like, lambda r: r)
    assert released == pytest.approx(1.1215**2 * math.pi / 2, rel=1e-4)


def test_a_bond_between_like_materials_changes_nothing():
    whole = energy(EndlessWedge(HALF_PLANE), 0.3, np.sqrt, lambda r: r)
    for bond in (-0.7, 0.3):
        edges, materials = (HALF_PLANE[0], bond, HALF_PLANE[1]), (Elasticity(7.0, 0.2),) * 2
        cut = energy(EndlessWedge(edges, materials), 0.3, np.sqrt, lambda r: r)
        assert cut == pytest.approx(whole, rel=1e-9)


def test_a_crack_between_unlike_half_planes_releases_k_squared_over_their_mean_modulus():
    """With ν = 1/2 in plane strain, Dundurs's β is 0, and the two modes stay apart."""
    wedge = EndlessWedge((-math.pi, 0.0, math.pi), (Elasticity(1.0, 0.5), Elasticity(30.0, 0.5)))
    released = energy(wedge, 0.0, np.zeros_like, lambda r: 2 * np.sqrt(r / math.tau))
    assert released == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize(("half_angle", "angle"), [(math.pi, 0.0), (2.4, 0.7), (1.7, -1.0)])
def test_mode_iii_agrees_with_the_conformal_map(half_angle, angle):
    alpha, wedge = math.pi / (2 * half_angle), EndlessWedge((-half_angle, half_angle))
    forces = load_quadrature()[0] ** alpha / alpha * math.cos(alpha * angle)
    released = forces @ force_compliance(wedge, angle, True) @ forces
    assert released == pytest.approx(
        2 / 0.7 * mode_iii_energy(half_angle, np.array(angle)), rel=1e-5
    )
    assert mode_iii_energy(math.pi, np.zeros(1)) == pytest.approx(math.pi)  # G = K²/2μ
