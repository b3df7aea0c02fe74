"""Cut a crack into an outline."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from specimens.base.arrays import Point, angle_between, as_point, cross, left_of
from specimens.geometry.curves import Curve, Line, Loop
from specimens.geometry.network import WELD, material_angle
from specimens.model.outline import Junction, Notch, Outline

_AT_END = 1e-9


def with_crack(
    outline: Outline, start: Point, direction: Point, length: float
) -> tuple[Outline, Notch]:
    """Cut a straight crack. It becomes the only notch or, on an interface, the only junction."""
    tip = as_point(start + length * np.array(direction))
    cut = Line(start, tip)
    sides = tip + np.outer([-1, 1], left_of(np.array(direction))) * 10 * WELD * outline.size
    right, left = (None if index < 0 else index for index in outline.region_at(sides).tolist())
    interfaces = tuple(
        rest for piece in outline.interfaces for rest in _still_bonded(piece, cut, outline)
    )
    # The other notches are still graded as corners, but no tolerance is asked of them.
    cracked = replace(
        outline, loops=_cut_loops(outline, cut), notches=(), junctions=(), half_turn=False
    )
    if interfaces == outline.interfaces:
        crack = Notch(tip, direction, 0.0, length, region=left)
        return replace(cracked, notches=(crack,)), crack
    debond = Junction(tip, direction, 0.0, length, sectors=((math.pi, right), (math.pi, left)))
    return replace(cracked, junctions=(debond,), interfaces=interfaces), debond


def _still_bonded(piece: Curve, cut: Line, outline: Outline) -> list[Curve]:
    """Return the part of a piece of interface that the crack leaves bonded."""
    slack, direction = WELD * outline.size, cut.vector / cut.length
    offsets = np.array([piece.start, piece.end]) - cut.start
    near, far = np.sort(offsets @ direction)
    is_in_line = isinstance(piece, Line) and np.abs(cross(offsets, direction)).max() < slack
    if not is_in_line or far < slack or near > cut.length - slack:
        return [piece]
    end = (piece.start, piece.end)[int((offsets @ direction).argmax())]
    return [Line(cut.end, end)] if far > cut.length + slack else []


def _cut_loops(outline: Outline, cut: Line) -> tuple[Loop, ...]:
    start, tip, direction = cut.start, cut.end, cut.tangent(0.0)
    distances, places = outline.curve_set.nearest(np.array(start))
    if distances.min() > WELD * outline.size:
        return (*outline.loops, (cut, Line(tip, start)))
    near = np.flatnonzero(distances <= distances.min() + 1e-12 * outline.size).tolist()
    pairs = [pair for loop in outline.loops for pair in pairwise(loop[-1:] + loop)]
    # Of the curves that meet at the start, only one has the material that the crack enters.
    index = next((i for i in near if _enters(*pairs[i], places[i], direction)), near[0])
    host, t = pairs[index][1], float(places[index])
    before = [host.part(0.0, t)] if t > _AT_END else []
    after = [host.part(t, 1.0) if before else host] if t < 1 - _AT_END else []
    pieces: list[Curve] = [*before, Line(start, tip), Line(tip, start), *after]
    return tuple(
        tuple(piece for curve in loop for piece in (pieces if curve is host else [curve]))
        for loop in outline.loops
    )


def _enters(before: Curve, curve: Curve, t: float, direction: Point) -> bool:
    """Tell whether the direction enters the material at t. A curve's end belongs to the next."""
    angle = material_angle(before, curve) if t <= _AT_END else math.pi
    return t < 1 - _AT_END and angle_between(curve.tangent(t), direction) < angle
