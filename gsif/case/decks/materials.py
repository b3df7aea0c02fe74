"""A deck's materials as a case's [material] and its regions."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from gsif.case.decks.ledger import Ledger, as_number, converted
from gsif.case.materials import library
from gsif.case.values import value_at, with_value
from gsif.io import units
from meshing.files.contents import FileMesh
from meshing.files.deck import DeckMaterial
from specimens.base.diagnostics import diagnose


def add_materials(ledger: Ledger, source: FileMesh, folder: Path, *, heated: bool) -> None:
    """Add one of the deck's materials as [material], and each that differs from it as a region.

    No region is added if the case lists its own. Expansions are taken only if the body is `heated`.
    """
    assert source.deck
    materials = source.deck.materials
    regions = ledger.tables.get("region")
    named = {}
    for index, region in enumerate(regions if isinstance(regions, list | tuple) else ()):
        ledger.origins[f"region.{index}"] = "case"
        if isinstance(region, dict) and (name := str(region.get("group")).upper()) in materials:
            named[name] = index
            _fill_in(ledger, f"region.{index}.material", materials[name], folder, heated)
    remaining = [name for name in materials if name not in named]
    if not remaining:
        return
    main = _main_material(ledger, source, remaining, folder)
    _fill_in(ledger, "material", materials[main], folder, heated)
    others = [
        name
        for name in remaining
        if name != main and not _are_alike(materials[name], materials[main], heated)
    ]
    if regions is not None:
        if len(others) > len(regions) - len(named):
            ledger.warnings.append(diagnose("deck-regions-overridden", "region", materials=others))
        return
    tables: list[dict[str, Any]] = []
    for name in others:
        if fault := materials[name].fault:
            ledger.faults.append(diagnose("deck-region-not-read", reason=fault, material=name))
            continue
        ledger.origins[f"region.{len(tables)}"] = "deck"
        tables.append({"group": name, "material": _constants(ledger, materials[name], heated)})
    if tables:
        ledger.tables["region"] = tables
        names = [table["group"] for table in tables]
        ledger.warnings.append(diagnose("deck-region-elastic-only", main=main, materials=names))


def _case_keys(table: Any, folder: Path) -> dict[str, Any]:
    """Return the keys that the case gives a material, with those of the material that it names."""
    table = {"name": table} if isinstance(table, str) else table
    if not isinstance(table, dict):
        return {}
    name = table.get("name")
    return library.material_table(name, folder) | table if isinstance(name, str) else table


def _main_material(ledger: Ledger, source: FileMesh, names: list[str], folder: Path) -> str:
    """Choose the material whose modulus is nearest the case's, or else that of greatest area."""
    assert source.deck
    given = _case_keys(ledger.tables.get("material"), folder)
    materials, wanted = source.deck.materials, as_number(given.get("E", 0), units.STRESS)

    def rank(name: str) -> tuple[float, float]:
        a, b, c, d = source.points[source.faces[source.groups[name].faces, :4].T]
        area = float(np.linalg.norm(np.cross(c - a, d - b), axis=-1).sum())
        ratio = materials[name].constants.get("E", 0) * ledger.stress / (wanted or math.inf)
        return abs(math.log(ratio)) if ratio > 0 else math.inf, -area

    return min(names, key=rank)


def _are_alike(one: DeckMaterial, other: DeckMaterial, heated: bool) -> bool:
    is_same = one.constants == other.constants and not (one.fault or other.fault)
    return is_same and (one.expansion == other.expansion or not heated)


def _constants(ledger: Ledger, material: DeckMaterial, heated: bool) -> dict[str, float]:
    constants = {
        key: converted(value, ledger.stress) if key[0] in "EG" else value
        for key, value in material.constants.items()
    }
    if heated and material.expansion is not None:
        constants["expansion"] = material.expansion
    return constants


def _fill_in(ledger: Ledger, key: str, material: DeckMaterial, folder: Path, heated: bool) -> None:
    """Add the constants of a deck's material to the table at `key`, unless the case gives them."""
    table = value_at(ledger.tables, key)
    if isinstance(table, str):
        ledger.tables = with_value(ledger.tables, key, {"name": table})
    given, constants = _case_keys(table, folder), _constants(ledger, material, heated)
    is_elastic = "E" in given or "E1" in given
    if material.fault and is_elastic:
        ledger.warnings.append(diagnose("deck-value-not-read", key, key=key, reason=material.fault))
    elif material.fault:
        ledger.faults.append(
            diagnose("deck-material-not-read", key, key=key, reason=material.fault)
        )
    elif is_elastic and ("E" in given) != ("E" in constants):
        symmetry = "isotropic" if "E" in constants else "orthotropic"
        ledger.warnings.append(
            diagnose("deck-material-overridden", key, key=key, symmetry=symmetry)
        )
        constants = {name: value for name, value in constants.items() if name == "expansion"}
    if heated and material.expansion is None and "expansion" not in given:
        ledger.faults.append(diagnose("deck-expansion-not-read", key, key=key))
    for name, value in constants.items():
        dimension = units.STRESS if name[0] in "EG" else None
        ledger.supply(f"{key}.{name}", value, dimension, given.get(name))
    if is_elastic:
        ledger.origins |= {f"{key}.{n}": "case" for n in ("E", "nu", "E1") if n in given}
