"""The dimension lines of a specimen's drawing."""

import math
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from gsif.figures.body import bounds
from gsif.figures.focus import Focus
from gsif.figures.pen import Pen
from gsif.kinds._drawn import Dimension
from specimens.base.arrays import Array, left_of, unit
from specimens.model.outline import Outline, Support

_SIDES = {"below": (0, -1), "above": (0, 1), "left": (1, -1), "right": (1, 1)}


def own_dimensions(pen: Pen, dimensions: Mapping[str, Dimension]) -> None:
    """Draw the dimensions that the case names, each outside the ones before it."""
    for name, dimension in dimensions.items():
        first, last = np.array(dimension.between)
        if dimension.side:
            _chain(pen, [first, last], *_SIDES[dimension.side], f"{name} = ")
        elif length := math.dist(first, last):
            _beside(pen, first, last, f"{name} = {length:.5g}")


def usual_dimensions(pen: Pen, outline: Outline, focus: Focus | None, offset: float | None) -> None:
    """Draw a bar's `offset`, the spans, the overall sizes, and the position of the `focus`."""
    low, high = bounds(outline)
    if offset:
        pen.panel.plot([0, 0], [low[1], high[1]], color="0.4", linewidth=0.4, linestyle="-.")
        _chain(pen, [np.array([0.0, low[1]]), np.array([offset, low[1]])], 0, -1)
    _spans(pen, outline)
    for axis in (0, 1):
        far = np.where(np.eye(2)[axis], high, low)
        tip = np.array(focus.notch.tip) if focus else low
        if min(tip[axis] - low[axis], high[axis] - tip[axis]) > 2.5 * pen.step:
            _chain(pen, [low, tip, far], axis, -1)
        _chain(pen, [low, far], axis, -1)


def _spans(pen: Pen, outline: Outline) -> None:
    """Draw the distances between point supports, and between point loads."""
    low, high = bounds(outline)
    supported = {support.place for support in outline.supports if isinstance(support, Support)}
    loaded = {load.place for case in outline.loads for load in case}
    for places in (supported, loaded):
        points = np.array(sorted(place for place in places if isinstance(place, tuple)))
        if 2 <= len(points) <= 4:
            axis = int(np.ptp(points, axis=0).argmax())
            side = 1 if points[:, 1 - axis].mean() > (low + high)[1 - axis] / 2 else -1
            if np.ptp(points[:, axis]) < 0.999 * (high - low)[axis] or len(points) > 2:
                _chain(pen, list(points[points[:, axis].argsort()]), axis, side)


def _chain(pen: Pen, points: list[Array], axis: int, side: int, prefix: str = "") -> None:
    """A chain of lengths along an axis, on that side of all that is drawn so far."""
    if not np.ptp(points, axis=0)[axis]:
        return
    out, drawn = side * np.eye(2)[1 - axis], pen.panel.dataLim
    level = (drawn.max if side > 0 else drawn.min) @ out + 0.9 * pen.step
    feet = [point + (level - point @ out) * out for point in points]
    for point, foot in zip(points, feet, strict=True):
        pen.line(point + 0.4 * pen.step * out, foot + 0.4 * pen.step * out, width=0.3)
    for first, last in pairwise(feet):
        if length := math.dist(first, last):
            pen.arrow(first, last, "<|-|>" if length > 1.2 * pen.step else "-")
            pen.label((first + last) / 2, out, f"{prefix}{length:.5g}", upright=axis == 1)


def _beside(pen: Pen, first: Array, last: Array, text: str) -> None:
    """A length at any angle, just to the right of the line that it measures."""
    out = -left_of(unit(last - first))
    for point in (first, last):
        pen.line(point + 0.4 * pen.step * out, point + 2.9 * pen.step * out, width=0.3)
    first, last = first + 2.5 * pen.step * out, last + 2.5 * pen.step * out
    pen.arrow(first, last, "<|-|>" if math.dist(first, last) > 1.2 * pen.step else "-")
    pen.label((first + last) / 2, out, text)
