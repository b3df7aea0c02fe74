"""The plane state, the thickness and the elastic constants that bulk data states."""

from dataclasses import dataclass

from meshing.files.deck import Deck, DeckMaterial, NamedCondition, Step
from meshing.files.nastran.cards import Card
from specimens.base.errors import InputError

_LOADS = ("FORCE", "MOMENT", "PLOAD", "GRAV", "RFORCE", "ACCEL", "SPCD", "TEMP")
_LINKS = ("MPC", "RBE", "RBAR", "RROD", "RSPLINE", "RTRPLT", "BCT", "BGSET")
# Where an element has thicknesses of its own, as the first of four fields.
_OWN_THICKNESS = {"CQUAD4": 10, "CQUADR": 10, "CTRIA3": 10, "CTRIAR": 10, "CQUAD8": 10}


@dataclass
class _UnreadStep(Step):
    names: set[str]

    def supports(self) -> list[NamedCondition]:
        return self._none_of({name for name in self.names if name in ("SPC", "SPC1")})

    def loads(self) -> list[NamedCondition]:
        return self._none_of({name for name in self.names if name.startswith(_LOADS)})

    def _none_of(self, names: set[str]) -> list[NamedCondition]:
        if names:
            raise InputError(f"its {', '.join(sorted(names))} cards are not read.")
        return []


def property_of(element: Card) -> int:
    """Return an element's property, which by default has the element's own number."""
    number, given = element.numbers(0, 2)
    return int(given or number)


def material_groups(cards: list[Card]) -> dict[int, str]:
    """Return the group of each property's material."""
    return {
        int(card.numbers(0, 1)[0]): f"MID={card.fields[1]}"
        for card in cards
        if card.name in ("PSHELL", "PPLANE", "PSOLID") and card.has(1)
    }


def read_deck(cards: list[Card], body: list[Card], unread: list[str]) -> Deck:
    """Read the settings of the `body`'s elements. `unread` names the other elements."""
    names = {card.name for card in cards}
    groups = material_groups(cards)
    properties = {int(c.numbers(0, 1)[0]): c for c in cards if c.name in ("PSHELL", "PPLANE")}
    used = {(card.name, property_of(card)) for card in body}
    planes = {_plane(name, properties.get(number)) for name, number in used} - {""}
    plates = [properties[number] for _, number in used if number in properties]
    thicknesses = {card.numbers(2, 1, whole=False)[0] for card in plates} - {0}
    for card in (card for card in body if card.name in _OWN_THICKNESS):
        if any(card.numbers(_OWN_THICKNESS[card.name], 4, whole=False)):
            unread, thicknesses = [*unread, "the elements' own thicknesses"], set()
            break
    unread = [*unread, *sorted(name for name in names if name.startswith((*_LINKS, "PCOMP")))]
    isotropic = {f"MID={card.fields[0]}": card for card in cards if card.name == "MAT1"}
    materials = {
        name: _material(name, isotropic.get(name))
        for name in sorted({groups[number] for _, number in used if number in groups})
    }
    steps = [_UnreadStep(names)]
    return Deck(tuple(sorted(planes)), tuple(sorted(thicknesses)), materials, steps, tuple(unread))


def _plane(element: str, plate: Card | None) -> str:
    """Return the plane state. Meshers write shells for any body, so a shell's property decides."""
    if element.startswith("CPLSTN") or element.endswith("PSTN"):
        return "strain"
    if element.startswith("CPLSTS"):
        return "stress"
    if plate and plate.name == "PSHELL":
        return "strain" if plate.fields[3] == "-1" else "stress"
    return ""


def _material(name: str, card: Card | None) -> DeckMaterial:
    """Read a MAT1 card, in which any two of E, G and nu give the third."""
    if card is None:
        return DeckMaterial({}, f"the material {name} is no MAT1, and only MAT1 is read.", 0.0)
    young, shear, nu = card.numbers(1, 3, whole=False)
    if young and shear and not card.has(3):
        nu = young / (2 * shear) - 1
    return DeckMaterial({"E": young or 2 * shear * (1 + nu), "nu": nu}, expansion=0.0)
