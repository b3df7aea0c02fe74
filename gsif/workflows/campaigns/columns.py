"""What a heading in a table of tests means."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from gsif.case.keys import Keys, simplified
from gsif.io import units
from gsif.io.tables.heading import Heading, split_heading
from gsif.io.units import is_unit, with_usual_capitals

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
    "failure factor": FAILURE_FACTOR,
    "load factor": FAILURE_FACTOR,
    "failure load factor": FAILURE_FACTOR,
    "depth ratio": DEPTH_RATIO,
    "relative depth": DEPTH_RATIO,
    "a/h": DEPTH_RATIO,
    "a/w": DEPTH_RATIO,
}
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
            return Meaning(
                self._keys.resolve(name), with_usual_capitals(unit)
            )  # or says what is wrong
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
            stem, unit = (
                name[: gap.start()],
                with_usual_capitals(name[gap.end() :].replace("_", " ")),
            )
            if self._candidates(stem) and _SYMBOL.fullmatch(unit):
                return stem, ""
            # The usual ones are known without loading the library of units.
            if self._candidates(stem) and (unit in units.COMMON or is_unit(unit)):
                return stem, unit
        return None
