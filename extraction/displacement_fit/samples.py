"""Scattered displacements around a tip, sorted into bands of radius and cleared of outliers."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from extraction.eigenpairs.williams import WilliamsSeries
from extraction.sharp.series_fit import polar_components, rigid_columns, solve_columns, term_columns
from specimens.base.arrays import Array, norm
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Notch

#: The first columns: three of rigid motion, a uniform expansion, and the leading terms' duals.
ROTATION, EXPANSION, FIRST_DUAL = 2, 3, 4
#: A band keeps no more points than this, so that cost does not grow with the map's size.
FULLEST_BAND = 6000
_FEWEST_IN_BAND = 8
# Closer to the line of a crack, a point could belong to either face.
_WIDEST_ANGLE = math.radians(176)
_OUTLYING = 5.0


@dataclass(frozen=True, eq=False)
class Samples:
    """The points in order of radius. Band k has the rows from `starts[k]` to `starts[k + 1]`.

    `rows` are the points' indices in the user's arrays. `columns` (point, 2, column) are the
    model's polar displacements, with radii in units of the largest radius, `reach`. `values` are
    the measured polar displacements. The series' terms start at the column `first_term`.
    """

    rows: Array
    starts: Array
    reach: float
    angle: Array
    columns: Array
    values: Array
    first_term: int

    def without(self, dropped: Array) -> "Samples":
        starts = np.unique(np.concatenate([[0], np.cumsum(~dropped)])[self.starts])
        kept = {name: vars(self)[name][~dropped] for name in ("rows", "angle", "columns", "values")}
        return replace(self, starts=starts, **kept)


def usable_rows(notch: Notch, points: Array, ring: tuple[float, float], margin: float) -> Array:
    """The points in the material and the ring, `margin` or more from the faces, by radius."""
    radius, angle = notch.polar(points)
    from_face = notch.half_angle - np.abs(angle)
    clear = radius * np.sin(np.minimum(from_face + 1e-3, math.pi / 2)) >= margin
    in_ring = (radius > max(ring[0], 1e-9 * radius.max())) & (radius <= ring[1])
    rows = np.flatnonzero(clear & in_ring & (np.abs(angle) <= _WIDEST_ANGLE))
    return rows[np.argsort(radius[rows], kind="stable")]


def banded(radius: Array) -> tuple[Array, Array]:
    """Which of the sorted radii to keep, and where each band starts among those."""
    count = max(math.ceil(2 * math.log2(radius[-1] / radius[0])), 6)
    # The shift keeps the circles of nodes in a graded mesh off the edges.
    edges = np.geomspace(radius[0], radius[-1], count + 1)[1:-1] * (1 + 1e-4)
    starts = [0]
    for start in np.searchsorted(radius, edges):
        if min(start - starts[-1], len(radius) - start) >= _FEWEST_IN_BAND:
            starts.append(int(start))
    random = np.random.default_rng(0)
    bands = [
        low + np.sort(random.permutation(high - low)[:FULLEST_BAND])
        for low, high in pairwise([*starts, len(radius)])
    ]
    return np.concatenate(bands), np.cumsum([0, *map(len, bands)])


def model_columns(
    series: WilliamsSeries, elasticity: Elasticity, radius: Array, angle: Array
) -> Array:
    """The model's displacements: rigid motion, a uniform expansion, the duals and the series.

    A uniform expansion stands for heating, or for a specimen that nears the camera. The duals stand
    for whatever departs from the series close to the tip: coarse elements, a root radius, yielding.
    """
    expansion = np.stack([radius, 0 * radius], axis=-1)[..., None]
    duals = series[sorted(set(series.leading))].dual()
    terms = [term_columns(part, elasticity, radius, angle) for part in (duals, series)]
    return np.concatenate([rigid_columns(radius, angle), expansion, *terms], axis=-1)


def gather(
    notch: Notch,
    series: WilliamsSeries,
    elasticity: Elasticity,
    points: Array,
    displacement: Array,
    rows: Array,
) -> Samples:
    """Build the samples from the `rows` that `usable_rows` chose."""
    radius, angle = notch.polar(points[rows])
    kept, starts = banded(radius)
    rows, radius, angle = rows[kept], radius[kept], angle[kept]
    columns = model_columns(series, elasticity, radius / radius[-1], angle)
    values = polar_components(displacement[rows] @ notch.frame.T, angle)
    first_term = FIRST_DUAL + len(set(series.leading))
    return Samples(rows, starts, float(radius[-1]), angle, columns, values, first_term)


def root_mean_square(vectors: Array) -> float:
    return float(np.sqrt(np.mean(norm(vectors) ** 2)))


def outliers(samples: Samples) -> Array:
    """Flag the points that lie far from a robust fit to the points at a similar radius."""
    stretches = [0]
    for start in samples.starts:
        if min(start - stretches[-1], len(samples.rows) - start) >= 100:
            stretches.append(start)
    flags = [
        _outlying(samples.columns[low:high], samples.values[low:high], samples.first_term)
        for low, high in pairwise([*stretches, len(samples.rows)])
    ]
    return np.concatenate(flags)


def _outlying(columns: Array, values: Array, first_term: int) -> Array:
    columns = columns[..., : first_term + min(16, len(values) // 6)]
    weights = np.ones(len(values))
    for _ in range(8):
        multiples = solve_columns(columns * weights[:, None, None], values * weights[:, None])
        misfit = norm(values - columns @ multiples)
        # A misfit that is small beside the deformation is no outlier, even if the rest fit exactly.
        deformation = columns[..., first_term:] @ multiples[first_term:]
        scale = max(np.median(misfit), 0.003 * np.median(norm(deformation)), 1e-300)
        previous, weights = weights, 1 / np.maximum(misfit / (2.5 * scale), 1)
        if np.abs(weights - previous).max() < 0.05:
            break
    return misfit > _OUTLYING * scale
