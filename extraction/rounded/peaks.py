"""The greatest stress along a rounded root, as the goal of a solve."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from fem.plane.equations.system import System
from fem.plane.field import Field
from fem.plane.functionals import Functionals, side_by_side, stress_functionals
from fem.plane.problem import Problem
from specimens.base.arrays import Array, clamped, left_of, norm, unit
from specimens.geometry.curves import Arc, distance_to
from specimens.model.outline import Notch, Outline
from specimens.model.revolution import is_round
from specimens.model.symmetry import fold_signs, image_signs

_EVENLY_SPACED, _NEAR_END = np.arange(65) / 64, 0.5 ** np.arange(7, 22)
_ZOOMS = 5
# A stress on a plane of symmetry counts as the peak if it is within this share of the peak.
_SAME_STRESS = 1e-5


@dataclass(frozen=True, eq=False)
class Peak:
    """The point of greatest tension on a root, with the normal into the material.

    The two `gauges` are functionals that give the principal stress in the surface. The first is at
    this point. The second is where the root's stress is greatest, in tension or compression. In a
    body of revolution, `twist` is the angle in radians from the section to that stress, towards z.
    """

    point: Array
    normal: Array
    gauges: tuple[Functionals, Functionals]
    at_end: bool = False
    twist: float = 0.0


def find_peak(field: Field, root: Arc) -> Peak:
    t = _EVENLY_SPACED
    surface = _Surface(field, root, t)
    if surface.greatest[[0, -1]].max() == surface.greatest.max():
        # A root in compression has tension only very close to its ends.
        t = np.sort(np.concatenate([_EVENLY_SPACED, _NEAR_END, 1 - _NEAR_END]))
        surface = _Surface(field, root, t)
    outline, stresses = field.problem.outline, surface.greatest
    on_mirror = _on_mirror(root.point(t), outline)
    mirrored = np.where(on_mirror.any(axis=1), stresses, -np.inf)
    best, highest = t[stresses.argmax()], stresses.max()
    step = min(_EVENLY_SPACED[1], max(min(best, 1 - best), t[1]))
    strongest = surface.strongest()
    for zoom in range(_ZOOMS):
        # The stress is symmetric about a mirror, so a peak on the mirror needs no refining.
        if mirrored.max() >= highest - (zoom > 1) * _SAME_STRESS * abs(highest):
            at = mirrored.argmax()
            # Exact zeros keep a crack from here on the mirror.
            point, normal = (
                np.array([root.at(t[at]), left_of(root.velocity(t[at]))]) * ~on_mirror[at]
            )
            return Peak(
                point, unit(normal), (surface.gauge(at), strongest), twist=surface.twist(at)
            )
        near = clamped(best + step * np.arange(-8, 9) / 8)
        closer = _Surface(field, root, near)
        at = closer.greatest.argmax()
        best, highest, step = near[at], closer.greatest[at], step / 8
    # A hole is two roots, so the end of one is not an end of the curved surface.
    point, others = root.point(best), [arc for arc in solved_roots(field.problem) if arc != root]
    continues = any(distance_to(arc, point) < 1e-9 * outline.size for arc in others)
    normal, gauges = unit(left_of(root.velocity(best))), (closer.gauge(at), strongest)
    return Peak(point, normal, gauges, best in (0, 1) and not continues, closer.twist(at))


_FOUND: WeakKeyDictionary[Problem, dict[object, dict[Arc, Peak]]] = WeakKeyDictionary()


@dataclass(frozen=True)
class PeakGoal:
    """The peak stress of every root, under this `mix` of the load cases.

    Each root has two functionals, named by its arc. They are the `gauges` of its `Peak`. The second
    sets the scale of the tolerance where the root has little tension.
    """

    mix: tuple[float, ...]

    def strictness(self, part: Outline) -> float:
        # Off a mirror, a peak may lie near the root's end, where the curvature jumps.
        return 3.0 if all(part.is_on_mirror(notch.tip) for notch in part.notches) else 30.0

    def places(self, part: Outline) -> Array:
        return np.array([notch.tip for notch in part.notches])

    def functionals(self, system: System) -> dict[Hashable, Functionals]:
        field = Field.of(system.problem, system.degree, system.solutions, np.array(self.mix))
        peaks = self.peaks(field).items()
        return {root: replace(side_by_side(peak.gauges), minor=[1]) for root, peak in peaks}

    def peaks(self, field: Field) -> dict[Arc, Peak]:
        """Each root's peak under this mix. It is cached, so it is the point of the functionals."""
        known = _FOUND.setdefault(field.problem, {})
        if (key := (self.mix, field.degree)) not in known:
            known[key] = {root: find_peak(field, root) for root in solved_roots(field.problem)}
        return known[key]

    def scales(self, problem: Problem, values: Mapping[Hashable, Array]) -> dict[Hashable, Array]:
        scales: dict[Hashable, Array] = {}
        least = 0.01 * problem.thermal_scale @ np.abs(self.mix) + np.finfo(float).tiny
        for root in solved_roots(problem):
            peak, strongest = np.abs(values[root] @ self.mix)
            scales[root] = np.full(values[root].shape, np.inf)
            size = max(peak, 0.1 * strongest, least)
            scales[root][0] = size / np.abs(self.mix).sum()
            if problem.thermal_scale.any():
                # A kelvin and a force differ in size, so each case is held to its own stress.
                own = np.maximum(np.abs(values[root]).max(axis=0), scales[root][0])
                shares = len(self.mix) * np.maximum(np.abs(self.mix), 1e-100)
                scales[root][0] = np.minimum(own, size / shares)
        return scales


def find_root(problem: Problem, notch: Notch) -> Notch:
    """The rounded notch itself, or its mirror image in the part of the body that was solved."""
    solved = [other for other in problem.outline.notches if other.root]
    tip = image_signs(notch, problem.outline) * notch.tip
    return solved[int(norm(np.array([other.tip for other in solved]) - tip).argmin())]


def solved_roots(problem: Problem) -> list[Arc]:
    return [notch.root for notch in problem.outline.notches if notch.root]


class _Surface:
    """The `greatest` and the `least` principal stress in a root's surface, at each of `t`.

    In a plane body, both are the stress along the root. In a body of revolution, `twists` are the
    angles from the root's tangent to the greatest stress.
    """

    def __init__(self, field: Field, root: Arc, t: Array) -> None:
        points, self.field = root.point(t), field
        self.signs = fold_signs(points, field.problem.outline.mirrors)
        self.cells, self.reference = field.problem.geometry.locate_on_arcs(points * self.signs)
        stress = field.in_cells(self.cells, self.reference[:, None]).stress[:, 0]
        (x, y), none = (unit(root.velocity(t)) * self.signs).T, 0 * t
        along = [x * x, y * y, 2 * x * y, none, none, none]
        around, shear = [none] * 3 + [none + 1, none, none], [none] * 4 + [x, y]
        #: The weights that give the stress along the root, the hoop stress, and their shear.
        self.mixes = np.array([along, around, shear])[:, : stress.shape[1]]
        along, around, shear = (self.mixes * stress.T).sum(axis=1)
        self.twists, self.greatest, self.least = none, along, along
        if is_round(field.problem.outline):
            mean, half = (along + around) / 2, (along - around) / 2
            self.twists, spread = np.arctan2(shear, half) / 2, np.hypot(shear, half)
            self.greatest, self.least = mean + spread, mean - spread

    def gauge(self, index: Any, least: bool = False) -> Functionals:
        """The functional that gives the greatest, or the `least`, principal stress at a point."""
        problem = self.field.problem
        twist = self.twists[index] + math.pi / 2 * (least and is_round(problem.outline))
        mix = [math.cos(twist) ** 2, math.sin(twist) ** 2, math.sin(2 * twist)] @ self.mixes[
            ..., index
        ]
        place = self.cells[[index]], self.reference[[index]]
        vectors, constants = stress_functionals(problem, self.field.degree, *place, mix[None])
        return Functionals(place[0], vectors[..., None], constants)

    def strongest(self) -> Functionals:
        if self.greatest.max() >= -self.least.min():
            return self.gauge(self.greatest.argmax())
        return self.gauge(self.least.argmin(), least=True)

    def twist(self, index: Any) -> float:
        """The greatest stress's angle from e2 towards z. e2 points against the root's arc."""
        twist = -float(self.twists[index] * self.signs[index, 1])
        return twist + math.pi * (twist < 1e-9 - math.pi / 2)


def _on_mirror(points: Array, outline: Outline) -> Array:
    """Whether each point is on each mirror. The axis of a body of revolution counts as one."""
    is_mirror = [0 in outline.mirrors or is_round(outline), 1 in outline.mirrors]
    return (np.abs(points) < 1e-13 * outline.size) & is_mirror
