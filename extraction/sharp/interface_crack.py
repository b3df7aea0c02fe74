"""The release rate and the phase angle of a crack between two materials, or in an anisotropic one.

Its exponents are ½ ± iε. G is Irwin's work of closing it, ½ ∫ t(x)·δ(1 − x) dx over a unit length,
in which each pair of terms gives a beta function.
"""

import math
from collections.abc import Iterable

import numpy as np

from extraction.eigenpairs.series import Series
from extraction.sharp.tips import Tip
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity
from specimens.materials.orthotropic import Orthotropy, strain_rotation
from specimens.model.outline import Junction


def is_straight_crack(junction: Junction) -> bool:
    """Whether it is a crack with free faces whose materials stay the same as it grows."""
    widths = [width for width, _ in junction.sectors]
    is_crack = junction.opening == 0 and junction.faces == ("free", "free")
    return is_crack and all(abs(math.remainder(width, math.pi)) < 1e-7 for width in widths)


def release_rates(series: Series, coefficients: Array) -> Array:
    """G in N/mm, as a matrix over the load cases, from coefficients (case, term)."""
    paired = np.hstack([coefficients, coefficients.conj()])
    rates = (paired @ _closure_work(series) @ paired.T).real
    return (rates + rates.T) / 2


def release_rate(tip: Tip) -> tuple[float, float]:
    """G in N/mm, and a bound on its error."""
    sizes, work = np.tile(np.abs(tip.coefficients), 2), np.abs(_closure_work(tip.series))
    wider = sizes + np.tile(np.abs(tip.errors), 2)
    rate = release_rates(tip.series, tip.coefficients[None])[0, 0]
    gsif, bound = np.abs(tip.mode_iii_gsif or (0.0, 0.0))
    rate, greatest = rate + mode_iii_compliance(tip) * gsif**2, wider @ work @ wider
    error = greatest - sizes @ work @ sizes + mode_iii_compliance(tip) * bound * (2 * gsif + bound)
    return float(rate), float(error)


def mode_iii_compliance(tip: Tip) -> float:
    """Return mode III's G over A3², at the tip of a ring crack. It is zero in a plate."""
    if not (tip.mode_iii_term and tip.field):
        return 0.0
    problem = tip.field.problem
    regions = (
        [r for _, r in tip.notch.sectors] if isinstance(tip.notch, Junction) else [tip.notch.region]
    )
    materials = [problem.outline.material(region, problem.elasticity) for region in regions]
    return math.pi * float(np.mean([1 / m.solid_stiffness[5, 5] for m in materials]))


def phase_angle(tip: Tip, length: float) -> float:
    """The argument of K L^(iε) (Rice 1988), in radians. His material 1 lies towards e2."""
    _, normal, shear = (tip.coefficients @ tip.series.stress(length, 0.0)).real
    return math.atan2(shear, normal)


def face_opening(tip: Tip, distance: float) -> float:
    """The opening of the faces by the singular terms, at that distance behind the tip."""
    return float((tip.coefficients @ _jumps(tip.series, distance)[:, 1]).real)


def bond_modulus(materials: Iterable[Elasticity | Orthotropy], bearing: float) -> float:
    """E*, the harmonic mean of two materials' E′ for a crack at that angle from +x.

    An anisotropic material's E′ is K_I²/G of Sih, Paris and Irwin (1965).
    """
    turn, compliances = strain_rotation(bearing), []
    for material in materials:
        a = turn @ np.linalg.inv(material.stiffness) @ turn.T
        roots = np.roots([a[0, 0], -2 * a[0, 2], 2 * a[0, 1] + a[2, 2], -2 * a[1, 2], a[1, 1]])
        compliances.append(-a[1, 1] / 2 * (1 / roots[roots.imag > 0]).sum().imag)
    return float(1 / np.mean(compliances))


def _jumps(series: Series, distance: float) -> Array:
    """Each term's sliding and opening. On both faces, er and eθ point against e1 and e2."""
    moved = series.fields(distance, np.array([-math.pi, math.pi]), None)[1]
    return moved[:, 0] - moved[:, 1]


def _closure_work(series: Series) -> Array:
    """The work of each term's tractions on each term's jump, with the conjugates after them."""
    from scipy.special import gamma

    parts = series.exponents, series.stress(1.0, 0.0)[:, [2, 1]], _jumps(series, 1.0)
    alpha, tractions, jumps = (np.concatenate([part, part.conj()]) for part in parts)
    beta = np.outer(gamma(alpha), gamma(alpha + 1)) / gamma(alpha[:, None] + alpha + 1)
    return tractions @ jumps.T * beta / 8
