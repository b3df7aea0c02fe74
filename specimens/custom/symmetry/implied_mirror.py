"""Recognise a half model that its case does not declare."""

import math

from specimens.custom.loading.conditions import covers
from specimens.custom.symmetry.mirror import Mirror, condition_ends, is_own_image, pieces_and_cuts
from specimens.geometry.curves import Arc, Curve, Line
from specimens.geometry.network import WELD, cut_at, material_angle
from specimens.model.outline import Outline, Support
from specimens.model.revolution import is_round

# Rollers on no more than this share of the boundary in their plane may be a beam's supports.
_PAD_SHARE = 0.2


def implied_mirror(outline: Outline) -> Mirror | None:
    """Find a plane of rollers with half of a notch on it. Such a plane is a plane of symmetry."""
    if not all(map(is_own_image, outline.regions)):
        return None
    slack = WELD * outline.size
    for support in outline.supports:
        if not isinstance(support, Support) or not isinstance(support.place, Line):
            continue
        mirror = Mirror(support.axes[0], support.place.start[support.axes[0]])
        if len(support.axes) > 1 or not mirror.contains(support.place, slack):
            continue
        if mirror.axis == 0 and is_round(outline):
            continue
        cuts = pieces_and_cuts(outline, mirror)[1]
        others = [load.place for load in outline.loads[0]] + [
            s.place for s in outline.supports if not (isinstance(s, Support) and len(s.axes) == 1)
        ]
        if not mirror.side(outline) or any(covers(p, c, 0.5, slack) for p in others for c in cuts):
            continue
        if _are_pads(outline, mirror, cuts):
            continue
        for loop in outline.loops:
            pieces = cut_at(loop, condition_ends(outline), slack)
            for before, after in zip(pieces, pieces[1:] + pieces[:1], strict=True):
                face = after if before in cuts else before
                is_root = isinstance(face, Arc) and face.sweep < 0
                is_wide = material_angle(before, after) > math.pi / 2 + (-0.01 if is_root else 0.01)
                if (before in cuts) != (after in cuts) and is_wide:
                    return mirror
    return None


def _are_pads(outline: Outline, mirror: Mirror, cuts: list[Curve]) -> bool:
    """Tell whether the rollers are short supports under a notched body, and not a ligament."""
    edges = [curve for curve in outline.curves if mirror.contains(curve, WELD * outline.size)]
    if sum(cut.length for cut in cuts) > _PAD_SHARE * sum(edge.length for edge in edges):
        return False
    return any(
        material_angle(loop[i - 1], curve) > math.pi + 0.01
        or (isinstance(curve, Arc) and curve.sweep < 0)
        for loop in outline.loops
        for i, curve in enumerate(loop)
    )
