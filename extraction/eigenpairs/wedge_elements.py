"""Elements in θ alone, which turn a wedge into a quadratic eigenproblem.

A displacement r^α U(θ), in polar components, has the strain r^(α−1) (α B1 U + B2 U) with
B1 U = (Ur, 0, Uθ) and B2 U = (0, Ur + Uθ′, Ur′ − Uθ). It is in equilibrium, with its free faces
unloaded, when (α² M + α D − K) U = 0, where M = ∫ B1ᵀ C B1, K = ∫ B2ᵀ C B2 and
D = ∫ B1ᵀ C B2 − B2ᵀ C B1.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre

from specimens.base.arrays import Array
from specimens.materials.orthotropic import strain_rotation
from specimens.model.wedge import Wedge

_CONSTRAINED = {"free": [], "fixed": [0, 1], "sliding": [1]}


@dataclass(frozen=True, eq=False)
class AngularMesh:
    """Elements of one degree between `breaks`, which are angles from the bisector."""

    wedge: Wedge
    breaks: Array
    degree: int

    def __len__(self) -> int:
        return len(self.breaks) - 1

    def halved(self, elements: Array) -> "AngularMesh":
        middles = (self.breaks[:-1] + self.breaks[1:])[elements] / 2
        return replace(self, breaks=np.union1d(self.breaks, middles))

    def locate(self, angle: Array) -> tuple[Array, Array]:
        """Each angle's element, and its coordinate in that element from −1 to 1.

        An angle on a break belongs to the element on its anticlockwise side.
        """
        if self.wedge.faces is None:  # a wedge with no faces wraps round at ±π
            angle = angle - math.tau * np.round(angle / math.tau)
        element = np.searchsorted(self.breaks[1:-1], angle + 1e-13)
        return element, 2 * (angle - self.breaks[element]) / np.diff(self.breaks)[element] - 1

    @property
    def sectors(self) -> Array:
        """The sector that each element lies in."""
        middles = (self.breaks[:-1] + self.breaks[1:]) / 2
        return np.searchsorted(self.wedge.interfaces[1:-1], middles)

    def stiffness(self, element: Array, angle: Array) -> Array:
        """The material's matrices (..., 3, 3) for polar components."""
        cartesian = np.array([sector.elasticity.stiffness for sector in self.wedge.sectors])
        turn = strain_rotation(-angle - self.wedge.bearing)
        return turn.swapaxes(-1, -2) @ cartesian[self.sectors[element]] @ turn

    @cached_property
    def expansion(self) -> Array:
        """Each unknown's shape, as Legendre coefficients (element, order, component, unknown)."""
        degree, count = self.degree, len(self)
        shapes = np.zeros((degree + 1, degree + 1))
        shapes[:2, 0], shapes[:2, -1] = (0.5, -0.5), (0.5, 0.5)
        for order in range(2, degree + 1):
            shapes[[order, order - 2], order - 1] = np.array([1, -1]) / math.sqrt(4 * order - 2)
        nodes = count * degree + (self.wedge.faces is not None)
        scalar = np.zeros((count, degree + 1, nodes))
        for element in range(count):
            scalar[element][:, (element * degree + np.arange(degree + 1)) % nodes] = shapes
        vector = np.einsum("ekn,ab->ekanb", scalar, np.eye(2)).reshape(count, degree + 1, 2, -1)
        first, last = self.wedge.faces or ("free", "free")
        constrained = _CONSTRAINED[first] + [
            2 * nodes - 2 + component for component in _CONSTRAINED[last]
        ]
        return np.delete(vector, constrained, axis=-1)

    @property
    def rotation(self) -> Array | None:
        """The unknowns of Uθ = 1, a rigid rotation with α = 1, if the faces allow it."""
        if self.wedge.faces not in (None, ("free", "free")):
            return None
        unknowns = np.zeros(self.expansion.shape[-1])
        unknowns[1 :: 2 * self.degree] = 1
        return unknowns

    @property
    def translation_count(self) -> int:
        """How many independent translations, with α = 0, the faces allow."""
        faces = self.wedge.faces or ("free", "free")
        constrained = [
            np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])[
                _CONSTRAINED[face]
            ]
            for face, angle in zip(faces, self.breaks[[0, -1]], strict=True)
        ]
        return 2 - int(
            np.linalg.matrix_rank(np.concatenate([*constrained, np.zeros((1, 2))]), tol=1e-7)
        )

    def matrices(self) -> tuple[Array, Array, Array]:
        """The matrices M, D and K of the eigenproblem."""
        places, weights = legendre.leggauss(self.degree + 8)
        values, slopes = legendre_table(places, self.degree)
        total = np.zeros((2, 2, *self.expansion.shape[-1:] * 2))
        for element, (low, high) in enumerate(pairwise(self.breaks)):
            half = (high - low) / 2
            own = np.flatnonzero(self.expansion[element].any(axis=(0, 1)))
            shapes = self.expansion[element][..., own]
            u, du = (np.einsum("qk,kan->qna", table, shapes) for table in (values, slopes / half))
            strains = np.array([radial_strain(u), angular_strain(u, du)])
            material = self.stiffness(np.array(element), low + half * (places + 1))
            stresses = strains @ (material * (half * weights)[:, None, None])
            block = np.einsum("aqmv,bqnv->abmn", strains, stresses, optimize=True)
            total[:, :, own[:, None], own] += block
        return total[0, 0], total[0, 1] - total[1, 0], total[1, 1]


def first_mesh(wedge: Wedge, count: int, degree: int) -> AngularMesh:
    """A mesh that is fine enough for `count` terms, if the materials are isotropic."""
    longest = min(math.pi / 2, 2 * wedge.half_angle * 3 / count)
    pieces = [
        np.linspace(low, high, math.ceil((high - low) / longest - 1e-9) + 1)[1:]
        for low, high in pairwise(wedge.interfaces)
    ]
    return AngularMesh(wedge, np.concatenate([wedge.interfaces[:1], *pieces]), degree)


def legendre_table(places: Array, degree: int) -> tuple[Array, Array]:
    """The Legendre polynomials and their slopes, as (place, order)."""
    values = legendre.legvander(places, degree)
    return values, values[:, :-1] @ legendre.legder(np.eye(degree + 1))


def radial_strain(rate: Array) -> Array:
    """B1, applied to ∂u/∂(ln r) with its components on the last axis."""
    return np.stack([rate[..., 0], np.zeros_like(rate[..., 0]), rate[..., 1]], axis=-1)


def angular_strain(u: Array, slope: Array) -> Array:
    """B2, applied to u and ∂u/∂θ."""
    hoop, shear = u[..., 0] + slope[..., 1], slope[..., 0] - u[..., 1]
    return np.stack([np.zeros_like(hoop), hoop, shear], axis=-1)
