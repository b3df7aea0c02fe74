"""Coefficients by the contour integral, taken as a domain integral over a ring of cells.

The reciprocal work ∮ (σ(u) w − σ(w) u)·n between the field u and a term's dual w is the same on
every contour around the tip, and only that term contributes to it. With χ falling from 1 to 0
across a ring, it equals −∫ (σ(u) w − σ(w) u)·∇χ, which converges as fast as the energy.
"""

import math

import numpy as np

from extraction.eigenfunctions import Series
from fem.element import BARYCENTRIC_GRADIENTS, tabulated
from fem.field import rotate_stress
from fem.quadrature import line_rule, triangle_rule
from fem.stiffness import STRAIN
from fem.system import Problem
from meshing.mesh import Fan
from specimens.arrays import Array, heading, left_of
from specimens.materials import Elasticity


def ring_cells(problem: Problem, fan: Fan, ring: int) -> tuple[Array, Array]:
    """The cells of a ring, and χ at their vertices."""
    level = np.zeros(len(problem.mesh.points), dtype=int)
    level[fan.circles[ring]], level[fan.circles[ring + 1]] = 1, 2
    levels = level[problem.mesh.triangles]
    cells = np.flatnonzero((levels.min(axis=1) == 1) & (levels.max(axis=1) == 2))
    return cells, levels[cells] - 1.0


def coefficient_functionals(
    problem: Problem, degree: int, fan: Fan, series: Series, ring: int = 0
) -> Array:
    """Complex vectors (cell, unknown, term) whose products with a solution are the coefficients."""
    geometry, elasticity, notch = problem.geometry, problem.elasticity, fan.notch
    cells, cutoff = ring_cells(problem, fan, ring)
    count = _point_count(fan.radii[ring + 1] / fan.radii[ring], degree, series)
    reference, weights = triangle_rule(count)
    radius, angle = notch.polar(geometry.map(cells, reference)[0])
    # Radii in units of the ring's keep high powers within range, whatever the body's size.
    unit_radius = fan.radii[ring]
    stress, displacement = series.dual().fields(radius / unit_radius, angle, elasticity)
    bearing = angle + math.atan2(notch.bisector[1], notch.bisector[0])
    outwards = heading(bearing)
    displacement = displacement[..., :1] * outwards + displacement[..., 1:] * left_of(outwards)
    stress = rotate_stress(stress, -bearing) / unit_radius

    inverses = geometry.inverses[cells]
    slope = np.einsum("cv,vm,cmk->ck", cutoff, BARYCENTRIC_GRADIENTS, inverses)
    # `face` turns a stress into its traction on ∇χ, and a displacement into the strain w ⊗ ∇χ.
    face = np.einsum("vak,ck->cva", STRAIN, slope * np.abs(geometry.determinants[cells, None]))
    pull_back = np.einsum("vak,cmk->cvma", STRAIN, inverses).reshape(-1, 3, 4)
    against_gradient = displacement @ (face.transpose(0, 2, 1) @ elasticity.stiffness @ pull_back)
    values, gradients = tabulated(degree, count)
    weighted_gradients = (gradients * weights[:, None, None]).reshape(-1, values.shape[1])
    work = (values.T * weights) @ (stress @ face) - weighted_gradients.T @ (
        against_gradient.reshape(len(series), len(cells), -1, 2)
    )

    covered = np.ptp(angle) > series.half_angle
    # A half model holds half of the ring, and a complex term is the real part of a pair.
    factors = (1 if covered else 2) * np.where(series.is_complex, 2, 1)
    factors = factors / (_own_work(series, elasticity) * unit_radius**series.exponents)
    functionals = np.zeros((geometry.cell_count, 2 * values.shape[1], len(series)), dtype=complex)
    functionals[cells] = np.moveaxis(work.reshape(len(series), len(cells), -1), 0, -1) * factors
    return functionals


def _point_count(ratio: float, degree: int, series: Series) -> int:
    """Gauss points a side that integrate the dual functions, singular at the tip, to rounding."""
    rate = math.log((1 + math.sqrt(ratio)) / (1 - math.sqrt(ratio)))
    return max(degree + 3, math.ceil((15 + np.abs(series.exponents).max()) / rate))


def _own_work(series: Series, elasticity: Elasticity) -> Array:
    """The reciprocal work between each term and its dual."""
    t, weights = line_rule(24 + 4 * math.ceil(np.abs(series.exponents).max()))
    angle = series.half_angle * t
    stress, displacement = series.fields(1.0, angle, elasticity)
    dual_stress, dual_displacement = series.dual().fields(1.0, angle, elasticity)
    work = stress[..., ::2] * dual_displacement - dual_stress[..., ::2] * displacement
    return 2 * series.half_angle * work.sum(axis=-1) @ weights
