"""Where materials come from: the bundled library, the user's own folder, or a file."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from gsif.case.documents import read_document
from gsif.io.files import resolve_path, user_folder
from specimens.base.catalogue import suggestion
from specimens.base.errors import InputError
from specimens.standard.published import DATA_FOLDER


def material_names() -> list[str]:
    own = sorted(path.stem for path in user_folder("materials").glob("*.toml"))
    return list(dict.fromkeys([*_bundled(), *own]))


def is_bundled(name: str) -> bool:
    return name.lower() in _bundled()


def is_file_name(name: str) -> bool:
    return name.lower().endswith(".toml")


def material_table(name: str, folder: Path) -> dict[str, Any]:
    """Return the keys of a library material, or of a material file with a path from `folder`."""
    if is_bundled(name):
        return dict(_bundled()[name.lower()])
    if is_file_name(name) or name in (names := material_names()):
        return _from_file(_file_of(name, folder))
    family = [known for known in names if known.startswith(name.lower())]
    hint = f"Choose from {', '.join(family)}." if family else suggestion(name, names)
    raise InputError(f"there is no material {name!r}. {hint} A file's name must end in .toml.")


def files_named(material: Any, folder: Path) -> list[Path]:
    """Return the file that a case's material is read from, as a list that may be empty."""
    name = material.get("name") if isinstance(material, dict) else material
    if not isinstance(name, str) or is_bundled(name):
        return []
    return [_file_of(name, folder)]


def with_overrides(table: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """Return a material's keys with some replaced. A new `toughness` or `Gc` replaces both.

    A new strength or toughness also drops `dunn` and `criterion`, which held for the old values.
    """
    dropped = {"toughness", "Gc"} if {"toughness", "Gc"} & set(changes) else set()
    if any(changes.get(k, table.get(k)) != table.get(k) for k in ("strength", "toughness", "Gc")):
        dropped |= {"dunn", "criterion"}
    return {**{key: value for key, value in table.items() if key not in dropped}, **changes}


def _file_of(name: str, folder: Path) -> Path:
    if is_file_name(name):
        return resolve_path(name, folder)
    return user_folder("materials") / f"{name}.toml"


def _from_file(path: Path) -> dict[str, Any]:
    document = read_document(path)
    if str(document.pop("format", 1)) != "1":
        raise InputError(f"{path} is in a newer format than this gsif reads. Upgrade gsif.")
    table = document.get("material", document)
    if not isinstance(table, dict):
        raise InputError(f"{path}: put the material's keys under a line [material].")
    # In a file, a name that the library does not know is only a label.
    return with_overrides(_bundled().get(str(table.get("name")).lower(), {}), table)


@cache
def _bundled() -> dict[str, dict[str, Any]]:
    return tomllib.loads((DATA_FOLDER / "materials.toml").read_text(encoding="utf-8"))
