"""The manual's examples run and print what it says, and its reference matches the source."""

import ast
import pickle
import re
import shlex
import shutil
import socket
import subprocess
import sys
import tomllib
from collections import Counter
from contextlib import ExitStack
from functools import cache
from pathlib import Path

import psutil
import pytest
from cyclopts import App

import gsif
from gsif.case.model import Draft, kind_module, kind_names
from specimens.base.catalogue import load_entry
from specimens.base.diagnostics import messages

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
ALL_PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
# The examples of the generated pages are doctests, which tests/gsif/test_public_surface.py runs.
PAGES = [page for page in ALL_PAGES if not page.read_text("utf-8").startswith("<!-- Do not edit")]
EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))

# What a reader would type for a word in capitals.
STAND_INS = {
    "CASE --closed-form": "examples/rounded_notch.toml --set opening=0 --closed-form",
    "CASE TESTS": "examples/campaign_bar.toml examples/campaign_tests.csv",
    "CASE": "examples/pmma_bar.toml",
    "--vary ...": "--vary depth=2,4",
    "[STUDY...]": "mode-ii",
    "STUDY": "mode-ii",
    "OPENING": "60",
    "KIND": "bend",
    "mesh FILE": "mesh examples/bend_deck.inp",
}
# These install software, write the manual, or are the tests and benchmarks themselves.
NOT_RUN = ("pip install ", ". .venv/bin/activate", "make ", "python benchmarks/", "python docs/")
TAKE_A_CODE = ("diagnose", "DeclinedError", "OutOfRangeError", "MissingConstantError")
SLOW = re.compile(
    r"reproduce|inclined|converge|sweep|campaign|--figure-format|arcan_plate.* --out r"
)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def scripts():
    """Each shell block, and each command in a page's text or in an example's comment, once."""
    found = {}
    for page in PAGES:
        inline = re.findall(r"`(gsif [^`]*)`", page.read_text("utf-8"))
        for text in (*blocks(page, "sh"), *inline):
            for word, typed in STAND_INS.items():
                text = text.replace(f" {word}", f" {typed}")
            # Only `case.toml` differs from page to page.
            found.setdefault((text.strip(), "case.toml" in text and page), page)
    for example in EXAMPLES:
        for text in re.findall(r"^# +(gsif .*?)(?: {3}.*)?$", example.read_text("utf-8"), re.M):
            found.setdefault((text, False), example)
    return [
        pytest.param(page, text, id=f"{page.stem}-{index}", marks=[pytest.mark.slow] * is_slow)
        for index, ((text, _), page) in enumerate(found.items())
        for is_slow in [bool(SLOW.search(text))]
    ]


def shown_after(page, script):
    """The words of the output that a page shows straight after a script, if it shows any."""
    _, _, rest = page.read_text("utf-8").partition(f"```sh\n{script}\n```\n\n```text\n")
    return " ".join(rest.partition("```")[0].split())


def commands(script):
    lines = (shlex.split(line, comments=True) for line in script.replace("\\\n", " ").splitlines())
    return [words for words in lines if words]


@pytest.fixture
def beside_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def in_background():
    """Start a module of Python's, which is ended with its children after the test."""

    def end(process):
        for one in (*process.children(recursive=True), process):
            one.kill()
        process.wait()

    def start(*words):
        stack.callback(end, psutil.Popen([sys.executable, "-m", *words], stderr=subprocess.DEVNULL))

    with ExitStack() as stack:
        yield start


def on_a_free_port(script):
    """The page's own port may be that of somebody's cluster."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    options = f"--port {port} --dashboard-address 127.0.0.1:0"
    return script.replace("8786", str(port)).replace("dask scheduler", f"dask scheduler {options}")


def assert_exists(words):
    """The target or the script of a command that is not run."""
    if words[0] == "make":
        assert f"\n{words[1]}:" in (ROOT / "Makefile").read_text("utf-8")
    elif words[0] == "python":
        assert (ROOT / words[1]).is_file()
    elif words[0] == "pip":
        project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
        assert set(re.findall(r"\[(\w+)]", words[-1])) <= set(project["optional-dependencies"])


@pytest.mark.parametrize(("page", "script"), scripts())
def test_commands_run(page, script, beside_examples, run_gsif, in_background):
    if "#SBATCH" in script:  # it needs SLURM, so its gsif command is only parsed
        ((_, name, *arguments),) = (words for words in commands(script) if words[0] == "gsif")
        command = getattr(load_entry("gsif.commands", name, "command"), name)
        assert App(default_command=command).parse_args(arguments, exit_on_error=False)[0] is command
        return
    if "case.toml" in script:
        Path("case.toml").write_text(blocks(page, "toml")[0], "utf-8")
    printed = []
    for words in commands(on_a_free_port(script) if "dask" in script else script):
        if " ".join(words).startswith(NOT_RUN):
            assert_exists(words)
        elif words[0] == "dask":
            in_background(*words[:-1])
        else:
            assert words[0] == "gsif"
            printed += assert_runs(words[1:], run_gsif).split()
    assert shown_after(page, script) in " ".join(printed)


def assert_runs(words, run_gsif):
    if all(word.startswith("--") for word in words[1:]) and words != ["materials"]:
        # The text only names the command, or an option of it.
        status, output, _ = run_gsif(words[0], "--help")
        assert status == 0 and all(f"{option} " in output for option in words[1:])
        return output
    status, output, errors = run_gsif(*words)
    assert status == 0, errors
    saving = ("--out", "--report", "--vtu", "--save-material")
    saved = [Path(words[index + 1]) for index, word in enumerate(words) if word in saving]
    assert output or saved
    assert all(any(path.iterdir()) if path.is_dir() else path.stat().st_size for path in saved)
    return output


def run_python(page):
    names = {"__name__": "example"}
    for code in blocks(page, "python"):
        exec(code, names)
    return names


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.stem)
def test_python_examples_print_what_their_comments_say(page, beside_examples, capsys):
    assert "gsif" in run_python(page)
    printed = capsys.readouterr().out
    for shown in re.findall(r"^print\(.*  # (-?\d[\d.]*\d)", "".join(blocks(page, "python")), re.M):
        assert re.search(rf"(?<![\d.]){re.escape(shown)}", printed)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "toml")], ids=lambda p: p.stem)
def test_cases_run_and_fragments_fit_the_case_before_them(page, beside_examples):
    tables = {}
    for text in blocks(page, "toml"):
        shown = tomllib.loads(text)
        if "kind" in shown.get("specimen", {}):
            tables = shown
        else:
            tables |= shown
        case = gsif.make_case(**tables).replace({"analysis.tolerance": 0.05})
        assert gsif.analyse(case).notches


def table_after(heading):
    """The figures in each row of a table on the validation page, by the criterion that leads it."""
    text = (DOCS / "reference" / "validation.md").read_text("utf-8").replace("−", "-")
    rows = re.findall(r"^\| `(.*?)`.*?\|(.*)", text.split(heading)[1].split("\n\n")[0], re.M)
    assert rows
    return {name: [*map(float, re.findall(r"-?\d+\.\d+", cells))] for name, cells in rows}


def test_the_mode_ii_factors_shown_are_the_studys():
    rows = {row["opening_deg"]: row for row in gsif.reproduce("mode-ii").tables["mode-ii"].rows}
    for name, shown in table_after("| Factor at an opening of").items():
        factors = [rows[opening][f"{name}_factor"] for opening in (0, 60, 100)]
        assert shown[:3] == pytest.approx(factors, abs=5e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("column", "study", "quantity"),
    [(0, "pmma-2004", "load "), (2, "alumina-2004", "GSIF "), (4, "alumina-rounded", "")],
)
def test_the_criteria_errors_shown_are_the_studies(column, study, quantity):
    rows = {row["criterion"]: row for row in gsif.reproduce(study).tables[f"{study}-criteria"].rows}
    for name, shown in table_after("| Criterion | PMMA loads").items():
        scores = [rows[name][f"{quantity}{score} [%]"] for score in ("bias", "RMS")]
        # The page has one decimal, and the study two.
        assert shown[column : column + 2] == pytest.approx(scores, abs=0.06)


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_picture_is_shown_and_every_page_is_in_the_index():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    assert not [path for path in DOCS.rglob("*.png") if f"/{path.name})" not in text]
    listed = re.findall(r"\]\((.*\.md)\)", (DOCS / "index.md").read_text("utf-8"))
    assert {DOCS / name for name in ("index.md", *listed)} == set(DOCS.rglob("*.md"))


def test_the_generated_pages_are_up_to_date(monkeypatch):
    monkeypatch.syspath_prepend(DOCS)
    from generator import pages

    saved = {path.name: path.read_text("utf-8") for path in (DOCS / "reference").iterdir()}
    stale = [name for name, text in pages().items() if saved.get(name) != text]
    assert not stale, f"{', '.join(stale)}: run `python docs/generate.py`, and commit the pages."


@pytest.mark.parametrize("name", ["case-keys", "result-keys", "commands"])
def test_every_key_and_option_has_a_meaning(name):
    text = (DOCS / "reference" / f"{name}.md").read_text("utf-8")
    text = text.partition("## Specimen files")[0]  # their keys' notes are optional
    rows = [re.split(r" \| ", row.strip("|")) for row in re.findall(r"^\|.*", text, re.M)]
    column, unexplained = None, []
    for cells in ([cell.strip() for cell in row] for row in rows):
        if "Meaning" in cells:
            column = cells.index("Meaning")
        elif cells[0].startswith("`") and not cells[column]:
            unexplained.append(cells[0])
    assert column and not unexplained, f"Give {unexplained} a docstring."


@cache
def source_literals():
    """Every text in the package's source, and those that are passed as a diagnostic's code."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    packages = settings["tool"]["importlinter"]["root_packages"]
    texts, codes = set(), set()
    for file in (file for package in packages for file in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Constant):
                texts.add(node.value)
            elif isinstance(node, ast.Call) and node.args:
                name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
                if name in TAKE_A_CODE:
                    codes.update(literal_values(node.args[0]))
    return texts, codes


def literal_values(node):
    """The value of a literal, or those of a choice between literals."""
    if isinstance(node, ast.IfExp):
        return [*literal_values(node.body), *literal_values(node.orelse)]
    return [node.value] if isinstance(node, ast.Constant) else []


def test_every_code_in_the_source_has_a_message_a_cause_and_a_remedy():
    _, codes = source_literals()
    unlisted = sorted(codes - set(messages()))
    assert codes and not unlisted, f"Add {unlisted} to specimens/base/messages."
    for code, entry in messages().items():
        assert all(entry.get(part) for part in ("message", "cause", "remedy")), code
        assert set(entry) <= {"message", "cause", "remedy", "severity"}, code
        assert entry.get("severity", "warning") in ("warning", "note"), code


def test_every_listed_code_is_in_the_source():
    texts, _ = source_literals()
    unused = sorted(set(messages()) - texts)
    assert not unused, f"No source file has the literals {unused}."


def test_no_code_is_defined_twice_and_each_file_has_a_title():
    files = (ROOT / "specimens" / "base" / "messages").glob("*.toml")
    texts = [file.read_text("utf-8") for file in files]
    counts = Counter(code for text in texts for code in tomllib.loads(text))
    assert counts and not [code for code, count in counts.items() if count > 1]
    assert all(text.startswith("# ") for text in texts)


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
