"""One job of each kind, from the command line to its files.

`make lowest-test` runs these on the oldest libraries that gsif allows. Other tests check the
numbers closely. These check that no part of a job needs a newer library.
"""

import csv
import json
from pathlib import Path

import ezdxf
import openpyxl
import pytest

from gsif.case.model import kind_names

EXAMPLES = Path(__file__).parents[1] / "examples"
QUICK = ("--set", "analysis.tolerance=0.05")
# The templates of these kinds name a file that the user brings, or have no load.
OTHER_KINDS = {"field", "mesh", "wedge"}


@pytest.fixture
def output_of(run_gsif, tmp_path, monkeypatch):
    """Run a command that must succeed, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status, output, errors = run_gsif(*arguments)
        assert status == 0, errors
        return output

    return run


@pytest.mark.parametrize("kind", sorted(set(kind_names()) - OTHER_KINDS))
def test_a_specimen(kind, output_of):
    output_of("new", kind, "--out", "case.toml")
    result = json.loads(output_of("run", "case.toml", "--json", *QUICK))
    assert result["case"]["specimen"]["kind"] == kind
    assert result.get("notches") or result["corners"]


@pytest.mark.parametrize(
    "arguments",
    [("bend_deck.inp",), ("meshed_bar.toml", *QUICK), ("dic_crack.toml",)],
    ids=["deck", "mesh", "map"],
)
def test_a_file_from_another_program(arguments, output_of):
    name, *options = arguments
    assert json.loads(output_of("run", EXAMPLES / name, "--json", *options))["notches"][0]["A1"] > 0


def test_a_drawing(output_of):
    drawing = ezdxf.new(units=ezdxf.units.MM)
    points = [(0, 0), (20, 0), (20, 40), (0, 40), (0, 23), (3, 20), (0, 17)]
    drawing.modelspace().add_lwpolyline(points, close=True)
    drawing.saveas("plate.dxf")
    Path("case.toml").write_text(
        'specimen = { kind = "mesh", file = "plate.dxf", thickness = "0.2 in" }\n'
        'material = { name = "pmma-2004" }\n'
        "boundary = [\n"
        '  { along = [[0, 0], [20, 0]], fix = "xy" },\n'
        '  { along = [[0, 40], [20, 40]], force = [0, "100 lbf"] },\n'
        "]\n"
    )
    (notch,) = json.loads(output_of("run", "case.toml", "--json", *QUICK))["notches"]
    assert [*notch["tip"], notch["opening"]] == pytest.approx([3, 20, 90])


def test_a_wedge(output_of):
    output_of("new", "wedge", "--out", "case.toml")
    (corner,) = json.loads(output_of("run", "case.toml", "--json"))["notches"]
    assert 0 < corner["terms"][0]["exponent"] < 1


def test_a_notch_in_three_dimensions(output_of):
    result = json.loads(output_of("run", EXAMPLES / "inclined_notch.toml", "--json", *QUICK))
    assert result["verdict"]["load"] > 0


def test_a_report_with_its_tables_figures_and_field(output_of):
    files = ("--report", "bar.html", "--vtu", "bar.vtu", "--out", "bar", "--table-format", "xlsx")
    output_of("run", EXAMPLES / "pmma_bar.toml", *files, *QUICK)
    assert "data:image/" in Path("bar.html").read_text("utf-8")
    assert "<VTKFile" in Path("bar.vtu").read_text("utf-8")
    assert list(Path("bar").glob("*.png"))
    assert openpyxl.load_workbook(min(Path("bar").glob("*.xlsx"))).active.max_row > 1


def test_a_sweep(output_of):
    options = ("--vary", "depth=2,4", "--workers", 2, "--out", "sweep.csv")
    output_of("sweep", EXAMPLES / "pmma_bar.toml", *options, *QUICK)
    with Path("sweep.csv").open(encoding="utf-8-sig") as table:
        shallow, deep = (float(row["verdict.load"]) for row in csv.DictReader(table))
    assert shallow > deep > 0


def test_a_campaign(output_of):
    inputs = EXAMPLES / "campaign_bar.toml", EXAMPLES / "campaign_tests.csv"
    output_of("campaign", *inputs, "--fit", "strength,toughness", "--save-material", "fit.toml")
    assert "fitted" in Path("fit.toml").read_text("utf-8")
