"""The greatest tension in a body that is not on the slope of a notch or of a point load.

The stress is sampled on a lattice in every cell. Only a node that no neighbour exceeds is a peak,
so the whole hill that rises to a singular point drops out with the exclusion zone at its top.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from extraction.body.hot_spot import HotSpot, Loading
from fem.basis.element import EDGES, barycentric
from fem.plane.field import Field
from specimens.base.arrays import Array, norm
from specimens.model.outline import Outline

_ORDER, _FINE_ORDER = 4, 20
# A peak that samples this near to the highest may be the higher one.
_RIVAL, _MOST_RIVALS = 0.97, 3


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
    peaks = shares[hosts, places]
    order = np.argsort(-peaks, kind="stable")[:_MOST_RIVALS]
    order = order[peaks[order] >= _RIVAL * peaks[order[0]]]
    # Look closer, within one step of the lattice from each.
    cells, near, _ = np.nonzero(nodes[..., None] == nodes[hosts[order], places[order]])
    fine = _lattice(_FINE_ORDER)[0]
    steps = np.abs(barycentric(fine) - barycentric(reference)[near, None]).max(axis=-1)
    rows, columns = np.nonzero(steps < 1 / _ORDER)
    samples = [f.in_cells(cells, fine, signs) for f in loading.fields]
    stresses = np.array([one.stress[rows, columns] for one in samples])
    own = strengths[mesh.regions[cells[rows]]]
    return loading.worst("plain", samples[0].points[rows, columns], stresses, own)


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
