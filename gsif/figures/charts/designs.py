"""A design's result against its keys, its sensitivities, and the errors of a formula."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from gsif.figures.style import COLOURS, SMALL, add_legend, grid_figure, new_figure
from gsif.io.tables.cells import Cell
from specimens.base.arrays import Array


@dataclass(frozen=True)
class Slice:
    """Along one key: the points (key, result) that were solved, and those that were found."""

    label: str
    curve: Array
    found: Array
    is_logarithmic: bool


def draw_slices(slices: Sequence[Slice], quantity: str, targets: Sequence[float]) -> Figure:
    several = len(slices) > 1
    others = ", with the others as they were found" if several else ""
    caption = f"{quantity} against each key{others}."
    size = (3.4, 3.0) if several else (5.4, 3.6)
    figure, panels = grid_figure(len(slices), 3, size=size, caption=caption)
    for panel, each in zip(panels, slices, strict=True):
        panel.plot(*each.curve.T, ".-", color=COLOURS[0], label="solved")
        for target in targets:
            panel.axhline(target, color="0.4", linestyle="--", linewidth=0.9, label="target")
        panel.plot(*each.found.T, "o", color=COLOURS[1], label="found")
        panel.set(xlabel=each.label, xscale="log" if each.is_logarithmic else "linear")
        if panel is not panels[0]:
            panel.sharey(panels[0])
    panels[0].autoscale()
    panels[0].set_ylabel(quantity)
    add_legend(panels[0])
    return figure


def draw_sensitivities(slopes: Mapping[str, float], path: str) -> Figure:
    caption = f"The per cent by which {path} changes when one key grows by one per cent."
    figure, (panel,) = new_figure(size=(5.4, 1.0 + 0.26 * len(slopes)), caption=caption)
    values = [round(slope, 2) + 0.0 for slope in slopes.values()]
    bars = panel.barh(list(slopes), values, color=[COLOURS[value < 0] for value in values])
    labels = [f"{value:+.2f}".replace("-", "−") if value else "0" for value in values]
    panel.bar_label(bars, labels, padding=3, fontsize=SMALL)
    panel.axvline(0, color="0.3", linewidth=0.8)
    panel.use_sticky_edges = False
    panel.margins(x=0.15)
    panel.invert_yaxis()
    panel.set_xlabel(f"Change of {path} [%], for +1 % in the key")
    return figure


def draw_checks(
    keys: Mapping[str, Sequence[Cell]],
    quantity: str,
    solved: Sequence[Cell],
    errors: Sequence[Cell],
) -> Figure:
    """Fresh solves against each key, and under them a formula's errors in per cent."""
    caption = f"Fresh solves of {quantity} against each key, and the formula's error on them."
    size = (3.4 if len(keys) > 1 else 5.4, 2.3)
    figure, panels = new_figure(len(keys), 2, size=size, caption=caption)
    for n, (key, cells) in enumerate(keys.items()):
        above, below = panels[n], panels[n + len(keys)]
        for panel, values, colour in ((above, solved, COLOURS[0]), (below, errors, COLOURS[1])):
            panel.plot(np.array(cells), np.array(values), "o", color=colour, markersize=4)
        below.axhline(0, color="0.3", linewidth=0.8)
        below.set_xlabel(key)
    panels[0].set_ylabel(quantity)
    panels[len(keys)].set_ylabel("The formula's error [%]")
    return figure
