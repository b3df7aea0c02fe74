"""The figures of a solved plane case."""

import math
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, cast

from extraction.convergence import Refinement
from gsif.case.model import Case
from gsif.figures.focus import Focus, find_focus, loaded_modes
from gsif.plane.junction import JunctionResult
from gsif.plane.rounded_notch import RoundedNotch
from gsif.plane.sharp_notch import SharpNotch
from gsif.report import Drawing
from gsif.result import Term

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gsif.plane.pipeline import PlaneCase, PlaneResult


def plane_figures(result: "PlaneResult") -> dict[str, Drawing]:
    """The figures that this result has something to show in, in the order of a report."""
    focus = find_focus(result)
    figures = {name: _later(name, result, focus) for name in ("specimen", "mesh", "stress")}
    found, refinement = focus.result, Refinement(result.solved, focus.notch)
    convergence = partial(_convergence, refinement, focus.name)
    if isinstance(found, SharpNotch) and refinement.mode in loaded_modes(found):
        figures |= {"series": _later("series", result, focus), "convergence": convergence}
    if isinstance(found, RoundedNotch) and found.peak_stress > found.peak_stress_error:
        figures |= {"root": _later("root", found, focus.name), "convergence": convergence}
    if isinstance(found, JunctionResult) and any(map(_is_loaded, found.terms)):
        figures["series"] = _later("series", result, focus)
    if result.first_to_fail:
        figures["criteria"] = _later("criteria", result)
    if found.criteria and (isinstance(found, SharpNotch) or result.case.sharpened()):
        figures["envelope"] = _later("envelope", found, _in_own_material(result, focus))
    return figures


def _is_loaded(term: Term) -> bool:
    return math.hypot(term.coefficient or 0, term.coefficient_imag or 0) > 3 * (term.error or 0)


def _in_own_material(result: "PlaneResult", focus: Focus) -> Case:
    """The case, with the material of the region that the notch lies in."""
    if focus.notch.region is None:
        return result.case
    material = cast("PlaneCase", result.case).region_material(focus.notch.region)
    return result.case.model_copy(update={"material": material})


def _later(name: str, *arguments: object) -> Drawing:
    """`draw_NAME` of the module NAME, which loads matplotlib only if the figure is wanted."""
    return lambda: getattr(import_module(f"gsif.figures.{name}"), f"draw_{name}")(*arguments)


def _convergence(refinement: Refinement, name: str) -> "Figure":
    from gsif.convergence import draw_degrees

    return draw_degrees(refinement, name)
