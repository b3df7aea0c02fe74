"""A short crack from a sharp tip: the energy that it releases, and its own K_I and K_II."""

import math
from collections.abc import Iterable
from numbers import Real

import numpy as np

from extraction.eigenpairs.williams import singular_terms
from extraction.sharp.short_crack import FACE_MARGIN, short_crack
from gsif.io import units
from gsif.io.tables.table import Row, Table
from gsif.results.notches.common import NotchResult
from gsif.results.notches.sharp import SharpNotch
from gsif.workflows.batch.ranges import expand
from specimens.base.errors import InputError, require
from specimens.model.outline import half_angle

_LONGEST = 0.1  # of the notch's depth or ligament
_COLUMNS = ("H11", "H12", "H22", "c1", "c2", "c3", "KI_1", "KI_2", "KII_1", "KII_2")
FORMULAS = (
    "A crack of length l releases Σ Ai Aj Hij l^(αi+αj) / E′ per unit thickness, with H21 = H12.",
    "With k_i = (2π)^(1−αi) Ai, E′G = c1 k1² l^(2α1−1) + c2 k1 k2 l^(α1+α2−1) + c3 k2² l^(2α2−1).",
    "Its own K_I is Σ KI_i k_i l^(αi−1/2), and its K_II likewise. Where K_I < 0 it stays shut.",
)


def kink(
    notch: NotchResult | float | str,
    angles: Iterable[float | str] | float | str | None = None,
    length: float | str | None = None,
) -> Table:
    """H_ij, Li and Zhang's c_i and the factors of K_I and K_II, for a crack in each direction.

    Args:
        notch: An opening angle in degrees, or a sharp notch of a result.
        angles: The crack's directions θ in degrees, or text such as "-90:90:5". By default,
            every 15°.
        length: In mm, or text with a unit. With a notch, the table then also has K_I and K_II of
            so long a crack at its load, in MPa √m.

    Returns:
        A row for each direction.

    Raises:
        InputError: The notch is not sharp, or an angle or the length is out of range.

    >>> import gsif
    >>> straight = gsif.kink(0, angles=[0])  # a crack that grows straight on keeps its K_I
    >>> round(straight.column("KI_1")[0], 3)
    1.0
    """
    solved = notch if isinstance(notch, SharpNotch) else None
    require(
        solved is not None or isinstance(notch, Real | str),
        "a kinked crack needs a sharp notch of a plane result, in one material, or an opening.",
    )
    opening = solved.opening if solved else units.to_internal(notch, units.ANGLE)
    require(0 <= opening <= 180, f"the opening is {opening:g}°, but must be from 0° to 180°.")
    limit = round(math.degrees(half_angle(opening) - FACE_MARGIN), 9)
    if angles is None:
        angles = [angle for angle in range(-165, 166, 15) if abs(angle) <= limit]
    elif isinstance(angles, str) or not isinstance(angles, Iterable):
        angles = expand(str(angles))
    directions = [units.to_internal(angle, units.ANGLE) for angle in angles]
    require(
        all(abs(angle) <= limit for angle in directions),
        f"at an opening of {opening:g}°, a crack's angle must be from −{limit:g}° to {limit:g}°.",
    )
    rows = [_factors(opening, angle) for angle in directions]
    title = f"A short crack from a notch of {opening:g}°"
    if length is not None:
        if solved is None:
            raise InputError("a crack's length needs a case, which gives the GSIFs.")
        size = units.to_internal(length, units.LENGTH)
        rows = [{**r, **_loaded(solved, a, size)} for r, a in zip(rows, directions, strict=True)]
        title += f", {size:g} mm long"
    return Table.from_rows(rows, title)


def _factors(opening: float, angle: float) -> Row:
    crack = short_crack(half_angle(opening), math.radians(angle))
    alpha = singular_terms(half_angle(opening)).exponents.real
    per_k = math.tau ** (alpha - 1)
    rates = np.add.outer(alpha, alpha) * crack.energy * np.outer(per_k, per_k)
    upper = np.triu_indices(2)
    values = [*crack.energy[upper], *rates[upper] * (1, 2, 1), *(crack.intensities * per_k).flat]
    cells = dict(zip(_COLUMNS, (np.round(values, 12) + 0.0).tolist(), strict=True))
    return {"opening_deg": opening, "crack_angle_deg": angle, **cells}


def _loaded(notch: SharpNotch, angle: float, length: float) -> Row:
    longest = _LONGEST * notch.series.notch.size
    require(
        0 < length <= longest,
        f"the crack's length is {length:g} mm, but two terms describe only cracks of up to "
        f"{longest:.3g} mm here. Draw a longer one in an outline.",
    )
    amplitudes = notch.series.gsifs * length ** (np.array([notch.alpha1, notch.alpha2]) - 0.5)
    crack = short_crack(half_angle(notch.opening), math.radians(angle))
    in_metres = np.round(crack.intensities @ amplitudes / units.ROOT_METRE, 12) + 0.0
    return dict(zip(("KI_MPa_m", "KII_MPa_m"), in_metres.tolist(), strict=True))
