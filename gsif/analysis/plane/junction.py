"""The result for a corner of several materials, or with a constrained face."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from criteria.assessment import Assessment, Outcome
from criteria.sites.junction import INTERFACE, JunctionSite
from extraction.body.solving import SolvedNotches
from extraction.body.thermal_tractions import thermal_tractions
from extraction.eigenpairs.corners import first_terms
from extraction.sharp import interface_crack
from extraction.sharp.tips import Tip
from extraction.state import OutOfRangeError
from gsif.analysis.assembly import Place
from gsif.analysis.failures import LoadScale, answer_keys, crack_keys, reported_radius
from gsif.case.model import Case
from gsif.results.notches.junction import JointFailure, JunctionResult, SectorDensity, Traction
from gsif.results.notches.terms import logarithm_warnings, terms_of
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.model.outline import Junction

# An exponent this near to 1 makes its term and the constant stress some twenty times the stress.
_NEARLY_LOGARITHMIC = 0.02
_CONTACT_ZONE = 0.01  # An overlap within this share of a crack's length or ligament is small.
_PHASE_LENGTH = 1.0  # mm


def describe_junction(
    site: JunctionSite, found: Assessment, case: Case, scale: LoadScale, shared: dict[str, Any]
) -> Place:
    """Make the result of a junction, with the `shared` keys."""
    junction, solved = site.notch, site.body.solved
    tip, on_failure = solved.tip(junction), []
    on_stress = logarithm_warnings(tip.series)
    keys = _thermal(junction, solved, on_stress)
    keys["mouth_opening"] = None
    if interface_crack.is_straight_crack(junction):
        keys |= _crack(tip, case.analysis.phase_length or _PHASE_LENGTH, on_stress)
    is_singular = bool(len(tip.series) or keys.get("logarithmic") or junction.curved)
    try:
        keys["energy_densities"] = list(_densities(site, case)) or None
    except OutOfRangeError as error:
        on_failure.append(error.reason.at(None, "there is no mean energy density"))
    if site.untried and (found.outcomes or found.declined):
        keys["untried"] = site.untried
        if found.outcomes or is_singular:
            code = "paths-not-tried" if found.outcomes else "no-path-tried"
            on_stress.append(diagnose(code, paths=site.untried))
    # Every clamp ends in a singular corner, which its user has chosen to overlook.
    is_clamp = "fixed" in (junction.faces or ()) and len(junction.sectors) == 1
    if is_singular and not site.is_joint and not (is_clamp and junction.opening >= 180):
        on_failure.append(diagnose("singular-corner", reason=site.refusal(site.offers).reason))

    def failure(outcome: Outcome) -> JointFailure:
        name = None if outcome.candidate.name == INTERFACE else outcome.candidate.name
        path: Any = "bulk" if name else "interface"
        return JointFailure(**crack_keys(outcome, scale), path=path, cracked=name)

    result = JunctionResult(
        direction=math.degrees(math.atan2(junction.bisector[1], junction.bisector[0])),
        faces=junction.faces or (),
        terms=terms_of(tip.series, tip.coefficients, tip.errors),
        **shared | keys | tip.mode_iii | answer_keys(found, failure),
    )
    return Place(result, on_stress, on_failure)


def _densities(site: JunctionSite, case: Case) -> Iterator[SectorDensity]:
    """Yield each sector's, within `analysis.sed_radius` or else its material's own radius."""
    weights = site.body.solved.weights
    for span in site.spans:
        if radius := case.analysis.sed_radius or reported_radius(case, site.material(span)):
            parts = (site.density(span, weights, radius, p) for p in ("in-plane", "mode-iii"))
            yield SectorDensity(site.name(span), radius, sum(parts))


def _thermal(junction: Junction, solved: SolvedNotches, found: list[Diagnostic]) -> dict[str, Any]:
    if (thermal := thermal_tractions(solved, junction)) is None:
        return {}
    if thermal.logarithmic:
        found.append(diagnose("logarithmic-thermal-stress"))
    if thermal.rows is None:
        return {"logarithmic": thermal.logarithmic}
    elasticity = solved.solution.problem.elasticity
    exponents = first_terms(junction, solved.outline, elasticity).exponents
    nearest = exponents[np.abs(exponents - 1).argmin()]
    if thermal.rows[:, 1:].any() and abs(nearest - 1) < _NEARLY_LOGARITHMIC:
        found.append(diagnose("nearly-logarithmic", exponent=nearest.real))
    return {
        "logarithmic": False,
        "constant_stress": [Traction(*row) for row in thermal.rows.tolist()],
    }


def _crack(tip: Tip, length: float, found: list[Diagnostic]) -> dict[str, Any]:
    rate, error = interface_crack.release_rate(tip)
    zone = _CONTACT_ZONE * tip.notch.size
    if rate > error and interface_crack.face_opening(tip, zone) < 0:
        found.append(diagnose("crack-faces-overlap", distance=zone))
    angle = math.degrees(interface_crack.phase_angle(tip, length))
    return {"G": rate, "G_error": error, "phase_angle": angle, "phase_length": length}
