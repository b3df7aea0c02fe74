"""Convert quantities, as people type them, to mm, N, MPa and degrees."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from numbers import Real
from pathlib import Path
from typing import Any

from specimens.base.errors import InputError

#: One MPa √m, the unit in which people give a toughness, in MPa √mm.
ROOT_METRE = math.sqrt(1000)


@dataclass(frozen=True)
class Dimension:
    """A sort of quantity, such as a length.

    Attributes:
        name: What error messages call it.
        unit: Its internal unit.
        example: A valid value, for error messages.
        allows_bare: Whether a number with no unit is accepted. It is not where the usual unit
            differs from the internal one.
    """

    name: str
    unit: str
    example: str
    allows_bare: bool = True

    @property
    def symbol(self) -> str:
        """The internal unit, as a column's heading shows it."""
        return self.unit.replace("deg", "°").replace("*mm^0.5", " √mm").replace("N*mm", "N mm")


LENGTH = Dimension("a length", "mm", "0.5 in")
FORCE = Dimension("a force", "N", "1.2 kN")
MOMENT = Dimension("a moment", "N*mm", "12 N*m")
STRESS = Dimension("a stress", "MPa", "2.3 GPa")
ANGLE = Dimension("an angle", "deg", "45 deg")
ENERGY_PER_AREA = Dimension("an energy per area", "N/mm", "384 J/m^2")
TEMPERATURE = Dimension("a change of temperature", "K", "-80 K")
EXPANSION = Dimension("an expansion per kelvin", "1/K", "23 ppm/K")
DENSITY = Dimension("a density", "t/mm^3", "2400 kg/m^3", allows_bare=False)
ACCELERATION = Dimension("an acceleration", "mm/s^2", "-9.81 m/s^2", allows_bare=False)
TOUGHNESS = Dimension("a toughness", "MPa*mm^0.5", "1.028 MPa*m^0.5", allows_bare=False)

_QUANTITY = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?)\s*\*?\s*(.*)", re.S)
_POWER = r"\^(?:\((-?[\d.]+)(?:/([1-9]))?\)|(-?[\d.]+)(?:/([1-9]))?)"
# A unit is a product or quotient of names, each with at most one power. Pint is given nothing else.
_FACTOR = r"[^\W\d]+(?:\^\(-?\d{1,2}(?:\.\d*)?\))?"
_UNIT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR}){{0,5}}")
# Loading pint takes a third of a short run, so these units are converted without it.
_QUICK_UNITS = {
    "m": ("mm", 1e3), "cm": ("mm", 10.0), "um": ("mm", 1e-3), "µm": ("mm", 1e-3),
    "in": ("mm", 25.4), "kN": ("N", 1e3), "Pa": ("MPa", 1e-6), "GPa": ("MPa", 1e3),
}  # fmt: skip
#: These units are recognised in upper or lower case, because headings are often typed in capitals.
COMMON = re.findall(
    r"\S+",
    "m mm cm um µm in inch deg degree degrees rad N kN daN lbf kgf kip Pa kPa MPa GPa psi ksi J",
)
_CAPITALS = {unit.casefold(): unit for unit in COMMON}
# Each pattern is replaced in turn, which brings a typed unit to the form that `_UNIT` matches.
_REWRITES = [
    ("℃", "°C"),
    ("℉", "°F"),
    (r"[°º]", "deg"),
    (r"deg\s+(?=[CF]\b)", "deg"),
    (r"^(?:1?\s*/|per\s)\s*([^\W\d]+)$", r"\1^-1"),
    ("⁻¹", "^-1"),
    (r"/\(?(m|in)\s*[ ·⋅*.-]\s*(K|deg[CF])\)?$", r"/\1/\2"),  # a data sheet's µm/m-°C
    (r"\*\*", "^"),
    (r"(?<=Pa)(?=m)", " "),
    (r"(?:√|sqrt)\s*(?:\(\s*(\w+)\s*\)|([^\W\d]+))", r" \1\2^0.5"),
    (r"\^?(?:½|¹[/ᐟ⁄]²)", "^0.5"),
    ("²", "^2"),
    (r"(?<=\d),(?=\d)", "."),
    (r"(?<=[^\W\d])(-?\d[\d./]*)", r"^\1"),
    (r"\s*([*/^])\s*", r"\1"),
    (r"\s*[·⋅×∙]\s*|(?<=[^\W\d])[.-](?=[^\W\d])", "*"),
    (r"(?<=[\w)])\s+(?=\w)", "*"),
]


def to_internal(value: object, dimension: Dimension) -> float:
    """Convert a number, or a text such as "2.3 GPa", to the internal unit of its dimension."""
    number, unit = split_quantity(value)
    if unit:
        return number * unit_factor(unit, dimension)
    if not dimension.allows_bare:
        raise InputError(
            f"{dimension.name} needs its unit, since metres and millimetres give different "
            f'numbers. Write it like "{dimension.example}".'
        )
    return number


def to_gsif(value: object, exponent: float) -> float:
    """Convert a GSIF to MPa mm^(1−α). Its unit's power may be (1-alpha), or a rounded number."""
    number, unit = split_quantity(value)
    if not unit:
        return to_internal(number, _gsif_dimension(1 - exponent))
    return number * _gsif_factor(unit, 1 - exponent)


def gsif_in_metres(gsif: float, exponent: float) -> float:
    """Convert a GSIF from MPa mm^(1−α) to MPa m^(1−α), the unit that papers use."""
    return gsif * 1e-3 ** (1 - exponent)


def split_quantity(value: object) -> tuple[float, str]:
    """Split a quantity into a finite number and the text of its unit, which may be empty."""
    if isinstance(value, Real) and not isinstance(value, bool):
        if isinstance(value, int) and value.bit_length() > 1000:
            raise InputError("it has hundreds of digits, and is not a finite number.")
        number, unit = float(str(value)), ""
    elif isinstance(value, str) and (parts := _QUANTITY.fullmatch(value.strip().replace("−", "-"))):
        if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", parts[1]):
            raise InputError(f"the comma in {value!r} can be read two ways. Use a decimal point.")
        number, unit = float(parts[1].replace(",", ".")), parts[2]
    else:
        raise InputError(f"{value!r} is not a number. Write one, with a unit in quotes if needed.")
    if not math.isfinite(number):
        raise InputError(f"{value!r} is not a finite number.")
    return number, unit


@lru_cache(maxsize=256)
def unit_factor(unit: str, dimension: Dimension) -> float:
    """Return the size of one `unit` in the internal unit of the dimension."""
    try:
        written = _normalised(unit)
        if "mPa" in written:
            raise InputError("mPa is a millipascal; a megapascal is MPa.")
        if written.casefold() in ("grad", "grads", "grade"):
            raise InputError(f"{unit!r} is a degree in German, but 0.9° in English.")
        if not _UNIT.fullmatch(written):
            raise InputError(f"{unit!r} cannot be read as a unit.")
        factor = _quick_factor(written, dimension) or _pint_factor(unit, dimension)
    except InputError as error:
        raise InputError(f'{error} Write {dimension.name} like "{dimension.example}".') from None
    # Rounding makes "9 cm" exactly equal to 90 mm.
    return float(f"{factor:.14g}")


def is_unit(text: str, *dimensions: Dimension) -> bool:
    """Whether the text is a unit of one of the `dimensions`: by default, those of a lab test."""
    for dimension in dimensions or (LENGTH, FORCE, STRESS, ANGLE, TOUGHNESS, ENERGY_PER_AREA):
        with suppress(InputError):
            return unit_factor(text, dimension) > 0
    return False


def with_usual_capitals(unit: str) -> str:
    """Give a unit its usual capitals, so that "MPA" becomes "MPa"."""
    return re.sub(r"[^\W\d]+", lambda word: _CAPITALS.get(word[0].casefold(), word[0]), unit)


def _quick_factor(written: str, dimension: Dimension) -> float | None:
    """Convert without pint. Return None unless `_QUICK_UNITS` lead to the internal unit."""
    if dimension == EXPANSION and written == "ppm/K":
        return 1e-6
    parts = [part.partition("^") for part in written.split("*")]
    terms = [(*_QUICK_UNITS.get(name, (name, 1.0)), caret + power) for name, caret, power in parts]
    if "*".join(name + power for name, _, power in terms) != _normalised(dimension.unit):
        return None
    return math.prod(size ** float(power.strip("^()") or 1) for _, size, power in terms)


def _pint_factor(unit: str, dimension: Dimension) -> float:
    import pint

    try:
        ratio = _registry().parse_expression(f"({_normalised(unit)})/({dimension.unit})")
        ratio = ratio.to_root_units()
    except (pint.PintError, AttributeError, ArithmeticError):
        raise InputError(f"{unit!r} is not a known unit; capitals matter.") from None
    if any(abs(power) > 1e-9 for power in ratio.dimensionality.values()):
        raise InputError(f"{unit!r} is not the unit of {dimension.name}.")
    return ratio.magnitude


def _gsif_dimension(power: float) -> Dimension:
    name = f"a GSIF with 1 − α = {power:.4f}"
    return Dimension(name, f"MPa*mm^{power:.12f}", "0.86 MPa*m^(1-alpha)", allows_bare=False)


@lru_cache(maxsize=256)
def _gsif_factor(unit: str, power: float) -> float:
    """Return the factor of a GSIF's unit, whose power may be within 0.005 of the exact one."""
    unit = re.sub(r"\(\s*1\s*[-−]\s*(?:alpha|α|lambda|λ)1?\s*\)", f"{power:.6f}", unit)
    printed = re.fullmatch(r"(.*)\^\((-?[\d.]+)\)", _normalised(unit))
    if printed and abs(float(printed[2]) - power) <= 0.005:
        unit = f"{printed[1]}^{power:.12f}"
    return unit_factor(unit, _gsif_dimension(power))


def _normalised(unit: str) -> str:
    """Rewrite a typed unit with `*` for each product and `^(decimal)` for each power."""
    for pattern, replacement in _REWRITES:
        unit = re.sub(pattern, replacement, unit)
    return re.sub(_POWER, _decimal_power, unit.strip())


def _decimal_power(power: re.Match[str]) -> str:
    try:
        return f"^({float(power[1] or power[3]) / float(power[2] or power[4] or 1):.12f})"
    except ValueError:
        return power[0]


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(str(Path(__file__).with_name("units.txt")))
