"""ANSYS archives and Workbench's input files, after the manual's Coded Database File Commands.

mapdl-archive returns part of a file that is cut short, and passes over /UNITS and some EBLOCKs.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from meshing.files.contents import MOST_ELEMENTS, FileMesh
from meshing.files.deck import Deck
from meshing.files.element_types import TETRAHEDRON, corners_of, shapes_in
from meshing.files.numbered import QUADRATIC, from_numbered
from meshing.files.section import TETRAHEDRA
from specimens.base.arrays import Array
from specimens.base.catalogue import tables_beside
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError, refusing
from specimens.base.text import decode_text

_REMEDY = "Read it into Mechanical APDL, and write it with CDWRITE,DB."
_MILLIMETRES = {"SI": 1e3, "MKS": 1e3, "UMKS": 1e-3, "CGS": 10, "MPA": 1, "BFT": 304.8, "BIN": 25.4}
# The structural plane elements take their state from KEYOPT(3), which is 0 unless it is given.
_STRUCTURAL = (2, 42, 82, 182, 183, 222, 223)
_PLANES = {0: "stress", 1: "axisymmetric", 2: "strain", 3: "stress", 6: "axisymmetric"}
# MESH200 takes its shape from KEYOPT(1).
_MESH_ONLY = (2, 2, 2, 2, 3, 3, 4, 4, TETRAHEDRON, TETRAHEDRON, 8, 8)
_LISTS = tables_beside(__file__)


def read(path: Path) -> FileMesh:
    archive = _Archive(enumerate(decode_text(path.read_bytes()).split("\n"), 1))
    for number, line in archive.lines:
        for command in line.partition("!")[0].upper().split("$"):
            name, *words = (word.strip() for word in command.split(","))
            if name[:4] in ("/COM", "/TIT", "C***"):
                break
            if name[:4] == "SOLV":
                return archive.mesh()
            damaged = f"its {name} of line {number} is damaged, or uses parameters. {_REMEDY}"
            with refusing(ValueError, IndexError, OverflowError, message=damaged):
                archive.read(name, words + [""] * 9)
    return archive.mesh()


@dataclass
class _Archive:
    """An archive as it is read. `types` has each element type's library number and KEYOPTs."""

    lines: Iterator[tuple[int, str]]
    labels: list[int] = field(default_factory=list)
    points: list[list[float]] = field(default_factory=list)
    types: dict[int, dict[int, int]] = field(default_factory=dict)
    elements: dict[tuple[int, int], list[list[int]]] = field(default_factory=dict)
    sets: dict[str, dict[str, list[Array]]] = field(
        default_factory=lambda: {"NODE": {}, "ELEM": {}}
    )
    current: dict[str, int] = field(default_factory=lambda: {"TYPE": 1, "MAT": 1})
    commands: set[str] = field(default_factory=set)
    has_named_types: bool = False
    scale: float | None = None

    def read(self, name: str, words: list[str]) -> None:
        self.commands.add(name[:4])
        match name[:4]:
            case "NBLO":
                self._read_nodes()
            case "EBLO":
                self._read_elements(words[1])
            case "CMBL":
                self._read_component(words[0], words[1][:4], int(words[2]))
            case "ETBL":
                for row in self._rows():
                    self.types[int(row[0])] = dict(enumerate(int(word or 0) for word in row[1:]))
            case "ET" if words[0].isdigit():
                keys = [words[1].lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), *words[2:8]]
                self.types[int(words[0])] = dict(enumerate(int(word or 0) for word in keys))
            case "ET":
                self.has_named_types = True
            case "KEYO" if words[0].isdigit():
                self.types.setdefault(int(words[0]), {})[int(words[1])] = int(words[2] or 0)
            case "TYPE" | "MAT":
                # Workbench numbers the types of its contact elements with parameters.
                self.current[name] = int(words[0]) if words[0].isdigit() else 0
            case "/UNI" if words[0] in _MILLIMETRES:
                self.scale = _MILLIMETRES[words[0]]
            case "/UNI" if words[1] and 0 < float(words[1]) < 1e9:
                self.scale = 1000 * float(words[1])
            case _ if self._changes_the_mesh(name[:4], words):
                raise InputError(
                    f"its command {name} is not read: only blocks of nodes and elements are. "
                    + _REMEDY
                )

    def _changes_the_mesh(self, name: str, words: list[str]) -> bool:
        if name in ("E", "EN"):
            is_end = "-1" in words[:3]
            return not is_end and self.types.get(self.current["TYPE"], {}).get(0) in shapes_in(
                "ansys"
            )
        if name in ("N", "NMOD") and any(words[1:4]):
            return words[0] == "ALL" or (words[0].isdigit() and int(words[0]) in self.labels)
        if name == "EMOD":
            return words[1][:4] not in ("SECN", "ESYS", "REAL")
        return name in _LISTS["generators"]

    def _line(self) -> str:
        for _, line in self.lines:
            return line
        raise InputError("a block has no end. It is cut short: export it again.")

    def _fields(self) -> list[slice]:
        """Return the columns of a Fortran format such as (3i9,6e21.13e3)."""
        spans, at = [], 0
        for part in self._line().strip("() \t").lower().split(","):
            if not (found := re.fullmatch(r"(\d{0,2})[iaefg](\d\d?)(\.\d+(e\d)?)?", part.strip())):
                raise ValueError
            for _ in range(int(found[1] or 1)):
                spans.append(slice(at, at := at + int(found[2])))
        return spans

    def _rows(self) -> Iterator[list[str]]:
        """Yield a block's fields, line by line, up to the -1 that ends it."""
        spans = self._fields()
        while not re.fullmatch(r"\s*-1|\s*[Nn] *,.*,\s*-1\s*,?", line := self._line().rstrip()):
            if line:
                yield [line[span].strip() for span in spans if span.start < len(line)]

    def _read_nodes(self) -> None:
        for row in self._rows():
            # The coordinates follow one integer or three, and those that end in zeros stop short.
            first = 3 if len(row) > 2 and all(word.isdigit() for word in row[1:3]) else 1
            self.labels.append(int(row[0]))
            self.points.append([float(word or 0) for word in (*row[first:], "", "", "")[:3]])

    def _read_elements(self, layout: str) -> None:
        rows = ([int(word or 0) for word in row] for row in self._rows())
        for row in rows:
            if layout == "SOLID":
                material, kind, count = row[0], row[1], row[8]
                while len(row) < 11 + count and (more := next(rows, None)):
                    row += more
                if len(row) != 11 + count:
                    raise ValueError
                element = row[10:]
            elif layout == "COMPACT":
                material, kind, element = self.current["MAT"], self.current["TYPE"], row
            else:
                material, kind, element = row[3], row[1], [row[0], *row[5:]]
            self.elements.setdefault((kind, material), []).append(element)

    def _read_component(self, name: str, kind: str, count: int) -> None:
        """Read a component. A negative number ends a range that the number before it starts."""
        spans, numbers = self._fields(), list[int]()
        while len(numbers) < count:
            line = self._line()
            numbers += [int(line[span]) for span in spans if line[span].strip()]
        ranges = [(n, n) if n > 0 else (numbers[i - 1] + 1, -n) for i, n in enumerate(numbers)]
        if sum(abs(last - first) for first, last in ranges) > 20 * MOST_ELEMENTS:
            raise ValueError
        if kind in self.sets:
            self.sets[kind][name] = [
                np.arange(first, last + 1, dtype=int) for first, last in ranges
            ]

    def mesh(self) -> FileMesh:
        if not (self.labels and self.elements):
            raise InputError(f"it has no NBLOCK of nodes, or no EBLOCK of elements. {_REMEDY}")
        blocks, left_out, planes = [], set(), set()
        materials: dict[str, list[Array]] = {}
        for (kind, material), rows in self.elements.items():
            options = self.types.get(kind, {})
            # A type that a parameter numbers is one of Workbench's attachments.
            if 0 not in options and not self.has_named_types:
                raise InputError(f"its element type {kind} is not defined by ET. {_REMEDY}")
            if not (corners := _corners(options)):
                left_out.add(str(options.get(0, "unknown")))
                continue
            if options[0] in _STRUCTURAL:
                planes.add(_PLANES.get(options.get(3, 0), ""))
            # ANSYS leaves out the last nodes of an element where its sides have none.
            width = 1 + QUADRATIC[corners]
            blocks.append((corners, table := _table([(row + [0] * width)[:width] for row in rows])))
            if corners > 2:
                materials.setdefault(f"mat={material}", []).append(table[:, 0])
        mesh = from_numbered(
            _table(self.labels),
            np.array(self.points),
            blocks,
            self.sets["NODE"],
            materials | self.sets["ELEM"],
            tuple(materials),
        )
        if loads := sorted(self.commands.intersection(_LISTS["loads"])):
            mesh = mesh.with_warnings(diagnose("cdb-loads-unused", commands=loads))
        if links := sorted(self.commands.intersection(_LISTS["links"])):
            mesh = mesh.with_warnings(diagnose("cdb-equations-unused", commands=links))
        if left_out:
            mesh = mesh.with_warnings(diagnose("cdb-elements-left-out", types=sorted(left_out)))
        unread = ("generalized plane strain",) if "" in planes else ()
        deck = Deck(tuple(sorted(planes - {""})), unread=unread)
        return replace(mesh, scale=self.scale, deck=deck)


def _table(rows: list[int] | list[list[int]]) -> Array:
    with refusing(OverflowError, message="a number in its blocks is too long. Export it again."):
        return np.array(rows, dtype=int)


def _corners(options: dict[int, int]) -> int:
    """Return an element type's number of corners, or 0 if it is not part of the body."""
    kind, shape = options.get(0), options.get(1, 0)
    if kind is None or kind in _LISTS["attachments"]:
        return 0
    corners = _MESH_ONLY[shape] if kind == 200 and 0 <= shape < 12 else corners_of("ansys", kind)
    if corners == TETRAHEDRON:
        raise InputError(TETRAHEDRA)
    if not corners:
        raise InputError(f"its elements of type {kind} are not read. Use PLANE182 or PLANE183.")
    return 3 if (kind, shape) == (183, 1) else corners
