"""The notch that the figures of a plane case look at closely."""

import math
from dataclasses import dataclass, replace

import numpy as np

from criteria.catalogue import DEFAULTS, rule
from criteria.prediction import Need
from gsif.results.notches.common import NotchResult
from gsif.results.notches.rounded import RoundedNotch
from gsif.results.notches.sharp import SharpNotch
from gsif.results.plane import PlaneResult
from specimens.base.arrays import Array, format_point, heading
from specimens.model.outline import Notch


@dataclass(frozen=True)
class Crack:
    """A criterion's crack. Without a `length`, it gives only the direction."""

    criterion: str
    angle: float
    direction: Array
    length: float | None


@dataclass(frozen=True)
class Focus:
    """A notch or a corner, with its `name` as the tables have it."""

    name: str
    notch: Notch
    result: NotchResult

    @property
    def centre(self) -> Array:
        """Where the predicted crack starts; failing that, the stress peak or the tip."""
        found = self.result
        if crack := self.crack:
            return np.array(found.crack_start(found.criteria[crack.criterion]))
        return np.array(found.peak_point if isinstance(found, RoundedNotch) else self.notch.tip)

    @property
    def crack(self) -> Crack | None:
        """The crack to draw: a finite one if there is one, or else that of the least load."""
        failures = self.result.criteria
        finite = [name for name in failures if Need.CRACK_ENERGY in rule(name).needs]
        by_load = sorted(failures, key=lambda name: failures[name].load_factor)
        for name in (*DEFAULTS[:1], *finite, *by_load):
            if name in failures and (angle := failures[name].angle) is not None:
                length = failures[name].length if name in finite else None
                return Crack(name, angle, heading(math.radians(angle)) @ self.notch.frame, length)
        return None

    def zooms(self, body_size: float) -> tuple[float, float]:
        """The half widths of a view of the notch, and of one of the zone that breaks."""
        radius = self.result.radius if isinstance(self.result, RoundedNotch) else 0.0
        size, crack = min(max(self.notch.size, radius), 0.1 * body_size), self.crack
        zone = 2.5 * crack.length if crack and crack.length else 0.0
        inner = max(zone, min(1.2 * radius, 0.3 * size)) or 0.05 * size
        return max(1.2 * size, 2.5 * inner), inner


def named_notches(result: PlaneResult) -> list[Focus]:
    """The result's notches, and then its corners."""
    return [
        Focus(f"{word} {number}", found.shape, found)
        for word, listed in (("notch", result.notches), ("corner", result.corners or ()))
        for number, found in enumerate(listed, 1)
        if found.shape
    ]


def find_focus(result: PlaneResult) -> Focus:
    """The corner that takes the verdict, or else the governing notch."""
    named, place = named_notches(result), result.verdict.place if result.verdict else ""
    if not named:
        point = result.body.point if result.body else result.specimen.outline.interfaces[0].start
        spot = Notch(point, (1.0, 0.0), 180.0, result.specimen.outline.size)
        return Focus(format_point(np.round(point, 2)), spot, NotchResult(tip=point, opening=180.0))
    if place.startswith("corners"):
        return named[len(result.notches) + int(place.rpartition(".")[2])]
    if len(result.notches or named) == 1:
        return replace(named[0], name="the notch" if result.notches else "the corner")
    return named[result.governing or 0]


def loaded_modes(notch: SharpNotch) -> list[int]:
    """The modes whose GSIF is over three times its error, as 0, 1 and 2 for I, II and III."""
    clear = np.abs(notch.series.gsifs) > 3 * notch.series.gsif_errors
    return np.flatnonzero([*clear, abs(notch.A3 or 0) > 3 * (notch.A3_error or 0)]).tolist()
