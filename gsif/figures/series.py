"""The solved stress ahead of a sharp tip, against its series."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from extraction.tips import find_fan
from fem.field import rotate_stress
from gsif.figures.focus import loaded_modes
from gsif.figures.style import COLOURS, MARKERS, add_legend, new_figure
from gsif.plane.pipeline import PlaneResult
from gsif.plane.sharp_notch import SharpNotch
from specimens.arrays import Array

_SYMBOLS = (r"\sigma_{\theta\theta}", r"\sigma_{r\theta}")
_DECADES = 5
_MARKED = slice(None, None, 6)


@dataclass(frozen=True)
class Ahead:
    """One mode's stress on the bisector: from the elements, its first term and all its terms."""

    mode: int
    exponent: float
    radii: Array
    solved: Array
    first: Array
    series: Array | None


def draw_series(result: PlaneResult, notch: SharpNotch, name: str) -> Figure:
    caption = (
        f"The stress on the bisector of {name}. Left: the finite elements against the singular "
        "term, which is straight on these axes. Right: how far they differ, which shows the zone "
        "that the GSIFs govern. The ragged floor is the elements' error at single points; the "
        "GSIFs come from an integral, and are much more accurate."
    )
    figure, (left, right) = new_figure(2, size=(3.5, 3.1), caption=caption)
    modes = stress_ahead(result, notch)
    plot_series(left, modes)
    radii, solved = modes[0].radii, np.array([mode.solved for mode in modes])
    first = np.array([mode.first for mode in modes])
    curves = [("first terms" if modes[1:] else "first term", first, "--", "0.1")]
    if modes[0].series is not None:
        curves.append(("with higher terms", np.array([m.series for m in modes]), "-", "0.45"))
    for label, values, style, colour in curves:
        gap = np.linalg.norm(values - solved, axis=0) / np.linalg.norm(first, axis=0)
        right.loglog(radii, gap, style, color=colour, linewidth=1, label=label)
    right.set(xlabel=left.get_xlabel(), ylabel="relative difference", xlim=left.get_xlim())
    right.minorticks_off()
    right.set_ylim(max(right.get_ylim()[0], 1e-6), 30)
    if lengths := [failure.length for failure in notch.criteria.values() if failure.length]:
        span = (min(lengths), 1.03 * max(lengths))
        right.axvspan(*span, color="0.88", zorder=0, label="the criteria's lengths")
    add_legend(right, loc="upper left", labelspacing=0.3)
    return figure


def stress_ahead(result: PlaneResult, notch: SharpNotch) -> list[Ahead]:
    """On the bisector σθθ is of mode I alone and σrθ of mode II. An absent mode is left out."""
    tip, solution = notch.series, result.solved.solution
    start, bisector = np.array(notch.tip), np.array(tip.notch.bisector)
    farthest = 0.4 * float(result.specimen.outline.ray_distance(start, bisector, leaving=True))
    innermost = solution.problem.mesh.fans[find_fan(solution, tip.notch)[0]].radii[-1]
    radii = np.geomspace(
        max(innermost, 10**-_DECADES * min(tip.notch.size, farthest)), farthest, 121
    )
    points, bearing = start + radii[:, None] * bisector, math.atan2(bisector[1], bisector[0])
    solved, first, series = (
        rotate_stress(stress, bearing)[:, 1:].T
        for stress in (
            result.solved.field.at(points).stress,
            tip.singular_stress(points),
            tip.series_stress(points),
        )
    )
    return [
        Ahead(
            mode, alpha, radii, solved[mode], first[mode], series[mode] if tip.notch.plain else None
        )
        for mode, alpha in enumerate((notch.alpha1, notch.alpha2))
        if mode in loaded_modes(notch)
    ]


def plot_series(panel: Axes, modes: list[Ahead], *, higher_terms: bool = True) -> None:
    for mode in modes:
        colour, number, radii = COLOURS[mode.mode], mode.mode + 1, mode.radii
        marks = {"marker": MARKERS[mode.mode], "markersize": 4, "markerfacecolor": "white"}
        label = f"${_SYMBOLS[mode.mode]}$, solved"
        solved = np.abs(mode.solved[_MARKED])
        panel.loglog(radii[_MARKED], solved, color=colour, linestyle="", label=label, **marks)
        thin = {"color": colour, "linewidth": 1, "zorder": 1.8}
        label = f"$A_{number}\\,r^{{{mode.exponent - 1:.4f}}}$"
        panel.loglog(radii, np.abs(mode.first), "--", label=label, **thin)
        if higher_terms and mode.series is not None:
            panel.loglog(radii, np.abs(mode.series), **thin)
    if higher_terms and modes[0].series is not None:
        panel.plot([], [], color="0.45", linewidth=1, label="with higher terms")
    # Where a stress changes sign, or the series diverges, the curve runs off the panel.
    first = np.abs([mode.first for mode in modes])
    panel.minorticks_off()
    panel.set_ylim(first.min() / 4, first.max() * 3)
    panel.set(xlabel="distance from the tip, $r$ [mm]", ylabel="|stress| [MPa]")
    add_legend(panel, loc="best", labelspacing=0.3)
