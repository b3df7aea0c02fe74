"""The solve of a plane case, which other cases share where they can."""

from dataclasses import replace

import numpy as np

from extraction.body.solving import SolvedNotches, solve_notches
from extraction.sharp.tips import FIELD_TERMS
from gsif.analysis.failures import chosen_criteria, reported_radius
from gsif.case.model import Case
from specimens.base.errors import InputError
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Specimen
from specimens.model.revolution import is_round

# Where the stresses do not depend on the material, one solve with these serves every material.
_ANY_MATERIAL = Elasticity(1.0, 0.3)
_MOST_FEATURES = 400


def solve_specimen(
    case: Case, specimen: Specimen, elasticity: Elasticity | None = None
) -> SolvedNotches:
    """Without an `elasticity`, only the stresses are sure to be those of the case's material."""
    if elasticity is None:
        elasticity = _ANY_MATERIAL
        # Mode III's share of a crack's energy depends on ν, though a torque's stresses do not.
        if not specimen.material_free or (
            is_round(specimen.outline) and case.material.E and case.material.nu is not None
        ):
            needed_by = "a clamped body, or one with a prescribed displacement,"
            if is_round(specimen.outline):
                needed_by = "a body of revolution, in anything but torsion,"
            elasticity = case.material.elasticity(case.analysis.plane, needed_by)
    outline, weights = specimen.outline, np.array(specimen.weights)
    if (count := len(outline.notches) + len(outline.junctions)) > _MOST_FEATURES:
        raise InputError(
            f"the body has {count} notches, and {_MOST_FEATURES} is the most that can be assessed "
            "(a hole counts as two). Model a smaller piece, or use its symmetry."
        )
    terms = case.analysis.terms
    if chosen_criteria(case) or reported_radius(case, case.material.in_plane(case.analysis.plane)):
        terms = max(terms, FIELD_TERMS)
    solved = solve_notches(
        outline, weights, elasticity, terms, case.analysis.tolerance, case.analysis.solver
    )
    return replace(solved, constant_cases=specimen.constant_cases)


def solve_in_own_material(case: Case, specimen: Specimen) -> SolvedNotches:
    """A solve whose displacements, too, are those of the case's material."""
    elasticity = case.material.elasticity(case.analysis.plane, "a displacement")
    return solve_specimen(case, specimen, elasticity)
