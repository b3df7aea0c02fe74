"""Seeded random displacement maps with known GSIFs, which the stated uncertainty must cover."""

import json
import math

import meshio
import numpy as np
import pytest
from scipy.optimize import brentq

import gsif


def real_roots(angle, sign):
    """Of Williams's equation for a wedge of that angle, up to 3 and without the rotation's."""

    def residual(alpha):
        return math.sin(alpha * angle) + sign * alpha * math.sin(angle)

    steps = np.arange(0.4003, 3, 0.001)
    changes = np.flatnonzero(np.diff(np.sign([residual(alpha) for alpha in steps])))
    roots = [brentq(residual, *steps[i : i + 2], xtol=1e-15) for i in changes]
    return [root for root in roots if sign > 0 or abs(root - 1) > 1e-9]


def williams(z, alpha, sign, angle, kappa):
    """2μ (ux + i uy) from the potentials a z^α and b z^α, and σθθ or σrθ at z = 1."""
    a = 1 if sign > 0 else 1j
    b = -a * (alpha * math.cos(angle) + sign * math.cos(alpha * angle))
    u = kappa * a * z**alpha - np.conj(a * alpha * z ** (alpha - 1) * z.conj() + b * z**alpha)
    return u, alpha * (alpha + sign + (b / a).real)


def random_points(random):
    """In a square or a disc of about unit radius, around the tip."""
    side = int(random.integers(24, 70))
    line = np.linspace(-1, 1, side)
    layouts = (
        (line + 1j * line[:, None] + random.uniform(-0.3, 0.3, 2) @ [1, 1j]).ravel(),
        random.uniform(-1, 1, (side**2, 2)) @ [1, 1j],
        np.outer(np.geomspace(1e-3, 1, side), np.exp(3.1j * line)).ravel(),
    )
    return layouts[random.integers(3)]


def write_map(path, points, displacement):
    table = np.column_stack([points.real, points.imag, displacement.real, displacement.imag])
    if path.suffix == ".vtu":
        cells = [("vertex", np.arange(len(table))[:, None])]
        place, motion = (np.pad(part, [(0, 0), (0, 1)]) for part in np.hsplit(table, 2))
        meshio.Mesh(place, cells, {"U": motion}).write(path)
    else:
        mark = "," if path.suffix == ".csv" else "\t"
        np.savetxt(
            path, table, "%.12g", mark, header=mark.join(["x", "y", "ux", "uy"]), comments=""
        )


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 4)) for seed in range(50)]
)
def test_the_uncertainty_covers_the_truth(seed, tmp_path):
    random = np.random.default_rng(seed)
    opening = random.choice([0, random.uniform(0, 150)], p=[0.3, 0.7])
    angle, size = math.radians(360 - opening), 10 ** random.uniform(-0.5, 2)
    E, nu = 10 ** random.uniform(3.3, 5.5), random.uniform(0.1, 0.45)
    plane = str(random.choice(["strain", "stress"]))
    kappa = 3 - 4 * nu if plane == "strain" else (3 - nu) / (1 + nu)

    z = size * random_points(random)
    z = z[np.abs(np.angle(z)) < angle / 2]
    u, exact = np.zeros_like(z), []
    for sign in (1, -1):
        for index, alpha in enumerate(real_roots(angle, sign)):
            shape, stress = williams(z, alpha, sign, angle, kappa)
            weight = 1e-3 * E * random.normal(sign > 0 and not index, 0.25) * size ** (1 - alpha)
            u += weight * shape * (1 + nu) / E
            exact += [] if index else [weight * stress]
    noise = 10 ** random.uniform(-4, -2) * (seed % 2)
    u += noise * u.std() * (random.normal(size=(len(z), 2)) @ [1, 1j])
    u += 1e-3 * (size * complex(*random.normal(size=2)) + 1j * random.normal() * z)

    tip, direction = size * random.normal(0, 3, 2), random.uniform(-180, 180)
    turn = np.exp(1j * math.radians(direction))
    path = tmp_path / f"map.{random.choice(['csv', 'txt', 'vtu'])}"
    unit, scale = (("mm", 1), ("m", 1000), ("in", 25.4))[random.integers(3)]
    write_map(path, (complex(*tip) + turn * z) / scale, turn * u / scale)
    is_guess = seed % 5 == 3
    guess = tip + is_guess * size * random.uniform(-0.02, 0.02, 2)
    case = gsif.make_case(
        specimen={"kind": "field", "file": path, "unit": unit},
        notch={"tip": guess.tolist(), "direction": direction, "opening": opening},
        fit={"refine_tip": is_guess},
        material={"name": "pmma-2004", "E": E, "nu": nu},
        analysis={"plane": plane},
    )
    result = json.loads(json.dumps(gsif.analyse(case).to_dict(), allow_nan=False))
    (notch,) = result["notches"]
    for name, value in zip(("A1", "A2"), exact, strict=True):
        assert abs(notch[name] - value) <= notch[f"{name}_error"]
    assert notch["A1_error"] < (0.05 if noise or is_guess else 1e-5) * abs(exact[0])
