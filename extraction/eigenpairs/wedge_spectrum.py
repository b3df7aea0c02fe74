"""Every root of a wedge's eigenproblem at once, with its shapes and their duals.

The pair (U, α U) is an eigenvector of a matrix with the eigenvalue 1/(α − shift). A Schur form
gives all its eigenvalues with no search, so none can be missed. A double root has either two
shapes, or one shape and a logarithmic term. The invariant subspace of its eigenvalues shows which.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.linalg import lapack

from extraction.eigenpairs.wedge_elements import AngularMesh
from specimens.base.arrays import Array

# A rounding error ε splits a logarithmic double root by about √ε, and any other double root by ε.
_NEAR, _EQUAL = 1e-5, 1e-9
# Close roots have one shape between them if their coupling in the Schur form exceeds this.
_COUPLED = 30 * _NEAR
_SHIFTS = (0.23, 0.37, 0.79)


@dataclass(frozen=True)
class Eigenpair:
    """An exponent, with one column of unknowns for each of its shapes.

    A shape is known up to a rigid rotation: ∂u/∂(ln r) is α U plus `spins` times that rotation.
    The reciprocal work between `duals` and `shapes` is the identity, unless it is `logarithmic`.
    """

    exponent: complex
    shapes: Array
    spins: Array
    duals: Array
    logarithmic: bool


def eigenpairs(mesh: AngularMesh) -> Iterator[Eigenpair]:
    """The roots of finite energy, in order of their real parts.

    Rigid motions are left out, and a complex pair is given once.
    """
    spectrum = _Spectrum(mesh)
    alpha = spectrum.exponents
    # Each translation is a double root at 0, with the logarithmic field of a point force.
    rows = np.argsort(np.abs(alpha))[2 * mesh.translation_count :]
    rows = rows[alpha[rows].real > 0]
    for cluster in _clusters(alpha, rows, _NEAR):
        # This is just the test for a root that is in another cluster than its conjugate.
        if 2 * alpha[cluster].imag.mean() < -_NEAR * abs(alpha[cluster[0]]):
            continue
        whole = spectrum.root(cluster)
        parts = list(_clusters(alpha, cluster, _EQUAL))
        if whole.logarithmic or len(parts) == 1:
            yield whole
        else:
            yield from (root for root in map(spectrum.root, parts) if root.exponent.imag >= 0)


def _clusters(alpha: Array, rows: Array, reach: float) -> Iterator[Array]:
    rows = rows[np.lexsort((alpha[rows].imag, alpha[rows].real.round(9)))]
    while len(rows):
        near = np.abs(alpha[rows] - alpha[rows[0]]) <= reach * abs(alpha[rows[0]])
        yield rows[near]
        rows = rows[~near]


class _Spectrum:
    def __init__(self, mesh: AngularMesh) -> None:
        mass, coupling, stiffness = mesh.matrices()
        # Scale the diagonal to 1, so that rounding in a stiff sector does not swamp a soft one.
        self.scale = 1 / np.sqrt(np.diag(mass + stiffness))
        mass, coupling, stiffness = (
            part * np.outer(self.scale, self.scale) for part in (mass, coupling, stiffness)
        )
        pencils = {shift: shift**2 * mass + shift * coupling - stiffness for shift in _SHIFTS}
        self.shift = max(pencils, key=lambda shift: np.linalg.slogdet(pencils[shift])[1])
        self.factors = linalg.lu_factor(pencils[self.shift])
        top = -linalg.lu_solve(self.factors, np.hstack([coupling + self.shift * mass, mass]))
        matrix = np.vstack([top, self.shift * top + np.eye(*top.shape)])
        self.rotation = None if mesh.rotation is None else mesh.rotation / self.scale
        if self.rotation is not None:
            # Sending the rotation's root to infinity leaves any other root at α = 1 simple.
            pair = np.tile(self.rotation, 2)
            matrix -= np.outer(pair, pair) / (pair @ pair * (1 - self.shift))
        self.triangle, self.basis = linalg.rsf2csf(*linalg.schur(matrix))
        inverses = np.diag(self.triangle)
        self.exponents = self.shift + 1 / np.where(np.abs(inverses) < 1e-12, 1e-12, inverses)

    def root(self, rows: Array) -> Eigenpair:
        count, chosen = len(rows), np.isin(np.arange(len(self.triangle)), rows)
        triangle, basis = lapack.ztrsen(chosen, self.triangle, self.basis, job="N")[:2]
        block = triangle[:count, :count]
        tail, scale, _ = lapack.ztrsyl(
            block, triangle[count:, count:], triangle[:count, count:], isgn=-1
        )
        left = basis.conj() @ np.vstack([np.eye(count), tail.T / scale])
        mean = np.trace(block) / count
        alpha = complex(self.shift + 1 / mean)
        if abs(alpha.imag) <= _EQUAL * abs(alpha) / 2:
            alpha = complex(alpha.real)
        _, couplings, directions = np.linalg.svd(block / mean - np.eye(count))
        proper = couplings < _COUPLED * max(1, abs(alpha * mean))
        mixture = np.eye(count) if proper.all() else directions[proper].conj().T
        shapes, rates = np.split(basis[:, :count] @ mixture, 2)
        spins = np.zeros(mixture.shape[1], dtype=complex)
        if self.rotation is not None:
            spins = self.rotation @ (rates - alpha * shapes) / (self.rotation @ self.rotation)
        on_shapes, on_rates = np.split(left @ mixture.conj(), 2)
        duals = -linalg.lu_solve(self.factors, on_shapes + self.shift * on_rates, trans=1) / mean
        column = self.scale[:, None]
        return Eigenpair(alpha, column * shapes, spins, column * duals, not proper.all())
