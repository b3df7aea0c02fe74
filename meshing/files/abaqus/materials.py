"""A deck's elastic constants and thermal expansion."""

import math

import numpy as np

from meshing.files.abaqus.body import Body
from meshing.files.abaqus.cards import Card
from meshing.files.abaqus.keywords import OTHER_LAWS
from meshing.files.deck import DeckMaterial
from specimens.base.errors import InputError

# For each type of *ELASTIC: the constants that it begins with, and its lines per temperature.
_LAYOUTS = {
    "ISOTROPIC": ("E nu", 1),
    "LAMINA": ("E1 E2 nu12 G12", 1),
    "ENGINEERINGCONSTANTS": ("E1 E2 E3 nu12 nu13 nu23 G12", 2),
}


def read_materials(cards: list[Card], body: Body) -> dict[str, DeckMaterial]:
    """Return the materials that the body is made of, under the names of their groups."""
    laws: dict[str, dict[str, Card]] = {}
    current: dict[str, Card] = {}
    for card in cards:
        if card.keyword == "MATERIAL":
            current = laws[card.options.get("NAME", "").upper()] = {}
        elif card.keyword in ("ELASTIC", "EXPANSION", *OTHER_LAWS):
            current[card.keyword] = card
    found = {}
    for name, group in body.material_groups.items():
        own = laws.get(name, {})
        try:
            constants, fault = _constants(name, own), ""
            if "E1" in constants:
                constants["axis"] = _axis(name, cards, body)
        except InputError as error:
            constants, fault = {}, str(error)
        found[group] = DeckMaterial(constants, fault, _expansion(own.get("EXPANSION")))
    return found


def _constants(name: str, laws: dict[str, Card]) -> dict[str, float]:
    for keyword in laws.keys() & OTHER_LAWS:
        raise laws[keyword].fault("is not read: only *ELASTIC is.")
    if "ELASTIC" not in laws:
        raise InputError(f"the material {name} has no *ELASTIC.")
    card = laws["ELASTIC"]
    card.check_options()
    names, lines = _LAYOUTS[card.choice("TYPE", *_LAYOUTS)]
    keys = names.split()
    rows = {tuple(card.numbers(row, len(keys))) for row in range(0, len(card.lines), lines)}
    if len(rows) != 1:
        raise card.fault("varies with temperature, which is not read." if rows else "is empty.")
    return dict(zip(keys, rows.pop(), strict=True))


def _expansion(card: Card | None) -> float | None:
    """Return the expansion: zero without the card, and None if it is not a single number."""
    if card is None:
        return 0.0
    try:
        card.check_options()
        card.choice("TYPE", "ISOTROPIC")
        values = {card.numbers(row, 1)[0] for row in range(len(card.lines))}
    except InputError:
        return None
    return values.pop() if len(values) == 1 else None


def _axis(name: str, cards: list[Card], body: Body) -> float:
    """Return the angle from x to an orthotropic material's axis 1, in degrees."""
    if body.axes != [0, 1, 2]:
        raise InputError(f"the orthotropic material {name} is read only in the x–y plane.")
    angles = set()
    for section, _, scope in body.sections:
        if section.options.get("MATERIAL", "").upper() != name:
            continue
        if "ORIENTATION" not in section.options:
            angles.add(0.0)
            continue
        instance, wanted = body.assembly.instances[scope], section.name("ORIENTATION")
        named = (
            card
            for card in (*instance.cards, *cards)
            if card.keyword == "ORIENTATION" and card.name("NAME") == wanted
        )
        if (card := next(named, None)) is None:
            raise section.fault(f"uses the orientation {wanted}, which is not defined.")
        card.choice("SYSTEM", "RECTANGULAR")
        card.choice("DEFINITION", "COORDINATES")
        first, second, origin = np.reshape(card.numbers(0, 9), (3, 3))
        axes = np.array([first - origin, second - origin]) @ instance.turn
        about, further = card.numbers(1, 2)
        normal = np.cross(*axes)
        if not abs(normal[2]) > 1e6 * np.abs(normal[:2]).max() or (further and about != 3):
            raise card.fault("does not keep the material's axes 1 and 2 in the x–y plane.")
        angle = math.degrees(math.atan2(axes[0, 1], axes[0, 0]))
        angles.add(round(angle + further * float(np.sign(normal[2])), 9) % 180)
    if len(angles) > 1:
        raise InputError(f"the material {name} has several orientations. Name a material for each.")
    return angles.pop()
