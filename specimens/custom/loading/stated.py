"""A drawing's conditions one by one, as their user named them."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from specimens.base.arrays import left_of, unit
from specimens.base.diagnostics import Diagnostic, diagnose, warning_texts
from specimens.base.errors import require
from specimens.custom.loading.conditions import Condition, covers, with_conditions
from specimens.geometry.curves import distance_to
from specimens.geometry.network import WELD
from specimens.model.loads import BoundaryLoad, Force
from specimens.model.outline import Outline, Support

_ALONG = np.linspace(0.02, 0.98, 13)


def stated_conditions(
    bare: Outline, conditions: Sequence[Condition], thickness: float, has_other_load: bool
) -> tuple[tuple[Outline, ...], list[Diagnostic]]:
    """Return the `bare` outline under each named condition alone.

    Also return a warning for each load that does no work.
    """
    stated = {
        name: with_conditions(bare, list(own), thickness)
        for name, own in groupby(conditions, lambda condition: condition.name)
    }
    supports = [s for one in stated.values() for s in one.supports if isinstance(s, Support)]
    loaded = [name for name, one in stated.items() if one.loads[0]]
    idle = [
        name
        for name in loaded
        if all(
            isinstance(load, BoundaryLoad) and _is_on_support(load, supports, WELD * bare.size)
            for load in stated[name].loads[0]
        )
    ]
    # A name is a key of the case, which a remark may follow.
    warnings = [diagnose("load-on-support", name.split()[0], name=name) for name in idle]
    require(
        not idle or has_other_load or len(idle) < len(loaded),
        f"{' '.join(warning_texts(warnings))} Nothing else loads the body: free that direction, "
        "or move the load.",
    )
    return tuple(stated.values()), warnings


def _is_on_support(load: BoundaryLoad, supports: Sequence[Support], slack: float) -> bool:
    """Tell whether every component of the load is constrained wherever it acts."""
    place = load.place
    if isinstance(place, tuple):
        assert isinstance(load, Force)
        tractions = np.array([load.vector])
        acting = [[s for s in supports if distance_to(s.place, np.array(place)) < slack]]
    else:
        acting = [[s for s in supports if covers(s.place, place, t, slack)] for t in _ALONG[:1]]
        if not acting[0]:
            return False
        acting += [[s for s in supports if covers(s.place, place, t, slack)] for t in _ALONG[1:]]
        normals = -left_of(unit(place.velocity(_ALONG))) * np.ones((len(_ALONG), 1))
        tractions = load.traction(place.point(_ALONG), normals)
    constrained = [[any(axis in s.axes for s in some) for axis in (0, 1)] for some in acting]
    return bool((constrained | (np.abs(tractions) <= 1e-12 * np.abs(tractions).max())).all())
