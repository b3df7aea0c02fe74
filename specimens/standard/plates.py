"""Rectangular plates, centred on the origin with their axis along y."""

import math

from specimens.base.arrays import Point
from specimens.base.errors import require
from specimens.base.limits import require_proportions, require_resolvable
from specimens.geometry.curves import Arc, Curve, Line, Loop, closed_loop
from specimens.model.loads import Force
from specimens.model.outline import Notch, Outline, RigidEdge, Specimen, Support
from specimens.standard.notches import NotchShape


def tension_plate(
    *,
    length: float,
    width: float,
    thickness: float,
    notch: NotchShape,
    sides: int = 1,
    force: float,
) -> Specimen:
    """Build a plate under uniform end stress, notched in its left side or in both."""
    loop, notches = _edge_notched(length, width, notch, sides)
    outline = Outline(
        (loop,), notches, (), (_end_tension(length, width),), (0, 1) if sides == 2 else (1,)
    )
    return _specimen(outline, (force,), width, width - sides * notch.depth, thickness)


def arcan_plate(
    *,
    length: float,
    width: float,
    thickness: float,
    notch: NotchShape,
    force: float,
    angle: float = 0.0,
) -> Specimen:
    """Build a plate with two notches, clamped at both ends, of which the top one translates.

    Its load cases are a pull along y and a push along x; `angle` turns the force from +y to +x.
    """
    loop, notches = _edge_notched(length, width, notch, sides=2)
    bottom, top = _ends(length, width)
    outline = Outline(
        (loop,),
        notches,
        supports=(Support(bottom, (0, 1)), RigidEdge(top)),
        loads=((Force(top, (0.0, 1.0)),), (Force(top, (1.0, 0.0)),)),
        # A rounded root's peak, and so its crack, lies on no mirror.
        mirrors=() if notch.radius else (0, 1),
        half_turn=bool(notch.radius),
        reversed_cases=(1,),
        anchor=bottom.start,
    )
    # Rounding makes the cosine of a right angle zero, so pure shear has no trace of tension.
    pull, push = (force * round(part(math.radians(angle)), 15) for part in (math.cos, math.sin))
    ligament = width - 2 * notch.depth
    return _specimen(outline, (pull, push), width, ligament, thickness, material_free=False)


def holed_plate(
    *, length: float, width: float, thickness: float, semi_axes: Point, force: float
) -> Specimen:
    """Build a plate under uniform end stress, with a central ellipse whose sides are notches."""
    across, along = semi_axes
    require_proportions(length, "specimen.width", width)
    require(
        2 * across < width and 2 * along < length,
        f"specimen.semi_axes ({across:g} and {along:g} mm) make a hole that does not fit in the "
        f"{width:g} by {length:g} mm plate. Make them less than half of its width and length.",
    )
    size, ligament = max(length, width), width / 2 - across
    require_resolvable("the strip beside the hole (specimen.semi_axes)", ligament, size)
    require_resolvable("the strip above the hole (specimen.semi_axes)", length / 2 - along, size)
    sharpest = min(semi_axes) ** 2 / max(semi_axes)
    require_resolvable("the least radius of curvature of specimen.semi_axes", sharpest, size)
    quarter = math.pi / 2
    left = Arc((0.0, 0.0), semi_axes, 3 * quarter, quarter)
    right = Arc((0.0, 0.0), semi_axes, quarter, -quarter)
    notches = tuple(
        Notch((side * across, 0.0), (side, 0.0), 0.0, min(across, ligament), root)
        for side, root in ((-1.0, left), (1.0, right))
    )
    loops = (closed_loop(_ends(length, width)), (left, right))
    outline = Outline(loops, notches, (), (_end_tension(length, width),), mirrors=(0, 1))
    return _specimen(outline, (force,), width, 2 * ligament, thickness)


def _edge_notched(
    length: float, width: float, notch: NotchShape, sides: int
) -> tuple[Loop, tuple[Notch, ...]]:
    require_proportions(length, "specimen.width", width)
    ligament = width - sides * notch.depth
    require(
        ligament > 0,
        f"notch.depth ({notch.depth:g} mm) cuts the plate in two. Make it less than "
        f"{width / sides:g} mm.",
    )
    require(
        notch.half_width < length / 2,
        f"the notch's mouth is {2 * notch.half_width:.4g} mm wide, more than specimen.length "
        f"({length:g} mm). Reduce notch.opening, notch.depth or notch.radius, or lengthen the "
        "plate.",
    )
    size = max(length, width)
    notch.check_size(size)
    require_resolvable("the ligament beyond notch.depth", ligament, size)
    require_resolvable("the side between the notch and an end", length / 2 - notch.half_width, size)
    left, left_notch = notch.profile((-width / 2, 0.0), (1.0, 0.0), ligament)
    notches = [left_notch]
    right: list[Point | Curve] = []
    if sides == 2:
        right, right_notch = notch.profile((width / 2, 0.0), (-1.0, 0.0), ligament)
        notches.append(right_notch)
    bottom, top = _ends(length, width)
    return closed_loop([bottom, *right, top, *left]), tuple(notches)


def _ends(length: float, width: float) -> tuple[Line, Line]:
    x, y = width / 2, length / 2
    return Line((-x, -y), (x, -y)), Line((x, y), (-x, y))


def _end_tension(length: float, width: float) -> tuple[Force, ...]:
    bottom, top = _ends(length, width)
    return Force(bottom, (0.0, -1.0)), Force(top, (0.0, 1.0))


def _specimen(
    outline: Outline,
    forces: tuple[float, ...],
    width: float,
    ligament: float,
    thickness: float,
    material_free: bool = True,
) -> Specimen:
    weights = tuple(force / thickness for force in forces)
    resultant = math.hypot(*weights)
    return Specimen(outline, weights, resultant / width, resultant / ligament, material_free)
