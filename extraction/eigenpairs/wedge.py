"""The terms of the series at a corner of any materials and faces, and their duals.

They come from finite elements in θ, which costs up to half a second for each new corner.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre

from extraction.eigenpairs.wedge_elements import (
    AngularMesh,
    angular_strain,
    first_mesh,
    legendre_table,
    radial_strain,
)
from extraction.eigenpairs.wedge_spectrum import Eigenpair, eigenpairs
from specimens.base.arrays import Array
from specimens.base.errors import GsifError
from specimens.model.wedge import Wedge

#: The stresses that may be scaled to 1 on the bisector at r = 1, in order of preference.
NORMALISERS = ("sigma_theta_theta", "sigma_r_theta", "sigma_rr", "d_sigma_rr/d_theta")
# A term uses the stress whose size, times this weight, is greatest.
_PREFERENCE = np.array([1, 0.5, 0.01, 0.005])
_DEGREE = 18
# An element is halved until the last Legendre coefficients of every shape are this small.
_RESOLVED = 1e-9
_MOST_ELEMENTS = 40


@dataclass(frozen=True, eq=False)
class WedgeSeries:
    """The `Series` of any sectors and faces."""

    mesh: AngularMesh
    exponents: Array
    #: Legendre coefficients of U, as (term, element, order, component).
    shapes: Array
    dual_shapes: Array
    #: Near α = 1, uθ includes this multiple of (r^α − r)/(α − 1). That avoids a huge rotation.
    spins: Array
    #: Whether the stress also has a part in r^(α−1) ln r. Such a term has no coefficient.
    logarithmic: Array
    #: Which of the `NORMALISERS` each term uses.
    normaliser: Array

    def __len__(self) -> int:
        return len(self.exponents)

    def __getitem__(self, rows: Array | slice | list[int]) -> "WedgeSeries":
        parts = {name: part[rows] for name, part in vars(self).items() if name != "mesh"}
        return WedgeSeries(self.mesh, **parts)

    @property
    def half_angle(self) -> float:
        return self.mesh.wedge.half_angle

    @property
    def is_complex(self) -> Array:
        return self.exponents.imag != 0

    @property
    def modes(self) -> Array:
        return np.zeros(len(self), dtype=int)

    @property
    def normalisers(self) -> list[str]:
        return [NORMALISERS[index] for index in self.normaliser]

    @property
    def leading(self) -> list[int]:
        return np.flatnonzero(~self.logarithmic).tolist()

    def own_work(self, elasticity: object) -> float:
        return 1.0

    def dual(self) -> "WedgeSeries":
        """The duals w, which are the solutions with exponents −α.

        Over the whole wedge, ∫ (σ(u) w − σ(w) u)·er r dθ is 1 for a dual's own term u, and 0 for
        any other term.
        """
        if self.logarithmic.any():
            raise GsifError(
                f"The term with exponent {self.exponents[self.logarithmic][0].real:.6g} is "
                "logarithmic, so no single coefficient describes it."
            )
        return replace(
            self,
            exponents=-self.exponents,
            shapes=self.dual_shapes,
            dual_shapes=-self.shapes,
            spins=np.zeros_like(self.spins),
        )

    def stress(self, radius: Array | float, angle: Array | float) -> Array:
        """Polar components rr, θθ, rθ on a last axis."""
        return self.fields(radius, angle)[0]

    def fields(
        self, radius: Array | float, angle: Array | float, elasticity: object = None
    ) -> tuple[Array, Array]:
        """The polar stress and displacement. The sectors' own elasticity is the one used."""
        radii, angles = np.broadcast_arrays(radius, angle)
        element, place = self.mesh.locate(angles.ravel())
        values, slopes = legendre_table(place, self.mesh.degree)
        u, du = np.zeros((2, len(self), len(place), 2), dtype=complex)
        for index, width in enumerate(np.diff(self.mesh.breaks)):
            inside = element == index
            u[:, inside] = values[inside] @ self.shapes[:, index]
            du[:, inside] = slopes[inside] @ self.shapes[:, index] * (2 / width)
        alpha, spins = self.exponents[:, None], self.spins[:, None]
        strain = radial_strain(alpha[..., None] * u) + angular_strain(u, du)
        strain[..., 2] += spins
        material = self.mesh.stiffness(element, angles.ravel())
        log_radius = np.log(radii.ravel())
        power = np.exp((alpha - 1) * log_radius)[..., None]
        stress = power * np.einsum("pvw,tpw->tpv", material, strain)
        u = power * u
        gap = np.where(alpha == 1, 1e-30, alpha - 1)
        u[..., 1] += spins * np.expm1(gap * log_radius) / gap
        u *= radii.reshape(-1, 1)
        if not self.shapes.imag.any():
            stress, u = stress.real, u.real
        return stress.reshape(len(self), *radii.shape, 3), u.reshape(len(self), *radii.shape, 2)


@lru_cache(maxsize=64)
def wedge_series(wedge: Wedge, count: int) -> WedgeSeries:
    """The first `count` terms by the real part of α, without the rigid motions.

    A complex pair is listed once, with a positive imaginary part, and a multiple root once for each
    of its shapes.
    """
    mesh = first_mesh(wedge, count, _DEGREE)
    while len(mesh) <= _MOST_ELEMENTS:
        series = _solve(mesh, count)
        sizes = np.abs(series.shapes)
        tails = sizes[:, :, -2:].max(axis=(2, 3)) / sizes.max(axis=(1, 2, 3))[:, None]
        if tails.max() < _RESOLVED:
            return series
        mesh = mesh.halved(tails.max(axis=0) >= _RESOLVED)
    raise GsifError(
        f"{count} terms of this corner could not be resolved. Ask for fewer terms, or check the "
        "materials for extreme anisotropy."
    )


def exponent_errors(series: WedgeSeries) -> Array:
    """Bounds on the exponents' errors, from how far they move when the degree rises."""
    finer = _solve(replace(series.mesh, degree=series.mesh.degree + 3), len(series))
    return 10 * np.abs(finer.exponents - series.exponents) + 1e-11 * np.abs(series.exponents)


def _solve(mesh: AngularMesh, count: int) -> WedgeSeries:
    groups: list[WedgeSeries] = []
    for root in eigenpairs(mesh):
        groups.append(_normalised(_terms(mesh, root)))
        if sum(map(len, groups)) >= count:
            break
    names = [name for name in vars(groups[0]) if name != "mesh"]
    parts = {name: np.concatenate([vars(group)[name] for group in groups]) for name in names}
    return WedgeSeries(mesh, **parts)[:count]


def _terms(mesh: AngularMesh, root: Eigenpair) -> WedgeSeries:
    shapes, duals = (np.moveaxis(mesh.expansion @ u, -1, 0) for u in (root.shapes, root.duals))
    spins, same = root.spins, np.ones(len(shapes), dtype=int)
    if abs(root.exponent - 1) >= 0.05:
        shapes[:, :, 0, 1] += spins[:, None] / (root.exponent - 1)
        spins = 0 * spins
    logarithmic = np.full(len(shapes), root.logarithmic)
    return WedgeSeries(mesh, root.exponent * same, shapes, duals, spins, logarithmic, 0 * same)


def _normalised(group: WedgeSeries) -> WedgeSeries:
    """Combine one root's shapes so that each has a normaliser that is 1 for it, 0 for the rest."""
    measures = _bisector_measures(group)
    remaining, chosen = measures * _PREFERENCE, []
    for _ in range(len(group)):
        chosen.append(int(np.linalg.norm(remaining, axis=0).argmax()))
        pivot = remaining[:, chosen[-1]] / np.linalg.norm(remaining[:, chosen[-1]])
        remaining = remaining - np.outer(pivot, pivot.conj() @ remaining)
    values = measures[:, sorted(chosen)]
    mixture = np.linalg.inv(values)
    parts = [
        np.tensordot(mixture, group.shapes, 1),
        np.tensordot(values.T, group.dual_shapes, 1),
        mixture @ group.spins,
    ]
    shapes, duals, spins = parts if group.is_complex.any() else (part.real for part in parts)
    return replace(group, shapes=shapes, dual_shapes=duals, spins=spins, normaliser=np.sort(chosen))


def _bisector_measures(group: WedgeSeries) -> Array:
    """The `NORMALISERS` of each term; on a bond, those of the anticlockwise side."""
    mesh = group.mesh
    (element,), place = mesh.locate(np.zeros(1))
    low, high = mesh.breaks[element : element + 2]
    nodes = legendre.leggauss(mesh.degree + 1)[0]
    stress = group.stress(1.0, np.append(low + (high - low) * (nodes + 1) / 2, 0.0))
    radial = np.linalg.solve(legendre.legvander(nodes, mesh.degree), stress[:, :-1, 0].T)
    slope = legendre_table(place, mesh.degree)[1] @ radial * 2 / (high - low)
    return np.column_stack([stress[:, -1, [1, 2, 0]], slope[0]])
