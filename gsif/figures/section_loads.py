"""The torques and bending moments on a body of revolution, drawn on its axis."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from gsif.figures.body import bounds
from gsif.figures.pen import Pen
from gsif.figures.style import LOAD_COLOUR
from specimens.base.arrays import Array, heading
from specimens.custom.loading.revolving import section_totals
from specimens.model.loads import SectionLoad
from specimens.model.outline import Specimen


def draw_section_loads(pen: Pen, specimen: Specimen) -> None:
    """Draw the torques and moments on the blank side of the axis, at the level where they act."""
    outline, pen = specimen.outline, replace(pen, colour=LOAD_COLOUR)
    low, high = bounds(outline)
    pen.panel.update_datalim([(0, low[1]), (0, high[1])])
    levels: dict[float, Array] = defaultdict(lambda: np.zeros(2))
    for weight, case in zip(specimen.weights, outline.loads, strict=True):
        for load in (load for load in case if isinstance(load, SectionLoad)):
            levels[round(load.place.at(0.5)[1], 9)] += weight * section_totals(load)
    left = np.array([-1.0, 0.0])
    for level, (torque, moment) in levels.items():
        inwards = np.array([0.0, 1.0 if level < (low[1] + high[1]) / 2 else -1.0])
        centre = np.array([-2 * pen.step, level])
        if torque:
            # A torque's vector has two heads, and follows the right hand.
            span = np.array([0.0, 1.4 * pen.step * np.sign(torque)])
            for reach in (1.0, 0.55):
                pen.arrow(centre - span, centre + reach * span)
            pen.label(centre + 0.4 * pen.step * left, left, f"torque {abs(torque):.6g} N mm")
            centre = centre + 3.2 * pen.step * inwards
        if moment:
            arc = centre + 1.1 * pen.step * heading(np.sign(moment) * np.linspace(0.7, 5.6, 40))
            pen.panel.plot(*arc[:-2].T, color=LOAD_COLOUR, linewidth=1)
            pen.arrow(arc[-5], arc[-1])
            pen.label(centre + 1.3 * pen.step * left, left, f"moment {abs(moment):.6g} N mm")
