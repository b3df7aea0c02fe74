"""An Arcan plate: two notches, clamped ends, and a force at any angle."""

from gsif.case.library import read_template
from gsif.case.sections import Angle
from gsif.case.tables.load import LoadSection
from gsif.kinds._common import NotchedCase, PlateSection
from specimens.model.outline import Specimen
from specimens.standard.plates import arcan_plate


class ArcanLoad(LoadSection):
    angle: Angle = 0.0
    """The force's direction, in degrees from +y (tension) towards +x (shear)."""


class ArcanCase(NotchedCase):
    specimen: PlateSection
    """The plate's size. Both ends are clamped, and the top one translates."""
    load: ArcanLoad = ArcanLoad.model_construct()
    """The force on the top end."""

    def build_specimen(self) -> Specimen:
        sizes = self.specimen.model_dump(exclude={"kind"})
        return arcan_plate(**sizes, notch=self.notch.shape, force=self.force, angle=self.load.angle)


CASE = ArcanCase
TEMPLATE = read_template("arcan")
