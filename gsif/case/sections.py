"""The base of a case's tables, and the types of their values."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    ValidationInfo,
    model_validator,
)

from gsif.case import units
from specimens.errors import InputError

# In mm, N and MPa, nothing real lies beyond these, and squares of them stay within range.
_LEAST, _MOST = 1e-12, 1e15


class Section(BaseModel):
    """A table of a case. An unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, table: Any) -> Any:
        for key in table if isinstance(table, dict) else ():
            if key not in cls.model_fields:
                raise UnknownKeyError(str(key), tuple(cls.model_fields))
        return table


class UnknownKeyError(ValueError):
    def __init__(self, key: str, known: tuple[str, ...]) -> None:
        super().__init__(key, known)
        self.key, self.known = key, known


def quantity(dimension: units.Dimension) -> BeforeValidator:
    def convert(value: object) -> float:
        number = units.to_internal(value, dimension)
        if abs(number) > _MOST:
            raise InputError(f"{number:g} {dimension.unit} is absurdly large. Check its unit.")
        return number

    return BeforeValidator(convert)


def within(least: float, most: float, meaning: str) -> AfterValidator:
    """Refuse a number outside [least, most]; `meaning` says what would be right."""

    def check(number: float) -> float:
        if not least <= number <= most:
            raise InputError(f"it is {number:g}, but must be {meaning}.")
        return number

    return AfterValidator(check)


def _plain_number(value: object) -> float:
    number, unit = units.split_quantity(value)
    if unit:
        raise InputError(f"{value!r} must be a plain number, with no unit.")
    return number


def _beside_case(path: Path, info: ValidationInfo) -> Path:
    return folder_of(info) / path.expanduser()


def folder_of(info: ValidationInfo) -> Path:
    """The folder that relative paths start from."""
    return Path((info.context or {}).get("folder", "."))


def _listed(value: object) -> object:
    """Lets `--set` give a list as `a,b`, and a list of one as its item."""
    if isinstance(value, str):
        return [part.strip() for part in value.split(",") if part.strip()]
    return [value] if isinstance(value, int | float) else value


positive = within(_LEAST, _MOST, f"positive, and at least {_LEAST:g}")
not_negative = within(0, _MOST, "zero or more")
listed = BeforeValidator(_listed)

Number = Annotated[float, BeforeValidator(_plain_number)]
Whole = Annotated[int, BeforeValidator(_plain_number)]
Length = Annotated[float, quantity(units.LENGTH)]
Size = Annotated[Length, positive]
Force = Annotated[float, quantity(units.FORCE)]
Stress = Annotated[float, quantity(units.STRESS)]
Angle = Annotated[float, quantity(units.ANGLE)]
Opening = Annotated[Angle, within(0, 179.9, "from 0° (a crack) to 179.9°")]
Toughness = Annotated[
    float,
    quantity(units.TOUGHNESS),
    positive,
    PlainSerializer(lambda number: f"{number!r} {units.TOUGHNESS.unit}"),
]
#: A path relative to the case file. Backslashes, as Windows writes them, work everywhere.
FilePath = Annotated[
    Path,
    BeforeValidator(lambda text: text.replace("\\", "/") if isinstance(text, str) else text),
    AfterValidator(_beside_case),
]
