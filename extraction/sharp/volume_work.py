"""The volume loads' part of the reciprocal work, which is their work on χ w for each dual w.

The duals are singular, so the area inside the ring is never integrated. A body force's integrand is
a power of r, so Euler's theorem turns it into an integral over the ring. A free strain ε0 does the
same work against σ(w) as the displacement ε0 x. That leaves an integral over the ring, and the work
of the tractions of w on curved faces and bonds.
"""

import numpy as np

from extraction.sharp.faces import Duals, face_rule, faces_of, power_integral
from fem.plane.field import traction_on
from fem.plane.problem import Problem
from meshing.plane.mesh import Fan
from specimens.base.arrays import Array, dot, heading, left_of
from specimens.geometry.curves import Arc
from specimens.model.outline import Junction

_TO_TENSOR = np.array([1.0, 1.0, 0.5])  # from an engineering shear


def volume_work(
    problem: Problem,
    fan: Fan,
    ring: int,
    duals: Duals,
    cells: Array,
    points: Array,
    slopes: Array,
    dual_fields: tuple[Array, Array],
) -> Array:
    """The work (term, case), from the duals' fields at the ring's `points` (cell, point, 2).

    `slopes` are ∇χ there, times the quadrature weights.
    """
    (stress, moved), offsets = dual_fields, points - fan.notch.tip
    alpha = -duals.series.exponents
    # Cases go first, as (case, cell, 1, component).
    forces, strains, thermal = (
        np.moveaxis(part[cells, None, :count], -1, 0)
        for part, count in (
            (problem.body_forces, 2),
            (problem.free_strains, 3),
            (problem.thermal_stresses, 3),
        )
    )
    strains = strains * _TO_TENSOR
    of_forces = -_summed(moved, forces * dot(offsets, slopes)[..., None])
    of_strains = _summed(moved, traction_on(thermal, slopes))
    of_strains -= _summed(traction_on(stress, slopes), traction_on(strains, offsets))
    outer, inner = fan.radii[ring : ring + 2]
    for face in (face for face in faces_of(fan, duals) if isinstance(face.curve, Arc)):
        t, weights = face_rule(outer / fan.radii[0], inner / fan.radii[0])
        (on_face, displacement, normals), arms = face.at(t), face.chord(t)
        of_forces += _summed(displacement, forces[:, 0] * (weights * dot(arms, normals))[:, None])
        expanded = traction_on(strains[:, 0], arms) * weights[:, None]
        of_strains += _summed(traction_on(on_face, normals), expanded)
    if isinstance(fan.notch, Junction):
        for first, last, region in fan.notch.spans:
            # Just inside a sector, the stress is its own material's.
            angles = np.array([first + 1e-11, last - 1e-11])
            rays = heading(angles) @ fan.notch.frame
            cell = (problem.mesh.regions[cells] == (-1 if region is None else region)).argmax()
            pull = traction_on(duals.at(np.full(2, outer), angles)[0], left_of(rays) * [[-1], [1]])
            along = power_integral(alpha, 1.0, inner / outer)[:, None] * outer**2
            of_strains = of_strains + along * _summed(pull, traction_on(strains[:, cell], rays))
    return of_strains + (of_forces / (2 - alpha)[:, None] if forces.any() else 0)


def _summed(terms: Array, cases: Array) -> Array:
    """The dot products over all but the first axes, as (term, case)."""
    return terms.reshape(len(terms), -1) @ cases.reshape(len(cases), -1).T
