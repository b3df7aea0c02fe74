"""What a solver's input file states beside its mesh, in the file's own units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic


@dataclass(frozen=True, eq=False)
class NamedCondition:
    """A support or a load on `rows`, which are edges (pairs of nodes) or one node.

    `name` is a group of the file's that covers just that place, or else is made up. `value` is a
    pressure or a pair along x and y, in which None leaves a displacement free. A force is a total.
    A `moment` about the stretch's middle may go with it, and `turns` is given for a rigid grip.
    """

    name: str
    rows: Array
    kind: Literal["displacement", "force", "traction", "pressure"]
    value: Any
    warning: Diagnostic | None = None
    moment: float = 0.0
    turns: bool | None = None


class Step:
    """The supports and loads at the end of a step. Unreadable ones raise `InputError`."""

    name = ""
    warnings: tuple[Diagnostic, ...] = ()

    def supports(self) -> list[NamedCondition]:
        return []

    def loads(self) -> list[NamedCondition]:
        """Return the loads, which include any prescribed displacement other than zero."""
        return []

    def temperature(self) -> float | None:
        """Return the uniform change from the stress-free state."""
        return None


@dataclass(frozen=True)
class DeckMaterial:
    """A deck's material. `constants` have a case's keys, and `fault` says why there are none."""

    constants: Mapping[str, float]
    fault: str = ""
    expansion: float | None = None


@dataclass(frozen=True, eq=False)
class Deck:
    """A deck's settings. `planes` and `thicknesses` list each value that some element has.

    `materials` are under the names of their groups of elements. `unread` names what affects the
    answer and is not read, so the deck's own problem cannot be solved.
    """

    planes: tuple[str, ...] = ()
    thicknesses: tuple[float, ...] = ()
    materials: Mapping[str, DeckMaterial] = field(default_factory=dict)
    steps: Sequence[Step] = (Step(),)
    unread: tuple[str, ...] = ()
