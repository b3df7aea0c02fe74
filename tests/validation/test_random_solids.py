"""The error that a solid reports covers its distance from a much tighter solve."""

import numpy as np
import pytest

import gsif


def random_solid(seed):
    """A bar in bending for an even seed, and a plate in tension for an odd one."""
    rng = np.random.default_rng(seed)
    specimen = {"length": 140, "thickness": 10 ** rng.uniform(0.3, 1.4)}
    notch = {
        "opening": rng.choice([0, *rng.uniform(5, (100, 100, 140))]),
        "inclination": rng.choice([0, *rng.uniform(-60, 60, 4)]),
    }
    if seed % 2:
        specimen |= {"kind": "tension", "width": 20}
        notch |= {"depth": rng.uniform(1, 8), "sides": int(rng.integers(1, 3))}
    else:
        specimen |= {"kind": "bend", "height": 20, "span": 120, "inner_span": rng.choice([0, 50])}
        notch |= {"depth": rng.uniform(1.5, 14), "offset": rng.choice([0, 0, 8])}
    material = {"E": 1, "nu": rng.uniform(0.1, 0.42)}
    analysis = {"dimension": 3, "criteria": []}
    return gsif.make_case(specimen=specimen, notch=notch, material=material, analysis=analysis)


def share_of_error(seed, tolerance=0.01):
    """The worst difference from the tighter solve, over the error reported at the same place."""
    case = random_solid(seed)
    rough, fine = (gsif.analyse(case.replace({"analysis.tolerance": t})) for t in (tolerance, 5e-4))
    assert fine.solver["degree"] > rough.solver["degree"]
    edges = [(a.functions, b.functions) for a, b in zip(rough.notches, fine.notches, strict=True)]
    return max((np.abs(a.values - b.values) / a.errors).max() for a, b in edges)


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 12))]
)
def test_the_errors_cover_a_tighter_solve(seed):
    assert share_of_error(seed) <= 1
