"""The pieces of Markdown that the pages share."""

import re
from collections.abc import Iterable, Sequence


def prose(text: str) -> str:
    """Return plain text on one line, with Markdown's marks escaped outside its `code` spans."""
    pieces = re.split(r"(`[^`]*`)", " ".join(text.split()))
    pieces[::2] = [re.sub(r"([*<\\])", r"\\\1", piece) for piece in pieces[::2]]
    return "".join(pieces)


def codes(names: Iterable[object]) -> str:
    """Return the names as code spans, with commas between them."""
    return ", ".join(f"`{name}`" for name in names)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a table without its empty columns, or nothing if it has no rows."""
    rows = list(rows)
    if not rows:
        return ""
    filled = [column for column in range(len(headings)) if any(row[column] for row in rows)]
    lines = [
        "| " + " | ".join(row[column].replace("|", r"\|") for column in filled) + " |"
        for row in (headings, *rows)
    ]
    return "\n".join([lines[0], "|" + "---|" * len(filled), *lines[1:]])


def fenced(language: str, text: str) -> str:
    """Return a block of code."""
    return f"```{language}\n{text}\n```"


def link(heading: str, page: str = "") -> str:
    """Return a link to a heading, by the anchor that GitHub and the site both give it."""
    anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
    return f"[{heading}]({page}#{anchor})"
