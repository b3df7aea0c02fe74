"""Each cell's share of each load case, as (cell, dof, case)."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from fem.basis.element import edge_points, element_of, tabulated
from fem.basis.quadrature import line_rule
from fem.plane.boundary import edges_along
from fem.plane.equations.stiffness import checked_map
from fem.plane.problem import Problem
from specimens.base.arrays import Array, norm, unit
from specimens.base.errors import require
from specimens.custom.loading.statics import IMBALANCE
from specimens.model.loads import BoundaryLoad, Force

_CELLS_AT_ONCE = 128  # bounds the memory of the quadrature


def load_vectors(problem: Problem, degree: int) -> Array:
    geometry, loads = problem.geometry, point_loads(problem, degree)
    t, shapes = _edge_rule(degree)
    for case, load, cells, edges in edge_loads(problem):
        points, normals = geometry.along_edges(cells, edges, t)
        lengths = norm(normals) * problem.kinematics.measure(np.moveaxis(points, -1, 0))
        tractions = problem.kinematics.traction(load, points, unit(normals))
        vectors = shapes[edges] @ (tractions * lengths[..., None])
        np.add.at(loads[..., case], cells, vectors.reshape(len(cells), -1))
    return loads + _volume_loads(problem, degree) if problem.outline.volume_loads else loads


def point_loads(problem: Problem, degree: int) -> Array:
    geometry, cases = problem.geometry, problem.outline.loads
    shape = geometry.cell_count, element_of(degree).count, problem.kinematics.components
    loads = np.zeros((*shape, len(cases)))
    for case, applied in enumerate(cases):
        for load in applied:
            if isinstance(load, Force) and isinstance(load.place, tuple):
                cell, local = geometry.in_cell(geometry.corner_at(load.place))
                # A force on the axis of a body of revolution is spread round no circle.
                measure = problem.kinematics.measure(np.array(load.place)) or 1.0
                loads[cell, local, :2, case] += measure * np.array(load.vector)
    return loads.reshape(geometry.cell_count, -1, len(cases))


def edge_loads(problem: Problem) -> Iterator[tuple[int, BoundaryLoad, Array, Array]]:
    """Yield each load on a curve as its case, the load, its cells and their edges' numbers."""
    for case, applied in enumerate(problem.outline.loads):
        for load in applied:
            if isinstance(load, BoundaryLoad) and not isinstance(load.place, tuple):
                yield case, load, *edges_along(problem.geometry, load.place)[:2]


def require_balance(problem: Problem, loads: Array) -> None:
    """Refuse loads that would set the body moving, since the pins would silently carry them."""
    geometry, components = problem.geometry, problem.kinematics.components
    # The vertices alone cannot turn a curved cell, so they miss part of its load's moment.
    if loads[geometry.is_curved].any():
        return
    for constraints in problem.constraints:
        if constraints.free_motions.size:
            at_vertices = loads[:, : 3 * components, constraints.cases]
            at_vertices = at_vertices.reshape(-1, components, len(constraints.cases))
            motions = constraints.free_motions[geometry.mesh.triangles.ravel()]
            work = np.einsum("vam,vac->mc", motions, at_vertices)
            require(
                (np.abs(work) <= 3 * IMBALANCE * np.abs(at_vertices).sum(axis=(0, 1))).all(),
                "the loads are not in balance, and no support holds the body against them.",
            )


def _volume_loads(problem: Problem, degree: int) -> Array:
    geometry, kinematics = problem.geometry, problem.kinematics
    loads = []
    for start in range(0, geometry.cell_count, _CELLS_AT_ONCE):
        cells = np.arange(start, min(start + _CELLS_AT_ONCE, geometry.cell_count))
        # On straight-sided cells the integrand is a polynomial, which a small rule takes exactly.
        count = degree + 5 if geometry.is_curved[cells].any() else degree // 2 + 2
        points, inverses, volumes = checked_map(geometry, cells, count)
        volumes *= kinematics.measure(np.moveaxis(points, -1, 0))
        # The load on each function's value and two slopes, as (cell, point, 3, component, case).
        operator = np.moveaxis(kinematics.operator(points), 2, -1)
        against = operator @ problem.thermal_stresses[cells, None, None]
        against[:, :, 0] += problem.body_forces[cells, None]
        against = against.reshape(*volumes.shape, 3, -1) * volumes[..., None, None]
        values, gradients = tabulated(degree, count)
        on_slopes = (inverses @ against[:, :, 1:]).reshape(len(cells), 2 * len(values), -1)
        loads.append(
            values.T @ against[:, :, 0] + gradients.reshape(2 * len(values), -1).T @ on_slopes
        )
    return np.concatenate(loads).reshape(geometry.cell_count, -1, len(problem.outline.loads))


@cache
def _edge_rule(degree: int) -> tuple[Array, Array]:
    """Return points along an edge, and the weighted functions there (edge, function, point)."""
    t, weights = line_rule(degree + 6)
    values = [element_of(degree).tabulate(edge_points(edge, t))[0] for edge in range(3)]
    return t, np.array(values).mT * weights
