"""The [material] table."""

from pathlib import PurePath
from typing import Annotated, Any

from pydantic import (
    PlainSerializer,
    SerializerFunctionWrapHandler,
    ValidationInfo,
    field_validator,
    model_serializer,
    model_validator,
)

from gsif.case.materials import library
from gsif.case.sections import (
    Density,
    Expansion,
    Number,
    Opening,
    Quantity,
    Section,
    Stress,
    Toughness,
    folder_of,
    positive,
    within,
)
from gsif.io import units
from specimens.base.errors import InputError
from specimens.materials.isotropic import Elasticity, Material, Plane, toughness_from_energy
from specimens.model.outline import half_angle

PoissonRatio = Annotated[Number, within(-0.99, 0.4999, "from −0.99 to 0.4999")]


class DunnValue(Section):
    """The GSIF that was measured at failure, for one opening angle."""

    opening: Opening
    """The opening angle of the notches that were tested, in degrees, from 0 to 179.9."""
    gsif: Annotated[float, positive, PlainSerializer(lambda number: f"{number!r} MPa*mm^(1-alpha)")]
    """The value of A1 at failure. It needs its unit, as in `"0.88 MPa*m^(1-alpha)"`."""

    @field_validator("gsif", mode="before")
    @classmethod
    def _convert(cls, value: object, info: ValidationInfo) -> float:
        from extraction.eigenpairs.exponents import leading_exponent

        if "opening" not in info.data:
            raise InputError("its unit depends on the opening, so correct that first.")
        return units.to_gsif(value, leading_exponent(half_angle(info.data["opening"]), 1))


class MaterialSection(Section):
    """The [material] table: a `name`, constants, or both. Constants override the name's."""

    name: str | None = None
    """A material of the library, which `gsif materials` lists, or a material file whose name ends
    in `.toml`.
    """
    description: str | None = None
    """What the material is, for `gsif materials`."""
    source: str | None = None
    """Where its constants come from, for `gsif materials`."""
    E: Annotated[Stress, positive] | None = None
    """Young's modulus, in MPa. It goes with `nu`."""
    nu: PoissonRatio | None = None
    """Poisson's ratio, from −0.99 to 0.4999."""
    density: Density | None = None
    """The density, which `load.gravity` needs. It needs its unit, as in `"2400 kg/m^3"`."""
    expansion: Expansion | None = None
    """The thermal expansion per kelvin, or with a unit as in `"23 ppm/K"`. `load.temperature` needs
    it of every material.
    """
    strength: Annotated[Stress, positive] | None = None
    """The tensile strength σc, in MPa. It must be less than `E`."""
    toughness: Toughness | None = None
    """The fracture toughness K_Ic. It needs its unit, as in `"1.028 MPa*m^0.5"`."""
    Gc: Annotated[float, Quantity(units.ENERGY_PER_AREA), positive] | None = None
    """The fracture energy in N/mm, in place of `toughness`: K_Ic² = E′ Gc. It needs `E` and
    `nu`.
    """
    shear_strength: Annotated[Stress, positive] | None = None
    """The shear strength τc, in MPa. With it, `sed` gives mode II its own control radius, and it
    sets that of mode III.
    """
    toughness_ii: Toughness | None = None
    """The toughness in mode II, with its unit. With it, `sed` gives mode II its own control
    radius.
    """
    toughness_iii: Toughness | None = None
    """The toughness in mode III, with its unit, which sets that mode's control radius in `sed`. By
    default it is K_Ic √(1 − ν).
    """
    dunn: tuple[DunnValue, ...] = ()
    """The GSIFs measured at failure, one for each opening angle, for the criterion `dunn`. A named
    material loses them if its strength or toughness is overridden.
    """
    criterion: str | None = None
    """The criterion that the constants were fitted for. It gives the verdict unless
    `analysis.verdict` names another.
    """

    @model_validator(mode="before")
    @classmethod
    def _look_up(cls, table: Any, info: ValidationInfo) -> Any:
        """Fill in the constants of a named material."""
        table = {"name": table} if isinstance(table, str) else table
        if not isinstance(table, dict) or not isinstance(table.get("name"), str):
            return table
        return library.with_overrides(library.material_table(table["name"], folder_of(info)), table)

    def _check(self) -> None:
        if self.toughness and self.Gc:
            raise InputError("give one of toughness and Gc, not both.")
        if (self.E is None) != (self.nu is None):
            raise InputError(f"{'E' if self.E is None else 'nu'} is missing: give both E and nu.")
        if self.Gc and not self.E:
            raise InputError("Gc needs E and nu. Add them, or give the toughness.")
        if len({value.opening for value in self.dunn}) < len(self.dunn):
            raise InputError("dunn has two values for one opening. Keep one, or give their mean.")
        if self.E and self.strength and self.strength >= self.E:
            raise InputError(
                f"strength ({self.strength:g} MPa) is not below E ({self.E:g} MPa). A bare number "
                'is in MPa; write any other unit, as in "2.3 GPa".'
            )

    @model_serializer(mode="wrap")
    def _without_own_name(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """Save a user's material by its constants alone, as its name may be unknown elsewhere."""
        table: dict[str, Any] = dump(self)
        if "name" in table and not library.is_bundled(table["name"] or ""):
            table["description"] = self.description or PurePath(table["name"]).stem
            del table["name"]
        return table

    def elasticity(self, plane: Plane, needed_by: str) -> Elasticity:
        """Return the elastic constants. If they are missing, the error says who needs them."""
        if self.E is None or self.nu is None:
            raise InputError(f"{needed_by} needs material.E and material.nu. Add them.")
        return Elasticity(self.E, self.nu, plane)

    def in_plane(self, plane: Plane) -> Material:
        """Return the constants as the criteria use them, with any `Gc` turned into a toughness."""
        elasticity = self.elasticity(plane, "") if self.E else None
        toughness = self.toughness
        if self.Gc and elasticity:
            toughness = toughness_from_energy(self.Gc, elasticity)
        measured = tuple((value.opening, value.gsif) for value in self.dunn)
        return Material(
            elasticity,
            self.strength,
            toughness,
            self.shear_strength,
            self.toughness_ii,
            measured,
            self.toughness_iii,
        )
