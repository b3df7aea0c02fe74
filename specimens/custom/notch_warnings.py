"""What a user must know about the notches of a drawn body."""

import numpy as np

from specimens.base.arrays import Array, left_of, norm, unit
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.custom.features import Finding
from specimens.custom.loading.conditions import covers
from specimens.geometry.network import WELD, cut_at
from specimens.model.loads import BoundaryLoad
from specimens.model.outline import Junction, Notch, Outline

# At this opening mode II has the exponent 1, so a uniform load on the faces resonates with it.
_RESONANT_OPENING = 102.55
# Within this many degrees of it, the regular shear on the bisector exceeds the loads' difference.
_RESONANT_RANGE = 10.0


def notch_warnings(finding: Finding, outline: Outline) -> list[Diagnostic]:
    if isinstance(finding, Diagnostic):
        return [finding]
    if finding.plain or isinstance(finding, Junction):
        return []
    tip, warnings = finding.tip, []
    tractions = np.zeros((2, 2)) if finding.root else _face_tractions(finding, outline)
    if tractions.any() or not finding.curved:
        warnings.append(diagnose("loaded-notch-faces", tip=tip))
    is_unequal = norm(tractions[0] - tractions[1]) > 1e-6 * norm(tractions).max()
    if is_unequal and abs(finding.opening - _RESONANT_OPENING) < _RESONANT_RANGE:
        warnings.append(diagnose("unequal-face-loads", tip=tip, opening=_RESONANT_OPENING))
    if not finding.has_mode_ii:
        warnings.append(diagnose("curved-face-mode-ii", tip=tip))
    return warnings


def _face_tractions(notch: Notch, outline: Outline) -> Array:
    """Return each face's traction at the tip: away from the tip, and along the outward normal."""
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
