"""The one assembly of a result and its diagnostics, for the plane, a solid, a map and a wedge."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from criteria.assessment import first_least
from gsif.analysis.unit_warnings import unit_warnings
from gsif.analysis.verdict import Surroundings, decide, place_factor
from gsif.case.model import Case
from gsif.results.notches.common import NotchResult
from gsif.results.paths import SITES
from gsif.results.result import Result
from specimens.base.arrays import format_point
from specimens.base.diagnostics import Diagnostic, diagnose

AnyResult = TypeVar("AnyResult", bound=Result)
# A place cannot govern if it needs this many times the verdict's load.
_IDLE = 2.0


@dataclass(frozen=True)
class Place:
    """A notch's or a corner's result, with the diagnostics on its stress and on its failure.

    `factor` is its load factor, or a rough one, if that is known apart from its criteria.
    """

    result: NotchResult
    on_stress: Sequence[Diagnostic] = ()
    on_failure: Sequence[Diagnostic] = ()
    factor: float | None = None


def assemble(
    sort: type[AnyResult],
    case: Case,
    notches: Sequence[Place],
    diagnostics: Sequence[Diagnostic],
    *,
    corners: Sequence[Place] = (),
    surroundings: Surroundings | None = None,
    **parts: Any,
) -> AnyResult:
    """Return a result of that `sort`, with its own `parts`. The `diagnostics` are on the whole."""
    places, around = (
        dict(zip(SITES, (notches, corners), strict=True)),
        surroundings or Surroundings(),
    )
    results = {key: [place.result for place in listed] for key, listed in places.items()}
    verdict, on_verdict = decide(case, results, around)
    factors = [
        place_factor(case, one.result) if one.factor is None else one.factor for one in notches
    ]
    governing = first_least(factors) if factors else None
    found = [*unit_warnings(case), *diagnostics]
    for key, listed in places.items():
        for index, place in enumerate(listed):
            words = f"notch {index + 1}" if len(listed) > 1 else None
            if key != "notches":
                words = f"corner at {format_point(place.result.tip)}"
            on_failure = place.on_failure
            is_first = governing is not None and place is notches[governing]
            if verdict and not is_first and (place.factor or 0.0) > _IDLE * verdict.load_factor > 0:
                on_failure = [replace(one, rank="note") for one in on_failure]
            found += [one.at(f"{key}.{index}", words) for one in (*place.on_stress, *on_failure)]
    if corners:
        parts["corners"] = results["corners"]
    return sort(
        case=case,
        verdict=verdict,
        governing=governing,
        body=around.body,
        diagnostics=[*found, *on_verdict],
        notches=results["notches"],
        **parts,
    )


def on_accuracy(code: str, case: Case, error: float) -> list[Diagnostic]:
    """Return a warning with that code, if a relative error misses the case's tolerance."""
    tolerance = case.analysis.tolerance
    return [diagnose(code, tolerance=tolerance, error=error)] if error > tolerance else []


def solver_facts(degree: int, elements: int, dofs: int, case: Case, error: float) -> dict[str, Any]:
    """Return what `Result.solver` says of a finite-element solve."""
    sizes = {"degree": degree, "elements": elements, "unknowns": dofs}
    return sizes | {"tolerance": case.analysis.tolerance, "relative_error": error}
