"""The syntax of an Abaqus or CalculiX deck: keywords, their options and their data lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from meshing.files.abaqus.keywords import KEYWORDS, OPTIONS, in_full, meanings
from meshing.files.includes import Includes
from specimens.base.arrays import Array
from specimens.base.errors import InputError

_KEYWORD_LINE = re.compile(r"\n[^\S\n]*(\*(?!\*).*)")
_PARAMETER = re.compile(r"\s*(\w+)\s*=\s*([^#]*?)\s*(?:#.*)?")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?")


@dataclass
class Card:
    """A keyword in full, in capitals and without spaces, and the data lines that follow it."""

    keyword: str
    title: str
    options: dict[str, str]
    where: str
    lines: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.title} at {self.where}"

    def fault(self, text: str) -> InputError:
        return InputError(f"{self} {text}")

    def name(self, option: str) -> str:
        """Return an option that names something, in capitals. Names in a deck ignore case."""
        if not self.options.get(option):
            raise self.fault(f"needs {option}=.")
        return self.options[option].upper()

    def choice(self, option: str, *choices: str) -> str:
        """Return which of the `choices` an option has. The first is the default."""
        value = in_full(_without_spaces(self.options.get(option) or choices[0]), choices)
        if value not in choices:
            raise self.fault(f"has {option}={self.options[option][:40]}, which is not read.")
        return value

    def check_options(self) -> None:
        if unknown := sorted(self.options.keys() - OPTIONS[self.keyword]):
            raise self.fault(f"has the option {unknown[0][:40]}, which is not read.")

    def rows(self) -> list[list[str]]:
        return [line.rstrip(", \t").split(",") for line in self.lines]

    def words(self) -> list[str]:
        return [word for text in ",".join(self.lines).split(",") if (word := text.strip())]

    def integers(self, words: list[str]) -> Array:
        try:
            return np.array(words, dtype=np.int64)
        except (ValueError, OverflowError) as error:
            raise self._no_number("whole numbers", words, error) from error

    def floats(self, words: list[str]) -> Array:
        """Read Fortran's numbers: an empty field is zero, and D may stand for E."""
        try:
            values = np.array([w.strip().upper().replace("D", "E") or "0" for w in words], float)
        except ValueError as error:
            raise self._no_number("numbers", words, error) from error
        if not (np.abs(values) < 1e30).all():
            raise self.fault("has a value that is not a finite number.")
        return values

    def numbers(self, row: int, count: int, first: int = 0) -> list[float]:
        """Return some fields of a data line, with zeros for those that it leaves out."""
        words = self.lines[row].split(",")[first:] if row < len(self.lines) else []
        return list(map(float, self.floats((words + [""] * count)[:count])))

    def _no_number(self, wanted: str, words: list[str], error: Exception) -> InputError:
        if name := next((word.strip() for word in words if "<" in word), None):
            return self.fault(
                f"uses {name[:40]}, which no *PARAMETER sets to a plain number. Formulas are not "
                "worked out: use the .pes file that Abaqus writes, renamed to .inp."
            )
        return self.fault(f"needs {wanted} ({str(error)[:80]}).")


def read_cards(path: Path, includes: Includes, *, with_data: bool = True) -> list[Card]:
    """Return the deck's cards, with each included file read in its place."""
    cards: list[Card] = []
    for item in _items(path, includes):
        if isinstance(item, Card):
            cards.append(item)
        elif cards and with_data:
            lines = map(str.strip, item.split("\n"))
            cards[-1].lines += [line for line in lines if line and not line.startswith("**")]
    _substitute_parameters(cards)
    return cards


def _items(path: Path, includes: Includes) -> Iterator[Card | str]:
    """Yield cards, and the text between them."""
    with includes.reading(path) as text:
        before, *pieces = _KEYWORD_LINE.split("\n" + text)
        yield before
        number = before.count("\n")
        for line, after in zip(pieces[::2], pieces[1::2], strict=True):
            card, data = _continued(line.strip(), after, includes.place(number + 1))
            number += 1 + after.count("\n")
            if card.keyword != "INCLUDE":
                yield card
            if card.keyword == "INCLUDE" or card.options.get("INPUT"):
                card.name("INPUT")
                if "INPUT" in OPTIONS.get(card.keyword, ()):
                    yield from _items(includes.find(card.options["INPUT"]), includes)
            yield data


def _continued(line: str, data: str, where: str) -> tuple[Card, str]:
    """Read a keyword's line, which a final comma may continue. Many decks have a stray comma."""
    card = _card(line, where)
    while line.endswith(",") and (more := re.match(r"(?:\s*\*\*.*)*\s*(\S.*)", data)):
        first = _without_spaces(more[1].partition(",")[0])
        is_option = "=" in more[1] or (
            len(first) > 2 and meanings(first, OPTIONS.get(card.keyword, ()))
        )
        if not is_option or more[1].startswith("**") or card.keyword in ("HEADING", "PARAMETER"):
            break
        line, data = line + more[1].strip(), data[more.end() :]
        card = _card(line, where)
    return card, data


def _card(line: str, where: str) -> Card:
    written, *options = re.findall(r'(?:"[^"]*"|[^,])+', line)
    title, word = " ".join(written.upper().split())[:40], _without_spaces(written[1:])[:40]
    if len(found := meanings(word, KEYWORDS)) > 1:
        raise InputError(f"{title} at {where} may mean *{' or *'.join(found[:4])}. Spell it out.")
    keyword = found[0] if found else word
    pairs = (option.partition("=") for option in options if option.strip())
    known = OPTIONS.get(keyword, ())
    values = {
        in_full(_without_spaces(key), known): value.strip().strip('"') for key, _, value in pairs
    }
    return Card(keyword, title, values, where)


def _without_spaces(text: str) -> str:
    return "".join(text.upper().split())


def _substitute_parameters(cards: list[Card]) -> None:
    """Replace each <name> whose *PARAMETER is a plain number. The last value counts."""
    lines = (line for card in cards if card.keyword == "PARAMETER" for line in card.lines)
    values = {found[1]: found[2] for line in lines if (found := _PARAMETER.fullmatch(line))}
    numbers = {f"<{name}>": value for name, value in values.items() if _NUMBER.fullmatch(value)}
    for card in cards if numbers else ():
        card.lines = [
            re.sub(r"<\w+>", lambda name: numbers.get(name[0], name[0]), line)
            if "<" in line
            else line
            for line in card.lines
        ]
