"""The shape of each program's element types, which `element_types.toml` lists."""

from functools import cache
from typing import Any

from meshing.files.section import TETRAHEDRA
from specimens.base.catalogue import tables_beside
from specimens.base.errors import require

#: This stands for the corners of a tetrahedron, since a quadrilateral has four as well.
TETRAHEDRON = -1
_CORNERS = {"point": 1, "line": 2, "triangle": 3, "quadrilateral": 4, "wedge": 6, "brick": 8}


@cache
def shapes_in(program: str) -> dict[Any, tuple[int, int]]:
    """Return the corners and the order of each of the program's types."""
    shapes: dict[Any, tuple[int, int]] = {}
    for name, kinds in tables_beside(__file__)[program].items():
        order, _, shape = name.rpartition("-")
        corners = TETRAHEDRON if shape == "tetrahedron" else _CORNERS[shape]
        shapes |= dict.fromkeys(kinds, (corners, 2 if order == "quadratic" else 1))
    return shapes


def corners_of(program: str, kind: object) -> int:
    """Return a type's number of corners, or 0 if it is unknown. Refuse a tetrahedron."""
    corners, _ = shapes_in(program).get(kind, (0, 0))
    require(corners != TETRAHEDRON, TETRAHEDRA)
    return corners
