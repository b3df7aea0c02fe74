"""The result for a rounded notch or the side of a hole."""

import math
from typing import Any

from criteria.assessment import Assessment, Outcome
from criteria.sites.root import BOTH_SIDES, ONE_SIDE, RootSite
from extraction.state import OutOfRangeError
from gsif.analysis.assembly import Place
from gsif.analysis.failures import LoadScale, answer_keys, crack_keys, reported_radius
from gsif.analysis.plane.apparent import apparent_intensity, at_failure, closed_form_failures
from gsif.case.model import Case
from gsif.results.deferred import Later
from gsif.results.notches.common import EnergyDensity
from gsif.results.notches.rounded import RootFailure, RoundedNotch
from specimens.base.arrays import as_point
from specimens.base.diagnostics import diagnose
from specimens.model.revolution import is_round


def describe_root(
    site: RootSite, found: Assessment, case: Case, scale: LoadScale, shared: dict[str, Any]
) -> Place:
    """Make the result of a root, with the `shared` keys."""
    solved, specimen, weights = site.body.solved, site.body.specimen, site.body.solved.weights
    root, state = site.root(weights), site.state(weights)
    stress, error = solved.magnitude * root.peak_stress, solved.magnitude * root.peak_error
    # An apparent intensity is one of mode I, and a closed form knows of one load only.
    is_mode_one = not (site.body.has_torque or site.leaves_section(weights))
    has_one_load = not solved.constant_and_growing[0].any()
    apparent = Later(apparent_intensity, root, solved.magnitude, case)

    def failure(outcome: Outcome) -> RootFailure:
        keys = crack_keys(outcome, scale)
        keys["sides"] = {BOTH_SIDES: 2, ONE_SIDE: 1}.get(outcome.candidate.name)
        if not has_one_load:
            return RootFailure(**keys, point=as_point(site.start(outcome.weights)))
        if is_mode_one:
            share = error / stress + outcome.candidate.state.method_error
            broken = Later(at_failure, apparent, outcome.load_factor, share)
            keys["apparent_toughness"] = broken.part("intensity")
            keys["apparent_toughness_error"] = broken.part("intensity_error")
        return RootFailure(**keys, one_side_load_factor=outcome.others.get(ONE_SIDE))

    on_stress, on_failure, sed = [], [], None
    if stress <= error:
        on_failure.append(diagnose("peak-is-a-compression"))
    elif root.peak.at_end and not site.notch.is_cut:
        on_stress.append(diagnose("peak-at-end-of-root"))
    if radius := reported_radius(case, site.material):
        try:
            value = site.density(weights, radius, "in-plane") + site.density(
                weights, radius, "mode-iii"
            )
            sed = EnergyDensity(radius, value, area="crescent")
        except OutOfRangeError as fault:
            on_failure.append(fault.reason.at(None, "there is no mean energy density"))
    net, gross = specimen.net_stress, specimen.gross_stress
    has_closed_form = stress > error and is_mode_one and has_one_load and not site.notch.is_cut
    has_closed_form &= not is_round(solved.outline) or case.sharpened() is not None
    parts = ("intensity", "intensity_error", "exponent", "basis") if is_mode_one else ()
    shared = shared | {f"apparent_{part}": apparent.part(part) for part in parts}
    result = RoundedNotch(
        radius=root.radius,
        peak_stress=stress,
        peak_stress_error=error,
        peak_point=as_point(site.start(weights)),
        peak_angle=round(state.handedness * math.degrees(root.angle), 9),
        stress_concentration=stress / abs(net) if net else None,
        stress_concentration_error=error / abs(net) if net else None,
        stress_concentration_gross=stress / abs(gross) if gross else None,
        peak_twist=math.degrees(root.peak.twist) + 0.0 if is_round(solved.outline) else None,
        sed=sed,
        closed_form=closed_form_failures(root, apparent, case, scale) if has_closed_form else {},
        state=state,
        root=root,
        **shared | answer_keys(found, failure),
    )
    return Place(result, on_stress, on_failure)
