"""The analysis of a displacement map from another solver or from a camera."""

import math
from dataclasses import replace

import numpy as np

from criteria.assessment import assess
from criteria.catalogue import rule
from criteria.sites.tip import SeriesSite
from extraction.displacement_fit.fit import FitOptions, fit_map
from extraction.sharp.tips import Tip
from gsif.analysis.assembly import assemble, on_accuracy
from gsif.analysis.failures import LoadScale, chosen_criteria, on_criteria
from gsif.analysis.map_warnings import map_warnings
from gsif.analysis.plane.sharp_notch import describe_tip
from gsif.case.maps.case import FieldCase
from gsif.case.maps.reading import DisplacementMap, read_map
from gsif.results.displacement_fit import FieldResult, FitSummary
from specimens.base.arrays import as_point, heading
from specimens.base.errors import InputError, require
from specimens.model.outline import Notch


def analyse_map(case: FieldCase) -> FieldResult:
    rules = list(map(rule, chosen_criteria(case)))  # A misspelt name is refused before the read.
    require(
        case.analysis.stress_field != "full",
        "analysis.stress_field: a map has no body to solve cracks in. Remove the key.",
    )
    elasticity = case.material.elasticity(case.analysis.plane, "a displacement map")
    data = read_map(case.specimen)
    # The result's case says which state the coordinates were taken in.
    specimen = case.specimen.model_copy(update={"deformed": data.was_deformed})
    case = case.model_copy(update={"specimen": specimen})
    options = FitOptions(**case.fit.model_dump(), symmetric=case.specimen.symmetry)
    fit = fit_map(_notch_in(case, data), elasticity, data.points, data.displacement, options)
    # The series is known to hold only as far out as it was fitted.
    notch = replace(fit.notch, size=fit.ring[1])
    tip = Tip(notch, fit.series, fit.coefficients, fit.errors)
    summary = FitSummary(
        columns=data.sources,
        ring=fit.ring,
        terms=fit.terms,
        points=len(fit.rows),
        outliers=len(fit.outliers),
        gaps=data.gaps,
        residual=float(np.sqrt(np.mean(fit.residuals**2))),
        relative_error=fit.relative_error,
        rotation=math.degrees(fit.rotation),
        expansion=fit.expansion,
        tip_error=as_point(fit.tip_error) if options.refine_tip else None,
    )
    site = SeriesSite(tip, case.material.in_plane(case.analysis.plane))
    found, scale = assess(site, rules, np.zeros(1), site.weights), LoadScale(case.force, {})
    place = describe_tip(
        site, found, case, scale, {"tip": notch.tip, "opening": notch.opening, "shape": notch}
    )
    missed = on_accuracy("fit-tolerance-missed", case, fit.relative_error)
    return assemble(
        FieldResult,
        case,
        [replace(place, on_failure=[*on_criteria(case, found, scale), *place.on_failure])],
        [*data.warnings, *map_warnings(fit, data, elasticity, options), *missed],
        fit=summary,
        fitted=fit,
        map=data,
    )


def _notch_in(case: FieldCase, data: DisplacementMap) -> Notch:
    low, high = data.points.min(axis=0), data.points.max(axis=0)
    size = float(np.max(high - low))
    if np.any(np.abs(np.clip(case.notch.tip, low, high) - case.notch.tip) > 0.05 * size):
        raise InputError(
            f"notch.tip lies outside the map, where x is {low[0]:g} to {high[0]:g} mm and y is "
            f"{low[1]:g} to {high[1]:g} mm. A bare number is in mm, whatever specimen.unit is."
        )
    bisector = as_point(heading(math.radians(case.notch.direction)))
    return Notch(case.notch.tip, bisector, case.notch.opening, size)
