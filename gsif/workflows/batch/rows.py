"""One row of a table: a case with some keys changed, and its result as flat cells."""

import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from gsif._version import __version__
from gsif.analysis.analyse import analyse
from gsif.case.model import Case, Draft
from gsif.case.values import Values, flattened
from gsif.io.tables.cells import Cell, is_number
from gsif.results.fields import plain
from gsif.results.notches.common import NotchResult
from gsif.results.result import Result
from specimens.base.diagnostics import Diagnostic, warning_texts
from specimens.base.errors import GsifError


@dataclass(frozen=True)
class Outcome:
    """`inputs` are the row's values in mm, N, MPa and degrees; `cells` are paths in its result."""

    inputs: Mapping[str, Cell]
    cells: Mapping[str, Cell] = field(default_factory=dict)
    diagnostics: Sequence[Diagnostic] = ()
    error: str | None = None
    fingerprint: str = ""

    def result_cells(self) -> dict[str, Cell]:
        """Return the cells, with the error, the warnings' texts and the diagnostics' codes."""
        warnings = " ".join(warning_texts(self.diagnostics)) or None
        ordered = sorted(self.diagnostics, key=lambda each: each.severity != "warning")
        codes = " ".join(dict.fromkeys(each.code for each in ordered)) or None
        return {"error": self.error, "warnings": warnings, "diagnostics": codes, **self.cells}


def evaluate(draft: Draft, values: Values) -> Outcome:
    inputs = as_cells(values)
    try:
        case = draft.with_values(values).build()
        inputs |= {key: number for key in values if (number := input_number(case, key)) is not None}
        mark = fingerprint(case)
        result = analyse(case)
        return Outcome(inputs, cells_of(result), tuple(result.diagnostics), fingerprint=mark)
    except GsifError as error:
        message = without_file(error, draft)
    except Exception as error:  # even a bug in gsif must not stop the other rows
        message = f"gsif itself failed, which is worth reporting: {error!r}"
    return Outcome(inputs, error=message)


def without_file(error: GsifError, draft: Draft) -> str:
    """Return the error's message on one line, without the name of the case's file."""
    return " ".join(str(error).removeprefix(f"{draft.path}: ").split())


def as_cells(values: Values) -> dict[str, Cell]:
    return {key: v if isinstance(v, Cell) else str(v) for key, v in values.items()}


def fingerprint(case: Case) -> str:
    """Return a hash of all that can change the result, including the files that the case reads."""
    cells = dict(flattened(case.to_dict()))
    # The case's own file counts by its values, so that a new comment in it costs no row.
    read = [path for path in case.draft.files() if path != case.draft.path]
    names = filter(os.path.isfile, map(str, (*cells.values(), *read)))
    stamps = [(file.st_size, file.st_mtime_ns) for file in map(os.stat, names)]
    return hashlib.sha256(json.dumps([__version__, cells, stamps]).encode()).hexdigest()[:20]


def input_number(case: Case, key: str) -> float | None:
    """The key's value in the checked case, in mm, N, MPa and degrees."""
    value: Any = case
    for part in key.split("."):
        value = getattr(value, "at", value) if part.isdecimal() else value  # a point's [x, y]
        is_item = isinstance(value, list | tuple) and part.isdecimal()
        value = value[int(part)] if is_item else getattr(value, part, None)
    return value if is_number(value) else None


def cells_of(result: Result, only: Sequence[str] = ()) -> dict[str, Cell]:
    """Flatten a result into cells by their paths.

    The first notch has plain paths. If there are several places, each has its own paths too.
    Reading `only` some fields of each notch saves computing those that are deferred.
    """

    def read(places: Sequence[NotchResult]) -> list[Any]:
        return [plain({name: getattr(p, name) for name in only} if only else p) for p in places]

    notches, corners = read(result.notches), read(getattr(result, "corners", None) or ())
    cells = dict(flattened([*notches, *corners, {}][0]))
    parts = {"verdict": result.verdict, "governing": result.governing, "body": result.body}
    parts |= {} if only else {"reactions": getattr(result, "reactions", None)}
    cells |= flattened(plain(parts))
    if len(notches) + len(corners) > 1:
        cells |= flattened({"notches": notches if notches[1:] else [], "corners": corners})
    if len(result.notches) > 1:
        for name, index in result.first_to_fail.items():
            first = {"notch": index + 1, **plain(result.notches[index].criteria[name])}
            cells |= flattened(first, f"first_to_fail.{name}")
    return cells
