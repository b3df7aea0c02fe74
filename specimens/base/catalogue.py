"""Look things up: in packages where each file is one entry, such as a study, and in TOML tables."""

import difflib
import importlib
import pkgutil
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from specimens.base.errors import InputError


@cache
def entry_names(package: str) -> tuple[str, ...]:
    """List the files' names, with hyphens for underscores. Names starting with `_` are skipped."""
    modules = pkgutil.iter_modules(importlib.import_module(package).__path__)
    return tuple(sorted(m.name.replace("_", "-") for m in modules if m.name[0] != "_"))


def load_entry(package: str, name: str, what: str) -> ModuleType:
    if name not in entry_names(package):
        raise InputError(f"there is no {what} {name!r}. {suggestion(name, entry_names(package))}")
    return importlib.import_module(f"{package}.{name.replace('-', '_')}")


def tables_beside(module_file: str) -> dict[str, Any]:
    """Read a module's look-up tables, from the TOML file of the same name."""
    return tomllib.loads(Path(module_file).with_suffix(".toml").read_text("utf-8"))


def suggestion(name: str, choices: Iterable[str], otherwise: str = "") -> str:
    """Return a sentence that offers the nearest of `choices`, or else all of them.

    `otherwise` takes the place of the whole list, where that is too long.
    """
    by_case = {choice.lower(): choice for choice in choices}
    if close := difflib.get_close_matches(name.lower(), by_case, n=1, cutoff=0.75):
        return f"Did you mean {by_case[close[0]]!r}?"
    return otherwise or f"Choose from {', '.join(by_case.values())}."
