"""Element sizes: about as large as the distance to the nearest feature, as high degrees want."""

import math
from dataclasses import dataclass, replace

import numpy as np

from meshing.corners import Node
from specimens.arrays import Array, left_of, norm, turn, unit
from specimens.bundle import Bundle
from specimens.curves import Arc, Curve
from specimens.network import WELD, backwards
from specimens.outline import Outline

_GROWTH = 0.8  # element size over distance from a feature
_FAN_SHARE = 0.5  # a fan's radius over the clear distance around its tip
_ARC_TURN = 0.35  # radians of a curved boundary that one edge may take
_ROOT_SHARES = (0.12, 0.035, 0.12)  # of a rounded root that an edge may take, least at its middle
_LONGEST = 3.0  # element size over the thickness of the wall that it lies in


@dataclass(frozen=True)
class SizeField:
    """Each source asks for `sizes` at its point, and for more with distance."""

    points: Array
    sizes: Array
    growth: float
    walls: Bundle
    slack: float

    def __call__(self, points: Array) -> Array:
        distances = norm(points[:, None] - self.points)
        return np.maximum(self.sizes, self.growth * distances).min(axis=1)

    def divide(self, curve: Curve) -> Array:
        """Parameters from 0 to 1 that cut the curve into edges of the wanted size."""
        # A source that asks for more everywhere on the curve than another does has no say.
        reach = self.growth * norm(curve.point(0.5) - self.points)
        least = np.maximum(self.sizes, reach - self.growth * curve.length)
        heard = least <= np.maximum(self.sizes, reach + self.growth * curve.length).min()
        return replace(self, points=self.points[heard], sizes=self.sizes[heard])._divide(curve)

    def _divide(self, curve: Curve) -> Array:
        # Samples crowd around each source's foot, since sizes span many decades along one curve.
        feet = curve.nearest(self.points)
        scales = np.maximum(self.sizes, norm(curve.point(feet) - self.points)) / curve.length
        near = (scales < 0.25) & (scales * curve.length < 2 * self(curve.point(feet)) / self.growth)
        steps = np.sinh(np.arange(-32, 33) / 2)
        crowded = (feet[near, None] + scales[near, None] * steps).ravel()
        t = np.sort(np.concatenate([np.linspace(0, 1, 17), crowded[np.abs(crowded - 0.5) < 0.5]]))
        middles = (t[1:] + t[:-1]) / 2
        longest = _LONGEST / _GROWTH * self.growth * _wall(self.walls, curve, middles, self.slack)
        wanted = np.minimum(self(curve.point(middles)), longest)
        edges = norm(curve.velocity(middles)) * np.diff(t) / wanted
        counted = np.concatenate([[0.0], np.cumsum(edges)])
        count = max(1, math.ceil(counted[-1] - 0.2))
        return np.interp(np.linspace(0, counted[-1], count + 1), counted, t)


def fan_radius(tip: Node, nodes: list[Node]) -> float:
    """A radius within which the tip sees nothing but its own spokes."""
    others = Bundle(
        [spoke for node in nodes for spoke in node.spokes[: -1 if node.corner else None]]
    )
    own = [spoke.length for spoke in tip.spokes]
    gaps = others.nearest(np.array(tip.point))[0]
    # Two tips that face each other share the room between them.
    rivals = [math.dist(n.point, tip.point) * (2 / 3 if n.notch else 1) for n in nodes]
    bends = [0.6 * float(s.curvature_radius(0.0)) for s in tip.spokes if isinstance(s, Arc)]
    slack = WELD * max(*own, *gaps)
    return _FAN_SHARE * min(length for length in (*own, *gaps, *rivals, *bends) if length > slack)


def size_field(
    outline: Outline, nodes: list[Node], fan_radii: list[float], fineness: float
) -> SizeField:
    """The sizes for an outline; a `fineness` above 1 makes them all smaller."""
    walls = Bundle([*outline.curves, *outline.interfaces, *backwards(outline.interfaces)])
    slack = WELD * outline.size
    points = [np.array([node.point for node in nodes])]
    sizes = [
        np.array(
            [
                _GROWTH * radius if radius else _node_size(node, walls, slack)
                for node, radius in zip(nodes, fan_radii, strict=True)
            ]
        )
    ]
    for arc in (curve for curve in walls.curves if isinstance(curve, Arc)):
        t = _arc_samples(arc)
        points.append(arc.point(t))
        wall = _wall(walls, arc, t, slack)
        sizes.append(np.minimum(_ARC_TURN * arc.curvature_radius(t), _GROWTH * wall))
    for root in (notch.root for notch in outline.notches if notch.root):
        # However flat a root is, its peak must be well clear of the singularities at its ends.
        points.append(root.point(np.linspace(0.25, 0.75, 3)))
        sizes.append(np.multiply(_ROOT_SHARES, root.length))
    return SizeField(
        np.concatenate(points), np.concatenate(sizes) / fineness, _GROWTH / fineness, walls, slack
    )


def _node_size(node: Node, walls: Bundle, slack: float) -> float:
    """The shortest spoke, or less where another curve passes close by through the material."""
    size = min((spoke.length for spoke in node.spokes), default=math.inf)
    distances, t = walls.nearest(np.array(node.point))
    reach = _LONGEST if node.corner else _GROWTH
    for index in np.argsort(distances):
        if reach * distances[index] >= size:
            break
        if distances[index] > slack:
            towards = walls.curves[index].point(t[index]) - node.point
            bearing = turn(node.spokes[0].velocity(0.0), towards) if node.corner else 0.0
            if node.corner is None or 1e-6 < bearing < node.corner.angle - 1e-6:
                return reach * float(distances[index])
    return size


def _wall(walls: Bundle, curve: Curve, t: Array, slack: float) -> Array:
    """The thickness of the material on the curve's left, up to the next boundary or interface."""
    distances, outwards = walls.crossings(curve.point(t), left_of(unit(curve.velocity(t))))
    return np.where(outwards & (distances > slack), distances, np.inf).min(axis=0)


def _arc_samples(arc: Arc) -> Array:
    """Points along an arc, with the ends of its axes, where curvature and clearance peak."""
    quarters = (np.arange(-8, 9) * math.pi / 2 - arc.first_angle) / arc.sweep
    count = min(25, 3 + math.ceil(16 * abs(arc.sweep)))
    t = np.concatenate([np.linspace(0, 1, count), quarters[np.abs(quarters - 0.5) < 0.5]])
    # A ray from the very end could run along the next curve.
    return np.clip(t, 1e-6, 1 - 1e-6)
