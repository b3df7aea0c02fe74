"""Which figures each sort of result has, in the order of a report."""

import math
from functools import partial, singledispatch

from extraction.body.convergence import Refinement
from gsif.figures.charts.convergence import draw_degrees
from gsif.figures.charts.criteria import draw_criteria
from gsif.figures.charts.edge import draw_failure, draw_intensities
from gsif.figures.charts.envelope import draw_envelope, draw_tension_and_torsion
from gsif.figures.charts.interfaces import draw_interfaces
from gsif.figures.charts.residuals import draw_residuals
from gsif.figures.charts.wedge import draw_eigenfunctions
from gsif.figures.focus import find_focus, loaded_modes, named_notches
from gsif.figures.mesh import draw_mesh
from gsif.figures.root import draw_root
from gsif.figures.series import draw_series
from gsif.figures.solid import draw_solid
from gsif.figures.specimen import draw_specimen
from gsif.figures.stress import draw_stress
from gsif.results.displacement_fit import FieldResult
from gsif.results.notches.junction import JunctionResult
from gsif.results.notches.rounded import RoundedNotch
from gsif.results.notches.sharp import SharpNotch
from gsif.results.notches.terms import Term
from gsif.results.plane import PlaneResult
from gsif.results.report import Drawing
from gsif.results.result import Result
from gsif.results.solid import SolidResult
from gsif.results.wedge import WedgeResult


@singledispatch
def figures_of(result: Result) -> dict[str, Drawing]:
    """Return, by name, the functions that draw the result's figures."""
    return {}


@figures_of.register(WedgeResult)
def _wedge_figures(result: WedgeResult) -> dict[str, Drawing]:
    return {"eigenfunctions": partial(draw_eigenfunctions, result.notches[0].series)}


@figures_of.register(FieldResult)
def _map_figures(result: FieldResult) -> dict[str, Drawing]:
    return {"residuals": partial(draw_residuals, result.fitted, result.map.points)}


@figures_of.register(SolidResult)
def _solid_figures(result: SolidResult) -> dict[str, Drawing]:
    notch = result.notches[result.governing or 0]
    figures: dict[str, Drawing] = {
        "specimen": partial(draw_solid, result.field.space.prisms.solid, notch.profile),
        "intensities": partial(draw_intensities, notch.functions),
    }
    if notch.profile:
        figures["failure"] = partial(draw_failure, notch.profile, result.case.force or 1.0)
    return figures


@figures_of.register(PlaneResult)
def _plane_figures(result: PlaneResult) -> dict[str, Drawing]:
    focus = find_focus(result)
    pictures = {"specimen": draw_specimen, "mesh": draw_mesh, "stress": draw_stress}
    if result.specimen.outline.interfaces:
        pictures["interfaces"] = draw_interfaces
    if not named_notches(result):
        del pictures["specimen"]  # this figure closes in on a notch, and there is none
    figures: dict[str, Drawing] = {name: partial(d, result, focus) for name, d in pictures.items()}
    found, refinement = focus.result, Refinement(result.solved, focus.notch)
    convergence = partial(draw_degrees, refinement, focus.name)
    if isinstance(found, SharpNotch) and refinement.mode in loaded_modes(found):
        figures |= {"series": partial(draw_series, result, focus), "convergence": convergence}
    if isinstance(found, RoundedNotch) and found.peak_stress > found.peak_stress_error:
        figures |= {"root": partial(draw_root, found, focus.name), "convergence": convergence}
    if isinstance(found, JunctionResult) and any(map(_is_loaded, found.terms)):
        figures["series"] = partial(draw_series, result, focus)
    if any(one.result.criteria for one in named_notches(result)):
        figures["criteria"] = partial(draw_criteria, result)
    if result.solved.constant_and_growing[0].any() or isinstance(found, JunctionResult):
        return figures  # an envelope is for loads that grow together, at a notch in one material
    if any(failure.twist for failure in found.criteria.values()):
        if found.criteria and "torque" in result.case.couples:
            index = [notch is found for notch in result.notches].index(True)
            figures["envelope"] = partial(draw_tension_and_torsion, result, index)
    elif found.criteria and (isinstance(found, SharpNotch) or result.case.sharpened()):
        case = result.case.in_region(focus.notch.region)
        figures["envelope"] = partial(draw_envelope, found, case)
    return figures


def _is_loaded(term: Term) -> bool:
    """Whether the term's coefficient is over three times its error."""
    return math.hypot(term.coefficient or 0, term.coefficient_imag or 0) > 3 * (term.error or 0)
