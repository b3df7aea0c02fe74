"""The profile of an edge notch."""

import math
from dataclasses import dataclass

import numpy as np

from specimens.base.arrays import Point, as_point, left_of
from specimens.base.limits import require_resolvable
from specimens.geometry.curves import Arc, Curve
from specimens.model.outline import Notch


@dataclass(frozen=True)
class NotchShape:
    """A notch whose `depth` runs to its root. With a `radius`, the flanks are tangent to a circle.

    The flanks of a `keyhole` point at the circle's centre.
    """

    depth: float
    opening: float
    radius: float = 0.0
    keyhole: bool = False

    @property
    def turn_to_flank(self) -> float:
        """The angle about the root's centre from its tip to a flank, in radians."""
        return (math.pi if self.keyhole else math.pi / 2) - math.radians(self.opening) / 2

    @property
    def half_width(self) -> float:
        """Half of the notch's greatest width."""
        return max(self.half_mouth, self.radius) if self.keyhole else self.half_mouth

    @property
    def half_mouth(self) -> float:
        """Half of the notch's width where it meets the face."""
        # The root ends this far from the bisector, and this far behind the tip.
        turn = self._root_half_turn()
        across, back = self.radius * math.sin(turn), self.radius * (1 - math.cos(turn))
        return across + (self.depth - back) * math.tan(math.radians(self.opening) / 2)

    def profile(
        self, mouth: Point, bisector: Point, ligament: float
    ) -> tuple[list[Point | Curve], Notch]:
        """Return the boundary from lip to lip, with the material on its left, and the notch."""
        inwards = np.array(bisector)
        tip = as_point(mouth + self.depth * inwards)
        lip = self.half_mouth * left_of(inwards)
        turn = self._root_half_turn()
        root = self.root(tip, bisector, turn, -turn) if self.radius else None
        notch = Notch(tip, bisector, self.opening, min(self.depth, ligament), root)
        return [as_point(mouth + lip), root or tip, as_point(mouth - lip)], notch

    def root(self, tip: Point, bisector: Point, first: float, last: float) -> Arc:
        """Return the root's circle between two angles from the bisector, in radians."""
        ahead = math.atan2(bisector[1], bisector[0])
        centre = as_point(tip - self.radius * np.array(bisector))
        return Arc(centre, (self.radius, self.radius), ahead + first, ahead + last)

    def check_size(self, body_size: float) -> None:
        require_resolvable("notch.depth", self.depth, body_size)
        if self.radius:
            require_resolvable("notch.radius", self.radius, body_size)

    def _root_half_turn(self) -> float:
        """Return half of the root's angle: up to a flank, or to the face if that comes first."""
        to_flank = self.turn_to_flank
        flank_depth = self.depth - self.radius * (1 - math.cos(to_flank))
        # A flank shorter than this cannot be meshed; the circle departs from it by its square.
        if flank_depth > 1e-4 * self.depth:
            return to_flank
        return math.acos(1 - self.depth / self.radius)
