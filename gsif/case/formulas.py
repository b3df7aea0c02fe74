"""Named dimensions: [parameters], the formulas that use them, and the [limits] on them."""

import keyword
import math
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from gsif.case.arithmetic import calculate
from gsif.case.documents import as_input_error
from gsif.case.sections import LARGEST, Computed, Section
from gsif.case.values import flattened
from gsif.io import units
from specimens.base.catalogue import suggestion
from specimens.base.errors import InputError, require

# What these keys hold is text, even if it starts with "=".
_TEXT_KEYS = {"name", "description", "source", "file", "group", "kind"}


class Parameters(BaseModel):
    """The value of each named dimension, in mm, N, MPa and degrees."""

    model_config = ConfigDict(extra="allow", frozen=True, defer_build=True)


class Parameter(Section):
    """A parameter in its long form, with which a specimen file says how a case sets it."""

    value: Any = None
    """A number, a quantity or a formula. In a specimen file it is what `gsif new` prints, and its
    unit says what sort of quantity the key is.
    """
    choices: tuple[str, ...] = ()
    """The texts that the value may be. `"= NAME"` gives the text, and arithmetic uses its index in
    this list, counted from 0.
    """
    material: dict[str, Any] | str | None = None
    """A material in place of `value`, for a region's `material = "= NAME"`."""
    key: str | None = None
    """The key with which a case sets the parameter: in `[specimen]`, in `[load]` or in a table of
    its own. By default it is `specimen.NAME`.
    """
    note: str = ""
    """The comment that `gsif new` prints beside the key."""
    optional: bool = False
    """Whether a case may leave the key out, and get `value`. A material has no default, and may be
    left out only if formulas flatten its region.
    """
    signed: bool = False
    """Whether a length may be zero or negative. It always may if its `value` is."""


def parameters_of(tables: Mapping[str, Any]) -> dict[str, Parameter]:
    """Return each entry of the [parameters] table in its long form."""
    given = tables.get("parameters", {})
    require(isinstance(given, Mapping), "parameters must be a table, under a line [parameters].")
    found = {}
    for name, entry in given.items():
        require(
            str(name).isidentifier()
            and not keyword.iskeyword(name)
            and name not in ("pi", "force"),
            f"parameters: a formula could not use the name {name!r}. Use letters, digits and _, "
            "and none of pi, force, lambda, if, in, is, as, and, or.",
        )
        try:
            long_form = entry if isinstance(entry, Mapping) else {"value": entry, "optional": True}
            found[name] = Parameter.model_validate(long_form)
        except ValidationError as error:
            raise as_input_error(error).at(f"parameters.{name}") from None
    return found


def is_formula(value: object) -> bool:
    return isinstance(value, str) and value.lstrip().startswith("=")


def quantity_of(value: object) -> tuple[float, units.Dimension | None]:
    """Convert any quantity. Return its number, and its dimension if it has a unit."""
    number, unit = units.split_quantity(value)
    if not unit:
        return number, None
    for dimension in vars(units).values():
        if isinstance(dimension, units.Dimension):
            with suppress(InputError):
                return units.to_internal(value, dimension), dimension
    raise InputError(f"{unit!r} is not a known unit; capitals matter. A formula starts with =.")


class _KeyedError(InputError):
    """An error that already names its key, so the formulas that led to it add nothing to it."""


class Formulas:
    """Evaluates the formulas of one case. Each parameter is evaluated once, on first use."""

    def __init__(self, tables: Mapping[str, Any]) -> None:
        self._tables = tables
        self._entries = {
            # Python's parser treats look-alike letters, such as the two kinds of μ, as the same.
            unicodedata.normalize("NFKC", name): (f"parameters.{name}", entry)
            for name, entry in parameters_of(tables).items()
        }
        if isinstance(load := tables.get("load"), Mapping) and "force" in load:
            self._entries["force"] = "load.force", Parameter(value=load["force"])
        self._known = {"pi": Computed(math.pi)}
        self._pending: list[str] = []

    def evaluated(self) -> dict[str, Any]:
        """Check the [limits], and return the tables with a number in place of each formula."""
        self._check_limits()
        tables = {
            name: table if name in ("parameters", "limits") else self._evaluate(table, name)
            for name, table in self._tables.items()
        }
        if "parameters" in tables:
            tables["parameters"] = {
                key.partition(".")[2]: float(self._value_of(name))
                for name, (key, entry) in self._entries.items()
                if name != "force" and entry.material is None
            }
        return tables

    def uses_force(self, *names: str) -> bool:
        """Whether a formula in those tables depends on `load.force`."""

        values = flattened([self._evaluate(self._tables.get(name), name) for name in names])
        return any(isinstance(v, Computed) and "force" in v.sources for _, v in values)

    def _check_limits(self) -> None:
        limits = self._tables.get("limits", {})
        require(
            isinstance(limits, Mapping) and all(isinstance(text, str) for text in limits.values()),
            'each line under [limits] is a condition and its message: "a < W" = "a is too deep."',
        )
        for condition, message in limits.items():
            if not self._number(f"= {condition.lstrip('= ')}", "limits"):
                refusal = re.sub(
                    r"\{([^{}]+)\}", lambda m: f"{self._number('=' + m[1], 'limits'):.4g}", message
                )
                raise InputError(refusal or f"the limit {condition} does not hold.")

    def _evaluate(self, value: Any, key: str) -> Any:
        """Return a copy of the value under `key`, with every formula within it evaluated."""
        if isinstance(value, Mapping):
            return {
                k: v if k in _TEXT_KEYS else self._evaluate(v, f"{key}.{k}")
                for k, v in value.items()
            }
        if isinstance(value, list | tuple):
            return [self._evaluate(item, f"{key}.{index}") for index, item in enumerate(value)]
        if not is_formula(value):
            return value
        _, entry = self._entries.get(value.strip()[1:].strip(), ("", None))
        if entry and (entry.choices or entry.material is not None):
            return entry.value if entry.choices else entry.material
        return self._number(value, key)

    def _number(self, formula: str, key: str) -> Computed:
        """Evaluate one formula. An error names the `key` that holds it."""
        used: list[Computed] = []

        def value_of(name: str) -> float:
            used.append(self._value_of(name))
            return used[-1]

        try:
            number = calculate(formula.strip()[1:], value_of)
            require(abs(number) <= LARGEST, f"its value, {number:g}, is absurdly large.")
        except _KeyedError:
            raise
        except (InputError, RecursionError) as error:
            fault = error if isinstance(error, InputError) else "it is nested too deeply."
            raise _KeyedError(f"{key}: the formula {formula[:80]!r} is refused: {fault}") from None
        if formula.strip()[1:].strip().isidentifier():
            return used[0]
        return Computed(number + 0.0, frozenset().union(*(each.sources for each in used)))

    def _value_of(self, name: str) -> Computed:
        """Return the value of a name that a formula uses."""
        if name in self._known:
            return self._known[name]
        if name not in self._entries:
            require(name != "force", "force stands for load.force, which the case does not give.")
            names = [*self._entries, "pi"]
            raise InputError(f"{name!r} is not in [parameters]. {suggestion(name, names)}")
        if name in self._pending:
            cycle = " → ".join([*self._pending[self._pending.index(name) :], name])
            raise InputError(f"it depends on itself in a circle, {cycle}.")
        key, entry = self._entries[name]
        require(entry.material is None, f"{name} is a material, not a number.")
        self._pending.append(name)
        found = self._number(entry.value, key) if is_formula(entry.value) else _constant(entry, key)
        self._pending.pop()
        self._known[name] = Computed(found, found.sources | ({name} & {"force"}))
        self._known[name].dimension = found.dimension
        return self._known[name]


def _constant(entry: Parameter, key: str) -> Computed:
    """Return the value of a parameter that is no formula. A choice counts as its index."""
    try:
        if entry.choices:
            require(entry.value in entry.choices, suggestion(str(entry.value), entry.choices))
            return Computed(entry.choices.index(entry.value))
        number, dimension = quantity_of(entry.value)
    except InputError as error:
        raise _KeyedError(f"{key}: {error}") from None
    given = Computed(number, frozenset([dimension] if dimension else []))
    given.dimension = dimension
    return given


def with_formulas(checked: Any, written: Any) -> Any:
    """Return a checked case's values, with the formulas put back as they were `written`."""
    if not _formulas_in(written):
        return checked
    if isinstance(checked, dict) and isinstance(written, Mapping):
        keys = [key for key, item in written.items() if _formulas_in(item)]
        return checked | {key: with_formulas(checked.get(key), written[key]) for key in keys}
    if isinstance(checked, list) and isinstance(written, list) and len(checked) == len(written):
        return [with_formulas(*pair) for pair in zip(checked, written, strict=True)]
    return written


def _formulas_in(value: Any) -> list[str]:
    return [item for _, item in flattened(value) if is_formula(item)]


def mentions(value: Any, name: str) -> bool:
    """Whether a formula within the value uses the name."""
    return any(name in re.findall(r"\w+", formula) for formula in _formulas_in(value))
