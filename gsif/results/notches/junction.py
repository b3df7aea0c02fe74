"""The result for a corner of several materials, or with a constrained face."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from gsif.io.tables.table import Row, Table
from gsif.results.fields import filled_table
from gsif.results.notches.common import Failure, NotchResult
from gsif.results.notches.terms import Term, terms_table
from specimens.base.arrays import format_point


@dataclass(frozen=True, kw_only=True)
class JointFailure(Failure):
    """One criterion's answer at a joint, on the weakest path.

    Attributes:
        path: "interface", or "bulk" for a crack in a material.
        cracked: In the bulk, the key of that material.
    """

    path: Literal["interface", "bulk"]
    cracked: str | None = None

    def row(self) -> dict[str, Any]:
        return super().row() | {"path": self.cracked or self.path}


@dataclass(frozen=True)
class Traction:
    """The stress on one line from a corner.

    Attributes:
        angle: The line's angle from e1, in degrees.
        normal: The stress across it, in MPa.
        shear: The shear stress along it, in MPa.
    """

    angle: float
    normal: float
    shear: float


@dataclass(frozen=True)
class SectorDensity:
    """The mean strain energy density in one material of a junction, at the applied load.

    Attributes:
        material: The material's key.
        radius: The radius that it is averaged within, in mm.
        value: The density, in MPa.
    """

    material: str
    radius: float
    value: float


@dataclass(frozen=True, kw_only=True)
class JunctionResult(NotchResult):
    """A corner of several materials, of an anisotropic one, or with a constrained face.

    Attributes:
        direction: The angle of its e1 from +x, in degrees.
        faces: How its two faces are supported. A corner inside the body has none.
        terms: Its singular terms. A corner with a curved face lists none.
        alpha3: In a round body, mode III's exponent, if that is singular.
        A3: Mode III's GSIF, in MPa mm^(1−α).
        A3_error: A bound on its error.
        constant_stress: What a change of temperature adds on each interface, or else on e1.
        logarithmic: Whether the thermal stress grows as ln r in place of being constant.
        G: At a crack, the energy release rate, in N/mm.
        G_error: A bound on its error.
        phase_angle: At a crack, the angle whose tangent is σrθ/σθθ, in degrees.
        phase_length: How far ahead of the tip that is taken, in mm.
        energy_densities: The mean strain energy density in each material.
        untried: The paths that lack constants, or lie in an anisotropic material.

    >>> gsif.analyse("examples/bracket.toml").corners[0].terms[0].exponent < 1
    True
    """

    direction: float
    faces: Sequence[str]
    terms: Sequence[Term]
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
    untried: Sequence[str] | None = None

    @property
    def is_notable(self) -> bool:
        """Whether it is singular, or a crack may start there all the same."""
        is_curved = bool(self.shape and self.shape.curved)
        return bool(self.terms or self.A3 or self.logarithmic or self.criteria or is_curved)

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
        mode_iii: Row = {
            "α": self.alpha3,
            "A3 [MPa mm^(1−α)]": self.A3,
            "error": f"{self.A3_error or 0:.1e}",
        }
        others = {
            "tearing": ([mode_iii] if self.A3 else [], "mode III"),
            "crack": ([] if self.G is None else [crack], "release rate"),
            "constant": (constants, "constant thermal stress"),
            "sed": (densities, "mean strain energy density"),
        }
        found = {"terms": terms_table(self.terms, f"{place}, {faces}")} if self.terms else {}
        label = label if self.terms else place
        for name, (rows, title) in others.items():
            found |= {name: filled_table(rows, f"{label}: {title}")} if rows else {}
        return found | super().tables(label)
