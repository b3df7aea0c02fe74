"""A deck supplies whatever its case leaves out."""

import json

import pytest

import gsif
from gsif.case.model import Draft
from specimens.base.errors import InputError

RESIN = "*Material, name=Resin\n*Elastic\n3000., 0.38\n"
ROLLERS = "*Boundary\nLow, 2, 2\nPin, 1\n"
STRETCH = "*Boundary\nHigh, 2, 2, 0.1\n"
LAYERED = (
    f"{RESIN}*Material, name=Steel\n*Elastic\n200000, 0.3\n{ROLLERS}"
    "*Solid Section, elset=Lower, material=Resin\n5\n"
    "*Solid Section, elset=Upper, material=Steel\n5\n"
)


def warnings(case):
    return " ".join(map(str, case.build_specimen().warnings))


def section(thickness=5):
    return f"*Solid Section, elset=Body, material=Resin\n{thickness}\n"


@pytest.mark.parametrize(("kind", "plane"), [("CPE4", "strain"), ("CPS8R", "stress")])
def test_a_deck_runs_by_itself(plate, kind, plane):
    case = gsif.read_case(plate.write(STRETCH, kind=kind))
    plate.assert_alike(case, plate.drawn({"displacement": {"y": 0.1}}, plane=plane))
    assert {origin.source for origin in case.origins()} == {"deck"}
    assert "overrides" not in warnings(case)


def test_the_command_lists_what_came_from_where(plate, run_gsif):
    path = plate.write(STRETCH)
    status, out, _ = run_gsif(
        "run", path, "--material", "pmma-2004", "--json", "--set", "tolerance=1e-3"
    )
    result = json.loads(out)
    assert status == 0
    assert result["notches"][0]["criteria"]
    assert result["origins"] == {
        **dict.fromkeys(["analysis.plane", "specimen.thickness"], "deck"),
        **dict.fromkeys(["material.E", "material.nu"], "case"),
        **dict.fromkeys(["boundary.0", "boundary.1", "boundary.2"], "deck"),
    }
    assert "material.E is 2300 MPa in the case, which overrides the deck's 3000" in str(
        result["warnings"]
    )
    assert gsif.make_case(**result["case"]).to_dict() == result["case"]


@pytest.mark.parametrize(
    ("key", "same", "other"),
    [
        ("analysis.plane", "strain", "stress"),
        ("specimen.thickness", "0.5 cm", 6),
        ("material.E", "3 GPa", 2000),
        ("material.nu", 0.38, 0.3),
    ],
)
def test_the_case_overrides_and_disagreement_warns(plate, key, same, other):
    case = plate.case(STRETCH)
    assert key not in warnings(case.replace({key: same}))
    changed = case.replace({key: other})
    table, name = key.split(".")
    assert changed.to_dict()[table][name] == other
    assert f"{key} is {other}" in warnings(changed)


def test_supports_and_loads_are_overridden_apart(plate):
    def boundary(*own):
        case = plate.case(STRETCH + "High, 1\n", tables={"boundary": own})
        return case.to_dict()["boundary"], warnings(case)

    pull, clamp = {"group": "high", "force": [5, 50]}, {"group": "low", "fix": "xy"}
    found, said = boundary(pull)
    assert found == [pull, {"group": "LOW", "fix": "y"}, {"group": "PIN", "fix": "x"}]
    assert "loads override the deck's: displacement y 0.1 on HIGH" in said
    found, said = boundary(clamp)
    assert found == [clamp, {"group": "HIGH", "displacement": {"y": 0.1}}]
    assert "supports override" in said
    assert boundary(clamp, pull)[0] == [clamp, pull]


def test_a_case_with_its_own_problem_is_only_warned_of_what_is_unread(plate):
    own = [{"group": "low", "fix": "xy"}, {"group": "high", "force": [0, 5]}]
    model = RESIN + section() + "*Contact Pair\nLid, Lid\n"
    case = plate.case("*Dload\nBody, BX, 1\n", model=model, tables={"boundary": own})
    assert "*CONTACT PAIR at line" in warnings(case)
    assert "loads override the deck's, which are not read" in warnings(case)


@pytest.mark.parametrize(
    ("unit", "length", "stress"), [("m", 1000, 1e-6), ("in", 25.4, 0.006894757293168)]
)
def test_a_deck_in_other_units(plate, unit, length, stress):
    force = stress * length**2
    model = f"*Material, name=Resin\n*Elastic\n{3e4 / stress}, 0.38\n{section(5 / length)}{ROLLERS}"
    step = f"*Dsload\nLid, P, {-2 / stress}\n*Cload\n27, 1, {7 / force}\n"
    case = plate.case(step, model=model, unit=length, specimen={"unit": unit})
    assert (case.material.E, case.specimen.thickness) == pytest.approx((3e4, 5))
    plate.assert_alike(case, plate.drawn({"pressure": -2}, {"at": [20, 40], "force": [7, 0]}))
    with pytest.raises(InputError, match="is not in MPa"):
        case.replace({"specimen.unit": None})


def test_several_materials_become_regions(plate):
    case = plate.case(STRETCH, model=LAYERED)
    cap = {"points": [[-1, 30], [21, 30], [21, 41], [-1, 41]], "material": {"E": 2e5, "nu": 0.3}}
    plate.assert_alike(case, plate.drawn({"displacement": {"y": 0.1}}, region=[cap]))
    # The case's material stands for the deck's that is most like it.
    stiff = case.replace({"material": {"E": 210000, "nu": 0.3}})
    assert [(region.group, region.material.E) for region in stiff.region] == [("RESIN", 3000)]
    named = case.replace({"region": [{"group": "steel", "material": {"strength": 900}}]})
    assert (named.material.E, named.region[0].material.E) == (3000, 2e5)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (LAYERED.replace("Steel\n5", "Steel\n6"), r"differ in thickness \(5, 6 mm\)"),
        (LAYERED.replace("*Elastic\n2", "*User Material\n2"), r"\*USER MATERIAL .* not read"),
        (RESIN + "2000, 0.38, 90\n" + section() + ROLLERS, "varies with temperature"),
        (LAYERED.rpartition("*Solid")[0], "4 elements that no section covers"),
        (ROLLERS, "no section of it gives a thickness"),
        (LAYERED + "*Element, type=CPS3, elset=Upper\n99, 1, 2, 3\n", "mix strain and stress"),
    ],
)
def test_a_body_that_a_case_cannot_hold_is_refused(plate, model, message):
    with pytest.raises(InputError, match=message):
        plate.case(STRETCH, model=model)


def test_a_material_by_name_stands_in_for_one_that_is_not_read(plate):
    model = "*Material, name=Resin\n*Hyperelastic\n1\n" + section() + ROLLERS
    case = plate.case(STRETCH, model=model, tables={"material": "pmma-2004"})
    assert "*HYPERELASTIC" in warnings(case)


@pytest.mark.parametrize("model", [LAYERED, RESIN + section() + "*Boundary\n1, 1, 2\n2, 2\n"])
def test_the_inferred_case_is_the_deck(plate, run_gsif, model):
    path = plate.write("*Dload\nTop, P3, -2\n*Cload\n27, 1, 3\n", model=model)
    out = plate.folder / "cases" / "plate.toml"
    out.parent.mkdir()
    assert run_gsif("new", "mesh", path, "--out", out)[0] == 0
    written, wanted = gsif.read_case(out), gsif.read_case(path)
    assert written.specimen.file.samefile(path)
    assert written.to_dict() | {"specimen": 0} == wanted.to_dict() | {"specimen": 0}
    assert {origin.source for origin in written.origins()} == {"case"}
    assert "overrid" not in warnings(written)


def test_a_mesh_is_no_case(plate, run_gsif):
    status, _, error = run_gsif("run", plate.folder / "part.msh")
    assert status == 2
    assert "gsif new mesh" in error


def test_every_file_that_is_read_is_known_and_counts(plate):
    folder = plate.folder
    (folder / "load.inc").write_text("*Include, input=value.inc\n")
    (folder / "value.inc").write_text(STRETCH)
    draft = Draft.read(plate.write("*INCL, inp=load.inc\n"))
    draft = draft.with_values({"region": [{"group": "upper", "material": "cap.toml"}]})
    assert {file.name for file in draft.files()} == {
        "plate.inp",
        "load.inc",
        "value.inc",
        "cap.toml",
    }
    for value in (0.1, 0.2):
        (folder / "value.inc").write_text(STRETCH.replace("0.1", str(value)))
        assert gsif.read_case(folder / "plate.inp").boundary[2].displacement.y == value


@pytest.mark.parametrize(
    "model",
    [ROLLERS, "*Include, input=absent.txt\n", RESIN + section() + "*Boundary\nAll, 1, 2\n"],
    ids=["in completing the case", "in reading the mesh", "in building the specimen"],
)
def test_an_error_names_a_deck_once_and_as_it_was_typed(plate, monkeypatch, model):
    monkeypatch.chdir(plate.write(STRETCH, model=model).parent)
    with pytest.raises(InputError) as raised:
        gsif.analyse("plate.inp")
    assert str(raised.value).startswith("plate.inp: ")
    assert str(raised.value).count("plate.inp: ") == 1


def test_nested_contexts_name_the_case_once(tmp_path):
    draft = Draft({}, tmp_path / "case.toml")
    with pytest.raises(InputError) as raised, draft.error_context():
        draft.build()
    assert str(raised.value).count("case.toml") == 1


def test_what_a_case_overrides_has_a_code_and_a_place(plate):
    case = plate.case(STRETCH, STRETCH, specimen={"thickness": 7})
    found = {(one.code, one.place) for one in case.build_specimen().warnings}
    assert {
        ("deck-value-overridden", "specimen.thickness"),
        ("deck-last-step", "specimen.step"),
    } <= found
