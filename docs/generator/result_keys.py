"""The page of a result's keys, from the dataclasses that a result is made of."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from pkgutil import walk_packages
from typing import Any, get_args, get_origin

import gsif.results
from generator.docstrings import docstring_of, field_text
from generator.markdown import codes, link, prose, table
from gsif.results.result import Result
from specimens.base.diagnostics import Diagnostic

_INTRODUCTION = """\
This page lists every key that `gsif run --json` prints. In Python they are the attributes of what
`gsif.analyse` returns. Numbers are in mm, N, MPa and degrees, and the JSON leaves out a key that
has no value. [The conventions](results.md) define the axes, the GSIFs and the order of the notches.

Each section is one class. In a path, `N` is an index from 0, and `NAME` is a name such as that of a
criterion."""
#: `Result.to_dict` adds these keys to the fields.
_ADDED = {
    "format": "The version of this layout, which is 1.",
    "first_to_fail": docstring_of(Result.first_to_fail).paragraphs[0],
    "case": "Every input, with its defaults. `gsif.make_case` reads it, to repeat the run.",
    "origins": "With a deck, whether each value came from the `case`, the `deck` or the `default`.",
}


def blocks() -> Iterator[str]:
    yield from ("# The result's keys", _INTRODUCTION)
    classes = result_classes()
    for kind, paths in classes.items():
        yield f"## {kind.__name__}"
        yield from map(prose, docstring_of(kind).paragraphs)
        bases = [link(base.__name__) for base in kind.__bases__ if base in classes]
        if bases:
            yield f"It has the keys of {' and '.join(bases)}, and any that follow."
        elif any(paths):
            yield f"It is found at {codes(paths)}."
        inherited = {name for base in kind.__bases__ for name in _keys(base)}
        rows = [
            (f"`{name}`", _meaning(kind, name, hint))
            for name, hint in _keys(kind).items()
            if name not in inherited
        ]
        if kind is Result:
            rows += [
                (f"`{name}`", text) for name, text in _ADDED.items() if name not in _keys(kind)
            ]
        yield table(("Key", "Meaning"), rows)


def result_classes() -> dict[type, list[str]]:
    """Return each class that a result's JSON can hold, with the paths at which it stands."""
    # A subclass is known only once its module is imported, and a public name loads on first use.
    for module in walk_packages(gsif.results.__path__, "gsif.results."):
        import_module(module.name)
    for name in gsif.__all__:
        getattr(gsif, name)
    found: dict[type, list[str]] = {}
    waiting = [(Result, "")]
    for declared, path in waiting:
        for kind in _with_subclasses(declared):
            if path in found.setdefault(kind, []):
                continue
            found[kind].append(path)
            for name, hint in _keys(kind).items():
                waiting += _classes_in(hint, f"{path}.{name}".lstrip("."))
    return found


def _with_subclasses(kind: type) -> Iterator[type]:
    yield kind
    for subclass in sorted(kind.__subclasses__(), key=lambda one: one.__name__):
        if subclass.__module__.startswith("gsif."):
            yield from _with_subclasses(subclass)


def _keys(kind: type) -> dict[str, Any]:
    """Return the type of each field that goes into the JSON."""
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return {field.name: field.type for field in fields if not field.metadata.get("unlisted")}


def _classes_in(hint: Any, path: str) -> Iterator[tuple[type, str]]:
    """Yield each dataclass within a field's type, with its path."""
    if dataclasses.is_dataclass(hint) and hint is not Diagnostic:
        yield hint, path
    steps = {Mapping: ".NAME", dict: ".NAME", Sequence: ".N", list: ".N", tuple: ".N"}
    for part in get_args(hint):
        yield from _classes_in(part, path + steps.get(get_origin(hint), ""))


def _meaning(kind: type, name: str, hint: Any) -> str:
    links = [link(inner.__name__) for inner, _ in _classes_in(hint, "")]
    if Diagnostic in get_args(hint):
        links.append("[the diagnostics](diagnostics.md)")
    text = prose(field_text(kind, name))
    return f"{text} See {' and '.join(links)}.".strip() if links else text
