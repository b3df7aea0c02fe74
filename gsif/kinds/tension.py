"""A plate in tension, with a notch in one side or in both."""

from typing import Annotated

from gsif.case.library import read_template
from gsif.case.sections import Whole, within
from gsif.kinds._common import NotchedCase, NotchSection, PlateSection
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
TEMPLATE = read_template("tension")
