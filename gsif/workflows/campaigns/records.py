"""From a laboratory's table to one record for each broken specimen."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import Any

from gsif.case.formulas import Formulas
from gsif.case.keys import Keys
from gsif.case.model import Draft
from gsif.case.values import MATERIAL, Values, parse_value, value_at
from gsif.io import units
from gsif.io.tables.cells import Cell
from gsif.io.tables.heading import split_heading
from gsif.io.tables.numerals import is_missing
from gsif.io.tables.reading import read_sheet
from gsif.io.tables.sheet import Sheet
from gsif.workflows.campaigns.columns import (
    COUPLES,
    DEPTH_RATIO,
    FAILURE_FACTOR,
    FAILURE_LOAD,
    FORCE,
    Columns,
    Meaning,
    sheet_meanings,
    unused_numbers,
)
from specimens.base.diagnostics import Diagnostic, diagnose, warning_texts
from specimens.base.errors import InputError, error_context

Tests = str | Path | Iterable[Mapping[str, Any]]


@dataclass(frozen=True)
class Record:
    """`measured` is a load, or a multiple of the case's loads. A `fault` leaves the row out."""

    line: int
    remarks: Mapping[str, Cell]
    values: Values = field(default_factory=dict)
    measured: float | None = None
    fault: str | None = None


@dataclass(frozen=True)
class Records:
    """`keys` gives each heading's key.

    `measure` is `FAILURE_LOAD`, one of the `COUPLES` or `FAILURE_FACTOR`. Where a test has several
    loads at failure, they are among its values, and its failure factor is 1.
    """

    source: str
    rows: list[Record]
    measure: str
    keys: Mapping[str, str]
    diagnostics: list[Diagnostic]
    case_keys: Keys

    @property
    def warnings(self) -> list[str]:
        return warning_texts(self.diagnostics)


def read_records(
    draft: Draft, tests: Tests, fixed: Values, renamed: Mapping[str, str], worksheet: str | None
) -> Records:
    """The `fixed` values hold for every row, whatever its columns say."""
    case_keys = Keys(draft)
    columns = Columns(case_keys, renamed)
    if isinstance(tests, str | Path):
        sheet, is_file = read_sheet(tests, columns.knows, worksheet), True
    else:
        sheet, is_file = _in_memory(list(tests)), False
    meanings = sheet_meanings(sheet, columns, fixed)
    # An empty cell may mean "as above" or "not measured", so it stands only for "there is none".
    stands_for = {
        m.key: "notch.depth" if m.key == DEPTH_RATIO else m.key for m in meanings.values()
    }
    needed = {
        key for key, case_key in stands_for.items() if is_file and value_at(draft.tables, case_key)
    }
    keys = {sheet.headings[column].text: meaning.key for column, meaning in meanings.items()}
    loads = [key for key in (FAILURE_LOAD, *COUPLES) if key in keys.values()]
    measure = (
        loads[0] if len(loads) == 1 and FAILURE_FACTOR not in keys.values() else FAILURE_FACTOR
    )
    rows = [_record(sheet, row, meanings, needed, draft, measure) for row in range(len(sheet.rows))]
    found = _loads_from_the_case(draft, keys.values())
    if is_file:
        found += unused_numbers(sheet, meanings) + _results_as_inputs(sheet, meanings, rows)
    diagnostics = sheet.warnings + [each.at(sheet.source, sheet.source) for each in found]
    return Records(sheet.source, rows, measure, keys, diagnostics, case_keys)


def _in_memory(rows: list[Mapping[str, Any]]) -> Sheet:
    def cell(value: Any) -> str | float:
        if isinstance(value, Real) and not isinstance(value, bool):
            return "" if math.isnan(value) else value if isinstance(value, int) else float(value)
        return "" if value is None else str(list(value) if isinstance(value, tuple) else value)

    if not all(isinstance(row, Mapping) for row in rows):
        raise InputError(
            "give the tests as a file, or as a list with a dictionary for each test. From pandas, "
            'that is frame.to_dict("records").'
        )
    names = list(dict.fromkeys(name for row in rows for name in row))
    body = [[cell(row.get(name)) for name in names] for row in rows]
    return Sheet("tests", "", [*map(split_heading, names)], body, [*range(1, len(rows) + 1)])


def _record(
    sheet: Sheet,
    row: int,
    meanings: dict[int, Meaning],
    needed: set[str],
    draft: Draft,
    measure: str,
) -> Record:
    cells, line = sheet.rows[row], sheet.lines[row]
    remarks = {
        heading.text or f"column {column + 1}": cells[column]
        for column, heading in enumerate(sheet.headings)
        if column not in meanings and cells[column] != ""
    }
    values = {m.key: _value(sheet, row, column, m.unit) for column, m in meanings.items()}
    try:
        for column, meaning in meanings.items():
            is_measure = meaning.key in (FAILURE_LOAD, FAILURE_FACTOR, *COUPLES)
            if values[meaning.key] is None and (is_measure or meaning.key in needed):
                raise InputError(f"{sheet.headings[column].text!r} has no value. Fill it in.")
        values = {key: value for key, value in values.items() if value is not None}
        if (ratio := values.pop(DEPTH_RATIO, None)) is not None:
            values["notch.depth"] = _plain(ratio, DEPTH_RATIO) * _height(draft, values)
        return Record(line, remarks, values, _measured(values, measure))
    except InputError as error:
        return Record(line, remarks, values, fault=str(error))


def _value(sheet: Sheet, row: int, column: int, unit: str) -> Any:
    if quantity := sheet.quantity(row, column):
        number, unit = quantity[0], units.with_usual_capitals(quantity[1]) or unit
        return f"{number!r} {unit}" if unit else number
    text = str(sheet.rows[row][column])
    if is_missing(text):
        return None
    value = parse_value(text) if text.startswith("[") else text
    return [f"{item} {unit}" for item in value] if unit and isinstance(value, list) else value


def _measured(values: dict[str, Any], measure: str) -> float:
    """Remove the measured load or factor from the values, and return its size."""
    if FAILURE_FACTOR in values:
        measured = _plain(values.pop(FAILURE_FACTOR), FAILURE_FACTOR)
    elif measure == FAILURE_FACTOR:
        if FAILURE_LOAD in values:
            values[FORCE] = values.pop(FAILURE_LOAD)
        loads = {key: _load(values, key) for key in (FORCE, *COUPLES) if key in values}
        values.update(loads)
        measured = float(any(loads.values()))
    else:
        measured = _load(values, measure)
        del values[measure]
    if not measured:
        raise InputError("the failure load is zero. Give the load at which the specimen broke.")
    # Machines record a push as negative; the case gives the direction.
    return abs(measured)


def _load(values: Values, key: str) -> float:
    with error_context("the failure load"):
        return units.to_internal(values[key], units.MOMENT if key in COUPLES else units.FORCE)


def _loads_from_the_case(draft: Draft, keys: Collection[str]) -> list[Diagnostic]:
    """A round bar's case may give a load that its tests never had."""
    stated = {FORCE if key == FAILURE_LOAD else key for key in keys}
    return [
        diagnose("tests-load-from-case", key=key, size=size)
        for key in (FORCE, *COUPLES)
        if key not in stated and FAILURE_FACTOR not in stated
        if (size := value_at(draft.tables, key)) and not re.match(r"0\.?0*(\s|$)", str(size))
    ]


def _plain(value: Any, name: str) -> float:
    number, unit = units.split_quantity(value)
    if unit not in ("", "%"):
        raise InputError(f"{name} is {value!r}, but has no unit.")
    return number / 100 if unit else number


def _height(draft: Draft, values: Values) -> float:
    sizes = {k: v for k, v in values.items() if k.startswith(("specimen.", "parameters."))}
    tables = Formulas(draft.with_values(sizes).tables).evaluated()
    height = value_at(tables, "specimen.height")
    if value_at(tables, "specimen.kind") == "compact-tension":
        height = value_at(tables, "specimen.width")
    if height is None:
        raise InputError("a relative depth needs a bar's specimen.height. Give the depth itself.")
    return units.to_internal(height, units.LENGTH)


def _results_as_inputs(
    sheet: Sheet, meanings: Mapping[int, Meaning], rows: list[Record]
) -> list[Diagnostic]:
    """A laboratory often works out a strength or a toughness from each test's own load."""
    materials = len({row.values.get(MATERIAL) for row in rows})
    return [
        diagnose("tests-constant-per-row", heading=sheet.headings[column].text, key=key)
        for column, meaning in meanings.items()
        if (key := meaning.key) in ("material.strength", "material.toughness", "material.Gc")
        and len({str(row.values.get(key)) for row in rows}) > max(materials, len(rows) / 2)
    ]
