"""What every reader returns: plane elements of any order in one array, and named groups."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from meshing.files.deck import Deck
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic
from specimens.base.errors import InputError

MOST_ELEMENTS = 2_000_000


@dataclass(frozen=True, eq=False)
class Group:
    """A named group's nodes (rows of `points`), edges (pairs of them) and rows of `faces`."""

    nodes: Array
    edges: Array
    faces: Array


@dataclass(frozen=True, eq=False)
class FileMesh:
    """A plane mesh as its file gives it, with three coordinates to a point.

    A row of `faces` has four corners, then a node on each of the four sides or −1. A triangle
    repeats its last corner. `materials` names the groups that stand for the file's own materials.
    `warnings` say what the file holds that is not used. `scale` is the millimetres in the unit of
    the points, if the file states one.
    """

    points: Array
    faces: Array
    groups: dict[str, Group]
    warnings: tuple[Diagnostic, ...] = ()
    materials: tuple[str, ...] = ()
    scale: float | None = None
    #: What a solver's input file states beside its mesh.
    deck: Deck | None = None
    #: The points as the file wrote them, if it then moved them. Their digits show their rounding.
    written: Array | None = None

    def with_warnings(self, *warnings: Diagnostic) -> "FileMesh":
        return replace(self, warnings=(*self.warnings, *warnings))


def group(
    nodes: Iterable[Array] = (), edges: Iterable[Array] = (), faces: Iterable[Array] = ()
) -> Group:
    return Group(joined(nodes), joined(edges, 2), joined(faces))


def joined(blocks: Iterable[Array], *columns: int) -> Array:
    """Stack blocks of integers, of which there may be none."""
    return np.concatenate([np.empty((0, *columns), dtype=int), *blocks])


def as_faces(nodes: Array, corners: int, order: int) -> Array:
    """Return rows of `FileMesh.faces` for elements that list corners, then mid-side nodes."""
    faces = np.full((len(nodes), 8), -1)
    faces[:, :4] = nodes[:, [0, 1, 2, corners - 1]]
    if order > 1:
        sides = [4, 5, 6, 7] if corners == 4 else [4, 5, 7]
        faces[:, sides] = nodes[:, corners + (order - 1) * np.arange(corners) + (order - 2) // 2]
    return faces


class Labels:
    """An index from the number that the file gives a node or an element to its row."""

    def __init__(self, labels: Array, noun: str) -> None:
        self._order = np.argsort(labels, kind="stable")
        self._sorted = labels[self._order]
        self._noun = noun
        repeated = self._sorted[1:][np.diff(self._sorted) == 0]
        if repeated.size:
            raise InputError(f"{noun} {repeated[0]} is defined twice. Renumber the mesh.")

    def known(self, labels: Array) -> Array:
        """Return the rows of the labels that exist, and skip the others."""
        return self.rows(labels[np.isin(labels, self._sorted)])

    def rows(self, labels: Array) -> Array:
        missing = labels[~np.isin(labels, self._sorted)]
        if missing.size:
            raise InputError(
                f"{self._noun} {missing[0]} is used but not defined. The file may be cut short: "
                "export it again."
            )
        return self._order[np.searchsorted(self._sorted, labels)]


def from_blocks(
    points: Array,
    blocks: Iterable[tuple[int, int, Array, Mapping[str, Array | slice]]],
) -> FileMesh:
    """Build a mesh from blocks of (corners, order, nodes, the rows that are in each group)."""
    faces: list[Array] = []
    members: dict[str, tuple[list[Array], list[Array], list[Array]]] = {}
    count = 0
    for corners, order, nodes, names in blocks:
        if corners > 2:
            faces.append(as_faces(nodes, corners, order))
            items = count + np.arange(len(nodes))
            count += len(nodes)
        else:
            items = nodes[:, :2] if corners == 2 else nodes[:, 0]
        for name, rows in names.items():
            members.setdefault(name, ([], [], []))[min(corners, 3) - 1].append(items[rows])
    groups = {name: group(*parts) for name, parts in members.items()}
    return FileMesh(points, joined(faces, 8), groups)


def check_count(count: int) -> None:
    """Refuse a number of elements that is past the limit."""
    if count > MOST_ELEMENTS:
        raise InputError(
            f"it has more than {MOST_ELEMENTS:,} elements, which is the limit. Only its boundary "
            "is used, so a coarser mesh gives the same answer."
        )
