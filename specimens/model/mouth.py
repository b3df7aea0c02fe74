"""The mouth of an edge notch, where a clip gauge would sit."""

import math
from dataclasses import dataclass

import numpy as np

from specimens.base.arrays import Array, left_of, unit
from specimens.geometry.curves import Curve, distance_to
from specimens.geometry.network import WELD, material_angle
from specimens.model.outline import Notch, Outline

_LEAST_TURN = math.radians(30)  # a gentler kink, as in a slot's chevron, is part of a face
_MOST_BEND = math.radians(45)  # between the two sides of the edge that the notch is cut into


@dataclass(frozen=True, eq=False)
class Mouth:
    """A notch's mouth: points just inside its corners, the direction of opening, and the faces."""

    corners: Array
    across: Array
    faces: list[Curve]


def find_mouth(outline: Outline, notch: Notch) -> Mouth | None:
    """Find the mouth. A notch in a hole or at a step has none."""
    loop, tip, slack = outline.loops[0], np.array(notch.tip), WELD * outline.size
    own = [i for i, curve in enumerate(loop) if distance_to(curve, tip) < slack]
    if not own:
        return None
    least = min(_LEAST_TURN, 0.45 * math.radians(180 - notch.opening))
    # A keyhole meets its flanks at convex corners.
    is_keyhole = notch.root is not None and abs(notch.root.sweep) > math.pi + 1e-9
    start = own[0]
    if not notch.root:
        start = next((i for i in own if math.dist(loop[i].start, tip) < slack), start)
    loop = loop[start:] + loop[:start]
    corners = [
        k
        for k in range(len(loop))
        if math.pi - material_angle(loop[k - 1], loop[k]) >= least and not (is_keyhole and k < 2)
    ]
    if len(corners) < 2:
        return None
    after, before = (corners[0], corners[-1]) if corners[0] else (corners[1], 0)
    leaving, arriving = unit(loop[after].velocity(0.0)), unit(loop[before - 1].velocity(1.0))
    if leaving @ arriving < math.cos(_MOST_BEND):
        return None
    points = np.array([loop[k].start for k in (before, after)])
    width = points[1] - points[0]
    across = unit(width) if math.hypot(*width) > slack else unit(leaving + arriving)
    inwards = [
        left_of(unit(loop[k - 1].velocity(1.0)) + unit(loop[k].velocity(0.0)))
        for k in (before, after)
    ]
    faces = [*loop[:after], *loop[before or len(loop) :]]
    return Mouth(points + 1e-9 * outline.size * np.array(inwards), across, faces)
