"""The tolerance is met and the bound holds, against much tighter solves, at any proportions."""

import math
from dataclasses import replace

import numpy as np
import pytest

from extraction.body.solving import solve_notches
from extraction.rounded.peaks import PeakGoal
from extraction.sharp.goals import SeriesGoal
from fem.plane.adaptive import solve_to_tolerance
from specimens.base.arrays import as_point, heading
from specimens.custom.drawing import Drawing, drawn_specimen
from specimens.custom.loading.boundary_selection import Path
from specimens.custom.loading.conditions import Condition
from specimens.geometry.curves import closed_loop
from specimens.geometry.sketch import Vertex, ellipse, sketched
from specimens.materials.isotropic import Elasticity
from specimens.model.cracks import with_crack
from specimens.model.outline import Region
from specimens.standard.bend import bend_bar
from specimens.standard.notches import NotchShape
from specimens.standard.plates import arcan_plate, tension_plate

MATERIAL = Elasticity(1000.0, 0.3)


def gsifs(outline, tolerance):
    goal = SeriesGoal(3)
    solution = solve_to_tolerance(outline, MATERIAL, goal, tolerance)
    assert solution.relative_error <= tolerance
    found = solution.functionals
    scales = goal.scales(solution.problem, {name: one.values for name, one in found.items()})
    met = [(one, np.isfinite(scales[name])) for name, one in found.items()]
    values, errors = zip(*((one.values[rows], one.errors[rows]) for one, rows in met), strict=True)
    return np.concatenate(values).real, np.concatenate(errors).real


def assert_bound_holds(outline, loose, tight):
    (values, errors), (better, rest) = gsifs(outline, loose), gsifs(outline, tight)
    assert (np.abs(values - better) + rest <= errors).all()


def bar(depth, opening, length=80, offset=0):
    sizes = {"length": length, "height": 20, "thickness": 1, "span": 0.9 * length}
    notch = NotchShape(depth, opening)
    return bend_bar(**sizes, inner_span=length / 2, notch=notch, offset=offset, force=1).outline


@pytest.mark.parametrize(
    "shape",
    [(0.1, 60), (19.98, 30), (6, 45, 10_000), (4, 0.01), (4, 102.5466, 80, 3), (0.1, 179, 80, 3)],
    ids=["scratch", "ligament", "slender", "hairline", "mode II at 1", "nearly flat"],
)
def test_the_bound_holds_at_extreme_proportions(shape):
    assert_bound_holds(bar(*shape), 1e-4, 1e-7)


def test_rounding_spares_a_slender_bar():
    # Between the loads the moment is a tenth of the length, and the notch knows nothing else.
    short, long = (gsifs(bar(6, 45, length), 1e-7)[0] / length for length in (400, 10_000))
    assert long == pytest.approx(short, rel=2e-7)


def test_a_tolerance_beyond_rounding_is_missed_openly():
    assert solve_to_tolerance(bar(19.999, 30), MATERIAL, SeriesGoal(3), 1e-8).relative_error > 1e-8


def random_outline(seed):
    """A star with a crack, of any size and anywhere, with some of all that a drawing can have."""
    random = np.random.default_rng(seed)
    scale = 10 ** random.uniform(-2, 3)
    origin = scale * random.normal(size=2) * random.choice([0, 30])
    angles = (np.arange(7) + random.uniform(0, 0.6, 7)) * math.tau / 7
    star = origin + scale * random.uniform(0.55, 1, (7, 1)) * heading(angles)
    points = [as_point(point) for point in star]
    radii = np.where(np.arange(7) == 5, 0.02 * scale * random.integers(2), 0.0)
    loops = [sketched(list(map(Vertex, points, radii)), closed=True)]
    ends = origin + scale * 0.15 * heading(random.uniform(0, 6) + np.array([0, 2.5]))
    crack = sketched([Vertex(as_point(end)) for end in ends], closed=False)
    disc = ellipse(as_point(origin + scale * 0.3 * heading(seed)), (0.07 * scale,) * 2)
    other = Region((disc,), Elasticity(10 ** random.uniform(1.5, 4.5), 0.25))
    loops += [disc] if seed % 3 == 1 else []
    load = [("pressure", 1.0), ("force", (1, 2)), ("displacement", (scale, 0))][random.integers(3)]
    conditions = [
        Condition(Path(tuple(points[:2])), "displacement", (0, 0)),
        Condition(Path(tuple(points[2:4])), *load),
        Condition(crack, "traction", random.normal(size=2) * (seed % 2), one_face=True),
    ]
    drawing = Drawing(tuple(loops), crack, (other,) if seed % 3 == 2 else ())
    return drawn_specimen(drawing, conditions, 1).outline


@pytest.mark.parametrize(
    "seed", [0, 1, 2, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 30))]
)
def test_the_bound_holds_on_random_outlines(seed):
    assert_bound_holds(random_outline(seed), 1e-3, 1e-6)


@pytest.mark.parametrize(("radii", "angle"), [(1e-3, 0.0), (1e-3, 0.4), (1, 0.9), (100, 0.1)])
def test_a_crack_of_any_length_from_a_root_converges(radii, angle):
    shape = NotchShape(5, 0, 0.05)
    outline = tension_plate(length=60, width=30, thickness=1, notch=shape, force=1).outline
    host, normal = outline.notches[0], heading(angle)
    outline = replace(outline, mirrors=() if angle else outline.mirrors)
    start = as_point(host.root.centre + 0.05 * normal)
    assert_bound_holds(with_crack(outline, start, as_point(normal), 0.05 * radii)[0], 1e-3, 1e-5)


def test_an_edge_of_many_facets_is_close_to_the_circle():
    def cracked_disc(edge, smooth=()):
        crack = sketched([Vertex((-0.3, 0)), Vertex((0.3, 0))], closed=False)
        load = Condition(crack, "pressure", 1.0)
        outline = drawn_specimen(Drawing((edge,), crack, smooth=smooth), [load], 1).outline
        return gsifs(outline, 1e-3)[0][::2]

    facets = tuple(as_point(point) for point in heading(np.arange(200) * math.tau / 200))
    circle = cracked_disc(ellipse((0, 0), (1, 1)))
    assert cracked_disc(closed_loop(facets), facets) == pytest.approx(circle, rel=2e-4)


@pytest.mark.parametrize(
    "shape",
    [(4, 0, 0.004), (4, 150, 0.004), (4, 0, 4), (1, 0, 50), (19.9, 30, 1)],
    ids=["tiny root", "tiny and wide", "semicircle", "scoop", "thin ligament"],
)
def test_the_peak_stress_of_any_root_meets_its_bound(shape):
    sizes = {"length": 80, "height": 20, "thickness": 1, "span": 72, "inner_span": 40}
    outline = bend_bar(**sizes, notch=NotchShape(*shape), force=1).outline
    loose, tight = (
        solve_to_tolerance(outline, MATERIAL, PeakGoal((1.0,)), tolerance)
        for tolerance in (1e-3, 1e-6)
    )
    assert tight.relative_error <= 1e-6
    (loose,), (tight,) = loose.functionals.values(), tight.functionals.values()
    assert abs(loose.values[0] - tight.values[0]) + tight.errors[0] <= loose.errors[0]


def test_the_symmetries_of_an_arcan_plate_change_no_term_and_no_field():
    notch = NotchShape(6, 50)
    outline = arcan_plate(length=50, width=30, thickness=1, notch=notch, force=1).outline
    solved = [
        solve_notches(body, np.array([1.0, 2.0]), MATERIAL, 6, 1e-5)
        for body in (outline, replace(outline, mirrors=()))
    ]
    tips = [one.tip(outline.notches[1]) for one in solved]
    gaps = np.abs(tips[0].coefficients - tips[1].coefficients)
    assert (gaps <= np.abs(tips[0].errors) + np.abs(tips[1].errors)).all()
    fitted = tips[0].least_squares_check()
    assert [fitted.A1, fitted.A2] == pytest.approx(tips[1].gsifs, rel=1e-4)
    points = np.array([[(x, y), (-x, y), (x, -y), (-x, -y)] for x, y in ((4, 3), (9, 17))], float)
    quarter, whole = (one.field.at(points) for one in solved)
    for name in "displacement", "stress":
        exact = getattr(whole, name)
        assert getattr(quarter, name) == pytest.approx(exact, abs=1e-3 * np.abs(exact).max())
