"""The road from a plane specimen to its result."""

from functools import partial

import numpy as np

from extraction.body.solving import SolvedNotches
from extraction.cracks.patch import forget_bodies
from gsif.analysis.assembly import Accuracy, Described, assemble, solver_facts
from gsif.analysis.plane.assessment import chosen_criteria
from gsif.analysis.plane.held_loads import describe_loaded
from gsif.analysis.plane.joints.junction import describe_junction, is_notable
from gsif.analysis.plane.machine import driving_force, mouth_opening, resultants
from gsif.analysis.plane.rounded_notch import describe_root
from gsif.analysis.plane.sharp_notch import describe_tip
from gsif.analysis.plane.solving import solve_in_own_material, solve_specimen
from gsif.analysis.plane.whole_part import survey
from gsif.case.families.plane import PlaneCase
from gsif.results.deferred import Later
from gsif.results.notches.rounded import RoundedNotch
from gsif.results.notches.sharp import SharpNotch
from gsif.results.plane import PlaneResult
from gsif.results.report import Progress
from specimens.geometry.curve_set import CurveSet
from specimens.model.outline import Junction, Notch, Specimen


def analyse_plane(case: PlaneCase, progress: Progress | None = None) -> PlaneResult:
    specimen = case.build_specimen()
    chosen_criteria(case)  # a misspelt name is refused before the solve, not after it
    outline, report = specimen.outline, progress or (lambda done, total: None)
    numbered = outline.numbered_notches
    features, described = [*numbered, *outline.numbered_corners], []
    report(0, len(features) + 1)
    solved = solve_specimen(case, specimen)
    try:
        for done, feature in enumerate(features, 1):
            report(done, len(features) + 1)
            described.append(_described(feature, solved, case, specimen))
    finally:
        forget_bodies()
    report(len(features) + 1, len(features) + 1)
    solution, notches = solved.solution, described[: len(numbered)]
    corners = [one for one in described[len(numbered) :] if is_notable(one[0])]
    listed, convex = ([found for found, _ in some] for some in (notches, corners))
    elements = len(solution.problem.mesh.triangles)
    return assemble(
        PlaneResult,
        case,
        Accuracy(
            solution.relative_error, "the relative error bound", "The result's bounds still hold."
        ),
        notches,
        corners=corners,
        part=survey(case, specimen, solved, listed, convex, force=driving_force(specimen, solved)),
        reactions=Later(resultants, specimen, solved),
        warnings=specimen.warnings,
        solver=solver_facts(
            solution.degree, elements, solution.dof_count, case, solution.relative_error
        ),
        specimen=specimen,
        solved=solved,
        own_material=Later(solve_in_own_material, case, specimen),
    )


def _described(
    notch: Notch, solved: SolvedNotches, case: PlaneCase, specimen: Specimen
) -> Described:
    """A feature's result, with what every sort of feature has from its body."""
    described, warnings = describe_loaded(partial(_describe, notch, specimen), solved, case)
    # `replace` would work out the deferred fields.
    vars(described).update(
        name=notch.name, shape=notch, material=case.in_region(notch.region).material
    )
    if not isinstance(notch, Junction):
        vars(described)["mouth_opening"] = Later(mouth_opening, notch, case, specimen, solved)
    return described, warnings


def _describe(
    notch: Notch, specimen: Specimen, solved: SolvedNotches, case: PlaneCase
) -> Described:
    if isinstance(notch, Junction):
        return describe_junction(notch, solved, case, specimen)
    case = case.in_region(notch.region)
    described: SharpNotch | RoundedNotch
    if notch.root:
        described, warnings = describe_root(notch, solved, case, specimen)
    else:
        described, warnings = describe_tip(solved.tip(notch), case, solved)
    if described.sed and specimen.outline.interfaces:
        gaps = CurveSet(specimen.outline.interfaces).nearest(np.array(notch.tip))[0]
        if gaps.min() < described.sed.radius:
            warnings.append("the control area reaches another material, so its energy is doubtful.")
    return described, warnings
