"""Which place breaks first, by which criterion, and how the published tests bear on that."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from criteria.assessment import first_least
from criteria.catalogue import rule
from criteria.prediction import Need
from criteria.scatter import Conditions, NotComparableError, scatter
from criteria.whole_part import Unanswered
from gsif.analysis.failures import deciding
from gsif.case.model import Case
from gsif.results.notches.common import Failure, NotchResult
from gsif.results.paths import BODY, SITES
from gsif.results.verdict import BodyTension, Verdict
from specimens.base.arrays import format_point
from specimens.base.diagnostics import Diagnostic, diagnose

# A place with no answer is named if its rough load factor is within this multiple of the verdict's.
_NEAR = 1.5
_LOADS = ("load_factor", "load", "temperature", "torque", "moment")


@dataclass(frozen=True)
class Surroundings:
    """What a solved body shows beside its notches' criteria.

    Attributes:
        unanswered: Each place with no answer, with any path that it has, and in words.
        force: What a load factor of 1 stands for, in N, where the case has no `load.force`.
    """

    body: BodyTension | None = None
    unanswered: Sequence[tuple[Unanswered, str | None, str]] = ()
    force: float | None = None
    has_constant_loads: bool = False


def place_factor(case: Case, notch: NotchResult) -> float:
    """Return the load factor of the criterion that speaks for a notch."""
    name = deciding(case, notch.material or case.material, notch.criteria)
    return notch.criteria[name].load_factor if name else math.inf


def named(key: str, listed: Sequence[NotchResult], index: int, point: Sequence[float]) -> str:
    """Return a place in words, as in "notch 2 (toe) at (13, 6.5) mm"."""
    words = f"{SITES[key]} {index + 1}" if len(listed) > 1 else f"the {SITES[key]}"
    if name := listed[index].name:
        words += f" ({name})"
    return f"{words} at {format_point(point)} mm"


def decide(
    case: Case, places: Mapping[str, Sequence[NotchResult]], around: Surroundings
) -> tuple[Verdict | None, list[Diagnostic]]:
    """Return the verdict, if any place has a load that can be believed, and the warnings on it."""
    found: list[tuple[Failure | BodyTension, str, int, str]] = [
        (notch.criteria[name], key, index, name)
        for key, listed in places.items()
        for index, notch in enumerate(listed)
        if (name := deciding(case, notch.material or case.material, notch.criteria))
    ]
    if around.body and around.body.load_factor is not None:
        found.append((around.body, BODY, 0, "strength"))
    if not found:
        return None, []
    factors = [loads.load_factor or 0.0 for loads, *_ in found]
    if not all(factors):  # Of the places that are broken already, the first to have broken counts.
        factors = [math.inf if one.load_factor else abs(one.temperature or 0) for one, *_ in found]
    loads, key, index, criterion = found[first_least(factors)]
    factor = loads.load_factor or 0.0
    for place, path, where in around.unanswered:
        if place.overload_factor < factor:
            asked = case.analysis.criteria != ()
            return None, [diagnose("no-verdict", path, where=where)] if asked else []
    keys = {name: getattr(loads, name) for name in _LOADS}
    if loads.load is None and around.force:
        keys["load"] = factor * around.force
    if isinstance(loads, Failure):
        keys |= _at_notch(case, places[key], key, index, criterion, around)
    else:
        keys |= _in_body(loads)
    rivals = [
        (place, where) for place, _, where in around.unanswered if place.factor < _NEAR * factor
    ]
    verdict = Verdict(
        criterion=criterion,
        unassessed=[where for _, where in rivals] or None,
        is_bounded=all(place.is_bounded for place, _ in rivals),
        **keys,
    )
    if (wanted := case.analysis.verdict) and key != BODY and criterion != wanted:
        return verdict, [diagnose("other-criterion-decides", wanted=wanted, criterion=criterion)]
    return verdict, []


def _in_body(body: BodyTension) -> dict[str, Any]:
    reason = diagnose("tests-are-of-notches").clause
    crack = {"angle": body.angle, "direction": body.angle, "twist": body.twist}
    return crack | {"place": BODY, "point": body.point, "where": body.where, "no_range": reason}


def _at_notch(
    case: Case, listed: Sequence[NotchResult], key: str, index: int, name: str, around: Surroundings
) -> dict[str, Any]:
    notch = listed[index]
    failure, point = notch.criteria[name], notch.crack_start(notch.criteria[name])
    shown = point
    if radius := getattr(notch, "radius", 0.0):
        # A peak's place is known to about a thousandth of its root's radius.
        shown = [round(part, max(2, 2 - math.floor(math.log10(radius)))) for part in point]
    keys = {
        "place": f"{key}.{index}",
        "point": point,
        "angle": failure.angle,
        "twist": failure.twist,
    }
    keys["where"] = f"at {named(key, listed, index, shown)}"
    if notch.shape and failure.angle is not None:
        normal = getattr(notch, "peak_angle", 0.0)
        if abs(normal) > 1 > abs(failure.angle - normal):
            keys["way"] = "square to the edge"
        if getattr(failure, "path", None) == "interface":
            keys["way"] = "along the interface"
        x, y = notch.shape.bisector
        keys["direction"] = (
            math.remainder(math.degrees(math.atan2(y, x)) + failure.angle, 360) + 0.0
        )
    try:
        low, high = scatter(name, _conditions(case, notch, name, around))
    except NotComparableError as error:
        factor, lowest = min((other.load_factor, key) for key, other in notch.criteria.items())
        return keys | {"no_range": str(error), "lowest": (lowest, factor)}
    return keys | {"low": low * failure.load_factor, "high": high * failure.load_factor}


def _conditions(case: Case, notch: NotchResult, name: str, around: Surroundings) -> Conditions:
    """Return what decides whether the published tests compare."""
    section, failure = notch.material or case.material, notch.criteria[name]
    material = section.in_plane(case.analysis.plane)
    if around.has_constant_loads:
        raise NotComparableError("tests-have-no-constant-load")
    if section.criterion:
        raise NotComparableError("constants-are-fitted")
    if notch.size is None or not (material.strength and material.toughness):
        raise NotComparableError("tests-are-of-plain-notches")
    if not (notch.shape or Need.EDGE in rule(name).needs):
        raise NotComparableError("untested-criterion", criterion=name)
    if notch.shape and (
        failure.twist or getattr(notch, "A3", 0) or getattr(notch, "peak_twist", 0)
    ):
        raise NotComparableError("tests-do-not-twist")
    angles = (other.angle for other in (failure, *notch.criteria.values()))
    angle = next((angle for angle in angles if angle is not None), 90.0)
    return Conditions(
        notch.opening,
        (failure.length or 0.0) / notch.size,
        angle,
        getattr(notch, "radius", 0.0) * (material.strength / material.toughness) ** 2,
    )
