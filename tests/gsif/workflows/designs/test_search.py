import math

import numpy as np
import pytest

from gsif.workflows.designs.search import crossings, least, least_within


@pytest.mark.parametrize(
    ("curve", "roots", "jumps"),
    [
        (lambda u: math.sin(9 * u + 1), [(n * math.pi - 1) / 9 for n in (1, 2, 3)], []),
        (lambda u: (u - 0.29) * (u - 0.33) * 50, [0.29, 0.33], []),  # between two trials
        (lambda u: u - 0.5, [0.5], []),
        (lambda u: u - 1, [1], []),
        (lambda u: u + 1, [], []),
        (lambda u: 1 if u > 0.3 else -1, [], [0.3]),
        (lambda u: u - 0.56 if u < 0.57 else math.nan, [0.56], []),
        (lambda u: math.nan if 0.4 < u < 0.6 else u - 0.5, [], [0.5]),
    ],
)
def test_every_root_is_found_and_no_jump_is_taken_for_one(curve, roots, jumps):
    found_roots, found_jumps = crossings(curve)
    assert found_roots == pytest.approx(roots, abs=1e-6)
    assert found_jumps == pytest.approx(jumps, abs=0.01)


@pytest.mark.parametrize(
    ("cost", "best"),
    [
        (lambda x: min((x[0] - 0.2) ** 2, (x[0] - 0.8) ** 2 - 0.01), [0.8]),
        (lambda x: x[0], [0]),
        (lambda x: -x[0] if x[0] < 0.7 else math.nan, [0.7]),
        (lambda x: (x[0] - 0.3) ** 2 - x[1], [0.3, 1]),
        (lambda x: abs(x[0] - 2 * x[1] + 0.1) + (x[0] - 0.7) ** 2, [0.7, 0.4]),  # a ridge
        (lambda x: np.sum((x - [0.1, 0.4, 0.6, 0.8]) ** 2), [0.1, 0.4, 0.6, 0.8]),
    ],
)
def test_the_least_point_is_found(cost, best):
    assert least(cost, len(best)) == pytest.approx(best, abs=3e-3)


def test_targets_bound_the_least_point():
    def product(x):
        return 8 * x[0] * x[1] - 1

    def cost(x):
        return x[0] + 2 * x[1]

    # Lagrange's condition is x = 2y.
    assert least_within(cost, [product], [], 2) == pytest.approx([0.5, 0.25], abs=3e-3)
    assert least_within(cost, [], [product], 2) == pytest.approx([0.5, 0.25], abs=3e-3)
