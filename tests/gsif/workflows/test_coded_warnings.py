"""Workflows pass diagnostics on with their codes, and never go by a message's words."""

import json
from dataclasses import replace

import numpy as np
import pytest

import gsif
from gsif.workflows.batch import tasks
from gsif.workflows.batch.rows import Outcome
from gsif.workflows.sweeps.store import Checkpoint
from specimens.base import diagnostics
from specimens.base.diagnostics import diagnose

WORDS = {
    "deep": {"message": "the notch is {depth:.2f} mm deep."},
    "twin": {"message": "the notch is {depth:.2f} mm deep."},
    "aside": {"message": "an aside.", "severity": "note"},
    "nested": {"message": "at {tip:point}, {sizes:.1f}: {reason}"},
}


@pytest.fixture
def words(monkeypatch):
    table = {**diagnostics.messages(), **WORDS}
    monkeypatch.setattr(diagnostics, "messages", lambda: table)
    return table


@pytest.fixture
def swept(bar, words, monkeypatch):
    """Sweep the depth of a made-up result, whose diagnostics are `said(depth)`."""

    def run(said, depths, **options):
        def evaluate(draft, values):
            depth = values["notch.depth"]
            return Outcome(values, {"A1": 2.0 * depth, "A1_error": 1e-9}, said(depth))

        monkeypatch.setattr(tasks, "evaluate", evaluate)
        return gsif.sweep(gsif.make_case(**bar), {"depth": depths}, workers=1, **options)

    return run


def test_rows_are_grouped_by_code_and_place(swept):
    def said(depth):
        own = diagnose("deep" if depth < 8 else "twin", "notches.0", depth=depth)
        corner = diagnose("deep", "corners.0", depth=9)
        return [diagnose("aside"), own, replace(own, place="notches.1"), corner]

    found = swept(said, range(1, 9))
    assert [(each.code, each.place) for each in found.diagnostics] == [
        ("aside", None),
        ("deep", "notches.0"),
        ("deep", "corners.0"),
        ("twin", "notches.0"),
    ]
    later = "; ".join(f"notch.depth={depth}" for depth in (2, 3, 4, 5))
    first = f"notch.depth=1: the notch is 1.00 mm deep. Likewise {later} and 2 more."
    assert found.warnings[0] == first and len(found.warnings) == 3
    assert found.table.column("diagnostics") == ["deep aside"] * 7 + ["twin deep aside"]
    report = found.report()
    assert (report.diagnostics, report.warnings) == (found.diagnostics, found.warnings)


def test_one_code_at_many_places_does_not_hide_another(swept):
    def said(depth):
        many = [diagnose("deep", f"boundary.{n}", depth=depth) for n in range(20)]
        return [*many, diagnose("twin", depth=depth)]

    found = swept(said, [1])
    assert [each.code for each in found.diagnostics] == ["deep"] * 5 + ["twin", "more-in-table"]
    assert found.warnings[-1].startswith("15 more")


@pytest.mark.parametrize("beyond", [("twin", "notches.0"), ("deep", "notches.1")])
def test_interpolation_splits_where_a_code_or_a_place_changes(swept, beyond):
    def said(depth):
        return [diagnose(*(beyond if depth > 4.05 else ("deep", "notches.0")), depth=depth)]

    rows = swept(said, "1:9:0.1", interpolate=True).table.rows
    assert [row["diagnostics"] for row in rows] == ["deep"] * 31 + [beyond[0]] * 50
    assert not rows[30]["interpolated"] and not rows[31]["interpolated"]
    texts = [row["warnings"] for row in rows if row["interpolated"]]
    assert len(texts) > 40 and set(texts) == {"the notch is … mm deep."}


def test_neither_words_nor_notes_change_which_rows_are_solved(swept, words):
    def said(depth):
        return [diagnose("deep", depth=depth), *([diagnose("aside")] if depth > 4 else [])]

    silent = swept(lambda depth: [], "1:9:0.1", interpolate=True).table
    words["deep"] = {"message": "{depth!r:x<6} is another wording"}
    table = swept(said, "1:9:0.1", interpolate=True).table
    assert table.column("interpolated") == silent.column("interpolated")
    assert table.column("A1") == silent.column("A1")
    assert all(codes.split()[0] == "deep" for codes in table.column("diagnostics"))


def test_a_checkpoint_keeps_codes_and_values(words, tmp_path):
    reason = diagnose("deep", depth=np.float32(2.5))
    nested = diagnose("nested", tip=np.array([0.0, 3.5]), sizes=[1, 2], reason=reason)
    checkpoint = Checkpoint(tmp_path / "rows")
    checkpoint.add({"depth": "1"}, Outcome({}, {"A1": 1.0}, [nested.at("notches.1", "Notch 2")]))
    ((_, outcome),) = checkpoint.outcomes()
    checkpoint.close()
    (kept,) = outcome.diagnostics
    assert (kept.code, kept.place) == ("nested", "notches.1")
    assert kept.message == "Notch 2: at (0, 3.5), 1.0, 2.0: the notch is 2.50 mm deep."


def test_a_checkpoint_without_codes_resumes_and_its_warned_rows_are_solved_again(bar, tmp_path):
    case, path, vary = gsif.make_case(**bar), tmp_path / "rows", {"force": [495, -495]}
    first = gsif.sweep(case, vary, checkpoint=path, workers=1)
    header, _, *lines = path.read_text().splitlines()
    rows = [json.loads(line) for line in lines]
    for (_, fields), texts in zip(rows, ([], ["the load closes the notch."]), strict=True):
        del fields["diagnostics"]
        fields["warnings"] = texts
    path.write_text("\n".join([header, *map(json.dumps, rows), ""]))
    again = gsif.sweep(case, vary, checkpoint=path, workers=1)
    assert again.resumed == 1 and again.warnings == first.warnings
    assert "closing-load" in again.table.column("diagnostics")[1].split()
    assert gsif.sweep(case, vary, checkpoint=path, workers=1).resumed == 2


def test_a_design_has_codes_in_its_json(bar):
    case = gsif.make_case(**bar)
    best = json.loads(json.dumps(gsif.design(case, {"force": (1, 9)}, minimise="A1").to_dict()))
    assert best["diagnostics"][0] == {
        "code": "design-at-limit",
        "place": "load.force",
        "severity": "warning",
        "message": best["warnings"][0],
    }


def test_a_campaign_has_codes_for_its_table_its_rows_and_its_fit(bar):
    tests = [{"load": 490, "span": 70}, {"load": 500, "span": 70}, {"load": 0, "span": 70}]
    values = {"specimen.span": 76.2, "analysis.criteria": ["point"]}
    found = gsif.campaign(gsif.make_case(**bar), tests, values=values, fit="strength,toughness")
    warned = [each for each in found.diagnostics if each.severity == "warning"]
    codes = ["tests-column-overridden", "test-left-out", "fit-constants-inseparable"]
    assert [each.code for each in warned] == codes
    assert found.warnings == [each.message for each in warned] == found.report().warnings
