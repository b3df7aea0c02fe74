"""A rounded root in a solved body."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from extraction.control_area import ControlArea, crescent
from extraction.rounded.peaks import Peak, find_peak
from fem.plane.adaptive import Solution
from specimens.base.arrays import Array, as_point, left_of, unit
from specimens.geometry.curves import Arc
from specimens.model.outline import Notch, Outline

_STEP = math.radians(2)  # of the normal: half of it off a peak, the stress is within 0.1 %


@dataclass(frozen=True, eq=False)
class RoundedRoot:
    """A rounded notch in the solved part of a body, under a mix of loads of unit size."""

    outline: Outline
    notch: Notch
    peak_stress: float
    peak_error: float
    peak: Peak

    @cached_property
    def radius(self) -> float:
        """The radius of curvature at the peak."""
        assert self.notch.root is not None
        return float(self.notch.root.curvature_radius(self.notch.root.nearest(self.peak.point)))

    @property
    def angle(self) -> float:
        """The normal at the peak, from e1 towards e2."""
        along, across = self.notch.frame @ self.peak.normal
        return math.atan2(across, along)

    @cached_property
    def axis_ratio(self) -> float | None:
        """The ratio b/a, if the root is the side of an elliptical hole."""
        arc = self.notch.root
        assert arc is not None
        shape = (arc.centre, arc.semi_axes)
        for loop in self.outline.loops:
            if all(isinstance(c, Arc) and (c.centre, c.semi_axes) == shape for c in loop):
                return math.sqrt(self.radius / math.dist(self.peak.point, arc.centre))
        return None

    def moved(self, solution: Solution, mix: Array) -> "RoundedRoot":
        """Under another mix than the solve was for, with its peak at the nearest of even steps.

        Like mixes then share their solved cracks. The bound is that of the first peak's place.
        """
        arc = self.notch.root
        assert arc is not None
        peak = find_peak(solution.field(mix), arc)
        stress = float(peak.gauges[0].of(solution.coefficients)[0] @ mix)
        if not self.outline.is_on_mirror(as_point(peak.point)):
            turn = abs(arc.sweep) * max(arc.semi_axes) / min(arc.semi_axes)
            steps = 2 * math.ceil(turn / (2 * _STEP))
            t = round(float(arc.nearest(peak.point)) * steps) / steps
            peak = replace(peak, point=arc.point(t), normal=unit(left_of(arc.velocity(t))))
        error = float(solution.functionals[arc].under(mix)[1][0])
        return replace(self, peak_stress=stress, peak_error=error, peak=peak)

    def control_area(self, depth: float) -> ControlArea:
        """Return the crescent of Lazzarin and Berto (2005) that is that deep at the peak."""
        opening = math.radians(self.notch.opening)
        setback = self.radius * (math.pi - opening) / (math.tau - opening)
        return crescent(self.peak.point, self.peak.normal, setback, depth, self.outline)
