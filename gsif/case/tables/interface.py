"""The [[interface]] tables."""

from typing import Annotated

from pydantic import field_validator

from gsif.case.sections import Angle, Quantity, Section, Stress, positive, within
from gsif.case.tables.boundary import Position
from gsif.io import units
from specimens.base.errors import InputError, require
from specimens.custom.bonds import BondedStretch
from specimens.materials.interface import Interface


class JointValue(Section):
    """The leading coefficient measured at failure, at a corner of this interface."""

    opening: Annotated[Angle, within(0, 355, "from 0° to 355°; it is 180° at a straight edge")]
    """The opening angle of the corner that was tested, in degrees, from 0 to 355. It is 180 at a
    straight edge.
    """
    gsif: str
    """The leading coefficient at failure. It needs its unit, as in `"2 MPa*m^(1-alpha)"`."""

    @field_validator("gsif", mode="before")
    @classmethod
    def _has_a_unit(cls, value: object) -> object:
        number, unit = units.split_quantity(value)
        require(
            bool(number and unit),
            'it needs a value other than zero, and its unit, as in "12 MPa*mm^(1-alpha)".',
        )
        return value


class InterfaceSection(Section):
    """An [[interface]] table: what it takes to part two bonded materials."""

    along: tuple[Position, ...] | None = None
    """Two or more points that pick a stretch of interface. A table without them is for all the
    other interfaces.
    """
    strength: Annotated[Stress, positive] | None = None
    """The interface's tensile strength, in MPa."""
    Gc: Annotated[float, Quantity(units.ENERGY_PER_AREA), positive] | None = None
    """The interface's fracture energy, in N/mm."""
    shear_strength: Annotated[Stress, positive] | None = None
    """The interface's shear strength, in MPa. Without it, shear stress does not count towards the
    strength.
    """
    dunn: tuple[JointValue, ...] = ()
    """The coefficients measured at failure, one for each opening angle, for the criterion
    `dunn`.
    """

    def _check(self) -> None:
        if self.along is not None and len(self.along) < 2:
            raise InputError("along needs two or more points, as in [[0, 0], [7, 0]].")
        if not (self.strength or self.Gc or self.dunn):
            raise InputError("give its strength and Gc, or a measured value under dunn.")
        if len({value.opening for value in self.dunn}) < len(self.dunn):
            raise InputError("dunn has two values for one opening. Keep one, or give their mean.")

    def stretch(self, name: str) -> BondedStretch:
        measured = tuple((value.opening, value.gsif) for value in self.dunn)
        constants = Interface(self.strength, self.Gc, self.shear_strength, measured)
        return BondedStretch(constants, self.along or (), name)
