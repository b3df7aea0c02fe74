"""Coefficients by fitting the series to displacements: a route that needs no dual function."""

import numpy as np

from extraction.eigenfunctions import Series
from specimens.arrays import Array, heading, left_of
from specimens.materials import Elasticity
from specimens.outline import Notch


def fit_series(
    notch: Notch, series: Series, elasticity: Elasticity, points: Array, displacement: Array
) -> Array:
    """The complex coefficients that, with a rigid motion, best match the displacements (n, 2)."""
    radius, angle = notch.polar(points)
    reach = radius.max()
    outwards = heading(angle)
    local = displacement @ notch.frame.T
    polar = np.stack([(local * outwards).sum(-1), (local * left_of(outwards)).sum(-1)], axis=-1)
    terms = series.fields(radius / reach, angle, elasticity)[1]
    along = outwards * np.array([1, -1])
    rigid = [along, left_of(along), np.stack([0 * radius, radius], axis=-1)]
    columns = np.concatenate([terms.real, -terms[series.is_complex].imag, rigid])
    columns = columns.reshape(len(columns), -1).T
    norms = np.linalg.norm(columns, axis=0)
    fitted = np.linalg.lstsq(columns / norms, polar.ravel(), rcond=1e-13)[0] / norms
    coefficients = fitted[: len(series)].astype(complex)
    coefficients[series.is_complex] += 1j * fitted[len(series) : -3]
    return coefficients / reach**series.exponents
