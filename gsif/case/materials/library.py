"""Where materials come from: the bundled library, the user's own folder, or a file."""

import os
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from gsif.case.documents import read_document
from gsif.io.files import resolve_path
from specimens.base.catalogue import suggestion
from specimens.base.errors import InputError
from specimens.standard.published import DATA_FOLDER


def user_folder() -> Path:
    """Each NAME.toml here is the material NAME. `GSIF_MATERIALS` moves the folder."""
    from platformdirs import user_config_path

    return Path(os.environ.get("GSIF_MATERIALS") or user_config_path("gsif") / "materials")


def material_names() -> list[str]:
    own = sorted(path.stem for path in user_folder().glob("*.toml"))
    return list(dict.fromkeys([*_bundled(), *own]))


def is_bundled(name: str) -> bool:
    return name.lower() in _bundled()


def is_file_name(name: str) -> bool:
    return name.lower().endswith(".toml")


def material_table(name: str, folder: Path) -> dict[str, Any]:
    """The keys of a library material, or of a material file whose path starts from `folder`."""
    if is_file_name(name):
        return _from_file(resolve_path(name, folder))
    if is_bundled(name):
        return dict(_bundled()[name.lower()])
    names = material_names()
    if name in names:
        return _from_file(user_folder() / f"{name}.toml")
    family = [known for known in names if known.startswith(name.lower())]
    hint = f"Choose from {', '.join(family)}." if family else suggestion(name, names)
    raise InputError(f"there is no material {name!r}. {hint} A file's name must end in .toml.")


def files_named(material: Any, folder: Path) -> list[Path]:
    """The file, if any, that a case's material is read from."""
    name = material.get("name") if isinstance(material, dict) else material
    if not isinstance(name, str) or is_bundled(name):
        return []
    return [resolve_path(name, folder) if is_file_name(name) else user_folder() / f"{name}.toml"]


def with_overrides(table: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """A material's keys with some replaced. A new toughness, in either form, ousts the old one.

    Another strength or toughness makes it another material, for which the measured GSIFs and the
    fitted criterion no longer hold.
    """
    dropped = {"toughness", "Gc"} if {"toughness", "Gc"} & set(changes) else set()
    if any(changes.get(k, table.get(k)) != table.get(k) for k in ("strength", "toughness", "Gc")):
        dropped |= {"dunn", "criterion"}
    return {**{key: value for key, value in table.items() if key not in dropped}, **changes}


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
