"""The conventions of programs for image correlation: DaVis, GOM, MatchID and VIC."""

import re
from dataclasses import replace

import numpy as np

from gsif.io.displacements.columns import Export, knows, with_suffix_as_unit
from gsif.io.displacements.long_table import read_under
from gsif.io.displacements.request import Request

# The title gives the grid, then a label and a unit for each of x, y and the vector.
_DAVIS = re.compile(r"#\S+\s+\S+\s+2D-vector(?:\s+\d+){3}" + r'\s+"[^"]*"\s+"([^"]*)"' * 3)
_VARIABLES = re.compile(r"\s*VARIABLES\s*=(.*)", re.IGNORECASE)
_ZONE = re.compile(r"\s*ZONE\b", re.IGNORECASE)
_ROW = re.compile(r"\s*[-+]?\.?\d")
_LENGTH_UNIT = re.compile(
    r"\W*(?:(?:length )?units?\s*[:=,;]\s*(?:length\s*[:=]\s*)?)\[?"
    r"([cmnuµμ]?m|in|inch|px|pixels?)\]?(?:[\s,;]+\w+:\S+)*[\s,;]*",
    re.IGNORECASE,
)
_GOM = re.compile(r"#\s*(Stage\s*:|Units:\s*length:)")


def read_davis(lines: list[str], request: Request) -> Export | None:
    """Read a text export of DaVis 8, or a Tecplot table of points. Return None for other files."""
    if titles := [row for row, line in enumerate(lines) if line[:1] == "#" and _DAVIS.match(line)]:
        start, end, step = _block(lines, titles, request)
        x, y, vector = re.findall(_DAVIS, lines[start])[0]
        names = [f"x [{x}]", f"y [{y}]", f"u [{vector}]", f"v [{vector}]"]
        rows = [row for row in range(start + 1, end) if lines[row].strip()]
    elif variables := next(filter(None, map(_VARIABLES.match, lines[:10])), None):
        zones = [row for row, line in enumerate(lines) if _ZONE.match(line)] or [0]
        start, end, step = _block(lines, zones, request)
        names = re.findall(r'"([^"]*)"', variables[1]) or re.findall(r"[^\s,]+", variables[1])
        rows = [row for row in range(start, end) if _ROW.match(lines[row])]
        # A zone's header may run over several lines, and its quoted title may say anything.
        header = re.sub(r'"[^"]*"', "", " ".join(lines[start : rows[0] if rows else end]))
        if re.search(r"(?i)=\s*(BLOCK|FE)", header):
            raise request.refusal("of Tecplot's zones, only an ordered one of POINTs is read.")
    else:
        return None
    rows = rows or [end]
    return replace(read_under(names, lines[: rows[-1] + 1], rows[0], request.path), step=step)


def _block(lines: list[str], starts: list[int], request: Request) -> tuple[int, int, str]:
    """Return the first row, the end and the name of the wanted block, given all their `starts`."""
    names = [f"the table at row {start + 1}" for start in starts]
    index = request.step_among(names)
    return starts[index], [*starts, len(lines)][index + 1], names[index] if len(starts) > 1 else ""


def as_declared(export: Export, title: list[str]) -> Export:
    """Apply the conventions of a table's program: units, gaps and deformed coordinates.

    `title` holds the lines above the header.
    """
    texts = [heading.text.strip(' "“”') for heading in export.headings]
    headings = list(export.headings)
    stated = next(filter(None, map(_LENGTH_UNIT.fullmatch, title)), None)
    pixels = _in_pixels(export, texts)
    for index, heading in enumerate(export.headings):
        if not with_suffix_as_unit(heading).unit and knows(heading):
            unit = "px" if texts[index] in pixels else stated[1] if stated else ""
            headings[index] = replace(heading, unit=unit)
    # MatchID and GOM both write each point's position under load, not its first position.
    is_matchid = "x_pic" in texts or any(text.startswith("coor.X") for text in texts)
    is_gom = any(map(_GOM.match, title)) and "x" in map(str.lower, texts)
    return replace(
        export,
        headings=headings,
        lost=_lost(export),
        deformed=True if is_matchid or is_gom else export.deformed,
    )


def _in_pixels(export: Export, texts: list[str]) -> set[str]:
    """Return the headings whose columns are in pixels.

    VIC uses x, y, u and v for pixels. Its calibrated columns are x_c in 2-D, and X in 3-D.
    """
    vic = {"x", "y", "u", "v"}
    is_calibrated = {"x_c", "y_c"} <= {*texts} or (
        {"X", "Y", "U", "V"} <= {*texts} and bool({"W", "sigma"} & {*texts})
    )
    is_uncalibrated = {*vic, "sigma"} <= {*texts} and all(
        isinstance(column := export.columns[texts.index(axis)], np.ndarray)
        and np.array_equal(column, column.round())
        and column.min() >= 0
        for axis in "xy"
    )
    return {"x_pic", "y_pic"} | (vic if is_calibrated or is_uncalibrated else set())


def _lost(export: Export) -> np.ndarray | None:
    """Return a mask of the points that the program marks as not found."""
    marks = {"sigma": -1, "isvalid": 0}
    for heading, column in zip(export.headings, export.columns, strict=True):
        if (name := heading.name.strip('"“”')) in marks and isinstance(column, np.ndarray):
            return column == marks[name]
    return None
