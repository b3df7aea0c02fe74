"""A deck's sets and surfaces, each in the scope of its instance or of the assembly."""

from dataclasses import dataclass, field

import numpy as np

from meshing.files.abaqus.assembly import Assembly, Instance
from meshing.files.abaqus.cards import Card
from meshing.files.abaqus.elements import FACETS, WHOLE
from meshing.files.contents import MOST_ELEMENTS, joined
from specimens.base.arrays import Array
from specimens.base.errors import InputError

#: A surface holds each side as one number: its element's row times this, plus the side.
SIDES = 8
_NOUNS = {"NSET": "node", "ELSET": "element"}


@dataclass(eq=False)
class Sets:
    """A deck's sets. `members` are rows of the assembly, by kind and by a name such as BAR-1.TOP.

    The kinds are "NSET", "ELSET", "SURFACE", and "NODES" for a surface of nodes. `faults` says why
    each surface that is not read is missing.
    """

    assembly: Assembly
    members: dict[tuple[str, str], Array] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    #: For a set of the assembly's that was given with INSTANCE=, the name INSTANCE.NAME.
    aliases: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for instance in self.assembly.instances.values():
            for kind, name, labels in instance.listed:
                self._add(kind, instance.prefix + name, self._rows(kind, instance.name, labels))
            for card in instance.cards:
                if card.keyword in ("NSET", "ELSET"):
                    self._add_set(card, instance)
            for card in (card for card in instance.cards if card.keyword == "SURFACE"):
                name = instance.prefix + card.name("NAME")
                try:
                    self._add_surface(card, instance, name)
                except InputError as error:
                    self.faults[name] = str(error)

    def full_name(self, kind: str, word: str, scope: str = "") -> str | None:
        """Return the set that a word names within an instance, or None."""
        word = _plain(word)
        tried = (self.assembly.instances[scope].prefix + word, word.removeprefix("ASSEMBLY."))
        if found := next((name for name in tried if (kind, name) in self.members), None):
            return found
        owned = [one.prefix + word for one in self.assembly.instances.values()]
        owned = [name for name in owned if (kind, name) in self.members]
        return owned[0] if len(owned) == 1 and not scope else None

    def find(self, card: Card, kind: str, words: list[str], scope: str = "") -> Array:
        """Return the rows in a list of numbers and names: 7, TOP, BAR-1.7 or BAR-1.TOP."""
        numbers: dict[str, list[str]] = {scope: [w for w in words if w.isdigit()]}
        found = []
        for word in (word for word in words if not word.isdigit()):
            owner, _, number = _plain(word).removeprefix("ASSEMBLY.").rpartition(".")
            if name := self.full_name(kind, word, scope):
                found.append(self.members[kind, name])
            elif number.isdigit() and owner in self.assembly.instances:
                numbers.setdefault(owner or scope, []).append(number)
            elif _plain(word) in self.faults:
                raise InputError(self.faults[_plain(word)])
            else:
                raise card.fault(
                    f"uses the set {_plain(word)[:80]}, which is not defined before it."
                )
        for owner, some in numbers.items():
            found += [self._rows(kind, owner, card.integers(some))] if some else []
        return joined(found)

    def target(self, card: Card, kind: str, word: str, scope: str = "") -> Array:
        """Return the members that a data line acts on, of which there must be some."""
        rows = self.find(card, kind, [word.strip()], scope)
        if not rows.size:
            noun = _NOUNS.get(kind, "side")
            raise card.fault(f"acts on {_plain(word)[:80]}, but the deck has no such {noun}.")
        return rows

    def sides(self, card: Card, elements: Array, label: str) -> Array:
        """Return the sides that a label names. An element outside the body has none."""
        blocks = self.assembly.block_of[elements]
        found = []
        for index in np.unique(blocks):
            block = self.assembly.blocks[index]
            side = WHOLE if block.shape == "other" else block.side(label)
            if side is None:
                raise card.fault(f"names the side {label[:20]}, which {block.kind} does not have.")
            found.append(elements[blocks == index] * SIDES + side)
        return joined(found)

    def corners(self, sides: Array) -> Array:
        """Return four nodes for each side of a solid or a face. An edge gives each end twice."""
        elements, side = np.divmod(sides, SIDES)
        ends = np.column_stack([side, side + 1, side + 1, side]) % 4
        is_solid = self.assembly.shaped("solid")[elements, None]
        return self.assembly.nodes[elements[:, None], np.where(is_solid, FACETS[side % 6], ends)]

    def _rows(self, kind: str, scope: str, labels: Array) -> Array:
        instance = self.assembly.instances[scope]
        if kind not in instance.labels:
            return joined([])
        return instance.first[kind] + instance.labels[kind].known(labels)

    def _add(self, kind: str, name: str, rows: Array) -> None:
        self.members[kind, name] = np.union1d(self.members.get((kind, name), rows), rows)

    def _add_set(self, card: Card, instance: Instance) -> None:
        card.check_options()
        kind, scope = card.keyword, instance.name
        name = instance.prefix + card.name(kind)
        if "INSTANCE" in card.options:
            if (scope := card.name("INSTANCE")) not in self.assembly.instances:
                raise card.fault("names an instance that is not defined before it.")
            self.aliases[f"{scope}.{name}"] = name
        if kind == "NSET" and "ELSET" in card.options:
            words = [card.name("ELSET")] if card.options["ELSET"] else card.words()
            rows = self.assembly.nodes_of(self.find(card, "ELSET", words, scope))
        elif "GENERATE" in card.options:
            rows = self._rows(kind, scope, _generated(card))
        else:
            rows = self.find(card, kind, card.words(), scope)
        self._add(kind, name, rows)

    def _add_surface(self, card: Card, instance: Instance, name: str) -> None:
        card.check_options()
        if "COMBINE" in card.options:
            how = card.choice("COMBINE", "UNION", "INTERSECTION", "DIFFERENCE")
            first, *others = card.words() or [""]
            kind = "NODES" if self.full_name("NODES", first, instance.name) else "SURFACE"
            ones, rest = (self.find(card, kind, some, instance.name) for some in ([first], others))
            kept = ones[np.isin(ones, rest) == (how == "INTERSECTION")]
            return self._add(kind, name, joined([kept, rest]) if how == "UNION" else kept)
        rows = card.rows()
        if card.choice("TYPE", "ELEMENT", "NODE") == "NODE":
            words = [row[0].strip() for row in rows]
            return self._add("NODES", name, self.find(card, "NSET", words, instance.name))
        by_label: dict[str, list[str]] = {}
        for first, label, *_ in ([*row, ""] for row in rows):
            by_label.setdefault(_plain(label), []).append(first.strip())
        found = []
        for label, words in by_label.items():
            elements = self.find(card, "ELSET", words, instance.name)
            is_bare = label in ("", "EDGE")
            found.append(
                self._free_sides(elements) if is_bare else self.sides(card, elements, label)
            )
        return self._add("SURFACE", name, joined(found))

    def _free_sides(self, elements: Array) -> Array:
        """Return the sides that no other element shares, for a surface that names no side."""
        shaped = self.assembly.shaped
        sides = joined(
            (np.flatnonzero(shaped(shape))[:, None] * SIDES + np.arange(count)).ravel()
            for shape, count in (("face", 4), ("solid", 6))
        )
        corners = np.sort(self.corners(sides), axis=1)
        _, first, counts = np.unique(corners, axis=0, return_index=True, return_counts=True)
        free = sides[first[(counts == 1) & (corners[first, 0] != corners[first, -1])]]
        lines = elements[shaped("line")[elements]] * SIDES + WHOLE
        return joined([free[np.isin(free // SIDES, elements)], lines])


def _plain(word: str) -> str:
    return word.replace('"', "").strip().upper()


def _generated(card: Card) -> Array:
    """Return the numbers of a set whose lines are: first, last, step."""
    ranges = []
    for row in card.rows():
        first, last, step = [*card.integers(row).tolist(), 1, 1][:3]
        if not 2 <= len(row) <= 3 or step < 1 or not 0 <= first <= last < 2**31:
            raise card.fault("needs lines of the form: first, last, step.")
        ranges.append(range(first, last + 1, step))
    if sum(map(len, ranges)) > 5 * MOST_ELEMENTS:
        raise card.fault("generates more members than a mesh may have.")
    return joined(np.arange(span.start, span.stop, span.step) for span in ranges)
