"""The tables that every three-dimensional case has."""

from abc import abstractmethod
from typing import Annotated, Literal

from gsif.case.model import Case
from gsif.case.sections import Angle, Length, Number, Opening, Section, Size, listed, within
from gsif.case.tables.analysis import AnalysisSection
from gsif.case.tables.load import LoadSection
from specimens.base.errors import InputError
from specimens.model.solid import Solid
from specimens.standard.notches import NotchShape

Station = Annotated[
    Number,
    within(0.002, 0.998, "from 0.002 to 0.998: the very ends of an edge have no intensities"),
]


class InclinedNotch(Section):
    """The [notch] table of a three-dimensional case."""

    depth: Size
    """The distance from the face to the notch's edge, in mm."""
    opening: Opening
    """The angle of the gap between the flanks, in degrees, measured square to the edge."""
    radius: Annotated[Length, within(0, 0, "0: a three-dimensional notch is sharp")] = 0.0
    """It must be 0, because a three-dimensional notch is sharp."""
    inclination: Annotated[Angle, within(-60, 60, "from −60° to 60°")] = 0.0
    """The angle of the notch's edge from the thickness direction, in degrees, from −60 to 60."""

    @property
    def shape(self) -> NotchShape:
        return NotchShape(self.depth, self.opening)


class SolidAnalysis(AnalysisSection):
    """The [analysis] table of a three-dimensional case."""

    tolerance: Annotated[Number, within(1e-4, 0.1, "from 0.0001 to 0.1 in three dimensions")] = 0.01
    """The error to reach, relative to the strongest mode at each place, from 1e-4 to 0.1."""
    stations: Annotated[tuple[Station, ...], listed] = (0.1, 0.25, 0.5, 0.75, 0.9)
    """The places to report along the notch's edge, as fractions of it from 0.002 to 0.998."""
    energy: Literal["auto", "fits", "solved"] = "auto"
    """The source of a new crack's released energy: the `"fits"` of Yosibash and Mittelman (2016),
    or a crack that is `"solved"`. `"auto"` takes the fits wherever they apply.
    """

    def _check(self) -> None:
        if self.plane != "strain" or self.sed_radius:
            key = "sed_radius" if self.sed_radius else "plane"
            raise InputError(f"{key} has no meaning in three dimensions. Remove it.")
        if not self.stations:
            raise InputError("stations is empty. List fractions of the edge, or remove it.")


class SolidCase(Case):
    """A case whose body is solved in three dimensions. A kind only has to build its solid."""

    load: LoadSection = LoadSection.model_construct()
    """The applied force."""
    analysis: SolidAnalysis
    """How the body is solved and assessed."""

    @property
    def force(self) -> float:
        return self.load.force

    @abstractmethod
    def build_solid(self) -> Solid: ...
