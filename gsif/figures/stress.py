"""The greatest principal stress in a plane body, and the crack that it starts."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from fem.basis.element import small_triangles
from fem.plane.field import Field
from fem.plane.sampling import principal_stress
from gsif.figures.body import LEAST_BAR, View, nested_views, trace_outline
from gsif.figures.focus import Crack, Focus
from gsif.figures.style import COLOURS, SMALL, add_panel
from gsif.results.notches.rounded import RoundedNotch
from gsif.results.notches.sharp import SharpNotch
from gsif.results.plane import PlaneResult
from specimens.base.arrays import Array, cross, norm
from specimens.model.revolution import is_round

_TRIANGLES = 40_000  # in one view
# The fraction of a view's area that may lie beyond each end of its colours, as the stress at a tip
# or under a point load has no limit.
_CLIPPED_AREA = 0.004


def draw_stress(result: PlaneResult, focus: Focus) -> Figure:
    where = "on the meridian" if is_round(result.specimen.outline) else "in the plane"
    caption = f"The greatest principal stress {where}, at the applied load."
    crack = focus.crack
    caption += f" (b) and (c) close in on {focus.name}, each with its own colours."
    if crack:
        angle = f"{round(crack.angle, 1) + 0.0:g}° from the bisector"
        caption += (
            f" The solid line is the crack that {crack.criterion} predicts at failure: "
            f"{crack.length:.3g} mm long, at {angle}. Dashes carry its direction on."
            if crack.length
            else f" The dashes show the direction that {crack.criterion} predicts, {angle}."
        )
    weakest = result.verdict.point if result.verdict and result.verdict.place == "body" else None
    if weakest:
        caption += " The part breaks first at the ring, where the stress reaches the strength."
    figure, views = nested_views(result.specimen.outline, focus, caption, beside=0.68)
    for view in views:
        plot_stress(view, result, focus)
        if crack and view is not views[0]:
            _plot_crack(view, result, focus, crack)
    if weakest:
        (ring,) = views[0].panel.plot(*weakest, "o", color="#00304D", clip_on=False, zorder=6)
        ring.set(markersize=9, markerfacecolor="none", markeredgewidth=1.5)
    return figure


def plot_stress(view: View, result: PlaneResult, focus: Focus) -> None:
    """Bands of stress in the view, with their scale beside it."""
    points, stress, triangles = _sampled(view, result.solved.field)
    found = focus.result
    if isinstance(found, SharpNotch) and found.series.notch.plain:
        # The few cells at the tip itself cannot follow the stress, and the series can.
        core = norm(points - found.tip) < found.series.core
        stress[core] = found.series.series_stress(points[core])
    values = principal_stress(stress)
    low, high = _colour_range(view, points[triangles], values[triangles].mean(axis=1))
    if isinstance(found, RoundedNotch) and (view.high - view.low).max() < 30 * found.radius:
        high = max(found.peak_stress, min(high, float(values.max())))
    levels = np.array(MaxNLocator(14, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    mesh = Triangulation(points[:, 0], points[:, 1], triangles)
    bands = view.panel.tricontourf(
        mesh, values, levels=levels, colors=_colours(levels), extend="both", zorder=-1
    )
    # Keeps a vector file small. Before matplotlib 3.11, the bands cannot ask for it themselves.
    view.panel.set_rasterization_zorder(-0.5)
    trace_outline(view.panel, result.specimen.outline)
    figure = view.panel.figure
    assert isinstance(figure, Figure)
    box = view.panel.get_position().transformed(figure.transFigure - figure.dpi_scale_trans)
    tall = float(np.clip(box.height, LEAST_BAR, 2.6))
    place = add_panel(figure, box.x1 + 0.08, box.y0 + (box.height - tall) / 2, 0.09, tall)
    every = 2 if tall > 1.5 else 4
    ticks = levels[np.round(levels / (levels[1] - levels[0])) % every == 0]
    figure.colorbar(bands, cax=place, ticks=ticks.tolist())
    place.set_title(r"$\sigma_1$ [MPa]", loc="left", fontsize=SMALL, y=1.05, pad=4)
    place.tick_params(width=0.6, length=2.5, pad=2)
    place.spines[:].set_linewidth(0.6)


def _sampled(view: View, field: Field) -> tuple[Array, Array, Array]:
    """Points, stresses and small triangles. Cells share no points, so a crack stays open."""
    images = list(view.cells(field.problem))
    count = sum(len(cells) for cells, _ in images)
    reference, pattern = small_triangles(int(np.clip(math.sqrt(_TRIANGLES / count), 3, 40)))
    # Points just inside a cell avoid the tip, and lie clearly on one face of a crack.
    reference = 1 / 3 + (reference - 1 / 3) * (1 - 1e-4)
    parts = [field.in_cells(cells, reference, signs) for cells, signs in images]
    points = np.concatenate([part.points for part in parts]).reshape(-1, 2)
    stress = np.concatenate([part.stress for part in parts]).reshape(len(points), -1)
    triangles = len(reference) * np.arange(count)[:, None, None] + pattern
    return points, stress, triangles.reshape(-1, 3)


def _colour_range(view: View, corners: Array, values: Array) -> tuple[float, float]:
    """From zero, unless compression prevails, to all but the highest values in the view."""
    areas = np.abs(cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    shown = ((corners.max(axis=1) > view.low) & (corners.min(axis=1) < view.high)).all(axis=1)
    low, usual, high = np.quantile(
        values[shown],
        [_CLIPPED_AREA, 0.5, 1 - _CLIPPED_AREA],
        weights=areas[shown],
        method="inverted_cdf",
    ).tolist()
    # A plate under even stress stays pale, so that a small hole stands out in it.
    return low if low < -high else 0.0, max(high, 2.5 * usual, 0.0)


def _colours(levels: Array) -> Array:
    """Warm for tension and blue for compression, darker with size. The ends are for overflow."""
    middles = (levels[1:] + levels[:-1]) / 2
    middles = np.concatenate([middles[:1], middles, levels[-1:]])
    shares = middles / np.abs(levels).max()
    warm, cool = colormaps["YlOrRd"](shares), colormaps["Blues"](0.1 - 0.7 * shares)
    return np.where(shares[:, None] < 0, cool, warm)


def _plot_crack(view: View, result: PlaneResult, focus: Focus, crack: Crack) -> None:
    room = result.specimen.outline.ray_distance(focus.centre, crack.direction, leaving=True)
    reach = min(0.42 * float((view.high - view.low).max()), float(room))
    lines = ((reach, COLOURS[0], (0, (3, 2)), 0.8), (crack.length, "#00304D", "-", 2.0))
    for length, colour, style, width in lines:
        if length:
            ends = focus.centre + np.outer([0, length], crack.direction)
            (line,) = view.panel.plot(*ends.T, color=colour, linestyle=style, linewidth=width)
            halo = withStroke(linewidth=width + 1.2, foreground="white")
            line.set(path_effects=[halo], solid_capstyle="butt", zorder=5)
