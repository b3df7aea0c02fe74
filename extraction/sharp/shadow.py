"""The first shadow of a dual at a circular edge (Yosibash, Shannon, Dauge and Costabel 2011).

A shadow is the term, one power of r higher, that corrects a plane field for the edge's curvature.
At a wide opening, mode II's dual is so singular that the integral inside the ring would depend on
the tip's cells, where mode I is poorly resolved. The shadow w1, which goes as r^(1−α)/x, cancels
that dependence. The work stays exact for any w1, by the principle of virtual work.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from extraction.sharp.faces import Duals
from fem.physics.revolution import Revolved
from specimens.base.arrays import Array, heading, left_of

_DEGREE = 20
_ANGLES, _WEIGHTS = legendre.leggauss(_DEGREE + 6)
_TO_SLOPES = legendre.legder(np.eye(_DEGREE + 1))


@dataclass(frozen=True, eq=False, kw_only=True)
class ShadowedDuals(Duals):
    """Duals with a shadow. Their displacements include it, and their stresses do not."""

    #: The Legendre series (order, component) in θ of the last term's shadow.
    shape: Array

    @classmethod
    def of(cls, duals: Duals, moduli: Array, to_solid: Array) -> "ShadowedDuals":
        """Find the shadow by Galerkin's method in θ. `to_solid` adds a dual's hoop stress."""
        assert isinstance(duals.kinematics, Revolved)
        operator, angle = duals.kinematics.on_jets, duals.notch.half_angle * _ANGLES
        stress, moved = (
            part[-1].real for part in duals.at(np.full_like(angle, duals.unit_radius), angle)
        )
        power, count = 1 + duals.series.exponents[-1].real, _DEGREE + 1
        values, tests = _functions(duals, -power, angle, np.eye(count))
        trials = _functions(duals, power, angle, np.eye(count))[1]
        tests, trials = (np.einsum("ska,kpi->psia", operator[:, 1:], f) for f in (tests, trials))
        work = np.einsum("p,psia,st,ptjb->iajb", _WEIGHTS, tests, moduli, trials, optimize=True)
        source = np.einsum("p,psia,ps->ia", _WEIGHTS, tests, moved @ operator[:, 0].T @ moduli)
        source += values.T * _WEIGHTS @ stress @ to_solid @ (operator[:, 0] - operator[:, 1])
        # Where 1 − α is itself an exponent, the matrix is singular, and any solution will do.
        shape = np.linalg.lstsq(work.reshape(source.size, -1), -source.ravel(), 1e-11)[0]
        # A component with no source, such as that of torsion, must stay exactly zero.
        shape = shape.reshape(count, -1) * source.any(axis=0) / duals.notch.tip[0]
        return cls(**vars(duals), shape=shape)

    def at(self, radius: Array, angle: Array) -> tuple[Array, Array]:
        stress, moved = super().at(radius, angle)
        moved[-1] += self.shadow(radius, angle)[0]
        return stress, moved

    def shadow(self, radius: Array, angle: Array) -> tuple[Array, Array]:
        """The shadow's displacement, and its slopes along x and y on a first axis."""
        power, scaled = 1 + self.series.exponents[-1].real, radius[..., None] / self.unit_radius
        values, slopes = _functions(self, power, angle, self.shape)
        return scaled**power * values, scaled ** (power - 1) * slopes


def _functions(duals: Duals, power: float, angle: Array, series: Array) -> tuple[Array, Array]:
    """Powers of r times Legendre series in θ, at the unit radius: values, and slopes along x, y."""
    half, (x, y) = duals.notch.half_angle, duals.notch.bisector
    table, outwards = legendre.legvander(angle / half, _DEGREE), heading(angle + math.atan2(y, x))
    values, turning = table @ series, table[..., :-1] @ (_TO_SLOPES @ series / half)
    radial, around = (np.moveaxis(way, -1, 0)[..., None] for way in (outwards, left_of(outwards)))
    return values, (power * radial * values + around * turning) / duals.unit_radius
