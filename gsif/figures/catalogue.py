"""The figures of a solved plane case."""

from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from extraction.convergence import Refinement
from gsif.figures.focus import find_focus, loaded_modes
from gsif.plane.rounded_notch import RoundedNotch
from gsif.plane.sharp_notch import SharpNotch
from gsif.report import Drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gsif.plane.pipeline import PlaneResult


def plane_figures(result: "PlaneResult") -> dict[str, Drawing]:
    """The figures that this result has something to show in, in the order of a report."""
    focus = find_focus(result)
    figures = {name: _later(name, result, focus) for name in ("specimen", "mesh", "stress")}
    found = focus.result if focus else None
    if focus and found:
        refinement = Refinement(result.solved, focus.notch)
        if isinstance(found, SharpNotch) and refinement.mode in loaded_modes(found):
            figures["series"] = _later("series", result, found, focus.name)
        if isinstance(found, RoundedNotch) and found.peak_stress > found.peak_stress_error:
            figures["root"] = _later("root", found, focus.name)
        if figures.keys() & {"series", "root"}:
            figures["convergence"] = partial(_convergence, refinement, focus.name)
    if result.first_to_fail:
        figures["criteria"] = _later("criteria", result)
    if isinstance(found, SharpNotch) and found.criteria:
        figures["envelope"] = _later("envelope", found, result.case)
    return figures


def _later(name: str, *arguments: object) -> Drawing:
    """`draw_NAME` of the module NAME, which loads matplotlib only if the figure is wanted."""
    return lambda: getattr(import_module(f"gsif.figures.{name}"), f"draw_{name}")(*arguments)


def _convergence(refinement: Refinement, name: str) -> "Figure":
    from gsif.convergence import draw_degrees

    return draw_degrees(refinement, name)
