"""Choose the ring of points and the number of terms that give the least uncertain GSIFs.

A choice's uncertainty is three standard deviations from the noise, plus twice the largest change in
its result with more terms, a larger inner radius, a smaller outer radius, or the duals added.

A ring is made of bands of radius. Each band is reduced once to a triangular factor. One QR
factorisation of a ring's factors then gives its fits with every number of terms, so thousands of
choices cost little.
"""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, product

import numpy as np

from extraction.displacement_fit.samples import FIRST_DUAL, Samples, root_mean_square
from extraction.eigenpairs.williams import WilliamsSeries
from extraction.sharp.series_fit import solve_columns
from specimens.base.arrays import Array

_SPANS = (3, 4, 6, 8, 11, 15)
_PATCHES = 12
_DEVIATIONS, _DRIFTS = 3.0, 2.0


@dataclass(frozen=True, eq=False)
class Choice:
    """A fit to the samples' `rows`. The arrays have an entry for each of the `columns` used."""

    rows: slice
    terms: int
    columns: Array
    multiples: Array
    errors: Array
    #: The size of an uncorrelated noise that would cause the same error as the misfit does.
    noise: float
    #: The error of the two leading terms, as a share of their size.
    score: float

    def refit(self, samples: Samples) -> tuple[Array, float]:
        """Fit these rows and columns to other samples. Returns the multiples and squared misfit."""
        columns, values = samples.columns[self.rows][..., self.columns], samples.values[self.rows]
        multiples = solve_columns(columns, values)
        return multiples, float(np.sum((values - columns @ multiples) ** 2))

    def deformation(self, samples: Samples) -> float:
        """The root mean square of the series' own displacement, in mm."""
        is_term = self.columns >= samples.first_term
        columns = samples.columns[self.rows][..., self.columns[is_term]]
        return root_mean_square(columns @ self.multiples[is_term])


@dataclass(frozen=True)
class _Fits:
    """The fits to one ring with the first 1, 2, ... columns, as (column, fit)."""

    multiples: Array
    deviations: Array
    noise: Array


def best_choice(
    samples: Samples, series: WilliamsSeries, counts: list[int], whole: bool
) -> Choice | None:
    """The best ring and number of terms. With `whole`, the ring is all of the samples.

    The last of the term `counts` is used only to check the one before it.
    """
    bands = len(samples.starts) - 1
    factors = [_band_factors(samples, low, high) for low, high in pairwise(samples.starts)]
    widths = samples.first_term + np.cumsum(1 + series.is_complex)
    floor = 1e-14 * np.abs(samples.values).max()

    @cache
    def used(duals: bool, width: int) -> Array:
        columns = np.arange(width)
        return columns[duals | (columns < FIRST_DUAL) | (columns >= samples.first_term)]

    @cache
    def fits(low: int, high: int, duals: bool) -> _Fits:
        rows = 2 * (samples.starts[high] - samples.starts[low])
        return _nested_fits(factors[low:high], used(duals, widths[-1]), rows, floor)

    @cache
    def fit(low: int, high: int, duals: bool, count: int) -> tuple[Array, Array, float] | None:
        ring, columns = fits(low, high, duals), used(duals, widths[count - 1])
        last = len(columns) - 1
        if last >= len(ring.noise):
            return None
        padded = np.zeros((2, widths[-1]))
        padded[:, columns] = ring.multiples[: last + 1, last], ring.deviations[: last + 1, last]
        return padded[0], padded[1], ring.noise[last]

    def scored_choice(low: int, high: int, duals: bool, count: int, more: int) -> Choice | None:
        own = fit(low, high, duals, count)
        others = [
            fit(low, high, duals, more),
            fit(low + min(2, high - low - 2), high, duals, count),
            fit(low, high - 1, duals, count),
            fit(low, high, True, count),
        ]
        moved = [other[0] for other in others if other is not None]
        if own is None or len(moved) < len(others):
            return None
        multiples, deviations, noise = own
        errors = _DEVIATIONS * deviations + _DRIFTS * np.abs(moved - multiples).max(axis=0)
        columns = used(duals, widths[count - 1])
        rows = slice(samples.starts[low], samples.starts[high])
        score = leading_share(series, errors[samples.first_term :], multiples[samples.first_term :])
        return Choice(rows, count, columns, multiples[columns], errors[columns], noise, score)

    # Near the tip of a graded mesh, neighbouring rings are alike, so only every sixth is tried.
    tops = [high for high in range(3, bands + 1) if high > bands - 14 or high % 6 == 0]
    rings = {(max(high - span, 0), high) for high in tops for span in _SPANS}
    if whole and rings:
        rings = {(0, bands)}
    choices = (
        scored_choice(low, high, duals, *pair)
        for (low, high), duals, pair in product(sorted(rings), (False, True), pairwise(counts))
    )
    return min(filter(None, choices), key=lambda choice: choice.score, default=None)


def leading_share(series: WilliamsSeries, errors: Array, multiples: Array) -> float:
    """The relative error of the two leading terms, from the errors of their fitted multiples."""
    leading = sorted(set(series.leading))
    columns = np.cumsum(1 + series.is_complex)[leading] - 1
    # The two GSIFs differ in their units, so compare the displacements that they cause.
    weights = 0.1 ** series.exponents[leading].real
    error, size = (math.hypot(*(weights * part[columns])) for part in (errors, multiples))
    return error / max(size, 1e-9 * error, 1e-300)


def _band_factors(samples: Samples, low: int, high: int) -> tuple[Array, Array]:
    """A band's columns and values: their triangular factor, and their sums over patches."""
    table = np.concatenate([samples.columns[low:high], samples.values[low:high, :, None]], axis=-1)
    patch = np.floor((samples.angle[low:high] / math.tau + 0.5) * _PATCHES)
    sums = np.tensordot(patch == np.arange(_PATCHES)[:, None], table, 1)
    triangle = np.asarray(np.linalg.qr(table.reshape(-1, table.shape[-1]), mode="r"))
    return triangle, sums.reshape(-1, table.shape[-1])


def _nested_fits(
    factors: list[tuple[Array, Array]], columns: Array, rows: int, floor: float
) -> _Fits:
    """The fits with 1, 2, ... columns, while there are at least two equations for each unknown."""
    picked = [*columns[: rows // 2], -1]
    stack, sums = (np.concatenate(part)[:, picked] for part in zip(*factors, strict=True))
    triangle = np.asarray(np.linalg.qr(stack, mode="r"))
    lengths = np.linalg.norm(triangle[:, :-1], axis=0)
    independent = np.abs(np.diag(triangle)[:-1]) > 1e-9 * lengths
    count = int(np.logical_and.accumulate(independent).sum())
    inverse = np.linalg.inv(triangle[:count, :count] / lengths[:count]) / lengths[:count, None]
    projections = triangle[:, -1]
    squares = np.cumsum(projections[::-1] ** 2)[::-1][1 : count + 1]
    scattered = squares / (rows - np.arange(1, count + 1))
    # Correlated errors do not average out. They show in the misfit's sums over angular patches.
    patches = sums[:, :count] @ inverse
    misfits = sums[:, -1:] - np.cumsum(patches * projections[:count], axis=1)
    freedom = np.maximum(rows - np.cumsum((patches**2).sum(axis=0)), 1)
    noise = np.sqrt(np.maximum(scattered, (misfits**2).sum(axis=0) / freedom)) + floor
    multiples = np.cumsum(inverse * projections[:count], axis=1)
    return _Fits(multiples, noise * np.sqrt(np.cumsum(inverse**2, axis=1)), noise)
