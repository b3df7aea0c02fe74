import math
from contextlib import nullcontext

import numpy as np
import pytest

from specimens.base.errors import InputError
from specimens.custom.drawing import Drawing, drawn_specimen
from specimens.custom.loading.boundary_selection import Path
from specimens.custom.loading.conditions import Condition
from specimens.geometry.curves import Arc, Line, closed_loop
from specimens.geometry.network import area
from specimens.geometry.sketch import ellipse
from specimens.materials.isotropic import Elasticity
from specimens.materials.orthotropic import Orthotropy
from specimens.model.outline import Region
from specimens.model.symmetry import fold

SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]
CRACKED = [*SQUARE, (0, 5), (4, 5), (0, 5)]
BOTTOM, TOP = Path(((0, 0), (10, 0))), Path(((0, 10), (10, 10)))
CLAMP = Condition(BOTTOM, "displacement", (0.0, 0.0), "clamp")
PULL = Condition(TOP, "traction", (0, 1), "pull")
BALANCED = [PULL, Condition(BOTTOM, "traction", (0, -1))]
GLUE = Elasticity(3000, 0.35)


def build(points=SQUARE, conditions=BALANCED, holes=(), thickness=1, **more):
    loops = tuple(map(closed_loop, (points, *holes)))
    return drawn_specimen(Drawing(loops, **more), conditions, thickness)


def summary(specimen):
    return np.array([(*n.tip, *n.bisector, n.opening) for n in specimen.outline.notches])


@pytest.mark.parametrize("sense", [1, -1])
def test_every_notch_is_found_in_either_winding_and_in_order(sense):
    points = [(0, 0), (10, 0), (10, 4), (9, 5), (10, 6), (10, 10), (0, 10), (0, 5), (2, 5), (0, 5)]
    hole, crack = ellipse((6, 7), (1, 1)), Line((5, 1), (5, 3))
    found = summary(build(points[::sense], holes=[hole], cracks=(crack,)))
    expected = [
        (2, 5, 1, 0, 0),
        (5, 1, 0, -1, 0),
        (5, 3, 0, 1, 0),
        (5, 7, -1, 0, 0),
        (7, 7, 1, 0, 0),
        (9, 5, -1, 0, 90),
    ]
    assert found == pytest.approx(np.array(expected), abs=1e-12)


def test_a_crack_may_be_given_apart_kink_and_branch():
    apart = build(cracks=(Line((0, 5), (4, 5)),))
    assert summary(apart) == pytest.approx(summary(build(CRACKED)))
    kinked = build(cracks=(Line((0, 5), (4, 5)), Line((4, 5), (5, 6))))
    assert summary(kinked)[:, 4] == pytest.approx([135, 0])
    branched = build(cracks=(Line((0, 5), (4, 5)), Line((4, 3), (4, 7))))
    assert summary(branched)[:, :2] == pytest.approx(np.array([(4, 3), (4, 7)]))


def test_facets_and_rounding_kinks_are_no_notches():
    def dented(depth, **more):
        return build([*SQUARE, (depth, 5)], **more).outline.notches

    assert dented(5 * math.tan(math.radians(0.5)))[0].opening == pytest.approx(179)
    assert not dented(1e-3)
    assert not dented(0.5, smooth=((0.5, 5),))


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ({"points": [(0, 0), (10, 0), (0, 10), (10, 10)]}, r"crosses itself at \(5, 5\)"),
        ({"holes": [ellipse((9.4, 5), (1, 1))]}, r"crosses itself at \(10, (4\.2|5\.8)\)"),
        ({"holes": [ellipse((4, 5), (1, 1)), ellipse((5, 5), (1, 1))]}, r"itself at \(4\.5, "),
        ({"holes": [ellipse((15, 5), (1, 1))]}, "does not border"),
        ({"holes": [ellipse((5, 5), (1, 1)), ellipse((5, 5), (2, 2))]}, "does not border"),
        ({"holes": [[(10, 5), (8, 4), (8, 6)]]}, r"touches itself at \(10, 5\)"),
        ({"points": [*SQUARE, (0, 5), (-4, 5), (0, 5)]}, "does not border"),
        ({"points": [(0, 0), (10, 0), (5, 0)]}, "does not border"),
        ({"cracks": (Line((0, 2), (3, 0)),)}, "cut off"),
        ({"cracks": (Line((2, 0), (3, 0)),)}, "does not border"),
        ({"points": [*SQUARE, (0, 5), (1e-6, 5), (0, 5)]}, "cannot be resolved"),
        ({"regions": (Region((ellipse((20, 5), (1, 1)),), GLUE),)}, "covers none"),
    ],
)
def test_a_faulty_shape_is_refused_with_its_place(shape, message):
    with pytest.raises(InputError, match=message):
        build(**shape)


def pin(point, x=0.0, y=0.0):
    return Condition(point, "displacement", (x, y), "pin")


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ([PULL], r"free to move along y.*\(0, 20\) N and a moment of 100 N mm"),
        ([PULL, pin((0, 0))], "free to turn"),
        ([PULL, Condition((0, 0), "force", (0, -20))], r"turn.*\(0, 0\) N and a moment of 100"),
        ([CLAMP], "nothing loads"),
        ([PULL, pin((0, 0)), pin((10, 0))], r"support at \(10, 0\) constrains x"),
        ([PULL, CLAMP, pin((10, 5), y=None)], r"support at \(10, 5\) constrains x"),
        ([CLAMP, Condition(Path(((10, 0), (10, 5))), "displacement", (1, 0))], r"\(10, 0\).*tear"),
        ([CLAMP, Condition((11, 5), "force", (1, 0), "push")], r"push: .*lies at \(10, 5\)"),
        ([CLAMP, Condition((0, 5), "force", (1, 0))], "both faces"),
        ([CLAMP, Condition((10, 5), "pressure", 1.0)], "needs a stretch"),
        ([CLAMP, Condition((Line((1, 1), (2, 2)),), "pressure", 1.0)], "not on the boundary"),
    ],
)
def test_faulty_conditions_are_refused_with_their_place(conditions, message):
    with pytest.raises(InputError, match=message):
        build(CRACKED, conditions, thickness=2)


def test_along_is_straight_where_it_can_be_and_else_the_shorter_way():
    def loaded_length(*stops):
        notched, hole = [*SQUARE, (0, 6), (1, 5), (0, 4)], ellipse((5, 5), (1, 1))
        load = Condition(Path(stops), "pressure", 1.0)
        return sum(p.place.length for p in build(notched, [CLAMP, load], [hole]).outline.loads[0])

    assert loaded_length((0, 10), (0, 1)) == pytest.approx(7)
    assert loaded_length((0, 6), (1, 5), (0, 4)) == pytest.approx(2 * math.sqrt(2))
    assert loaded_length((8, 10), (10, 7)) == pytest.approx(5)
    assert loaded_length((5.7071, 5.7071), (5.7071, 4.2929)) == pytest.approx(math.pi / 2)
    assert loaded_length((4, 5), (5, 6), (6, 5)) == pytest.approx(math.pi)
    with pytest.raises(InputError, match="both ways round"):
        loaded_length((4, 5), (6, 5))


def test_a_force_on_curves_is_the_total_over_them_and_the_thickness():
    curves = (Line((10, 10), (10, 7)), Arc((5, 5), (1, 1), 0.0, 1.0))
    load = Condition(curves, "force", (8, 0))
    forces = build(SQUARE, [CLAMP, load], [ellipse((5, 5), (1, 1))], 2).outline.loads[0]
    assert sorted(force.vector[0] for force in forces) == pytest.approx([1, 3])


def test_a_held_face_or_an_interface_makes_a_junction_and_no_notch():
    held = Condition(Path(((0, 5), (4, 5))), "displacement", (0.0, 0.0), one_face=True)
    outline = build(CRACKED, [PULL, held]).outline
    assert not outline.notches
    assert [(j.tip, j.faces) for j in outline.junctions][1] == ((4, 5), ("free", "fixed"))
    upper = Region((closed_loop([(-1, 5), (11, 5), (11, 11), (-1, 11)]),), GLUE)
    outline = build(CRACKED, regions=(upper,)).outline
    assert not outline.notches
    assert [curve.length for curve in outline.interfaces] == pytest.approx([6])
    assert outline.junctions[0].sectors == ((math.pi, None), (math.pi, 0))
    assert outline.junctions[1].sectors == ((math.pi / 2, 0), (math.pi / 2, None))


def test_a_notch_that_cannot_be_assessed_is_named():
    specimen = build(CRACKED, [CLAMP, Condition((4, 5), "force", (1, 0))])
    assert not specimen.outline.notches
    assert "(4, 5) is not assessed, as a point force" in specimen.warnings[0].message
    assert specimen.warnings[0].code == "unassessed-point-load"
    assert dict(specimen.warnings[0].values) == {"point": (4, 5)}


@pytest.mark.parametrize("declared", [(), ((0, 0.0), (1, 0.0))])
def test_a_quarter_model_unfolds_to_the_whole_and_folds_back(declared):
    quarter = [(1, 0), (10, 0), (10, 10), (0, 10), Arc((0, 0), (1, 1), math.pi / 2, 0.0)]
    rollers = [
        Condition(Path(((1, 0), (10, 0))), "displacement", (None, 0.0)),
        Condition(Path(((0, 1), (0, 10))), "displacement", (0.0, None)),
    ]
    outline = build(quarter, [PULL, *rollers], mirrors=declared).outline
    assert [area(loop) for loop in outline.loops] == pytest.approx([400, -math.pi])
    assert [notch.tip for notch in outline.notches] == [(1, 0)]
    part = fold(outline)
    assert sum(map(area, part.loops)) == pytest.approx(100 - math.pi / 4)
    assert sum(np.array(force.vector) for force in part.loads[0]) == pytest.approx([0, 10])


@pytest.mark.parametrize(
    ("load", "message"),
    [
        (Condition((0, 0), "force", (0, 1)), r"\(0, 0\) is on both faces"),
        (Condition(Path(((0, 10), (2, 10))), "pressure", 1.0), None),
        (Condition(Path(((3, 0), (5, 0))), "pressure", 1.0), "acts on the plane"),
    ],
)
def test_a_half_model_takes_only_loads_that_its_image_allows(load, message):
    ligament = Condition(Path(((4, 0), (10, 0))), "displacement", (None, 0.0))
    with pytest.raises(InputError, match=message) if message else nullcontext():
        assert build(SQUARE, [ligament, load], mirrors=((1, 0.0),)).outline.notches[0].tip == (4, 0)


def test_a_displacement_may_not_pull_the_halves_apart():
    with pytest.raises(InputError, match="would tear"):
        build(SQUARE, [Condition(TOP, "displacement", (1, None))], mirrors=((0, 0.0),))


@pytest.mark.parametrize(("one_face", "sweeps"), [(False, [-1, 1]), (True, [1])])
def test_along_a_curved_crack_takes_both_faces_or_the_left_one(one_face, sweeps):
    arc = Arc((5, 5), (2, 2), 0.0, 1.0)
    load = Condition(Path((arc.start, arc.end)), "pressure", 1.0, one_face=one_face)
    loads = build(SQUARE, [CLAMP, load], cracks=(arc,)).outline.loads[0]
    assert sorted(load.place.sweep for load in loads) == pytest.approx(sweeps)


@pytest.mark.parametrize("typed", [0.7071, 0.70711])
def test_a_crack_typed_with_few_digits_starts_on_its_hole(typed):
    crack = Line((5 + typed, 5 + typed), (8, 8))
    specimen = build(holes=[ellipse((5, 5), (1, 1))], cracks=(crack,))
    assert [notch.tip for notch in specimen.outline.notches if not notch.root] == [(8, 8)]
    assert "is taken to be on it" in specimen.warnings[0].message


def test_a_thin_ligament_beside_a_short_crack_is_kept():
    specimen = build(cracks=(Line((5e-4, 5), (0.1, 5)),))
    assert len(specimen.outline.notches) == 2
    assert not specimen.warnings


@pytest.mark.parametrize(
    ("opening", "loaded", "doubtful"), [(102, 2, True), (102, 3, False), (80, 2, False)]
)
def test_unlike_loads_on_the_faces_near_the_resonant_opening(opening, loaded, doubtful):
    lip = math.tan(math.radians(opening / 2))
    notch = [(0, 5 + lip), (1, 5), (0, 5 - lip)]
    load = Condition(Path(tuple(notch[:loaded])), "pressure", 1.0)
    assert (
        "unlike loads" in " ".join(map(str, build([*SQUARE, *notch], [CLAMP, load]).warnings))
    ) == doubtful


@pytest.mark.parametrize(("traction", "doubtful"), [((1, 0), False), ((0, 1), True)])
def test_a_traction_is_alike_on_both_faces_only_along_the_bisector(traction, doubtful):
    notch = ((0, 6.25), (1, 5), (0, 3.75))
    warnings = build(
        [*SQUARE, *notch], [CLAMP, Condition(Path(notch), "traction", traction)]
    ).warnings
    assert ("unlike loads" in " ".join(map(str, warnings))) == doubtful


def test_askew_orthotropy_has_no_plane_of_symmetry():
    ply = Orthotropy(E1=140e3, E2=9e3, G12=5e3, nu12=0.3, axis=30, plane="stress")
    regions = (Region((closed_loop(SQUARE),), ply),)
    ligament = Condition(Path(((4, 0), (10, 0))), "displacement", (None, 0.0))
    with pytest.raises(InputError, match="askew"):
        build(SQUARE, [PULL, ligament], regions=regions, mirrors=((1, 0.0),))
    outline = build(SQUARE, [PULL, ligament], regions=regions).outline
    assert [set(junction.faces) for junction in outline.junctions] == [{"free", "sliding"}]


def test_short_rollers_under_a_notched_beam_are_no_cracks():
    beam = [(0, 0), (9, 0), (10, 1), (11, 0), (20, 0), (20, 10), (0, 10)]
    pads = [Condition(Path(((x, 0), (x + 1, 0))), "displacement", (None, 0.0)) for x in (0, 18)]
    specimen = build(beam, [*pads, Condition((10, 10), "force", (0, -1))])
    assert [notch.tip for notch in specimen.outline.numbered_notches] == [(10, 1)]
    assert not specimen.warnings


def test_an_implied_plane_of_symmetry_is_said():
    ligament = Condition(Path(((9, 0), (10, 0))), "displacement", (None, 0.0))
    specimen = build(SQUARE, [PULL, ligament])
    assert [notch.tip for notch in specimen.outline.notches] == [(9, 0)]
    assert "y = 0 are taken for a plane of symmetry" in specimen.warnings[0].message


@pytest.mark.parametrize(
    ("crack", "conditions", "expected"),
    [
        (Line((-2, -1), (2, 1)), "balanced", True),
        (Line((-2, -1), (2.001, 1)), "balanced", False),
        (Line((-2, -1), (2, 1)), "clamped", False),
        (Line((-2, -1), (2, 1)), "lopsided", False),
        (Line((0, -2), (0, 2)), "balanced", False),  # Neither tip is the one at negative x.
    ],
)
def test_a_half_turn_must_leave_the_body_and_its_loads_as_they_are(crack, conditions, expected):
    bottom, top = Path(((-5, -5), (5, -5))), Path(((-5, 5), (5, 5)))
    other = {
        "balanced": Condition(bottom, "traction", (0, -1)),
        "clamped": Condition(bottom, "displacement", (0.0, 0.0)),
        "lopsided": Condition(Path(((-1, -5), (1, -5))), "traction", (0, -5)),
    }[conditions]
    points = [(x - 5, y - 5) for x, y in SQUARE]
    specimen = build(points, [Condition(top, "traction", (0, 1)), other], cracks=(crack,))
    assert specimen.outline.half_turn == expected
