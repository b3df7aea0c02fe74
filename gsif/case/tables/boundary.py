"""The [[boundary]] tables of outlines and meshes."""

from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, TypeAdapter, WrapValidator, model_validator

from gsif.case.sections import Angle, Force, Length, Moment, Section, Stress, within
from specimens.base.errors import InputError
from specimens.custom.loading.boundary_selection import Path
from specimens.custom.loading.conditions import Condition

_PLACES = ("along", "at", "group")
_ACTIONS = ("fix", "displacement", "traction", "pressure", "force", "moment", "torque", "pin")
_TOTALS = {"force", "moment", "torque"}


def _two(value: object) -> Sequence[object]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError(f"it is {value!r}, but must be two values, as in [x, y].")
    return value


pair = BeforeValidator(_two)
Position = Annotated[tuple[Length, Length], pair]
#: Gmsh's groups may have a number for a name.
GroupName = Annotated[str, BeforeValidator(lambda name: str(name) if type(name) is int else name)]
Traction = Annotated[tuple[Stress, Stress], pair]


def _one_or_two(kind: Any, depth: int) -> WrapValidator:
    """Accept one value of that `kind`, or a pair of them for the two ends of a stretch.

    `depth` is 1 if a value is itself a list. A plain union would report each error for both forms.
    """

    @cache
    def adapter(varies: bool) -> TypeAdapter[Any]:
        return TypeAdapter(Annotated[tuple[kind, kind], pair] if varies else kind)

    def check(value: Any, _union: object) -> Any:
        inner = value[0] if depth and isinstance(value, list | tuple) and value else value
        return adapter(isinstance(inner, list | tuple)).validate_python(value)

    return WrapValidator(check)


class DisplacementSection(Section):
    """A prescribed displacement: `[x, y]`, or `{ y = 0.1 }` to leave the other direction free."""

    x: Length | None = None
    """The displacement along x, in mm. Without it, that direction is free."""
    y: Length | None = None
    """The displacement along y, in mm. Without it, that direction is free."""

    @model_validator(mode="before")
    @classmethod
    def _from_pair(cls, value: Any) -> Any:
        if value == {}:
            raise InputError("give x, y or both.")
        return value if isinstance(value, dict) else dict(zip("xy", _two(value), strict=True))


class BoundarySection(Section):
    """A [[boundary]] table: one place, and one support or load on it.

    A force, a moment and a torque may share a table. `rigid` may go with those, or with `fix`.
    """

    along: tuple[Position, ...] | None = None
    """A stretch of the boundary, from each of two or more points to the next. It follows the
    straight line between them if edges run that way, and otherwise goes the shorter way round.
    """
    at: Position | None = None
    """A point [x, y] on the boundary or inside the body, in mm."""
    group: GroupName | None = None
    """The name of a group of nodes or edges in the mesh file. An outline has no groups."""
    face: Literal["left", "right"] | None = None
    """One face of a crack, as seen from the first point of `along` towards the next. By default
    `along` takes both.
    """
    fix: Literal["x", "y", "xy"] | None = None
    """The axes along which the place cannot move."""
    displacement: DisplacementSection | None = None
    """A prescribed displacement [x, y], in mm. `{ y = 0.1 }` leaves x free."""
    traction: Annotated[Traction | tuple[Traction, Traction], _one_or_two(Traction, 1)] | None = (
        None
    )
    """A uniform stress vector [tx, ty], in MPa. Two vectors are the values at the first and the
    last point of `along`, between which it varies linearly.
    """
    pressure: Annotated[Stress | tuple[Stress, Stress], _one_or_two(Stress, 0)] | None = None
    """A stress normal to the boundary, in MPa, which pushes if it is positive. Two values are those
    at the first and the last point of `along`.
    """
    force: Annotated[tuple[Force, Force], pair] | None = None
    """The total force [fx, fy], in N, at a point or spread evenly along the place."""
    moment: Moment | None = None
    """The total moment on a straight stretch, in N mm, anticlockwise. It acts as a normal stress
    that is linear about the stretch's centroid.
    """
    torque: Moment | None = None
    """The total torque about +y on a body of revolution, in N mm. It acts as a shear stress that
    grows with the radius.
    """
    pin: Annotated[tuple[Force, Force], pair] | None = None
    """The total force [fx, fy] of a pin in a round hole, in N. `at` names the hole by its centre,
    or by any other point of it.
    """
    contact: Annotated[Angle, within(1, 180, "from 1° to 180°")] | None = None
    """The angle over which a `pin` bears, in degrees, from 1 to 180. The pressure falls as a cosine
    to zero at its ends. By default it is 180, as for a close fit.
    """
    rigid: bool | None = None
    """Whether the straight stretches move as one rigid grip. A force then acts at their
    centroid.
    """
    turns: bool | None = None
    """Whether a `rigid` grip may rotate. By default it may."""

    def _check(self) -> None:
        if self.turns is not None and not self.rigid:
            raise InputError("turns says whether a grip may rotate, and goes with rigid = true.")
        if self.contact and not self.pin:
            raise InputError("contact is the angle over which a pin bears, and goes with pin.")
        is_bare_grip = self.rigid and not self._given(_ACTIONS)
        for keys in [_PLACES] if is_bare_grip else [_PLACES, _ACTIONS]:
            if len(given := self._given(keys)) != 1 and not (given and {*given} <= _TOTALS):
                remedy = f", not {' and '.join(given)}: use a table for each" if given else ""
                raise InputError(f"give one of {', '.join(keys)}{remedy}.")
        if self.along is not None and len(self.along) < 2:
            raise InputError("along needs two or more points, as in [[0, 0], [7, 0]].")
        if self.face and self.along is None:
            raise InputError("face picks one face of a crack, and goes with along.")
        if self._varies and not self.along:
            raise InputError(
                "two values are for the first and last points of along. Give along, or one value."
            )

    def conditions(self, name: str) -> list[Condition]:
        """Return the table's conditions. The place of a `group` is left for the mesh to fill in."""
        place: Any = self.at or ()
        if self.along:
            place = Path(self.along[::-1] if self.face == "right" else self.along)
        actions = [self._action(kind) for kind in self._given(_ACTIONS)]
        if self.rigid:
            actions.insert(0, ("rigid", self.turns is not False))
        one_face, contact = self.face is not None, self.contact or 180.0
        return [Condition(place, kind, value, name, one_face, contact) for kind, value in actions]

    def _action(self, kind: str) -> tuple[Any, Any]:
        value = getattr(self, kind)
        if self.fix:
            return "displacement", tuple(0.0 if axis in self.fix else None for axis in "xy")
        if self.displacement:
            return kind, (self.displacement.x, self.displacement.y)
        return kind, value[::-1] if self._varies and self.face == "right" else value

    @property
    def _varies(self) -> bool:
        """Whether the traction or the pressure has a value for each end."""
        return isinstance(self.traction[0] if self.traction else self.pressure, tuple)

    def _given(self, keys: tuple[str, ...]) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]
