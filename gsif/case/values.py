"""Values under dotted keys, such as `notch.depth` or `boundary.0.force`, in a case's tables."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gsif.case.documents import parse_toml
from gsif.case.materials import library
from gsif.io.files import resolve_path
from specimens.base.errors import InputError

MATERIAL = "material.name"

Values = Mapping[str, Any]


def parse_value(text: str) -> Any:
    """A value typed on the command line: TOML if it is, and otherwise text."""
    try:
        return parse_toml(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text.strip()


def anchored(values: Values) -> dict[str, Any]:
    """The values with a material's name under one key, and its file found from any folder.

    A file that is named outside the case file is relative to the current folder.
    """
    found = dict(values)
    if isinstance(found.get("material"), str | Path):
        name = found.pop("material")
        if found.setdefault(MATERIAL, name) != name:
            raise InputError(
                f"the material is given twice: {name} and {found[MATERIAL]}. Keep one."
            )
    if library.is_file_name(str(found.get(MATERIAL))):
        found[MATERIAL] = str(resolve_path(str(found[MATERIAL]), Path.cwd()))
    return found


def plain_copy(value: Any) -> Any:
    """In the types of a case file, and safe from what the caller does to the original later."""
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return {key: plain_copy(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_copy(item) for item in value]
    if isinstance(value, Path):
        return str(value)
    return value.tolist() if hasattr(value, "tolist") else value


def value_at(tables: Mapping[str, Any], key: str) -> Any:
    """What the tables give for the key, or None."""
    found: Any = tables
    for part in key.split("."):
        if _has_item(found, part):
            found = found[int(part)]
        else:
            found = found.get(part) if isinstance(found, Mapping) else None
    return found


def with_value(tables: Mapping[str, Any], key: str, value: Any) -> dict[str, Any]:
    """New tables in which the key has the value, or is absent for None."""
    if key.count(".") > 20:
        raise InputError(f"{key[:60]}... is no key of a case.")
    return _replaced(tables, key.split("."), value, key)


def _has_item(container: Any, part: str) -> bool:
    is_index = part.isdecimal() and len(part) < 10
    return isinstance(container, list | tuple) and is_index and int(part) < len(container)


def _replaced(container: Any, parts: list[str], value: Any, key: str) -> Any:
    if not parts:
        return value
    part, *rest = parts
    if _has_item(container, part):
        items = list(container)
        items[int(part)] = _replaced(items[int(part)], rest, value, key)
        return items
    if not isinstance(container, Mapping):
        raise InputError(f"{key} cannot be set: there is no {part!r} there.")
    table = {**container, part: _replaced(container.get(part, {}), rest, value, key)}
    return {name: item for name, item in table.items() if item is not None}
