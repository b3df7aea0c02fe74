"""A material table for places that also take orthotropic constants."""

from typing import Annotated

from gsif.case.materials.section import MaterialSection
from gsif.case.sections import Angle, Expansion, Number, Stress, positive
from specimens.base.errors import InputError
from specimens.materials.isotropic import Elasticity, Plane
from specimens.materials.orthotropic import Orthotropy

_IN_PLANE = ("E1", "E2", "G12", "nu12")
_ORTHOTROPIC = {*_IN_PLANE, "E3", "nu13", "nu23", "axis"}
_EXPANSIONS = ("expansion1", "expansion2", "expansion3")


class AnyMaterialSection(MaterialSection):
    """A material table that takes either isotropic or orthotropic constants."""

    E1: Annotated[Stress, positive] | None = None
    """Young's modulus along axis 1, in MPa. An orthotropic material needs `E1`, `E2`, `G12` and
    `nu12` in place of `E` and `nu`.
    """
    E2: Annotated[Stress, positive] | None = None
    """Young's modulus along axis 2, in MPa."""
    E3: Annotated[Stress, positive] | None = None
    """Young's modulus along axis 3, in MPa. That axis runs through the thickness, or round a body
    of revolution. Plane stress does not need it.
    """
    G12: Annotated[Stress, positive] | None = None
    """The shear modulus in the plane of axes 1 and 2, in MPa."""
    nu12: Number | None = None
    """Poisson's ratio for the contraction along axis 2 under a stress along axis 1."""
    nu13: Number | None = None
    """Poisson's ratio for the contraction along axis 3 under a stress along axis 1. Plane stress
    does not need it.
    """
    nu23: Number | None = None
    """Poisson's ratio for the contraction along axis 3 under a stress along axis 2. Plane stress
    does not need it.
    """
    axis: Angle | None = None
    """The angle of axis 1 from +x, in degrees. By default it is 0."""
    expansion1: Expansion | None = None
    """The thermal expansion along axis 1, per kelvin. By default it is `expansion`."""
    expansion2: Expansion | None = None
    """The thermal expansion along axis 2, per kelvin. By default it is `expansion`."""
    expansion3: Expansion | None = None
    """The thermal expansion along axis 3, per kelvin. By default it is `expansion`. Plane stress
    does not need it.
    """

    def _check(self) -> None:
        super()._check()
        given = self._orthotropic_constants()
        if given and self.E is not None:
            raise InputError(f"{min(given)} is for an orthotropic material, and E and nu are not.")
        if given and (missing := [name for name in _IN_PLANE if name not in given]):
            raise InputError(f"an orthotropic material also needs {', '.join(missing)}.")
        if not given and self.model_dump(include=set(_EXPANSIONS), exclude_none=True):
            raise InputError("an isotropic material has one expansion. Give it as `expansion`.")

    def expansions(self, plane: Plane) -> tuple[float, float, float]:
        """Return the expansions per kelvin along axes 1, 2 and 3. Each defaults to `expansion`."""
        own = [getattr(self, name) for name in _EXPANSIONS]
        one, two, three = (self.expansion if value is None else value for value in own)
        if plane == "stress" and three is None:
            three = 0.0  # the thickness is free to change, so it causes no stress
        if one is None or two is None or three is None:
            missing = _EXPANSIONS[[one, two, three].index(None)] if self.E1 else "expansion"
            raise InputError(
                f'load.temperature needs its {missing}. Add it, as in {missing} = "23 ppm/K".'
            )
        return one, two, three

    def any_elasticity(self, plane: Plane) -> Elasticity | Orthotropy:
        """Return the elastic constants, whether they are isotropic or orthotropic."""
        if given := self._orthotropic_constants():
            return Orthotropy(**given, plane=plane)
        if self.E is None or self.nu is None:
            raise InputError("give a name, or E and nu, or E1, E2, G12 and nu12.")
        return Elasticity(self.E, self.nu, plane)

    def _orthotropic_constants(self) -> dict[str, float]:
        return self.model_dump(include=_ORTHOTROPIC, exclude_none=True)
