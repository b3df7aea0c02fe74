"""Every combination of some keys' values, numbered without being listed."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice, product
from pathlib import Path
from typing import Any

from gsif.case.keys import Keys
from gsif.case.values import Values, parse_value, with_material_path
from gsif.workflows.batch.ranges import MOST_ROWS, count_values, expand
from gsif.workflows.batch.tasks import Task, needs_solve, split
from specimens.base.errors import InputError, error_context


class Grid:
    """The last key changes fastest from row to row. `fixed` values are in every row."""

    def __init__(self, keys: Keys, vary: Mapping[str, Any], fixed: Values) -> None:
        self.axes: dict[str, list[Any]] = {}
        self._fixed = fixed
        if not vary:
            raise InputError("a sweep needs a key to vary, as in --vary notch.opening=30,60,90.")
        given, self.size = {}, 1
        for name, values in vary.items():
            with error_context(f"cannot vary {name}"):
                given[name] = _sized(values)
                self.size *= count_values(values) if isinstance(values, str) else len(given[name])
            if self.size > MOST_ROWS:  # before any value is made, which takes seconds a million
                raise InputError(f"a sweep has at most {MOST_ROWS:,} rows. Take fewer values.")
        for name, values in given.items():
            with error_context(f"cannot vary {name}"):
                key = keys.resolve(name)
                if key in self.axes or key in fixed:
                    raise InputError(f"{key} is given twice. Keep one.")
                self.axes[key] = _values(values)
        self.labels = {key: keys.label(key) for key in self.axes}
        lengths = [len(values) for values in self.axes.values()]
        #: The rows from one of a key's values to its next.
        self.strides = {key: math.prod(lengths[n + 1 :]) for n, key in enumerate(self.axes)}

    def position(self, number: int, key: str) -> int:
        """Which of the key's values the row has."""
        return number // self.strides[key] % len(self.axes[key])

    def own_values(self, number: int) -> dict[str, Any]:
        return {key: values[self.position(number, key)] for key, values in self.axes.items()}

    def values(self, number: int) -> dict[str, Any]:
        return with_material_path({**self._fixed, **self.own_values(number)})

    def name(self, number: int) -> dict[str, str]:
        """The row's own values, in a form that finds it again in a later grid."""
        return {key: repr(value) for key, value in self.own_values(number).items()}

    def find(self, name: Mapping[str, str]) -> int | None:
        try:
            return sum(self._positions[key][name[key]] * self.strides[key] for key in self.axes)
        except KeyError:
            return None

    @cached_property
    def _positions(self) -> dict[str, dict[str, int]]:
        return {
            key: {repr(v): n for n, v in enumerate(values)} for key, values in self.axes.items()
        }

    def tasks(self, is_wanted: Callable[[int], bool]) -> Iterator[Task]:
        """The wanted rows, with those of one geometry together whatever the order of the keys."""
        shapes = [key for key in self.axes if needs_solve(key)]
        others = [key for key in self.axes if not needs_solve(key)]
        for first in self.offsets(shapes):
            numbers = (first + offset for offset in self.offsets(others))
            yield from split((n, self.values(n)) for n in numbers if is_wanted(n))

    def offsets(self, keys: list[str]) -> Iterator[int]:
        """The rows in which all other keys have their first value."""
        steps = [range(0, self.strides[k] * len(self.axes[k]), self.strides[k]) for k in keys]
        return map(sum, product(*steps))


def _sized(given: Any) -> Any:
    """The values in a form that has a length. An endless iterator is cut off past the limit."""
    if isinstance(given, str) or getattr(given, "ndim", 0) > 0:
        return given
    given = given.tolist() if hasattr(given, "tolist") else given
    return list(islice(given, MOST_ROWS + 1)) if isinstance(given, Iterable) else [given]


def _values(given: Any) -> list[Any]:
    if isinstance(given, str):
        return [parse_value(text) for text in expand(given)]
    values = given.tolist() if hasattr(given, "tolist") else given
    if not values:
        raise InputError("there are no values.")
    return [str(value) if isinstance(value, Path) else value for value in values]
