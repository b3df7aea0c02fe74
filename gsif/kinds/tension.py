"""A plate in tension, with a notch in one side or in both."""

from typing import Annotated

from gsif.case.sections import Whole, within
from gsif.kinds._common import UNITS_TEMPLATE, USUAL_TABLES, NotchedCase, NotchSection, PlateSection
from specimens.model.outline import Specimen
from specimens.standard.plates import tension_plate


class TensionNotch(NotchSection):
    sides: Annotated[Whole, within(1, 2, "1 or 2")] = 1
    """1 puts a notch in the left side, and 2 puts one in each side."""


class TensionCase(NotchedCase):
    specimen: PlateSection
    """The plate's size. A uniform stress pulls its ends along y."""
    notch: TensionNotch
    """The notch in one side, or in each."""

    def build_specimen(self) -> Specimen:
        sizes = self.specimen.model_dump(exclude={"kind"})
        return tension_plate(
            **sizes, notch=self.notch.shape, sides=self.notch.sides, force=self.force
        )


CASE = TensionCase
TEMPLATE = f"""{UNITS_TEMPLATE}
[specimen]
kind = "tension"            # centred on the origin, with its axis along y
length = 200
width = 50
thickness = 5

[notch]
depth = 10                  # to the root
opening = 60                # the angle of the gap; 0 is a crack
radius = 0                  # of the root; 0 is sharp
# shape = "keyhole"         # the root is a drilled hole
sides = 1                   # 1 notches the left side, 2 both

[load]
force = 1000                # the resultant of a uniform end stress
{USUAL_TABLES}"""
