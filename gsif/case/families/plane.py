"""The base class of every case that is solved on a plane section."""

from abc import abstractmethod
from typing import Self

from gsif.case.materials.section import MaterialSection
from gsif.case.model import Case
from gsif.case.sections import Section
from specimens.model.outline import Specimen


class PlaneCase(Case):
    """A case whose body is solved in the plane. A kind only has to build its specimen."""

    @abstractmethod
    def build_specimen(self) -> Specimen: ...

    def region_material(self, index: int) -> MaterialSection:
        """Return the material of a region of the outline, in a kind that has a `region` list."""
        material: MaterialSection = vars(self)["region"][index].material
        return material

    def material_key(self, index: int | None) -> str:
        """Return the key of a region's material, or of the main material for None."""
        return "material" if index is None else f"region.{index}.material"

    def without_radius(self, notch: Section) -> Self:
        """Return the case with its `notch` table made sharp, and with no criteria to apply."""
        sharp = notch.model_copy(update={"radius": 0.0})
        analysis = self.analysis.model_copy(update={"criteria": ()})
        return self.model_copy(update={"notch": sharp, "analysis": analysis})

    def in_region(self, index: int | None) -> Self:
        """Return the case with a region's material as its `material`. None is the main one."""
        if index is None:
            return self
        return self.model_copy(update={"material": self.region_material(index)})
