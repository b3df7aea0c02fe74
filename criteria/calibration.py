"""Material constants from measured failure loads, by least squares on their logarithms.

Scatter in brittle failure is proportional to the load, and at a sharp notch in mode I the
one-term criteria are power laws, P ∝ σc^(2α−1) KIc^(2−2α). In logarithms the fit is then linear,
so its intervals and its left-out errors are exact. Otherwise they are those of the tangent model.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from specimens.base.arrays import Array

CONFIDENCE = 0.95

# A constant is undetermined if changing it by a factor of e changes the loads by under 1 %.
# No criterion is more accurate than that.
_LEAST_SENSITIVITY = 0.01
_DIFFERENCE = 0.01
_CONVERGED = 1e-5
_MAX_STEPS = 40


@dataclass(frozen=True)
class Estimate:
    """A value and its confidence interval, which is None if no test is left to show scatter."""

    value: float
    interval: tuple[float, float] | None


@dataclass(frozen=True)
class Fit:
    """Fitted constants, with each test's error as predicted / measured − 1.

    `constants` is empty if the tests do not determine them all. The tests best determine the
    product of the constants raised to `exponents`. `test_left_out` and `geometry_left_out` are
    cross-validation errors, which are NaN where the other tests determine no prediction.
    `lack_of_fit` is the p-value of an F test of the misfit between geometries against the scatter
    within them. It is None if there are too few repeats.
    """

    constants: tuple[Estimate, ...]
    exponents: Array
    errors: Array
    test_left_out: Array
    geometry_left_out: Array
    lack_of_fit: float | None
    converged: bool
    #: Where the search ended, whether or not the tests determine it.
    last: Array

    def unsettled(self) -> "Fit":
        """This fit marked as not converged, with no constants and no cross-validation errors."""
        blank = np.full(len(self.errors), np.nan)
        return replace(
            self, constants=(), test_left_out=blank, geometry_left_out=blank, converged=False
        )


def fit_constants(
    predict: Callable[[Array], Array], start: Array, measured: Array, geometries: Sequence[Hashable]
) -> Fit:
    """Fit positive constants so that `predict(constants)` matches the `measured` loads.

    Outside its range, `predict` may give NaN.
    """

    def misfit(logs: Array) -> Array:
        return np.log(predict(np.exp(logs)) / measured)

    logs, residual, slopes, converged = _gauss_newton(misfit, np.log(start))
    spare = len(measured) - len(start)
    constants: tuple[Estimate, ...] = ()
    if _rank(slopes) == len(start):
        variances = np.diag(np.linalg.inv(slopes.T @ slopes))
        constants = tuple(
            _estimate(value, variance, residual, spare)
            for value, variance in zip(logs, variances, strict=True)
        )
    labels = {name: number for number, name in enumerate(dict.fromkeys(geometries))}
    groups = np.array([labels[name] for name in geometries])
    fit = Fit(
        constants,
        slopes.mean(axis=0),
        np.expm1(residual),
        _left_out(residual, slopes, np.arange(len(measured))),
        _left_out(residual, slopes, groups),
        _lack_of_fit(residual, groups, _rank(slopes)),
        converged,
        np.exp(logs),
    )
    return fit if converged else fit.unsettled()


def geometric_mean(values: Array) -> Estimate:
    """The fit of one constant that each test measures directly, such as Dunn's critical GSIF."""
    logs = np.log(values)
    return _estimate(logs.mean(), 1 / len(logs), logs - logs.mean(), len(logs) - 1)


def root_mean_square(errors: Array | Sequence[float]) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))


def _gauss_newton(
    misfit: Callable[[Array], Array], logs: Array
) -> tuple[Array, Array, Array, bool]:
    """Minimise the misfit. Returns the logarithms, residuals, Jacobian, and whether it converged.

    It steps only in the directions that the tests determine.
    """
    residual = misfit(logs)
    for _ in range(_MAX_STEPS):
        nudges = _DIFFERENCE * np.eye(len(logs))
        slopes = np.column_stack([misfit(logs + d) - misfit(logs - d) for d in nudges])
        slopes /= 2 * _DIFFERENCE
        if not np.isfinite(slopes).all():  # the search has run to the edge of the model's range
            return logs, residual, np.zeros_like(slopes), False
        step = -_pseudo_inverse(slopes) @ residual
        step /= max(1.0, np.abs(step).max())
        while np.abs(step).max() > _CONVERGED:
            trial = misfit(logs + step)
            if trial @ trial < residual @ residual:
                break
            step /= 2
        else:
            return logs, residual, slopes, True
        logs, residual = logs + step, trial
    return logs, residual, slopes, False


def _rank(slopes: Array) -> int:
    return int(np.linalg.matrix_rank(slopes, tol=_LEAST_SENSITIVITY * np.sqrt(len(slopes))))


def _pseudo_inverse(slopes: Array) -> Array:
    left, sizes, right = np.linalg.svd(slopes, full_matrices=False)
    rank = _rank(slopes)
    return right[:rank].T / sizes[:rank] @ left[:, :rank].T


def _estimate(log: float, variance_factor: float, residual: Array, spare: int) -> Estimate:
    from scipy.special import stdtrit

    if spare < 1:
        return Estimate(float(np.exp(log)), None)
    deviation = np.sqrt(variance_factor * (residual @ residual) / spare)
    half = stdtrit(spare, (1 + CONFIDENCE) / 2) * deviation
    with np.errstate(over="ignore"):
        return Estimate(float(np.exp(log)), (float(np.exp(log - half)), float(np.exp(log + half))))


def _left_out(residual: Array, slopes: Array, groups: Array) -> Array:
    """Each group's errors when the constants are fitted to the other groups alone."""
    errors = np.full(len(residual), np.nan)
    rank = _rank(slopes)
    for group in np.unique(groups):
        out = groups == group
        if not out.all() and _rank(slopes[~out]) >= rank:
            shift = _pseudo_inverse(slopes[~out]) @ residual[~out]
            errors[out] = np.expm1(residual[out] - slopes[out] @ shift)
    return errors


def _lack_of_fit(residual: Array, groups: Array, fitted: int) -> float | None:
    from scipy.special import fdtrc

    means = (np.bincount(groups, residual) / np.bincount(groups))[groups]
    within, between = np.sum((residual - means) ** 2), np.sum(means**2)
    count = len(np.unique(groups))
    repeats, spare = len(residual) - count, count - fitted
    if repeats < 1 or spare < 1 or within < 1e-20:
        return None
    return float(fdtrc(spare, repeats, (between / spare) / (within / repeats)))
