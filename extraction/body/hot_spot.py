"""A point whose stress is compared with a strength, while some loads stay and the others grow."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from extraction.roots import find_roots
from fem.plane.field import Field
from fem.plane.sampling import TENSOR, principal_stress
from specimens.base.arrays import Array

#: Takes stresses to the tension that is compared with the strength. It is convex.
Measure = Callable[[Array], Array]
# The severity of a point that the constant loads have broken is this times their share of its
# strength, which ranks it above every point that the growing loads have yet to break.
_BROKEN = 1e15


@dataclass(frozen=True, eq=False)
class HotSpot:
    """A point, or the middle of a section, where the plain stress may reach a strength.

    Attributes:
        kind: What sort of place it is, as a code such as "clamp".
        severity: One over the load factor, or more than any such if it is broken already.
        stress: The tension there, under the applied loads.
        angle: The direction of a crack there, in degrees from +x.
        twist: The turn of that crack's plane out of the section's normal, in degrees.
    """

    kind: str
    point: Array
    severity: float
    stress: float
    angle: float
    twist: float = 0.0

    @classmethod
    def at_factor(
        cls, kind: str, point: Array, growing: float, constant: float, stress: float, angle: float
    ) -> "HotSpot":
        """Make one from the `growing` loads' factor or, if that is 0, the `constant` ones'."""
        return cls(kind, point, 1 / growing if growing else _BROKEN / constant, stress, angle)

    @property
    def load_factor(self) -> float:
        """The multiple of the growing loads that breaks it, or 0 if the constant ones have."""
        return 0.0 if self.severity >= _BROKEN else 1 / self.severity

    @property
    def breaking_factor(self) -> float:
        """The multiple of the loads that break it: of the constant ones, if those do."""
        return self.load_factor or _BROKEN / self.severity


@dataclass(frozen=True, eq=False)
class Loading:
    """The `fields` of the growing loads and then, if there are any, of the constant ones."""

    fields: Sequence[Field]

    def stresses(self, points: Array) -> Array:
        """Return each field's stress, on a first axis."""
        return np.array([field.sample(points).stress for field in self.fields])

    def severities(
        self, stresses: Array, strengths: Array | float, measure: Measure = principal_stress
    ) -> Array:
        """Return one over the load factor at each point. It is not positive if that never breaks.

        Each point has its own factor, so a peak counts even if it exists only near that load.
        """
        alone = measure(stresses[0]) / strengths
        if len(stresses) == 1:
            return alone
        growing, constant = stresses
        used = measure(constant) / strengths
        # The two loads' shares add up at most, which bounds the root.
        most = 1.001 * np.maximum(alone, 0) / (1 - np.clip(used, 0, 1 - 1e-12))

        def excess(severity: Array) -> Array:
            return measure(severity[..., None] * constant + growing) / strengths - severity

        found = find_roots(excess, (0 * most, most), (alone, excess(most)), 1e-9)
        return np.where(used >= 1, _BROKEN * used, np.where(alone > 0, found, alone))

    def worst(
        self,
        kind: str,
        points: Array,
        stresses: Array,
        strengths: Array | float,
        along: tuple[Measure, Array] | None = None,
    ) -> HotSpot | None:
        """Return the point (n, 2) that breaks first, if any does.

        If the crack can only run `along` a line, that gives the measure and the line's bearings.
        """
        measure = along[0] if along else principal_stress
        severities = self.severities(stresses, strengths, measure)
        if not len(points) or (severity := float(severities[row := severities.argmax()])) <= 0:
            return None
        growing, *constant = stresses[:, row]
        at_failure = growing / severity + sum(constant)
        plane = (math.degrees(along[1][row]), 0.0) if along else _crack_plane(at_failure)
        return HotSpot(kind, points[row], severity, float(measure(growing + sum(constant))), *plane)


def _crack_plane(stress: Array) -> tuple[float, float]:
    """Return the bearing of the plane of greatest tension, and its twist out of the section."""
    bearing, twist = math.atan2(2 * stress[2], stress[0] - stress[1]) / 2, 0.0
    if len(stress) > 3:
        x, y, z = np.linalg.eigh(np.pad(stress, (0, 6 - len(stress)))[TENSOR])[1][:, -1]
        twist = math.asin(min(abs(z), 1.0))
        bearing = math.atan2(y, x) if math.hypot(x, y) > 1e-6 else bearing
    return math.degrees(bearing) + 90, math.degrees(twist)
