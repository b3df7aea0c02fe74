"""The types of element, and the numbering of their sides."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from meshing.files.abaqus.cards import Card
from meshing.files.contents import as_faces
from meshing.files.section import TETRAHEDRA, as_solids
from specimens.base.arrays import Array
from specimens.base.errors import InputError

_PLANE = re.compile(r"(CPEG?|CPS|CAX|DC2D|[MR]3D|STRI6?|S)([34689])(?:[A-Z]*5?)")
# Gmsh writes its named curves as trusses or beams.
_LINE = re.compile(r"T[23]D([23])[A-Z]*|B[23]([12])[A-Z]*")
_SOLID = re.compile(r"(?:D?C3D|SC)(\d+)[A-Z]*")
_STATES = {"CPE": "strain", "CPEG": "strain", "CAX": "axisymmetric", "DC2D": "", "R3D": ""}
#: The corners of a brick's faces S1 to S6.
FACETS = np.array(
    [[0, 1, 2, 3], [4, 7, 6, 5], [0, 4, 5, 1], [1, 5, 6, 2], [2, 6, 7, 3], [3, 7, 4, 0]]
)
#: The number that stands for all of a shell's face, or all of a line.
WHOLE = 6


@dataclass(frozen=True, eq=False)
class Block:
    """Elements of one type. `nodes` are rows as in `FileMesh.faces` or `as_solids`, or two ends.

    Elements of any other shape have no nodes here. −1 stands for no node.
    """

    kind: str
    labels: Array
    nodes: Array
    shape: Literal["face", "solid", "line", "other"]
    corners: int = 0
    plane: str = ""

    def side(self, label: str) -> int | None:
        """Return the side of a face or the facet of a solid that a label such as S2 or E1 names."""
        is_shell = self.shape == "face" and not self.kind.startswith(("C", "D"))
        if self.shape == "line" or label in ("SPOS", "SNEG", "SP", "SN"):
            return WHOLE
        if not (found := re.fullmatch(r"([SE])([1-6])", label)):
            return None
        side = int(found[2]) - 1
        if is_shell and found[1] == "S":  # CalculiX counts a shell's two faces before its edges
            if side < 2:
                return WHOLE
            side -= 2
        # A triangle is kept as a quadrilateral, and a wedge as a brick, less one side.
        count = {3: 3, 4: 4, 6: 5, 8: 6}.get(self.corners, 0)
        return None if side >= count else side + (side == count - 1 and count % 2)


def read_block(card: Card, rigid: bool) -> Block:
    """Read an *ELEMENT card.

    R3D3 and R3D4 are `rigid` in a full model. In a bare mesh, a converter uses them for any cell.
    """
    kind = card.name("TYPE")
    plane = _PLANE.fullmatch(kind.replace("STRI65", "STRI6"))
    if plane and not (rigid and plane[1] == "R3D"):
        count = int(plane[2])
        table, corners = _table(card, count), 3 if count in (3, 6) else 4
        faces = as_faces(table[:, 1:], corners, 1 + (count > 4))
        return Block(kind, table[:, 0], faces, "face", corners, _STATES.get(plane[1], "stress"))
    if line := _LINE.fullmatch(kind):
        table = _table(card, int(line[1] or int(line[2]) + 1))
        return Block(kind, table[:, 0], table[:, [1, -1]], "line")
    if solid := _SOLID.fullmatch(kind):
        if solid[1] not in ("6", "8", "15", "20"):
            raise InputError(TETRAHEDRA)
        table, corners = _table(card, int(solid[1])), 6 if solid[1] in ("6", "15") else 8
        return Block(kind, table[:, 0], as_solids(table[:, 1:], corners), "solid", corners)
    if kind.startswith(("CGAX", "CAXA")):
        raise card.fault(f"is axisymmetric with twist or bending ({kind}). Use the CAX family.")
    ends = [True, *(not line.endswith(",") for line in card.lines)]
    labels = card.integers([row[0] for row, new in zip(card.rows(), ends, strict=False) if new])
    return Block(kind, labels, np.empty((len(labels), 0), dtype=int), "other")


def _table(card: Card, nodes: int) -> Array:
    card.check_options()
    numbers = card.integers(card.words())
    # An element may run over several lines, but each one starts a line.
    ends = np.cumsum([line.rstrip(", \t").count(",") + 1 for line in card.lines if line != ","])
    count, spare = divmod(len(numbers), nodes + 1)
    if spare or (ends % (nodes + 1) == 0).sum() != count:
        raise card.fault(
            f"needs {nodes} nodes to each element. Check its TYPE, and that the file is whole."
        )
    if (numbers < 0).any():
        raise card.fault("has a negative number for a node or an element.")
    return numbers.reshape(-1, nodes + 1)
