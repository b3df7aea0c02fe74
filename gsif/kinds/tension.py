"""A plate in tension, with a notch in one side or in both."""

from typing import Annotated

from gsif.case.families.solid import InclinedNotch, SolidCase
from gsif.case.library import read_template
from gsif.case.sections import Whole, within
from gsif.kinds._common import NotchedCase, NotchSection, PlateSection
from specimens.model.outline import Specimen
from specimens.model.solid import Solid, extruded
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


class SolidTensionNotch(InclinedNotch):
    sides: Annotated[Whole, within(1, 2, "1 or 2")] = 1
    """1 puts a notch in the left side, and 2 puts one in each side."""


class SolidTensionCase(SolidCase):
    specimen: PlateSection
    """The plate's size. A uniform stress pulls its ends along y."""
    notch: SolidTensionNotch
    """The sharp notch in one side, or in each."""

    def build_solid(self) -> Solid:
        sizes = self.specimen.model_dump(exclude={"kind"})
        plane = tension_plate(**sizes, notch=self.notch.shape, sides=self.notch.sides, force=1.0)
        return extruded(plane, self.specimen.thickness, self.notch.inclination)


CASE, SOLID_CASE = TensionCase, SolidTensionCase
TEMPLATE = read_template("tension")
