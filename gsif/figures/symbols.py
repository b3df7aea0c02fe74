"""The supports and loads of a specimen, drawn as an engineer would."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.patches import Circle, Polygon

from gsif.figures.pen import INK, Pen
from gsif.figures.style import LOAD_COLOUR
from specimens.base.arrays import Array, cross, left_of, norm, unit
from specimens.custom.loading.conditions import place_ends
from specimens.custom.loading.revolving import girth
from specimens.custom.loading.tractions import lumped
from specimens.geometry.curves import Arc, distance_to
from specimens.model.loads import (
    Bearing,
    BodyForce,
    BoundaryLoad,
    Force,
    LinearTraction,
    Place,
    PrescribedDisplacement,
    Pressure,
)
from specimens.model.outline import Outline, RigidEdge, Specimen, Support
from specimens.model.revolution import Axis, is_round

_MOST_LABELS = 8
_Uniform = Force | Pressure | PrescribedDisplacement


def draw_supports(pen: Pen, outline: Outline) -> None:
    for support in (s for s in outline.supports if not isinstance(s, Axis)):
        points, normals = _stations([support.place], outline, 0.8 * pen.step)
        if isinstance(support, RigidEdge):
            ends = np.array(place_ends(support.place))
            pen.line(*(ends + 0.25 * pen.step * normals[0]), width=3.6)
        elif isinstance(support.place, tuple):
            _draw_pin(pen, support, points[0], normals[0])
        elif len(support.axes) == 2:
            for point, normal in zip(points, normals, strict=True):
                pen.line(point, point + 0.7 * pen.step * (normal + left_of(normal)))
        else:
            for centre in points + 0.3 * pen.step * normals:
                wheel = Circle(tuple(centre), 0.28 * pen.step, fill=False, edgecolor=INK)
                pen.panel.add_patch(wheel).set_linewidth(0.6)


def draw_loads(pen: Pen, specimen: Specimen, thickness: float) -> None:
    outline, pen = specimen.outline, replace(pen, colour=LOAD_COLOUR)
    gripped = [support.place for support in outline.supports if isinstance(support, RigidEdge)]
    for group in _groups(applied_loads(specimen, thickness), outline):
        places = [load.place for load in group]
        points, normals = _stations(places, outline, 1.5 * pen.step)
        if places[0] in gripped:
            points, normals = points.mean(axis=0)[None] + 0.5 * pen.step * normals[:1], normals[:1]
        first = group[0]
        if isinstance(first, Pressure):
            directions = -math.copysign(1, first.value) * normals
            text = f"{abs(first.value):.4g} MPa"
        else:
            directions = np.broadcast_to(unit(np.array(first.vector)), points.shape)
            total = sum(math.hypot(*load.vector) for load in group if isinstance(load, Force))
            text = f"{total:.6g} N" if total else f"{math.hypot(*first.vector):.4g} mm"
        _draw_arrows(pen, outline, points, normals, directions, text)
    for body_force in (load for load in outline.volume_loads if isinstance(load, BodyForce)):
        down = unit(np.array(body_force.vectors[-1]))
        start = np.array(pen.panel.dataLim.max) + 3 * pen.step
        pen.arrow(start - 1.5 * pen.step * down, start + 1.5 * pen.step * down)
        pen.label(start + 1.5 * pen.step * down, down, "weight")
    for weight, case in zip(specimen.weights, outline.loads, strict=True):
        alike: dict[object, list[LinearTraction | Bearing]] = defaultdict(list)
        for load in case if weight else ():
            if isinstance(load, LinearTraction):
                alike[load.points, load.vectors, load.pressures].append(load)
            elif isinstance(load, Bearing) and isinstance(load.place, Arc):
                alike[load.place.centre].append(load)
        for loads in alike.values():
            draw = _draw_bearing if isinstance(loads[0], Bearing) else _draw_varying
            draw(pen, outline, loads, weight, thickness)


def _draw_bearing(
    pen: Pen, outline: Outline, loads: Sequence[BoundaryLoad], weight: float, thickness: float
) -> None:
    """The pin in its hole, with its whole force."""
    hole = loads[0].place
    assert isinstance(hole, Arc)
    force = weight * thickness * np.sum([lumped(load)[1].sum(axis=0) for load in loads], axis=0)
    pin = Circle(hole.centre, 0.93 * hole.semi_axes[0], facecolor="0.75", edgecolor=INK, lw=0.4)
    pen.panel.add_patch(pin)
    head = hole.centre + (hole.semi_axes[0] + 2.5 * pen.step) * unit(force)
    pen.arrow(np.array(hole.centre), head)
    pen.label(head, force, f"{norm(force):.6g} N")


def _draw_varying(
    pen: Pen, outline: Outline, loads: Sequence[BoundaryLoad], weight: float, thickness: float
) -> None:
    """Draw arrows in proportion to the stress. A pure moment is labelled with its size."""
    points, normals = _stations([load.place for load in loads], outline, 0.9 * pen.step)
    stresses = weight * loads[0].traction(points, normals)
    spots, forces = (np.concatenate(parts) for parts in zip(*map(lumped, loads), strict=True))
    is_couple = norm(forces.sum(axis=0)) < 1e-9 * norm(forces).sum() and not is_round(outline)
    if is_couple and norm(np.ptp(normals, 0)) < 1e-6:
        text = f"{abs(weight * thickness * cross(spots, forces).sum()):.6g} N mm"
    else:
        curves = [load.place for load in loads if not isinstance(load.place, tuple)]
        t = np.linspace(0, 1, 65)
        sizes = [norm(loads[0].traction(c.point(t), left_of(unit(-c.velocity(t))))) for c in curves]
        text = f"up to {abs(weight) * np.max(sizes):.4g} MPa"
    beyond = np.zeros(2)
    if any(_has_force(load.place, outline) for load in loads):
        drawn = pen.panel.dataLim.corners()
        beyond = ((drawn - points[0]) @ normals[0]).max() * normals[0]
    spans = 2.4 * pen.step * stresses / norm(stresses).max()
    for point, normal, span in zip(points + beyond, normals, spans, strict=True):
        tail = (point - span if span @ normal < 0 else point) + 0.3 * pen.step * normal
        if norm(span) > 0.4 * pen.step:
            pen.arrow(tail, tail + span)
    middle = len(points) // 2
    pen.label((points + beyond + 2.5 * pen.step * normals)[middle], normals[middle], text)


def _has_force(place: Place, outline: Outline) -> bool:
    """Whether a force acts at the place, so that its arrows are drawn there already."""
    return any(isinstance(f, Force) and f.place == place for case in outline.loads for f in case)


def _draw_arrows(
    pen: Pen, outline: Outline, points: Array, normals: Array, directions: Array, text: str
) -> None:
    """Draw a load outside the body: a push ends on the boundary, and a shear runs beside it."""
    is_single = len(points) == 1
    length = pen.step * (3.0 if is_single else 1.8)
    outwards = (directions * normals).sum(axis=1)
    sheared = np.abs(outwards) < 0.25
    inside = points - 1e-9 * outline.size * normals
    cramped = outline.ray_distance(inside, normals, leaving=False) < 2 * length
    # Drawn across a crack or a small hole, a load would seem to act on the other face.
    pushes = (outwards <= -0.25) & ~cramped
    spans = directions * length * np.where(sheared & (not is_single), 0.65, 1.0)[:, None]
    tails = points - spans * pushes[:, None]
    if not is_single:
        beside = 0.5 * pen.step * normals * np.where(cramped, -1, 1)[:, None]
        tails = tails + (beside - spans / 2) * sheared[:, None]
    for tail, span in zip(tails, spans, strict=True):
        pen.arrow(tail, tail + span)
    middle = len(points) // 2
    if sheared[middle] and not is_single:
        pen.label(tails[middle] + spans[middle] / 2 + beside[middle], beside[middle], text)
    else:
        away = -spans[middle] if pushes[middle] else spans[middle]
        towards = away if is_single else normals[middle] * np.sign(away @ normals[middle])
        pen.label(points[middle] + away, towards, text)


def applied_loads(specimen: Specimen, thickness: float) -> list[_Uniform]:
    """The uniform loads in their applied mix, summed at each place, with forces in N."""
    sums: dict[tuple[type, Place], Array] = defaultdict(lambda: np.zeros(()))
    for weight, case in zip(specimen.weights, specimen.outline.loads, strict=True):
        for load in (load for load in case if isinstance(load, _Uniform)):
            amount = np.array(load.value if isinstance(load, Pressure) else load.vector)
            width = girth([load.place]) if is_round(specimen.outline) else thickness
            amount = weight * amount * (width if isinstance(load, Force) else 1)
            sums[type(load), load.place] = sums[type(load), load.place] + amount
    return [
        kind(place, tuple(amount.tolist()) if amount.ndim else float(amount))
        for (kind, place), amount in sums.items()
        if amount.any()
    ]


def _groups(loads: list[_Uniform], outline: Outline) -> list[list[_Uniform]]:
    """Group equal loads on touching pieces under one label, or all equal loads if they are many."""
    alike: dict[object, list[list[_Uniform]]] = defaultdict(list)
    for load in loads:
        amount = np.array(load.value if isinstance(load, Pressure) else load.vector)
        amount = unit(amount).round(6) if isinstance(load, Force) else amount
        groups = alike[type(load), *np.ravel(amount).tolist()]
        ends = np.array(place_ends(load.place))[:, None]
        joined = [load]
        for group in list(groups):
            others = [end for other in group for end in place_ends(other.place)]
            if norm(ends - others).min() < 1e-9 * outline.size:
                groups.remove(group)
                joined = group + joined
        groups.append(joined)
    if sum(map(len, alike.values())) > _MOST_LABELS:
        return [[load for group in groups for load in group] for groups in alike.values()]
    return [group for groups in alike.values() for group in groups]


def _stations(places: list[Place], outline: Outline, spacing: float) -> tuple[Array, Array]:
    """Points about evenly spread over the places, and the outward normals there."""
    spots = [np.array(place) for place in places if isinstance(place, tuple)]
    stations = [(spot, _normal_at(spot, outline)) for spot in spots]
    if curves := [place for place in places if not isinstance(place, tuple)]:
        ends = np.cumsum([curve.length for curve in curves])
        count = max(2, round(ends[-1] / spacing))
        for distance in (np.arange(count) + 0.5) / count * ends[-1]:
            index = int(np.searchsorted(ends, distance))
            t = 1 - (ends[index] - distance) / curves[index].length
            stations.append((curves[index].point(t), -left_of(unit(curves[index].velocity(t)))))
    points, normals = np.array(stations).transpose(1, 0, 2)
    return points, normals


def _normal_at(point: Array, outline: Outline) -> Array:
    """Return the outward normal. It bisects a corner, and points down inside the body."""
    normal = np.zeros(2)
    for curve in outline.curves:
        if distance_to(curve, point) < 1e-7 * outline.size:
            normal -= left_of(unit(curve.velocity(curve.nearest(point))))
    return unit(normal) if norm(normal) > 1e-6 else np.array([0.0, -1.0])


def _draw_pin(pen: Pen, support: Support, point: Array, normal: Array) -> None:
    """Draw a triangle along the constrained axis. A roller has a gap above its ground line."""
    rolls = len(support.axes) == 1
    axis = support.axes[0] if rolls else int(abs(normal[1]) > abs(normal[0]) - 1e-6)
    away = pen.step * np.eye(2)[axis] * (1 if normal[axis] > 1e-6 else -1)
    side = 0.6 * left_of(away)
    corners = [point, point + away + side, point + away - side]
    pen.panel.add_patch(Polygon(corners, facecolor="white", edgecolor=INK, linewidth=0.8, zorder=4))
    ground = point + away * (1.35 if rolls else 1)
    pen.line(ground - 1.5 * side, ground + 1.5 * side, width=0.8)
    for foot in ground + np.outer(np.linspace(-1.5, 1, 5), side):
        pen.line(foot + 0.5 * side, foot + 0.35 * away)
