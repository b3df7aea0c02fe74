"""A case's tables as they were written, which can be changed before they are checked."""

import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from gsif.case import library
from gsif.case.documents import describe_faults, read_document
from gsif.case.model import Case
from specimens.catalogue import entry_names, load_entry, suggestion
from specimens.errors import InputError

if TYPE_CHECKING:
    from gsif.result import Result

_KINDS = "gsif.kinds"


@dataclass(frozen=True)
class Draft:
    """`path` is the case's file, if it has one."""

    tables: Mapping[str, Any]
    path: Path | None = None

    @classmethod
    def read(cls, path: str | Path) -> "Draft":
        return cls(read_document(Path(path)), Path(path))

    def with_values(self, values: Mapping[str, Any]) -> "Draft":
        """Set keys such as `notch.depth` or `boundary.0.force`; a value of None removes its key.

        A new `material` or `material.name` replaces the whole material, or the old constants would
        override it.
        """
        tables, changes = dict(self.tables), dict(values)
        if isinstance(tables.get("material"), str):
            tables["material"] = {"name": tables["material"]}
        if "material.name" in changes or "material" in changes:
            new = changes.pop("material.name", None) or changes.pop("material", None)
            tables["material"] = _named(new) if isinstance(new, str | Path) else new or {}
        for key, rival in (("toughness", "Gc"), ("Gc", "toughness")):
            if changes.get(f"material.{key}") is not None:
                changes.setdefault(f"material.{rival}", None)
        with self.blamed():
            for key, value in changes.items():
                tables = _with_value(tables, key.split("."), value, key)
        return replace(self, tables=tables)

    def build(self) -> Case:
        """The checked case."""
        folder = self.path.absolute().parent if self.path else Path.cwd()
        with self.blamed():
            try:
                case = self.model().model_validate(self.tables, context={"folder": folder})
            except ValidationError as error:
                raise InputError(describe_faults(error, self.model())) from None
        case._draft = self
        return case

    def model(self) -> type[Case]:
        """The class of this kind of case."""
        specimen, analysis = self.tables.get("specimen"), self.tables.get("analysis")
        if not isinstance(specimen, Mapping) or "kind" not in specimen:
            raise InputError(
                f"specimen.kind is missing: a case needs a [specimen] table with the key kind, "
                f"one of {', '.join(kind_names())}."
            )
        name = str(specimen["kind"]).lower()
        if name not in kind_names():
            raise InputError(f"specimen.kind is {name!r}. {suggestion(name, kind_names())}")
        if isinstance(analysis, Mapping) and analysis.get("dimension") in (3, "3"):
            if f"{name}-3d" not in entry_names(_KINDS):
                raise InputError(f"the kind {name} has no 3-D form. Remove analysis.dimension.")
            name += "-3d"
        model: type[Case] = kind_module(name).CASE
        return model

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Put the file's name in front of any `InputError`."""
        try:
            yield
        except InputError as error:
            if self.path is None or str(error).startswith(f"{self.path}: "):
                raise
            raise InputError(f"{self.path}: {error}") from None


def read_case(path: str | Path) -> Case:
    """The case in a TOML file."""
    return Draft.read(path).build()


def make_case(**tables: Any) -> Case:
    """A case from the tables of a case file, given as dictionaries."""
    return Draft(tables).build()


def as_case(case: Case | str | Path) -> Case:
    return case if isinstance(case, Case) else read_case(case)


def analyse(case: Case | str | Path) -> "Result":
    """The GSIFs of every notch, with error bounds, and the failure load by each criterion."""
    case = as_case(case)
    with case.draft.blamed():
        return case.solve()


def kind_names() -> list[str]:
    return [name for name in entry_names(_KINDS) if not name.endswith("-3d")]


def kind_module(name: str) -> ModuleType:
    return load_entry(_KINDS, name, "kind of specimen")


def parse_value(text: str) -> Any:
    """A value typed on the command line: TOML if it is, and otherwise text."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text.strip()


def _named(name: str | Path) -> dict[str, str]:
    """A file named outside the case file is relative to the current folder."""
    return {"name": str(Path(name).absolute() if library.is_file_name(str(name)) else name)}


def _with_value(container: Any, parts: list[str], value: Any, key: str) -> Any:
    if not parts:
        return value
    part, *rest = parts
    if isinstance(container, list | tuple) and part.isdecimal() and int(part) < len(container):
        items = list(container)
        items[int(part)] = _with_value(items[int(part)], rest, value, key)
        return items
    if not isinstance(container, Mapping):
        raise InputError(f"{key} cannot be set: there is no {part!r} there.")
    table = {**container, part: _with_value(container.get(part, {}), rest, value, key)}
    return {name: item for name, item in table.items() if item is not None}
