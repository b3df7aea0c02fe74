"""Seeded random bodies of revolution: none may fail, and their error bounds must hold."""

import math

import numpy as np
import pytest

import gsif
from gsif.analysis.plane.solving import solve_specimen

QUICK = (0, 1, 2, 3)


def spread(random, least, most):
    return float(math.exp(random.uniform(math.log(least), math.log(most))))


def loads(random, radius):
    """One, two or all three, with nominal stresses of one order."""
    sizes = {"force": radius**2, "torque": radius**3, "moment": radius**3}
    names = random.choice(list(sizes), random.choice([1, 1, 2, 3]), replace=False)
    return {str(name): sizes[name] * spread(random, 0.2, 5) for name in names}


def bar(random, radius):
    bore = radius * random.choice([0, 0, spread(random, 0.02, 0.95)])
    depth = (radius - bore) * random.choice([spread(random, 0.01, 0.1), random.uniform(0.1, 0.98)])
    length = radius * random.uniform(3, 10)
    widest = min(math.degrees(2 * math.atan(0.3 * length / depth)), 170)
    notch = {
        "depth": depth,
        "opening": random.choice([0, random.uniform(0, widest)], p=[0.2, 0.8]),
        "radius": min(depth * spread(random, 0.01, 1), 0.05 * length) * (random.random() < 0.35),
    }
    specimen = {"kind": "round-bar", "diameter": 2 * radius, "length": length, "bore": 2 * bore}
    return {"specimen": specimen, "notch": notch, "load": loads(random, radius - depth)}


def shaft(random, radius):
    step = radius * spread(random, 0.05, 1.5)
    specimen = {
        "kind": "shouldered-shaft",
        "diameter": 2 * radius,
        "shoulder": 2 * (radius + step),
        "length": radius * random.uniform(5, 12),
        "bore": radius * random.choice([0, random.uniform(0.2, 1.8)]),
    }
    fillet = step * spread(random, 0.02, 0.9) * (random.random() < 0.5)
    return {"specimen": specimen, "notch": {"radius": fillet}, "load": loads(random, radius)}


def drawn(random, radius, side, more=None):
    """A bar whose `side` runs from its foot to its top, under loads on both ends."""
    (wide, low), (narrow, high) = side[0], side[-1]
    load = {"force": 0, "torque": 0, "moment": 0} | loads(random, radius)
    ends = [
        {"along": [[0, y], [x, y]]}
        | {"force": [0, s * load["force"]], "torque": s * load["torque"]}
        | {"moment": s * load["moment"]}
        for s, x, y in ((1, narrow, high), (-1, wide, low))
    ]
    specimen = {"kind": "outline", "points": [[0, low], *side, [0, high]]}
    return {"specimen": specimen | (more or {}), "boundary": ends}


def taper(random, radius):
    """A cone that meets a cylinder, at openings up to 170°, where mode II is far from singular."""
    step, slope = radius * random.uniform(0.1, 0.6), math.radians(random.uniform(10, 85))
    foot, wide = -step / math.tan(slope), radius + step
    side = [[wide, foot - 2 * radius], [wide, foot], [radius, 0], [radius, 3 * radius]]
    return drawn(random, radius, side)


def cone_crack(random, radius):
    """It leans, and starts from the surface or from neither side."""
    reach, lean = radius * random.uniform(0.1, 0.7), random.uniform(-1, 1)
    start = radius * random.choice([1, 0.9])
    crack = [[start, 0], [start - reach * math.cos(lean), reach * math.sin(lean)]]
    side = [[radius, -3 * radius], [radius, 3 * radius]]
    return drawn(random, radius, side, {"cracks": [crack]})


def hot_joint(random, radius):
    """A notched bar with a cap of another material, heated, and pressed in its notch."""
    depth, half = radius * random.uniform(0.1, 0.6), radius * random.uniform(0.05, 0.6)
    notch = [[radius, -half], [radius - depth, 0], [radius, 0.5 * half]]
    tables = drawn(random, radius, [[radius, -3 * radius], *notch, [radius, 3 * radius]])
    tables["boundary"].append({"along": notch, "pressure": random.uniform(0.1, 2)})
    level, far = radius * random.uniform(0.5, 1.5), 4 * radius
    other = {"E": 3000 * spread(random, 0.1, 10), "nu": random.uniform(0.1, 0.4), "expansion": 2e-5}
    cap = {"points": [[-far, level], [far, level], [far, far], [-far, far]], "material": other}
    return tables | {"region": [cap], "load": {"temperature": random.uniform(-30, 30)}}


def curved_shoulder(random, radius):
    """A heated step whose face bulges, from a right angle to nearly none."""
    step, slope = radius * random.uniform(0.2, 0.6), math.radians(random.uniform(5, 70))
    foot, wide, bulge = -step * math.tan(slope), radius + step, random.uniform(0.02, 0.08)
    arc = {"through": [radius + step / 2 - bulge * foot, foot / 2 + bulge * step]}
    side = [[wide, foot - 2 * radius], [wide, foot], arc, [radius, 0], [radius, 3 * radius]]
    return drawn(random, radius, side) | {"load": {"temperature": random.uniform(-30, 30)}}


def random_tables(seed):
    random = np.random.default_rng([17, seed])
    shape = (bar, shaft, taper, cone_crack, bar, hot_joint, curved_shoulder)[seed % 7]
    material = {"E": 3000, "nu": random.uniform(0, 0.45), "expansion": 6e-5}
    tolerance = 10.0 ** -random.integers(3, 7)
    return shape(random, spread(random, 0.5, 200)) | {"material": material}, tolerance


def readings(tables, tolerance):
    """Each GSIF and peak stress with its bound, and the relative bound that was reached."""
    analysis = {"plane": "axisymmetric", "tolerance": tolerance, "criteria": []}
    case = gsif.make_case(**tables, analysis=analysis)
    solved, found = solve_specimen(case, case.build_specimen()), []
    for notch in solved.outline.features:
        if notch.root:
            root = solved.root(notch)[0]
            found.append(solved.magnitude * np.array([root.peak_stress, root.peak_error]))
        else:
            tip = solved.tip(notch)
            found += [*zip(tip.gsifs, tip.gsif_errors, strict=True), tip.mode_iii_gsif or (0, 0)]
    return *np.array(found).T, solved.solution.relative_error


@pytest.mark.parametrize(
    "seed", [pytest.param(n, marks=[] if n in QUICK else pytest.mark.slow) for n in range(100)]
)
def test_the_error_bound_holds(seed):
    tables, tolerance = random_tables(seed)
    values, bounds, reached = readings(tables, tolerance)
    finer, finer_bounds, finer_reached = readings(tables, tolerance / 100)
    assert reached <= tolerance
    assert finer_reached <= tolerance / 5
    assert (np.abs(values - finer) <= bounds + finer_bounds).all()
