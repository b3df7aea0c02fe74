"""Abaqus and CalculiX decks, flat or with parts and an assembly.

meshio does not know CPE4, CPE8R or CPS6, and loses the sets of an assembly.
"""

from dataclasses import replace
from pathlib import Path

from meshing.files.abaqus.assembly import Assembly
from meshing.files.abaqus.body import Body
from meshing.files.abaqus.cards import read_cards
from meshing.files.abaqus.model import read_deck
from meshing.files.abaqus.sets import Sets
from meshing.files.contents import FileMesh
from meshing.files.includes import Includes
from specimens.base.diagnostics import diagnose


def read(path: Path) -> FileMesh:
    cards = read_cards(path, Includes())
    body = Body(Sets(Assembly(cards)))
    if not body.elements.size:
        return body.mesh
    faults = body.sets.faults.items()
    warnings = (diagnose("deck-surface-unread", name=name, reason=why) for name, why in faults)
    return replace(body.mesh, deck=read_deck(cards, body)).with_warnings(*warnings)


def follow_includes(path: Path, includes: Includes) -> None:
    read_cards(path, includes, with_data=False)
