"""The zones round ideal loads, whose stress has no bound, and the part's own stress beside them."""

import numpy as np

from extraction.body.hot_spot import HotSpot, Loading
from fem.plane.field import Field, traction_on
from fem.plane.sampling import principal_stress
from specimens.base.arrays import Array, dot, heading, left_of, norm, unit
from specimens.geometry.curves import Arc
from specimens.geometry.network import WELD
from specimens.model.loads import BoundaryLoad
from specimens.model.outline import Outline, Specimen
from specimens.model.symmetry import fold_signs

# Shares of the clear distance. The far side of a beam must stay outside the widest zone.
_ZONE, _WIDEST_ZONE = 0.2, 0.6
_RINGS, _BEARINGS = np.array([_ZONE, 0.9]), np.arange(12) * np.pi / 6 + 0.1
_RIPPLE = 1.5  # times the size of the cells at a point load: how far their error spreads
_BELIEVED = 2  # times the error that a free edge shows
# Where the edge is read, in radii of the zone, and the weights that extrapolate to the load.
_STEPS, _TO_LOAD = np.array([-1, 1, -1.5, 1.5]), np.array([1.5, 1.5, -1, -1])


def clear_distance(outline: Outline, points: Array) -> Array:
    """Each point's distance from the nearest edge that it is not on, or the radius of its own."""
    distances = outline.curve_set.nearest(points)[0]
    own = [c.length / abs(c.sweep) if isinstance(c, Arc) else np.inf for c in outline.curves]
    widest = np.minimum(own, outline.size / 4)[:, None]
    return np.where(distances > WELD * outline.size, distances, widest).min(axis=0)


def load_clearances(outline: Outline) -> Array:
    """Return each point load's distance from the nearest other edge or point load."""
    loads = outline.point_loads
    gaps = norm(loads[:, None] - loads)
    apart = np.where(gaps > WELD * outline.size, gaps, np.inf).min(axis=1, initial=np.inf)
    return np.minimum(clear_distance(outline, loads), apart)


def around_loads(outline: Outline) -> Array:
    """Return points of the body round each point load, at the edge of its zone and farther off."""
    radii = load_clearances(outline)[:, None, None, None] * _RINGS[:, None, None]
    points = (outline.point_loads[:, None, None] + radii * heading(_BEARINGS)).reshape(-1, 2)
    return points[outline.curve_set.winding(points) > 0]


def load_zones(field: Field, outline: Outline) -> Array:
    """The radius round each point force or support, within which the stress is no part's own."""
    mesh, loads = field.problem.mesh, outline.point_loads
    folded = loads * fold_signs(loads, field.problem.outline.mirrors)
    gaps = norm(mesh.points - folded[:, None])[:, mesh.triangles]
    cells = np.where(gaps.min(axis=2) < WELD * outline.size, gaps.max(axis=2), 0.0).max(axis=1)
    clear = load_clearances(outline)
    return np.clip(_RIPPLE * cells, _ZONE * clear, _WIDEST_ZONE * clear)


def beside_point_loads(
    loading: Loading, specimen: Specimen, zones: Array, strengths: Array
) -> HotSpot | None:
    """Return the part's worst tension at a point load on a smooth edge, as at a beam's hook.

    Along the edge, the load's own stress is opposite on its two sides (Flamant), and cancels.
    """
    outline = specimen.outline
    edges, loads = outline.curve_set, outline.point_loads

    def on_edge(points: Array) -> tuple[Array, Array]:
        distances, t = edges.nearest(points)
        rows = distances.argmin(axis=0)
        found, velocities = edges.along(rows, t[rows, np.arange(len(rows))])
        return found, unit(velocities)

    if not len(loads):
        return None
    seats, tangents = on_edge(loads)
    aims = loads + _STEPS[:, None, None] * zones[:, None] * tangents
    sides, ways = (part.reshape(aims.shape) for part in on_edge(aims.reshape(-1, 2)))
    inside = sides + 1e-9 * outline.size * left_of(ways)
    samples = loading.stresses(inside)
    stresses = np.tensordot(_TO_LOAD, samples, (0, 1))
    values = principal_stress(stresses).max(axis=0)
    # What a free edge seems to carry is the cells' error, and no stress below that is believed.
    ripples = np.abs(_TO_LOAD) @ norm(traction_on(samples[0], left_of(ways)))
    # At a corner, one of the steps leaves the edge.
    counts = (norm(sides - aims).max(axis=0) < 0.4 * zones) & (values > _BELIEVED * ripples)
    # A load inside the body hides no edge, but the slope that rises to it may hide a peak there.
    is_inside = norm(seats - loads) > WELD * outline.size
    stresses = np.where(is_inside[:, None], loading.stresses(seats), stresses)
    counts = (counts | is_inside) & specimen.is_drawn(loads)
    own = strengths[outline.region_at(inside[0, counts])]
    return loading.worst("point-load", seats[counts], stresses[:, counts], own)


def ends_of_shear(outline: Outline) -> Array:
    """The points where a traction along the edge jumps. The stress there grows as ln r."""
    ends, t = [], np.array([0.0, 1.0])
    for loads in outline.loads:
        spread = [
            f for f in loads if isinstance(f, BoundaryLoad) and not isinstance(f.place, tuple)
        ]
        points, jumps, sizes = np.zeros((len(spread), 2, 2)), *np.zeros((2, len(spread), 2))
        for row, load in enumerate(spread):
            assert not isinstance(load.place, tuple)
            points[row], along = load.place.point(t), unit(load.place.velocity(t) * np.ones((2, 1)))
            pull = load.traction(points[row], -left_of(along))
            jumps[row], sizes[row] = dot(pull, along) * [1, -1], norm(pull)
        flat = points.reshape(-1, 2)
        together = norm(flat[:, None] - flat) < WELD * outline.size
        ends.append(flat[np.abs(together @ jumps.ravel()) > 1e-3 * sizes.max(initial=0.0)])
    return np.concatenate([np.empty((0, 2)), *ends])
