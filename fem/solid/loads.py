"""The work that a solid's forces do on the functions of a mesh of prisms."""

import numpy as np

from fem.basis.element import element_of
from fem.basis.quadrature import panel_rule
from fem.solid.space import PrismSpace
from specimens.base.arrays import Array
from specimens.geometry.curves import Line


def load_vector(space: PrismSpace) -> Array:
    """Return the load vector. A half model takes only what acts on its own side of the cut."""
    solid, splines = space.prisms.solid, space.splines
    through = splines(splines.points) * splines.weights[:, None]
    loads = np.zeros((space.shape[0] // 3, 3, space.shape[1]))
    for force in solid.forces:
        if isinstance(force.place, Line):
            if solid.half_turn and force.place.start[solid.axis] < 0:
                continue
            points, shares = _end_points(space, force.place)
            lines = np.outer(shares, through.sum(axis=0))
        else:
            points, shares = _line_points(space, np.asarray(force.place))
            if not shares.any():
                continue
            lines = shares[:, None] * through
        cells, reference = space.geometry.locate(points)
        values = np.zeros((len(points), len(loads)))
        own = element_of(space.degree).tabulate(reference)[0]
        np.put_along_axis(values, space.numbering.functions[cells], own, axis=1)
        loads[:, :2] += np.array(force.vector)[:, None] * (values.T @ lines)[:, None]
    return loads.reshape(space.shape)


def _line_points(space: PrismSpace, place: Array) -> tuple[Array, Array]:
    """Return where a line load crosses the section at each of the splines' points.

    The load is normal to the axis. Also return the share of it that the mesh takes at each point.
    """
    prisms, axis = space.prisms, space.prisms.solid.axis
    section = prisms.mesh.points
    level = np.abs(section[:, 1 - axis] - place[1 - axis]) < 1e-12 * prisms.solid.section.size
    face = np.flatnonzero(level)[np.argsort(section[level, axis])]
    placed = prisms.place(section[face], prisms.lean[face], space.splines.points[:, None])
    points = np.tile(place, (len(placed), 1)).astype(float)
    points[:, axis] = [
        np.interp(place[axis], row, section[face, axis]) for row in placed[..., axis]
    ]
    if not prisms.solid.half_turn:
        return points, np.ones(len(points))
    return points, np.heaviside(place[axis] - placed[:, 0, axis], 0.5)


def _end_points(space: PrismSpace, end: Line) -> tuple[Array, Array]:
    """Return Gauss points across an end of the section, and their shares of it."""
    axis, section = space.prisms.solid.axis, space.prisms.mesh.points
    level = end.start[axis] * space.prisms.solid.cosine
    on_end = np.abs(section[:, axis] - level) < 1e-12 * abs(level)
    across, weights = panel_rule(np.sort(section[on_end, 1 - axis]), space.degree)
    points = np.full((len(across), 2), level)
    points[:, 1 - axis] = across
    return points, weights / weights.sum()
