"""Choose a case's criteria, and put a site's assessment into the terms of a result."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from criteria.assessment import Assessment, Outcome
from criteria.catalogue import criterion_names, deciding_criterion
from criteria.prediction import MissingConstantError, Need, control_radius
from gsif.case.materials.section import MaterialSection
from gsif.case.model import Case
from gsif.results.notches.common import Failure
from specimens.base.catalogue import suggestion
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError
from specimens.materials.isotropic import Material


@dataclass(frozen=True)
class LoadScale:
    """What a load factor of 1 stands for.

    `couples` are the torque and the moment. A change of temperature is either what the factor
    scales, or the one constant load, or neither.
    """

    force: float | None
    couples: Mapping[str, float]
    growing_temperature: float | None = None
    constant_temperature: float | None = None

    def at(self, factor: float, breaking_factor: float = 0.0) -> dict[str, Any]:
        """Return the loads. If `factor` is 0, `breaking_factor` is the constant loads'."""
        change = self.growing_temperature if factor else self.constant_temperature
        sizes = {"load": self.force, **self.couples}
        loads = {name: factor * size for name, size in sizes.items() if size is not None}
        return {
            "load_factor": factor,
            "temperature": change and (factor or breaking_factor) * change,
            **loads,
        }


def chosen_criteria(case: Case, offered: Need | None = None) -> tuple[str, ...]:
    """Return the criteria that the case asks for, or else all whose needs are `offered`.

    By default those are the criteria of a plate.
    """
    named, wanted = case.analysis.criteria, case.analysis.verdict
    is_plate = case.analysis.plane != "axisymmetric" and case.analysis.dimension == 2
    known = criterion_names() if is_plate else criterion_names(~Need(0))
    for name in named or ():
        if name not in known:
            sort = "plane" if is_plate else "round or solid"
            raise InputError(
                f"analysis.criteria: {name!r} is no criterion for a {sort} case. "
                + suggestion(name, known)
            )
    if wanted and named != () and wanted not in (choices := named or known):
        raise InputError(
            f"analysis.verdict: {wanted!r} is not among the criteria. {suggestion(wanted, choices)}"
        )
    usual = criterion_names(offered or ~Need.EDGE)
    # A criterion for an edge comes after those of a plate, as in the columns of a table.
    ordered = dict.fromkeys((*criterion_names(), *known))
    return tuple(name for name in ordered if name in (*usual, wanted)) if named is None else named


def deciding(case: Case, section: MaterialSection, answers: Mapping[str, Any]) -> str | None:
    """Return the criterion that speaks for a place, of those that have `answers` there."""
    factors = {name: answer.load_factor for name, answer in answers.items()}
    return deciding_criterion(factors, (case.analysis.verdict, section.criterion))


def crack_keys(outcome: Outcome, scale: LoadScale) -> dict[str, Any]:
    """Return the keys that every `Failure` has."""
    turns = {"angle": outcome.angle, "twist": outcome.twist}
    degrees = {k: round(math.degrees(v), 9) + 0.0 for k, v in turns.items() if v is not None}
    breaking = float(outcome.prediction.load_factor[outcome.row])
    return scale.at(outcome.load_factor, breaking) | degrees | {"length": outcome.length}


def answer_keys(found: Assessment, failure: Callable[[Outcome], Failure]) -> dict[str, Any]:
    """Return the keys of a notch's result that come from its criteria."""
    return {
        "criteria": {name: failure(outcome) for name, outcome in found.outcomes.items()},
        "declined": {name: str(error) for name, error in found.declined.items()},
        "declined_codes": {name: error.reason.code for name, error in found.declined.items()},
    }


def on_criteria(case: Case, found: Assessment, scale: LoadScale) -> Iterable[Diagnostic]:
    """Yield why criteria have no answer, and what makes the others' answers doubtful.

    Raises:
        InputError: If the case names a criterion, and leaves out a constant that it needs.
    """
    is_named, alike = case.analysis.criteria is not None, dict[Diagnostic, list[str]]()
    for name, error in found.declined.items():
        is_missing = isinstance(error, MissingConstantError)
        if is_missing and is_named and found.site.expects_constants:
            raise InputError(f"analysis.criteria asks for {name}, but {error}.")
        if not is_missing and error.reason.code not in found.site.harmless:
            alike.setdefault(error.reason, []).append(name)
    for reason, names in alike.items():
        # A criterion that is not meant for such a place is missed only by a case that names it.
        if is_named or reason.severity == "warning":
            yield replace(reason, rank="warning").at(None, f"no answer from {', '.join(names)}")
    yield from found.cautions
    broken = {
        n: crack_keys(o, scale)["temperature"]
        for n, o in found.outcomes.items()
        if not o.load_factor
    }
    if broken and scale.constant_temperature:
        changes = [f"at {change:.4g} K by {name}" for name, change in broken.items()]
        yield diagnose("broken-by-temperature", changes=changes)
    elif broken:
        yield diagnose("broken-by-constant-loads", names=list(broken))


def reported_radius(case: Case, material: Material) -> float | None:
    """Return `analysis.sed_radius`, or else R_mat if the material has the constants for it."""
    if case.analysis.sed_radius:
        case.material.elasticity(case.analysis.plane, "analysis.sed_radius")
        return case.analysis.sed_radius
    try:
        return control_radius(material)
    except MissingConstantError:
        return None
