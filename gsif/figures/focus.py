"""The notch that the figures of a plane case look at closely."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fem.field import Field
from fem.sampling import principal_stress
from gsif.plane.rounded_notch import RoundedNotch
from gsif.plane.sharp_notch import SharpNotch
from gsif.result import Failure, NotchResult
from specimens.arrays import Array, heading
from specimens.outline import Notch

if TYPE_CHECKING:
    from gsif.plane.pipeline import PlaneResult

#: The criteria whose length is that of a crack which forms at once, in order of preference.
_FINITE_CRACKS = ("ffm", "leguillon")


@dataclass(frozen=True)
class Crack:
    """A criterion's crack. Without a `length`, it gives only the direction."""

    criterion: str
    angle: float
    direction: Array
    length: float | None


@dataclass(frozen=True)
class Focus:
    """`name` is as the tables have it. A corner of several materials has no `result`."""

    name: str
    notch: Notch
    result: NotchResult | None = None

    @property
    def centre(self) -> Array:
        """The tip, or the point of a root where the stress peaks."""
        found = self.result
        return np.array(found.peak_point if isinstance(found, RoundedNotch) else self.notch.tip)

    @property
    def failures(self) -> dict[str, Failure]:
        return dict(self.result.criteria) if self.result else {}

    @property
    def crack(self) -> Crack | None:
        failures = self.failures
        by_load = sorted(failures, key=lambda name: failures[name].load_factor)
        for name in (*_FINITE_CRACKS, *by_load):
            if name in failures and (angle := failures[name].angle) is not None:
                length = failures[name].length if name in _FINITE_CRACKS else None
                return Crack(name, angle, heading(math.radians(angle)) @ self.notch.frame, length)
        return None

    def zooms(self, body_size: float) -> tuple[float, float]:
        """The half widths of a view of the notch, and of one of the zone that breaks."""
        radius = self.result.radius if isinstance(self.result, RoundedNotch) else 0.0
        size, crack = min(max(self.notch.size, radius), 0.1 * body_size), self.crack
        zone = 2.5 * crack.length if crack and crack.length else 0.0
        inner = max(zone, min(1.2 * radius, 0.3 * size)) or 0.05 * size
        return max(1.2 * size, 2.5 * inner), inner


def named_notches(result: "PlaneResult") -> list[Focus]:
    """The result's notches in its own order, and then the corners of several materials."""
    outline = result.specimen.outline
    named = []
    for number, found in enumerate(result.notches, 1):
        notch = min(outline.notches, key=lambda notch: math.dist(notch.tip, found.tip))
        named.append(Focus(f"notch {number}" if result.notches[1:] else "the notch", notch, found))
    return named + [Focus(f"corner {n}", at) for n, at in enumerate(outline.junctions, 1)]


def find_focus(result: "PlaneResult") -> Focus | None:
    """The notch with the least failure load, or without any, the one that is stressed most."""
    named = named_notches(result)
    if len(named) < 2:
        return named[0] if named else None
    if first := result.first_to_fail:
        weakest = min(first, key=lambda name: named[first[name]].failures[name].load_factor)
        return named[first[weakest]]
    radius = 1e-3 * min(focus.notch.size for focus in named)
    field = result.solved.field
    stresses = np.array([_stress_near(focus, field, radius) for focus in named])
    # Of notches that are alike but for their error, the first is taken.
    return named[int(np.argmax(stresses >= stresses.max() - 1e-3 * abs(stresses.max())))]


def _stress_near(focus: Focus, field: Field, radius: float) -> float:
    if isinstance(focus.result, RoundedNotch):
        return focus.result.peak_stress
    around = heading(focus.notch.half_angle * np.linspace(-0.9, 0.9, 9)) @ focus.notch.frame
    return float(principal_stress(field.at(focus.centre + radius * around).stress).max())


def loaded_modes(notch: SharpNotch) -> list[int]:
    """0 for mode I and 1 for mode II, where the GSIF stands clear of its error."""
    clear = np.abs(notch.series.gsifs) > 3 * notch.series.gsif_errors
    return np.flatnonzero(clear).tolist()
