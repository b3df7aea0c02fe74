"""Fill in whatever a mesh case leaves out and its deck states."""

import hashlib
import math
from functools import lru_cache
from pathlib import Path
from typing import Any

from gsif.case.decks.conditions import add_conditions
from gsif.case.decks.ledger import Ledger, converted
from gsif.case.decks.materials import add_materials
from gsif.case.values import value_at
from gsif.io import units
from meshing.files.contents import FileMesh
from meshing.files.deck import Deck, Step
from meshing.files.formats import files_of, is_deck, read_mesh
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError

_POUND_FORCE = 4.4482216152605  # N, by definition
# Diamond's modulus is about 1.2e6 MPa, so a greater one is in another unit. 1 MPa is 145 psi.
_LARGEST_MODULUS = 1.5e6


def read_source(path: Path) -> FileMesh:
    """Read a mesh file. The last deck is cached, because each check and each solve needs it."""
    if not is_deck(path):
        return read_mesh(path)
    files = [file for file in files_of(path) if file.is_file()]
    try:
        return _read_deck(path, *map(_digest, files))
    except OSError:
        return read_mesh(path)  # raises an error that names the unreadable file


def complete_from_deck(
    tables: dict[str, Any], source: FileMesh, folder: Path, scale: float
) -> Ledger:
    """Fill in the tables from the deck, whose unit of length is `scale` mm."""
    assert source.deck
    deck, is_imperial = source.deck, any(math.isclose(scale, size) for size in (25.4, 304.8))
    ledger = Ledger(dict(tables), scale, _POUND_FORCE if is_imperial else 1.0)
    step = chosen_step(deck, value_at(tables, "specimen.step"))
    _add_plane(ledger, deck)
    _add_thickness(ledger, deck)
    expands = any(material.expansion != 0 for material in deck.materials.values())
    if expands:
        _add_temperature(ledger, step)
    heated = expands and value_at(ledger.tables, "load.temperature") is not None
    add_materials(ledger, source, folder, heated=heated)
    add_conditions(ledger, step)
    _check_units(ledger, deck)
    if deck.unread:
        keywords = "; ".join(deck.unread[:8])
        ledger.faults.insert(0, diagnose("deck-keywords-not-read", keywords=keywords))
    if ledger.has_deck_conditions:
        ledger.warnings += step.warnings
        if len(deck.steps) > 1 and value_at(tables, "specimen.step") is None:
            ledger.warnings.append(
                diagnose("deck-last-step", "specimen.step", count=len(deck.steps), step=step.name)
            )
    return ledger


def chosen_step(deck: Deck, step: Any) -> Step:
    """Return the load step that `specimen.step` names."""
    if step in (None, "last"):
        return deck.steps[-1]
    if isinstance(step, bool) or step not in range(1, len(deck.steps) + 1):
        raise InputError(
            f'specimen.step is {step!r}. Give "last", or a number from 1 to {len(deck.steps)}: the '
            "deck has that many steps that load the body."
        )
    return deck.steps[int(step) - 1]


def likely_unit(deck: Deck) -> str | None:
    """Guess a deck's unit of length from its modulus: "m" for Pa, "in" for psi, or else None."""
    if _modulus(deck) <= _LARGEST_MODULUS:
        return None
    return "in" if _modulus(deck) < 145 * _LARGEST_MODULUS else "m"


def _modulus(deck: Deck) -> float:
    """Return the largest Young's modulus in the deck, in the deck's own unit."""
    constants = [material.constants for material in deck.materials.values()]
    return max((one.get("E") or one.get("E1", 0) for one in constants), default=0)


def _add_plane(ledger: Ledger, deck: Deck) -> None:
    key = "analysis.plane"
    is_given = value_at(ledger.tables, key) is not None
    if len(deck.planes) == 1:
        ledger.supply(key, deck.planes[0])
        return
    ledger.origins[key] = "case" if is_given else "default"
    planes = " and ".join(deck.planes)
    if deck.planes and not is_given:
        ledger.faults.append(diagnose("deck-planes-mixed", key, planes=planes))
        ledger.is_incomplete = True
    elif deck.planes:
        ledger.warnings.append(diagnose("deck-planes-overridden", key, planes=planes))
    elif not is_given and deck.materials:
        ledger.warnings.append(diagnose("deck-plane-missing", key))


def _add_thickness(ledger: Ledger, deck: Deck) -> None:
    key, values = "specimen.thickness", [converted(one, ledger.length) for one in deck.thicknesses]
    if value_at(ledger.tables, "analysis.plane") == "axisymmetric":
        return
    if len(values) == 1:
        ledger.supply(key, values[0], units.LENGTH)
    elif value_at(ledger.tables, key) is not None:
        ledger.origins[key] = "case"
    elif not values:
        ledger.faults.append(diagnose("deck-thickness-missing", key))
        ledger.is_incomplete = True
    if len(values) > 1:
        ledger.faults.append(diagnose("deck-thicknesses-differ", key, thicknesses=values[:8]))
        ledger.is_incomplete |= key not in ledger.origins


def _add_temperature(ledger: Ledger, step: Step) -> None:
    key = "load.temperature"
    try:
        change = step.temperature()
    except InputError as error:
        if value_at(ledger.tables, key) is None:
            ledger.faults.append(diagnose("deck-temperature-not-read", key, reason=str(error)))
        else:
            ledger.warnings.append(diagnose("deck-value-not-read", key, key=key, reason=str(error)))
        return
    if change:
        ledger.supply(key, change)


def _check_units(ledger: Ledger, deck: Deck) -> None:
    is_used = any(key != "analysis.plane" for key in ledger.deck_keys)
    if value_at(ledger.tables, "specimen.unit") is None:
        if likely_unit(deck):
            ledger.faults.append(
                diagnose("deck-modulus-unit", "specimen.unit", modulus=_modulus(deck))
            )
            ledger.is_incomplete |= "specimen.thickness" in ledger.deck_keys
    elif is_used and not any(math.isclose(ledger.length, size) for size in (1, 25.4, 1000)):
        force = "N" if ledger.force == 1 else "lbf"
        ledger.warnings.append(
            diagnose("deck-units-assumed", "specimen.unit", force=force, stress=ledger.stress)
        )


@lru_cache(maxsize=1)
def _read_deck(path: Path, *_contents: bytes) -> FileMesh:
    """Read a deck. The digests of its files' contents are arguments only to key the cache."""
    return read_mesh(path)


def _digest(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "blake2b").digest()
