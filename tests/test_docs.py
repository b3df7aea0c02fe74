"""The manual's examples run, and its links lead somewhere."""

import pickle
import re
import shutil
import tomllib
from pathlib import Path

import pytest

import gsif
from gsif.case.draft import Draft, kind_module, kind_names

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.fixture
def beside_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.stem)
def test_python_examples_run(page, beside_examples):
    names = {"__name__": "example"}
    for code in blocks(page, "python"):
        exec(code, names)
    assert "gsif" in names


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "toml")], ids=lambda p: p.stem)
def test_whole_cases_in_the_manual_are_valid(page):
    for text in blocks(page, "toml"):
        tables = tomllib.loads(text)
        assert tables
        if "kind" in tables.get("specimen", {}):
            assert isinstance(Draft(tables).build(), gsif.Case)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_examples_run(example):
    case = gsif.read_case(example)
    if "tolerance" in type(case.analysis).model_fields:
        case = case.replace({"analysis.tolerance": 0.05})
    result = gsif.analyse(case)
    assert result.to_dict()["notches"]
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()  # for process pools
    assert result.report().tables


@pytest.mark.parametrize("kind", kind_names())
def test_templates_are_valid_cases(kind):
    assert Draft(tomllib.loads(kind_module(kind).TEMPLATE)).build().specimen.kind == kind
