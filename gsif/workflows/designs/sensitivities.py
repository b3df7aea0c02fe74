"""The per cent by which a result changes for one per cent in each dimension and constant."""

import math
import re
from contextlib import suppress

from gsif.case.model import Case
from gsif.case.values import Values, flattened
from gsif.io.units import split_quantity
from gsif.workflows.batch.limits import with_unit
from gsif.workflows.designs.trials import Trials, number_of
from specimens.base.errors import InputError

_FACTOR = 1.003
# A point's coordinate is left out: one per cent of it depends on where the origin is.
_DIMENSIONS = re.compile(
    r"parameters\.\w+|(specimen|notch|load|material)\.\w+|specimen\.semi_axes\.\d"
    r"|(region\.\d+\.material|interface\.\d+)\.\w+"
)


def sensitivities(trials: Trials, found: Values, case: Case, path: str) -> dict[str, float | None]:
    """Slopes of the logarithms, the greatest first. None where neither side answers.

    They are exact for a power law, and otherwise good to about 0.005. A key that is zero, or that
    a formula gives, has none.
    """
    given = _adjustable(case, found)
    slopes: dict[str, float | None] = dict.fromkeys(given)
    for factor in (_FACTOR, 1 / _FACTOR):  # the second where the first oversteps a limit
        keys = [key for key, slope in slopes.items() if slope is None]
        rows = [{**found, key: with_unit(given[key][0] * factor, given[key][1])} for key in keys]
        centre, *moved = (number_of(outcome, path) for outcome in trials.solve([found, *rows]))
        for key, number in zip(keys, moved, strict=True):
            slopes[key] = math.log(number / centre, factor) if number * centre > 0 else None
    return dict(sorted(slopes.items(), key=lambda item: -round(abs(item[1] or 0), 3)))


def _adjustable(case: Case, found: Values) -> dict[str, tuple[float, str]]:
    """Each key's number and unit."""
    keys = {}
    given = {key.removesuffix(".value"): cell for key, cell in flattened(case.to_dict())}
    for key, cell in {**given, **found}.items():
        is_count = isinstance(cell, int) and not key.startswith("parameters.")
        is_text = key.endswith((".name", ".description", ".source", ".file"))
        if key in found or (_DIMENSIONS.fullmatch(key) and not (is_count or is_text)):
            with suppress(InputError):  # a formula, or a choice of words
                keys[key] = split_quantity(cell)
    return {key: quantity for key, quantity in keys.items() if quantity[0]}
