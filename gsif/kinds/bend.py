"""A notched bar in three- or four-point bending."""

from typing import Annotated

from gsif.case.sections import Length, Section, Size, not_negative
from gsif.kinds._common import UNITS_TEMPLATE, USUAL_TABLES, NotchedCase, NotchSection
from specimens.model.outline import Specimen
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
    inner_span: Annotated[Length, not_negative] = 0.0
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


CASE = BendCase
TEMPLATE = f"""{UNITS_TEMPLATE}
[specimen]
kind = "bend"               # centred on x = 0, with the notch in the bottom face
length = 90
height = 17.8
thickness = 12.7
span = 76.2                 # between the rollers
# inner_span = 25           # between the loads, for four-point bending

[notch]
depth = 3.56                # to the root
opening = 90                # the angle of the gap; 0 is a crack
radius = 0                  # of the root; 0 is sharp
# shape = "keyhole"         # the root is a drilled hole
offset = 0                  # along the bar, from its middle

[load]
force = 495                 # the total
{USUAL_TABLES}"""
