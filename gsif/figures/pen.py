"""Lines, arrows and labels on a drawing, in sizes that are fixed on the paper."""

import math
from dataclasses import dataclass, field

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from gsif.figures.style import SMALL
from specimens.base.arrays import Array

INK = "0.25"


@dataclass(frozen=True)
class Pen:
    """Draws in the body's coordinates. `step` is the length there of a tenth of an inch of paper.

    Whatever is drawn widens the panel's `dataLim`, so that dimensions can keep clear of it.
    """

    panel: Axes
    step: float
    #: The colour of its arrows and labels. By default they are grey.
    colour: str | None = None
    _labels: list[tuple[Array, Array]] = field(default_factory=list)

    def line(self, *points: Array, width: float = 0.6) -> None:
        self.panel.plot(*np.transpose(points), color=INK, linewidth=width, solid_capstyle="butt")

    def arrow(self, tail: Array, head: Array, style: str = "-|>") -> None:
        arrow = FancyArrowPatch(tuple(tail), tuple(head), arrowstyle=style, shrinkA=0, shrinkB=0)
        arrow.set(color=self.colour or INK, linewidth=1 if self.colour else 0.6)
        arrow.set(mutation_scale=7, zorder=5)
        self.panel.add_artist(arrow)
        self.panel.update_datalim([tail, head])

    def label(self, at: Array, towards: Array, text: str, upright: bool = False) -> None:
        """Put the text just clear of a point in that direction, and on past any earlier text."""
        half = self.step * np.array([0.36 * len(text), 0.6])[:: -1 if upright else 1]
        towards = towards / np.abs(towards).max()
        first = centre = at + (half + 0.3 * self.step) * towards
        while any((np.abs(centre - other) < half + reach).all() for other, reach in self._labels):
            centre = centre + 0.25 * self.step * towards
        if math.dist(first, centre) > self.step:
            self.line(at, centre, width=0.3)
        self._labels.append((centre, half))
        colour = self.colour or "0.1"
        shown = self.panel.text(centre[0], centre[1], text, ha="center", va="center", color=colour)
        shown.set(fontsize=SMALL, rotation=90 if upright else 0, zorder=6, parse_math=False)
        # A line may pass behind it.
        shown.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 0.4, "alpha": 0.7})
        self.panel.update_datalim([centre - half, centre + half])
