"""The tables of a case that gives a displacement map."""

from typing import Annotated

from gsif.case.maps.section import MapSection
from gsif.case.model import Case
from gsif.case.sections import Angle, Extent, Length, Opening, Section, Size, Whole, listed, within
from gsif.case.tables.analysis import AnalysisSection, Tolerance
from gsif.case.tables.load import LoadSection
from specimens.base.errors import InputError


class FieldNotch(Section):
    """The [notch] table of a displacement map."""

    tip: Annotated[tuple[Length, Length], listed]
    """The tip's position [x, y] before loading. It is in mm, whatever the file's unit is."""
    direction: Angle
    """The direction of the bisector into the material, in degrees anticlockwise from +x."""
    opening: Opening
    """The angle of the gap between the flanks, in degrees, from 0 (a crack) to 179.9."""


class FitSection(Section):
    """The [fit] table, which says how the notch's series is fitted to a displacement map."""

    ring: Annotated[tuple[Extent, Size], listed] | None = None
    """The inner and the outer radius of the points to fit, in mm. By default the ring with the
    least uncertainty is chosen.
    """
    terms: Annotated[Whole, within(3, 40, "from 3 to 40")] | None = None
    """The number of terms to fit, from 3 to 40. By default it is chosen, up to 22."""
    margin: Extent = 0.0
    """The width to leave out along each face, in mm, such as half of a correlation subset."""
    refine_tip: bool = False
    """Whether to move the tip to where the map fits best. The tip's uncertainty is then reported,
    and counts in that of the GSIFs.
    """

    def _check(self) -> None:
        if self.ring and self.ring[0] >= self.ring[1]:
            raise InputError("ring is the inner radius, and then a larger outer one.")


class FieldAnalysis(AnalysisSection):
    """The [analysis] table of a displacement map."""

    tolerance: Tolerance = 0.05
    """The relative uncertainty of the GSIFs above which there is a warning, from 1e-12 to 0.1."""


class FieldCase(Case):
    """A sharp notch in a displacement map. Nothing is meshed or solved."""

    specimen: MapSection
    """The map's files, columns and units."""
    notch: FieldNotch
    """The notch's position and opening."""
    fit: FitSection = FitSection.model_construct()
    """How the series is fitted."""
    load: LoadSection | None = None
    """The load under which the map was taken. With it, the criteria give loads as well as load
    factors.
    """
    analysis: FieldAnalysis = FieldAnalysis.model_construct()
    """The plane state, the criteria and the uncertainty that is accepted."""
