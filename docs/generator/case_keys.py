"""The page of a case's keys, from the models that check a case."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from generator.docstrings import docstring_of, field_text
from generator.markdown import codes, link, prose, table
from gsif.case.formulas import Parameter, Parameters
from gsif.case.library import BUNDLED
from gsif.case.materials.section import MaterialSection
from gsif.case.model import kind_module
from gsif.case.tables.shapes import VertexSection
from gsif.kinds._library import LibraryCase
from specimens.base.catalogue import entry_names

Model = type[BaseModel]
#: A key, its default and its meaning.
Row = tuple[str, str, str]

_HEADINGS = ("Key", "Default", "Meaning")
_FILE_KINDS = "specimen files"
#: A specimen file gives these tables itself, so a case of its kind cannot.
_GIVEN_BY_FILE = ("specimen", "boundary", "region", "dimensions")
_ORDER = ("specimen", "notch", "material", "load", "analysis", "boundary", "region", "interface")
_INTRODUCTION = f"""\
This page lists every key of a case. [The case file](case-file.md) gives the rules for units and
formulas. Where a key belongs to only some kinds of specimen, its row names them. "3-D" is a kind
with `analysis.dimension = 3`, and the {link("Specimen files")} are kinds such as `compact-tension`,
whose own keys are listed at the end."""


def blocks() -> Iterator[str]:
    kinds = dict(_built_in_kinds())
    tables: dict[str, dict[str, Model]] = defaultdict(dict, {name: {} for name in _ORDER})
    top: dict[Row, list[str]] = defaultdict(list)
    page = _Page()
    for label, case in (kinds | {_FILE_KINDS: LibraryCase}).items():
        for key, field in case.model_fields.items():
            if label == _FILE_KINDS and key in _GIVEN_BY_FILE:
                continue
            if model := _model_in(field.annotation):
                tables[key][label] = Parameter if model is Parameters else model
                page.headings[key] = _heading(key, field)
                page.summaries[key][prose(field_text(case, key))].append(label)
            else:
                top[page.row(case, key, key)].append(label)

    yield from ("# The case's keys", _INTRODUCTION, "## The top level", table(_HEADINGS, top))
    yield from page.specimen(tables.pop("specimen"))
    for key, models in tables.items():
        yield from page.shared_table(key, models, len(kinds) + 1)
    yield from page.nested_tables()
    yield from _specimen_files()


class _Page:
    """Writes the tables of keys, and collects the tables within them for a section of their own."""

    def __init__(self) -> None:
        self.headings: dict[str, str] = {}
        self.summaries: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        self._nested: dict[Model, str] = {VertexSection: "specimen.points"}

    def specimen(self, models: dict[str, Model]) -> Iterator[str]:
        """Write [specimen], whose keys differ so much that each kind needs its own table."""
        yield "## `[specimen]`"
        labels = defaultdict(list)
        for label, model in models.items():
            labels[model].append(label)
        for model, own in labels.items():
            yield "### " + ", ".join(own)
            yield table(_HEADINGS, self._rows(model, "specimen"))

    def shared_table(self, key: str, models: dict[str, Model], kind_count: int) -> Iterator[str]:
        """Write one table for all the kinds that have it."""
        labels = defaultdict(list)
        for label, model in models.items():
            for row in self._rows(model, key):
                labels[row].append(label)
        yield f"## {self.headings[key]}"
        summaries = self.summaries[key]
        yield max(reversed(summaries), key=lambda text: len(summaries[text]))
        if Parameter in models.values():
            yield "In a specimen file, a parameter may instead be a table with these keys."
        if len(models) < kind_count:
            yield f"These kinds take it: {', '.join(models)}."
        order = list(dict.fromkeys(row[0] for row in labels))
        rows = sorted(labels, key=lambda row: order.index(row[0]))
        if all(len(labels[row]) == len(models) for row in rows):
            yield table(_HEADINGS, rows)
        else:
            every = list(models)
            yield table((*_HEADINGS, "Kinds"), [(*r, _some_of(labels[r], every)) for r in rows])

    def nested_tables(self) -> Iterator[str]:
        yield "## Tables within a key"
        done = 0
        while done < len(self._nested):  # writing one table may find another
            model, path = list(self._nested.items())[done]
            yield f"### `{path}`"
            yield from map(prose, docstring_of(model).paragraphs)
            yield table(_HEADINGS, self._rows(model, path))
            done += 1

    def row(self, model: Model, name: str, path: str) -> Row:
        field = model.model_fields[name]
        text = prose(field_text(model, name))
        choices = [json.dumps(choice) for choice in _choices(field.annotation)]
        if not all(choice in text for choice in choices):
            text += f" The choices are {codes(choices)}."
        if inner := _model_in(field.annotation):
            is_material = issubclass(inner, MaterialSection)
            heading = "[material]" if is_material else self._nested.setdefault(inner, path)
            text += f" See {link(f'`{heading}`')}."
        return f"`{field.alias or name}`", _default(field), text

    def _rows(self, model: Model, path: str) -> list[Row]:
        return [self.row(model, name, f"{path}.{name}") for name in model.model_fields]


def _specimen_files() -> Iterator[str]:
    yield "## Specimen files"
    yield (
        "[The gallery](specimens.md) shows these kinds. A symbol may stand for its key. Each kind "
        "also takes the tables above that name specimen files, such as `[load]`."
    )
    for path in sorted(BUNDLED.glob("*.toml")):
        kind = kind_module(str(path))
        rows = []
        for key, (symbol, _) in kind.CASE.source.keys.items():
            outer, _, inner = key.partition(".")
            field = kind.CASE.model_fields[outer]
            if inner:
                field = _model_in(field.annotation).model_fields[inner]
            shown = "" if symbol == (inner or outer) else f"`{symbol}`"
            rows.append((f"`{key}`", shown, _default(field), prose(field.description or "")))
        yield from (f"### `{path.stem}`", prose(kind.__doc__))
        yield table(("Key", "Symbol", "Default", "Note"), rows)


def _built_in_kinds() -> Iterator[tuple[str, Model]]:
    for name in entry_names("gsif.kinds"):
        kind = kind_module(name)
        yield f"`{name}`", kind.CASE
        if hasattr(kind, "SOLID_CASE"):
            yield f"3-D `{name}`", kind.SOLID_CASE


def _heading(key: str, field: FieldInfo) -> str:
    return f"`[[{key}]]`" if get_origin(field.annotation) is tuple else f"`[{key}]`"


def _some_of(labels: list[str], every: list[str]) -> str:
    """Name the kinds that have a key, or those that lack it if they are fewer."""
    others = [label for label in every if label not in labels]
    if not others:
        return "All"
    return f"All but {', '.join(others)}" if len(others) < len(labels) else ", ".join(labels)


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    value = field.default
    if value in (None, (), "") or isinstance(value, BaseModel):
        return ""
    return f"`{value:g}`" if isinstance(value, float) else f"`{json.dumps(value)}`"


def _parts(hint: Any) -> Iterator[Any]:
    """Yield a type and every type within it."""
    yield hint
    for part in get_args(hint)[:1] if get_origin(hint) is Annotated else get_args(hint):
        yield from _parts(part)


def _model_in(hint: Any) -> Any:
    classes = (part for part in _parts(hint) if isinstance(part, type) and not get_origin(part))
    return next((part for part in classes if issubclass(part, BaseModel)), None)


def _choices(hint: Any) -> list[Any]:
    """Return the values that a key may take, unless it also takes any number."""
    parts = list(_parts(hint))
    literals = [value for part in parts if get_origin(part) is Literal for value in get_args(part)]
    return [] if int in parts else literals
