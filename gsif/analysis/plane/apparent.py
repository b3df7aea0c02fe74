"""The apparent intensity of a rounded notch, and Carpinteri's closed forms, which start from it."""

import math
from dataclasses import dataclass, replace
from typing import cast

from criteria import closed_forms
from extraction.rounded.root import RoundedRoot
from extraction.state import DeclinedError
from gsif.analysis.failures import LoadScale
from gsif.analysis.plane.solving import solve_specimen
from gsif.case.families.plane import PlaneCase
from gsif.case.model import Case
from gsif.results.deferred import Later
from gsif.results.notches.common import Failure

_MODE_I = math.radians(1)  # the most that the peak may lie off the bisector


@dataclass(frozen=True)
class Apparent:
    """An intensity in MPa mm^(1 − `exponent`), with its bound and what it is based on."""

    intensity: float
    intensity_error: float
    exponent: float
    basis: str


def apparent_intensity(root: RoundedRoot, magnitude: float, case: Case) -> Apparent:
    """Return √(2π) A1 of the same notch made sharp, which is what a laboratory's formulas give.

    Where there is no such notch, or the load is not mode I, it is σmax √(πR) / (2 + b/a).
    """
    sharpened = case.sharpened()
    if sharpened is not None and abs(root.angle) < _MODE_I:
        specimen = cast(PlaneCase, sharpened).build_specimen()
        notch = min(specimen.outline.notches, key=lambda n: math.dist(n.tip, root.notch.tip))
        tip, factor = solve_specimen(sharpened, specimen).tip(notch), math.sqrt(math.tau)
        gsif, error = factor * float(tip.gsifs[0]), factor * float(tip.gsif_errors[0])
        return Apparent(gsif, error, float(tip.series.exponents[0].real), "sharp notch")
    factor = magnitude * math.sqrt(math.pi * root.radius) / (2 + (root.axis_ratio or 0))
    return Apparent(factor * root.peak_stress, factor * root.peak_error, 0.5, "peak stress")


def at_failure(apparent: Later[Apparent], factor: float, share: float) -> Apparent:
    """Return the intensity at a load `factor` that may be off by that `share`."""
    applied = apparent.value
    error = share * abs(applied.intensity) + applied.intensity_error
    return replace(applied, intensity=factor * applied.intensity, intensity_error=factor * error)


def closed_form_failures(
    root: RoundedRoot, apparent: Later[Apparent], case: Case, scale: LoadScale
) -> dict[str, Failure]:
    """Return the routes that hold here. They are for a U-notch or an ellipse in mode I."""
    ratio = root.axis_ratio
    is_keyhole = root.notch.root is not None and abs(root.notch.root.sweep) > math.pi + 1e-6
    if is_keyhole or (root.notch.opening and not ratio) or abs(root.angle) > _MODE_I:
        return {}
    material = case.material.in_plane(case.analysis.plane)
    try:
        routes = closed_forms.routes(material, root.radius, root.notch.size, ratio or 0.0)
    except DeclinedError:
        return {}
    factors = {
        n: r.toughness / apparent.value.intensity for n, r in routes.items() if not r.warning
    }
    return {n: Failure(**scale.at(f), length=routes[n].length) for n, f in factors.items()}
