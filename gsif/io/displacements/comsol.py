"""COMSOL's data export in its spreadsheet format. Each step has its own columns."""

import csv
import re
from dataclasses import replace

from gsif.io.displacements.columns import Export
from gsif.io.displacements.long_table import read_under
from gsif.io.displacements.request import Request
from gsif.io.tables.grids import SPACES
from gsif.io.tables.heading import Heading, split_heading

_PROPERTY = re.compile(r'%\s*(Version|Dimension|Length unit)[:,;\t]\s*"?([^",;]*)')
# A heading is like `u (mm) @ 2: F=100, t=0.5`. Only a single space may separate two of them.
_HEADING = re.compile(
    r"\S+(?: \([^)]*\))?(?: @ (?:\d+: )?(?:\S+(?: \S+)?, )*\S+(?: \w+(?=  |$))?)?"
)


def is_export(lines: list[str]) -> bool:
    return any(line.startswith("%") and "COMSOL" in line for line in lines[:12])


def read_export(lines: list[str], request: Request) -> Export:
    first = next((row for row, line in enumerate(lines) if line.strip()[:1] not in "%"), 0)
    header = next((line for line in reversed(lines[:first]) if line.strip()), "%")[1:].strip()
    if header.startswith(("Coordinates", "Grid")) or not first:
        raise request.refusal("export it again with COMSOL's data format set to Spreadsheet.")
    delimiter = next((mark for mark in ";\t," if mark in lines[first]), SPACES)
    if delimiter == SPACES or delimiter not in header:
        texts = _HEADING.findall(header)
    else:
        texts = next(csv.reader([header[:100_000]], delimiter=delimiter))
    export = read_under(texts, lines, first, request.path)
    properties = {m[1]: m[2].strip() for m in map(_PROPERTY.match, lines[:first]) if m}
    steps = [*filter(None, dict.fromkeys(text.partition("@")[2].strip() for text in texts))]
    step = steps[request.step_among(steps)] if steps else ""
    headings = []
    for index, text in enumerate(texts):
        name, _, own_step = map(str.strip, text.partition("@"))
        heading = split_heading(re.sub(r"^comp\d+\.", "", name))
        if index < 3 and heading.name in ("x", "y", "z") and not heading.unit:
            heading = replace(heading, unit=properties.get("Length unit", ""))
        is_wanted = own_step in ("", step)
        headings.append(replace(heading, text=text) if is_wanted else Heading(text, ""))
    return replace(export, headings=headings, step=step)
