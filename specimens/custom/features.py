"""Find a drawn body's notches: its re-entrant corners, rounded roots and junctions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from specimens.base.arrays import (
    Array,
    Point,
    angle_between,
    as_point,
    heading,
    left_of,
    norm,
    unit,
)
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.custom.corners import Corner, Side, covered, find_corners
from specimens.custom.inner_corners import FACET_KINK, LEAST_KINK, inner_corners
from specimens.custom.loading.conditions import touch
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Arc, Curve, Line, distance_to
from specimens.geometry.network import WELD, material_angle
from specimens.materials.isotropic import Elasticity
from specimens.model.loads import BoundaryLoad
from specimens.model.outline import Junction, Notch, Outline, RigidEdge
from specimens.model.revolution import is_round
from specimens.model.wedge import THINNEST_WEDGE, Face

#: A notch or a junction, or a warning that the one at its value `point` is not assessed.
Finding = Notch | Diagnostic
#: A root's pieces stop this far short of an interface, in radians of its arc.
BOND_CLEARANCE = 0.1


def find_features(outline: Outline, smooth: Sequence[Point]) -> list[Finding]:
    """Find every stress raiser. The points in `smooth` join a curve's facets, and are skipped."""
    slack, facets = WELD * outline.size, np.reshape(smooth, (-1, 2))
    found: list[Finding] = []
    for loop, corners in zip(outline.loops, find_corners(outline), strict=True):
        corners = [
            replace(c, angle=min(c.angle, math.pi)) if (norm(facets - c.point) < slack).any() else c
            for c in corners
        ]
        for index, corner in enumerate(corners):
            if is_round(outline) and corner.point[0] < slack:
                found += _on_axis(corner)
                corners[index] = _without_axis(corner, slack)
            else:
                found += _at_corner(outline, corner)
        for before, arc, after in zip(loop[-1:] + loop, loop, loop[1:] + loop[:1], strict=False):
            if isinstance(arc, Arc) and arc.sweep < 0:
                pairs = ((before, before, arc), (after, arc, after))
                flanks = [
                    curve.length if abs(material_angle(*pair) - math.pi) < LEAST_KINK else 0.0
                    for curve, *pair in pairs
                ]
                found += _on_arc(outline, arc, corners, min(flanks), _keyhole(before, arc, after))
    return [*found, *inner_corners(outline, facets)]


def _on_axis(corner: Corner) -> Iterator[Finding]:
    """Warn where a surface or an interface meets the axis at a slant, and so makes a cone."""
    is_askew = any(abs(angle - math.pi / 2) > LEAST_KINK for angle in corner.spoke_angles)
    if is_askew or (math.pi / 2 + LEAST_KINK < corner.angle and abs(corner.angle - math.pi) > 1e-9):
        yield diagnose("unassessed-cone", point=corner.point)


def _without_axis(corner: Corner, slack: float) -> Corner:
    """Drop the axis's constraint, so that an arc that ends on the axis is an ordinary root."""
    before, after = (
        replace(side, constrained=frozenset()) if side.curve.at(0.5)[0] < slack else side
        for side in (corner.before, corner.after)
    )
    return replace(corner, before=before, after=after)


def _at_corner(outline: Outline, corner: Corner) -> Iterator[Finding]:
    sides, point = (corner.after, corner.before), corner.point
    re_entrant = corner.angle > math.pi + LEAST_KINK
    faces = _face(corner.after), _face(corner.before)
    # A sliding face is a mirror, which doubles the angle.
    re_entrant |= set(faces) == {"free", "sliding"} and corner.angle > math.pi / 2 + LEAST_KINK
    if not (re_entrant or corner.spokes or faces.count("fixed") == 1):
        return
    if corner.angle < math.radians(THINNEST_WEDGE):
        return
    curves = [*(side.curve for side in sides), *corner.spokes]
    straight = all(isinstance(curve, Line) for curve in curves)
    onwards = corner.after.curve.velocity(0.0)
    first = math.atan2(onwards[1], onwards[0])
    tangents = (spoke.tangent(0.0) for spoke in corner.spokes)
    angles = [0.0, *(angle_between(as_point(onwards), way) for way in tangents), corner.angle]
    size = _clear_radius(outline, corner)
    middles = heading(first + (np.array(angles[1:]) + angles[:-1]) / 2)
    regions = [_region(outline, point + 0.01 * size * middle) for middle in middles]
    # Where an interface meets a smooth arc, the corner is a half-plane but for rounding.
    opening = 180.0 if abs(corner.angle - math.pi) < 1e-8 else _opening(corner.angle)
    shape = point, as_point(heading(first + corner.angle / 2)), opening, size
    plain = straight and not any(side.loaded for side in sides)
    grips = [support.place for support in outline.supports if isinstance(support, RigidEdge)]
    if touch(grips, [point], WELD * outline.size):
        obstacle: Diagnostic | None = diagnose("unassessed-rigid-grip", point=point)
    else:
        obstacle = _obstacle(corner)
    is_notch = (
        faces == ("free", "free") and not corner.spokes and _is_isotropic(outline, regions[0])
    )
    has_straight_bonds = bool(corner.spokes) and all(isinstance(s, Line) for s in corner.spokes)
    has_straight_bonds &= bool(np.diff(angles).min() > FACET_KINK)  # Nor may one graze a face.
    if not (obstacle or is_notch or straight or (has_straight_bonds and faces == ("free", "free"))):
        obstacle = diagnose("unassessed-curved-junction", point=point)
    if obstacle:
        if re_entrant or corner.spokes:
            yield obstacle
    elif is_notch:
        yield Notch(*shape, region=regions[0], plain=plain, curved=not straight)
    else:
        widths = [last - start for start, last in pairwise(angles)]
        sectors = tuple(zip(widths, regions, strict=True))
        yield Junction(*shape, plain=plain, curved=not straight, sectors=sectors, faces=faces)


def _obstacle(corner: Corner) -> Diagnostic | None:
    """Return the warning for a corner whose supports or point loads rule out a wedge solution."""
    sides = corner.before, corner.after
    if corner.pinned:
        return diagnose("unassessed-point-load", point=corner.point)
    if any(_face(side) == "sliding" and not _slides(side) for side in sides):
        return diagnose("unassessed-oblique-support", point=corner.point)
    return None


def _keyhole(before: Curve, arc: Arc, after: Curve) -> float:
    """Return the length of a keyhole's shorter flank, or 0 if the arc is not a keyhole.

    A keyhole is more than half a circle, with both flanks pointing at its centre.
    """
    angles = material_angle(before, arc), material_angle(arc, after)
    is_radial = all(abs(angle - math.pi / 2) < LEAST_KINK for angle in angles)
    is_keyhole = is_radial and -arc.sweep > math.pi + LEAST_KINK
    return min(before.length, after.length) if is_keyhole else 0.0


def _on_arc(
    outline: Outline, arc: Arc, corners: list[Corner], flank: float, keyhole: float
) -> Iterator[Finding]:
    """Yield the root of a concave arc. A whole hole has one on its left and one on its right."""
    near = [c for c in corners if distance_to(arc, np.array(c.point)) < WELD * outline.size]
    sides = [side for corner in near for side in (corner.before, corner.after)]
    if any(side.constrained for side in sides) or any(c.angle > math.pi + LEAST_KINK for c in near):
        # A constrained hole is a support. A sharp corner on a root is more severe than the root.
        own = [s for s in sides if distance_to(arc, s.curve.point(0.5)) < WELD * outline.size]
        is_crack = (
            norm(outline.curve_set.middles - arc.point(0.5)) < WELD * outline.size
        ).sum() > 1
        if not (is_crack or any(side.constrained for side in own)):
            yield diagnose("unassessed-root-end", point=as_point(arc.point(0.5)))
        return
    roots = [arc]
    if (arc,) in outline.loops:
        quarter, flank = math.pi / 2, 0.0
        roots = [
            replace(arc, first_angle=k * quarter, last_angle=(k - 2) * quarter) for k in (3, 1)
        ]
    for root in roots:
        tip, inwards = root.point(0.5), left_of(unit(root.velocity(0.5)))
        depth = float((tip - root.start) @ inwards) + flank * math.sin(
            min(-root.sweep, math.pi) / 2
        )
        depth -= keyhole * math.cos(root.sweep / 2)
        ligament = float(outline.ray_distance(tip, inwards, leaving=True, beyond=1e-6 * depth))
        region = _region(outline, tip + 1e-3 * min(depth, ligament) * inwards)
        if any(corner.pinned for corner in near):
            yield diagnose("unassessed-root-contact", point=as_point(tip))
        elif ends := [c.point for c in near if _shear_ends(outline, c, root)]:
            yield diagnose("unassessed-shear-end", point=as_point(tip), end=ends[0])
        else:
            plain = not any(side.loaded for side in sides)
            opening = _opening(-root.sweep if keyhole else math.pi - root.sweep)
            size = min(depth, ligament)
            whole = Notch(as_point(tip), as_point(inwards), opening, size, root, region, plain)
            for notch in _between_interfaces(outline, whole, [c.point for c in near if c.spokes]):
                is_assessed = _is_isotropic(outline, notch.region)
                yield (
                    notch
                    if is_assessed
                    else diagnose("unassessed-anisotropic-root", point=notch.tip)
                )


def _between_interfaces(outline: Outline, notch: Notch, ends: list[Point]) -> Iterator[Notch]:
    """Yield a root whole, or else its pieces that keep clear of the `ends` of interfaces on it.

    The stress may have no limit at such an end, which is assessed as a junction.
    """
    root = notch.root
    assert root is not None
    ends = [end for end in ends if distance_to(root, np.array(end)) < WELD * outline.size]
    if not ends:
        yield notch
        return
    margin, cuts = (
        BOND_CLEARANCE / abs(root.sweep),
        sorted(float(root.nearest(np.array(e))) for e in ends),
    )
    for first, last in pairwise([-margin, *cuts, 1 + margin]):
        if last - first > 3 * margin:
            piece = root.part(first + margin, last - margin)
            tip, inwards = piece.point(0.5), left_of(unit(piece.velocity(0.5)))
            region = _region(outline, tip + 1e-3 * min(notch.size, piece.length) * inwards)
            middle = replace(notch, tip=as_point(tip), bisector=as_point(inwards))
            yield replace(middle, root=piece, region=region, is_cut=True)


def _shear_ends(outline: Outline, corner: Corner, root: Arc) -> bool:
    """Tell whether the shear load jumps on the root. The stress there then grows as ln r."""
    point, slack = np.array(corner.point), WELD * outline.size
    is_loaded = corner.before.loaded or corner.after.loaded
    if (
        not is_loaded
        or abs(corner.angle - math.pi) > LEAST_KINK
        or distance_to(root, point) > slack
    ):
        return False
    stresses = np.zeros((2, len(outline.loads), 2))
    for stress, side, t in zip(stresses, (corner.before, corner.after), (1.0, 0.0), strict=True):
        along, piece = unit(side.curve.velocity(t)), CurveSet([side.curve])
        axes = np.array([along, -left_of(along)])
        for case, loads in enumerate(outline.loads):
            for load in loads:
                if isinstance(load, BoundaryLoad) and covered(load.place, piece, slack):
                    stress[case] += axes @ load.traction(point, axes[1])
    jumps = np.abs(stresses[0, :, 0] - stresses[1, :, 0])
    return bool((jumps > 0.01 * np.abs(stresses).max(axis=(0, 2))).any())


def _opening(angle: float) -> float:
    # Rounding lets a turned or moved drawing share the eigenpairs of the original.
    return max(0.0, round(360 - math.degrees(angle), 11))


def _clear_radius(outline: Outline, corner: Corner) -> float:
    """Return the radius within which the only edges are the corner's own."""
    everything = CurveSet([*outline.curves, *outline.interfaces])
    distances = everything.nearest(np.array(corner.point))[0]
    own = [corner.before.curve, corner.after.curve, *corner.spokes]
    others = distances[distances > WELD * outline.size]
    return float(min([*others, *(curve.length for curve in own)]))


def _region(outline: Outline, point: Array) -> int | None:
    index = int(outline.region_at(point))
    return index if index >= 0 else None


def _is_isotropic(outline: Outline, region: int | None) -> bool:
    return region is None or isinstance(outline.regions[region].elasticity, Elasticity)


def _face(side: Side) -> Face:
    return "fixed" if len(side.constrained) == 2 else "sliding" if side.constrained else "free"


def _slides(side: Side) -> bool:
    return abs(unit(side.curve.velocity(0.0))[min(side.constrained)]) < 1e-9
