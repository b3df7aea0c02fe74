"""What the pictures of a plane body share: its outline, its cells, and views at several scales."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.offsetbox import AnchoredOffsetbox, AuxTransformBox, TextArea, VPacker
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from fem.plane.problem import Problem
from gsif.figures.focus import Focus
from gsif.figures.style import SMALL, add_panel, blank_figure
from specimens.base.arrays import Array
from specimens.geometry.curves import Curve, Line, Loop
from specimens.model.outline import Outline
from specimens.model.revolution import axis_lines, is_round
from specimens.model.symmetry import mirror_images

#: The main material, and then those of the regions.
FILLS = ("#E9EDF1", "#F6DFC0", "#CBE6D9", "#E9D3E2", "#CFE3F2")
#: The least height of a colour bar, in inches.
LEAST_BAR = 0.9
_PAGE = 7.0  # inches across two columns of a journal
_BORDER = 0.015  # of the body's size
_WIDE = 1.7  # a body of this aspect ratio or more has its details below it, not beside it
_SMALLEST_CELL = 2e-4  # of a view's width: far below a pixel


@dataclass(frozen=True)
class View:
    """A panel and the rectangle of the body's plane that it shows."""

    panel: Axes
    low: Array
    high: Array

    @classmethod
    def around(cls, panel: Axes, centre: Array, half_width: float, scaled: bool = True) -> "View":
        """A square detail, with a scale bar in place of axes if it is `scaled`."""
        view = cls(panel, centre - half_width, centre + half_width)
        view._frame()
        panel.set(xticks=[], yticks=[])
        panel.spines[:].set(visible=True, color="0.5", linewidth=0.6)
        if scaled:
            _add_scale_bar(panel, 0.701 * half_width)
        return view

    @classmethod
    def whole(cls, panel: Axes, outline: Outline) -> "View":
        low, high = bounds(outline)
        view = cls(panel, low - _BORDER * outline.size, high + _BORDER * outline.size)
        view._frame()
        panel.set(xlabel="$x$ [mm]", ylabel="$y$ [mm]")
        panel.set(xticks=_ticks(low[0], high[0], outline), yticks=_ticks(low[1], high[1], outline))
        return view

    def mark(self, detail: "View", colour: str = "0.15") -> None:
        """Show where a closer view lies in this one."""
        sides = detail.high - detail.low
        box = Rectangle(tuple(detail.low), *sides, fill=False, edgecolor=colour, linewidth=0.7)
        self.panel.add_patch(box).set(zorder=4, linestyle=(0, (3, 1.5)))

    def cells(self, problem: Problem) -> Iterator[tuple[Array, Array]]:
        """For each mirror image of the solved part: its cells that show here, and its signs."""
        corners = problem.mesh.points[problem.mesh.triangles]
        sizes = np.ptp(corners, axis=1).max(axis=1)
        bulges = (0.5 * sizes * problem.geometry.is_curved)[:, None]
        large = sizes > _SMALLEST_CELL * (self.high - self.low).max()
        for signs in mirror_images(problem.outline.mirrors):
            image = corners * signs
            meets = (image.min(1) - bulges < self.high) & (image.max(1) + bulges > self.low)
            if (chosen := np.flatnonzero(meets.all(axis=1) & large)).size:
                yield chosen, signs

    def _frame(self) -> None:
        (left, bottom), (right, top) = self.low, self.high
        self.panel.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        self.panel.grid(False)


def nested_views(
    outline: Outline, focus: Focus, caption: str, beside: float = 0.15
) -> tuple[Figure, list[View]]:
    """The whole body and two ever closer views of the focus, each with room `beside` it."""
    extents = outline.extents + 2 * _BORDER * outline.size
    left, below, above = 0.7, 0.5, 0.25  # inches for the axes' labels, and for a panel's letter
    if extents[0] >= _WIDE * extents[1]:
        across = _PAGE - left - beside
        body = extents * min(across / extents[0], 2.6 / extents[1])
        zoom = min((across - beside - 0.1) / 2, 2.6)
        level, band = 0.1 + zoom + above + below, max(body[1], LEAST_BAR)
        size = (_PAGE, level + band + above + 0.05)
        corner = (left + (across - body[0]) / 2, level + (band - body[1]) / 2)
        zooms = [(left, 0.1), (left + across - zoom, 0.1)]
    else:
        zoom = 2.0
        tall = 2 * zoom + above + 0.1
        across = _PAGE - left - zoom - 2 * beside - 0.1
        body = extents * min(across / extents[0], tall / extents[1])
        column = left + body[0] + beside + 0.1
        size = (column + zoom + beside, below + tall + above)
        corner = (left, below + (tall - body[1]) / 2)
        zooms = [(column, below + tall - zoom), (column, below)]
    figure = blank_figure(size, caption)
    views = [View.whole(add_panel(figure, *corner, *body), outline)]
    for place, half in zip(zooms, focus.zooms(outline.size), strict=True):
        views.append(View.around(add_panel(figure, *place, zoom, zoom), focus.centre, half))
    for letter, view in zip("abc", views, strict=True):
        view.panel.set_title(f"({letter})", loc="left", fontsize=SMALL + 1, pad=3, y=1)
    for wider, closer in pairwise(views):
        wider.mark(closer)
    return figure, views


def fill_body(panel: Axes, outline: Outline) -> None:
    """The body in a pale tint, with another for each region."""
    body = panel.add_patch(PathPatch(_path(outline.loops), facecolor=FILLS[0], linewidth=0))
    for index, region in enumerate(outline.regions):
        patch = PathPatch(_path(region.loops), facecolor=region_fill(index), linewidth=0)
        panel.add_patch(patch).set_clip_path(body)
        patch.set_in_layout(False)


def region_fill(index: int) -> str:
    return FILLS[1 + index % (len(FILLS) - 1)]


def trace_outline(panel: Axes, outline: Outline) -> None:
    """Borders between materials are grey, which tells them from cracks. An axis is dashed."""
    axis = axis_lines(outline) if is_round(outline) else []
    boundary = [curve for curve in outline.curves if curve not in axis]
    if is_round(outline):
        low, high = bounds(outline)
        ends = [(0, low[1] - 0.06 * outline.size), (0, high[1] + 0.06 * outline.size)]
        dashes = (0, (12, 2, 2, 2))
        line = LineCollection([ends], colors="0.25", linewidths=0.6, linestyles=[dashes])
        panel.add_collection(line, autolim=False).set_zorder(3)
    for curves, colour, width in ((outline.interfaces, "0.5", 0.6), (boundary, "0.1", 0.9)):
        lines = LineCollection([along(c) for c in curves], colors=colour, linewidths=width)
        panel.add_collection(lines, autolim=False).set(capstyle="round", zorder=3)


def along(curve: Curve) -> Array:
    """Points that draw the curve. They crowd at an arc's ends and middle, where roots are."""
    if isinstance(curve, Line):
        return np.array([curve.start, curve.end])
    half = (1 - np.cos(np.linspace(0, math.pi, 60 if abs(curve.sweep) > 0.5 else 6))) / 4
    return curve.point(np.concatenate([half, 0.5 + half]))


def bounds(outline: Outline) -> tuple[Array, Array]:
    points = np.concatenate([along(curve) for curve in outline.curves])
    return points.min(axis=0), points.max(axis=0)


def _add_scale_bar(panel: Axes, longest: float) -> None:
    decade = 10.0 ** math.floor(math.log10(longest))
    length = decade * max(step for step in (1, 2, 5) if step <= max(1, longest / decade))
    bar = AuxTransformBox(panel.transData)
    bar.add_artist(Line2D([0, length], [0, 0], color="0.1", linewidth=1.2, solid_capstyle="butt"))
    text = f"{length:g} mm" if length >= 0.1 else f"{1000 * length:g} µm"
    label = TextArea(text, textprops={"fontsize": SMALL})
    stack = VPacker(children=[label, bar], align="center", sep=2)
    box = AnchoredOffsetbox("lower center", child=stack, pad=0.3, borderpad=0.3)
    box.patch.set(edgecolor="none", alpha=0.8)
    panel.add_artist(box)


def _ticks(first: float, last: float, outline: Outline) -> list[float]:
    """Return round ticks, spaced by the body's size so that a short side is not crowded."""
    for count in (7, 14):
        step = np.diff(MaxNLocator(count, steps=[1, 2, 2.5, 5]).tick_values(0, outline.size))[0]
        ticks = step * np.arange(np.ceil(first / step - 1e-9), last / step + 1e-9) + 0.0
        if len(ticks) > 1:
            break
    return ticks.tolist() or [first]


def _path(loops: Sequence[Loop]) -> Path:
    rings = [np.concatenate([along(curve) for curve in loop]) for loop in loops]
    return Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in rings))
