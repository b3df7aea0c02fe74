"""A notch's coefficients, with their uncertainty, from a measured or solved displacement map."""

import math
from dataclasses import dataclass

import numpy as np

from extraction.displacement_fit.placement import Correction, correction
from extraction.displacement_fit.ring_search import Choice, best_choice, leading_share
from extraction.displacement_fit.rotation import rigid_rotation, turned_back
from extraction.displacement_fit.samples import EXPANSION, Samples, gather, outliers, usable_rows
from extraction.eigenpairs.williams import WilliamsSeries, notch_series
from extraction.sharp.series_fit import as_coefficients
from specimens.base.arrays import Array, norm
from specimens.base.errors import InputError
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Notch

FEWEST_POINTS = 40
_TERM_COUNTS = (3, 5, 7, 10, 13, 17, 22, 28)


@dataclass(frozen=True)
class FitOptions:
    """Options that are None are chosen automatically.

    `margin` is the width of the strip that is left out along each face, in mm.
    """

    ring: tuple[float, float] | None = None
    terms: int | None = None
    margin: float = 0.0
    refine_tip: bool = False
    symmetric: bool = False


@dataclass(frozen=True, eq=False)
class MapFit:
    """A fitted series. `errors` are absolute. `residuals` are the misfits at the map's `rows`."""

    notch: Notch
    series: WilliamsSeries
    coefficients: Array
    errors: Array
    terms: int
    #: The two leading terms' error, as a share of their size.
    relative_error: float
    ring: tuple[float, float]
    rows: Array
    residuals: Array
    #: The map's rows inside the ring that were left out as outliers.
    outliers: Array
    #: The root mean square of the fitted displacement without its rigid motion, in mm.
    deformation: float
    #: The rigid rotation in radians, and the uniform expansion as a strain.
    rotation: float
    expansion: float
    #: The corrections that the map suggests: of the tip alone, and of the tip and the direction.
    shift: Correction
    turn: Correction

    @property
    def tip_error(self) -> Array:
        """The uncertainty of a refined tip along e1 and e2, in mm."""
        return 3 * self.shift.deviations + np.abs(self.shift.step)


def fit_map(
    notch: Notch, elasticity: Elasticity, points: Array, displacement: Array, options: FitOptions
) -> MapFit:
    """Fit Williams's series to finite displacements (n, 2) at undeformed points (n, 2)."""
    fit = _fit_in_place(notch, elasticity, points, displacement, options)
    for _ in range(12 if options.refine_tip else 0):
        step, deviations = fit.shift.step, fit.shift.deviations
        if (np.abs(step) <= deviations / 2 + 1e-7 * fit.ring[1]).all():
            break
        fit = _fit_in_place(
            fit.shift.applied_to(fit.notch), elasticity, points, displacement, options
        )
    return fit


def _fit_in_place(
    notch: Notch, elasticity: Elasticity, points: Array, displacement: Array, options: FitOptions
) -> MapFit:
    counts = [options.terms, options.terms * 4 // 3 + 2] if options.terms else [*_TERM_COUNTS]
    both_modes = notch_series(notch.half_angle, 2 * counts[-1] + 2)
    present = np.flatnonzero((both_modes.modes == 1) | (not options.symmetric))[: counts[-1]]
    series = both_modes[present]
    rows = usable_rows(notch, points, options.ring or (0, math.inf), options.margin)
    if len(rows) < FEWEST_POINTS:
        raise _too_few(len(rows), options)
    all_samples = gather(notch, series, elasticity, points, displacement, rows)
    outlying = outliers(all_samples)
    samples = all_samples.without(outlying)

    def choose(samples: Samples) -> Choice:
        choice = best_choice(samples, series, counts, whole=options.ring is not None)
        if choice is None:
            raise _too_few(len(rows), options)
        return choice

    choice = choose(samples)
    rotation, is_finite, turn_error = rigid_rotation(samples, choice)
    if is_finite:
        samples = turned_back(samples, rotation)
        choice = choose(samples)

    is_term = choice.columns >= samples.first_term
    columns = samples.columns[choice.rows][..., choice.columns]
    shift, turn = (
        correction(samples, choice, series, elasticity, turning=t) for t in (False, True)
    )
    turned = choice.refit(turned_back(samples, turn_error))[0] if turn_error else choice.multiples
    errors = (choice.errors + np.abs(turned - choice.multiples))[is_term]
    if options.refine_tip:
        errors = np.hypot(errors, 3 * shift.spread)
    if turn.significant.any():
        errors = errors + np.abs(turn.change)
    series, present = series[: choice.terms], present[: choice.terms]
    coefficients, bounds = np.zeros((2, present[-1] + 1), dtype=complex)
    scale = samples.reach**series.exponents
    coefficients[present] = as_coefficients(series, choice.multiples[is_term]) / scale
    bounds[present] = np.abs(as_coefficients(series, errors) / scale)
    radius = notch.polar(points)[0]
    inner, outer = radius[samples.rows[choice.rows][[0, -1]]]
    dropped = all_samples.rows[outlying]
    return MapFit(
        notch=notch,
        series=both_modes[: len(coefficients)],
        coefficients=coefficients,
        errors=bounds.real,
        terms=choice.terms,
        relative_error=leading_share(series, errors, choice.multiples[is_term]),
        ring=(float(inner), float(outer)),
        rows=samples.rows[choice.rows],
        residuals=norm(samples.values[choice.rows] - columns @ choice.multiples),
        outliers=dropped[(radius[dropped] >= inner) & (radius[dropped] <= outer)],
        deformation=choice.deformation(samples),
        rotation=float(rotation),
        expansion=float(choice.multiples[EXPANSION] / samples.reach),
        shift=shift,
        turn=turn,
    )


def _too_few(count: int, options: FitOptions) -> InputError:
    place = "in fit.ring" if options.ring else "around the tip"
    return InputError(
        f"The {count} usable points {place} are too few, or lie at too few radii, to fit "
        f"{options.terms or 'enough'} terms and check them. Export more points, widen the ring or "
        "ask for fewer terms, and check notch.tip and its unit."
    )
