"""The terms of the series at a corner."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from extraction.eigenpairs.series import Series
from gsif.io.tables.table import Table
from gsif.results.fields import filled_table
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose


@dataclass(frozen=True, kw_only=True)
class Term:
    """One term of the series at a corner.

    Attributes:
        exponent: The real part of α. The term's stresses go as r^(α−1).
        exponent_imag: Its imaginary part.
        coefficient: The real part of its coefficient, in MPa mm^(1−α).
        coefficient_imag: Its imaginary part.
        error: A bound on the coefficient's error.
        mode: 1 if it is symmetric about the bisector, and 2 if it is antisymmetric.
        normaliser: The stress that equals the coefficient at r = 1 mm.
    """

    exponent: float
    exponent_imag: float = 0.0
    coefficient: float | None = None
    coefficient_imag: float | None = None
    error: float | None = None
    mode: int | None = None
    normaliser: str | None = None


def terms_of(
    series: Series, coefficients: Array | None = None, errors: Array | None = None
) -> list[Term]:
    """Return a series' terms, with coefficients and bounds if a load gives them any."""
    terms = []
    for row, (alpha, normaliser) in enumerate(
        zip(series.exponents.tolist(), series.normalisers, strict=True)
    ):
        term = Term(
            exponent=alpha.real,
            exponent_imag=alpha.imag,
            mode=int(series.modes[row]) or None,
            normaliser=normaliser,
        )
        if coefficients is not None and errors is not None and not series.logarithmic[row]:
            value, error = complex(coefficients[row]), float(abs(errors[row]))
            term = replace(term, coefficient=value.real, coefficient_imag=value.imag, error=error)
        terms.append(term)
    return terms


def logarithm_warnings(series: Series) -> list[Diagnostic]:
    return [
        diagnose("logarithmic-term", exponent=a.real) for a in series.exponents[series.logarithmic]
    ]


def terms_table(terms: Sequence[Term], title: str) -> Table:
    def written(real: float, imaginary: float | None) -> str:
        return f"{real:.7g} {imaginary:+.7g}i" if imaginary else f"{real + 0.0:.7g}"

    rows = [
        {
            "mode": {1: "I", 2: "II"}.get(term.mode or 0),
            "α": written(term.exponent, term.exponent_imag),
            "A [MPa mm^(1−α)]": None
            if term.coefficient is None
            else written(term.coefficient, term.coefficient_imag),
            "error": None if term.error is None else f"{term.error:.1e}",
        }
        for term in terms
    ]
    return filled_table(rows, title)
