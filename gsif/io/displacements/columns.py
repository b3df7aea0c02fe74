"""Which columns of an export hold the coordinates and the displacements."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gsif.io.tables.heading import Heading, split_heading
from specimens.base.arrays import Array
from specimens.base.catalogue import tables_beside
from specimens.base.diagnostics import Diagnostic
from specimens.base.errors import InputError

#: A column's heading, or its number counted from 1.
Column = int | str

_PIXELS = {"px", "pix", "pixel", "pixels"}

_NAMES = tables_beside(__file__)
_COORDINATE, _DEFORMED_COORDINATE = _NAMES["coordinate"], _NAMES["deformed_coordinate"]
_DISPLACEMENT, _PAIRS, _FALLBACKS = _NAMES["displacement"], _NAMES["pairs"], _NAMES["fallbacks"]
# ParaView counts components from 0 and Abaqus from 1, so U1 is x only where there is no U0.
_AXES = ("xyz", "012", "123")
_UNIT_SUFFIX = re.compile(r"(.+)[_ ]([cmnuμ]?m|px)")
_COMPONENTS = {
    name
    for stem in _COORDINATE + _DEFORMED_COORDINATE + _DISPLACEMENT
    for axis in "xyz0123"
    for name in (stem + axis, axis + stem)
    if not name.isdigit() and (stem != "c" or name in ("xc", "yc"))
}
_KNOWN = _COMPONENTS.union(*_PAIRS, *_FALLBACKS, _NAMES["node"], _NAMES["others"])


@dataclass(frozen=True, eq=False)
class Export:
    """The columns that were read from a file of displacements.

    Attributes:
        headings: One for each column.
        columns: Each column's numbers. One that is not numeric holds the error to raise if it is
            used.
        warnings: What was left out or assumed.
        step: The name of the load step, if the file may hold several.
        deformed: Whether the file says that its coordinates are those under load, or None if it
            does not say.
        lost: A mask of the rows that the file marks as invalid.
        remedy: How to export any columns that are missing.
    """

    headings: list[Heading]
    columns: list[Array | InputError]
    warnings: list[Diagnostic]
    step: str = ""
    deformed: bool | None = None
    lost: Array | None = None
    remedy: str = ""

    def numbers(self, index: int) -> Array:
        column = self.columns[index]
        if isinstance(column, InputError):
            raise column
        return column


def named_columns(
    names: Sequence[str], rows: Array, *, step: str = "", deformed: bool | None = None
) -> Export:
    return Export([*map(split_heading, names)], [*rows.T], [], step, deformed)


def knows(heading: Heading) -> bool:
    """Whether a heading is a usual name for a coordinate, a displacement or a node number."""
    return _key(with_suffix_as_unit(heading).name) in _KNOWN


def with_suffix_as_unit(heading: Heading) -> Heading:
    """Read a heading such as `ux_um` as `ux [um]`."""
    match = None if heading.unit else _UNIT_SUFFIX.fullmatch(heading.name)
    return Heading(heading.text, match[1], match[2]) if match else heading


def node_column(headings: Sequence[Heading]) -> int | None:
    return next(
        (i for i, heading in enumerate(headings) if _key(heading.name) in _NAMES["node"]), None
    )


def find_columns(headings: Sequence[Heading], given: Mapping[str, Column]) -> dict[str, int]:
    """Return the index of the columns x, y, ux and uy, and of z if there is one.

    `given` may name any of them, or name the `displacement` vector as a whole.
    """
    found = {role: _named(headings, name) for role, name in given.items() if role != "displacement"}
    for roles in (("x", "y"), ("ux", "uy")):
        if not set(roles) <= set(found):
            found = find_vector(headings, roles[0], given.get("displacement")) | found
    if len(set(found.values())) < len(found):
        raise InputError(f"specimen.columns uses one column twice. {_listing(headings)}")
    return found


def find_vector(
    headings: Sequence[Heading], first: str, stem: Column | None = None
) -> dict[str, int]:
    """Return the indices of the coordinates if `first` is "x", or else of the displacements.

    Calibrated columns are preferred to those in pixels, and undeformed coordinates to deformed
    ones.
    """
    keys = [_key(heading.name) for heading in headings]
    calibrated = ["" if in_pixels(h) else key for key, h in zip(keys, headings, strict=True)]
    roles = ("x", "y", "z") if first == "x" else ("ux", "uy")
    searches: list[tuple[Sequence[str], Sequence[tuple[str, str]]]]
    if first == "x":
        searches = [(_COORDINATE, []), (_DEFORMED_COORDINATE, [])]
    else:
        searches = (
            [([_key(str(stem))], [])] if stem else [(_DISPLACEMENT, _PAIRS), ([], _FALLBACKS)]
        )
    vectors: list[tuple[int, ...]] = []
    for names in (calibrated, keys):
        for stems, pairs in searches:
            vectors = vectors or [
                *_vectors(names, stems),
                *(match for pair in pairs for match in _matches(names, pair)),
            ]
    if len(vectors) != 1:
        problem = "several columns could be" if vectors else "no columns are named like"
        raise InputError(
            f"{problem} {roles[0]} and {roles[1]}. Name x, y, ux and uy by heading or by number, "
            f"as in specimen.columns = [1, 2, 3, 4]. {_listing(headings)}"
        )
    return dict(zip(roles, vectors[0], strict=False))


def in_pixels(heading: Heading) -> bool:
    return heading.unit.casefold() in _PIXELS


def is_deformed(heading: Heading) -> bool:
    """Whether a coordinate's name says that it is taken under load, as `x_def` does."""
    return any(_key(heading.name) in (stem + "x", "x" + stem) for stem in _DEFORMED_COORDINATE)


def _vectors(keys: list[str], stems: Sequence[str]) -> list[tuple[int, ...]]:
    """Return the column indices of every vector whose components are named by one of the stems."""
    vectors = []
    for stem in stems:
        for axes in _AXES if stem not in ("", "c") else _AXES[:1]:
            variants = {(*(stem + a for a in axes),), (*(a + stem for a in axes),)}
            if matches := [match for names in variants for match in _matches(keys, names)]:
                vectors += matches
                break
    return vectors


def _matches(keys: list[str], names: Sequence[str]) -> list[tuple[int, ...]]:
    """Return the indices of the first two names, and of the third if it is there.

    If a name occurs twice, so does the match, which makes the caller report it as ambiguous.
    """
    if not set(names[:2]) <= set(keys):
        return []
    indices = tuple(keys.index(name) for name in names if name in keys)
    return [indices] * max(keys.count(name) for name in names[:2])


def _named(headings: Sequence[Heading], column: Column) -> int:
    """Return the index of the column that the case names by its heading or its number."""
    if isinstance(column, int):
        if 1 <= column <= len(headings):
            return column - 1
        raise InputError(
            f"specimen.columns: there is no column {column}; they count from 1. "
            + _listing(headings)
        )
    exact = [
        i for i, h in enumerate(headings) if column in (h.text, re.split(r"\s*[\[(]", h.text)[0])
    ]
    # A heading with no name belongs to another step, or repeats a column.
    exact = [i for i in exact if headings[i].name] or exact
    indices = exact or [i for i, h in enumerate(headings) if _key(h.name) == _key(column)]
    if len(indices) != 1:
        raise InputError(
            f"specimen.columns: {'several columns are' if indices else 'no column is'} called "
            f"{column!r}. Give its number. {_listing(headings)}"
        )
    return indices[0]


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def _listing(headings: Sequence[Heading]) -> str:
    """List the columns for an error message."""
    if not any(heading.text for heading in headings):
        text = f"The file has {len(headings)} columns and no headings."
        hint = "If it is a matrix of one quantity, list those of x, y, ux and uy in specimen.file."
        return f"{text} {hint}" if len(headings) > 12 else text
    names = [f"{number} {heading.text[:40]!r}" for number, heading in enumerate(headings[:40], 1)]
    return f"The columns are {', '.join(names)}."
