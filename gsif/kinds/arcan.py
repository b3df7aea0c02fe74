"""An Arcan plate: two notches, clamped ends, and a force at any angle."""

from gsif.case.sections import Angle
from gsif.case.tables.load import LoadSection
from gsif.kinds._common import UNITS_TEMPLATE, USUAL_TABLES, NotchedCase, PlateSection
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
TEMPLATE = f"""{UNITS_TEMPLATE}
[specimen]
kind = "arcan"              # clamped at both ends; the top one translates
length = 200
width = 100
thickness = 5

[notch]
depth = 25                  # to the root
opening = 40                # the angle of the gap; 0 is a crack
radius = 0                  # of the root; 0 is sharp
# shape = "keyhole"         # the root is a drilled hole

[load]
force = 1000
angle = 45                  # from +y (tension) towards +x (shear)
{USUAL_TABLES}"""
