"""Seeded random cases of every plane kind: none may fail, and their error bounds must hold."""

import json
import math

import numpy as np
import pytest

import gsif

MATERIALS = ("pmma-2004", "alumina-2004", "graphite", "macor")


def spread(random, least, most):
    return float(math.exp(random.uniform(math.log(least), math.log(most))))


def edge_notch(random, across, widest_mouth):
    depth = across * random.choice([spread(random, 0.005, 0.1), random.uniform(0.1, 0.97)])
    widest = math.degrees(2 * math.atan(0.4 * widest_mouth / depth))
    opening = random.choice([0, random.uniform(0, min(widest, 178))], p=[0.15, 0.85])
    radius = min(depth * spread(random, 2e-3, 1), 0.05 * widest_mouth) * (random.random() < 0.3)
    return {"depth": depth, "opening": opening, "radius": radius}


def bend(random, size):
    span = size * random.uniform(2, 10)
    specimen = {"length": span * random.uniform(1, 1.3), "height": size, "span": span}
    specimen["inner_span"] = random.choice([0, span * random.uniform(0.2, 0.7)])
    offset = random.choice([0, span * random.uniform(-0.2, 0.2)])
    return {"specimen": specimen, "notch": edge_notch(random, size, span / 2) | {"offset": offset}}


def tension(random, size):
    length, sides = size * random.uniform(1, 8), int(random.integers(1, 3))
    notch = edge_notch(random, size / sides, length) | {"sides": sides}
    return {"specimen": {"length": length, "width": size}, "notch": notch}


def arcan(random, size):
    length = size * random.uniform(1, 3)
    load = {"force": 100, "angle": random.uniform(-90, 90)}
    notch = edge_notch(random, size / 2, length)
    return {"specimen": {"length": length, "width": size}, "notch": notch, "load": load}


def hole(random, size):
    across = size / 2 * spread(random, 0.02, 0.9)
    semi_axes = [across, min(across * spread(random, 0.1, 2), 0.8 * size)]
    return {"specimen": {"length": 2 * size, "width": size, "semi_axes": semi_axes}}


def outline(random, size):
    """A star-shaped polygon, clamped along one side and pushed on another."""
    count = int(random.integers(5, 10))
    angles = math.tau * (np.arange(count) + random.uniform(-0.3, 0.3, count)) / count
    radii = size * random.uniform(0.6, 1, count)
    radii[3] = 0.12 * size
    points = (radii * [np.cos(angles), np.sin(angles)]).T.tolist()
    pushed = {
        "along": points[2:4] if count < 6 else points[4:6],
        "traction": random.normal(size=2).tolist(),
    }
    return {
        "specimen": {"points": points},
        "boundary": [{"along": points[:2], "fix": "xy"}, pushed],
    }


def random_case(seed):
    random = np.random.default_rng(seed)
    kind = (bend, tension, arcan, hole, outline, bend, tension)[seed % 7]
    tables = kind(random, spread(random, 2, 500))
    tables["specimen"] |= {"kind": kind.__name__, "thickness": 3}
    analysis = {"plane": str(random.choice(["strain", "stress"]))}
    analysis["tolerance"] = spread(random, 1e-5, 1e-2)
    return gsif.make_case(**tables, material=str(random.choice(MATERIALS)), analysis=analysis)


def worst_share_of_the_bound(seed):
    """The greatest error over its bound, against a run that is a thousand times tighter."""
    case = random_case(seed)
    rough = json.loads(json.dumps(gsif.analyse(case).to_dict(), allow_nan=False))
    tighter = {"analysis.tolerance": case.analysis.tolerance / 1000, "analysis.criteria": []}
    fine = gsif.analyse(case.replace(tighter)).to_dict()
    return max(
        abs(ours[name] - truth[name]) / (ours[f"{name}_error"] + truth[f"{name}_error"] + 1e-300)
        for ours, truth in zip(rough["notches"], fine["notches"], strict=True)
        for name in ("A1", "A2", "peak_stress")
        if name in ours
    )


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 10)) for seed in range(500)]
)
def test_the_bound_holds(seed):
    assert worst_share_of_the_bound(seed) <= 1
