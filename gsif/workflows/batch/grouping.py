"""The diagnostics of many rows, each said once with the rows that have it."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, replace

from gsif.results.paths import parse_path
from specimens.base.diagnostics import Diagnostic, diagnose

_MOST_GROUPS = 5  # of one code
_MOST_NAMED = 4  # rows of one group, after its first


@dataclass
class _Group:
    """The first row's diagnostic, and the names of the first few of the `count` later rows."""

    first: Diagnostic
    last_row: str
    named: list[str]
    count: int = 0


class GroupedDiagnostics:
    """Diagnostics that have the same code and place, with the values of their first row.

    All notches count as one place, and so do all corners, since a part often has several alike.
    """

    def __init__(self) -> None:
        self._groups: dict[Hashable, _Group] = {}
        self._codes: Counter[str] = Counter()
        self._left_out = 0

    def add(self, row: str, diagnostic: Diagnostic, cause: Hashable = None) -> None:
        """Add one of a row's diagnostics. A `cause` tells apart those of one code and place."""
        place = parse_path(diagnostic.place or "")
        key = diagnostic.code, place.kind or place.text, cause
        if group := self._groups.get(key):
            if row != group.last_row:
                group.last_row, group.count = row, group.count + 1
                group.named = [*group.named, row][:_MOST_NAMED]
        elif self._codes[diagnostic.code] < _MOST_GROUPS:
            self._codes[diagnostic.code] += 1
            self._groups[key] = _Group(diagnostic.at(None, row), row, [])
        elif diagnostic.severity == "warning":
            self._left_out += 1

    def diagnostics(self) -> list[Diagnostic]:
        """Return one for each group, which names its rows."""
        found = []
        for group in self._groups.values():
            more = f" and {group.count - _MOST_NAMED} more" if group.count > _MOST_NAMED else ""
            likewise = f" Likewise {'; '.join(group.named)}{more}." if group.named else ""
            found.append(replace(group.first, suffix=likewise))
        if self._left_out:
            found.append(diagnose("more-in-table", count=self._left_out))
        return found
