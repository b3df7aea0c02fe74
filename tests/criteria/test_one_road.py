"""Every site is judged by one function, whatever a rule is called and however it is worded."""

import ast
import inspect
import re
import sys
from pathlib import Path

import pytest

import gsif
from criteria import rules
from criteria.rules import point
from specimens.base import diagnostics
from specimens.base.catalogue import entry_names

ROOT = Path(__file__).parents[2]
QUICK = {"analysis.tolerance": 1e-3}
#: An example for each sort of site, with changes to it.
SITES = {
    "a tip": ("pmma_bar", QUICK),
    "a tip on the full field": ("pmma_bar", QUICK | {"notch.depth": 0.1, "notch.offset": 20}),
    "a root": ("rounded_notch", QUICK),
    "a joint": ("cooled_chip", QUICK),
    "a twisted bar": ("round_bar", QUICK),
    "a twisted groove": ("round_bar", QUICK | {"notch.radius": 0.5}),
    "an edge": ("inclined_notch", {"analysis.tolerance": 0.1}),
    "a map": ("dic_crack", {}),
}


def example(name, changes):
    return gsif.read_case(ROOT / "examples" / f"{name}.toml").replace(changes)


@pytest.fixture
def copy_of_point(tmp_path, monkeypatch):
    (tmp_path / "my_rule.py").write_text(inspect.getsource(point))
    monkeypatch.setattr(rules, "__path__", [*rules.__path__, str(tmp_path)])
    entry_names.cache_clear()
    yield "my-rule"
    entry_names.cache_clear()
    sys.modules.pop("criteria.rules.my_rule", None)


@pytest.mark.parametrize("site", SITES)
def test_a_copy_of_a_rule_gives_the_same_answer(site, copy_of_point):
    name, changes = SITES[site]
    case = example(name, changes | {"analysis.criteria": ["point", copy_of_point]})
    criteria = gsif.analyse(case).notches[0].criteria
    assert criteria[copy_of_point] == criteria["point"]


def test_only_the_catalogue_names_a_rule():
    """The studies are papers' cases, and `dunn` and `sed` are also keys of cases and results."""
    names = set(entry_names("criteria.rules")) - {"point", "dunn", "sed"}
    for folder in ("specimens", "meshing", "fem", "extraction", "criteria", "gsif"):
        for path in (ROOT / folder).rglob("*.py"):
            if {"studies", "papers"} & set(path.parts) or path == ROOT / "criteria/catalogue.py":
                continue
            nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
            assert not names & {n.value for n in nodes if isinstance(n, ast.Constant)}, path
            modules = [n.module or "" for n in nodes if isinstance(n, ast.ImportFrom)]
            assert not any(module.startswith("criteria.rules") for module in modules), path


def numbers(value):
    """Return a result without its texts, but for the codes and the names in them."""
    if isinstance(value, dict):
        return {key: numbers(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [numbers(item) for item in value]
    return None if isinstance(value, str) and re.search(r"\s", value) else value


def jobs():
    bar = example("pmma_bar", QUICK)
    joint = gsif.make_case(
        specimen={"kind": "butt-joint", "length": 20, "width": 10, "thickness": 1},
        material={"E": 70000, "nu": 0.33, "expansion": 23e-6},
        adhesive={"E": 3000, "nu": 0.35, "expansion": 60e-6},
        interface=[{"strength": 40, "Gc": 0.03}],
        load={"force": -100, "temperature": -25},
        analysis={"tolerance": 1e-3, "criteria": ["ffm", "point", "sed"]},
    )
    tough = {"material.toughness": "20 MPa*m^0.5", "notch.depth": 12}
    cases = [bar.replace({"load.force": -495}), bar.replace(tough), joint]
    cases.append(example("round_bar", QUICK | {"analysis.criteria": ["sed", "s-sigma"]}))
    results = [gsif.analyse(case) for case in cases]
    assert all(result.diagnostics for result in results)
    scratches = bar.replace({"analysis.stress_field": "singular", "analysis.criteria": ["point"]})
    dense = gsif.sweep(scratches, {"depth": "0.05..0.3/40"}, interpolate=True, workers=1)
    assert dense.warnings
    rows = [{k: v for k, v in row.items() if k != "warnings"} for row in dense.table.rows]
    return [result.to_dict() for result in results], [len(r.summary) for r in results], rows


def test_rewording_every_message_changes_no_number(monkeypatch):
    before = jobs()
    reworded = {
        code: own | {"message": "Some words."} for code, own in diagnostics.messages().items()
    }
    monkeypatch.setattr(diagnostics, "messages", lambda: reworded)
    after = jobs()
    assert after != before and numbers(after) == numbers(before)


def test_a_declined_criterion_and_a_warning_have_codes():
    result = gsif.analyse(example("pmma_bar", QUICK | {"load.force": -495})).to_dict()
    (notch,), (diagnostic,) = result["notches"], result["diagnostics"]
    assert notch["declined_codes"]["ffm"] == "closing-load"
    assert notch["declined_codes"].keys() == notch["declined"].keys()
    assert diagnostic == {
        "code": "closing-load",
        "place": "notches.0",
        "severity": "warning",
        "message": result["warnings"][0],
    }
