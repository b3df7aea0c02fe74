"""The tables that the built-in specimens share."""

from typing import Annotated

from gsif.case.families.plane import PlaneCase
from gsif.case.sections import Angle, Section, Size, must
from gsif.case.tables.load import LoadSection
from gsif.case.tables.notch import NotchProfile

_square = must(lambda angle: angle == 0, "an inclined notch needs analysis.dimension = 3.")


class NotchSection(NotchProfile):
    """The [notch] table of a plane specimen."""

    inclination: Annotated[Angle, _square] = 0.0
    """The angle of the notch's edge from the thickness direction, in degrees. It must be 0 unless
    `analysis.dimension = 3`.
    """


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
