"""Which place breaks first, by which criterion, and how the published tests bear on that."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from criteria.scatter import Conditions, NotComparableError, scatter
from extraction.edge.twisted_state import TwistedState
from gsif.case.materials.section import MaterialSection
from gsif.case.model import Case
from gsif.results.notches.common import Failure, NotchResult
from gsif.results.verdict import BodyTension, Verdict
from specimens.base.arrays import format_point

_USUAL = ("ffm", "ffm-3d")
#: Places that are alike differ by their error alone, and the first of them stays.
ALIKE = 1e-5
# A place with no answer is named if its rough load factor is within this multiple of the verdict's.
_NEAR = 1.5


@dataclass(frozen=True)
class Unassessed:
    """A place with no answer. `factor` is a rough guess at its load factor, and 0 if there is none.

    Beyond the factor `certain`, the stress exceeds the strength over a good part of the place.
    """

    where: str
    factor: float = 0.0
    certain: float = math.inf


@dataclass(frozen=True)
class WholePart:
    """What a solved body shows beside its notches' criteria."""

    governing: int | None = None
    body: BodyTension | None = None
    unassessed: Sequence[Unassessed] = field(default_factory=tuple)
    #: What a load factor of 1 stands for, in N, where the case has no `load.force`.
    force: float | None = None
    has_held_loads: bool = False


def deciding(notch: NotchResult, case: Case) -> tuple[str, Failure] | None:
    """The criterion that speaks for a notch, and its answer."""
    lowest = sorted(notch.criteria, key=lambda name: notch.criteria[name].load_factor)
    material = notch.material or case.material
    for name in (case.analysis.verdict, material.criterion, *_USUAL, *lowest):
        if name and name in notch.criteria:
            return name, notch.criteria[name]
    return None


def least(factors: Sequence[float]) -> int:
    return next(i for i, factor in enumerate(factors) if factor <= min(factors) * (1 + ALIKE))


def factor_of(notch: NotchResult, case: Case) -> float:
    found = deciding(notch, case)
    return found[1].load_factor if found else math.inf


def named(notch: NotchResult, word: str, number: int | None, point: Sequence[float]) -> str:
    """As in "notch 2 (toe) at (13, 6.5) mm"."""
    name = f"the {word}" if number is None else f"{word} {number}"
    return name + f" ({notch.name})" * bool(notch.name) + f" at {format_point(point)} mm"


def decide(
    case: Case, notches: Sequence[NotchResult], corners: Sequence[NotchResult], part: WholePart
) -> tuple[Verdict | None, list[str]]:
    """The verdict, if any place has a load that can be believed, and the warnings on it."""
    found = [
        verdict
        for key, word, listed in (("notches", "notch", notches), ("corners", "corner", corners))
        for index, notch in enumerate(listed)
        if (
            verdict := _at_notch(
                notch, case, f"{key}.{index}", word, index + 1 if len(listed) > 1 else None
            )
        )
    ]
    if (body := part.body) and body.load_factor is not None:
        reason = "they are all of notches"
        found.append(
            Verdict(
                place="body",
                point=body.point,
                criterion="strength",
                load_factor=body.load_factor,
                load=body.load,
                temperature=body.temperature,
                angle=body.angle,
                direction=body.angle,
                twist=body.twist,
                no_range=reason,
                where=body.where,
            )
        )
    if not found:
        return None, []
    verdict = found[least([one.load_factor for one in found])]
    if broken := [one for one in found if not one.load_factor]:
        verdict = broken[least([abs(one.temperature or 0) for one in broken])]
    if part.has_held_loads:
        verdict = replace(verdict, low=None, high=None, no_range="none of them had a held load")
    if sure := [place.where for place in part.unassessed if place.certain < verdict.load_factor]:
        reason = f"there is no verdict: no criterion answers at {sure[0]}, which comes first."
        return None, [reason] * (case.analysis.criteria != ())  # none was asked for
    if verdict.load is None and part.force:
        verdict = replace(verdict, load=verdict.load_factor * part.force)
    rivals = [p.where for p in part.unassessed if p.factor < _NEAR * verdict.load_factor]
    wanted, warnings = case.analysis.verdict, []
    if wanted and verdict.place != "body" and verdict.criterion != wanted:
        warnings.append(f"{wanted} has no answer there, so {verdict.criterion} gives the verdict.")
    return replace(verdict, unassessed=rivals or None), warnings


def _at_notch(
    notch: NotchResult, case: Case, place: str, word: str, number: int | None
) -> Verdict | None:
    if (found := deciding(notch, case)) is None:
        return None
    (criterion, failure), direction = found, None
    if notch.shape and failure.angle is not None:
        x, y = notch.shape.bisector
        direction = math.remainder(math.degrees(math.atan2(y, x)) + failure.angle, 360) + 0.0
    point = notch.crack_start(failure)
    verdict = Verdict(
        place=place,
        point=point,
        criterion=criterion,
        load_factor=failure.load_factor,
        load=failure.load,
        temperature=failure.temperature,
        angle=failure.angle,
        direction=direction,
        twist=getattr(failure, "twist", None),
        where=f"at {named(notch, word, number, _to_sight(point, notch))}",
    )
    try:
        low, high = scatter(
            criterion, _conditions(notch, failure, notch.material or case.material, case)
        )
    except NotComparableError as error:
        factor, name = min((other.load_factor, name) for name, other in notch.criteria.items())
        return replace(verdict, no_range=str(error), lowest=(name, factor))
    return replace(verdict, low=low * failure.load_factor, high=high * failure.load_factor)


def _to_sight(point: Sequence[float], notch: NotchResult) -> Sequence[float]:
    """A peak's place is known to about a thousandth of its root's radius."""
    if not (radius := getattr(notch, "radius", 0.0)):
        return point
    return [round(part, max(2, 2 - math.floor(math.log10(radius)))) for part in point]


def _conditions(
    notch: NotchResult, failure: Failure, section: MaterialSection, case: Case
) -> Conditions:
    """What decides whether the published tests compare."""
    material = section.in_plane(case.analysis.plane)
    if section.criterion:
        raise NotComparableError("the constants were fitted, so the fit's own scatter holds")
    if notch.size is None or not (material.strength and material.toughness):
        raise NotComparableError("they are all of notches with free faces in one material")
    if isinstance(notch.state, TwistedState):
        raise NotComparableError("none of them is of a crack that twists in a round body")
    angles = (other.angle for other in (failure, *notch.criteria.values()))
    angle = next((angle for angle in angles if angle is not None), 90.0)
    return Conditions(
        notch.opening,
        (failure.length or 0.0) / notch.size,
        angle,
        getattr(notch, "radius", 0.0) * (material.strength / material.toughness) ** 2,
    )
