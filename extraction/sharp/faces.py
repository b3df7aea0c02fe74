"""The reciprocal work ∫ χ (t(u)·w − t(w)·u) along a notch's faces, from its tip to the ring.

It vanishes on straight free faces. The first part comes from a load on a face. The second comes
from a curved face, because the duals w are those of the wedge that is tangent to it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from extraction.eigenpairs.mode_iii import ModeIIITerm
from extraction.eigenpairs.series import Series
from fem.basis.element import EDGES, edge_points, element_of
from fem.basis.quadrature import line_rule, panel_rule, singular_weights
from fem.physics.kinematics import PLANE, Kinematics
from fem.physics.revolution import Revolved
from fem.plane.field import rotate_stress
from fem.plane.functionals import Functionals
from fem.plane.problem import Problem
from meshing.plane.mesh import Fan
from specimens.base.arrays import Array, heading, left_of, norm, unit
from specimens.custom.loading.conditions import covers
from specimens.geometry.curves import Arc, Curve
from specimens.geometry.network import WELD
from specimens.materials.isotropic import Elasticity
from specimens.model.loads import BoundaryLoad
from specimens.model.outline import Notch

_FACE_POINTS = 16


@dataclass(frozen=True, eq=False)
class Duals:
    """The duals at a notch. Radii are divided by `unit_radius` so that no power overflows."""

    series: Series | ModeIIITerm
    elasticity: Elasticity
    notch: Notch
    unit_radius: float
    kinematics: Kinematics = PLANE

    def at(self, radius: Array, angle: Array) -> tuple[Array, Array]:
        """Stress and displacement as the kinematics has them, with the terms on a first axis."""
        stress, moved = self.series.fields(radius / self.unit_radius, angle, self.elasticity)
        bearing = angle + math.atan2(self.notch.bisector[1], self.notch.bisector[0])
        outwards = heading(bearing)
        if isinstance(self.series, ModeIIITerm):
            stress = stress[..., :1] * outwards + stress[..., 1:] * left_of(outwards)
        else:
            moved = moved[..., :1] * outwards + moved[..., 1:] * left_of(outwards)
            stress = rotate_stress(stress, -bearing)
        if isinstance(self.kinematics, Revolved):
            moved, stress = self.kinematics.from_section(moved, stress)
        return stress / self.unit_radius, moved


@dataclass(frozen=True, eq=False)
class Face:
    """A face from the tip outwards; `sense` is +1 at the positive angle, and −1 at the other."""

    curve: Curve
    sense: int
    duals: Duals

    def chord(self, t: Array) -> Array:
        # A chord is parallel to the tangent at its middle. This form stays accurate near the tip.
        chord = self.curve.velocity(t / 2) * t[..., None]
        if isinstance(self.curve, Arc):
            return chord * np.sinc(self.curve.sweep * t / math.tau)[..., None]
        return chord

    def at(self, t: Array) -> tuple[Array, Array, Array]:
        """The duals' stress and displacement, and the outward normal times ds/dt.

        In a body of revolution, the normal is also multiplied by the radius over the tip's radius.
        """
        chord = self.chord(t)
        local, nominal = chord @ self.duals.notch.frame.T, self.sense * self.duals.notch.half_angle
        angle = nominal + np.angle((local[..., 0] + 1j * local[..., 1]) * np.exp(-1j * nominal))
        measure, tip = self.duals.kinematics.measure, np.array(self.duals.notch.tip)
        widths = self.sense * measure((tip + chord).T) / measure(tip)
        return *self.duals.at(norm(chord), angle), widths[:, None] * left_of(self.curve.velocity(t))


def faces_of(fan: Fan, duals: Duals) -> list[Face]:
    return [Face(curve, sense, duals) for curve, sense in zip(fan.faces, (1, -1), strict=False)]


def curvature_work(
    problem: Problem, degree: int, fan: Fan, ring: int, duals: Duals
) -> list[Functionals]:
    """−∫ χ t(w)·u along each curved face. Needs exponents under 2."""
    shares = np.array([*fan.radii[ring:], 0.0]) / fan.radii[0]
    found: list[Functionals] = []
    for face, end in zip(faces_of(fan, duals), (0, -1), strict=True):
        if isinstance(face.curve, Arc):
            vertices = [*(circle[end] for circle in fan.circles[ring:]), fan.vertex]
            found += _traction_work(problem, degree, face, vertices, shares)
    return found


def face_load_work(problem: Problem, fan: Fan, ring: int, duals: Duals) -> Array:
    """∫ χ t·w along the faces, as (term, case). Needs exponents under 2."""
    outer, inner = np.array(fan.radii[ring : ring + 2]) / fan.radii[0]
    work = np.zeros((len(duals.series), len(problem.outline.loads)), dtype=complex)
    for face in faces_of(fan, duals):
        own = face.curve.part(1.0, 0.0) if face.sense > 0 else face.curve
        for case, loads in enumerate(problem.outline.loads):
            for load in (load for load in loads if isinstance(load, BoundaryLoad)):
                if covers(load.place, own, 0.5, WELD * problem.outline.size):
                    work[:, case] += _load_work(face, load, outer, inner)
    return work


def face_rule(outer: float, inner: float) -> tuple[Array, Array]:
    """Points along a face that crowd towards its tip, and their weights times χ."""
    t, weights = panel_rule(np.array([*(inner * 0.2 ** np.arange(20.0, -1, -1)), outer]), 16)
    return t, weights * np.minimum(1.0, (outer - t) / (outer - inner))


def power_integral(alpha: Array, outer: float, inner: float) -> Array:
    """∫ χ t^−α dt from the tip outwards, as Hadamard's finite part where α exceeds 1."""
    mean = (outer ** (2 - alpha) - inner ** (2 - alpha)) / ((2 - alpha) * (outer - inner))
    return mean / (1 - alpha)


def _traction_work(
    problem: Problem, degree: int, face: Face, vertices: list[int], shares: Array
) -> Iterator[Functionals]:
    """−∫ χ t(w)·u, over the edges that join `vertices`, which lie at `shares` of the face."""
    element, ends = element_of(degree), problem.mesh.triangles[:, EDGES]
    s, weights = line_rule(degree + 14)
    on_slopes = problem.kinematics.operator(np.array(face.duals.notch.tip))[:, 1:]
    for k in range(len(vertices) - 1):
        cell, edge = np.argwhere((ends == sorted(vertices[k : k + 2])).all(axis=-1))[0]
        stress, _, normal = face.at(shares[k] + s * (shares[k + 1] - shares[k]))
        traction = np.einsum("tps,ska,pk->pat", stress, on_slopes, normal)
        traction *= (weights * (shares[k] - shares[k + 1]) * (s if k == 0 else 1))[:, None, None]
        along = s if vertices[k] < vertices[k + 1] else 1 - s
        work = np.tensordot(element.tabulate(edge_points(edge, along))[0].T, traction, 1)
        yield Functionals(np.array([cell]), -work.reshape(1, -1, len(stress)))


def _load_work(face: Face, load: BoundaryLoad, outer: float, inner: float) -> Array:
    """∫ χ t·w, as Hadamard's finite part where w, which goes as r^−α, is too singular."""
    (t, weights), alpha = line_rule(_FACE_POINTS), -face.duals.series.exponents
    shares = np.concatenate([inner * t, inner + (outer - inner) * t])
    _, displacement, normal = face.at(shares)
    traction = face.duals.kinematics.traction(load, face.curve.point(shares), unit(normal))
    near, far = np.split((displacement * traction).sum(axis=-1) * norm(normal), 2, axis=1)
    near = (near * singular_weights(alpha, _FACE_POINTS)).sum(axis=1)
    return inner * near + (outer - inner) * far @ (weights * (1 - t))
