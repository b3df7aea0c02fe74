"""A notched bar in three- or four-point bending."""

from gsif.case.families.solid import InclinedNotch, SolidCase
from gsif.case.library import read_template
from gsif.case.sections import Extent, Length, Section, Size
from gsif.kinds._common import NotchedCase, NotchSection
from specimens.model.outline import Specimen
from specimens.model.solid import Solid, extruded
from specimens.standard.bend import bend_bar


class BendSection(Section):
    """The [specimen] table of a bar that is centred on x = 0, with its notched face on y = 0."""

    kind: str
    """The kind of specimen. `gsif new` lists the kinds."""
    length: Size
    """The bar's length along x, in mm."""
    height: Size
    """The bar's height along y, in mm."""
    thickness: Size
    """The bar's thickness, in mm."""
    span: Size
    """The distance between the rollers, in mm."""
    inner_span: Extent = 0.0
    """The distance between the two loads of four-point bending, in mm. 0 is three-point bending."""


class BendNotch(NotchSection):
    offset: Length = 0.0
    """The notch's distance along x from the middle of the bar, in mm."""


class BendCase(NotchedCase):
    specimen: BendSection
    """The bar's size and spans."""
    notch: BendNotch
    """The notch in the bottom face."""

    def build_specimen(self) -> Specimen:
        sizes = self.specimen.model_dump(exclude={"kind"})
        return bend_bar(**sizes, notch=self.notch.shape, offset=self.notch.offset, force=self.force)


class SolidBendNotch(InclinedNotch):
    offset: Length = 0.0
    """The notch's distance along x from the middle of the bar, in mm."""


class SolidBendCase(SolidCase):
    specimen: BendSection
    """The bar's size and spans."""
    notch: SolidBendNotch
    """The sharp notch in the bottom face."""

    def build_solid(self) -> Solid:
        sizes = self.specimen.model_dump(exclude={"kind"})
        plane = bend_bar(**sizes, notch=self.notch.shape, offset=self.notch.offset, force=1.0)
        return extruded(plane, self.specimen.thickness, self.notch.inclination)


CASE, SOLID_CASE = BendCase, SolidBendCase
TEMPLATE = read_template("bend")
