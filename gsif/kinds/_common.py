"""The tables that the built-in specimens share."""

from pydantic import field_validator

from gsif.case.families.plane import PlaneCase
from gsif.case.sections import Angle, Section, Size
from gsif.case.tables.load import LoadSection
from gsif.case.tables.notch import NotchProfile
from specimens.base.errors import InputError


class NotchSection(NotchProfile):
    """The [notch] table of a plane specimen."""

    inclination: Angle = 0.0
    """The angle of the notch's edge from the thickness direction, in degrees. It must be 0 unless
    `analysis.dimension = 3`.
    """

    @field_validator("inclination")
    @classmethod
    def _is_square(cls, inclination: float) -> float:
        if inclination:
            raise InputError("an inclined notch needs analysis.dimension = 3.")
        return inclination


class PlateSection(Section):
    """The [specimen] table of a rectangular plate that is centred on the origin."""

    kind: str
    """The kind of specimen. `gsif new` lists the kinds."""
    length: Size
    """The plate's length along y, in mm."""
    width: Size
    """The plate's width along x, in mm."""
    thickness: Size
    """The plate's thickness, in mm."""


class LoadedCase(PlaneCase):
    """A built-in specimen that one force loads."""

    load: LoadSection = LoadSection.model_construct()
    """The applied load."""

    @property
    def force(self) -> float:
        return self.load.force


class NotchedCase(LoadedCase):
    """A built-in specimen with a [notch] table."""

    notch: NotchSection
    """The notch's shape."""

    def sharpened(self) -> "NotchedCase | None":
        return None if self.notch.is_keyhole else self.without_radius(self.notch)
