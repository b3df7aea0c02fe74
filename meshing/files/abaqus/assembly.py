"""The nodes and elements of every instance, placed and numbered as one mesh."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from meshing.files.abaqus.cards import Card
from meshing.files.abaqus.elements import Block, read_block
from meshing.files.abaqus.keywords import BLOCKS, GENERATORS, SECTIONS
from meshing.files.contents import Labels, check_count, joined
from specimens.base.arrays import Array
from specimens.base.errors import InputError


@dataclass(eq=False)
class Instance:
    """A placed part. The nameless instance is the assembly itself, or the whole of a flat deck.

    It has its own numbers for nodes ("NSET") and elements ("ELSET"), whose rows start at `first`.
    """

    name: str
    cards: list[Card]
    placement: Card | None = None
    turn: Array = field(default_factory=lambda: np.eye(3))
    labels: dict[str, Labels] = field(default_factory=dict)
    first: dict[str, int] = field(default_factory=dict)
    #: The kind, the name and the numbers of each set that a *NODE or an *ELEMENT names.
    listed: list[tuple[str, str, Array]] = field(default_factory=list)

    @property
    def prefix(self) -> str:
        return f"{self.name}." if self.name else ""


class Assembly:
    """All the instances as one mesh.

    `nodes` has a row for each element, and `block_of` says which of `blocks` it is from.

    `written` are the `points` as the file has them, before they were placed.
    """

    def __init__(self, cards: list[Card]) -> None:
        self.instances = _instances(cards)
        self.blocks: list[Block] = []
        self._points = [np.empty((0, 3))]
        self._written = [np.empty((0, 3))]
        self._shaped: dict[str, Array] = {}
        self._node_labels: list[Array] = []
        rigid = any(card.keyword in ("RIGIDBODY", *SECTIONS) for card in cards)
        for instance in self.instances.values():
            self._add(instance, rigid)
        self.points, self.written = np.concatenate(self._points), np.concatenate(self._written)
        self._labels = joined(self._node_labels)
        width = 20 if any(block.shape == "solid" for block in self.blocks) else 8
        self.nodes = joined((_padded(block.nodes, width) for block in self.blocks), width)
        sizes = [len(block.labels) for block in self.blocks]
        self.block_of = np.repeat(np.arange(len(sizes)), sizes)

    def shaped(self, shape: str) -> Array:
        """Tell whether each element has that shape."""
        if shape not in self._shaped:
            blocks = np.array([block.shape == shape for block in self.blocks], dtype=bool)
            self._shaped[shape] = blocks[self.block_of]
        return self._shaped[shape]

    def owners(self, elements: Array) -> list[Instance]:
        """Return the instances that these elements are in."""
        instances = list(self.instances.values())
        starts = [instance.first["ELSET"] for instance in instances]
        return [instances[i - 1] for i in np.unique(np.searchsorted(starts, elements, "right"))]

    def nodes_of(self, elements: Array) -> Array:
        nodes = np.unique(self.nodes[elements])
        return nodes[nodes >= 0]

    def node_name(self, row: int) -> str:
        owner = [one for one in self.instances.values() if one.first["NSET"] <= row][-1]
        return f"node {owner.prefix}{self._labels[row]}"

    def _add(self, instance: Instance, rigid: bool) -> None:
        first = sum(map(len, self._points))
        instance.first = {"NSET": first, "ELSET": sum(len(block.labels) for block in self.blocks)}
        instance.turn, shift = _placement(instance.placement)
        axes, origin = np.eye(3), np.zeros(3)
        labels, blocks = [], []
        for card in instance.cards:
            if card.keyword == "SYSTEM":
                axes, origin = _system(card)
            elif card.keyword == "NODE":
                numbers, points = _nodes(card)
                labels.append(numbers)
                if "NSET" in card.options:
                    instance.listed.append(("NSET", card.name("NSET"), numbers))
                self._written.append(points)
                self._points.append((points @ axes + origin) @ instance.turn + shift)
            elif card.keyword == "ELEMENT":
                blocks.append(read_block(card, rigid))
                if "ELSET" in card.options:
                    instance.listed.append(("ELSET", card.name("ELSET"), blocks[-1].labels))
                check_count(instance.first["ELSET"] + sum(len(block.labels) for block in blocks))
        nodes = Labels(joined(labels), "node")
        elements = Labels(joined(block.labels for block in blocks), "element")
        instance.labels = {"NSET": nodes, "ELSET": elements}
        self._node_labels += labels
        for block in blocks:
            rows, given = block.nodes.copy(), block.nodes != -1
            rows[given] = first + nodes.rows(block.nodes[given])
            self.blocks.append(replace(block, nodes=rows))


def _instances(cards: list[Card]) -> dict[str, Instance]:
    """Return each instance's cards, which begin with its part's. The nameless one comes last."""
    keywords = [card.keyword for card in cards]
    if "NODE" not in keywords:
        raise InputError("it has no *NODE card, so it is not an Abaqus or CalculiX mesh.")
    for block in BLOCKS:
        if keywords.count(block) > keywords.count("END" + block):
            raise InputError(f"*{block} has no *END {block}. It is cut short: export it again.")
    parts: dict[str, list[Card]] = {}
    instances: dict[str, Instance] = {}
    outside: list[Card] = []
    inside = outside
    for card in cards:
        if card.keyword in GENERATORS:
            raise card.fault("is not read. Export a deck that lists every node and element.")
        if card.keyword == "PART":
            inside = parts[card.name("NAME")] = []
        elif card.keyword == "INSTANCE":
            card.check_options()
            if card.name("PART") not in parts:
                raise card.fault("places a part that is not defined before it.")
            if card.name("NAME") in instances:
                raise card.fault("has the name of another instance.")
            inside = list(parts[card.name("PART")])
            instances[card.name("NAME")] = Instance(card.name("NAME"), inside, card)
        elif card.keyword in ("ENDPART", "ENDINSTANCE"):
            inside = outside
        else:
            inside.append(card)
    if parts and not instances:
        if len(parts) > 1:
            raise InputError("it has several parts, and no *INSTANCE that places one. Add one.")
        outside = [*next(iter(parts.values())), *outside]
    return instances | {"": Instance("", outside)}


def _nodes(card: Card) -> tuple[Array, Array]:
    card.check_options()
    if card.options.get("SYSTEM", "R").upper()[:1] != "R":
        raise card.fault("is not in Cartesian coordinates. Export the deck again from CAE.")
    rows = card.rows()
    if card.lines and "," not in card.lines[-1]:  # any other is at the origin
        raise card.fault("ends in a node without coordinates. The file may be cut short.")
    words = [word for row in rows for word in (*row[1:4], "", "", "")[:3]]
    return card.integers([row[0] for row in rows]), card.floats(words).reshape(-1, 3)


def _system(card: Card) -> tuple[Array, Array]:
    """Return the axes and the origin, from the origin, a point on x, and one in the x–y plane."""
    origin, on_x = np.reshape(card.numbers(0, 6), (2, 3))
    if not card.lines or len(card.rows()[0]) <= 3:
        return np.eye(3), origin
    x, z = on_x - origin, np.array([0.0, 0.0, 1.0])
    if len(card.lines) > 1:
        z = np.cross(x, card.numbers(1, 3) - origin)
    y = np.cross(z, x)
    axes = np.array([np.cross(y, z), y, z])
    lengths = np.linalg.norm(axes, axis=1, keepdims=True)
    if not (lengths.all() and np.isfinite(lengths).all()):
        raise card.fault("has points that give no axes.")
    return axes / lengths, origin


def _placement(card: Card | None) -> tuple[Array, Array]:
    """Return `turn` and `shift`, which take a point to `point @ turn + shift`.

    The card's first line moves the instance, and its second line turns it.
    """
    if card is None:
        return np.eye(3), np.zeros(3)
    rows, shift = card.rows(), np.array(card.numbers(0, 3))
    if len(rows) < 2 and (not rows or len(rows[0]) <= 3):
        return np.eye(3), shift
    *ends, degrees = card.numbers(1, 7)
    start, end = np.reshape(ends, (2, 3))
    if len(rows) != 2 or len(rows[1]) != 7 or not (length := math.dist(start, end)):
        raise card.fault("needs a line of x, y, z, then one of two points and an angle.")
    axis, angle = (end - start) / length, math.radians(degrees)
    along = np.outer(axis, axis)
    turn = along + (np.eye(3) - along) * math.cos(angle)
    turn += np.cross(axis, np.eye(3)) * math.sin(angle)
    return turn, start + (shift - start) @ turn


def _padded(nodes: Array, width: int) -> Array:
    return np.pad(nodes, [(0, 0), (0, width - nodes.shape[1])], constant_values=-1)
