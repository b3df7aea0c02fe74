"""A plate in tension in three dimensions, whose notches may be inclined."""

from typing import Annotated

from gsif.case.families.solid import InclinedNotch, SolidCase
from gsif.case.sections import Whole, within
from gsif.kinds._common import PlateSection
from specimens.model.solid import Solid, extruded
from specimens.standard.plates import tension_plate


class TensionNotch(InclinedNotch):
    sides: Annotated[Whole, within(1, 2, "1 or 2")] = 1
    """1 puts a notch in the left side, and 2 puts one in each side."""


class SolidTensionCase(SolidCase):
    specimen: PlateSection
    """The plate's size. A uniform stress pulls its ends along y."""
    notch: TensionNotch
    """The sharp notch in one side, or in each."""

    def build_solid(self) -> Solid:
        sizes = self.specimen.model_dump(exclude={"kind"})
        plane = tension_plate(**sizes, notch=self.notch.shape, sides=self.notch.sides, force=1.0)
        return extruded(plane, self.specimen.thickness, self.notch.inclination)


CASE = SolidTensionCase
