"""The dimensioned specimen, with a detail of its notch."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from gsif.figures.body import View, bounds, fill_body, region_fill, trace_outline
from gsif.figures.dimensions import own_dimensions, usual_dimensions
from gsif.figures.focus import Focus, named_notches
from gsif.figures.pen import Pen
from gsif.figures.section_loads import draw_section_loads
from gsif.figures.style import COLOURS, SMALL, blank_figure
from gsif.figures.symbols import draw_loads, draw_supports
from gsif.kinds._drawn import DrawnCase
from gsif.results.plane import PlaneResult
from specimens.base.arrays import Array, format_point
from specimens.model.outline import Junction, Outline
from specimens.model.revolution import is_round

_ROOM = np.array([3.7, 3.2])  # inches, for the body alone
_DETAIL = 2.0
_MOST_NAMES = 24


def draw_specimen(result: PlaneResult, focus: Focus) -> Figure:
    outline, tables = result.specimen.outline, result.case.numbers()
    drawing = result.case.outline() if isinstance(result.case, DrawnCase) else None
    thickness = drawing.specimen.thickness if drawing else tables["specimen"].get("thickness")
    thick = f"It is {thickness:g} mm thick" if thickness else "Forces are per mm of thickness"
    state = f"{thick}, in plane {result.case.analysis.plane}."
    if is_round(outline):
        state = "It is turned about the dashed axis, and loads are totals round the circle."
    caption = f"The specimen with its supports and applied loads. Lengths are in mm. {state}"
    if change := tables.get("load", {}).get("temperature"):
        caption += f" Its temperature changes by {change:g} K."
    caption += f" The detail shows {focus.name}, at {format_point(focus.notch.tip)}, and its axes."
    figure = blank_figure((1, 1), caption)
    per_inch = float((outline.extents / _ROOM).max())
    pen = Pen(figure.add_axes((0, 0, 1, 1), aspect="equal"), 0.1 * per_inch)
    pen.panel.set_axis_off()
    fill_body(pen.panel, outline)
    trace_outline(pen.panel, outline)
    pen.panel.ignore_existing_data_limits = True  # a region may overhang the body
    pen.panel.update_datalim(bounds(outline))
    draw_supports(pen, outline)
    draw_loads(pen, result.specimen, thickness or 1.0)
    if is_round(outline):
        draw_section_loads(pen, result.specimen)
    _name_notches(replace(pen, colour=COLOURS[0]), named_notches(result))
    notch = tables.get("notch", {})
    if drawing and drawing.dimensions:
        own_dimensions(pen, drawing.dimensions)
    else:
        usual_dimensions(pen, outline, focus if drawing else None, notch.get("offset"))

    # The figure is sized to fit the drawing, so that a step is a tenth of an inch.
    low, high = pen.panel.dataLim.get_points() + pen.step * np.array([[-1], [1]])
    pen.panel.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    drawn = (high - low) / per_inch
    footer = 0.3 if outline.regions else 0.0
    width = drawn[0] + _DETAIL + 0.2
    height = max(drawn[1], _DETAIL + 0.4) + footer
    figure.set_size_inches(width, height)

    def placed(left: float, size: Array) -> tuple[float, float, float, float]:
        return left / width, (height + footer - size[1]) / 2 / height, *(size / (width, height))

    pen.panel.set_position(placed(0, drawn))
    panel = figure.add_axes(placed(drawn[0] + 0.15, np.full(2, _DETAIL)))
    depth = None if drawing and _shows_depth(drawing) else notch.get("depth")
    _draw_detail(panel, outline, focus, depth)
    if outline.regions:
        keys = []
        for index in range(len(outline.regions)):
            name = result.case.material_key(index).removesuffix(".material")
            keys.append(Patch(facecolor=region_fill(index), edgecolor="0.1", label=name))
        figure.legend(handles=keys, loc="lower left", ncols=6, frameon=False, fontsize=SMALL)
    return figure


def _shows_depth(drawing: DrawnCase) -> bool:
    """Whether the main drawing gives the depth, so that the detail must leave it out."""
    return not {"a", "2a"}.isdisjoint(drawing.dimensions or ()) or not drawing.dimensions


def _name_notches(pen: Pen, named: list[Focus]) -> None:
    for focus in named if 1 < len(named) <= _MOST_NAMES else []:
        name = focus.result.name or focus.name.replace("notch ", "").replace("corner ", "C")
        is_fillet = focus.notch.opening >= 90 and min(np.abs(focus.notch.bisector)) > 0.1
        way = -1 if is_fillet and focus.result.name else 1  # a word has more room outside
        pen.label(np.array(focus.notch.tip), way * np.array(focus.notch.bisector), name)


def _draw_detail(panel: Axes, outline: Outline, focus: Focus, depth: float | None) -> None:
    notch, tip = focus.notch, np.array(focus.notch.tip)
    ahead, across = notch.frame
    reach, back = depth or notch.size, 0.25
    if not depth and notch.root and abs(notch.root.sweep) > 3:  # a hole is shown whole
        reach, back = 1.9 * max(notch.root.semi_axes), 0.3
    half = 1.05 * reach
    View.around(panel, tip - back * reach * ahead, half, scaled=not depth)
    fill_body(panel, outline)
    trace_outline(panel, outline)
    pen = Pen(panel, 0.2 * half / _DETAIL)
    for name, direction in (("$e_1$", ahead), ("$e_2$", across)):
        replace(pen, colour=COLOURS[0]).arrow(tip, tip + 3.5 * pen.step * direction)
        x, y = tip + 4.6 * pen.step * direction
        panel.text(x, y, name, ha="center", va="center", color=COLOURS[0], fontsize=SMALL + 1)
    if depth:
        foot = tip - 8.2 * pen.step * across
        pen.line(tip - 0.5 * pen.step * across, foot - 0.4 * pen.step * across, width=0.3)
        pen.line(foot - depth * ahead - 0.4 * pen.step * across, tip - depth * ahead, width=0.3)
        pen.arrow(foot, foot - depth * ahead, "<|-|>")
        pen.label(foot - depth / 2 * ahead, across, f"{depth:.5g}", upright=abs(ahead[1]) > 0.5)
    panel.set_title(_shape_of(focus), fontsize=SMALL, pad=3)


def _shape_of(focus: Focus) -> str:
    root, opening = focus.notch.root, f"opening {focus.notch.opening:.4g}°"
    if isinstance(focus.notch, Junction):
        return opening
    if root is None:
        return f"{opening}, sharp" if focus.notch.opening else "a crack"
    across, along = root.semi_axes
    if across != along:
        return f"semi-axes {across:.4g} and {along:.4g}"
    return f"{opening}, radius {across:.4g}" if focus.notch.opening else f"radius {across:.4g}"
