"""The base of a case's tables, and the types of their values."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    GetCoreSchemaHandler,
    ValidationInfo,
    model_validator,
)
from pydantic_core import core_schema

from gsif.io import units
from gsif.io.files import resolve_path
from specimens.base.errors import InputError, require

# In mm, N and MPa, no real value lies beyond these limits, and their squares do not overflow.
_LEAST, LARGEST = 1e-12, 1e15


class Section(BaseModel):
    """A table of a case. An unknown key is an error."""

    # The docstring below each key is its description in the manual, whose generator reads it with
    # `ast`. Pydantic's `use_attribute_docstrings` is off, because it parses the source of every
    # table on import, which adds about 40 ms to each run.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, table: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in table if isinstance(table, dict) else ():
            if key not in known:
                raise UnknownKeyError(str(key), tuple(known))
        return table

    @model_validator(mode="after")
    def _checked(self) -> Self:
        self._check()
        return self

    def _check(self) -> None:
        """Raise `InputError` if the keys, each of them valid, do not go together."""


class UnknownKeyError(ValueError):
    def __init__(self, key: str, known: tuple[str, ...]) -> None:
        super().__init__(key, known)
        self.key, self.known = key, known


class Computed(float):
    """The value of a formula.

    `sources` holds the dimension of each parameter with a unit that went into it. It also holds
    "force" if the value depends on `load.force`.
    """

    sources: frozenset[object]
    #: It is known only for a parameter with a unit, and for a formula that is just such a name.
    dimension: units.Dimension | None = None

    def __new__(cls, number: float, sources: frozenset[object] = frozenset()) -> Self:
        computed = super().__new__(cls, number)
        computed.sources = sources
        return computed


@dataclass(frozen=True)
class Quantity:
    """Marks a number that may come with a unit, and converts it."""

    dimension: units.Dimension

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        schema = core_schema.no_info_before_validator_function(self._convert, handler(source))
        if not self.dimension.allows_bare:  # a saved case must give the unit too
            unit = self.dimension.unit
            schema["serialization"] = core_schema.plain_serializer_function_ser_schema(
                lambda number: f"{number!r} {unit}"
            )
        return schema

    def _convert(self, value: object) -> float:
        if isinstance(value, Computed) and value.dimension not in (None, self.dimension):
            assert value.dimension
            raise InputError(f"its parameter is {value.dimension.name}, not {self.dimension.name}.")
        if isinstance(value, Computed) and self.dimension in value.sources:
            return float(value)  # the unit that a toughness needs was given in [parameters]
        number = units.to_internal(value, self.dimension)
        if abs(number) > LARGEST:
            raise InputError(f"{number:g} {self.dimension.unit} is absurdly large. Check its unit.")
        return number


def within(least: float, most: float, meaning: str) -> AfterValidator:
    """Refuse a number outside [least, most]; `meaning` says what would be right."""

    def check(number: float) -> float:
        if not least <= number <= most:
            raise InputError(f"it is {number:g}, but must be {meaning}.")
        return number

    return AfterValidator(check)


def checked_by(check: Callable[[Any], object]) -> AfterValidator:
    """Refuse a value for which `check` raises `InputError`."""

    def checked(value: object) -> object:
        check(value)
        return value

    return AfterValidator(checked)


def must(is_valid: Callable[[Any], object], message: str) -> AfterValidator:
    """Refuse a value that is not valid, with that message."""
    return checked_by(lambda value: require(bool(is_valid(value)), message))


def _plain_number(value: object) -> float:
    number, unit = units.split_quantity(value)
    if unit:
        raise InputError(f"{value!r} must be a plain number, with no unit.")
    return number


def _from_case_folder(path: Path, info: ValidationInfo) -> Path:
    return resolve_path(str(path), folder_of(info))


def folder_of(info: ValidationInfo) -> Path:
    """Return the folder that relative paths start from."""
    return info.context["folder"] if info.context else Path()


def _listed(value: object) -> object:
    """Accept a list as the text `a,b`, as `--set` gives it, or as a single number."""
    if isinstance(value, str):
        return [part.strip() for part in value.split(",") if part.strip()]
    return [value] if isinstance(value, int | float) else value


positive = within(_LEAST, LARGEST, f"positive, and at least {_LEAST:g}")
listed = BeforeValidator(_listed)

Number = Annotated[float, BeforeValidator(_plain_number)]
Whole = Annotated[int, BeforeValidator(_plain_number)]
Length = Annotated[float, Quantity(units.LENGTH)]
Size = Annotated[Length, positive]
#: A length that may be zero.
Extent = Annotated[Length, within(0, LARGEST, "zero or more")]
Force = Annotated[float, Quantity(units.FORCE)]
Moment = Annotated[float, Quantity(units.MOMENT)]
Stress = Annotated[float, Quantity(units.STRESS)]
Angle = Annotated[float, Quantity(units.ANGLE)]
Temperature = Annotated[float, Quantity(units.TEMPERATURE)]
Expansion = Annotated[float, Quantity(units.EXPANSION)]
Opening = Annotated[Angle, within(0, 179.9, "from 0° (a crack) to 179.9°")]
Toughness = Annotated[float, Quantity(units.TOUGHNESS), positive]
Density = Annotated[
    float, Quantity(units.DENSITY), within(1e-15, 1e-6, "from 0.001 to 1,000,000 kg/m^3")
]
Acceleration = Annotated[
    float,
    Quantity(units.ACCELERATION),
    BeforeValidator(lambda value: f"0 {units.ACCELERATION.unit}" if value == 0 else value),
]
#: A path relative to the case file.
FilePath = Annotated[Path, AfterValidator(_from_case_folder)]
