"""What the rows of a table have to say together."""

import re

from gsif.io.tables.cells import Cell
from gsif.workflows.batch.rows import Outcome

#: A number in a message, or the mark for one that differs between interpolated rows.
NUMBER = re.compile(r"[-−]?\d+(?:[.,]\d+)*(?:e[+-]?\d+)?|…")
_MOST_KINDS, _MOST_NAMED = 12, 5


class GroupedWarnings:
    """Messages that differ only in their numbers, each kind said once with its rows."""

    def __init__(self) -> None:
        self._kinds: dict[str, tuple[str, list[str], int]] = {}
        self._said: dict[str, str] = {}
        self._others = 0

    def add(self, row: str, message: str) -> None:
        kind = NUMBER.sub("", message)
        if self._said.get(kind) == row:  # each of a row's notches may say the same
            return
        if kind not in self._kinds and len(self._kinds) == _MOST_KINDS:
            self._others += 1
            return
        first, rows, count = self._kinds.get(kind, (message, [], 0))
        self._kinds[kind] = first, [*rows, row][:_MOST_NAMED], count + 1
        self._said[kind] = row

    def lines(self) -> list[str]:
        lines = []
        for message, (first, *rest), count in self._kinds.values():
            more = f" and {count - _MOST_NAMED} more" if count > _MOST_NAMED else ""
            likewise = f" Likewise {'; '.join(rest)}{more}." if rest else ""
            lines.append(f"{first}: {message}{likewise}")
        return lines + [f"{self._others} more messages are in the table."] * bool(self._others)


def result_cells(outcome: Outcome) -> dict[str, Cell]:
    """A row's result with its messages."""
    return {**outcome.cells, "error": outcome.error, "warnings": " ".join(outcome.warnings) or None}
