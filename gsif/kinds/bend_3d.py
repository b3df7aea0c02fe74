"""A bend bar in three dimensions, whose notch may be inclined."""

from gsif.case.families.solid import InclinedNotch, SolidCase
from gsif.case.sections import Length
from gsif.kinds.bend import BendSection
from specimens.model.solid import Solid, extruded
from specimens.standard.bend import bend_bar


class BendNotch(InclinedNotch):
    offset: Length = 0.0
    """The notch's distance along x from the middle of the bar, in mm."""


class SolidBendCase(SolidCase):
    specimen: BendSection
    """The bar's size and spans."""
    notch: BendNotch
    """The sharp notch in the bottom face."""

    def build_solid(self) -> Solid:
        sizes = self.specimen.model_dump(exclude={"kind"})
        plane = bend_bar(**sizes, notch=self.notch.shape, offset=self.notch.offset, force=1.0)
        return extruded(plane, self.specimen.thickness, self.notch.inclination)


CASE = SolidBendCase
