"""The page of diagnostics, from the tables in specimens/base/messages."""

import string
import tomllib
from collections.abc import Iterator
from pathlib import Path

from generator.markdown import prose
from specimens.base import diagnostics

_INTRODUCTION = """\
A diagnostic is a warning or a note about a job. This page gives the cause and the remedy for each
one. To find a message, search the page for a few of its words, or for its code.

A result lists its diagnostics under `diagnostics`, each with a `code`, a `place`, a `severity` and
a `message`. The severity is `warning` or `note`, and `warnings` holds the texts of the warnings
alone. A code never changes, but a message's words may. So a script should test the code.

In the messages below, a name in braces stands for a value."""


def blocks() -> Iterator[str]:
    yield from ("# Diagnostics", _INTRODUCTION)
    for file in sorted(Path(diagnostics.__file__).with_name("messages").glob("*.toml")):
        text = file.read_text("utf-8")
        yield "## " + text.partition("\n")[0].removeprefix("# ")
        for code, entry in tomllib.loads(text).items():
            yield f"### `{code}`"
            yield "> " + prose(_without_formats(entry["message"]))
            lines = [f"- **{part.title()}:** {prose(entry[part])}" for part in ("cause", "remedy")]
            if "severity" in entry:
                lines.append(f"- **Severity:** {entry['severity']}")
            yield "\n".join(lines)


def _without_formats(message: str) -> str:
    """Turn each field, such as `{size:.3g}`, into `{size}`."""
    pieces = string.Formatter().parse(message)
    return "".join(text + (f"{{{name}}}" if name else "") for text, name, _, _ in pieces)
