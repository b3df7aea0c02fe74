"""The shortest product of powers and a polynomial that follows some values closely enough."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from specimens.base.arrays import Array

_HIGHEST_DEGREE, _MOST_TERMS = 7, 24
_POWERS, _COMPLEMENTS = (0, -0.5, 0.5, -1, 1), (0, -0.5, -1, -1.5, -2, 1, 1.5, 2)
_WIDE = 10  # the ratio of a variable's ends from which its square root is tried too


@dataclass(frozen=True)
class Expansion:
    """Π x^p (1 − x)^q over the variables, times a sum of terms. `error` is relative."""

    powers: tuple[float, ...]
    complements: tuple[float, ...]
    terms: tuple[tuple[float, ...], ...] = ()
    coefficients: tuple[float, ...] = ()
    error: float = np.inf

    def design_matrix(self, points: Array) -> Array:
        factor = np.prod(points**self.powers * (1 - points) ** self.complements, axis=1)
        return factor[:, None] * np.prod(points[:, None] ** np.array(self.terms), axis=2)

    def arithmetic(self, names: Sequence[str]) -> str:
        """As a case's formulas are written."""
        text = ""
        for coefficient, term in zip(self.coefficients, self.terms, strict=True):
            factors = [f"{abs(coefficient):.15g}", *_raised(names, term, 1)]
            text += f" {'-' if coefficient < 0 else '+'} {'*'.join(factors)}"
        text = text[3:] if text[1] == "+" else f"-{text[3:]}"
        bases = [*names, *(f"(1 - {name})" for name in names)]
        above, below = (_raised(bases, self.powers + self.complements, sign) for sign in (1, -1))
        if self.terms[1:] and (above or below):
            text = f"({text})"
        below = [f"({'*'.join(below)})"] if below[1:] else below
        return "/".join(["*".join([text, *above]), *below])


def _raised(bases: Sequence[str], powers: Sequence[float], sign: int) -> list[str]:
    pairs = zip(bases, (sign * power for power in powers), strict=True)
    return [base if power == 1 else f"{base}^{power:g}" for base, power in pairs if power > 0]


def error_scale(values: Array) -> Array:
    """What an error is relative to: each value, or the greatest where they come near to zero."""
    sizes = np.abs(values)
    has_one_sign = np.ptp(np.sign(values)) == 0 and sizes.min() > 1e-4 * sizes.max()
    return sizes if has_one_sign else np.full_like(sizes, sizes.max())


def shortest(points: Array, values: Array, within: float, is_ratio: Sequence[bool]) -> Expansion:
    """`points` has a column for each variable. Only a ratio of sizes may have a power in front."""
    count = points.shape[1]
    low, high = points.min(axis=0), points.max(axis=0)
    steps = [0.5 if is_ratio[n] and 0 <= _WIDE * low[n] <= high[n] else 1 for n in range(count)]
    degrees = product(*(np.arange(0, _HIGHEST_DEGREE + step, step).tolist() for step in steps))
    terms = tuple(sorted((term for term in degrees if sum(term) <= _HIGHEST_DEGREE), key=sum))

    def fitted(exponents: tuple[float, ...]) -> Expansion:
        return _selected(
            Expansion(exponents[:count], exponents[count:], terms), points, values, within
        )

    def rank(each: Expansion) -> tuple[float, float, float]:
        """Close enough, and then short and of low degree."""
        in_front = np.count_nonzero(each.powers + each.complements)
        length = len(each.terms) + 0.4 * in_front + 0.1 * float(np.sum(each.terms))
        return max(each.error, within), length, each.error

    best = fitted((0,) * 2 * count)
    for n in np.flatnonzero(is_ratio):
        powers = _POWERS if low[n] > 0 else (0,)
        complements = _COMPLEMENTS if low[n] >= 0 and 0.3 < high[n] < 1 else (0,)
        now = np.array([best.powers, best.complements], dtype=float)
        for pair in product(powers, complements):
            now[:, n] = pair
            best = min(best, fitted(tuple(now.ravel().tolist())), key=rank)
    return _rounded(best, points, values, within)


def _selected(whole: Expansion, points: Array, values: Array, within: float) -> Expansion:
    """Add the term that helps most until they suffice, then drop those that are not needed."""
    scale = error_scale(values)
    matrix, target = whole.design_matrix(points) / scale[:, None], values / scale
    norms = np.linalg.norm(matrix, axis=0)
    matrix /= norms

    def solved(chosen: list[int]) -> tuple[Array, float]:
        coefficients = np.linalg.lstsq(matrix[:, chosen], target)[0]
        return coefficients, float(np.abs(matrix[:, chosen] @ coefficients - target).max())

    chosen: list[int] = []
    rest, residual = matrix.copy(), target.copy()
    # Of terms that help about equally, the lower degree wins.
    favour = 0.97 ** np.sum(whole.terms, axis=1)
    while np.abs(residual).max() > within and len(chosen) < min(_MOST_TERMS, len(whole.terms)):
        lengths = np.linalg.norm(rest, axis=0)
        gains = favour * np.abs(residual @ rest) / np.where(lengths > 1e-7, lengths, np.inf)
        if not gains.max():
            break
        chosen.append(int(np.argmax(gains)))
        direction = rest[:, chosen[-1]] / lengths[chosen[-1]]
        residual -= direction * (direction @ residual)
        rest -= np.outer(direction, direction @ rest)
    for term in sorted(chosen, reverse=True):
        fewer = [other for other in chosen if other != term]
        chosen = fewer if fewer and solved(fewer)[1] <= within else chosen
    chosen.sort()
    coefficients, error = solved(chosen)
    terms = tuple(whole.terms[n] for n in chosen)
    unscaled = tuple(coefficients / norms[chosen])
    return replace(whole, terms=terms, coefficients=unscaled, error=error)


def _rounded(exact: Expansion, points: Array, values: Array, within: float) -> Expansion:
    """With the fewest digits that keep it within the limit, or else as good as it is."""
    matrix = exact.design_matrix(points)
    for digits in range(3, 16):
        coefficients = tuple(float(f"{each:.{digits}g}") for each in exact.coefficients)
        error = float((np.abs(matrix @ coefficients - values) / error_scale(values)).max())
        if error <= (within if exact.error <= within else 1.05 * exact.error):
            break
    return replace(exact, coefficients=coefficients, error=error)
