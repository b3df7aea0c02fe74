"""A plate in tension, with a central elliptical hole."""

from typing import Annotated

from gsif.case.library import read_template
from gsif.case.sections import Size, listed
from gsif.case.tables.boundary import pair
from gsif.kinds._common import LoadedCase, PlateSection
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
TEMPLATE = read_template("hole")
