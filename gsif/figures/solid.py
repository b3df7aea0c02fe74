"""A see-through picture of a solid, with the planes on which it would crack."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from criteria.edge.profile import Profile
from gsif.figures.style import COLOURS, SMALL, new_figure
from specimens.base.arrays import Array
from specimens.geometry.curves import Line
from specimens.model.outline import Notch
from specimens.model.solid import Solid

# The picture's right and up, for a specimen whose axis is x.
_VIEW = np.array([[0.819, 0.0, 0.574], [0.242, 0.906, -0.346]])


def draw_solid(solid: Solid, profile: Profile | None) -> Figure:
    caption = "The specimen, and a notch's edge. "
    if profile:
        caption += "The cracks are enlarged; the one of least load is orange."
    figure, (whole, detail) = new_figure(2, size=(4.6, 3.2), caption=caption.strip())
    notch = profile.edge.notch if profile else solid.section.notches[0]
    turn = 1 if solid.inclination >= 0 else -1  # so as not to look along the edge
    view = _VIEW * [[1, 1, turn], [turn, 1, 1]]
    if solid.axis:
        view = view[:, [1, 0, 2]] * [-1, 1, 1]  # a quarter turn about z
    radius = min(solid.edge_length / 9, notch.size / 2)
    for panel in (whole, detail):
        _body(panel, solid, view)
        panel.set_aspect("equal")
        panel.set_axis_off()
    _forces(whole, solid, view)
    if profile:
        _crack(whole, solid, profile, profile.weakest, 1.5 * radius, view)
        shown = np.flatnonzero(np.isfinite(profile.factors))
        for row in shown[(shown - profile.weakest) % 4 == 0]:
            _crack(detail, solid, profile, row, radius, view)
        twist, kink = profile.planes.twist[profile.weakest], profile.planes.kink[profile.weakest]
        enlarged = radius / profile.radii[profile.weakest]
        title = f"least load: α = {twist:g}°, θ* = {kink:g}° (drawn ×{enlarged:.2g})"
        detail.set_title(title, fontsize=SMALL + 1)
    ends = _edge(solid, notch) @ view.T
    for end, z, side in zip(ends, (0, solid.edge_length), (-turn, turn), strict=True):
        style: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "fontsize": SMALL}
        detail.annotate(f"z = {z:.3g}", end, (24 * side, 0), **style)
    shift = -0.3 * notch.size * view[:, :2] @ notch.bisector
    low, high = ends.min(axis=0) - notch.size + shift, ends.max(axis=0) + notch.size + shift
    detail.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    return figure


def _edge(solid: Solid, notch: Notch) -> Array:
    return np.array([solid.edge_point(notch, end) for end in (0.0, 1.0)])


def _body(panel: Axes, solid: Solid, view: Array) -> None:
    corners = np.array([[*curve.start, 0.0] for curve in solid.section.loops[0]])
    along = corners[:, solid.axis] = corners[:, solid.axis] / solid.cosine
    leans = (along > along.min()) & (along < along.max())
    reach = np.eye(3)[2] + np.outer(leans * solid.slope, np.eye(3)[solid.axis])
    back, front = ((corners + side * solid.thickness / 2 * reach) @ view.T for side in (-1, 1))
    panel.fill(*back.T, facecolor="none", edgecolor="0.6", linewidth=0.6)
    panel.fill(*front.T, facecolor=(0.5, 0.5, 0.5, 0.1), edgecolor="0.15", linewidth=0.9)
    panel.plot(*np.stack([back, front]).transpose(2, 0, 1), color="0.45", linewidth=0.6)
    for index in np.flatnonzero(leans & np.roll(leans, 1)):
        face = np.array([back[index - 1], back[index], front[index], front[index - 1]])
        panel.fill(*face.T, color="0.5", alpha=0.18, linewidth=0)
    for notch in solid.section.notches:
        panel.plot(*(_edge(solid, notch) @ view.T).T, color="k", linewidth=1.5)


def _forces(panel: Axes, solid: Solid, view: Array) -> None:
    size = 0.4 * solid.section.extents.min()
    for force in solid.forces:
        is_end = isinstance(force.place, Line)
        place = force.place.point(0.5) if isinstance(force.place, Line) else np.array(force.place)
        line = np.array([[*place, side * solid.thickness / 2] for side in (-1, 1)]) @ view.T
        if not is_end:
            panel.plot(*line.T, color=COLOURS[2], linewidth=1.5)
        step = size * view[:, :2] @ np.sign(force.vector)
        tail = line.mean(axis=0) if is_end else line.mean(axis=0) - step
        panel.arrow(
            *tail, *step, width=size / 25, color=COLOURS[2], length_includes_head=True, lw=0
        )


def _crack(
    panel: Axes, solid: Solid, profile: Profile, row: int, radius: float, view: Array
) -> None:
    sector, notch = profile.planes[[row]].sectors, profile.edge.notch
    rays = sector.rays(np.linspace(sector.limits[:, 0], sector.limits[:, 1], 60).T)[0]
    centre = solid.edge_point(notch, profile.edge.positions[row])
    outline = np.vstack([centre, centre + radius * (rays @ solid.frame(notch))])
    colour = COLOURS[1] if row == profile.weakest else COLOURS[0]
    panel.fill(*(outline @ view.T).T, facecolor=(colour, 0.55), edgecolor=colour, zorder=3)
