"""The result for a sharp notch."""

import math
from typing import Any

from criteria.assessment import Assessment
from criteria.prediction import elastic_constants
from criteria.sites.tip import SeriesSite
from extraction.sharp.tips import Tip
from extraction.state import OutOfRangeError
from gsif.analysis.assembly import Place
from gsif.analysis.failures import LoadScale, answer_keys, crack_keys, reported_radius
from gsif.case.model import Case
from gsif.results.deferred import Later
from gsif.results.notches.common import EnergyDensity, Failure
from gsif.results.notches.sharp import SharpNotch
from gsif.results.notches.terms import Term, terms_of
from specimens.base.diagnostics import diagnose

_SED_AGREEMENT = 0.03


def describe_tip(
    site: SeriesSite, found: Assessment, case: Case, scale: LoadScale, shared: dict[str, Any]
) -> Place:
    """Make the result of a tip in a solved body or in a map, with the `shared` keys."""
    tip, state, sed, diagnostics = site.tip, site.state(site.weights), None, []
    # Beside constant loads, each criterion breaks it under a mix of its own.
    states = [site.state(outcome.weights) for outcome in found.outcomes.values()] or [state]
    is_full = any(one.solved for one in states)
    if radius := reported_radius(case, site.material):
        try:
            area = site.control_area(radius, case.analysis.sed_area)
        except OutOfRangeError as error:
            diagnostics.append(error.reason.at(None, "there is no mean energy density"))
        else:
            full = site.densities(site.weights, radius, case.analysis.sed_area)
            singular = area.densities(tip.singular_stress, elastic_constants(site.material))
            values = sum(full.values()), sum(singular.values())
            sed = EnergyDensity(radius, *values, case.analysis.sed_area)
            gap = abs(values[1] / values[0] - 1) if all(values) else 0.0
            if gap > _SED_AGREEMENT and not is_full:
                diagnostics.append(diagnose("density-differs", radius=radius, gap=gap))
    intensities = {}
    if tip.notch.opening == 0:
        gsifs = [*tip.gsifs.tolist(), *(tip.mode_iii_gsif or ())[:1]]
        sizes = (math.sqrt(math.tau) * gsif + 0.0 for gsif in gsifs)
        intensities = dict(zip(("K_I", "K_II", "K_III"), sizes, strict=False))
        intensities |= {"T": float(tip.coefficients[2].real)} if tip.complete else {}
    check = Later(tip.least_squares_check)
    notch = SharpNotch(
        alpha1=float(state.exponents[0]),
        alpha2=float(state.exponents[1]),
        A1=float(tip.gsifs[0]),
        A1_error=float(tip.gsif_errors[0]),
        A2=float(tip.gsifs[1]),
        A2_error=float(tip.gsif_errors[1]),
        stress_field="full" if is_full else "singular",
        A1_least_squares=check.part("A1"),
        A2_least_squares=check.part("A2"),
        alpha1_recovered=check.part("alpha1"),
        terms=_terms(tip, case.analysis.terms),
        sed=sed,
        series=tip,
        state=state,
        **shared | tip.mode_iii | intensities,
        **answer_keys(found, lambda outcome: Failure(**crack_keys(outcome, scale))),
    )
    return Place(notch, on_failure=diagnostics)


def _terms(tip: Tip, count: int) -> list[Term]:
    """Return the first terms. Of an incomplete series, only the leading ones were extracted."""
    terms = terms_of(tip.series[:count], tip.coefficients, tip.errors)
    return terms if tip.complete else [terms[row] for row in tip.series.leading if row < count]
