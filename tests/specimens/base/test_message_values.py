"""A rare warning must not fail when it is worded, so each call is checked against its message."""

import ast
import string
from pathlib import Path

import pytest

from specimens.base.diagnostics import diagnose, messages

ROOT = Path(__file__).parents[3]


def diagnose_calls(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            is_call = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "diagnose"
            if is_call and isinstance(node.args[0], ast.Constant):
                yield node.args[0].value, {keyword.arg for keyword in node.keywords} - {"place"}


@pytest.mark.parametrize("package", ["specimens", "meshing"])
def test_each_warning_gives_the_values_that_its_message_needs(package):
    calls = list(diagnose_calls(package))
    assert calls
    for code, given in calls:
        fields = string.Formatter().parse(messages()[code]["message"])
        assert given == {name for _, name, _, _ in fields if name}, code
        assert "point" in given or not code.startswith("unassessed-"), code


def test_a_long_list_of_points_is_cut_short():
    warning = diagnose("mesh-crack", tips=[(x, 0.5) for x in range(6)])
    assert warning.message.endswith("at (0, 0.5), (1, 0.5), (2, 0.5), (3, 0.5) and 2 more.")
