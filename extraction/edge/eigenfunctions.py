"""The three singular fields of a straight edge, their duals, and the shadows of both.

When the intensity A of a plane field r^α φ0(θ) varies along the edge, equilibrium needs the series
Σ A⁽ʲ⁾(z) r^(α+j) φj(θ). Its later terms φj are called shadows. Each follows from the two before it
by a boundary value problem in θ (Costabel, Dauge and Yosibash 2004), solved here by Chebyshev
collocation. Components are Cartesian, along e1, e2 and e3.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev
from scipy.linalg import lstsq

from extraction.eigenpairs.williams import singular_terms
from fem.basis.quadrature import line_rule
from fem.physics.hooke import hooke
from specimens.base.arrays import Array, heading, left_of
from specimens.materials.isotropic import Elasticity

#: How many shadows each mode has.
Shadows = tuple[int, int, int]

_NODES = chebyshev.chebpts2(32)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1))
_DERIVATIVE = chebyshev.chebval(_NODES, chebyshev.chebder(_TO_SERIES)).T


@dataclass(frozen=True, eq=False)
class EdgeFields:
    """Modes I, II and III. The displacement and stress are (node, mode, j, 3[, 3]) at r = 1.

    Entry j multiplies the j-th derivative of the intensity. After a mode's last shadow comes one
    more stress, which that shadow's variation along the edge causes, and then zeros.
    """

    half_angle: float
    exponents: Array
    displacement: Array
    stress: Array

    def at(self, radius: Array, angle: Array) -> tuple[Array, Array]:
        """The displacements (…, mode, j, 3) and stresses (…, mode, j, 3, 3)."""
        weights = chebyshev.chebvander(angle / self.half_angle, len(_NODES) - 1) @ _TO_SERIES
        radius = radius[..., None, None, None]
        power = radius ** (self.exponents[:, None] + np.arange(self.stress.shape[2]))[..., None]
        return (
            power * np.tensordot(weights, self.displacement, 1),
            (power / radius)[..., None] * np.tensordot(weights, self.stress, 1),
        )


def edge_exponents(half_angle: float) -> Array:
    """α1, α2 and α3."""
    return np.array([*singular_terms(half_angle).exponents.real, math.pi / (2 * half_angle)])


@lru_cache(maxsize=32)
def edge_fields(
    half_angle: float, elasticity: Elasticity, shadows: Shadows = (0, 0, 0)
) -> EdgeFields:
    """The fields whose σθθ, σrθ and σθz, in turn, are r^(α−1) on the bisector."""
    return _with_shadows(half_angle, elasticity, 1, np.ones(3), shadows)


@lru_cache(maxsize=32)
def dual_fields(half_angle: float, elasticity: Elasticity, shadows: Shadows) -> EdgeFields:
    """The fields of exponent −α, each scaled to do unit reciprocal work with its own mode."""
    if abs(edge_exponents(half_angle)[1] - 1) < 1e-6:
        half_angle += 1e-5  # mode II includes a rotation of 1/(α2 − 1), which must stay moderate
    t, weights = line_rule(len(_NODES))
    angle, radius = half_angle * (2 * t - 1), np.ones_like(t)
    own = edge_fields(half_angle, elasticity).at(radius, angle)
    dual = _with_shadows(half_angle, elasticity, -1, np.ones(3), (0, 0, 0)).at(radius, angle)
    work = sum(
        sign * np.einsum("p,pmak,pk,pma->m", weights, s[:, :, 0, :, :2], heading(angle), u[:, :, 0])
        for sign, s, u in ((1, own[1], dual[0]), (-1, dual[1], own[0]))
    )
    return _with_shadows(half_angle, elasticity, -1, np.divide(0.5 / half_angle, work), shadows)


def _with_shadows(
    half_angle: float, elasticity: Elasticity, sign: int, scales: Array, shadows: Shadows
) -> EdgeFields:
    angle, exponents = half_angle * _NODES, sign * edge_exponents(half_angle)
    series = singular_terms(half_angle)
    terms, in_strain = series if sign > 0 else series.dual(), replace(elasticity, plane="strain")
    polar = terms.fields(1.0, angle, in_strain, pure=True)[1]
    leading = np.zeros((3, len(angle), 3))
    leading[:2, :, :2] = polar[..., :1] * heading(angle) + polar[..., 1:] * left_of(heading(angle))
    leading[2, :, 2] = np.sin(exponents[2] * angle) / (elasticity.shear_modulus * exponents[2])
    modes = [
        _chain(half_angle, hooke(elasticity), exponent, scale * first, count, max(shadows))
        for exponent, scale, first, count in zip(exponents, scales, leading, shadows, strict=True)
    ]
    displacement, stress = (np.moveaxis(np.array(part), 2, 0) for part in zip(*modes, strict=True))
    return EdgeFields(half_angle, exponents, displacement, stress)


def _chain(
    half_angle: float, law: Array, exponent: float, first: Array, shadows: int, most: int
) -> tuple[Array, Array]:
    """One mode's displacements (j, node, 3) and stresses (j, node, 3, 3)."""
    outwards = heading(half_angle * _NODES)
    around = left_of(outwards)

    def slopes(power: float) -> Array:
        """∂/∂x1 and ∂/∂x2 of r^power f(θ), as matrices on the values of f."""
        radial = power * outwards.T[..., None] * np.eye(len(_NODES))
        return radial + around.T[..., None] * _DERIVATIVE / half_angle

    def stress_operator(power: float) -> Array:
        return np.einsum("akbl,lpq->pakqb", law[..., :2], slopes(power))

    def imbalance(stress: Array, power: float) -> Array:
        """The stress's divergence in the section. At the two faces, it is the traction instead."""
        rows = np.einsum("kpq,qak...->pa...", slopes(power - 1), stress[:, :, :2], optimize=True)
        rows[[0, -1]] = np.einsum("pak...,pk->pa...", stress[[0, -1], :, :2], around[[0, -1]])
        return rows

    displacements, stresses = [first], [np.tensordot(stress_operator(exponent), first)]
    for j in range(1, most + 2):
        inherited = np.einsum("akb,pb->pak", law[..., 2], displacements[-1])
        operator, shadow = stress_operator(exponent + j), np.zeros_like(first)
        if j <= shadows:
            source = imbalance(inherited, exponent + j)
            source[1:-1] += stresses[-1][1:-1, :, 2]
            matrix = imbalance(operator, exponent + j).reshape(first.size, first.size)
            # A crack's matrix is singular, but its source is in range. Any solution will do.
            shadow = lstsq(matrix, -source.ravel(), 1e-12, lapack_driver="gelsy")[0]
            shadow = shadow.reshape(first.shape)
        displacements.append(shadow)
        stresses.append(inherited + np.tensordot(operator, shadow))
    return np.array(displacements), np.array(stresses)
