"""Which load step and which part a case wants from a file. They are never merged."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from gsif.io.tables.header import Knows
from specimens.base.errors import InputError

#: A load step's place in its file, counted from 1.
Step = int | Literal["last"]

_MOST_LISTED = 12
# A part with fewer nodes is a reference point or a spring.
_LEAST_NODES = 4


@dataclass(frozen=True)
class Request:
    """A file to read, with the case's `step` and `part`. `knows` recognises its headings."""

    path: Path
    knows: Knows
    step: Step | None = None
    part: str | None = None

    def refusal(self, cause: str) -> InputError:
        """Make an error that names the file."""
        return InputError(f"{self.path}: {cause}")

    def step_among(self, names: Sequence[str]) -> int:
        """Return the index of the wanted load step, given the names of all the file's steps."""
        if self.step == "last" or (self.step is None and len(names) == 1):
            return len(names) - 1
        if self.step is not None and 1 <= self.step <= len(names):
            return self.step - 1
        if len(names) == 1:
            raise self.refusal(f"specimen.step is {self.step}, but it holds one load step.")
        lines = [f"  {number}: {name}" for number, name in enumerate(names, 1)]
        if len(lines) > _MOST_LISTED:
            lines[_MOST_LISTED - 4 : -3] = ["  ..."]
        raise self.refusal(
            f"it holds several time steps, frames or reports ({len(names)}), and a fit takes one "
            'load step. Choose it with specimen.step = "last", or by its number here:\n'
            + "\n".join(lines)
        )

    def part_among(self, sizes: Mapping[str, int]) -> str:
        """Return the name of the wanted part, given each part's number of nodes."""
        if self.part is None:
            found = [name for name, size in sizes.items() if size >= _LEAST_NODES] or [*sizes]
        else:
            found = [name for name in sizes if name.casefold() == self.part.casefold()]
        if len(found) == 1:
            return found[0]
        listing = ", ".join([*map(repr, sizes)][:_MOST_LISTED])
        raise self.refusal(f"its parts are {listing}. Name the notched one in specimen.part.")
