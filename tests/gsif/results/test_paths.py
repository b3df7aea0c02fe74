"""Paths are taken apart as they read, and their quantities scale as elasticity says."""

from pathlib import Path

import pytest

import gsif
from gsif.io import units
from gsif.results.paths import GSIF, parse_path
from gsif.workflows.batch.rows import cells_of

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.mark.parametrize(
    ("text", "place", "group", "criterion", "quantity", "dimension"),
    [
        ("A1", "", "", None, "A1", GSIF),
        ("corners.12.A3_error", "corners.12", "", None, "A3", GSIF),
        ("notches.1.criteria.ffm.point.1", "notches.1", "criteria", "ffm", "point", units.LENGTH),
        ("criteria.point.load", "", "criteria", "point", "load", units.FORCE),
        ("notches.0.declined.point", "notches.0", "declined", "point", "", None),
        ("first_to_fail.sed.load", "first_to_fail", "first_to_fail", "sed", "load", units.FORCE),
        ("sed.value", "", "sed", None, "value", units.STRESS),
        ("terms.0.error", "", "terms", None, "error", None),
        ("verdict.angle", "verdict", "verdict", None, "angle", units.ANGLE),
        ("reactions.1.force.0", "reactions.1", "reactions", None, "force", units.FORCE),
        ("notch.radius", "", "notch", None, "radius", units.LENGTH),
        ("", "", "", None, "", None),
    ],
)
def test_a_path_has_these_parts(text, place, group, criterion, quantity, dimension):
    path = parse_path(text)
    assert (path.place, path.group, path.criterion) == (place, group, criterion)
    assert (path.quantity, path.dimension) == (quantity, dimension)


@pytest.mark.parametrize("example", ["pmma_bar", "rounded_notch", "arcan_plate"])
def test_every_number_grows_with_its_power_of_the_load(example):
    case = gsif.read_case(EXAMPLES / f"{example}.toml")
    case = case.replace({"analysis.criteria": ["point", "sed"], "analysis.verdict": "point"})
    once, twice = (cells_of(gsif.analyse(case.replace({"load.force": f}))) for f in (100, 200))
    numbers = {path: cell for path, cell in once.items() if isinstance(cell, float)}
    expected = {path: cell * 2 ** parse_path(path).load_power for path, cell in numbers.items()}
    assert len(numbers) > 20
    assert {path: twice[path] for path in numbers} == pytest.approx(expected, rel=1e-6, abs=1e-6)
