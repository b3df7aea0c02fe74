"""The road from a plane specimen to its result."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from criteria.assessment import ALIKE, assess
from criteria.catalogue import rule
from criteria.sites.junction import JunctionSite
from criteria.sites.root import RootSite
from criteria.sites.section import Body, SectionSite
from criteria.sites.tip import TipSite
from criteria.whole_part import Judged, WholePart
from extraction.cracks.patch import forget_bodies
from gsif.analysis.assembly import Place, assemble, on_accuracy, solver_facts
from gsif.analysis.failures import LoadScale, chosen_criteria, deciding, on_criteria
from gsif.analysis.plane.junction import describe_junction
from gsif.analysis.plane.machine import driving_force, mouth_opening, resultants
from gsif.analysis.plane.rounded_notch import describe_root
from gsif.analysis.plane.sharp_notch import describe_tip
from gsif.analysis.plane.solving import solve_in_own_material, solve_specimen
from gsif.analysis.verdict import Surroundings, named
from gsif.case.families.plane import PlaneCase
from gsif.io import units
from gsif.results.deferred import Later
from gsif.results.paths import BODY
from gsif.results.plane import PlaneResult
from gsif.results.report import Progress
from gsif.results.verdict import BodyTension
from specimens.base.arrays import as_point, format_point
from specimens.base.diagnostics import diagnose
from specimens.base.errors import error_context
from specimens.custom.loading.revolving import other_side
from specimens.model.outline import Junction, Notch, Specimen

#: For each sort of site: what makes its result, from an assessment and the keys that all share.
_DESCRIBE: Mapping[type, Callable[..., Place]] = {
    TipSite: describe_tip,
    RootSite: describe_root,
    JunctionSite: describe_junction,
}


def analyse_plane(case: PlaneCase, progress: Progress | None = None) -> PlaneResult:
    """Analyse the specimen. Of a round body that is bent, return the side that breaks first."""
    specimen, report = case.build_specimen(), progress or (lambda done, total: None)
    chosen_criteria(case)  # A misspelt name is refused before the solve, not after it.
    result = _analyse_side(case, specimen, report)
    if not (other := other_side(specimen)) or not result.verdict:
        return result
    turned = _analyse_side(case, other, report)
    if not turned.verdict:
        # A place that bars a verdict there bars this one too, unless this one warns of it.
        where = turned.obstacle and dict(turned.obstacle.values).get("where")
        return turned if where and where not in (result.verdict.unassessed or ()) else result
    if turned.verdict.load_factor >= result.verdict.load_factor * (1 - ALIKE):
        return result
    if turned.verdict.place != BODY or not any(notch.criteria for notch in result.notches):
        return turned
    # The notches stay on the side that opens them, though the plain body breaks on the other.
    diagnostics = [*result.diagnostics, diagnose("breaks-on-other-side", BODY)]
    return replace(
        result, verdict=turned.verdict, body=turned.body, diagnostics=diagnostics, warnings=()
    )


def _analyse_side(case: PlaneCase, specimen: Specimen, report: Progress) -> PlaneResult:
    outline = specimen.outline
    features = [*outline.numbered_notches, *outline.numbered_corners]
    report(0, len(features) + 1)
    solved = solve_specimen(case, specimen)
    regions = [*range(len(outline.regions)), None]
    materials = tuple(case.in_region(r).material.in_plane(case.analysis.plane) for r in regions)
    names = tuple(map(case.material_key, regions))
    body = Body(specimen, solved, materials, names, case.analysis.stress_field, _read_gsif)
    scale = LoadScale(
        case.force, case.couples, solved.growing_temperature, solved.constant_temperature
    )
    is_stressed, judged = not solved.is_free_of_stress, []
    try:
        for done, feature in enumerate(features, 1):
            report(done, len(features) + 1)
            site = _site(body, feature)
            rules = map(rule, chosen_criteria(case, site.usual) if is_stressed else ())
            found = assess(site, rules, *solved.constant_and_growing)
            name = deciding(case, case.in_region(feature.region).material, found.outcomes)
            judged.append(Judged(site, found, found.outcomes.get(name or "")))
    finally:
        forget_bodies()
    report(len(features) + 1, len(features) + 1)
    part, count = WholePart(body, judged, case.analysis.sed_radius), len(outline.numbered_notches)
    places = {index: _place(case, part, one, scale) for index, one in enumerate(judged)}
    corners = {
        i: place
        for i, place in places.items()
        if i >= count and getattr(place.result, "is_notable", False)
    }
    listed = {"notches": {i: places[i] for i in range(count)}, "corners": corners}
    solution, force = solved.solution, driving_force(specimen, solved)
    diagnostics = [
        *specimen.warnings,
        *on_accuracy("tolerance-missed", case, solution.relative_error),
    ]
    facts = solution.degree, len(solution.problem.mesh.triangles), solution.dof_count
    return assemble(
        PlaneResult,
        case,
        list(listed["notches"].values()),
        diagnostics if is_stressed else [*diagnostics, diagnose("free-of-stress")],
        corners=list(corners.values()),
        surroundings=_surroundings(part, listed, scale, force) if is_stressed else None,
        reactions=Later(resultants, specimen, solved),
        solver=solver_facts(*facts, case, solution.relative_error),
        specimen=specimen,
        solved=solved,
        own_material=Later(solve_in_own_material, case, specimen),
    )


def _site(body: Body, notch: Notch) -> SectionSite:
    if isinstance(notch, Junction):
        return JunctionSite(body, notch)
    return RootSite(body, notch) if notch.root else TipSite(body, notch)


def _read_gsif(text: str, exponent: float) -> float:
    with error_context("interface.dunn"):
        return units.to_gsif(text, exponent)


def _place(case: PlaneCase, part: WholePart, one: Judged, scale: LoadScale) -> Place:
    """Make a site's result, with the keys that every sort of site has from its body."""
    notch, body, own = one.site.notch, part.body, case.in_region(one.site.notch.region)
    keys: dict[str, Any] = {"tip": notch.tip, "opening": notch.opening, "name": notch.name}
    keys |= {"shape": notch, "material": own.material}
    keys["mouth_opening"] = Later(mouth_opening, notch, case, body.specimen, body.solved)
    place = _DESCRIBE[type(one.site)](one.site, one.assessment, own, scale, keys)
    on_failure = [*on_criteria(case, one.assessment, scale), *place.on_failure]
    is_compared = len(part.judged) > 1 or bool(on_failure)
    return replace(place, on_failure=on_failure, factor=part.factor(one) if is_compared else None)


def _surroundings(
    part: WholePart,
    listed: Mapping[str, Mapping[int, Place]],
    scale: LoadScale,
    force: float | None,
) -> Surroundings:
    sites: dict[int, tuple[str | None, str]] = {}
    for key, places in listed.items():
        results = [place.result for place in places.values()]
        for number, index in enumerate(places):
            sites[index] = f"{key}.{number}", named(key, results, number, results[number].tip)
    unanswered = []
    for place in part.unanswered:
        if place.kind == "material":
            words = f"{part.body.names[place.index]}, which has no strength"
        elif place.point is not None:
            words = f"the corner at {format_point(place.point)} mm"
        else:
            words = "an interface that has no strength"
        if place.kind != "site" or place.index in sites:
            path, words = sites[place.index] if place.kind == "site" else (None, words)
            unanswered.append((place, path, words))
    tension = _tension(part, replace(scale, force=scale.force or force))
    return Surroundings(tension, unanswered, force, bool(part.body.solved.constant_cases))


def _tension(part: WholePart, scale: LoadScale) -> BodyTension | None:
    if (spot := part.hot_spot) is None:
        return None
    point = as_point(spot.point.round(12) + 0.0)
    digits = max(2, 3 - math.floor(math.log10(part.body.solved.outline.size)))
    return BodyTension(
        point=point,
        stress=spot.stress,
        angle=round(spot.angle, 6) % 180,
        twist=round(spot.twist, 6) or None,
        kind="root" if spot.kind == "plain" and part.is_at_root(spot) else spot.kind,
        shown=as_point(np.round(point, digits)),
        **scale.at(spot.load_factor, spot.breaking_factor) if part.search.has_limit else {},
    )
