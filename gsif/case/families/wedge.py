"""The tables of a case that gives a corner's sectors, and no body."""

from typing import Annotated, Self

from pydantic import field_validator, model_validator

from gsif.case.materials.orthotropic import AnyMaterialSection
from gsif.case.model import Case
from gsif.case.sections import Angle, Section, listed, within
from specimens.base.errors import InputError, error_context
from specimens.model.wedge import Face, MaterialSector, Wedge


class WedgeSection(Section):
    kind: str
    faces: Annotated[tuple[Face, ...], listed] | None = None
    closed: bool = False
    start: Angle = 0.0

    @field_validator("faces")
    @classmethod
    def _are_two(cls, faces: tuple[Face, ...]) -> tuple[Face, ...]:
        if len(faces) != 2:
            raise InputError('give two, as in ["free", "fixed"].')
        return faces

    @model_validator(mode="after")
    def _is_open_or_closed(self) -> Self:
        if self.closed == (self.faces is not None):
            raise InputError(
                'give either faces, as in ["free", "free"], or closed = true for a junction inside '
                "a body."
            )
        return self


class SectorSection(Section):
    angle: Annotated[Angle, within(0, 360, "from 0° to 360°")]
    material: AnyMaterialSection | None = None


class WedgeCase(Case):
    specimen: WedgeSection
    sector: tuple[SectorSection, ...]
    material: AnyMaterialSection = AnyMaterialSection.model_construct()

    def build_wedge(self) -> Wedge:
        sectors = []
        for index, sector in enumerate(self.sector):
            with error_context(f"sector.{index}.material"):
                elasticity = (sector.material or self.material).any_elasticity(self.analysis.plane)
            sectors.append(MaterialSector(sector.angle, elasticity))
        faces = self.specimen.faces
        return Wedge(tuple(sectors), (faces[0], faces[1]) if faces else None, self.specimen.start)
