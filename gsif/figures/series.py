"""The solved stress ahead of a sharp tip or a joint, against its series."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem.plane.field import rotate_stress
from gsif.figures.focus import Focus, loaded_modes
from gsif.figures.style import COLOURS, MARKERS, add_legend, new_figure
from gsif.results.notches.sharp import SharpNotch
from gsif.results.plane import PlaneResult
from specimens.base.arrays import Array, norm
from specimens.model.outline import Junction
from specimens.model.symmetry import fold_signs

_SYMBOLS = (r"$\sigma_{\theta\theta}$", r"$\sigma_{r\theta}$", r"$\sigma_{\theta z}$")
_NEAREST = 1e-5  # of the notch's size
_MARKED = slice(None, None, 6)


@dataclass(frozen=True)
class BisectorStress:
    """σθθ, σrθ and any σθz on the bisector, as (component, radius): solved, and from the series.

    `labels` name the leading terms of each component that is worth showing.
    """

    radii: Array
    solved: Array
    leading: Array
    series: Array | None
    labels: dict[int, str]


def draw_series(result: PlaneResult, focus: Focus) -> Figure:
    caption = (
        f"The stress on the bisector of {focus.name}. Left: the finite elements against the "
        "series. Right: how far they differ, which shows the zone that the leading terms govern. "
        "The ragged floor is the elements' error at single points; the coefficients come from an "
        "integral, and are much more accurate."
    )
    figure, (left, right) = new_figure(2, size=(3.5, 3.1), caption=caption)
    ahead = stress_ahead(result, focus)
    plot_series(left, ahead)
    curves = {"leading terms": (ahead.leading, "k--"), "with higher terms": (ahead.series, "-")}
    for label, (values, style) in curves.items():
        if values is not None:
            gap = norm((values - ahead.solved).T) / norm(ahead.leading.T)
            right.loglog(ahead.radii, gap, style, linewidth=1, label=label)
    right.set(xlabel=left.get_xlabel(), ylabel="relative difference", xlim=left.get_xlim())
    right.minorticks_off()
    right.set_ylim(max(right.get_ylim()[0], 1e-6), 30)
    if lengths := [failure.length for failure in focus.result.criteria.values() if failure.length]:
        span = (min(lengths), 1.03 * max(lengths))
        right.axvspan(*span, color="0.88", zorder=0, label="the criteria's lengths")
    add_legend(right, loc="upper left", labelspacing=0.3)
    return figure


def stress_ahead(result: PlaneResult, focus: Focus) -> BisectorStress:
    notch, found, radii = focus.notch, focus.result, _radii(result, focus)
    points = focus.centre + np.outer(radii, notch.bisector)

    def polar(stress: Array) -> Array:
        in_plane = rotate_stress(stress, math.atan2(notch.bisector[1], notch.bisector[0]))[:, 1:3].T
        if stress.shape[1] < 6 or isinstance(notch, Junction):
            return in_plane
        return np.vstack([in_plane, stress[:, 4:] @ notch.frame[1]])

    solved = polar(result.solved.field.sample(points).stress)
    if isinstance(notch, Junction):
        leading = polar(result.solved.tip(notch).singular_stress(points))
        sizes = np.abs(leading).max(axis=1)
        shown = np.flatnonzero(sizes >= 1e-3 * sizes.max()).tolist()
        return BisectorStress(radii, solved, leading, None, dict.fromkeys(shown, "singular terms"))
    assert isinstance(found, SharpNotch)
    # On the bisector, σθθ is of mode I alone, σrθ of mode II and σθz of mode III.
    powers = (found.alpha1 - 1, found.alpha2 - 1, (found.alpha3 or 1) - 1)
    labels = {m: f"$A_{m + 1}\\,r^{{{powers[m]:.4f}}}$" for m in loaded_modes(found)}
    series = polar(found.series.series_stress(points)) if found.series.complete else None
    return BisectorStress(
        radii, solved, polar(found.series.singular_stress(points)), series, labels
    )


def plot_series(panel: Axes, ahead: BisectorStress) -> None:
    radii = ahead.radii
    for row, label in ahead.labels.items():
        marks = {"marker": MARKERS[row], "markersize": 4, "markerfacecolor": "white"}
        (dots,) = panel.loglog(radii[_MARKED], np.abs(ahead.solved[row, _MARKED]), **marks)
        dots.set(color=COLOURS[row], linestyle="", label=f"{_SYMBOLS[row]}, solved")
        thin = {"color": COLOURS[row], "linewidth": 1, "zorder": 1.8}
        panel.loglog(radii, np.abs(ahead.leading[row]), "--", label=label, **thin)
        if ahead.series is not None:
            label = "with higher terms" if row == max(ahead.labels) else ""
            panel.loglog(radii, np.abs(ahead.series[row]), label=label, **thin)
    # Where a stress changes sign, or the series diverges, its curve runs off the panel.
    shown = np.abs(ahead.leading[list(ahead.labels)])
    panel.set_ylim(max(shown.min(), 1e-3 * shown.max(axis=0).min()) / 4, 3 * shown.max())
    panel.set(xlabel="distance from the tip, $r$ [mm]", ylabel="|stress| [MPa]")
    if shown.max() > 10 * shown.min():
        panel.minorticks_off()
    add_legend(panel, loc="best", labelspacing=0.3)


def _radii(result: PlaneResult, focus: Focus) -> Array:
    """From beyond the cells at the tip to well short of the far side."""
    outline, mesh = result.specimen.outline, result.solved.solution.problem.mesh
    across = outline.ray_distance(focus.centre, np.array(focus.notch.bisector), leaving=True)
    farthest = 0.4 * min(float(across), outline.size)
    image = focus.centre * fold_signs(focus.centre, outline.mirrors)
    fan = min((*mesh.fans, *mesh.junction_fans), key=lambda fan: math.dist(fan.notch.tip, image))
    nearest = max(fan.radii[-1], _NEAREST * min(focus.notch.size, farthest))
    return np.geomspace(nearest, farthest, 121)
