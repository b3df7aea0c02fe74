"""The greatest stress along a rounded root, as the goal of a solve."""

from dataclasses import dataclass

import numpy as np

from fem.element import element_of
from fem.field import Field
from fem.geometry import invert
from fem.stiffness import strain_operators
from fem.system import Problem, System
from specimens.arrays import Array, left_of, norm, unit
from specimens.curves import Arc, distance_to
from specimens.outline import Notch, Outline
from specimens.symmetry import fold_signs, image_signs

_ZOOMS = 5
# Stresses this close to the peak are the peak, as far as symmetry is concerned.
_LEVEL = 1e-5


@dataclass(frozen=True, eq=False)
class Peak:
    """A point of a root, with the normal into the material, and its parameter `t` there."""

    point: Array
    normal: Array
    t: float
    at_end: bool


def find_peak(field: Field, root: Arc) -> Peak:
    outline = field.problem.outline
    t = np.linspace(0, 1, 33)
    stresses = _surface_stress(field, root, t)
    on_mirror = _on_mirror(root.point(t), outline)
    best, highest, step = t[stresses.argmax()], stresses.max(), t[1]
    for zoom in range(_ZOOMS):
        near = np.clip(best + step * np.linspace(-1, 1, 17), 0, 1)
        values = _surface_stress(field, root, near)
        best, highest, step = near[values.argmax()], values.max(), step / 8
        level = on_mirror.any(axis=1) & (stresses >= highest - _LEVEL * abs(highest))
        if zoom and level.any():
            # Exact zeros keep a crack from here on the mirror.
            at = int(level.argmax())
            point, normal = root.point(t[at]), left_of(root.velocity(t[at]))
            return Peak(point * ~on_mirror[at], unit(normal * ~on_mirror[at]), t[at], False)
    # The two halves of a hole end where the other goes on.
    point, others = root.point(best), [arc for arc in solved_roots(field.problem) if arc != root]
    goes_on = any(distance_to(arc, point) < 1e-9 * field.problem.outline.size for arc in others)
    return Peak(point, unit(left_of(root.velocity(best))), best, best in (0, 1) and not goes_on)


@dataclass(frozen=True)
class PeakGoal:
    """The peak stress of every root, under this `mix` of the load cases.

    Each root has two outputs. The second is its most stressed point of either sign, which sets the
    scale where the root is hardly in tension.
    """

    mix: tuple[float, ...]

    def outputs(self, system: System) -> Array:
        field = Field(system.problem, system.degree, system.solutions @ self.mix)
        columns, t = [], np.linspace(0, 1, 9)
        for root in solved_roots(system.problem):
            strongest = t[np.abs(_surface_stress(field, root, t)).argmax()]
            places = (find_peak(field, root).t, strongest)
            columns += [_stress_functional(system, root, place) for place in places]
        return np.stack(columns, axis=-1)

    def scales(self, problem: Problem, values: Array) -> Array:
        peaks, strongest = np.abs(values @ self.mix).reshape(-1, 2).T
        scales = np.full(values.shape, np.inf)
        scale = np.maximum(peaks, 0.1 * strongest) + np.finfo(float).tiny
        scales[::2] = scale[:, None] / np.abs(self.mix).sum()
        return scales


def find_root(problem: Problem, notch: Notch) -> tuple[Notch, int]:
    """The solved image of a rounded notch, and its peak's row from the end of the outputs."""
    solved = [other for other in problem.outline.notches if other.root]
    tip = image_signs(notch, problem.outline) * notch.tip
    index = int(norm(np.array([other.tip for other in solved]) - tip).argmin())
    return solved[index], 2 * (index - len(solved))


def solved_roots(problem: Problem) -> list[Arc]:
    return [notch.root for notch in problem.outline.notches if notch.root]


def _surface_stress(field: Field, root: Arc, t: Array) -> Array:
    cells, reference, along = _on_surface(field.problem, root, t)
    return (field.in_cells(cells, reference[:, None]).stress[:, 0] * along).sum(axis=-1)


def _on_surface(problem: Problem, root: Arc, t: Array) -> tuple[Array, Array, Array]:
    """The cells and reference points at `t`, and the weights of the stress along the root."""
    points = root.point(t)
    signs = fold_signs(points, problem.outline.mirrors)
    x, y = (unit(root.velocity(t)) * signs).T
    return *problem.geometry.locate_on_arcs(points * signs), np.array([x * x, y * y, 2 * x * y]).T


def _on_mirror(points: Array, outline: Outline) -> Array:
    return (np.abs(points) < 1e-13 * outline.size) & np.isin([0, 1], outline.mirrors)


def _stress_functional(system: System, root: Arc, t: float) -> Array:
    """The vector (cell, unknown) that gives the stress along the root at `t`."""
    problem = system.problem
    cells, reference, along = _on_surface(problem, root, np.array([t]))
    inverses = invert(problem.geometry.map(cells, reference)[1][0])[0]
    strains = strain_operators(element_of(system.degree).tabulate(reference)[1], inverses)[0]
    functional = np.zeros(system.loads.shape[:2])
    functional[cells[0]] = along[0] @ problem.moduli[cells[0]] @ strains
    return functional
