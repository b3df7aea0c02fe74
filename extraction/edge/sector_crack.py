"""The mean stress and released energy of a small sector crack on a notch's edge, per unit Ai.

With S its area, the mean stress across it is Σ Ai mi √S^(αi−1), and the energy that it releases is
Σ Ai Aj Hij √S^(αi+αj+1) (Yosibash and Mittelman 2016, equations 7 and 4).
"""

import math
from functools import lru_cache

import numpy as np

from extraction.cache import cached_array
from extraction.edge.eigenfunctions import edge_exponents
from extraction.eigenpairs.williams import singular_terms
from fem.basis.splines import crowded_rule
from fem.linalg.threads import one_blas_thread
from fem.plane.field import rotate_stress
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import half_angle
from specimens.model.sector_crack import SectorCrack

_METHOD = "sector crack 1"


def singular_tractions(half: float, nu: float, rays: Array, normal: Array) -> Array:
    """The traction (…, mode, 3) of each mode at unit vectors `rays`, on planes of that `normal`."""
    radius, angle = np.hypot(rays[..., 0], rays[..., 1]), np.arctan2(rays[..., 1], rays[..., 0])
    plane = rotate_stress(singular_terms(half).stress(radius, angle).real, -angle)
    (xx, yy, xy), (n1, n2, n3) = np.moveaxis(plane, -1, 0), np.moveaxis(normal, -1, 0)
    in_plane = np.stack([xx * n1 + xy * n2, xy * n1 + yy * n2, nu * (xx + yy) * n3], axis=-1)
    power = math.pi / (2 * half) - 1
    xz, yz = radius**power * np.sin(power * angle), radius**power * np.cos(power * angle)
    return np.stack([*in_plane, np.stack([xz * n3, yz * n3, xz * n1 + yz * n2], axis=-1)], axis=-2)


def mean_stresses(sector: SectorCrack, nu: float) -> Array:
    """The factors mi of the mean stress, one for each mode on a last axis."""
    frame, limits, span = sector.frame, sector.limits, sector.span[..., None]
    # The stress peaks on the rays that pass nearest to the edge, so the rule is split there.
    first, last = limits[..., :1], limits[..., 1:]
    ahead = (np.arctan2(frame[..., 2, 2:], frame[..., 0, 2:]) - first) % math.pi
    breaks = np.minimum(first + np.concatenate([0 * ahead, ahead, ahead + math.pi, span], -1), last)
    t, weights = crowded_rule(16)
    widths = np.diff(breaks)[..., None]
    bearings = (breaks[..., :-1, None] + widths * t).reshape(*span.shape[:-1], -1)
    weights = (widths * weights).reshape(bearings.shape)
    rays = sector.rays(np.where(weights > 1e-14, bearings, 0.0))
    normal = frame[..., None, 1, :]
    tractions = singular_tractions(sector.half_angle, nu, rays, normal)
    mean = np.einsum("...p,...pma,...pa->...m", weights, tractions, normal) / span
    exponents = edge_exponents(sector.half_angle)
    return mean * 2 / (exponents + 1) * (2 / span) ** ((exponents - 1) / 2)


def mirror_signs(twist: Array | float, kink: Array | float) -> Array:
    """The sign (…, mode) that each A takes when a plane is mirrored to have positive angles."""
    return np.where(np.stack(np.broadcast_arrays(0, kink, twist), axis=-1) < 0, -1.0, 1.0)


def solved_energy(opening: float, nu: float, twist: float, kink: float, degree: int) -> Array:
    """Hij times Young's modulus, by finite elements, which underestimate it. Angles are degrees."""
    signs = mirror_signs(twist, kink)
    inputs = (float(opening), float(nu), abs(float(twist)), abs(float(kink)), degree)
    return _cached_energy(*inputs) * np.outer(signs, signs)


@lru_cache(maxsize=4096)
def _cached_energy(opening: float, nu: float, twist: float, kink: float, degree: int) -> Array:
    sector = SectorCrack(half_angle(opening), np.radians(twist), np.radians(kink))
    key = f"{_METHOD} {(opening, nu, twist, kink, degree)!r}"
    return cached_array(key, (3, 3), lambda: solve_sector(sector, nu, degree))


@one_blas_thread()
def solve_sector(sector: SectorCrack, nu: float, degree: int) -> Array:
    """Solve for E Hij. The energy is half the work of the uncracked tractions on the opening."""
    from extraction.edge.cone import crack_compliance
    from meshing.solid.sphere import mesh_lune

    exponents = edge_exponents(sector.half_angle)
    work = crack_compliance(
        mesh_lune(sector, pole_layers=degree - 1, trace_layers=degree),
        Elasticity(1.0, nu),
        degree,
        lambda rays: singular_tractions(sector.half_angle, nu, rays, sector.frame[1]),
        exponents - 1,
    )
    return work / 2 / (sector.span / 2) ** ((exponents[:, None] + exponents + 1) / 2)
