"""An outline's Dirichlet conditions, found on a mesh."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.linalg import qr

from fem.basis.geometry import Geometry
from fem.physics.catalogue import KINEMATICS
from specimens.base.arrays import Array
from specimens.custom.corners import covered
from specimens.geometry.curves import Curve
from specimens.geometry.network import WELD
from specimens.model.loads import Place, PrescribedDisplacement
from specimens.model.outline import Outline, RigidEdge, SymmetryPlane


@dataclass(frozen=True, eq=False)
class Constraints:
    """The constraints of some load `cases`, by entity: the mesh's vertices, then its edges.

    `free` (entity, axis) marks what has a dof. `master` sends the vertices of a rigid edge
    to the one that they follow, and every other entity to itself. `free_motions` are the rigid
    motions (vertex, axis, motion) that the supports allow; pins stop them, and carry no force.
    `turns` (vertex, axis, grip) are the rotations that rigid edges may add to their masters.
    """

    cases: list[int]
    free: Array
    master: Array
    free_motions: Array
    turns: Array


def find_constraints(geometry: Geometry, outline: Outline) -> list[Constraints]:
    """Return the constraints of the even load cases, then of the odd ones if there are any."""
    places = [entities_of(geometry, support.place) for support in outline.supports]
    found = []
    for odd in (False, True):
        if cases := [case for case, is_odd in enumerate(outline.odd_cases) if is_odd == odd]:
            found.append(_constraints(geometry, outline, places, cases, odd))
    return found


def _constraints(
    geometry: Geometry, outline: Outline, places: list[Array], cases: list[int], odd: bool
) -> Constraints:
    points, kinematics = geometry.mesh.points, KINEMATICS[outline.kinematics]
    fixed = np.zeros((len(points) + geometry.topology.nfacets, kinematics.components), dtype=bool)
    grips: dict[tuple[int, bool], list[int]] = defaultdict(list)
    on_mirror: set[int] = set()
    for support, entities in zip(outline.supports, places, strict=True):
        if isinstance(support, RigidEdge):
            fixed[entities[entities >= len(points)]] = True
            grips[support.grip, support.turns] += entities[entities < len(points)].tolist()
            continue
        is_mirror = isinstance(support, SymmetryPlane)
        on_mirror.update(entities.tolist() if is_mirror else ())
        for axis in kinematics.constrained(support):
            fixed[entities, 1 - axis if odd and is_mirror else axis] = True
    modes, supported = kinematics.rigid_modes(points), fixed[: len(points)].copy()
    master, cannot_turn = np.arange(len(fixed)), np.zeros(len(points), dtype=bool)
    turns = []
    for (_, may_turn), vertices in grips.items():
        master[vertices] = vertices[0]
        # A ring cannot widen rigidly, so the grip of a body of revolution fixes its radius.
        fixed[vertices[0]] |= supported[vertices].any(axis=0) | ~modes.any(axis=(0, 2))
        turn = _turn(modes, supported, vertices) if on_mirror.isdisjoint(vertices) else None
        if may_turn and turn is not None:
            turns.append(turn)
        else:
            cannot_turn[vertices] = True
    slaves, unturned = np.flatnonzero(master != np.arange(len(master))), np.flatnonzero(cannot_turn)
    motions = _free_motions(modes, supported, unturned, master[unturned])
    pinned = _free_motions(modes, supported, slaves, master[slaves]) if turns else motions
    if pinned.shape[-1] < motions.shape[-1]:
        del turns[0]  # the whole body is free to turn, and this grip serves as its pin
    if pinned.size:
        pins = qr(pinned.reshape(-1, pinned.shape[-1]).T, mode="r", pivoting=True)[1]
        pinned_vertices, axes = np.divmod(pins[: pinned.shape[-1]], kinematics.components)
        fixed[master[pinned_vertices], axes] = True
    fixed[slaves] = True
    stacked = np.moveaxis(np.reshape(turns, (-1, *supported.shape)), 0, -1)
    return Constraints(cases, ~fixed, master, motions, stacked)


def _turn(modes: Array, supported: Array, vertices: list[int]) -> Array | None:
    """Return a rotation of these vertices alone that their supports allow, if there is one."""
    none = np.zeros(0, dtype=int)
    allowed = _free_motions(modes[vertices], supported[vertices], none, none)
    relative = np.abs(allowed - allowed[0]).max(axis=(0, 1))
    if relative.max(initial=0) < 1e-10:
        return None
    turn = np.zeros(supported.shape)
    turn[vertices] = allowed[..., relative.argmax()]
    return turn


def prescribed_displacements(geometry: Geometry, outline: Outline) -> Array:
    """Return the imposed displacements of each cell's vertices, as (cell, vertex dof, case)."""
    components = KINEMATICS[outline.kinematics].components
    moved = np.zeros((len(geometry.mesh.points), components, len(outline.loads)))
    for case, applied in enumerate(outline.loads):
        for shift in (load for load in applied if isinstance(load, PrescribedDisplacement)):
            entities = entities_of(geometry, shift.place)
            vertices = entities[entities < len(moved)]
            for axis in np.flatnonzero(shift.vector):
                moved[vertices, axis, case] = shift.vector[axis]
    return moved[geometry.mesh.triangles].reshape(geometry.cell_count, 3 * components, -1)


def entities_of(geometry: Geometry, place: Place) -> Array:
    """Return the vertices of a place, and then its edges."""
    if isinstance(place, tuple):
        return np.array([geometry.corner_at(place)])
    cells, edges, ends = edges_along(geometry, place)
    facets = len(geometry.mesh.points) + geometry.topology.t2f[edges, cells]
    return np.concatenate([ends.ravel(), facets])


def edges_along(geometry: Geometry, curve: Curve) -> tuple[Array, Array, Array]:
    """Return the edges on a curve. Its direction matters only between a crack's two faces."""
    sides, slack = geometry.sides, WELD * geometry.size
    found = covered(curve, sides, slack) or covered(curve.part(1.0, 0.0), sides, slack)
    cells, edges, ends = geometry.boundary_edges
    chosen = (geometry.boundary_sides[:, None] == found).any(axis=1)
    return cells[chosen], edges[chosen], ends[chosen]


def _free_motions(rigid: Array, fixed: Array, slaves: Array, masters: Array) -> Array:
    count = rigid.shape[-1]
    relative = (rigid[slaves] - rigid[masters]).reshape(-1, count)
    stopped = np.concatenate([np.zeros((count, count)), rigid[fixed], relative])
    _, singular_values, motions = np.linalg.svd(stopped, full_matrices=False)
    return rigid @ motions[singular_values <= 1e-10 * singular_values[0]].T
