"""Where the part breaks, at what load, and how sure that is."""

import math

import numpy as np
import pytest

import gsif
from fem.plane.sampling import principal_stress
from gsif.studies import scatter
from gsif.studies._setup import StudyOptions
from specimens.standard.published import published_rows

PMMA = {"E": 2300, "nu": 0.36, "strength": 124, "toughness": "1.028 MPa*m^0.5"}
QUICK = {"tolerance": 1e-4, "criteria": ["ffm"]}


def analysed(tables, **values):
    case = gsif.make_case(**{"analysis": QUICK} | tables)
    return gsif.analyse(case.replace({key.replace("__", "."): v for key, v in values.items()}))


def cantilever(**specimen):
    points = [[0, -5], [100, -5], [100, 5], [0, 5]]
    return {
        "specimen": {"kind": "outline", "thickness": 10, "points": points, **specimen},
        "material": PMMA,
        "boundary": [
            {"along": [[0, -5], [0, 5]], "fix": "xy"},
            {"along": [[100, -5], [100, 5]], "force": [0, -100]},
        ],
    }


def test_the_plain_bar_breaks_before_a_notch_near_its_support(bar):
    result = analysed(bar, notch__depth=0.5, notch__offset=35)
    assert (result.verdict.place, result.verdict.criterion) == ("body", "strength")
    assert result.verdict.load == pytest.approx(4550.78, rel=1e-3)  # an hp model on NGSolve
    assert result.verdict.point[1] == 0 and abs(result.verdict.point[0]) < 2
    assert result.verdict.angle == pytest.approx(90, abs=0.1) and result.verdict.low is None


def test_a_cantilever_breaks_at_its_clamp():
    """Beam theory has 60 MPa there, and the corner can only add to that."""
    result = analysed(cantilever(holes=[{"centre": [70, 0], "radius": 2}]))
    assert 124 / 60 / 2 < result.verdict.load_factor < 124 / 60
    assert math.dist(result.verdict.point, (0, 5)) < 0.2
    assert "clamp" in result.summary[0] and "corner 2 at (0, 5)" in result.summary[-1]


@pytest.mark.parametrize("tolerance", [1e-2, 1e-6])
def test_a_line_load_that_pulls_raises_no_alarm(tolerance):
    """The stress under the two points has no bound, and is no part of the verdict."""
    plate = {"kind": "outline", "thickness": 1, "holes": [{"centre": [0, 0], "radius": 1}]}
    plate["points"] = [[-10, -60], [10, -60], [10, 60], [-10, 60]]
    pulls = [{"at": [0, y], "force": [0, y]} for y in (-60, 60)]
    tables = {"specimen": plate, "material": PMMA, "boundary": pulls}
    result = analysed(tables, analysis__tolerance=tolerance)
    assert result.verdict.place == "notches.0"
    assert result.body.stress < 0.6 * result.notches[0].peak_stress


def test_the_criterion_is_the_cases_then_the_materials_then_ffm_then_the_lowest(bar):
    def chosen(**values):
        return analysed(bar, **{"analysis__criteria": None} | values).verdict.criterion

    assert chosen() == "ffm"
    assert chosen(material__criterion="point") == "point"
    assert chosen(material__criterion="point", analysis__verdict="dunn") == "dunn"
    assert chosen(analysis__criteria=["leguillon", "sed"]) == "sed"
    with pytest.raises(gsif.InputError, match="Did you mean 'leguillon'"):
        chosen(analysis__verdict="leguilon")


def test_the_governing_notch_needs_no_strength():
    weld = {"kind": "outline", "thickness": 1, "symmetry": "xy"}
    weld["points"] = [[0, 0], [100, 0], [100, 6.5], [13, 6.5], [5, 14.5], [5, 50], [0, 50]]
    pull = {"along": [[100, 0], [100, 6.5]], "traction": [100, 0]}
    result = gsif.analyse(gsif.make_case(specimen=weld, boundary=[pull]))
    assert result.notches[result.governing].tip == (13, 6.5) and result.verdict is None
    assert "material.strength" in result.summary[0]


@pytest.mark.parametrize(
    "changes", [{"material__toughness": "20 MPa*m^0.5"}, {"material__toughness": None}]
)
def test_a_notch_with_no_answer_leaves_no_verdict_on_the_rest(bar, changes):
    result = analysed(bar | {"material": PMMA}, analysis__criteria=None, notch__depth=12, **changes)
    assert result.verdict is None and "the notch at (0, 12)" in result.summary[0]
    assert ("material.toughness" in result.summary[1]) == (result.case.material.toughness is None)


def test_nine_in_ten_of_the_published_tests_fall_within_the_range(bar):
    ratios = []
    for row in published_rows("pmma_tpb_2004"):
        depth = 17.8 * row["depth_ratio"]
        verdict = analysed(bar, notch__depth=depth, notch__opening=row["opening_deg"]).verdict
        ratios.append(verdict.low <= row["failure_load_N"] / 495 <= verdict.high)
    assert 0.85 < np.mean(ratios) < 1


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"notch__depth": 0.1}, "process zone"),
        ({"notch__offset": 30, "notch__opening": 30}, "mode I"),
        ({"notch__opening": 150}, "openings"),
        ({"notch__radius": 2}, "sharper"),
        ({"material__criterion": "ffm"}, "fitted"),
    ],
)
def test_there_is_no_range_where_the_tests_do_not_compare(bar, changes, reason):
    result = analysed(bar, **changes)
    assert "low" not in result.to_dict()["verdict"] and reason in " ".join(result.summary)


@pytest.mark.parametrize(
    "rows",
    [
        scatter.sharp_rows,
        *(
            pytest.param(f, marks=pytest.mark.slow)
            for f in (scatter.rounded_rows, scatter.edge_rows)
        ),
    ],
)
def test_the_shipped_scatter_is_current(rows):
    shipped = {(row["family"], row["criterion"]): row for row in published_rows("scatter")}
    found = list(rows(StudyOptions({}, lambda done, total: None)))
    assert found
    for row in found:
        assert shipped[row["family"], row["criterion"]] == pytest.approx(row, abs=2e-3)


def test_the_terminal_opens_with_the_verdict_and_keeps_the_rest_for_full(run_gsif, tmp_path):
    case = tmp_path / "bar.toml"
    run_gsif("new", "bend", "--out", case)
    brief, full = (run_gsif("run", case, *more)[1] for more in ([], ["--full"]))
    assert brief.splitlines()[2].startswith("It breaks at the notch at (0, 3.56) mm, under 396 N")
    assert "series" in full and "series" not in brief and "dunn:" not in brief


@pytest.mark.parametrize(
    ("material", "word"),
    [
        ({"E": 2.3e9, "strength": 1.24e8}, "pascals"),
        ({"E": 210, "strength": 100}, "linear elasticity"),
        ({"toughness": "1 Pa*m^0.5"}, "process zone"),
    ],
)
def test_constants_that_no_material_has_are_warned_of(bar, material, word):
    assert any(word in text for text in analysed(bar | {"material": PMMA | material}).warnings)


def test_another_strength_drops_the_measured_gsifs(bar):
    case = gsif.make_case(**bar)
    assert case.replace({"material.nu": 0.3}).material.dunn
    other = case.replace({"material.strength": 50})
    assert not other.material.dunn and not gsif.make_case(**other.to_dict()).material.dunn


def random_part(seed):
    """A plate with a notch, a hole and a step, on rollers or clamped."""
    random = np.random.default_rng(seed)
    length, height, step = random.uniform([40, 8, 0.05], [80, 16, 0.4])
    at, depth, half = random.uniform([0.15 * length, 0.02, 0.1], [0.5 * length, 0.3 * height, 1])
    low = height * (1 - step)
    points = [[0, 0], [at - half, 0], [at, depth], [at + half, 0], [length, 0], [length, low]]
    points += [[0.8 * length, low], [0.6 * length, height], [0, height]]
    hole = [random.uniform(0.1, 0.7) * length, 0.55 * height], random.uniform(0.03, 0.12) * height
    ends = [[0, 0], [0, height]], [[length, 0], [length, low]]
    if seed % 2:
        return points, hole, [(ends[0], None), (ends[1], random.normal(size=2) * [300, 50])]
    rollers = [([[0, 0]], (0, 100)), ([[length, 0]], (0, 100)), ([[length / 2, height]], (0, -200))]
    return points, hole, rollers


def drawn(part, turn=((1, 0), (0, 1)), shift=(0, 0), order=slice(None), roll=0):
    points, (centre, radius), conditions = part

    def moved(some):
        return (np.array(some) @ np.transpose(turn) + shift).tolist()

    boundary = [
        ({"along": moved(place)} if len(place) > 1 else {"at": moved(place[0])})
        | ({"fix": "xy"} if force is None else {"force": (np.array(turn) @ force).tolist()})
        for place, force in conditions
    ]
    specimen = {"kind": "outline", "thickness": 5, "points": np.roll(moved(points)[order], roll, 0)}
    specimen["holes"] = [{"centre": moved(centre), "radius": radius}]
    return {"specimen": specimen, "material": PMMA, "boundary": boundary}


SEEDS = [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 30))]


def random_tables(sort, seed):
    random = np.random.default_rng(seed)
    notch = {"depth": 10 ** random.uniform(-1.5, 0.7), "opening": random.uniform(0, 140)}
    notch["radius"] = notch["depth"] * random.choice([0, 0.2])
    sizes = {"length": 90, "thickness": 5}
    if sort == "bar":
        bar = {"kind": "bend", **sizes, "height": 18, "span": 76, "inner_span": seed % 2 * 30}
        return {
            "specimen": bar,
            "notch": notch | {"offset": random.uniform(0, 22)},
            "material": PMMA,
        }
    if sort == "plate":
        plate = {"kind": "arcan" if seed % 2 else "tension", **sizes, "width": 30}
        load = {"angle": random.uniform(0, 90)} if seed % 2 else {}
        return {"specimen": plate, "notch": notch, "material": PMMA, "load": load}
    return drawn(random_part(seed))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("sort", ["bar", "plate", "outline"])
def test_nothing_smooth_is_above_the_strength_at_the_verdicts_load(sort, seed):
    result = analysed(random_tables(sort, seed))
    outline = result.specimen.outline
    low, high = outline.curve_set.starts.min(axis=0), outline.curve_set.starts.max(axis=0)
    grid = np.stack(np.meshgrid(*np.linspace(low, high, 120).T), axis=-1).reshape(-1, 2)
    edges = np.concatenate(
        [curve.point(np.linspace(0.003, 0.997, 150)) for curve in outline.curves]
    )
    points = np.concatenate([grid[outline.curve_set.winding(grid) > 0], edges])
    # A notch's own zone is a few of its lengths, or its radius. Ideal clamps and loads have one.
    zones = [
        (n.tip, 3 * n.criteria["ffm"].length + 2 * getattr(n, "radius", 0))
        for n in result.notches
        if n.criteria
    ]
    held = [s.place for s in outline.supports if not isinstance(s.place, tuple)]
    zones += [(end, 0.005 * outline.size) for edge in held for end in (edge.start, edge.end)]
    zones += [(point, 0.04 * outline.size) for point in outline.point_loads]
    for centre, radius in zones:
        points = points[np.hypot(*(points - centre).T) > radius]
    stress = principal_stress(result.field.at(points).stress).max()
    assert stress * result.verdict.load_factor < 124 * 1.005


@pytest.mark.parametrize("seed", SEEDS)
def test_moving_mirroring_or_renumbering_changes_no_verdict(seed):
    part = random_part(seed)
    first = analysed(drawn(part)).verdict
    turn = [[-0.6, 0.8], [0.8, 0.6]] if seed % 4 > 1 else [[-1, 0], [0, 1]]
    second = analysed(drawn(part, turn, (130, -7), slice(None, None, -1), roll=3)).verdict
    assert (second.criterion, second.load_factor) == (
        first.criterion,
        pytest.approx(first.load_factor, rel=5e-3),
    )
    assert math.dist(np.array(turn) @ first.point + (130, -7), second.point) < 0.5


def test_the_verdict_tends_to_the_plain_bars_as_the_notch_vanishes(bar):
    """An hp model on NGSolve gives the plain bar 4550.78 N at a strength of 124 MPa."""
    graphite = {"E": 8000, "nu": 0.2, "strength": 46, "toughness": "1 MPa*m^0.5"}
    verdict = analysed(bar, material=graphite, notch__depth=1e-3).verdict
    assert verdict.load == pytest.approx(4550.78 * 46 / 124, rel=2e-3)


def test_with_no_range_a_much_lower_criterion_is_named():
    """In pure shear `sed` has K_II² = (2κ − 1)/(2κ + 3) K_Ic², and `point` has 3/4 K_Ic²."""
    plate = {"kind": "arcan", "length": 200, "width": 100, "thickness": 5}
    tables = {"specimen": plate, "notch": {"depth": 45, "opening": 0}, "material": PMMA}
    result = analysed(
        tables, load__angle=90, analysis__criteria=["point", "sed"], analysis__verdict="point"
    )
    share = math.sqrt((2 * 1.56 - 1) / (2 * 1.56 + 3) / 0.75)
    assert f"sed gives only {100 * share:.0f} % of this load" in " ".join(result.summary)
