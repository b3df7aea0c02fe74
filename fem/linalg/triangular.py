"""BLAS's triangular solves, by name. Each works in place on an array in Fortran's order."""

from scipy.linalg.blas import dgemm, dsyrk, dtrsm

from specimens.base.arrays import Array

# SciPy's wrappers take twice as long over keywords, and a solve makes thousands of these calls.
_RIGHT = _LOWER = _TRANSPOSED = _IN_PLACE = 1
_AS_IT_IS = _OWN_DIAGONAL = 0


def forward(factor: Array, rows: Array) -> Array:
    """Replace each row x by L⁻¹ x, for the lower triangle L of `factor`."""
    return dtrsm(1.0, factor, rows, _RIGHT, _LOWER, _TRANSPOSED, _OWN_DIAGONAL, _IN_PLACE)


def backward(factor: Array, rows: Array) -> Array:
    """Replace each row x by L⁻ᵀ x."""
    return dtrsm(1.0, factor, rows, _RIGHT, _LOWER, _AS_IT_IS, _OWN_DIAGONAL, _IN_PLACE)


def downdate(matrix: Array, rows: Array) -> Array:
    """Subtract rows rowsᵀ from the matrix."""
    return dgemm(-1.0, rows, rows, 1.0, matrix, _AS_IT_IS, _TRANSPOSED, _IN_PLACE)


def lower_downdate(matrix: Array, rows: Array) -> Array:
    """Return a copy of the matrix, with rows rowsᵀ taken from its lower triangle."""
    return dsyrk(-1.0, rows, 1.0, matrix, _AS_IT_IS, _LOWER)
