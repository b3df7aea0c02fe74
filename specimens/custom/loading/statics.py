"""Refuse supports and loads that have no converged answer."""

import numpy as np

from specimens.base.arrays import Array, cross, format_point, left_of, norm
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError, require
from specimens.custom.loading.conditions import place_ends
from specimens.custom.loading.revolving import check_section_loads
from specimens.custom.loading.tractions import lumped
from specimens.geometry.curves import distance_to
from specimens.geometry.network import WELD
from specimens.model.loads import BoundaryLoad, Force, Place
from specimens.model.outline import Outline, RigidEdge, Support
from specimens.model.revolution import is_round

#: The share of the loads that may be out of balance, as rounding in the input leaves it.
IMBALANCE = 1e-4
_NEGLIGIBLE_IMBALANCE = 1e-8


def check_statics(outline: Outline, thickness: float) -> list[Diagnostic]:
    """Raise an error for loads and supports that are unsound, and return warnings on the rest."""
    check_section_loads(outline, IMBALANCE)
    centre = outline.curve_set.starts.mean(axis=0)
    stopped = _stopped_motions(outline, centre)
    free = np.linalg.svd(stopped)[2][_rank(stopped) :]
    loads = [load for load in outline.loads[0] if isinstance(load, BoundaryLoad)]
    resultants = np.reshape([_resultant(load, centre, outline) for load in loads], (-1, 3))
    excess = free.T @ free @ resultants.sum(axis=0)
    # A pressure all round a hole has no resultant, yet it has a size.
    spread = [_forces(load, outline)[1] for load in loads if not isinstance(load, Force)]
    scale = np.abs(resultants).sum() + sum(norm(forces).sum() for forces in spread)
    if np.abs(excess).max() > IMBALANCE * scale:
        total = resultants.sum(axis=0) * thickness
        total[np.abs(total) < 1e-12 * scale * thickness] = 0.0
        require(
            not is_round(outline),
            "the loads are not in balance, and the body is free to move along its axis: they add "
            f"up to {total[1]:.6g} N along y. Balance them, or add a `fix`.",
        )
        moment = total[2] * outline.size + cross(centre, total[:2])
        motion = "turn" if np.abs(free[:, 2]).max() > 1e-6 else ""
        for axis in (1, 0):
            if not stopped[:, axis].any() and abs(total[axis]) > IMBALANCE * scale * thickness / 3:
                motion = f"move along {'xy'[axis]}"
        raise InputError(
            f"the loads are not in balance, and the body is free to {motion}: they add up to a "
            f"force of {format_point(total[:2])} N and a moment of {moment:.6g} N mm about the "
            "origin. Balance them, or add a `fix`."
        )
    if np.abs(excess).max() <= _NEGLIGIBLE_IMBALANCE * scale:
        return []
    return [diagnose("slight-imbalance", share=float(np.abs(excess).max() / scale))]


def _stopped_motions(outline: Outline, centre: Array) -> Array:
    """Return a row for each constraint, with its movement in each of the three rigid motions."""

    # A body of revolution can only slide along its axis.
    possible = np.array([0.0, 1.0, 0.0]) if is_round(outline) else np.ones(3)

    def rows(place: Place, axis: int) -> Array:
        points = np.array([place]) if isinstance(place, tuple) else place.point(np.arange(3) / 3)
        turning = left_of(points - centre)[:, axis] / outline.size
        return np.column_stack([np.tile(np.eye(2)[axis], (len(points), 1)), turning]) * possible

    constrained = dict.fromkeys(
        (s.place, axis) for s in outline.supports if isinstance(s, Support) for axis in s.axes
    )
    edges = [(place, axis) for place, axis in constrained if not isinstance(place, tuple)]
    stopped = np.concatenate([np.diag(1 - possible), *(rows(*edge) for edge in edges)])
    if any(isinstance(support, RigidEdge) and not support.turns for support in outline.supports):
        stopped = np.vstack([stopped, [0.0, 0.0, 1.0]])
    for place, axis in constrained:
        point = np.array(place_ends(place)[0])
        if any(a == axis and distance_to(edge, point) < WELD * outline.size for edge, a in edges):
            continue
        more = np.concatenate([stopped, rows(place, axis)])
        require(
            _rank(more) > _rank(stopped),
            f"the support at {format_point(point)} constrains {'xy'[axis]} where the others "
            "already stop that motion. A point has no stiffness in plane elasticity, so its "
            "reaction would depend on the mesh. Free that direction, or fix a short stretch with "
            "`along`. To drive a point, give it a `force` in place of a displacement.",
        )
        stopped = more
    return stopped


def _rank(rows: Array) -> int:
    return int(np.linalg.matrix_rank(rows, tol=1e-9))


def _forces(load: BoundaryLoad, outline: Outline) -> tuple[Array, Array]:
    points, forces = lumped(load)
    if is_round(outline):
        forces = forces * np.where(points[:, :1], 2 * np.pi * points[:, :1], 1.0)
    return points, forces


def _resultant(load: BoundaryLoad, centre: Array, outline: Outline) -> Array:
    """Return the force, and its moment about the centre divided by the body's size."""
    points, forces = _forces(load, outline)
    return np.append(forces.sum(axis=0), cross(points - centre, forces).sum() / outline.size)
