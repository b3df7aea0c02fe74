"""What the program has to say about a job, as a code with values. Only a report puts it in words.

The words are in `messages/*.toml`, with each code's cause and remedy for the manual.
"""

import string
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from specimens.base.arrays import format_point


@dataclass(frozen=True)
class Diagnostic:
    """A warning or a note. Programs should test its `code`, because its words may change.

    Attributes:
        code: A name that never changes, such as "closing-load".
        values: The names and the values that the message is filled in with.
        place: What it is about: a path in the result such as "notches.0", a key of the case, or
            a file's name. It is None if it is about the whole job.
        prefix: The place in words, with which the message opens.
        suffix: Words that follow the message, such as the other rows of a table that it is for.
        rank: Its severity, where that is not the usual one of its code.

    >>> case = gsif.read_case("examples/pmma_bar.toml").replace({"load.force": -495})
    >>> [(one.code, one.place) for one in gsif.analyse(case).diagnostics][0]
    ('closing-load', 'notches.0')
    """

    code: str
    values: tuple[tuple[str, Any], ...] = ()
    place: str | None = None
    prefix: str = ""
    suffix: str = ""
    rank: str | None = None

    @property
    def severity(self) -> str:
        """Either "warning" or "note"."""
        return self.rank or messages()[self.code].get("severity", "warning")

    @property
    def message(self) -> str:
        """The diagnostic in words."""
        words = _Wording().vformat(messages()[self.code]["message"], (), dict(self.values))
        return self.prefix + words + self.suffix

    @property
    def clause(self) -> str:
        """The message without its full stop, to be a part of a longer sentence."""
        return self.message.removesuffix(".")

    def at(self, place: str | None, words: str | None = None) -> "Diagnostic":
        """Return it with a `place`, unless it has one, and opened by those `words`, if any.

        Args:
            place: A path in the result, a key of the case, or a file's name.
            words: That place for a reader.

        >>> gsif.Diagnostic("unloaded-notch").at("notches.1", "notch 2").message
        'notch 2: the notch carries no load.'
        """
        prefix = f"{words}: {self.prefix}" if words else self.prefix
        return replace(self, place=self.place or place, prefix=prefix)

    def to_dict(self) -> dict[str, str | None]:
        """Return its code, place, severity and message.

        >>> gsif.Diagnostic("unloaded-notch").to_dict()["severity"]
        'warning'
        """
        return {key: getattr(self, key) for key in ("code", "place", "severity", "message")}

    def __str__(self) -> str:
        return self.message


def diagnose(code: str, /, place: str | None = None, **values: Any) -> Diagnostic:
    """Make a diagnostic. A value may be another one, or a list, which is worded with commas."""
    pairs = ((k, tuple(v) if isinstance(v, list) else v) for k, v in values.items())
    return Diagnostic(code, tuple(pairs), place)


def warning_texts(diagnostics: Iterable[Diagnostic]) -> list[str]:
    """Return the messages of those that are warnings."""
    return [one.message for one in diagnostics if one.severity == "warning"]


def some_of(items: Sequence[str], most: int = 4) -> str:
    """List the first few items, and count the rest."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


@cache
def messages() -> Mapping[str, Mapping[str, str]]:
    """Return each code's `message`, `cause` and `remedy`, and its `severity` if it is a note."""
    files = sorted(Path(__file__).with_name("messages").glob("*.toml"))
    return {k: v for file in files for k, v in tomllib.loads(file.read_text("utf-8")).items()}


class _Wording(string.Formatter):
    """Python's format strings, in which a tuple is listed with commas.

    `{name:point}` writes a point, and `{name:points}` writes the first few of several.
    """

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "point":
            return format_point(value)
        if format_spec == "points":
            return some_of([format_point(point) for point in value])
        if isinstance(value, tuple):
            return ", ".join(self.format_field(item, format_spec) for item in value)
        return format(value, format_spec)
