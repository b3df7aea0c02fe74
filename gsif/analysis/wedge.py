"""The analysis of a wedge: its exponents, with no coefficients."""

from extraction.eigenpairs.wedge import exponent_errors, wedge_series
from gsif.analysis.assembly import Place, assemble, on_accuracy
from gsif.case.families.wedge import WedgeCase
from gsif.results.notches.terms import logarithm_warnings, terms_of
from gsif.results.wedge import WedgeNotch, WedgeResult, WedgeTerm
from specimens.base.errors import InputError

_MOST_TERMS = 30
_NO_LOAD = "a wedge has no load; to get its coefficients, put the corner in an outline or a mesh"


def analyse_wedge(case: WedgeCase) -> WedgeResult:
    if case.analysis.criteria:
        raise InputError(f"analysis.criteria: {_NO_LOAD}.")
    if case.analysis.terms > _MOST_TERMS:
        raise InputError(f"analysis.terms: a wedge gives at most {_MOST_TERMS}. Ask for fewer.")
    series = wedge_series(case.build_wedge(), case.analysis.terms)
    errors = exponent_errors(series)
    terms = [
        WedgeTerm(**vars(term), exponent_error=float(error), logarithmic=bool(logarithmic))
        for term, error, logarithmic in zip(
            terms_of(series), errors, series.logarithmic, strict=True
        )
    ]
    reached = float((errors / abs(series.exponents)).max())
    opening = max(360 - sum(sector.angle for sector in case.sector), 0.0)
    notch = WedgeNotch(tip=(0.0, 0.0), opening=opening, terms=terms, series=series)
    solver = {"degree": series.mesh.degree, "elements": len(series.mesh)}
    missed = on_accuracy("exponent-tolerance-missed", case, reached)
    return assemble(
        WedgeResult, case, [Place(notch, logarithm_warnings(series))], missed, solver=solver
    )
