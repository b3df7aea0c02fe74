"""The manual's reference takes each key's description from the docstring below it."""

import ast
import inspect
from importlib import import_module
from itertools import pairwise
from pkgutil import walk_packages

import pytest

import gsif.case
import gsif.kinds
from gsif.case.sections import Section


def tables():
    for package in (gsif.case, gsif.kinds):
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            for found in vars(import_module(module.name)).values():
                is_table = inspect.isclass(found) and issubclass(found, Section)
                if is_table and found.__module__ == module.name:
                    yield found


@pytest.mark.parametrize("table", list(tables()), ids=lambda table: table.__name__)
def test_every_key_is_described(table):
    (definition,) = ast.parse(inspect.getsource(table)).body
    undescribed = [
        key.target.id
        for key, below in pairwise([*definition.body, None])
        if isinstance(key, ast.AnnAssign) and key.target.id in table.model_fields
        if not isinstance(getattr(below, "value", None), ast.Constant)
        or type(below) is not ast.Expr
    ]
    assert not undescribed
