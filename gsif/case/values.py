"""Values under dotted keys, such as `notch.depth` or `boundary.0.force`, in a case's tables."""

import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from gsif.case.documents import parse_toml
from gsif.case.materials import library
from gsif.io.files import resolve_path
from specimens.base.errors import InputError

MATERIAL = "material.name"

Values = Mapping[str, Any]


def parse_value(text: str) -> Any:
    """Read a value from the command line as TOML, or as plain text if it is not TOML."""
    try:
        return parse_toml(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text.strip()


def with_material_path(values: Values) -> dict[str, Any]:
    """Return the values with the material's name under `material.name`, and its path absolute.

    A material file that is named outside the case file is relative to the current folder.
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
    """Make a deep copy in the types of TOML, so that later changes to the original are harmless."""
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
    """Return the value of a dotted key, or None."""
    found: Any = tables
    for part in key.split("."):
        if _has_item(found, part):
            found = found[int(part)]
        else:
            found = found.get(part) if isinstance(found, Mapping) else None
    return found


def flattened(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Yield the dotted key and the value of everything within some tables and lists."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from flattened(item, f"{path}.{key}" if path else str(key))
    else:
        yield path, value


def with_value(tables: Mapping[str, Any], key: str, value: Any) -> dict[str, Any]:
    """Return a copy of the tables with a dotted key set. A value of None removes the key."""
    if key.count(".") > 20:
        raise InputError(f"{key[:60]}... has too many dots to be a key of a case.")
    return _replaced(tables, key.split("."), value, key)


def _has_item(container: Any, part: str) -> bool:
    """Whether the container is a list, and `part` is the index of one of its items."""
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
