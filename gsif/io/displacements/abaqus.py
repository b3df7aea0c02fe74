"""The field output reports of Abaqus/CAE, annotated or comma-separated.

By default Abaqus appends each report to the last, so a file often holds several.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gsif.io.displacements.columns import Export, named_columns
from gsif.io.displacements.request import Request
from gsif.io.tables.heading import Heading
from specimens.base.arrays import Array

_SOURCE = re.compile(r"\s*(ODB|Step|Frame):(.*)")
_PART = re.compile(r".* for (?:part: (.+)|region: ([^.]+).*)")
# A name may hold a single space, as `S.Max. Prin` does. A long name has only one space before it.
_BETWEEN_NAMES = re.compile(r"\s{2,}|\t| (?=[A-Z][A-Z\d_]*\.[A-Z])")
_UNLOADED = re.compile(r".*Increment 0:.*= 0\.0*(E\+0+)?")
_DISPLACEMENT, _COORDINATE = re.compile(r"UT?\.UT?[12]"), re.compile(r"COORD\.")
_REMEDY = (
    "In Report > Field Output, take the position Unique Nodal and the variables U and COORD. "
    "Without COORD, take the comma-separated format, which lists X, Y and Z."
)


@dataclass
class _Table:
    """A part's nodes in one frame. The first column holds their labels."""

    frame: str
    part: str
    names: list[str]
    rows: Array

    def having(self, pattern: re.Pattern[str]) -> set[str]:
        """Return the names of the columns that match the pattern."""
        return set(filter(pattern.match, self.names))


def is_report(lines: list[str]) -> bool:
    return {"ODB", "Frame"} <= {match[1] for match in map(_SOURCE.match, lines[:40]) if match}


def read_report(lines: list[str], request: Request) -> list[Export]:
    """Return one part's tables of the displacements in one frame, and of the coordinates."""
    tables = [
        t for t in _tables(lines, request) if t.having(_DISPLACEMENT) or t.having(_COORDINATE)
    ]
    if not tables:
        raise request.refusal(f"no table in it gives U1 and U2 by node. {_REMEDY}")
    part = request.part_among({table.part: len(table.rows) for table in tables})
    tables = [table for table in tables if table.part == part]
    steps = _steps(tables)
    chosen = steps[request.step_among([step[0].frame for step in steps])] if steps else []
    # COORD follows the deformation in a nonlinear step, so that of the unloaded frame is best.
    with_coordinates = [table for table in tables if table.having(_COORDINATE)]
    unloaded = [table for table in with_coordinates if _UNLOADED.fullmatch(table.frame)]
    own = [table for table in chosen if table.having(_COORDINATE)]
    same_frame = [table for table in with_coordinates if chosen and table.frame == chosen[0].frame]
    sources = unloaded or own or same_frame or with_coordinates
    sources = [t for t in sources if (t.frame, t.part) == (sources[0].frame, sources[0].part)]
    exports = [
        _export(table, step=table.frame, hide_coordinates=not own or bool(unloaded))
        for table in chosen
    ]
    seen: set[str] = set()
    for table in sources if unloaded or not own else ():
        if not seen & table.having(_COORDINATE):
            seen |= table.having(_COORDINATE)
            keep = [i for i, name in enumerate(table.names) if not i or _COORDINATE.match(name)]
            names = [table.names[i] for i in keep]
            exports.append(
                named_columns(names, table.rows[:, keep], deformed=False if unloaded else None)
            )
    return [replace(export, remedy=_REMEDY) for export in exports]


def _export(table: _Table, *, step: str, hide_coordinates: bool) -> Export:
    export = named_columns(table.names, table.rows, step=step)
    for index, name in enumerate(table.names):
        if hide_coordinates and _COORDINATE.match(name):
            export.headings[index] = Heading(name, "")
    return export


def _steps(tables: list[_Table]) -> list[list[_Table]]:
    """Group the tables by frame. A table that gives a component anew starts another group."""
    steps: list[list[_Table]] = []
    for table in tables:
        components = table.having(_DISPLACEMENT)
        last = next((step for step in reversed(steps) if step[0].frame == table.frame), [])
        overlapping = [other for other in last if components & other.having(_DISPLACEMENT)]
        if not components or any(np.array_equal(other.rows, table.rows) for other in overlapping):
            continue
        if last and not overlapping:
            last.append(table)
        else:
            steps.append([table])
    return steps


def _tables(lines: list[str], request: Request) -> Iterator[_Table]:
    source = dict.fromkeys(("ODB", "Step", "Frame"), "")
    part, row = "", 0
    report: dict[tuple[str, ...], list[Array]] = {}
    while row <= len(lines):
        line = lines[row] if row < len(lines) else "ODB:"
        if match := _SOURCE.match(line):
            frame = ", ".join(source.values())
            # A part that is reported region by region lists their common nodes in each.
            for (owner, *names), pieces in report.items():
                rows = np.concatenate(pieces)
                yield _Table(frame, owner, names, rows[np.unique(rows[:, 0], return_index=True)[1]])
            report = {}
            source[match[1]] = " ".join(re.split(r"[/\\]", match[2])[-1].split())
        elif match := _PART.fullmatch(line.strip()):
            part = match[1] or match[2]
        elif _has_names(lines, row):
            names, rows, row = _table(lines, row, request)
            node = next((names.index(name) for name in ("Node Label", "Node") if name in names), -1)
            if node >= 0 and len(rows):
                report.setdefault((part, *names[node:]), []).append(rows[:, node:])
            continue
        row += 1


def _has_names(lines: list[str], row: int) -> bool:
    return row + 1 < len(lines) and "@Loc" in lines[row + 1]


def _table(lines: list[str], row: int, request: Request) -> tuple[list[str], Array, int]:
    """Read the table at `row`. Return its names, its numbers and the row after it.

    On a narrow page, both the names and the numbers wrap over several lines.
    """
    names: list[str] = []
    while _has_names(lines, row):
        names += _BETWEEN_NAMES.split(lines[row].strip())
        row += 3
    start = row
    while row < len(lines) and re.match(r"\s*[-+]?\.?\d", lines[row]):
        row += 1
    if not any(_DISPLACEMENT.match(name) or _COORDINATE.match(name) for name in names):
        return names, np.empty((0, len(names))), row
    try:
        words = " ".join(lines[start:row]).replace("NoValue", "nan").split()
        rows = np.array(words, dtype=float).reshape(-1, len(names))
        if all(map(str.isdecimal, words[:: len(names)])):
            return names, rows, row
    except ValueError:
        pass
    raise request.refusal(
        f"the table from row {start + 1} does not have {len(names)} numbers for every node. It is "
        f"cut short, or some nodes lack a variable. {_REMEDY}"
    )


def is_comma_separated(lines: list[str]) -> bool:
    return lines[0].lstrip(' "').startswith("ODB Name") and "Node Label" in lines[0]


def one_frame(lines: list[str], request: Request) -> tuple[list[str], str]:
    """Return the header and the rows of the wanted frame and part, and the frame's name."""
    delimiter = max(",;\t", key=lines[0].count)
    keys: dict[int, tuple[tuple[int, str], str]] = {}
    header = 0
    for row, line in enumerate(lines):
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            raise request.refusal(f"row {row + 1} is damaged. Write the report again.") from None
        if is_comma_separated([line]):
            header = row
        elif len(cells) > 4:
            keys[row] = (header, " ".join(", ".join(cells[1:3]).split())), cells[3].strip()
    if not keys:
        return lines, ""
    part = request.part_among(Counter(part for _, part in keys.values()))
    frames = [*dict.fromkeys(frame for frame, owner in keys.values() if owner == part)]
    frame = frames[request.step_among([name for _, name in frames])]
    kept = [line if keys.get(row) == (frame, part) else "" for row, line in enumerate(lines)]
    return [lines[frame[0]], *filter(None, kept)], frame[1]
