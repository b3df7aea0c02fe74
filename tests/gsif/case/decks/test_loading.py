"""A deck's supports and loads become the tables that an engineer would have written."""

import numpy as np
import pytest

import gsif
from specimens.base.errors import InputError

MODEL = (
    "*Material, name=Resin\n*Elastic\n3000., 0.38\n*Solid Section, elset=Body, material=Resin\n5\n"
)
ROLLERS = "*Boundary\nLow, 2, 2\nPin, 1\n"
HELD = [{"group": "LOW", "fix": "y"}, {"group": "PIN", "fix": "x"}]
PULL = "*Dsload\nLid, P, -2\n"
COUPLING = "*Coupling, constraint name=C, ref node=Hand, surface=Lid\n"
RAMP = "*Amplitude, name=Ramp{}\n0, 0, 4, 2\n"


def tables(case):
    return case.to_dict()["boundary"]


def nodal(plate, forces, **mesh):
    plate.mesh(**mesh)
    return "*Cload\n" + "".join(f"{plate.node(x, 40)}, 2, {force:.6g}\n" for x, force in forces)


@pytest.mark.parametrize(
    ("steps", "model", "wanted"),
    [
        ([PULL], "", {"group": "LID", "pressure": -2}),
        (["*Dload\nTop, P3, -2\n"], "", {"group": "loaded edges 1", "pressure": -2}),
        (["*DSL\nLid, TRVEC, 10, 3, 4, 0\n"], "", {"group": "LID", "traction": [6, 8]}),
        (["*Bound\nHigh, 2, , 0.1\n"], "", {"group": "HIGH", "displacement": {"y": 0.1}}),
        # Loads of one step add up, and a later step replaces them.
        ([PULL + PULL], "", {"group": "LID", "pressure": -4}),
        ([PULL, "*Dsload\nLid, P, -3\n"], "", {"group": "LID", "pressure": -3}),
        ([PULL, ""], "", {"group": "LID", "pressure": -2}),
        (["*Cload\n27, 1, 5\n", f"*Cload, op=new\n{PULL}"], "", {"group": "LID", "pressure": -2}),
        (
            ["*Cload\n27, 1, 5\n", "*Cload\n27, 1, 2\n27, 1, 1\n"],
            "",
            {"group": "node 27", "force": [3, 0]},
        ),
        (
            [PULL, "*Step\n*Buckle\n1\n*Cload\n27, 1, 5\n*End Step\n"],
            "",
            {"group": "LID", "pressure": -2},
        ),
        (
            ["*Cload\n27, 1, 5\n", f"*Step, perturbation\n*Static\n{PULL}*End Step\n"],
            "",
            {"group": "LID", "pressure": -2},
        ),
        (
            ["0.1, 3\n*Dsload, amp=Ramp\nLid, P, -2\n"],
            RAMP.format(""),
            {"group": "LID", "pressure": -3},
        ),
        (
            ["", "*Dsload, amp=Ramp\nLid, P, -2\n"],
            RAMP.format(", time=total time"),
            {"group": "LID", "pressure": -2},
        ),
        (
            ["*Dsload\nLid, P, <p>\n"],
            "*Parameter\np = -7.e0  # MPa\n",
            {"group": "LID", "pressure": -7},
        ),
        (
            ["*Boundary\nHand, 2, 2, 0.1\n"],
            "*Equation\n2\nHigh, 2, 1., Hand, 2, -1.\n",
            {"group": "moved edges 1", "displacement": {"y": 0.1}},
        ),
        (
            ["*Cload\nHand, 2, 100\n"],
            COUPLING + "*Distributing\n",
            {"group": "LID", "force": [0, 100], "moment": 200},
        ),
    ],
)
def test_what_is_in_force_at_the_end(plate, steps, model, wanted):
    assert tables(plate.case(*steps, model=MODEL + ROLLERS + model)) == [*HELD, wanted]


def test_named_supports_and_their_removal(plate):
    first = "*Boundary\nLow, ENCASTRE\nHigh, XSYMM\n" + PULL
    case = plate.case(first, "*Boundary, op=NEW\nLow, YSYMM\nPin, PINNED\n", model=MODEL)
    assert tables(case)[:2] == HELD
    wanted = [{"group": "LOW", "fix": "xy"}, {"group": "HIGH", "fix": "x"}]
    assert tables(case.replace({"specimen.step": 1}))[:2] == wanted
    assert "2 load steps" in " ".join(map(str, case.build_specimen().warnings))
    with pytest.raises(InputError, match="from 1 to 2"):
        case.replace({"specimen.step": 3})


def test_nodes_held_one_by_one_are_a_stretch(plate):
    plate.mesh()
    lines = "".join(f"{plate.node(x, 0)}, 2\n" for x in (0, 4, 8, 14, 20))
    case = plate.case("*Boundary\nHigh, 2, 2, 0.1\n", model=f"{MODEL}*Boundary\n1, 1\n{lines}")
    plate.assert_alike(case, plate.drawn({"displacement": {"y": 0.1}}))


@pytest.mark.parametrize(
    ("kind", "shares"),
    [
        ("CPS4", {0: 2, 4: 4, 8: 5, 14: 6, 20: 3}),
        # A quadratic side gives its nodes 1/6, 4/6 and 1/6 of its length.
        ("CPS8", {0: 4, 2: 16, 4: 8, 6: 16, 8: 10, 11: 24, 14: 12, 17: 24, 20: 6}),
    ],
)
def test_the_nodal_forces_of_an_even_traction_are_that_traction(plate, kind, shares):
    forces = [(x, 100 * share / sum(shares.values())) for x, share in shares.items()]
    case = plate.case(nodal(plate, forces, kind=kind), kind=kind)
    assert tables(case)[2]["force"] == pytest.approx([0, 100], rel=1e-5)
    plate.assert_alike(case, plate.drawn({"force": [0, 100]}, plane="stress"))


def test_a_few_equal_forces_stay_at_their_nodes(plate):
    points = [{"at": [x, 40], "force": [0, 20]} for x in (0, 4, 8, 14, 20)]
    plate.assert_alike(plate.case("*Cload\nHigh, 2, 20\n"), plate.drawn(*points))


def test_many_uneven_forces_keep_their_sum_and_moment(plate):
    """Equal forces on a graded mesh pull hardest where it is finest."""
    xs = (*np.linspace(0, 8, 21).round(6), 12, 16, 20)
    case = plate.case("*Cload\nHigh, 2, 5\n", xs=xs)
    assert sum(table["force"][1] for table in tables(case)[2:]) == pytest.approx(5 * 24)
    assert "not those of an even traction" in " ".join(map(str, case.build_specimen().warnings))
    points = [{"at": [float(x), 40], "force": [0, 5]} for x in xs]
    plate.assert_alike(case, plate.drawn(*points), tolerance=0.01)


def test_a_clamp_that_a_reference_node_drives(plate):
    step = "*Boundary\nHand, 1\nHand, 6\nHand, 2, 2, 0.1\n"
    case = plate.case(step, model=MODEL + "*Boundary\nLow, 1, 2\n" + COUPLING + "*Kinematic\n")
    ends = {"along": [[0, 0], [20, 0]], "fix": "xy"}, {"displacement": [0, 0.1]}
    plate.assert_alike(case, plate.drawn(*ends, rollers=False))


@pytest.mark.parametrize(("held", "plane"), [("All, 3\n", "strain"), ("Pin, 3\n", "stress")])
def test_layers_of_bricks(plate, held, plane):
    model = MODEL.removesuffix("5\n") + ROLLERS + held
    case = plate.case(
        "*Boundary\nHigh, 2, 2, 0.1\n", "*Dsload\nLid, TRVEC, 1, 1\n", model=model, kind="C3D8"
    )
    assert (case.analysis.plane, case.specimen.thickness) == (plane, 5)
    assert tables(case)[2:] == [
        {"group": "HIGH", "displacement": {"y": 0.1}},
        {"group": "LID", "traction": [1, 0]},
    ]


def test_a_uniform_temperature(plate):
    model = MODEL.replace("*Solid", "*Expansion, zero=5\n7e-5\n*Solid") + "*Boundary\nLow, 1, 2\n"
    model += "High, 1, 2\n*Initial Conditions, type=temp\nAll, 80\n"
    ends = {"along": [[0, 0], [20, 0]], "fix": "xy"}, {"fix": "xy"}
    material = {"E": 3000, "nu": 0.38, "expansion": 7e-5}
    wanted = plate.drawn(*ends, rollers=False, material=material, load={"temperature": -60})
    plate.assert_alike(plate.case("*Temperature\nAll, 20\n", model=model), wanted)
    with pytest.raises(InputError, match="-60 to 0 over the body"):
        plate.case("*Temperature\nHigh, 20\n", model=model)


@pytest.mark.parametrize(
    ("step", "model", "message"),
    [
        ("*Dload\nBody, GRAV, 9810, 0, -1\n", "", r"\*DLOAD at line \d+ has the load GRAV"),
        ("*Dload\nTop, P1, 1\n", "", "not on the boundary"),
        ("*Dload\nTop, P5, 1\n", "", "S5, which CPE4 does not have"),
        ("*Cload\n27, 3, 1\n", "", "node 27, which is turned, or leaves the plane"),
        ("*Cload\nHand, 2, 1\n", "", "node 99001, which belongs to no element"),
        ("*Cload\n500, 2, 1\n", "", "no such node"),
        ("*Cload\nTpo, 2, 1\n", "", "set TPO, which is not defined"),
        ("*Cload, user\n27, 2, 1\n", "", "option USER"),
        ("*Cload\n27, 2, <f>\n", "*Parameter\nf = 2*3\n", "<f>, which no"),
        ("*Cload\n27, 2, 1\n", "*Transform, nset=High\n0, 1, 0, -1, 0, 0\n", "local axes"),
        ("*Boundary, type=velocity\nHigh, 2, 2, 1\n", "", "velocity"),
        ("*Boundary\nHand, 2, 2, 1\n", COUPLING + "*Kinematic\n", "constrained in some directions"),
        (PULL, COUPLING + "*Kinematic\n2, 2\n", r"not read: \*COUPLING"),
        (PULL, "*Tie, name=T\nLid, Lid\n", r"not read: \*TIE at line"),
        (PULL, "*Initial Conditions, type=stress\nBody, 1\n", r"not read: \*INITIAL"),
        (PULL, "*Element, type=COH2D4\n99, 1, 2, 3, 4\n", "elements of type COH2D4"),
        (PULL + "*Model Change, remove\nTop\n", "", r"not read: \*MODEL CHANGE"),
        ("", "", "no static step of it loads"),
    ],
)
def test_what_is_not_read_is_refused_by_name(plate, step, model, message):
    with pytest.raises(InputError, match=message):
        plate.case(step, model=MODEL + ROLLERS + model)


@pytest.mark.parametrize("step", ["*Cload\n{corner}, 2, 1\n", "*Boundary\nFront, 2, 2, 1\n"])
def test_solids_that_bend_out_of_their_plane_are_refused(plate, step):
    plate.mesh("C3D8")
    front = f"*Nset, nset=Front\n{plate.node(0, 40)}, {plate.node(4, 40)}\n"
    with pytest.raises(InputError, match="the problem is not plane"):
        plate.case(
            step.format(corner=plate.node(0, 40)), model=MODEL + ROLLERS + front, kind="C3D8"
        )


@pytest.mark.parametrize("turns", [True, False])
def test_a_grip_that_a_force_pulls(plate, turns):
    step = "*Cload\nHand, 2, 100\n" + "*Boundary\nHand, 6\n" * (not turns)
    case = plate.case(step, model=MODEL + ROLLERS + COUPLING + "*Kinematic\n")
    grip = {"rigid": True, "turns": turns, "force": [0, 100]} | ({"moment": 200} if turns else {})
    plate.assert_alike(case, plate.drawn(grip))


def test_the_forces_on_a_body_of_revolution_are_totals(plate):
    """A linear side from radius a to b gives its end a the share (b − a)(2a + b)/6."""
    radii = np.array([5, 9, 13, 19, 25])
    a, b = radii[:-1], radii[1:]
    shares = np.append((b - a) * (2 * a + b), 0) + np.insert((b - a) * (a + 2 * b), 0, 0)
    step = nodal(plate, zip(radii - 5, 100 * shares / shares.sum(), strict=True))
    path = plate.write(step, model=MODEL + "*Boundary\nLow, 2\n", kind="CAX4")
    path.write_text("*System\n5, 0\n" + path.read_text())
    case = gsif.read_case(path)
    assert (case.analysis.plane, case.specimen.thickness) == ("axisymmetric", None)
    assert [table["force"] for table in tables(case)[1:]] == [pytest.approx([0, 100], rel=1e-5)]
