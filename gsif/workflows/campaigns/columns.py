"""What the headings in a table of tests mean, and which of its columns count."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from gsif.case.keys import Keys, simplified
from gsif.case.materials import library
from gsif.case.values import MATERIAL, Values
from gsif.io import units
from gsif.io.tables.heading import Heading, split_heading
from gsif.io.tables.numerals import read_numeral
from gsif.io.tables.sheet import Sheet
from gsif.io.units import is_unit, with_usual_capitals
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError, error_context

FAILURE_LOAD, FAILURE_FACTOR, DEPTH_RATIO = "failure_load", "failure_factor", "depth_ratio"
FORCE = "load.force"
#: The keys of a round body's other loads. A column of one gives its value at failure.
COUPLES = ("load.torque", "load.moment")

_MEASURED = re.compile(
    r"(measured )?((failure|fracture|critical|breaking|ultimate|peak|max|maximum|measured)"
    r" ?(load|force)|(load|force) at (failure|fracture|break)|(max|peak) ?(p|f)|(p|f) ?(max|cr))"
)
_MEASURED_COUPLE = re.compile(
    r"(?:(?:measured|failure|fracture|critical|breaking|ultimate|peak|max|maximum) ?)*"
    r"(?:bending )?(torque|moment)(?: at (?:failure|fracture|break))?"
)
_OTHER_NAMES = {
    "load": FORCE,
    **dict.fromkeys(("failure factor", "load factor", "failure load factor"), FAILURE_FACTOR),
    **dict.fromkeys(("depth ratio", "relative depth", "a/h", "a/w"), DEPTH_RATIO),
}
_SERIAL = re.compile(r"(specimen|sample|test|bar|run|row|batch)? ?(id|no|nr|n°|n|number|index|#)?")
_SYMBOL = re.compile(r"(2?[α-ω]|[abdefhlprstw]) ?(0|c|cr|max)?")
# The papers' symbols. Each also stands for other things, so its unit must agree.
_BARE_SYMBOLS = (
    (r"2 ?(α|alpha)", units.ANGLE, "notch.opening"),
    (r"ρ", units.LENGTH, "notch.radius"),
    (r"[pf] ?[cfu]?", units.FORCE, "load"),
)


@dataclass(frozen=True)
class Meaning:
    """`key` is a case's key or one of this module's own."""

    key: str
    unit: str


class Columns:
    """`renamed` maps a heading to the name that it stands for, or to nothing for a remark."""

    def __init__(self, keys: Keys, renamed: Mapping[str, str]) -> None:
        self._keys = keys
        self._renamed = {simplified(old): split_heading(new) for old, new in renamed.items()}

    def knows(self, heading: Heading) -> bool:
        name = self._named(heading).name
        return bool(self._candidates(name) or self._ending_in_unit(name))

    def meaning(self, heading: Heading) -> Meaning | None:
        """None for a column of remarks."""
        named = self._named(heading)
        name, unit = named.name, named.unit
        if not self._candidates(name):
            name, unit = self._ending_in_unit(name) or (name, unit)
        candidates = self._candidates(name)
        if len(candidates) == 1:
            return Meaning(candidates[0], with_usual_capitals(named.unit or unit))
        was_renamed = named.name and named.text != heading.text
        if candidates or was_renamed or self._keys.is_dotted(name):
            # `resolve` says what is wrong, if the name means no key or several.
            return Meaning(self._keys.resolve(name), with_usual_capitals(unit))
        return None

    def _named(self, heading: Heading) -> Heading:
        for text in (heading.text, heading.name):
            if (new := self._renamed.get(simplified(text))) is not None:
                return Heading(new.text, new.name, new.unit or heading.unit)
        for symbol, dimension, name in _BARE_SYMBOLS:
            is_symbol = re.fullmatch(symbol, simplified(heading.name))
            if is_symbol and is_unit(with_usual_capitals(heading.unit), dimension):
                return Heading(heading.text, name, heading.unit)
        whole = simplified(heading.text)
        return Heading(heading.text, whole) if whole in _OTHER_NAMES else heading

    def _candidates(self, name: str) -> list[str]:
        simple = simplified(name)
        if _MEASURED.fullmatch(simple):
            return [FAILURE_LOAD]
        if couple := _MEASURED_COUPLE.fullmatch(simple):
            return self._keys.matches(couple[1])
        if simple == "force":
            return [FORCE]
        return [_OTHER_NAMES[simple]] if simple in _OTHER_NAMES else self._keys.matches(name)

    def _ending_in_unit(self, name: str) -> tuple[str, str] | None:
        """Split `tip_radius_mm` and `failure load kN`, and drop the symbol of `span S`.

        `depth_error` and `force x` are other things.
        """
        for gap in re.finditer(r"[\s_]+", name):
            stem, rest = name[: gap.start()], name[gap.end() :]
            unit = with_usual_capitals(rest.replace("_", " "))
            if self._candidates(stem) and _SYMBOL.fullmatch(unit):
                return stem, ""
            # The usual ones are known without loading the library of units.
            if self._candidates(stem) and (unit in units.COMMON or is_unit(unit)):
                return stem, unit
        return None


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
