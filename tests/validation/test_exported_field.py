"""A solved bar's own VTU, read back as a displacement map, gives the contour integral's GSIFs."""

import json
import math

import meshio
import numpy as np
import pytest

import gsif
from specimens.base.errors import InputError


@pytest.fixture(scope="module", params=[90, pytest.param(0, marks=pytest.mark.slow)])
def exported(request, tmp_path_factory):
    """The result for a bar whose notch is off centre, so it has both modes, and its file."""
    case = gsif.make_case(
        specimen={"kind": "bend", "length": 90, "height": 17.8, "thickness": 12.7, "span": 76.2},
        notch={"depth": 3.56, "opening": request.param, "offset": 15},
        material={"name": "pmma-2004"},
        load={"force": 495},
        # The criteria read the singular terms alone from a map, so the bar's do the same.
        analysis={"stress_field": "singular"},
    )
    result, path = gsif.analyse(case), tmp_path_factory.mktemp("bar") / "bar.vtu"
    result.write_vtu(path)
    return result.notches[0], path


def field_case(path, notch, **changes):
    return gsif.make_case(
        specimen={"kind": "field", "file": path, "unit": "mm"},
        notch={"tip": notch.tip, "direction": 90, "opening": notch.opening} | changes,
        material={"name": "pmma-2004"},
        load={"force": 495},
    )


@pytest.mark.parametrize(("degrees", "mirror"), [(37, 1), (200, -1)])
def test_moved_turned_and_mirrored(exported, degrees, mirror, tmp_path):
    solved, path = exported
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn, shift = np.array([[mirror * c, mirror * s, 0], [-s, c, 0], [0, 0, 1]]), [400, -70, 0]
    mesh = meshio.read(path)
    moved = {"displacement": mesh.point_data["displacement"] @ turn}
    meshio.Mesh(mesh.points @ turn + shift, mesh.cells, moved).write(tmp_path / "moved.vtu")
    tip = ([*solved.tip, 0] @ turn + shift)[:2].tolist()
    result = gsif.analyse(
        field_case(tmp_path / "moved.vtu", solved, tip=tip, direction=90 + degrees)
    )
    fitted = result.notches[0]
    assert abs(fitted.A1 - solved.A1) <= fitted.A1_error + solved.A1_error < 1e-3 * solved.A1
    assert (
        abs(fitted.A2 - mirror * solved.A2) <= fitted.A2_error + solved.A2_error < 1e-3 * solved.A1
    )
    assert fitted.criteria.keys() == solved.criteria.keys()
    for name, failure in solved.criteria.items():
        assert fitted.criteria[name].load == pytest.approx(failure.load, rel=1e-3)
    assert not [warning for warning in result.warnings if "map" in warning]


@pytest.mark.parametrize(
    "mistake",
    [{"direction": 270}, {"direction": 0}, {"direction": 84}, {"tip": [15.5, 3]}, {"opening": 80}],
)
def test_a_mistaken_notch_is_not_silent(exported, mistake):
    solved, path = exported
    warnings = gsif.analyse(field_case(path, solved, **mistake)).warnings
    assert [warning for warning in warnings if "notch." in warning or "tip" in warning]


def test_a_tip_in_other_units_is_refused(exported):
    with pytest.raises(InputError, match="outside the map"):
        gsif.analyse(field_case(exported[1], exported[0], tip=[15e3, 3560]))


def test_the_template_runs_with_its_figure(exported, run_gsif, tmp_path):
    solved, path = exported
    case = tmp_path / "field.toml"
    case.write_text(run_gsif("new", "field")[1])
    keys = {"specimen.file": path, "notch.tip": [15, 3.56], "notch.direction": 90}
    keys["notch.opening"] = solved.opening
    settings = [f"--set={key}={value}" for key, value in keys.items()]
    status, out, _ = run_gsif("run", case, *settings, "--json", "--out", tmp_path)
    assert status == 0
    assert (tmp_path / "residuals.png").exists()
    result = json.loads(out)
    assert result["notches"][0]["A1"] == pytest.approx(solved.A1, rel=1e-4)
    assert gsif.make_case(**result["case"]).to_dict() == result["case"]


@pytest.mark.parametrize(
    ("mixing", "plane", "remedy"),
    [
        ([[1, 0], [0, -1]], "strain", "sign of ux or uy"),
        ([[0, 1], [1, 0]], "strain", "exchanged"),
        ([[1, 0], [0, 1]], "stress", "in plane strain"),
    ],
)
def test_the_usual_slips_are_named(exported, mixing, plane, remedy, tmp_path):
    solved, path = exported
    mesh = meshio.read(path)
    table = np.hstack([mesh.points[:, :2], mesh.point_data["displacement"][:, :2] @ mixing])
    np.savetxt(tmp_path / "a.csv", table, delimiter=",", header="x,y,ux,uy", comments="")
    case = field_case(tmp_path / "a.csv", solved).replace({"analysis.plane": plane})
    assert remedy in " ".join(gsif.analyse(case).warnings)
