"""The tables of a case that gives a corner's sectors, and no body."""

from typing import Annotated

from gsif.case.materials.orthotropic import AnyMaterialSection
from gsif.case.model import Case
from gsif.case.sections import Angle, Section, listed, must, within
from specimens.base.errors import InputError, error_context
from specimens.model.wedge import Face, MaterialSector, Wedge

_two_faces = must(lambda faces: len(faces) == 2, 'give two, as in ["free", "fixed"].')


class WedgeSection(Section):
    """The [specimen] table of a wedge."""

    kind: str
    """The kind of specimen. `gsif new` lists the kinds."""
    faces: Annotated[tuple[Face, ...], listed, _two_faces] | None = None
    """The conditions on the first and the last face. A `sliding` face is on rollers, or is a plane
    of symmetry.
    """
    closed: bool = False
    """Set this in place of `faces` for a junction inside a body. The sectors' angles must then add
    up to 360°.
    """
    start: Angle = 0.0
    """The angle of the first face from +x, in degrees. It matters only to orthotropic sectors."""

    def _check(self) -> None:
        if self.closed == (self.faces is not None):
            raise InputError(
                'give either faces, as in ["free", "free"], or closed = true for a junction inside '
                "a body."
            )


class SectorSection(Section):
    """One [[sector]] table of a wedge."""

    angle: Annotated[Angle, within(0, 360, "from 0° to 360°")]
    """The sector's angle, in degrees, from 0.01 to 360."""
    material: AnyMaterialSection | None = None
    """The sector's material, isotropic or orthotropic. By default it is `[material]`."""


class WedgeCase(Case):
    """A corner at which sectors of material meet. It has exponents, but no load."""

    specimen: WedgeSection
    """The wedge's faces."""
    sector: tuple[SectorSection, ...]
    """Up to 24 perfectly bonded sectors, listed anticlockwise from the first face."""
    material: AnyMaterialSection = AnyMaterialSection.model_construct()
    """The material of each sector that gives none."""

    def build_wedge(self) -> Wedge:
        sectors = []
        for index, sector in enumerate(self.sector):
            with error_context(f"sector.{index}.material"):
                elasticity = (sector.material or self.material).any_elasticity(self.analysis.plane)
            sectors.append(MaterialSector(sector.angle, elasticity))
        faces = self.specimen.faces
        return Wedge(tuple(sectors), (faces[0], faces[1]) if faces else None, self.specimen.start)
