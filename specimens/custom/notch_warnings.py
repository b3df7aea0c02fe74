"""What a user must know about the notches of a drawn body."""

import numpy as np

from specimens.base.arrays import Array, format_point, left_of, norm, unit
from specimens.custom.features import Finding
from specimens.custom.loading.conditions import covers
from specimens.geometry.network import WELD, cut_at
from specimens.model.loads import BoundaryLoad
from specimens.model.outline import Junction, Notch, Outline

# At this opening mode II has the exponent 1, so a uniform load on the faces resonates with it.
_RESONANT_OPENING = 102.55
# Within this many degrees of it, the regular shear on the bisector exceeds the loads' difference.
_RESONANT_RANGE = 10.0


def notch_warnings(finding: Finding, outline: Outline) -> list[str]:
    if not isinstance(finding, Notch):
        point, reason = finding
        return [
            f"The notch at {format_point(point)} is not assessed, as {reason}. It may fail first."
        ]
    if finding.plain or isinstance(finding, Junction):
        return []
    place, warnings = format_point(finding.tip), []
    tractions = np.zeros((2, 2)) if finding.root else _face_tractions(finding, outline)
    if tractions.any() or not finding.curved:
        warnings.append(
            f"The faces of the notch at {place} are loaded. Its stresses include that, but the "
            "criteria take a new crack's faces as free: no pressure enters it."
        )
    is_lopsided = norm(tractions[0] - tractions[1]) > 1e-6 * norm(tractions).max()
    if is_lopsided and abs(finding.opening - _RESONANT_OPENING) < _RESONANT_RANGE:
        warnings.append(
            f"The two faces of the notch at {place} carry unlike loads, and its opening is near "
            f"{_RESONANT_OPENING}°. There A2 grows without limit and cancels a regular stress that "
            "the criteria leave out, so do not rely on A2 or on the failure loads; A1 holds. End "
            "the load a little short of the tip."
        )
    if not finding.has_mode_ii:
        warnings.append(
            f"The notch at {place} has a curved face, and at its opening mode II is not singular "
            "and cannot be told from the curvature's effect. A2 is left at 0."
        )
    return warnings


def _face_tractions(notch: Notch, outline: Outline) -> Array:
    """For each face at the tip, the stress away from the tip and along the outward normal."""
    slack, tip = WELD * outline.size, np.array(notch.tip)
    tractions = np.zeros((2, 2))
    for curve in cut_at(outline.curves, tip[None], slack):
        for end in (end for end in (0, 1) if norm(curve.point(float(end)) - tip) < slack):
            onwards = unit(curve.velocity(float(end)))
            axes = np.array([(1 - 2 * end) * onwards, -left_of(onwards)])
            for load in outline.loads[0]:
                if isinstance(load, BoundaryLoad) and covers(
                    load.place, curve, abs(end - 1e-6), slack
                ):
                    tractions[end] += axes @ load.traction(tip, axes[1])
    return tractions
