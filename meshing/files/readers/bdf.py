"""Nastran's bulk data, in small, large or free fields.

meshio fails on a blank coordinate and on an element's angle or offset, and passes over plane-strain
elements and some continuation lines in silence.
"""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from meshing.files.contents import FileMesh, Labels, check_count
from meshing.files.element_types import shapes_in
from meshing.files.includes import Includes
from meshing.files.nastran.cards import Card, read_cards, read_lines
from meshing.files.nastran.properties import material_groups, property_of, read_deck
from meshing.files.section import ENDS_FIRST, TETRAHEDRA, Block, from_any_blocks
from specimens.base.errors import InputError

# For each element's card: its corners and its order.
_ELEMENTS = shapes_in("nastran")
# The cards that would change the body if they were passed over.
_REFUSED = {
    r"CTETRA|CPYRA.*": TETRAHEDRA,
    r"CQUADX\d*|CTRAX\d|CTRIAX\d?|C[QT]AXI": "its {name} elements are axisymmetric, which is read "
    "only from an Abaqus deck. Export the section as one, or as plane elements in the x–y plane.",
    r"C(Q|TR|HEX|PEN|PLST|IHEX|WEDGE).*|[EC]GRID|GRID[GU]|CGEN": "its {name} cards are not read. "
    "Export every node as GRID, and the elements as CQUAD4, CQUAD8, CTRIA3 or CTRIA6.",
    r"(GRID|C[A-Z0-9]+) .*": "{name} at {where} has blanks between its fields. Use commas, or "
    "fields of eight columns.",
}


def read(path: Path) -> FileMesh:
    cards = read_cards(path)
    firsts = {card.name: card for card in cards[::-1]}
    for name in sorted(firsts.keys() - _ELEMENTS.keys()):
        for pattern, reason in _REFUSED.items():
            if re.fullmatch(pattern, name):
                raise InputError(reason.format(name=name, where=firsts[name].where))
    grids = [card for card in cards if card.name == "GRID"]
    default = firsts["GRDSET"].numbers(1, 1)[0] if "GRDSET" in firsts else 0
    for card in grids:
        if card.numbers(1, 1)[0] if card.has(1) else default:
            raise card.fault("is in a local coordinate system. Export the nodes in the basic one.")
    elements = [card for card in cards if card.name in _ELEMENTS]
    check_count(len(elements))
    nodes = Labels(np.array([card.numbers(0, 1)[0] for card in grids], dtype=int), "node")
    points = np.reshape([card.numbers(2, 3, whole=False) for card in grids], (-1, 3))
    names = sorted(firsts.keys() & _ELEMENTS.keys())
    is_solid = any(_ELEMENTS[name][0] > 4 for name in names)
    body = [card for card in elements if _ELEMENTS[card.name][0] > (4 if is_solid else 2)]
    left_out = [name for name in firsts if re.match("C(?!ORD|END)", name) and name not in names]
    left_out += [name for name in firsts if name in ("PROD", "PBAR", "PBARL", "PBEAM", "PBEAML")]
    deck = read_deck(cards, body, sorted(left_out))
    materials = {n: name for n, name in material_groups(cards).items() if name in deck.materials}
    blocks = [_block([c for c in elements if c.name == name], nodes, materials) for name in names]
    return replace(from_any_blocks(points, blocks, tuple(deck.materials)), deck=deck)


def follow_includes(path: Path, includes: Includes) -> None:
    for _ in read_lines(path, includes):
        pass


def _block(cards: list[Card], nodes: Labels, materials: dict[int, str]) -> Block:
    """Return the elements of one name, grouped by their property and by its material."""
    corners, order = _ELEMENTS[cards[0].name]
    columns = ENDS_FIRST.get(corners, list(range(corners * order)))
    labels = np.array([card.numbers(2, len(columns)) for card in cards], int)[:, columns]
    rows = np.full(labels.shape, -1)
    present = (labels > 0) | (np.arange(len(columns)) < corners)  # a middle node is optional
    rows[present] = nodes.rows(labels[present])
    members: dict[str, list[int]] = {}
    for row, number in enumerate(map(property_of, cards)):
        for name in filter(None, (f"nastran:ref={number}", materials.get(number))):
            members.setdefault(name, []).append(row)
    return corners, order, rows, {name: np.array(some) for name, some in members.items()}
