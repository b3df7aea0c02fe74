"""How far published tests fell from each criterion's prediction."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from extraction.state import DeclinedError
from specimens.standard.published import published_rows

_OTHER_OPENING = 15.0  # degrees beyond the tested ones, that still compare
_OTHER_RADIUS = 2.0  # the same for the radius over the material's length, as a factor
_LARGEST_ZONE = 0.1  # a criterion's length over the notch's depth or ligament
_MODE_I = 5.0  # degrees between the crack and the bisector


class NotComparableError(DeclinedError):
    """No published tests are like this case."""


@dataclass(frozen=True)
class Conditions:
    """`zone` is a criterion's length over a notch's size, and `bluntness` R over (K_Ic/σc)²."""

    opening: float
    zone: float
    angle: float = 0.0
    bluntness: float = 0.0


def scatter(criterion: str, notch: Conditions) -> tuple[float, float]:
    """The multiples of a prediction between which nine in ten comparable tests broke."""
    rows = _rows().get(criterion, {})
    rounded = rows.get("rounded")
    is_rounded = rounded and notch.bluntness * _OTHER_RADIUS >= rounded["least_bluntness"]
    row = rounded if is_rounded else rows.get("sharp")
    if row is None:
        raise NotComparableError("untested-criterion", criterion=criterion)
    least, most = row["least_opening_deg"], row["most_opening_deg"]
    faults = {
        "tests-are-sharper": bool(is_rounded)
        and notch.bluntness > _OTHER_RADIUS * row["most_bluntness"],
        "tests-have-small-zones": notch.zone > _LARGEST_ZONE,
        "tests-are-in-mode-i": abs(notch.angle) > _MODE_I,
        "tests-have-other-openings": not (
            least - _OTHER_OPENING <= notch.opening <= most + _OTHER_OPENING
        ),
    }
    for fault, holds in faults.items():
        if holds:
            raise NotComparableError(fault, least=least, most=most)
    return row["low"], row["high"]


@cache
def _rows() -> dict[str, dict[str, Any]]:
    """By criterion and by family. `gsif reproduce scatter` makes the file."""
    found: dict[str, dict[str, Any]] = {}
    for row in published_rows("scatter"):
        found.setdefault(str(row["criterion"]), {})[str(row["family"])] = row
    return found
