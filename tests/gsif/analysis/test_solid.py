"""Three-dimensional cases through the front door."""

import json
import math

import meshio
import numpy as np
import pytest

import gsif
from extraction.edge import solving as edge_solving
from specimens.base.errors import InputError

PLATE = {
    "specimen": {"kind": "tension", "length": 100, "width": 20, "thickness": 8},
    "notch": {"depth": 5, "opening": 45, "inclination": 30},
    "material": {"name": "pmma-2016"},
    "load": {"force": 1600},
    "analysis": {"dimension": 3, "tolerance": 0.1, "stations": [0.5, 0.2]},
}


def plate(**changes):
    return gsif.make_case(**PLATE).replace({k.replace("__", "."): v for k, v in changes.items()})


@pytest.fixture(scope="module")
def result():
    return gsif.analyse(plate())


def test_the_result_has_the_stations_in_their_order_and_the_plane(result):
    printed = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    (notch,) = printed["notches"]
    assert [station["position"] for station in notch["edge"]] == [0.5, 0.2]
    assert notch["edge_length"] == pytest.approx(8 / math.cos(math.radians(30)))
    found = notch["criteria"]["ffm-3d"]
    assert found["load"] == pytest.approx(1600 * found["load_factor"])
    assert found["load"] <= min(station["load"] for station in notch["edge"])
    assert found["energy"] == "fits"
    x, y, z = found["point"]
    assert (x, y) == pytest.approx((-5, z * math.tan(math.radians(30))))
    assert gsif.make_case(**printed["case"]).to_dict() == printed["case"]


def test_the_shear_along_the_edge_has_the_sign_of_the_far_stress(result):
    solid = result.field.space.prisms.solid
    _, e2, e3 = solid.frame(solid.section.notches[0])
    assert result.notches[0].edge[0].A3 * e2[1] * e3[1] > 0


def test_a_material_of_the_same_poissons_ratio_needs_no_solve(result):
    solves = edge_solving.solve_edges.cache_info().misses
    other = gsif.analyse(plate(material="pmma-2016-mechanical", load__force=800))
    assert edge_solving.solve_edges.cache_info().misses == solves
    assert pytest.approx(result.notches[0].edge[0].A1 / 2) == other.notches[0].edge[0].A1


def test_a_closing_load_has_intensities_but_no_failure(result):
    closed = gsif.analyse(plate(load__force=-1600))
    assert closed.notches[0].edge[0].A1 < 0 and not closed.notches[0].criteria
    assert "closes the notch" in closed.warnings[0]


def test_the_vtu_file_holds_the_true_body_and_its_far_field(result, tmp_path):
    result.write_vtu(tmp_path / "plate.vtu")
    mesh = meshio.read(tmp_path / "plate.vtu")
    assert np.ptp(mesh.points, axis=0) == pytest.approx([20, 100, 8])
    corners = mesh.points[mesh.cells_dict["wedge"]]
    areas = [
        np.cross(*(c[:, 1:] - c[:, :1]).swapaxes(0, 1))[:, 2] / 2 for c in np.split(corners, 2, 1)
    ]
    volumes = np.mean(areas, axis=0) * (corners[:, 3, 2] - corners[:, 0, 2])
    groove = 25 * math.tan(math.radians(22.5)) * 8 / math.cos(math.radians(30))
    assert volumes.min() > 0 and volumes.sum() == pytest.approx(16000 - groove)
    far = np.abs(mesh.points[:, 1]) > 45
    assert mesh.point_data["stress_yy"][far] == pytest.approx(10, abs=0.2)
    assert np.abs(mesh.point_data["stress_yz"][far]).max() < 0.2


def test_the_report_is_written(result, tmp_path):
    names = {path.name for path in result.report().write(tmp_path)}
    assert names >= {"functions.csv", "specimen.png", "intensities.png", "failure.png"}


def test_a_model_that_cannot_fit_is_refused_before_it_is_solved(monkeypatch):
    monkeypatch.setattr(edge_solving.memory, "free_memory", lambda: 5e6)
    monkeypatch.setattr(edge_solving, "solve_prisms", None)
    with pytest.raises(InputError, match="GB of memory"):
        gsif.analyse(plate(notch__depth=4))


def test_a_tolerance_that_memory_forbids_is_reported(monkeypatch):
    free = iter([1e12])
    monkeypatch.setattr(edge_solving.memory, "free_memory", lambda: next(free, 0.0))
    found = gsif.analyse(plate(analysis__tolerance=1e-3))
    assert found.solver["relative_error"] > 1e-3
    assert "not reached" in found.warnings[0] and "memory" in found.warnings[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"notch__radius": 0.1}, "notch.radius"),
        ({"notch__inclination": 75}, "notch.inclination"),
        ({"specimen__thickness": 200}, "past the end"),
        ({"analysis__stations": [0]}, "analysis.stations"),
        ({"analysis__tolerance": 1e-6}, "analysis.tolerance"),
        ({"analysis__plane": "stress"}, "no meaning"),
        ({"analysis__criteria": ["ffm3d"]}, "ffm-3d"),
        ({"material": "pmma-u-notch"}, "material.nu"),
    ],
)
def test_bad_input_is_named(changes, words):
    with pytest.raises(InputError, match=words):
        gsif.analyse(plate(**changes))
