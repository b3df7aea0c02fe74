"""The result for a wedge: exponents, with no coefficients."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from gsif.io.tables.table import Row, Table
from gsif.results.fields import filled_table, unlisted
from gsif.results.notches.common import NotchResult
from gsif.results.notches.terms import Term
from gsif.results.result import Result

if TYPE_CHECKING:
    from extraction.eigenpairs.wedge import WedgeSeries


@dataclass(frozen=True, kw_only=True)
class WedgeTerm(Term):
    """One term of a wedge's series.

    Attributes:
        exponent_error: A bound on the exponent's error.
        logarithmic: Whether its stress also has a part in r^(α−1) ln r.
    """

    exponent_error: float
    logarithmic: bool


@dataclass(frozen=True, kw_only=True)
class WedgeNotch(NotchResult):
    """The apex of a wedge.

    Attributes:
        terms: Its exponents, with no coefficients.
    """

    terms: Sequence[WedgeTerm]
    series: "WedgeSeries" = unlisted()

    def tables(self, label: str) -> dict[str, Table]:
        rows: list[Row] = [
            {
                "Re α": f"{term.exponent:.9f}",
                "Im α": f"±{term.exponent_imag:.9f}" if term.exponent_imag else None,
                "error": f"{term.exponent_error:.0e}",
                "stress": _nature(term),
            }
            for term in self.terms
        ]
        return {"terms": filled_table(rows, "Exponents: stresses go as r^(α−1)")}


@dataclass(frozen=True, kw_only=True, repr=False)
class WedgeResult(Result):
    """The result for a wedge, whose one notch is its apex."""

    notches: Sequence[WedgeNotch]


def _nature(term: WedgeTerm) -> str:
    gap = term.exponent - 1
    order = "finite" if abs(gap) <= term.exponent_error else "singular" if gap < 0 else "vanishing"
    traits = {"oscillating": term.exponent_imag, "logarithmic": term.logarithmic}
    return ", ".join([order, *(name for name in traits if traits[name])])
