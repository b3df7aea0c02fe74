"""Find a drawn body's notches: its re-entrant corners, rounded roots and junctions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from specimens.base.arrays import Array, Point, as_point, format_point, heading, left_of, norm, unit
from specimens.custom.corners import Corner, Side, covered, find_corners
from specimens.custom.inner_corners import LEAST_KINK, inner_corners
from specimens.custom.loading.conditions import touch
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Arc, Curve, Line, distance_to
from specimens.geometry.network import WELD, material_angle
from specimens.materials.isotropic import Elasticity
from specimens.model.loads import BoundaryLoad
from specimens.model.outline import Face, Junction, Notch, Outline, RigidEdge
from specimens.model.revolution import is_round
from specimens.model.wedge import THINNEST_WEDGE

#: A feature, or a place with the reason why nothing is reported there.
Finding = Notch | tuple[Point, str]


def find_features(outline: Outline, smooth: Sequence[Point]) -> list[Finding]:
    """Everything that concentrates stress. `smooth` are facets of curves, and no notches."""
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
                    curve.length * (abs(material_angle(*pair) - math.pi) < LEAST_KINK)
                    for curve, *pair in pairs
                ]
                found += _on_arc(outline, arc, corners, min(flanks), _keyhole(before, arc, after))
    return [*found, *inner_corners(outline, facets)]


def _on_axis(corner: Corner) -> Iterator[Finding]:
    """Where a surface or an interface meets the axis of a body of revolution, it makes a cone."""
    is_askew = any(abs(angle - math.pi / 2) > LEAST_KINK for angle in corner.spoke_angles)
    if is_askew or (math.pi / 2 + LEAST_KINK < corner.angle and abs(corner.angle - math.pi) > 1e-9):
        yield corner.point, "it is the point of a cone, on the axis"


def _without_axis(corner: Corner, slack: float) -> Corner:
    """The axis is no support, so an arc that ends on it is a root like any other."""
    before, after = (
        replace(side, held=frozenset()) if side.curve.at(0.5)[0] < slack else side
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
    angles = [0.0, *corner.spoke_angles, corner.angle]
    size = _clear_radius(outline, corner)
    middles = heading(first + (np.array(angles[1:]) + angles[:-1]) / 2)
    regions = [_region(outline, point + 0.01 * size * middle) for middle in middles]
    shape = point, as_point(heading(first + corner.angle / 2)), _opening(corner.angle), size
    plain = straight and not any(side.loaded for side in sides)
    grips = [support.place for support in outline.supports if isinstance(support, RigidEdge)]
    is_gripped = touch(grips, [point], WELD * outline.size)
    obstacle = "a rigid grip ends at it" if is_gripped else _obstacle(corner)
    is_notch = (
        faces == ("free", "free") and not corner.spokes and _is_isotropic(outline, regions[0])
    )
    if not (obstacle or is_notch or straight):
        obstacle = "it has a curved side, and a held face or more than one isotropic material"
    if obstacle:
        if re_entrant or corner.spokes:
            yield point, obstacle
    elif is_notch:
        yield Notch(*shape, region=regions[0], plain=plain, curved=not straight)
    else:
        widths = [last - start for start, last in pairwise(angles)]
        sectors = tuple(zip(widths, regions, strict=True))
        yield Junction(*shape, plain=plain, sectors=sectors, faces=faces)


def _obstacle(corner: Corner) -> str:
    sides = corner.before, corner.after
    if corner.pinned:
        return "a point force or support acts on it"
    if any(_face(side) == "sliding" and not _slides(side) for side in sides):
        return "a face is held in one direction that is not square to it"
    return ""


def _keyhole(before: Curve, arc: Arc, after: Curve) -> float:
    """The length of the shorter flank, if both point at the centre of more than half a circle."""
    angles = material_angle(before, arc), material_angle(arc, after)
    is_radial = all(abs(angle - math.pi / 2) < LEAST_KINK for angle in angles)
    return min(before.length, after.length) * (is_radial and -arc.sweep > math.pi + LEAST_KINK)


def _on_arc(
    outline: Outline, arc: Arc, corners: list[Corner], flank: float, keyhole: float
) -> Iterator[Finding]:
    """The root of a concave arc; a whole hole has one on its left and one on its right."""
    near = [c for c in corners if distance_to(arc, np.array(c.point)) < WELD * outline.size]
    sides = [side for corner in near for side in (corner.before, corner.after)]
    if any(side.held for side in sides) or any(c.angle > math.pi + LEAST_KINK for c in near):
        # A held hole is a support, and a sharp corner on a root outdoes it.
        own = [s for s in sides if distance_to(arc, s.curve.point(0.5)) < WELD * outline.size]
        is_crack = (
            norm(outline.curve_set.middles - arc.point(0.5)) < WELD * outline.size
        ).sum() > 1
        if not (is_crack or any(side.held for side in own)):
            yield as_point(arc.point(0.5)), "its arc ends at a support or at a sharp notch"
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
        if any(corner.pinned or corner.spokes for corner in near):
            yield as_point(tip), "a point force, a support or an interface meets its arc"
        elif ends := [c.point for c in near if _shear_ends(outline, c, root)]:
            reason = (
                f"a shear load ends on it at {format_point(ends[0])}, where the stress has no limit"
            )
            yield as_point(tip), f"{reason} (a pin or a pressure has no such end)"
        elif not _is_isotropic(outline, region):
            yield as_point(tip), "it is a rounded root in an anisotropic material"
        else:
            plain = not any(side.loaded for side in sides)
            opening, size = _opening(math.pi * (not keyhole) - root.sweep), min(depth, ligament)
            yield Notch(as_point(tip), as_point(inwards), opening, size, root, region, plain)


def _shear_ends(outline: Outline, corner: Corner, root: Arc) -> bool:
    """Where the shear on a smooth boundary jumps, the stress along it goes as ln r."""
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
    """How far the corner sees nothing but its own sides."""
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
    return "fixed" if len(side.held) == 2 else "sliding" if side.held else "free"


def _slides(side: Side) -> bool:
    return abs(unit(side.curve.velocity(0.0))[min(side.held)]) < 1e-9
