"""The stiffness of a straight crack from the apex of an endless wedge of one or more materials.

With x = −ln r, a Mellin transform gives the stiffness in closed form: a displacement r^λ has a
traction r^(λ−1). What is left is one integral equation for the crack's opening δ(x) on x > 0, which
is solved by Galerkin's method. The functions for dδ/dx transform to

    (c − λ)^(−1/2) ((c + λ)/(c − λ))^n,

so they carry the tip's square root, and their energy matrix is block Toeplitz: one FFT. There is no
mesh and no outer boundary.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity

_FUNCTIONS, _DECAY = 24, 3.0  # n and c, for a crack under a sampled stress
#: For λ and an angle: a material's exact fields (wave, tractions then displacements, solution).
_Fields = Callable[[Array, Elasticity, float, float], Array]


@dataclass(frozen=True)
class EndlessWedge:
    """Sectors of `materials` between angles `edges`, with free faces unless it `is_closed`."""

    edges: tuple[float, ...]
    materials: tuple[Elasticity, ...] = (Elasticity(1.0, 0.3),)
    is_closed: bool = False

    def energy_matrix(self, angle: float, count: int, decay: float, mode_iii: bool) -> Array:
        """Return the matrix over the functions, and within each over sliding and opening.

        It is divided by E′ of the cracked material, or by the harmonic mean on an interface.
        """
        samples = 8 * count
        phase = (np.arange(samples // 2) + 0.5) * math.tau / samples
        wave = decay * np.tan(phase / 2)
        stiffness = self._stiffness(angle, wave, _antiplane if mode_iii else _in_plane)
        symbol = stiffness * (np.hypot(decay, wave) / (wave**2 * decay))[:, None, None]
        shifts, orders = np.arange(1 - count, count), np.arange(count)
        spectrum = np.fft.ifft(symbol, samples, axis=0)[shifts]
        blocks = (spectrum * np.exp(1j * shifts * phase[0])[:, None, None]).real
        matrix = blocks[orders - orders[:, None] + count - 1].transpose(0, 2, 1, 3)
        return matrix.reshape(count * blocks.shape[1], -1)

    def _stiffness(self, angle: float, wave: Array, fields: _Fields) -> Array:
        """Return the traction that a unit jump across the crack takes off it, for λ = i `wave`."""
        edges, materials = list(self.edges), list(self.materials)
        angle = edges[0] + (angle - edges[0] + 1e-9) % math.tau - 1e-9
        cut = int(np.searchsorted(edges, angle - 1e-9))
        if edges[cut] > angle + 1e-9:
            edges.insert(cut, angle)
            materials.insert(cut, materials[cut - 1])
        sectors = list(zip(materials, np.diff(edges).tolist(), strict=True))
        starts = [fields(1j * wave, material, width, 0.0) for material, width in sectors]
        ends = [fields(1j * wave, material, width, width) for material, width in sectors]
        count, size = len(sectors), starts[0].shape[-1]
        half = size // 2
        # Each row of blocks joins a sector to the one before it.
        system = np.zeros((len(wave), count, size, count, size), dtype=complex)
        for k in range(count):
            system[:, k, :, k] += starts[k]
            system[:, k, :, k - 1] -= ends[k - 1]
        if not self.is_closed:
            system[:, 0] = 0
            system[:, 0, :half, 0], system[:, 0, half:, -1] = (
                starts[0][:, :half],
                ends[-1][:, :half],
            )
        jumps = np.eye(count * size)[:, cut * size + half : (cut + 1) * size]
        solved = np.linalg.solve(system.reshape(len(wave), count * size, -1), jumps)
        compliance = (1 / materials[cut - 1].plane_modulus + 1 / materials[cut].plane_modulus) / 2
        return -compliance * starts[cut][:, :half] @ solved[:, cut * size : (cut + 1) * size]


def _in_plane(power: Array, material: Elasticity, width: float, angle: float) -> Array:
    """σrθ, σθθ, ur and uθ of Airy's functions r^(λ+1) exp(imθ), for m = ±(λ + 1) and ±(λ − 1)."""
    lam, signs, shifts = power[:, None], np.array([1, 1, -1, -1]), np.array([1, -1, 1, -1])
    order = signs * (lam + shifts)
    # Each wave is 1 at the edge from which it decays, so none overflows.
    airy = np.exp(1j * order * (angle - width * (signs < 0)))
    kappa, shear = material.kolosov, 2 * material.shear_modulus
    radial = np.where(shifts > 0, -(lam + 1), kappa - lam)
    around = -1j * signs * np.where(shifts > 0, lam + 1, kappa + lam)
    rows = -1j * lam * order, lam * (lam + 1) + 0 * order, radial / shear, around / shear
    return np.stack(rows, axis=1) * airy[:, None]


def _antiplane(power: Array, material: Elasticity, width: float, angle: float) -> Array:
    """σθz and uz of the displacements r^λ exp(±iλθ)."""
    slope = 1j * power[:, None] * np.array([1, -1])
    moved = np.exp(slope * (angle - np.array([0.0, width])))
    return np.stack([material.shear_modulus * slope * moved, moved], axis=1)


@cache
def load_quadrature() -> tuple[Array, Array]:
    """Return shares of a crack's length, and the weights (function, share) of the forces there.

    The force is the traction's integral from the mouth. In x the functions are Laguerre's.
    """
    from scipy import special

    nodes, weights = special.roots_genlaguerre(_FUNCTIONS, -0.5)
    n = np.arange(_FUNCTIONS)[:, None]
    sizes = (-1.0) ** n * special.factorial(n) / special.gamma(n + 0.5) / math.sqrt(2 * _DECAY)
    values = special.eval_genlaguerre(n, -0.5, nodes) * weights * np.exp(nodes / 2)
    return np.exp(-nodes / (2 * _DECAY)), sizes * values


@lru_cache(maxsize=512)
def force_compliance(wedge: EndlessWedge, angle: float, mode_iii: bool) -> Array:
    """Return C, such that a crack releases the energy F·C F / E′ per unit thickness.

    F holds the forces at the shares of `load_quadrature`: sliding and opening, or else mode III.
    """
    weights = np.kron(load_quadrature()[1], np.eye(1 if mode_iii else 2))
    matrix = wedge.energy_matrix(angle, _FUNCTIONS, _DECAY, mode_iii)
    return weights.T @ np.linalg.solve(matrix, weights) / 2


def mode_iii_energy(half_angle: float, angles: Array) -> Array:
    """Return μ times the energy that a crack of unit length releases under a unit A3.

    A conformal map opens the notch into a half-plane, where the energy is proportional to the
    half-plane capacity of the inclined slit.
    """
    share, exponent = (1 + angles / half_angle) / 2, math.pi / (2 * half_angle)
    return math.pi / (4 * exponent**2) * (share / (1 - share)) ** (1 - 2 * share)
