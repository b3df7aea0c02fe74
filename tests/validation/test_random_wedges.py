"""Seeded random corners, against Stroh's exact transfer matrices: no root is wrong or missed."""

import json
import math
from itertools import pairwise

import numpy as np
import pytest

import gsif

# The components of (ur, uθ, φr, φθ) that vanish on a face, where φ is the stress function.
VANISHING = {"fixed": [0, 1], "free": [2, 3], "sliding": [1, 2]}


def random_tables(seed):
    random = np.random.default_rng(seed)
    closed = seed % 5 == 4
    angles = random.uniform(0.1, 1, random.integers(1 + closed, 6))
    angles *= (360 if closed or seed % 7 == 3 else random.uniform(60, 360)) / angles.sum()
    sectors = []
    for angle in angles:
        E, nu = 10 ** random.uniform(3, 5.5), random.uniform(0, 0.45)
        stiffer, shear, axis = random.uniform([1, 0.3, 0], [15, 0.7, 180])
        material = {"E1": stiffer * E, "E2": E, "E3": E, "G12": shear * E, "axis": axis}
        material |= {"nu12": nu, "nu13": nu, "nu23": 0.3}
        is_isotropic = random.random() < 0.4
        sectors.append(
            {"angle": angle, "material": {"E": E, "nu": nu} if is_isotropic else material}
        )
    faces = {"closed": True} if closed else {"faces": random.choice([*VANISHING], 2).tolist()}
    return {
        "specimen": {"kind": "wedge", "start": random.uniform(0, 360), **faces},
        "sector": sectors,
        "analysis": {"plane": str(random.choice(["strain", "stress"])), "terms": 7},
    }


def polar(angle):
    return np.kron(np.eye(2), [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])


def transfer(stiffness, first, last, alpha):
    """Ting 1997: across a sector, (u, φ) is multiplied by a power of cos θ + N sin θ.

    Cauchy's integral takes the power, as an isotropic N lacks eigenvectors.
    """
    q, r, t = (stiffness[np.ix_(i, j)] for i, j in [([0, 2],) * 2, ([0, 2], [2, 1]), ([2, 1],) * 2])
    t = np.linalg.inv(t)
    stroh = np.block([[-t @ r.T, t], [r @ t @ r.T - q, -r @ t]])
    roots = np.linalg.eigvals(stroh)
    one, other = roots[roots.imag > 0]
    middle, gap = (one + other) / 2, abs(one - other)
    circles = [(middle, 0.1 * middle.imag)]
    if gap > 0.05 * middle.imag:
        circles = [(root, min(gap / 4, 0.1 * root.imag)) for root in (one, other)]
    circles += [(centre.conjugate(), radius) for centre, radius in circles]
    unit_circle = np.exp(1j * math.tau * np.arange(24) / 24)
    arms = np.concatenate([radius * unit_circle for _, radius in circles])
    p = arms + np.repeat([centre for centre, _ in circles], 24)
    theta = np.linspace(first, last, 400)[:, None]
    z = np.cos(theta) + p * np.sin(theta)
    powers = np.exp(alpha[:, None] * np.log(z[1:] / z[:-1]).sum(axis=0))
    return np.tensordot(powers * arms / 24, np.linalg.inv(p[:, None, None] * np.eye(4) - stroh), 1)


def determinant(wedge, alpha):
    bonds = wedge.bearing + wedge.interfaces
    whole = polar(bonds[0]).T
    for sector, span in zip(wedge.sectors, pairwise(bonds), strict=True):
        whole = transfer(sector.elasticity.stiffness / 2e4, *span, alpha) @ whole
    whole = polar(bonds[-1]) @ whole
    if wedge.faces is None:
        return np.linalg.det(whole - np.eye(4))
    first, last = (VANISHING[face] for face in wedge.faces)
    return np.linalg.det(np.delete(whole[:, last], first, axis=-1))


def winding(wedge, contour):
    """The determinant turns once around a contour for each root inside it."""
    phase = np.unwrap(np.angle(determinant(wedge, contour)))
    return round((phase[-1] - phase[0]) / math.tau)


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 3)) for seed in range(50)]
)
def test_the_bound_holds_and_no_root_is_missed(seed):
    case = gsif.make_case(**random_tables(seed))
    (corner,) = json.loads(json.dumps(gsif.analyse(case).to_dict(), allow_nan=False))["notches"]
    wedge, terms = case.build_wedge(), corner["terms"]
    alpha = np.array([complex(term["exponent"], term["exponent_imag"]) for term in terms])
    rotation = [1] * (wedge.faces in (None, ("free", "free")))
    roots = np.concatenate([alpha, alpha[alpha.imag > 0].conj(), rotation])

    # The last term may be one shape of a multiple root, so count up to the last clear gap.
    last = np.flatnonzero(np.diff(alpha.real) > 0.05)[-1]
    right, top = alpha[last : last + 2].real.mean(), 2j + 1j * alpha.imag.max()
    corners = [1e-3 - top, right - top, right + top, 1e-3 + top, 1e-3 - top]
    along = np.sinh(np.linspace(-6, 6, 1000)) / np.sinh(6) / 2 + 0.5
    contour = np.concatenate([a + (b - a) * along for a, b in pairwise(corners)])
    assert winding(wedge, contour) == (roots.real < right).sum()

    for root, term in zip(alpha[: last + 1], terms, strict=False):
        if abs(root) > 7:  # the determinant has lost more digits than the bound allows
            continue
        # Newton's step is the distance to a root, over its multiplicity.
        count = (np.abs(roots - root) < 1e-7).sum()
        circle = 1e-3 * np.exp(1j * math.tau * np.arange(16) / 16)
        taylor = np.fft.fft(determinant(wedge, root + circle)) / 1e-3 ** np.arange(16)
        assert abs(taylor[count - 1] / taylor[count] / count) <= term["exponent_error"]
