"""The one assembly of a result and its warnings, for the plane, a solid, a map and a wedge."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from gsif.analysis.slips import slips
from gsif.analysis.verdict import WholePart, decide, factor_of, least
from gsif.case.model import Case
from gsif.results.notches.common import NotchResult
from gsif.results.result import Result
from specimens.base.arrays import format_point
from specimens.base.diagnostics import Diagnostic

#: A notch's or a corner's result, and its own warnings.
Described = tuple[NotchResult, list[str]]
AnyResult = TypeVar("AnyResult", bound=Result)


@dataclass(frozen=True)
class Accuracy:
    """The relative error that was `reached`, what that `measure` is, and advice if it is large."""

    relative_error: float
    measure: str
    advice: str = ""

    def warnings(self, tolerance: float) -> list[str]:
        missed = f"the tolerance of {tolerance:g} was not reached: {self.measure} is"
        return [f"{missed} {self.relative_error:.1e}. {self.advice}".strip()] * (
            self.relative_error > tolerance
        )


def assemble(
    sort: type[AnyResult],
    case: Case,
    accuracy: Accuracy,
    notches: Sequence[Described],
    *,
    corners: Sequence[Described] = (),
    warnings: Sequence[object] = (),
    part: WholePart | None = None,
    **parts: Any,
) -> AnyResult:
    """A result of that `sort`, with the `parts` that are its own. `warnings` are on the input."""
    found = [*slips(case), *map(str, warnings), *accuracy.warnings(case.analysis.tolerance)]
    for number, (_, own) in enumerate(notches, 1):
        found += [f"notch {number}: " * (len(notches) > 1) + text for text in own]
    for corner, own in corners:
        found += [f"corner at {format_point(corner.tip)}: {text}" for text in own]
    listed, convex = [notch for notch, _ in notches], [corner for corner, _ in corners]
    part = part or WholePart(least([factor_of(notch, case) for notch in listed]))
    verdict, on_verdict = decide(case, listed, convex, part)
    failures = (failure for notch in (*listed, *convex) for failure in notch.criteria.values())
    for answer in (*failures, verdict, part.body) if case.couples else ():
        if answer and (factor := answer.load_factor) is not None:
            vars(answer).update({name: factor * size for name, size in case.couples.items()})
    if convex:
        parts["corners"] = convex
    return sort(
        case=case,
        verdict=verdict,
        governing=part.governing,
        body=part.body,
        warnings=[*found, *on_verdict],
        diagnostics=[one for one in warnings if isinstance(one, Diagnostic)],
        notches=listed,
        **parts,
    )


def solver_facts(degree: int, elements: int, dofs: int, case: Case, error: float) -> dict[str, Any]:
    """What `Result.solver` says of a finite-element solve."""
    sizes = {"degree": degree, "elements": elements, "unknowns": dofs}
    return sizes | {"tolerance": case.analysis.tolerance, "relative_error": error}
