"""Gather what a deck states beside its mesh, and name whatever is not read."""

import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from meshing.files.abaqus.body import Body
from meshing.files.abaqus.cards import Card
from meshing.files.abaqus.keywords import INELASTIC, is_handled
from meshing.files.abaqus.loading.history import History, read_histories
from meshing.files.abaqus.loading.links import read_links
from meshing.files.abaqus.loading.steps import DeckStep, is_temperature
from meshing.files.abaqus.materials import read_materials
from meshing.files.deck import Deck
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError


def read_deck(cards: list[Card], body: Body) -> Deck:
    links = read_links(body)
    steps = [
        DeckStep(body, history, links, history.stages[-1].name, tuple(_simplifications(history)))
        for history in read_histories(cards)
    ]
    linked = {id(card) for link in links for card in link.cards}
    unread = list(_unread([card for card in cards if id(card) not in linked], body))
    thicknesses = set()
    for card, elements, _ in body.sections:
        try:
            card.check_options()
            if np.isin(elements, body.elements).any():
                thicknesses.add(card.numbers(0, 1)[0] or 1.0)
            elif body.assembly.shaped("line")[elements].any():
                unread.append(f"the trusses of {card}")
        except InputError as error:
            unread.append(f"a section: {str(error).rstrip('.')}")
    planes = _planes(cards, body, steps[-1])
    if body.section or planes == ("axisymmetric",):
        thicknesses = {body.section.length} if body.section else set()
    materials = read_materials(cards, body)
    return Deck(planes, tuple(sorted(thicknesses)), materials, steps, tuple(unread))


def _planes(cards: list[Card], body: Body, step: DeckStep) -> tuple[str, ...]:
    if body.section:
        return _plane_of_solids(body, step)
    # Gmsh and meshio give every plane mesh a type of their own choice.
    by_gmsh = all(
        re.fullmatch(r"(Line|Surface)\d+", card.options.get("ELSET", ""))
        for card in cards
        if card.keyword == "ELEMENT"
    )
    by_meshio = any("meshio" in line for card in cards[:1] for line in card.lines)
    if not body.sections and (by_gmsh or by_meshio):
        return ()
    blocks = np.unique(body.assembly.block_of[body.elements])
    return tuple(sorted({body.assembly.blocks[index].plane for index in blocks} - {""}))


def _plane_of_solids(body: Body, step: DeckStep) -> tuple[str, ...]:
    """Return plane strain if both ends are constrained along the prism, or stress if it is thin."""
    assert body.section
    points, axis = body.assembly.points[body.nodes], body.section.axis
    with suppress(InputError):
        fixed = ~np.isnan(step.prescribed[body.nodes, :3])
        at_ends = np.abs(points[:, axis] - points[:, axis].min() - body.section.length / 2)
        if fixed[at_ends > 0.499 * body.section.length, axis].all():
            return ("strain",)
        if fixed.any() and np.ptp(points, axis=0).argmin() == axis:
            return ("stress",)
    return ()


def _unread(cards: list[Card], body: Body) -> Iterator[str]:
    others = {card.keyword: card for card in cards[::-1] if not is_handled(card.keyword)}
    yield from map(str, [card for card in cards if others.get(card.keyword) is card])
    for card in cards:
        if card.keyword == "INITIALCONDITIONS" and not is_temperature(card):
            yield str(card)
    blocks = body.assembly.blocks
    if kinds := sorted({block.kind for block in blocks if block.shape == "other"}):
        yield f"the elements of type {', '.join(kinds)[:200]}"
    if any(block.kind.startswith("CPEG") for block in blocks):
        yield "the stretch out of the plane of CPEG elements"
    if body.sections:
        given = np.concatenate([elements for _, elements, _ in body.sections])
        if count := np.isin(body.elements, given, invert=True).sum():
            yield f"the material of {count} elements that no section covers"


def _simplifications(history: History) -> Iterator[Diagnostic]:
    """Warn of whatever makes the deck's own analysis more than linear statics."""
    found = {
        card.title: None
        for stage in history.stages
        for card in stage.cards
        if card.keyword in (*INELASTIC, "DYNAMIC", "VISCO")
    }
    steps = [card for stage in history.stages for card in stage.cards if card.keyword == "STEP"]
    if any(card.options.get("NLGEOM", "NO").upper()[:1] != "N" for card in steps):
        found["NLGEOM"] = None
    if found:
        yield diagnose("deck-not-linear-static", keywords=list(found))
    if history.stages[-1].is_perturbation and len(history.stages) > 2:
        yield diagnose("deck-perturbation-step")
