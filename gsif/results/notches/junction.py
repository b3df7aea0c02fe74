"""The result for a corner of several materials, or with a held face."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from gsif.io.tables.table import Row, Table
from gsif.results.fields import filled_table, unlisted
from gsif.results.notches.common import Failure, NotchResult
from gsif.results.notches.terms import Term, terms_table
from specimens.base.arrays import format_point


@dataclass(frozen=True, kw_only=True)
class JointFailure(Failure):
    """The weakest `path`. In the bulk, `cracked` is the key of the material."""

    path: Literal["interface", "bulk"]
    cracked: str | None = None

    def row(self) -> dict[str, Any]:
        return super().row() | {"path": self.cracked or self.path}


@dataclass(frozen=True)
class Traction:
    """The normal and the shear stress on the line at `angle` degrees from e1."""

    angle: float
    normal: float
    shear: float


@dataclass(frozen=True)
class SectorDensity:
    """The strain energy density in one `material`, averaged within `radius` of the corner."""

    material: str
    radius: float
    value: float


@dataclass(frozen=True, kw_only=True)
class JunctionResult(NotchResult):
    """The singular terms, in the frame whose e1 is at `direction` from +x.

    Inside a body it has no `faces`. A change of temperature adds either a `constant_stress`, given
    on each interface or else on e1, or one that is `logarithmic`. A crack has the release rate `G`
    in N/mm, and the `phase_angle` of its tractions at `phase_length` ahead of its tip.
    """

    direction: float
    faces: Sequence[str]
    terms: Sequence[Term]
    #: In a body of revolution, where mode III is singular.
    alpha3: float | None = None
    A3: float | None = None
    A3_error: float | None = None
    constant_stress: Sequence[Traction] | None = None
    logarithmic: bool | None = None
    G: float | None = None
    G_error: float | None = None
    phase_angle: float | None = None
    phase_length: float | None = None
    energy_densities: Sequence[SectorDensity] | None = None
    #: The paths that lack constants, or lie in an anisotropic material.
    untried: Sequence[str] | None = None
    #: Whether every path was tried, and a criterion found none of them pulled open.
    is_pressed: bool = unlisted(False)

    def tables(self, label: str) -> dict[str, Table]:
        place = f"{label} at {format_point(self.tip)} mm"
        faces = f"faces {' and '.join(self.faces)}" if self.faces else "inside the body"
        crack: Row = {
            "G [N/mm]": self.G,
            "error": f"{self.G_error or 0:.1e}",
            "phase angle [°]": round(self.phase_angle or 0, 3),
            "at [mm]": self.phase_length,
        }
        constants: list[Row] = [
            {"angle [°]": round(t.angle, 2), "normal [MPa]": t.normal, "shear [MPa]": t.shear}
            for t in self.constant_stress or ()
        ]
        densities: list[Row] = [
            {"in": one.material, "radius [mm]": one.radius, "density [MPa]": one.value}
            for one in self.energy_densities or ()
        ]
        tearing: Row = {
            "α": self.alpha3,
            "A3 [MPa mm^(1−α)]": self.A3,
            "error": f"{self.A3_error or 0:.1e}",
        }
        others = {
            "tearing": ([tearing] * bool(self.A3), "mode III"),
            "crack": ([crack] * (self.G is not None), "release rate"),
            "constant": (constants, "constant thermal stress"),
            "sed": (densities, "mean strain energy density"),
        }
        found = {"terms": terms_table(self.terms, f"{place}, {faces}")} if self.terms else {}
        label = label if self.terms else place
        for name, (rows, title) in others.items():
            found |= {name: filled_table(rows, f"{label}: {title}")} if rows else {}
        return found | super().tables(label)
