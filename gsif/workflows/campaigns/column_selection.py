"""Which columns of a table of tests count, where several compete or none is needed."""

import re
from collections.abc import Mapping

from gsif.case.keys import simplified
from gsif.case.materials import library
from gsif.case.values import MATERIAL, Values
from gsif.io.tables.numerals import read_numeral
from gsif.io.tables.sheet import Sheet
from gsif.workflows.campaigns.columns import (
    COUPLES,
    DEPTH_RATIO,
    FAILURE_FACTOR,
    FAILURE_LOAD,
    FORCE,
    Columns,
    Meaning,
)
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError, error_context

_SERIAL = re.compile(r"(specimen|sample|test|bar|run|row|batch)? ?(id|no|nr|n°|n|number|index|#)?")


def sheet_meanings(sheet: Sheet, columns: Columns, fixed: Values) -> dict[int, Meaning]:
    """The columns that count, by their place. One of them is the measure of failure."""
    found: dict[str, tuple[int, str]] = {}
    for column, heading in enumerate(sheet.headings):
        with error_context(f"{sheet.source}, column {heading.text!r}"):
            meaning = columns.meaning(heading)
        if meaning is None or _is_overridden(sheet, column, meaning.key, fixed):
            continue
        if meaning.key in found:
            raise InputError(
                f"{sheet.source}: the columns {sheet.headings[found[meaning.key][0]].text!r} and "
                f'{heading.text!r} both give {meaning.key}. Rename one, or use --column "NAME=".'
            )
        found[meaning.key] = column, meaning.unit
    if FORCE in found:
        found.setdefault(FAILURE_LOAD, found.pop(FORCE))
    for key, stronger in ((FAILURE_FACTOR, FAILURE_LOAD), (DEPTH_RATIO, "notch.depth")):
        if stronger in found or stronger in fixed:
            found.pop(key, None)
    if found.keys().isdisjoint([FAILURE_LOAD, FAILURE_FACTOR, *COUPLES]):
        names = ", ".join(repr(heading.text) for heading in sheet.headings if heading.text)
        raise InputError(
            f"{sheet.source}: no column gives the failure load (found: {names or 'no headings'}). "
            'Head one "failure load [N]", or name it with --column "NAME=failure load".'
        )
    return {column: Meaning(key, unit) for key, (column, unit) in found.items()}


def _is_overridden(sheet: Sheet, column: int, key: str, fixed: Values) -> bool:
    name, *others = {str(row[column]) for row in sheet.rows} - {""} or {""}
    is_known = name.lower() in map(str.lower, library.material_names())
    heading = sheet.headings[column].text
    if key in fixed and key != FORCE:
        warning = diagnose("tests-column-overridden", heading=heading, key=key)
    elif key == MATERIAL and not (others or is_known or library.is_file_name(name)):
        warning = diagnose("tests-material-unknown", heading=heading, name=name)
    else:
        return False
    sheet.warnings.append(warning.at(sheet.source, sheet.source))
    return True


def unused_numbers(sheet: Sheet, meanings: Mapping[int, Meaning]) -> list[Diagnostic]:
    """Warn of numeric columns that set no key, unless they only number the tests."""
    unused = []
    for column, heading in enumerate(sheet.headings):
        texts = [str(row[column]) for row in sheet.rows if row[column] != ""]
        is_serial = _SERIAL.fullmatch(simplified(heading.text)) and (heading.text or column == 0)
        is_numeric = sum(map(bool, map(read_numeral, texts))) > len(texts) / 2
        if column not in meanings and is_numeric and not is_serial:
            unused.append(heading.text or f"column {column + 1}")
    if not unused:
        return []
    return [diagnose("tests-numbers-unused", headings=[*map(repr, unused)], first=unused[0])]
