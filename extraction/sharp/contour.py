"""Coefficients by the contour integral, taken as a domain integral over a ring of cells.

The reciprocal work ∮ (σ(u) w − σ(w) u)·n between the field u and a term's dual w is the same on
every contour around the tip, and only that term contributes to it. With χ falling from 1 to 0
across a ring, it equals −∫ (σ(u) w − σ(w) u)·∇χ, which converges as fast as the energy. Faces that
are loaded or curved add the work along them, and volume loads add their own.
"""

import math
from functools import cache

import numpy as np

from extraction.eigenpairs.mode_iii import ModeIIITerm
from extraction.eigenpairs.series import Series
from extraction.sharp.circular_edge import enclosed_work, unwrapped, with_shadow
from extraction.sharp.faces import Duals, curvature_work, face_load_work
from extraction.sharp.volume_work import volume_work
from fem.basis.element import BARYCENTRIC_GRADIENTS, tabulated
from fem.basis.geometry import invert
from fem.basis.quadrature import triangle_rule
from fem.physics.kinematics import PLANE
from fem.physics.revolution import Revolved
from fem.plane.functionals import Functionals
from fem.plane.problem import Problem
from meshing.plane.mesh import Fan, Mesh
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Junction, Notch


def ring_cells(mesh: Mesh, fan: Fan, ring: int) -> tuple[Array, Array]:
    """The cells of a ring, and χ at their vertices."""
    level = np.zeros(len(mesh.points), dtype=int)
    level[fan.circles[ring]], level[fan.circles[ring + 1]] = 1, 2
    levels = level[mesh.triangles]
    cells = np.flatnonzero((levels.min(axis=1) == 1) & (levels.max(axis=1) == 2))
    return cells, levels[cells] - 1.0


def elasticity_at(problem: Problem, notch: Notch) -> Elasticity:
    """The isotropic material that a notch lies in."""
    if notch.region is None:
        return problem.elasticity
    elasticity = problem.outline.regions[notch.region].elasticity
    assert isinstance(elasticity, Elasticity)
    return elasticity


def coefficient_functionals(
    problem: Problem, degree: int, fan: Fan, series: Series | ModeIIITerm, ring: int = 0
) -> Functionals:
    """The terms' complex coefficients, as functionals on one ring of the fan."""
    elasticity, size = elasticity_at(problem, fan.notch), problem.kinematics.components
    duals = Duals(series.dual(), elasticity, fan.notch, fan.radii[ring], problem.kinematics)
    count = _point_count(fan.radii[ring + 1] / fan.radii[ring], degree, series.exponents)
    count += 4 if isinstance(fan.notch, Junction) or not fan.notch.plain else 0
    is_circular = isinstance(problem.kinematics, Revolved)
    if is_circular:
        duals = with_shadow(problem, fan, duals)
        parts, translated, constants = enclosed_work(problem, degree, fan, ring, duals, count)
    else:
        parts, constants = _ring_work(problem, degree, fan, ring, duals, count)
        translated = np.zeros(1)
    if not fan.notch.plain:
        parts += curvature_work(problem, degree, fan, ring, duals)
        constants = constants + face_load_work(problem, fan, ring, duals)
    is_whole_ring = not problem.outline.is_on_mirror(fan.notch.tip)
    if is_whole_ring or is_circular:
        # Remove the work of the tip's own displacement. That is not a term of the series, but it
        # does work against the dual on a constrained face.
        cell, vertex = problem.geometry.in_cell(fan.vertex)
        at_tip = np.zeros_like(parts[0].vectors[:1], dtype=complex)
        at_vertices = np.concatenate([part.vectors[:, : 3 * size] for part in parts])
        own = translated - at_vertices.reshape(-1, size, len(series)).sum(axis=0)
        at_tip[0, size * vertex : size * (vertex + 1)] = own
        parts.append(Functionals(np.array([cell]), at_tip))
    # A half model has half of the ring, and a complex term stands for a conjugate pair.
    factors = (1 if is_whole_ring else 2) * np.where(series.is_complex, 2, 1)
    factors = factors / (series.own_work(elasticity) * duals.unit_radius**series.exponents)
    vectors = np.concatenate([part.vectors for part in parts]) * factors
    # A real term's imaginary part is rounding, and not worth an adjoint solution.
    vectors.imag[..., ~series.is_complex] = 0
    constants = constants * factors[:, None]
    constants = np.where(series.is_complex[:, None], constants, constants.real)
    return Functionals(np.concatenate([part.cells for part in parts]), vectors, constants)


def _ring_work(
    problem: Problem, degree: int, fan: Fan, ring: int, duals: Duals, count: int
) -> tuple[list[Functionals], Array]:
    """The reciprocal work over a ring in a plane body, and the work of its volume loads."""
    (cells, cutoff), terms = ring_cells(problem.mesh, fan, ring), len(duals.series)
    positions, jacobians = problem.geometry.map_rule(cells, count)
    radius, angle = fan.notch.polar(positions)
    if fan.notch.curved or isinstance(fan.notch, Junction):
        angle = unwrapped(problem.mesh, fan, cells, angle)
    stress, displacement = duals.at(radius, angle)

    if not problem.geometry.is_curved[cells].any():
        jacobians = jacobians[:, :1]
    inverses, determinants = invert(jacobians)
    slope = (cutoff @ BARYCENTRIC_GRADIENTS)[:, None, None] @ inverses
    slope *= np.abs(determinants)[..., None, None]
    # `face` turns a stress into its traction on ∇χ, and a displacement into the strain w ⊗ ∇χ.
    on_slopes = PLANE.on_slopes.reshape(3, 2, 2)
    face = (slope[..., None, :, :] @ on_slopes)[..., 0, :].mT
    strains = (inverses[..., None, :, :] @ on_slopes).reshape(*inverses.shape[:-2], 3, 4)
    response = face @ problem.moduli[cells, None] @ strains
    # The factors on each shape function's value and two slopes. A complex term is two real ones.
    against = np.empty((*radius.shape, 6, 2 * terms))
    np.matmul(face, _as_pairs(stress), out=against[:, :, :2])
    np.matmul(-response.mT, _as_pairs(displacement), out=against[:, :, 2:])
    work = _weighted_functions(degree, count) @ against.reshape(len(cells), 3 * count**2, -1)
    parts = [Functionals(cells, work.view(complex).reshape(len(cells), -1, terms))]
    if not problem.outline.volume_loads:
        return parts, np.zeros((1, 1))
    weighted, fields = slope[:, :, 0] * triangle_rule(count)[1][:, None], (stress, displacement)
    return parts, volume_work(problem, fan, ring, duals, cells, positions, weighted, fields)


def _as_pairs(fields: Array) -> Array:
    """Complex (term, cell, point, component) as real (cell, point, component, 2 term)."""
    return np.ascontiguousarray(fields.transpose(1, 2, 3, 0), complex).view(float)


@cache
def _weighted_functions(degree: int, count: int) -> Array:
    """Each function's value and slopes at a rule's points, times the weights."""
    values, gradients = tabulated(degree, count)
    table = np.concatenate([values[:, None], gradients], axis=1)
    return (triangle_rule(count)[1][:, None, None] * table).reshape(-1, values.shape[1]).T


def _point_count(ratio: float, degree: int, exponents: Array) -> int:
    """The number of Gauss points along a cell's side that the singular duals need.

    The quadrature's error is at most a millionth of the discretisation error, because large rigid
    motions multiply it.
    """
    rate = math.log((1 + math.sqrt(ratio)) / (1 - math.sqrt(ratio)))
    return max(degree + 3, math.ceil((min(1.6 * degree, 15) + np.abs(exponents).max()) / rate))
