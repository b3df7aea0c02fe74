"""Turn values at nodes and on sides into conditions on stretches of the boundary and at points."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from meshing.files.abaqus.body import Body
from meshing.files.welding import merged
from specimens.base.arrays import Array, cross
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError

MOST_POINTS = 20
_MOST_STRETCHES = 24
# Nodal forces that were typed with four digits are an even traction to this share.
_EVEN = 1e-3


def covered(body: Body, nodes: Array) -> Array:
    """Tell which sides of the boundary have all of their nodes among these."""
    return np.asarray((np.isin(body.boundary, nodes) | (body.boundary < 0)).all(axis=1))


def named_stretches(body: Body, sides: Array, names: Iterable[str]) -> Iterator[tuple[str, Array]]:
    """Share out some sides of the boundary among the groups that lie within them.

    The sides that are in no such group come last, with no name.
    """
    keys, left = body.keys(body.boundary), sides.copy()
    for name in names:
        if (group := body.mesh.groups.get(name)) is None:
            continue
        if group.edges.size:
            own = np.isin(keys, body.keys(group.edges))
            is_stretch = np.isin(body.keys(group.edges), keys).all()
        else:
            first, last = np.isin(body.boundary[:, :2], group.nodes).T
            own = first & last
            is_stretch = own.any()
        if is_stretch and np.isin(group.nodes, body.boundary[own]).all() and left[own].all():
            left &= ~own
            yield name, body.boundary[own, :2]
    if left.any():
        yield "", body.boundary[left, :2]


def one_name(body: Body, sides: Array, names: Iterable[str]) -> str:
    """Return the name of a group that is just these sides of the boundary, if there is one."""
    (name, _), *others = named_stretches(body, sides, names)
    return "" if others else name


def point_name(body: Body, point: int, names: Iterable[str]) -> str:
    """Return the name of a group that is this point alone, or else the node's number."""
    for name in names:
        group = body.mesh.groups.get(name)
        if group and not group.edges.size and np.unique(group.nodes).tolist() == [point]:
            return name
    return body.node_name(point)


def check_points(body: Body, points: Array, keyword: str) -> None:
    if len(points) > MOST_POINTS:
        raise InputError(
            f"{keyword} acts on {len(points)} nodes that form no stretch of the boundary, such as "
            f"{body.node_name(points[0])}, and at most {MOST_POINTS} such points are read."
        )


def check_layers(body: Body, points: Array, is_fixed: Array) -> None:
    """Refuse solid elements whose layers are not all constrained alike at these points."""
    if (free := np.intersect1d(points, body.node_of[body.nodes[~is_fixed]])).size:
        raise InputError(
            f"*BOUNDARY constrains only some layers of the solid elements, as at "
            f"{body.node_name(free[0])}, so the problem is not plane."
        )


def check_centred(body: Body, forces: Array) -> None:
    """Refuse forces on solid elements whose resultant at a point is off the mid-thickness."""
    if body.section is None:
        return
    heights = body.assembly.points[body.nodes, body.section.axis]
    arms = (heights - heights.min()) / body.section.length - 0.5
    moments = np.zeros((len(body.mesh.points), 2))
    np.add.at(moments, body.node_of[body.nodes], forces * arms[:, None])
    if np.abs(moments).sum() > 0.01 * np.abs(forces).sum():
        raise InputError(
            "*CLOAD acts off the middle of the solids' thickness, so the problem is not plane."
        )


def spread_forces(body: Body, forces: Array) -> tuple[list[tuple[Array, Array]], Diagnostic | None]:
    """Replace nodal forces by stretches, each with its total force. Also return any warning.

    Forces that an even traction gives are that traction. A few others stay at their points, as
    the deck has them. `forces` loses those that are spread.
    """
    is_loaded, points = np.append(forces.any(axis=1), False), body.mesh.points[:, body.axes[:2]]
    sides, weights = body.boundary, side_weights(points, body.boundary, body.is_axisymmetric)
    chosen = (is_loaded[sides] | (weights == 0)).all(axis=1) & weights.any(axis=1)
    rows = np.flatnonzero(chosen)
    run_of = merged(len(points), sides[rows, 0], sides[rows, 1])[sides[rows, 0]]
    found, shift = [], 0.0
    may_stay = is_loaded.sum() <= MOST_POINTS
    for run in (rows[run_of == label] for label in np.unique(run_of)):
        nodes, shares = sides[run], weights[run]
        totals = np.bincount(nodes[shares > 0], shares[shares > 0], len(points))
        tractions = forces / np.where(totals > 0, totals, 1)[:, None]
        own = np.flatnonzero(totals)
        is_even = np.ptp(tractions[own], axis=0).max() <= _EVEN * np.abs(tractions[own]).max()
        # Two equal forces could also be the noses of a four-point bend.
        if may_stay and not (is_even and len(own) > 2):
            continue
        on_sides = np.einsum("sn,snk->sk", shares, tractions[nodes])
        parts = [np.arange(len(run))] if is_even else _parts(nodes, on_sides, shares.sum(axis=1))
        middles = np.einsum("sn,snk->sk", shares, points[nodes])
        moment = cross(points[own], forces[own]).sum()
        for part in parts:
            force = on_sides[part].sum(axis=0)
            moment -= cross(middles[part].sum(axis=0) / shares[part].sum(), force)
            found.append((np.isin(np.arange(len(sides)), run[part]), force))
        if not is_even:
            size = np.abs(forces[own]).sum() * np.ptp(points[own], axis=0).max()
            shift = max(shift, abs(float(moment)) / size, 1e-16)
        forces[own] = 0
    return found, diagnose("deck-forces-spread", share=float(max(shift, 1e-6))) if shift else None


def side_weights(points: Array, sides: Array, axisymmetric: bool) -> Array:
    """Integrate each side's shape functions along it, weighted by x if `axisymmetric`."""
    first, last, middle = np.moveaxis(points[sides], 1, 0)
    is_quadratic = sides[:, 2] >= 0
    middle = np.where(is_quadratic[:, None], middle, (first + last) / 2)
    t, gauss = np.polynomial.legendre.leggauss(4)
    quadratic = np.array([t * (t - 1) / 2, t * (t + 1) / 2, 1 - t * t])
    nodes = np.stack([first, last, middle], axis=1)
    tangents = np.einsum("nq,snk->sqk", [t - 0.5, t + 0.5, -2 * t], nodes)
    radii = nodes[..., 0] @ quadratic if axisymmetric else 1
    measure = gauss * np.linalg.norm(tangents, axis=-1) * radii
    linear = np.array([(1 - t) / 2, (1 + t) / 2, 0 * t])
    weights = np.where(is_quadratic[:, None], measure @ quadratic.T, measure @ linear.T)
    # The corner of a quadratic side takes nothing on the axis, or a quarter of it from its middle.
    return np.where(weights > 1e-9 * weights.sum(axis=1, keepdims=True), weights, 0.0)


def _parts(sides: Array, forces: Array, lengths: Array) -> list[Array]:
    """Split a run of sides where the traction changes, into no more than a few stretches."""
    neighbours: dict[int, list[int]] = {}
    for row, ends in enumerate(sides[:, :2].tolist()):
        for node in ends:
            neighbours.setdefault(node, []).append(row)
    node = min(neighbours, key=lambda node: len(neighbours[node]))
    order: dict[int, None] = {}
    while rows := [row for row in neighbours[node] if row not in order]:
        order[rows[0]] = None
        node = int(sides[rows[0], :2].sum()) - node
    walk = np.array([*order, *(row for row in range(len(sides)) if row not in order)])
    tractions = (forces / lengths[:, None])[walk]
    cuts: list[int] = []
    slack = _EVEN * np.abs(tractions).max()
    for row, traction in enumerate(tractions):
        if np.abs(traction - tractions[cuts[-1] if cuts else 0]).max() > slack:
            cuts.append(row)
    if len(cuts) >= _MOST_STRETCHES:
        cuts = [len(walk) * part // _MOST_STRETCHES for part in range(1, _MOST_STRETCHES)]
    return [walk[start:end] for start, end in pairwise([0, *cuts, len(walk)])]


def rounded(values: Array) -> tuple[float, ...]:
    """Round away the last bits, which summing leaves."""
    return tuple(float(f"{value:.12g}") + 0.0 for value in values)
