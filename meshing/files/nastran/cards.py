"""The syntax of bulk data: small, large or free fields, continuation, replication and INCLUDE."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from meshing.files.contents import MOST_ELEMENTS
from meshing.files.includes import Includes
from specimens.base.errors import InputError

# The E of an exponent may be a D, or be left out.
_EXPONENT = re.compile(r"D|(?<=[\d.])(?=[+-])")
_INCLUDE = re.compile(r"""\n[ \t]*INCLUDE\b[ \t]*(?:'([^']*)'|"([^"]*)"|(\S*))""", re.IGNORECASE)
_REPEAT = re.compile(r"=\(?(\d{1,9})\)?")


@dataclass
class Card:
    """One card. `fields` follow its name, and `mark` is the label of its continuation line."""

    name: str
    where: str
    fields: list[str]
    mark: str = ""

    def fault(self, text: str) -> InputError:
        return InputError(f"{self.name} at {self.where} {text}")

    def has(self, first: int, count: int = 1) -> bool:
        return any(self.fields[first : first + count])

    def numbers(self, first: int, count: int, *, whole: bool = True) -> list[float]:
        """Return `count` fields as numbers. A blank field is zero."""
        words = [word or "0" for word in (self.fields[first:] + [""] * count)[:count]]
        try:
            values = list(map(_number, words))
            if not whole or all(value.is_integer() and 0 <= value < 2**53 for value in values):
                return values
        except ValueError:
            pass
        wanted = "whole numbers" if whole else "numbers"
        raise self.fault(f"needs {wanted}, and has {', '.join(words)[:80]}. Export it again.")


def read_cards(path: Path) -> list[Card]:
    """Return the cards of the bulk data, each joined with its continuation lines."""
    lines = list(read_lines(path, Includes()))
    starts = [row for row, (_, line) in enumerate(lines) if line.split()[:1] == ["BEGIN"]]
    cards: list[Card] = []
    waiting: dict[str, Card] = {}
    pattern = None
    for row, (where, line) in enumerate(lines):
        if line.lstrip().startswith("ENDDATA"):
            return cards
        if row in starts and (row > starts[0] or not re.fullmatch(r"\s*BEGIN\s+BULK\b[^=]*", line)):
            raise InputError(f"{where} begins a superelement or a module. Export one part alone.")
        if starts and row <= starts[0]:
            continue
        card = _card(line, where)
        if card.name[:1] in ("", "+", "*"):
            _continue(card, cards, waiting)
        elif repeat := _REPEAT.fullmatch(card.name):
            if not pattern or any(card.fields) or len(cards) + int(repeat[1]) > 5 * MOST_ELEMENTS:
                raise card.fault("is a replication that is not read. Write each card out.")
            for _ in range(int(repeat[1])):
                cards.append(_replicated(pattern, cards))
        else:
            is_copy = "=" in card.name or any(text[:1] in ("=", "*") for text in card.fields)
            pattern = card if is_copy and (starts or cards) else None
            cards.append(_replicated(card, cards) if pattern else card)
            waiting[card.mark[1:]] = cards[-1]
    raise InputError("it has no ENDDATA line, so it may be cut short. Export it again.")


def read_lines(path: Path, includes: Includes) -> Iterator[tuple[str, str]]:
    """Yield each line's place and its text without comments, following included files."""
    with includes.reading(path) as text:
        pieces, number = _INCLUDE.split("\n" + text), 0
        for start in range(0, len(pieces), 4):
            for count, whole in enumerate(pieces[start].upper().split("\n")):
                line = whole.partition("$")[0].expandtabs().rstrip()
                if line and not line.startswith(("#", "//")):
                    yield includes.place(number + count), line
                if line.lstrip().startswith("ENDDATA"):
                    return
            if name := "".join(filter(None, pieces[start + 1 : start + 4])):
                number += count + 1 + name.count("\n")
                # A long name runs over several lines.
                yield from read_lines(includes.find(re.sub(r"\s*\n\s*", "", name)), includes)


def _card(line: str, where: str) -> Card:
    is_free = "," in line
    name = (line.partition(",")[0] if is_free else line[:8]).strip()
    count = 4 if "*" in name else 8
    if is_free:
        fields = [field.strip() for field in line.split(",")[1:]]
        is_marked = len(fields) == count + 1 and fields[-1][:1] in ("", "+", "*")
        mark = fields.pop() if is_marked else ""
    else:
        fields = [line[at : at + 64 // count].strip() for at in range(8, 72, 64 // count)]
        mark = line[72:80].strip()
    if name[:1] not in ("+", "*"):
        name = name.rstrip("* ")
    return Card(name, where, fields + [""] * (count - len(fields)), mark)


def _continue(line: Card, cards: list[Card], waiting: dict[str, Card]) -> None:
    """Add a continuation line to the last card, or to an earlier card whose mark it bears."""
    if not cards:
        return
    card, mark = cards[-1], line.name[1:].strip()
    if mark and mark != card.mark[1:] and (mark in waiting or card.mark[1:]):
        if mark not in waiting:
            raise line.fault("continues no card before it. Put it after its own card.")
        card = waiting[mark]
    card.fields += line.fields
    card.mark = line.mark
    waiting[line.mark[1:]] = card


def _replicated(pattern: Card, cards: list[Card]) -> Card:
    """Expand a replication: = copies a field of the last card, == all the rest, and *x adds x."""
    if not cards or len(cards[-1].fields) > 8:
        raise pattern.fault("replicates no card of one line. Write each card out.")
    before = cards[-1]
    if pattern.name.startswith("=") and pattern.name not in ("=", "=="):
        raise pattern.fault("is a replication that is not read. Write each card out.")
    fields = [] if pattern.name != "==" else list(before.fields)
    for text, old in zip(pattern.fields if not fields else (), before.fields, strict=False):
        if text == "==":
            fields += before.fields[len(fields) :]
            break
        if text.startswith("*"):
            try:
                fields.append(f"{_number(old or '0') + _number(text[1:].strip('()')):.15G}")
            except ValueError:
                raise pattern.fault(f"cannot add {text[:20]} to {old[:20]}.") from None
        else:
            fields.append(old if text == "=" else text)
    return Card(before.name if "=" in pattern.name else pattern.name, pattern.where, fields)


def _number(text: str) -> float:
    value = float(_EXPONENT.sub("E", text))
    if not abs(value) < 1e30:
        raise ValueError(text)
    return value
