"""The listings that ANSYS prints for NLIST and PRNSOL, page by page."""

import re
from array import array
from collections import Counter

import numpy as np

from gsif.io.displacements.columns import Export, named_columns
from gsif.io.displacements.request import Request
from specimens.base.errors import InputError

_HEADER = re.compile(r"\s*NODE\s+(?:X\s+Y|U[XY])(?:\s+[A-Z]+)*\s*")
_BANNER = re.compile(r"LIST ALL SELECTED NODES|NODAL SOLUTION|DEGREE OF FREEDOM")
_ROW = re.compile(r"\s*\d+[\s-]+\d*\.\d")
# Fixed-width fields leave no room for a space before a minus sign.
_RUN_TOGETHER = re.compile(r"(?<=\d)-")
_STEP = re.compile(r"LOAD STEP=\s*(\d+)\s+SUBSTEP=\s*(\d+)")
_OTHER_AXES = re.compile(r"DSYS=\s*[1-9]|RESULTS ARE IN (?!(?:THE )?GLOBAL C[OA])")


def is_listing(lines: list[str]) -> bool:
    head = lines[:100]
    return any(map(_HEADER.fullmatch, head)) and any(map(_BANNER.search, head))


def read_listings(lines: list[str], request: Request) -> list[Export]:
    """Return the table of nodes, and the tables of displacements in the wanted load step."""
    steps: dict[tuple[str, int], dict[tuple[str, ...], array[float]]] = {}
    names: tuple[str, ...] = ()
    step, repeats = "load step", Counter[tuple[str, ...]]()
    for number, line in enumerate(lines, 1):
        if _ROW.match(line):
            if not names:
                continue
            row = _row(line, len(names), f"{request.path}, row {number}")
            own = "" if names[1] == "X" else step
            table = steps.setdefault((own, repeats[own, *names]), {}).setdefault(names, array("d"))
            if own and table and table[0] == row[0]:  # the same step, listed again
                repeats[own, *names] += 1
                table = steps.setdefault((own, repeats[own, *names]), {})[names] = array("d")
            table.extend(row)
        elif line.split()[:1] == ["NODE"]:
            # Listings of other results, and the summary of maxima, are passed over.
            names = tuple(line.split()) if _HEADER.fullmatch(line) else ()
        elif match := _STEP.search(line):
            step = f"load step {match[1]}, substep {match[2]}"
        elif _OTHER_AXES.search(line):
            raise InputError(
                f"{request.path}, row {number}: the listing is not in global Cartesian axes. List "
                "it again after DSYS,0 and RSYS,0."
            )
    keys = [key for key in steps if key[0]]
    chosen = keys[request.step_among([key[0] for key in keys])] if keys else None
    if not steps:
        raise request.refusal("the listing has no rows. Select the nodes, and list them again.")
    return [
        named_columns(names, np.reshape(values, (-1, len(names))), step=key[0])
        for key, tables in steps.items()
        for names, values in tables.items()
        if key == chosen or not key[0]
    ]


def _row(line: str, width: int, place: str) -> list[float]:
    cells = _RUN_TOGETHER.sub(" -", line).split()
    try:
        if len(cells) == width:
            return [*map(float, cells)]
    except ValueError:
        pass
    raise InputError(
        f"{place}: {line.strip()[:60]!r} is not {width} numbers. The listing is cut short or "
        "damaged; list it again."
    )
