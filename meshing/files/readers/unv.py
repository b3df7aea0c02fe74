"""Universal files, as I-DEAS, NX, Salome and Gmsh write them.

The records are those of SDRC's dataset descriptions. pyuff cannot read an element of more than
eight nodes and prints each group, and gmsh can crash on groups.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from meshing.files.contents import FileMesh, joined
from meshing.files.deck import Deck
from meshing.files.element_types import corners_of
from meshing.files.numbered import QUADRATIC, from_numbered
from specimens.base.arrays import Array
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError, refusing
from specimens.base.text import decode_text

# A quadratic element lists its nodes as they come round each level. These put the corners first.
_CORNERS_FIRST = {
    2: [0, 2, 1],
    3: [0, 2, 4, 1, 3, 5],
    4: [0, 2, 4, 6, 1, 3, 5, 7],
    6: [0, 2, 4, 9, 11, 13, 1, 3, 5, 10, 12, 14, 6, 7, 8],
    8: [0, 2, 4, 6, 12, 14, 16, 18, 1, 3, 5, 7, 13, 15, 17, 19, 8, 9, 10, 11],
}
# Descriptors above this are springs, masses, gaps and rigid links, which are no part of a body.
_LAST_SOLID = 118
# For each dataset of groups: the numbers that it gives to one member.
_GROUPS = {2417: 2, 2429: 2, 2430: 2, 2432: 2, 2435: 4, 2452: 4, 2467: 4, 2477: 4}
# By a descriptor's tens. Those in the forties are plane stress, but Salome uses them for any face.
_PLANES = {5: "strain", 8: "axisymmetric"}
_NODE, _ELEMENT = 7, 8
_OUTDATED = {71: "elements", 780: "elements", 752: "groups", 156: "units"}


def read(path: Path) -> FileMesh:
    model = _Model()
    for number, lines in _datasets(decode_text(path.read_bytes())):
        damaged = f"its dataset {number} is damaged. Export it again."
        with refusing(ValueError, IndexError, ArithmeticError, message=damaged):
            model.read(number, lines)
    if not model.labels:
        raise InputError("it has no nodes (dataset 2411). Export the mesh, not only results.")
    return model.mesh()


def _datasets(text: str) -> Iterator[tuple[int, list[str]]]:
    parts = re.split(r"(?m)^[ \t]{0,4}-1[ \t]*$", text)
    if len(parts) < 2:
        raise InputError("it is not a universal file, whose datasets start with a line of -1.")
    if len(parts) % 2 == 0 or any(between.strip() for between in parts[2::2]):
        raise InputError("a dataset has no closing -1. It is cut short: export it again.")
    for part in parts[1::2]:
        first, *lines = part.strip("\n").split("\n")
        if not (number := re.match(r"\s*([0-9]{1,6})b?(\s|$)", first)):
            raise InputError("a dataset has no number. Export it again.")
        yield int(number[1]), lines


def _floats(lines: list[str]) -> Array:
    return np.array(" ".join(lines).upper().replace("D", "E").split(), dtype=float)


def _integers(line: str) -> list[int]:
    return [int(word) for word in line.split()]


@dataclass
class _Model:
    labels: list[Array] = field(default_factory=list)
    points: list[Array] = field(default_factory=list)
    elements: dict[tuple[int, int], list[list[int]]] = field(default_factory=dict)
    kinds: set[int] = field(default_factory=set)
    materials: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    node_sets: dict[str, list[Array]] = field(default_factory=dict)
    element_sets: dict[str, list[Array]] = field(default_factory=dict)
    scale: float | None = None

    def read(self, number: int, lines: list[str]) -> None:
        if number == 164:
            self.scale = 1000 / float(_floats(lines[1:2])[0])
            if not 0 < self.scale < 1e30:
                raise ValueError
        elif number in (15, 781, 2411):
            table = _floats(lines).reshape(-1, 7)
            if not (np.abs(table) < 1e15).all():
                raise ValueError
            self.labels.append(table[:, 0].astype(int))
            self.points.append(table[:, 4:])
        elif number == 2412:
            self._read_elements(np.array(" ".join(lines).split(), dtype=int).tolist())
        elif number in _GROUPS:
            self._read_groups(lines, _GROUPS[number])
        elif number in _OUTDATED:
            raise InputError(
                f"its {_OUTDATED[number]} are in the outdated dataset {number}, which is not "
                "read. Export it in the current universal format."
            )

    def _read_elements(self, numbers: list[int]) -> None:
        at = 0
        while at < len(numbers):
            label, kind, _, material, _, count = numbers[at : at + 6]
            corners = corners_of("universal", kind)
            # A beam has a record of its orientation and sections before its nodes.
            at += 9 if corners == 2 else 6
            nodes, at = numbers[at : at + count], at + count
            if count < 1 or len(nodes) < count:
                raise ValueError
            self.kinds.add(kind)
            if kind > _LAST_SOLID:
                continue
            if corners and count - QUADRATIC[corners] in (0, 1):  # the extra node is the centre
                nodes = [nodes[place] for place in _CORNERS_FIRST[corners]]
            elif count != corners:
                raise InputError(
                    f"its element {label}, of type {kind} with {count} nodes, is not read. Use "
                    "linear or parabolic elements."
                )
            self.elements.setdefault((corners, len(nodes)), []).append([label, *nodes])
            if corners > 2:
                self.materials[material].append(label)

    def _read_groups(self, lines: list[str], width: int) -> None:
        at = 0
        while at < len(lines):
            if not lines[at].strip():
                at += 1
                continue
            count, name = _integers(lines[at])[7], lines[at + 1].strip()
            at += 2
            numbers: list[int] = []
            while len(numbers) < width * count:
                numbers += _integers(lines[at])
                at += 1
            members = np.array(numbers, dtype=int).reshape(-1, width)
            for code, sets in ((_NODE, self.node_sets), (_ELEMENT, self.element_sets)):
                if (chosen := members[members[:, 0] == code, 1]).size:
                    sets.setdefault(name, []).append(chosen)

    def mesh(self) -> FileMesh:
        materials = {f"material={key}": [np.array(ids)] for key, ids in self.materials.items()}
        materials = materials if len(materials) > 1 else {}
        mesh = from_numbered(
            joined(self.labels),
            np.concatenate(self.points),
            [(corners, np.array(rows)) for (corners, _), rows in self.elements.items()],
            self.node_sets,
            materials | self.element_sets,
            tuple(materials),
        )
        if links := [kind for kind in sorted(self.kinds) if kind > _LAST_SOLID]:
            mesh = mesh.with_warnings(diagnose("unv-links-left-out", types=links))
        tens = {kind // 10 for kind in self.kinds}
        if 4 in tens:
            mesh = mesh.with_warnings(diagnose("unv-plane-stress-unused"))
        deck = Deck(tuple(plane for ten, plane in _PLANES.items() if ten in tens))
        return replace(mesh, scale=self.scale, deck=deck)
