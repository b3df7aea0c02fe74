"""The road from a plane specimen to its result."""

from abc import abstractmethod
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from extraction.solving import SolvedNotches, solve_notches
from fem.field import Field
from fem.threads import one_blas_thread
from gsif.case.model import Case
from gsif.files import replacing
from gsif.plane.assessment import chosen_criteria
from gsif.plane.rounded_notch import describe_root
from gsif.plane.sharp_notch import describe_tip
from gsif.report import Drawing
from gsif.result import NotchResult, Result, unlisted
from specimens.materials import Elasticity
from specimens.outline import Notch, Specimen

# Where the stresses do not depend on the material, one solve with these serves every material.
_ANY_MATERIAL = Elasticity(1.0, 0.3)


class PlaneCase(Case):
    """A case whose body is solved in the plane. A kind only has to build its specimen."""

    @abstractmethod
    def build_specimen(self) -> Specimen: ...

    def solve(self) -> "PlaneResult":
        return analyse_specimen(self, self.build_specimen())


@dataclass(frozen=True, kw_only=True)
class PlaneResult(Result):
    specimen: Specimen = unlisted()
    solved: SolvedNotches = unlisted()

    @property
    def field(self) -> Field:
        """The field at the applied load, with the displacements of the case's own material."""
        elasticity = self.case.material.elasticity(self.case.analysis.plane, "a displacement")
        return solve_specimen(self.case, self.specimen, elasticity).field

    def figures(self) -> dict[str, Drawing]:
        from gsif.figures.catalogue import plane_figures

        return plane_figures(self)

    def write_vtu(self, path: str | Path) -> None:
        from fem.sampling import sample_body
        from meshing.vtu import write_lagrange_triangles

        points, cells, data = sample_body(self.field)
        with replacing(path) as temporary:
            write_lagrange_triangles(temporary, points, cells, data)


@one_blas_thread()
def analyse_specimen(case: Case, specimen: Specimen) -> PlaneResult:
    chosen_criteria(case)  # a misspelt name is refused before the solve, not after it
    solved = solve_specimen(case, specimen)
    solution, tolerance = solved.solution, case.analysis.tolerance
    warnings = list(specimen.notes)
    if solution.reached > tolerance:
        warnings.append(
            f"the tolerance of {tolerance:g} was not reached: the relative error bound is "
            f"{solution.reached:.1e}. The bounds in the result still hold."
        )
    ordered = sorted(specimen.outline.notches, key=lambda notch: _place(notch, specimen))
    notches = []
    for number, notch in enumerate(ordered, 1):
        described, remarks = _describe(notch, solved, case, specimen)
        notches.append(described)
        warnings += [f"notch {number}: {text}" if len(ordered) > 1 else text for text in remarks]
    solver = {
        "degree": solution.degree,
        "elements": len(solution.problem.mesh.triangles),
        "unknowns": solution.unknown_count,
        "tolerance": tolerance,
        "relative_error": solution.reached,
    }
    return PlaneResult(
        case=case,
        warnings=warnings,
        notches=notches,
        solver=solver,
        specimen=specimen,
        solved=solved,
    )


def solve_specimen(
    case: Case, specimen: Specimen, elasticity: Elasticity | None = None
) -> SolvedNotches:
    """Without an `elasticity`, only the stresses are sure to be those of the case's material."""
    if elasticity is None:
        elasticity = _ANY_MATERIAL
        if not specimen.material_free:
            elasticity = case.material.elasticity(case.analysis.plane, "a body that is held so")
    weights = np.array(specimen.weights)
    return solve_notches(
        specimen.outline, weights, elasticity, case.analysis.terms, case.analysis.tolerance
    )


def _describe(
    notch: Notch, solved: SolvedNotches, case: Case, specimen: Specimen
) -> tuple[NotchResult, list[str]]:
    if notch.root:
        return describe_root(notch, solved, case, specimen)
    return describe_tip(solved.tip(notch), case, specimen.outline)


def _place(notch: Notch, specimen: Specimen) -> tuple[float, ...]:
    """The tip's x and y, rounded so that tips on one vertical line are ordered by y."""
    return tuple(round(part / specimen.outline.size, 9) for part in notch.tip)
