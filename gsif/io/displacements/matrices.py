"""One matrix of numbers for each quantity, as MatchID, Ncorr and scripts save a grid."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from gsif.io.displacements.columns import Export, knows
from gsif.io.tables.heading import Heading, split_heading
from specimens.base.arrays import Array
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_LEAST_WIDTH = 3
_MATCHID = re.compile(r".*\.tiff?_X\[")


def is_matrix(lines: list[str]) -> bool:
    """Whether the first row holds only numbers, and at most one word that marks a gap."""
    head = [line for line in lines[:50] if line.strip()]
    cells = _cells(head[0], _delimiter(head)) if head else []
    words = {cell for cell in cells if cell and not _NUMBER.fullmatch(cell)}
    return len(cells) >= _LEAST_WIDTH and len(words) <= 1


def read_matrices(paths: Sequence[Path], texts: Sequence[list[str]]) -> Export:
    """Make a column of each file, headed by the quantity that ends the file's name."""
    columns, shapes = zip(*map(_matrix, paths, texts), strict=True)
    for path, shape in zip(paths, shapes, strict=True):
        if shape != shapes[0]:
            raise InputError(
                f"{path}: its rows and columns ({len(shape)} by {max(shape)}) do not match those "
                f"of {paths[0].name} ({len(shapes[0])} by {max(shapes[0])}). Export all from one "
                "image."
            )
    headings, warnings = [*map(_heading, paths)], []
    if len(paths) == 4 and not any(heading.name for heading in headings):
        roles = zip(headings, "xyuv", strict=True)
        headings = [Heading(heading.text, role, heading.unit) for heading, role in roles]
        warnings.append(diagnose("map-matrices-unnamed", "specimen.file"))
    return Export(
        headings,
        [*columns],
        warnings,
        deformed=True if any(_MATCHID.match(path.name) for path in paths) else None,
        remedy="List a matrix for each of x, y, ux and uy in specimen.file.",
    )


def _heading(path: Path) -> Heading:
    """Return the longest known heading that ends the name: `U[mm]` for `a_0.tif_U[mm].csv`."""
    starts = [0, *(gap.end() for gap in re.finditer(r"[_ .-]", path.stem))]
    endings = (split_heading(path.stem[start:]) for start in starts)
    known = next(filter(knows, endings), None)
    if known is None:
        return Heading(path.name, "", split_heading(path.stem).unit)
    return Heading(path.name, known.name, known.unit)


def _matrix(path: Path, lines: list[str]) -> tuple[Array, list[int]]:
    """Return the cells row after row, and the length of each row."""
    delimiter = _delimiter(lines[:50])
    values, lengths = [], []
    for row, line in enumerate(lines, 1):
        cells = _cells(line, delimiter) if line.strip() else []
        for cell in cells:
            if _NUMBER.fullmatch(cell):
                values.append(float(cell.replace(",", ".")))
            elif any(map(str.isdigit, cell)):
                raise InputError(f"{path}, row {row}: {cell[:40]!r} is not a number. Correct it.")
            else:
                values.append(np.nan)  # Windows spells NaN in the user's own language
        if cells:
            lengths.append(len(cells))
    return np.array(values), lengths


def _delimiter(lines: list[str]) -> str | None:
    text = "\n".join(lines)
    if "," in text and not re.search(r"[;\t]|\d +[-+\d]", text):
        return ","
    return next((mark for mark in ";\t" if mark in text), None)


def _cells(line: str, delimiter: str | None) -> list[str]:
    return [cell.strip(' "') for cell in line.split(delimiter)]
