"""The keys of a notch's profile, in [notch] and on a drawn boundary."""

from typing import Any, Literal

from pydantic import Field, model_validator

from gsif.case.arithmetic import FUNCTIONS
from gsif.case.sections import Angle, Extent, Opening, Section, Size
from specimens.base.arrays import Point
from specimens.base.errors import require
from specimens.standard.notches import NotchShape


class NotchProfile(Section):
    """The shape of a notch, wherever it is placed."""

    depth: Size
    """The distance from the face to the root, in mm. For a keyhole it runs to the far side of the
    hole.
    """
    opening: Opening
    """The angle of the gap between the flanks, in degrees, from 0 (a crack) to 179.9."""
    radius: Extent = 0.0
    """The root's radius, in mm; 0 is a sharp notch. The flanks are tangent to the root, so with
    `opening = 0` it is a U-notch.
    """
    ending: Literal["v", "keyhole"] | None = Field(None, alias="shape")
    """`"keyhole"` ends the notch in a hole of `radius`, centred where the flanks would meet. By
    default it is `"v"`.
    """

    @model_validator(mode="before")
    @classmethod
    def _in_lower_case(cls, table: Any) -> Any:
        if isinstance(table, dict) and isinstance(table.get("shape"), str):
            return table | {"shape": table["shape"].lower()}
        return table

    def _check(self) -> None:
        require(
            self.ending != "keyhole" or self.depth > 2 * self.radius,
            f"a keyhole's depth ({self.depth:g} mm) runs to the far side of its hole, so it must "
            f"be more than twice the radius ({self.radius:g} mm).",
        )

    @property
    def is_keyhole(self) -> bool:
        return self.ending == "keyhole" and self.radius > 0

    @property
    def shape(self) -> NotchShape:
        return NotchShape(self.depth, self.opening, self.radius, self.is_keyhole)


class DrawnNotch(NotchProfile):
    """A notch that starts at a point of an outline, or at the centre of a hole."""

    opening: Opening = 0.0
    """The angle of the gap between the flanks, in degrees, from 0 (a crack) to 179.9."""
    direction: Angle
    """The direction of the notch's axis into the material, in degrees anticlockwise from +x."""
    slot: Extent | None = None
    """The width of the gap at which the flanks turn parallel, in mm. Only a notch in an edge can
    have one.
    """

    @property
    def inwards(self) -> Point:
        """The unit vector along the axis, into the material."""
        return FUNCTIONS["cos"](self.direction), FUNCTIONS["sin"](self.direction)

    def tip(self, mouth: Point, sense: int = 1) -> Point:
        """Return the tip of the notch that starts at `mouth`. A `sense` of −1 reverses it."""
        (x, y), depth = self.inwards, sense * self.depth
        return mouth[0] + depth * x, mouth[1] + depth * y
