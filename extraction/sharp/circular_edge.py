"""The reciprocal work at the circular edge of a body of revolution.

The duals w are those of a straight edge, and are not in equilibrium round a circle. With the strain
split as ε(u) = G∇u + H u/x, and s = C G∇w, the ring's integral needs a correction over the area
inside the ring. The sum of the two is

    −∫ [σ(u)·(G w∇χ + χ H w/x) − s·G (u − u_tip)(∇χ + χ e_x/x) + χ s·H u/x] x/x_tip dA

which is exact however thin the neck. In the cells at the tip it is Hadamard's finite part.
"""

import math
from copy import copy
from dataclasses import replace
from functools import cache

import numpy as np

from extraction.eigenpairs.williams import WilliamsSeries
from extraction.sharp.faces import Duals, faces_of
from extraction.sharp.shadow import ShadowedDuals
from fem.basis.element import BARYCENTRIC_GRADIENTS, element_of, tabulated
from fem.basis.geometry import Geometry, invert
from fem.basis.quadrature import line_rule, singular_weights, triangle_rule
from fem.physics.revolution import Revolved
from fem.plane.functionals import Functionals
from fem.plane.problem import Problem
from meshing.plane.mesh import Fan, Mesh
from specimens.base.arrays import Array
from specimens.geometry.curves import Arc

_DIGITS_PER_POINT = 1.5  # each Gauss point cuts the error by e^1.5, on the rings that shrink most
_SHADOWED = 0.6  # mode II's dual gets a shadow above this exponent: at openings over about 30°


def rule_error(degree: int) -> float:
    """The relative error that the quadrature aims for: far below that of the degree itself."""
    return math.exp(-2 * min(degree, 11) - 8)


def with_shadow(problem: Problem, fan: Fan, duals: Duals) -> Duals:
    """The duals, with a shadow for the last one if that is mode II's and needs it."""
    series, kinematics = duals.series, problem.kinematics
    assert isinstance(kinematics, Revolved)
    if not isinstance(series, WilliamsSeries) or series.modes[-1] != 2:
        return duals
    if -series.exponents[-1].real < _SHADOWED:
        return duals
    moduli = problem.moduli[[problem.geometry.in_cell(fan.vertex)[0]]]
    return ShadowedDuals.of(duals, moduli[0], _with_hoop_stress(kinematics, moduli)[0])


def enclosed_work(
    problem: Problem, degree: int, fan: Fan, ring: int, duals: Duals, count: int
) -> tuple[list[Functionals], Array, Array]:
    """The reciprocal work over the ring and the area inside it. `count` sets the quadrature rule.

    Returns the functionals for a tip that does not move, the work of a unit translation as
    (component, term), and the work of the volume loads as (term, case).
    """
    mesh = problem.mesh
    level = np.full(len(mesh.points), -1.0)
    level[np.concatenate([*fan.circles[ring + 1 :], [fan.vertex]])] = 1.0
    level[fan.circles[ring]] = 0.0
    cutoff = level[mesh.triangles]
    at_tip = mesh.triangles[:, 0] == fan.vertex
    in_rings = (cutoff.min(axis=1) >= 0) & (cutoff.max(axis=1) > 0) & ~at_tip
    # In a finite part, the inner rings' contributions grow and cancel, so they need more points.
    alpha = -duals.series.exponents
    growth = (alpha.real.max() - 1) * math.log(fan.radii[0] / fan.radii[-1])
    count = max(
        count, math.ceil((max(growth, -3) - math.log(rule_error(degree))) / _DIGITS_PER_POINT)
    )
    (t, across), (points, weights) = line_rule(count), triangle_rule(count)
    tip_weights = np.multiply.outer(singular_weights(alpha, count) * t, across)
    rules = (
        (in_rings, weights.reshape(1, 1, -1), points, *tabulated(degree, count)),
        (at_tip, tip_weights.reshape(len(alpha), 1, -1), *_tip_rule(degree, count)),
    )
    parts, translated, constants = [], [], []
    for chosen, shares, points, values, gradients in rules:
        cells = np.flatnonzero(chosen)
        against, hoop, loads = _densities(problem, fan, duals, cells, cutoff[cells], points, shares)
        table = np.concatenate([values, *gradients.swapaxes(0, 1)])
        vectors = np.moveaxis(table.T @ against, 0, -1)
        parts.append(Functionals(cells, vectors.reshape(len(cells), -1, len(alpha))))
        translated.append(hoop.T)
        constants.append(loads)
    return parts, np.sum(translated, axis=0), np.sum(constants, axis=0)


def unwrapped(mesh: Mesh, fan: Fan, cells: Array, angle: Array) -> Array:
    """Angles (cell, point) with the jump at ±π removed. One face of a curved crack passes ±π."""
    spokes = np.unwrap(fan.notch.polar(mesh.points[fan.circles[-1]])[1])
    nominal = np.zeros(len(mesh.points))
    nominal[np.array(fan.circles)] = spokes - math.tau * round(spokes.mean() / math.tau)
    middles = nominal[mesh.triangles[cells]].mean(axis=1, keepdims=True)
    return angle + math.tau * np.round((middles - angle) / math.tau)


def _densities(
    problem: Problem,
    fan: Fan,
    duals: Duals,
    cells: Array,
    cutoff: Array,
    reference: Array,
    shares: Array,
) -> tuple[Array, Array, Array]:
    """The integrand's factors on u and its two reference slopes: (term, cell, 3 point, component).

    Also returns the sum of the hoop strain's factors, and the work of the volume loads.
    """
    kinematics, moduli = problem.kinematics, problem.moduli[cells]
    assert isinstance(kinematics, Revolved)
    offsets, jacobians = _about_tip(problem, fan, duals).map(cells, reference)
    if not problem.geometry.is_curved[cells].any():
        jacobians = jacobians[:, :1]
    (inverses, determinants), x = invert(jacobians), offsets[..., :1] + fan.notch.tip[0]
    radius, angle = replace(fan.notch, tip=(0.0, 0.0)).polar(offsets)
    polar = radius, unwrapped(problem.mesh, fan, cells, angle)
    weights = (shares * np.abs(determinants))[..., None] * x / fan.notch.tip[0]
    steps = cutoff @ BARYCENTRIC_GRADIENTS
    chi = cutoff[:, None, :1] + reference @ steps[..., None]
    across, up = np.split((steps[:, None, None] @ inverses)[..., 0, :], 2, axis=-1)
    hoop, along_x, along_y = np.moveaxis(kinematics.on_jets, 1, 0)
    stress, moved = (weights * part for part in duals.at(*polar))
    stress, bend = stress @ _with_hoop_stress(kinematics, moduli), chi / x
    strain = bend * moved @ hoop.T + across * moved @ along_x.T + up * moved @ along_y.T
    if isinstance(duals, ShadowedDuals):
        on_x, on_y = weights[-1] * chi * duals.shadow(*polar)[1]
        strain[-1] += on_x @ along_x.T + on_y @ along_y.T
    response = strain @ moduli
    on_hoop = (response + chi * stress) @ hoop / x
    on_value = on_hoop - (across + bend) * (stress @ along_x) - up * (stress @ along_y)
    on_x, on_y = response @ along_x, response @ along_y
    on_slopes = [inverses[..., k, :1] * on_x + inverses[..., k, 1:] * on_y for k in (0, 1)]
    loads = np.zeros((len(stress), len(problem.outline.loads)))
    if problem.outline.volume_loads:
        pairs = (chi * moved, problem.body_forces), (response + chi * stress, problem.free_strains)
        for dual, load in pairs:
            loads = loads + np.einsum("tca,cal->tl", dual.sum(axis=2), load[cells])
    return -np.concatenate([on_value, *on_slopes], axis=2), -on_hoop.sum(axis=(1, 2)), loads


def _about_tip(problem: Problem, fan: Fan, duals: Duals) -> Geometry:
    """The geometry with its origin at the tip, and the fan's vertices recomputed about it.

    A finite part magnifies the rounding of the innermost vertices by r^−α.
    """
    points = problem.mesh.points - problem.mesh.points[fan.vertex]
    circles, shares = np.array(fan.circles), np.divide(fan.radii, fan.radii[0])
    points[circles] = np.multiply.outer(shares, points[circles[0]])
    for face, end in zip(faces_of(fan, duals), (0, -1), strict=False):
        if isinstance(face.curve, Arc):
            points[circles[:, end]] = face.chord(shares)
    geometry, corners = copy(problem.geometry), points[problem.mesh.triangles]
    geometry.origins, geometry.jacobians = corners[:, 0], (corners[:, 1:] - corners[:, :1]).mT
    return geometry


def _with_hoop_stress(kinematics: Revolved, moduli: Array) -> Array:
    """Matrices (cell, stress, stress) that add the zz of plane strain to a stress without it."""
    others, matrices = np.flatnonzero(np.not_equal(kinematics.rows, 3)), np.zeros_like(moduli)
    matrices[:, others] = np.linalg.solve(moduli[:, others][:, :, others], moduli[:, others])
    return matrices


@cache
def _tip_rule(degree: int, count: int) -> tuple[Array, Array, Array]:
    """Points on rays from a cell's first vertex, and the functions' values and slopes there."""
    t = line_rule(count)[0]
    points = np.multiply.outer(t, np.column_stack([t, 1 - t])).reshape(-1, 2)
    return points, *element_of(degree).tabulate(points)
