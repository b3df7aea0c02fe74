"""The greatest tension in a body that is not on the slope of a notch or of a point load.

The stress is sampled on a lattice in every cell. Only a node that no neighbour exceeds is a peak,
so the whole hill that rises to a singular point drops out with the exclusion zone at its top.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from extraction.body.hot_spot import HotSpot, Loading
from extraction.body.ideal_loads import clear_distance
from fem.basis.element import EDGES, barycentric
from fem.plane.field import Field
from fem.plane.sampling import principal_stress
from specimens.base.arrays import Array, norm
from specimens.model.outline import Outline

_ORDER, _FINE_ORDER = 4, 20
# A peak that samples this near to the highest may be the higher one.
_RIVAL, _MOST_RIVALS = 0.97, 3
# Under point loads, a peak is believed only by what it exceeds this many times its jumps between
# cells. Jumps under these shares of it are overlooked: near a load, and far from one.
_BELIEVED, _NEAR_JUMP, _FAR_JUMP = 3, 0.005, 0.05


def greatest_tension(
    loading: Loading, signs: Array, strengths: Array, is_excluded: Callable[[Array], Array]
) -> HotSpot | None:
    """Return the stress peak that breaks first, in the mirror image with these `signs`.

    `strengths` are by region, and last for the main material. No peak counts at the points (n, 2)
    that `is_excluded` picks, or in a cell that touches a point load.
    """
    field = loading.fields[0]
    mesh, outline = field.problem.mesh, field.problem.outline
    cells, (reference, links) = np.arange(len(mesh.triangles)), _lattice(_ORDER)
    samples, nodes = (
        [f.in_cells(cells, reference, signs) for f in loading.fields],
        _node_numbers(field),
    )
    points, stresses = samples[0].points, np.array([one.stress for one in samples])
    shares = loading.severities(stresses, strengths[mesh.regions, None])
    heights = np.full(nodes.max() + 1, -np.inf)
    np.maximum.at(heights, nodes.ravel(), shares.ravel())
    around = heights.copy()
    np.maximum.at(around, nodes[:, links[0]].ravel(), heights[nodes[:, links[1]]].ravel())
    loaded = np.zeros(len(mesh.points), dtype=bool)
    gaps = norm(mesh.points[mesh.corners, None] - outline.point_loads)
    loaded[mesh.corners] = (gaps < 1e-9 * field.problem.geometry.size).any(axis=1)
    touches_load = loaded[mesh.triangles].sum(axis=1, keepdims=True) > 0
    hosts, places = np.nonzero((shares >= around[nodes]) & (shares > 0) & ~touches_load)
    if not (counts := ~is_excluded(points[hosts, places])).any():
        return None
    hosts, places = hosts[counts], places[counts]
    trust = _trust(field, stresses[0], nodes, points[hosts, places] * signs, hosts, places)
    if not trust.any():
        return None
    believed = trust * shares[hosts, places]
    order = np.argsort(-believed, kind="stable")[:_MOST_RIVALS]
    order = order[believed[order] >= _RIVAL * believed[order[0]]]
    # Look closer, within one step of the lattice from each.
    cells, near, peaks = np.nonzero(nodes[..., None] == nodes[hosts[order], places[order]])
    fine = _lattice(_FINE_ORDER)[0]
    steps = np.abs(barycentric(fine) - barycentric(reference)[near, None]).max(axis=-1)
    rows, columns = np.nonzero(steps < 1 / _ORDER)
    samples = [f.in_cells(cells, fine, signs) for f in loading.fields]
    stresses = np.array([one.stress[rows, columns] for one in samples])
    stresses[0] *= trust[order][peaks[rows], None]
    own = strengths[mesh.regions[cells[rows]]]
    return loading.worst("plain", samples[0].points[rows, columns], stresses, own)


def _trust(
    field: Field, stress: Array, nodes: Array, peaks: Array, hosts: Array, places: Array
) -> Array:
    """Return the share of each peak that is no ripple from a point load.

    The mesh does not resolve an ideal load, whose error shows in the stress's jumps between cells.
    """
    outline, regions = field.problem.outline, field.problem.mesh.regions
    if not len(loads := outline.point_loads):
        return np.ones(len(peaks))
    is_near = (norm(peaks[:, None] - loads) < clear_distance(outline, loads)).any(axis=1)
    # The true stress jumps across an interface, so each material has its own nodes.
    own = nodes + (nodes.max() + 1) * (regions[:, None] + 1)
    tensions, highs, lows = (
        principal_stress(stress),
        *np.full((2, own.max() + 1), np.inf) * [[-1], [1]],
    )
    np.maximum.at(highs, own.ravel(), tensions.ravel())
    np.minimum.at(lows, own.ravel(), tensions.ravel())
    jumps = (highs - lows)[own[hosts]].max(axis=1) / np.maximum(tensions[hosts, places], 1e-300)
    return np.where(
        jumps > np.where(is_near, _NEAR_JUMP, _FAR_JUMP), np.maximum(1 - _BELIEVED * jumps, 0), 1.0
    )


def circle_in_body(outline: Outline, centre: Array, radius: float) -> Array:
    """Return points on the part of a circle that lies in the material."""
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False) + 0.01
    points = centre + radius * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    # The greatest tension is often on the boundary, so points outside move to the nearest edge.
    distances, t = outline.curve_set.nearest(points)
    rows = distances.argmin(axis=0)
    on_edge, along = outline.curve_set.along(rows, t[rows, np.arange(len(rows))])
    on_edge += 1e-6 * radius * along[:, ::-1] * [-1, 1] / norm(along)[:, None]
    points = np.where((outline.curve_set.winding(points) > 0)[:, None], points, on_edge)
    return points[norm(points - centre) > 0.99 * radius]


@cache
def _lattice(order: int) -> tuple[Array, Array]:
    """Reference points (the vertices, each edge upwards, the inside), and pairs of neighbours."""
    corners = order * np.array([[0, 0], [1, 0], [0, 1]])
    edges = [a + (b - a) * k // order for a, b in corners[EDGES] for k in range(1, order)]
    inside = [(i, j) for i in range(1, order) for j in range(1, order - i)]
    points = np.array([*corners, *edges, *inside]) / order
    steps = np.abs(barycentric(points)[:, None] - barycentric(points)).max(axis=-1)
    return points, np.array(np.nonzero(np.isclose(steps, 1 / order)))


def _node_numbers(field: Field) -> Array:
    """Those (cell, point) of the lattice, alike in the cells that share a node."""
    mesh, topology = field.problem.mesh, field.problem.geometry.topology
    count, along = len(mesh.triangles), np.arange(_ORDER - 1)
    edges = len(mesh.points) + (len(along) * topology.t2f.T[..., None] + along).reshape(count, -1)
    inside = edges.max() + 1 + np.arange(count * (_ORDER - 1) * (_ORDER - 2) // 2)
    return np.hstack([mesh.triangles, edges, inside.reshape(count, -1)])
