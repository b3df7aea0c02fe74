"""What the results of all notches share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from extraction.state import LocalState
from gsif.case.materials.section import MaterialSection
from gsif.io.tables.table import Row, Table
from gsif.results.deferred import Deferred
from gsif.results.fields import filled_table, unlisted
from specimens.base.arrays import Point
from specimens.base.catalogue import suggestion
from specimens.base.errors import require
from specimens.model.outline import Junction, Notch


@dataclass(frozen=True, kw_only=True)
class Failure:
    """One criterion's answer at one place.

    Attributes:
        load: The force at failure, in N: `load_factor` times `load.force`.
        torque: The torque at failure, in N mm.
        moment: The bending moment at failure, in N mm.
        load_factor: The multiple of the growing loads at which it breaks. It is 0 if the constant
            loads have broken it already.
        angle: The crack's direction, in degrees from the bisector e1 towards e2.
        twist: The turn of the crack's plane about that direction, in degrees towards e3.
        length: The criterion's length, in mm: that of the crack, or the critical distance.
        temperature: The change of temperature that breaks it by itself, in K. It is given where
            there is no other load, and where the applied change has broken it already.

    >>> round(gsif.analyse("examples/pmma_bar.toml").notches[0].criteria["leguillon"].load)
    418
    """

    load: float | None = None
    torque: float | None = None
    moment: float | None = None
    load_factor: float
    angle: float | None = None
    twist: float | None = None
    length: float | None = None
    temperature: float | None = None

    def row(self) -> dict[str, float | None]:
        """Return it as a table's row, with the units in the headings.

        >>> notch = gsif.analyse("examples/pmma_bar.toml").notches[0]
        >>> round(notch.criteria["leguillon"].row()["load [N]"])
        418
        """
        return {
            "load [N]": self.load,
            "torque [N mm]": self.torque,
            "moment [N mm]": self.moment,
            "load factor": self.load_factor,
            "temperature [K]": self.temperature,
            "angle [°]": None if self.angle is None else round(self.angle, 2),
            "twist [°]": None if self.twist is None else round(self.twist, 2),
            "length [mm]": self.length,
        }


@dataclass(frozen=True, kw_only=True)
class NotchResult:
    """What the results of all notches and corners have.

    Attributes:
        name: The name that the case gives it, if any.
        tip: Its tip, or the middle of its root, in mm.
        opening: The angle of its gap, in degrees.
        criteria: Each criterion's `Failure`, by name.
        declined: For each criterion that has no answer, the reason in words.
        declined_codes: For each of those, the code of that reason.
        mouth_opening: At an edge notch, how far the two corners of its mouth part, in mm.

    >>> gsif.analyse("examples/pmma_bar.toml").notches[0].tip
    (0.0, 3.56)
    """

    name: str | None = None
    tip: Point
    opening: float
    criteria: Mapping[str, Failure] = field(default_factory=dict)
    declined: Mapping[str, str] = field(default_factory=dict)
    declined_codes: Mapping[str, str] = field(default_factory=dict)
    #: What the criteria were applied to, for predicting again with other constants.
    state: LocalState | None = unlisted()
    mouth_opening: Deferred[float | None] = Deferred()
    shape: Notch | None = unlisted()
    material: MaterialSection | None = unlisted()
    #: The tables that a first look leaves out.
    details: ClassVar[tuple[str, ...]] = ()

    @property
    def size(self) -> float | None:
        """The lesser of its depth and its ligament, if it is a free notch in one material."""
        return None if self.shape is None or isinstance(self.shape, Junction) else self.shape.size

    def crack_start(self, failure: Failure) -> Sequence[float]:
        """Return the point at which a crack starts, in mm.

        Args:
            failure: One of its `criteria`.

        >>> notch = gsif.analyse("examples/pmma_bar.toml").notches[0]
        >>> notch.crack_start(notch.criteria["leguillon"])
        (0.0, 3.56)
        """
        return self.tip

    def tables(self, label: str) -> dict[str, Table]:
        """Return its tables for a reader, by name.

        Args:
            label: What their titles call it.

        >>> "criteria" in gsif.analyse("examples/pmma_bar.toml").notches[0].tables("Notch")
        True
        """
        rows = [{"criterion": name, **failure.row()} for name, failure in self.criteria.items()]
        return {"criteria": filled_table(rows, f"{label}: failure")} if rows else {}


@dataclass(frozen=True)
class EnergyDensity:
    """The strain energy density at the applied load, averaged over a control area.

    Attributes:
        radius: The area's radius, or a crescent's depth, in mm.
        value: The density of the full field, in MPa.
        series_value: At a sharp notch, the density of the singular terms alone.
        area: "sector", "offset-circle" or "crescent".
    """

    radius: float
    value: float
    series_value: float | None = None
    area: str = "sector"

    def tables(self, label: str) -> dict[str, Table]:
        row: Row = {
            "area": self.area,
            "radius [mm]": self.radius,
            "full field [MPa]": self.value,
            "singular terms [MPa]": self.series_value,
        }
        return {"sed": filled_table([row], f"{label}: mean strain energy density")}


def notch_index(names: Sequence[str | None], wanted: int | str) -> int:
    """Return the index among notches with these `names` of a name, or of a number from 1."""
    if not str(wanted).lstrip("-").isdecimal():
        known = [name for name in names if name]
        hint = suggestion(str(wanted), known) if known else "Give its number, counted from 1."
        require(wanted in known, f"no notch is named {wanted!r}. {hint}")
        return names.index(str(wanted))
    require(
        1 <= int(wanted) <= len(names),
        f"there is no notch {wanted}: the case has {len(names)} notch(es).",
    )
    return int(wanted) - 1
