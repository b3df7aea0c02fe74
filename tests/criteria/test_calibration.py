import numpy as np
import pytest

from criteria.calibration import fit_constants, geometric_mean

# Williams' exponents at openings of 0°, 60°, 90°, 120° and 150°, three tests each.
ALPHAS = np.repeat([0.5, 0.5122, 0.5445, 0.6157, 0.7520], 3)
TRUTH = np.array([124.0, 32.5])
START = np.array([50.0, 80.0])


def power_law(alphas):
    return lambda c: c[0] ** (2 * alphas - 1) * c[1] ** (2 - 2 * alphas)


def blunt(constants):
    """Not a power law: a notch whose root radius competes with the material's length."""
    strength, toughness = constants
    return np.sqrt(toughness**2 + strength**2 * np.repeat([0, 0.03, 0.1, 0.3, 1], 3))


def fit(measured, alphas=ALPHAS):
    return fit_constants(power_law(alphas), START, measured, list(alphas))


def scattered(loads, seed):
    return loads * np.random.default_rng(seed).lognormal(0, 0.05, len(loads))


@pytest.mark.parametrize("model", [power_law(ALPHAS), blunt])
def test_constants_are_recovered_from_exact_tests(model):
    found = fit_constants(model, START, model(TRUTH), list(ALPHAS))
    assert found.converged
    assert [each.value for each in found.constants] == pytest.approx(TRUTH, rel=2e-5)


@pytest.mark.parametrize("model", [power_law(ALPHAS), blunt])
def test_intervals_cover_the_truth_at_the_stated_rate(model):
    trials, covered = 600, np.zeros(2)
    for seed in range(trials):
        found = fit_constants(model, START, scattered(model(TRUTH), seed), list(ALPHAS))
        low, high = np.transpose([each.interval for each in found.constants])
        covered += (low < TRUTH) & (high > TRUTH)
    # Three binomial standard deviations.
    assert covered / trials == pytest.approx([0.95, 0.95], abs=3 * np.sqrt(0.95 * 0.05 / trials))


def test_left_out_errors_are_those_of_fitting_again():
    measured = scattered(power_law(ALPHAS)(TRUTH), 1)
    found = fit(measured)
    for errors, out in ((found.test_left_out, [13]), (found.geometry_left_out, [6, 7, 8])):
        rest = fit(np.delete(measured, out), np.delete(ALPHAS, out))
        predicted = power_law(ALPHAS[out])([each.value for each in rest.constants])
        assert errors[out] == pytest.approx(predicted / measured[out] - 1, abs=2e-5)


def test_one_opening_cannot_separate_strength_from_toughness():
    alphas = np.full(8, 0.6157)
    found = fit(scattered(power_law(alphas)(TRUTH), 2), alphas)
    assert found.constants == ()
    assert found.exponents == pytest.approx([0.2314, 0.7686])


def test_two_tests_give_two_constants_and_no_interval():
    alphas = np.array([0.5, 0.752])
    found = fit(power_law(alphas)(TRUTH), alphas)
    assert [each.interval for each in found.constants] == [None, None]
    assert np.isnan(found.test_left_out).all()


def test_a_geometry_that_the_model_misses_shows_as_lack_of_fit():
    measured = scattered(power_law(ALPHAS)(TRUTH), 3)
    assert fit(measured).lack_of_fit > 0.01
    assert fit(measured * np.where(ALPHAS == 0.5445, 1.4, 1)).lack_of_fit < 0.001


def test_the_geometric_mean_has_student_s_interval():
    mean = geometric_mean(np.exp([-0.1, 0.0, 0.1]))
    half = 4.30265 * 0.1 / np.sqrt(3)  # Student's t at 97.5 % and two degrees of freedom
    assert (mean.value, *mean.interval) == pytest.approx(np.exp([0, -half, half]), rel=1e-5)
