"""A solved displacement field, to be sampled anywhere in the whole body."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from fem.basis.element import element_of
from fem.basis.geometry import invert, with_slopes
from fem.plane.problem import Problem
from specimens.base.arrays import Array, as_point, format_point
from specimens.base.errors import InputError, require
from specimens.geometry.network import WELD
from specimens.model.symmetry import fold_signs

_UNMIRRORED = np.ones(2)


@dataclass(frozen=True, eq=False)
class Samples:
    """Positions and displacements (…, 2), and stresses (…, 3) ordered xx, yy, xy.

    A body of revolution adds the hoop stress zz. A torque or a moment also adds the stresses xz
    and yz, and the displacement along z, which points out of the drawing.
    """

    points: Array
    displacement: Array
    stress: Array


@dataclass(frozen=True, eq=False)
class Field:
    """`coefficients` are (cell, dof), on the part of the body that was solved.

    `odd` is their share that changes sign across each mirror, if there is any.
    """

    problem: Problem
    degree: int
    coefficients: Array
    odd: Array | None = None
    #: C ε0 in each cell, where there is a change of temperature.
    thermal_stress: Array | None = None

    @classmethod
    def of(cls, problem: Problem, degree: int, solutions: Array, weights: Array) -> "Field":
        """Return the sum of the load cases' `solutions`, each times its weight."""
        odd, thermal = weights * problem.outline.odd_cases, problem.thermal_stresses @ weights
        whole = np.tensordot(solutions, weights, 1)
        share = np.tensordot(solutions, odd, 1) if odd.any() else None
        return cls(problem, degree, whole, share, thermal if thermal.any() else None)

    def at(self, points: ArrayLike) -> Samples:
        """Return the displacement (mm) and the stress (MPa) at points of the body.

        Args:
            points: One [x, y] or an array of them, in mm. A point outside the body is refused.
                Where two faces touch, move a point a little towards the one that you mean.
        """
        try:
            places = np.array(points, dtype=float)
        except (TypeError, ValueError):
            places = np.empty(0)
        is_good = places.shape[-1:] == (2,) and places.size > 0 and bool(np.isfinite(places).all())
        require(is_good, "points must be pairs of finite numbers, as in [[0, 4], [1, 5]].")
        outline, flat = self.problem.outline, places.reshape(-1, 2)
        folded = flat * fold_signs(flat, outline.mirrors)
        not_inside = np.flatnonzero(outline.curve_set.winding(folded) < 1)
        gaps = outline.curve_set.nearest(folded[not_inside])[0].min(axis=0)
        if len(outside := not_inside[gaps > WELD * outline.size]):
            more = f", and so do {len(outside) - 1} more" if len(outside) > 1 else ""
            raise InputError(
                f"the point {format_point(flat[outside[0]])} lies outside the body{more}."
            )
        return self.sample(places)

    def sample(self, points: Array) -> Samples:
        """Sample the field with no check. A point outside takes the field of the nearest cell."""
        flat = points.reshape(-1, 2)
        signs = fold_signs(flat, self.problem.outline.mirrors)
        cells, reference = self.problem.geometry.locate(flat * signs)
        found = self.in_cells(cells, reference[:, None], signs)
        parts = (found.points, found.displacement, found.stress)
        return Samples(*(part.reshape(*points.shape[:-1], -1) for part in parts))

    def in_cells(
        self, cells: Array, reference: Array, signs: Array = _UNMIRRORED, angle: float = 0.0
    ) -> Samples:
        """Return samples (cell, point, …) at reference points, given as to `Geometry.map`.

        They are in the mirror image with these `signs`: one pair for all cells, or one for each.
        In a body of revolution they are on the meridian at that `angle`, along its own axes.
        """
        positions, jacobians = self.problem.geometry.map(cells, reference)
        if reference.ndim == 2:
            values, gradients = _tabulated(self.degree, reference.astype(float).tobytes())
        else:
            values, gradients = element_of(self.degree).tabulate(reference.reshape(-1, 2))
        signs = signs.reshape(-1, 1, 2)
        coefficients = self.image(cells, signs)
        slopes = gradients.reshape(*reference.shape[:-2], -1, values.shape[-1]) @ coefficients
        jets = with_slopes(
            values.reshape(*reference.shape[:-1], -1) @ coefficients,
            slopes.reshape(*positions.shape, -1),
            invert(jacobians if self.problem.geometry.curved_edges else jacobians[:, :1])[0],
        )
        kinematics = self.problem.kinematics
        stress = kinematics.strains(positions, jets) @ self.problem.moduli[cells]
        if self.thermal_stress is not None:
            stress -= self.thermal_stress[cells, None]
        moved = jets[..., 0, :]
        if self.problem.outline.mirrors:
            positions, moved = positions * signs, moved * kinematics.mirrored(signs) - self.drift
            stress[..., kinematics.odd_stresses] *= signs[..., :1] * signs[..., 1:]
        return Samples(positions, *kinematics.on_section(moved, stress, angle))

    def image(self, cells: Array, signs: Array) -> Array:
        """Return the coefficients (cell, function, axis) whose mirror image is the field there."""
        coefficients = self.coefficients[cells]
        if self.odd is not None:
            coefficients += (signs[..., 0] * signs[..., 1] - 1) * self.odd[cells]
        return coefficients.reshape(len(cells), -1, self.problem.kinematics.components)

    @cached_property
    def drift(self) -> Array | float:
        """How far the mirror images alone would move the outline's anchor."""
        outline, geometry = self.problem.outline, self.problem.geometry
        if outline.anchor is None or not outline.mirrors:
            return 0.0
        signs = fold_signs(np.array(outline.anchor), outline.mirrors)
        cell, vertex = geometry.in_cell(geometry.corner_at(as_point(signs * outline.anchor)))
        return signs * self.image(np.array([cell]), signs.reshape(1, 1, 2))[0, vertex]


@lru_cache(maxsize=32)
def _tabulated(degree: int, points: bytes) -> tuple[Array, Array]:
    """Tabulate the basis at points that all cells share. The same few sets of points recur."""
    values, gradients = element_of(degree).tabulate(np.frombuffer(points).reshape(-1, 2))
    return np.ascontiguousarray(values), np.ascontiguousarray(gradients)


def rotate_stress(stress: Array, angle: Array | float) -> Array:
    """Return the components in a frame turned anticlockwise by `angle`, in radians."""
    mean, half_difference = (
        (stress[..., 0] + stress[..., 1]) / 2,
        (stress[..., 0] - stress[..., 1]) / 2,
    )
    cosine, sine = np.cos(2 * angle), np.sin(2 * angle)
    swing = half_difference * cosine + stress[..., 2] * sine
    turned = [mean + swing, mean - swing, stress[..., 2] * cosine - half_difference * sine]
    if stress.shape[-1] > 3:
        turned.append(stress[..., 3] + 0 * swing)
    if stress.shape[-1] > 4:
        shear = (stress[..., 4] + 1j * stress[..., 5]) * np.exp(-1j * np.asarray(angle))
        turned += [shear.real, shear.imag]
    return np.stack(turned, -1)


def traction_on(stress: Array, normal: Array) -> Array:
    """Return σ n, from the components xx, yy and xy."""
    return stress[..., :2] * normal + stress[..., 2:3] * normal[..., ::-1]
