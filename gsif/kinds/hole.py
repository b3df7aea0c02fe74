"""A plate in tension, with a central elliptical hole."""

from typing import Annotated

from gsif.case.sections import Size, listed
from gsif.case.tables.boundary import pair
from gsif.kinds._common import UNITS_TEMPLATE, USUAL_TABLES, LoadedCase, PlateSection
from specimens.model.outline import Specimen
from specimens.standard.plates import holed_plate


class HoleSection(PlateSection):
    semi_axes: Annotated[tuple[Size, Size], pair, listed]
    """The hole's semi-axes along x and y, in mm."""


class HoleCase(LoadedCase):
    specimen: HoleSection
    """The sizes of the plate and of its hole. A uniform stress pulls its ends along y."""

    def build_specimen(self) -> Specimen:
        return holed_plate(**self.specimen.model_dump(exclude={"kind"}), force=self.force)


CASE = HoleCase
TEMPLATE = f"""{UNITS_TEMPLATE}
[specimen]
kind = "hole"               # centred on the origin, with its axis along y
length = 200
width = 50
thickness = 5
semi_axes = [2, 1]          # along x and along y

[load]
force = 1000                # the resultant of a uniform end stress
{USUAL_TABLES}"""
