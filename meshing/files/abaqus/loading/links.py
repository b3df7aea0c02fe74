"""Reference nodes that drive a stretch of the boundary: couplings, rigid bodies and equations."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from meshing.files.abaqus.body import Body
from meshing.files.abaqus.cards import Card
from meshing.files.abaqus.loading.places import covered, rounded, side_weights
from meshing.files.deck import NamedCondition
from specimens.base.arrays import Array, cross
from specimens.base.errors import InputError

_LINKS = ("COUPLING", "KINEMATICCOUPLING", "RIGIDBODY", "EQUATION")


@dataclass(frozen=True, eq=False)
class Link:
    """A constraint by which `nodes` follow the node `reference` along the `axes`.

    `turn` is the node and the degree of freedom, from 0, that stand for the rotation in the plane.
    """

    cards: tuple[Card, ...]
    kind: Literal["rigid", "distributing", "equation"]
    nodes: Array
    reference: int
    turn: tuple[int, int]
    axes: tuple[int, ...] = (0, 1)

    def is_driven(self, prescribed: Array) -> bool:
        """Tell whether the reference node's prescribed values settle how each node moves."""
        cannot_turn = self.kind == "rigid" and prescribed[self.turn] == 0
        is_settled = self.kind == "equation" or cannot_turn
        return is_settled and not np.isnan(prescribed[self.reference, self.axes]).any()


def read_links(body: Body) -> list[Link]:
    """Read the links of a known form. Every other such card is later named as unread."""
    links: list[Link] = []
    for scope, instance in body.assembly.instances.items():
        for card, after in zip(instance.cards, [*instance.cards[1:], None], strict=False):
            if card.keyword in _LINKS and body.axes == [0, 1, 2] and not body.section:
                with suppress(InputError):
                    links += list(_links(body, card, after, scope))
    return links


def transfer_to_nodes(links: list[Link], prescribed: Array) -> Array:
    """Move the prescribed values of reference nodes to the nodes that they drive."""
    moved = prescribed.copy()
    for link in links:
        own, turn = prescribed[link.reference, link.axes], prescribed[link.turn]
        # A grip that cannot turn may be guided along one axis while a force pulls it.
        is_guided = link.kind == "rigid" and turn == 0 and not np.nan_to_num(own).any()
        is_free = link.kind != "equation" and np.isnan([*own, turn]).all()
        if not (link.is_driven(prescribed) or is_guided or is_free):
            raise link.cards[0].fault(
                "has a reference node that is constrained in some directions and free in others, "
                "in a way that is not read."
            )
        for axis, value in zip(link.axes, own, strict=True):
            if not np.isnan(value):
                moved[link.nodes, axis] = value
        moved[link.reference, link.axes] = moved[link.turn] = np.nan
    return moved


def link_load(body: Body, link: Link, prescribed: Array, nodal: Array) -> NamedCondition | None:
    """Return the force and the moment on a reference node, as a nameless load on its stretch."""
    force, moment = nodal[link.reference, :2], float(nodal[link.turn])
    if link.is_driven(prescribed) or (link.kind == "distributing" and not (force.any() or moment)):
        return None
    sides = body.boundary[covered(body, link.nodes)]
    if not np.isin(link.nodes, sides).all() or body.is_axisymmetric:
        raise link.cards[0].fault(
            "passes a force to nodes that are not a stretch of a plane boundary."
        )
    points = body.mesh.points[:, :2]
    weights = side_weights(points, sides, axisymmetric=False)
    arm = points[link.reference] - np.einsum("sn,snk->k", weights, points[sides]) / weights.sum()
    moment += float(cross(arm, force))
    turns = bool(np.isnan(prescribed[link.turn]))
    # The nodes' rounding leaves a reference node a little off the middle.
    if not turns or abs(moment) < 1e-6 * weights.sum() * np.abs(force).max():
        moment = 0.0
    return NamedCondition(
        "",
        sides[:, :2],
        "force",
        rounded(force),
        moment=rounded(np.array([moment]))[0],
        turns=turns if link.kind == "rigid" else None,
    )


def _links(body: Body, card: Card, after: Card | None, scope: str) -> Iterator[Link]:
    card.check_options()
    if card.keyword == "EQUATION":
        yield from _equations(body, card, scope)
        return
    reference = _lone_node(body, card, card.name("REFNODE"), scope)
    turn, sets = (reference, 5), body.sets
    if card.keyword == "RIGIDBODY":
        if card.options.get("ROTNODE"):  # CalculiX's, whose displacements are the rotations
            turn = _lone_node(body, card, card.name("ROTNODE"), scope), 2
        names = [card.name(key) for key in ("NSET", "TIENSET", "PINNSET") if key in card.options]
        nodes = _body_nodes(body, sets.find(card, "NSET", names, scope))
        yield Link((card,), "rigid", nodes, reference, turn)
    elif card.keyword == "KINEMATICCOUPLING":
        _require_both_axes(card, first=1)
        names = list({row[0].strip() for row in card.rows()})
        nodes = _body_nodes(body, sets.find(card, "NSET", names, scope))
        yield Link((card,), "rigid", nodes, reference, turn)
    elif after and after.keyword in ("KINEMATIC", "DISTRIBUTING"):
        after.check_options()
        after.choice("WEIGHTINGMETHOD", "UNIFORM")
        _require_both_axes(after, first=0)
        nodes = _body_nodes(body, _surface_nodes(body, card, scope))
        kind: Literal["rigid", "distributing"] = (
            "rigid" if after.keyword == "KINEMATIC" else "distributing"
        )
        yield Link((card, after), kind, nodes, reference, turn)


def _equations(body: Body, card: Card, scope: str) -> Iterator[Link]:
    """Yield the two-term equations that tie a set of nodes to a reference node's displacement."""
    words = card.words()
    for start in range(0, len(words), 7):
        count, name, dof, factor, other, other_dof, other_factor = [*words[start:], *[""] * 6][:7]
        numbers = card.floats([count, dof, other_dof, factor, other_factor]).tolist()
        if numbers[:3] not in ([2, 1, 1], [2, 2, 2]) or not numbers[3] or sum(numbers[3:]):
            raise card.fault("is not read.")
        reference = _lone_node(body, card, other, scope)
        nodes = _body_nodes(body, body.sets.target(card, "NSET", name, scope))
        yield Link((card,), "equation", nodes, reference, (reference, 5), (int(numbers[1]) - 1,))


def _lone_node(body: Body, card: Card, word: str, scope: str) -> int:
    nodes = body.sets.target(card, "NSET", word, scope)
    if len(nodes) > 1 or nodes[0] in body.nodes:
        raise card.fault("needs one reference node, outside the body.")
    return int(nodes[0])


def _body_nodes(body: Body, nodes: Array) -> Array:
    if not (nodes.size and np.isin(nodes, body.nodes).all()):
        raise InputError("a link is read only to nodes of the body.")
    return np.unique(nodes)


def _require_both_axes(card: Card, first: int) -> None:
    """Require the lines for each set to couple x and y. A card with no lines couples everything."""
    coupled: dict[str, set[int]] = {}
    for row, words in enumerate(card.rows()):
        low, high = card.numbers(row, 2, first)
        axes = {dof for dof in (1, 2) if not low or low <= dof <= (high or low)}
        coupled.setdefault(words[0] if first else "", set()).update(axes)
    if any(len(axes) < 2 for axes in coupled.values()):
        raise card.fault("couples only some directions.")


def _surface_nodes(body: Body, card: Card, scope: str) -> Array:
    name, sets = card.name("SURFACE"), body.sets
    if sets.full_name("NODES", name, scope):
        return sets.target(card, "NODES", name, scope)
    edges = sets.corners(sets.target(card, "SURFACE", name, scope))
    chosen = np.isin(body.keys(body.boundary), body.keys(edges))
    nodes = np.union1d(edges, body.boundary[chosen])
    return nodes[nodes >= 0]
