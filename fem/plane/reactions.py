"""The forces that supports exert, from the residuals of the solved equations."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fem.basis.element import EDGES, edge_points
from fem.basis.quadrature import line_rule, panel_rule
from fem.physics.revolution import Revolved
from fem.plane.adaptive import Solution
from fem.plane.boundary import edges_along, entities_of
from fem.plane.field import Field, traction_on
from specimens.base.arrays import Array, cross, left_of, norm
from specimens.geometry.curves import Curve
from specimens.model.outline import Support
from specimens.model.revolution import harmonics


def reactions(solution: Solution, weights: Array, supports: Sequence[Support]) -> Array:
    """Return each support's forces and its moment about the origin, per unit thickness.

    A residual converges as fast as the energy. Where two edges share a vertex, each takes the force
    of its own stress, and half of the remainder. A dof of two supports counts for the first.
    """
    problem, degree = solution.problem, solution.degree
    geometry, field = problem.geometry, solution.field(weights)
    if isinstance(problem.kinematics, Revolved):
        if "axisymmetric" not in harmonics(problem.outline):
            return np.zeros((len(supports), 3))
        field = _only(field, ~np.array(problem.kinematics.bends))
    residuals = (solution.residuals @ weights).reshape(geometry.cell_count, 3 * degree, -1)[..., :2]
    at_vertices = np.zeros((len(problem.mesh.points), 2))
    np.add.at(at_vertices, problem.mesh.triangles, residuals[:, :3])
    cells, edges, ends = geometry.boundary_edges
    facets = len(at_vertices) + geometry.topology.t2f[edges, cells]
    is_fixed = ~problem.constraints[0].free[facets, :2]
    at_ends = _tractions_at_ends(field, cells, edges) * is_fixed[:, None]
    explained, counts = np.zeros((2, *at_vertices.shape))
    np.add.at(explained, ends, at_ends)
    np.add.at(counts, ends, is_fixed[:, None].astype(float))
    at_ends += ((at_vertices - explained) / np.maximum(counts, 1))[ends]
    at_vertices *= counts == 0
    # The edge functions add no force, but on a curved edge they add to the moment.
    own = 3 + (degree - 1) * edges[:, None] + np.arange(degree - 1)
    arms = geometry.coordinates(degree)[cells[:, None], np.hstack([EDGES[edges], own])]
    forces = np.concatenate([at_ends, residuals[cells[:, None], own]], axis=1) * is_fixed[:, None]
    found = np.zeros((len(supports), 3))
    for total, support in zip(found, supports, strict=True):
        axes = np.isin([0, 1], support.axes)
        if isinstance(support.place, tuple):
            vertex = geometry.corner_at(support.place)
            total[:2] = at_vertices[vertex] * axes
            total[2] = cross(np.array(support.place), total[:2])
            at_vertices[vertex] *= ~axes
        elif len((on := edges_along(geometry, support.place))[0]):
            chosen = np.isin(3 * cells + edges, 3 * on[0] + on[1])
            total[:2] = forces[chosen, :2].sum(axis=(0, 1)) * axes
            total[2] = cross(arms[chosen], forces[chosen] * axes).sum()
            forces[chosen] *= ~axes
        else:
            total[:] = _resultant_across(field, support.place, axes)
    return found


def couples(solution: Solution, weights: Array, supports: Sequence[Support]) -> Array:
    """Return each support's torque about +y and its moment, on a body of revolution.

    Each is the residuals' work on a rigid turn. A vertex of two supports belongs to the first.
    """
    problem, degree = solution.problem, solution.degree
    geometry, kinematics = problem.geometry, problem.kinematics
    assert isinstance(kinematics, Revolved)
    residuals = (solution.residuals @ weights).reshape(geometry.cell_count, 3 * degree, -1)
    facets = len(problem.mesh.points) + geometry.topology.t2f.T.repeat(degree - 1, axis=1)
    entities, arms = np.hstack([problem.mesh.triangles, facets]), geometry.coordinates(degree)
    directions, bends = np.array(kinematics.directions), np.array(kinematics.bends)
    # The first harmonic's residuals leave out the mean of cos² φ.
    levers = np.array([[0, 0, -1], [0, 0, 0]]), np.array([[0, 0.5, 0], [-0.5, 0, 0]])
    turns = np.array([levers[0][:, directions] * ~bends, levers[1][:, directions] * bends])
    works = np.einsum("cfk,tka,cfa->cfat", arms, turns, residuals)
    found = np.zeros((len(supports), 2))
    for total, support in zip(found, supports, strict=True):
        if isinstance(support.place, tuple):
            continue
        if len(on := entities_of(geometry, support.place)):
            # Its last entity is an edge. On a plane of symmetry, it cannot twist either.
            chosen = np.isin(entities, on)[..., None] & ~problem.constraints[0].free[on[-1]]
            total[:], works[chosen] = works[chosen].sum(axis=0), 0.0
        else:
            points, normals = _stations(solution.field(weights), support.place)
            stress = _only(solution.field(weights), bends | (directions == 2)).sample(points).stress
            stress = np.pad(stress, [(0, 0), (0, 6 - stress.shape[1])])
            total[0] = -points[:, 0] @ (stress[:, 4:] * normals).sum(axis=1)
            total[1] = cross(points, traction_on(stress, normals)).sum() / 2
    return found


def _only(field: Field, kept: Array) -> Field:
    """Keep only some components of the field. Any thermal stress goes with the first."""
    coefficients = field.coefficients * np.resize(kept, field.coefficients.shape[1])
    thermal = field.thermal_stress if kept[0] else None
    return replace(field, coefficients=coefficients, thermal_stress=thermal)


def _tractions_at_ends(field: Field, cells: Array, edges: Array) -> Array:
    """Return the work (edge, end, axis) of each edge's traction on its ends' hat functions."""
    t, weights = line_rule(field.degree + 2)
    points, normals = field.problem.geometry.along_edges(cells, edges, t)
    reference = np.array([edge_points(edge, t) for edge in range(3)])[edges]
    traction = traction_on(field.in_cells(cells, reference).stress, normals)
    traction *= field.problem.kinematics.measure(np.moveaxis(points, -1, 0))[..., None]
    return np.array([weights * (1 - t), weights * t]) @ traction


def _resultant_across(field: Field, curve: Curve, axes: Array) -> Array:
    """Return the resultant across a plane of symmetry that lies inside the solved body."""
    points, normals = _stations(field, curve)
    traction = traction_on(field.sample(points).stress, normals) * axes
    return np.append(traction.sum(axis=0), cross(points, traction).sum())


def _stations(field: Field, curve: Curve) -> tuple[Array, Array]:
    """Return quadrature points just inside a curve, and outward normals times their areas."""
    near_ends = 0.5 ** np.arange(30, 4, -1)
    t, weights = panel_rule(
        np.concatenate([[0], near_ends, np.arange(1, 16) / 16, 1 - near_ends[::-1], [1]]), 8
    )
    points, normals = curve.point(t), -left_of(curve.velocity(t)) * np.ones((len(t), 1))
    inside = points - 1e-12 * field.problem.geometry.size * normals / norm(normals)[:, None]
    return inside, normals * (weights * field.problem.kinematics.measure(points.T))[:, None]
