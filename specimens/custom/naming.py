"""The names that users give to notches, and the order in which results list them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from specimens.base.arrays import Point
from specimens.base.catalogue import suggestion
from specimens.base.errors import require
from specimens.custom.loading.boundary_selection import REACH
from specimens.geometry.curves import distance_to
from specimens.model.outline import Notch


@dataclass(frozen=True)
class Naming:
    """`points` pairs each name with a tip or a point on a root. The names in `order` come first."""

    points: tuple[tuple[str, Point], ...] = ()
    order: tuple[str, ...] = ()

    def applied(self, notches: Sequence[Notch], size: float) -> list[Notch]:
        """Name the notches. A name that several share is numbered, as in bore-1 and bore-2."""
        known = dict(self.points)
        for name in self.order:
            hint = suggestion(name, known) if known else 'Name one: { at = [x, y], name = "toe" }.'
            require(name in known, f"specimen.order: no point is named {name!r}. {hint}")
        names: dict[int, str] = {}
        for name, point in self.points if notches else ():
            gaps = [distance_to(notch.root or notch.tip, np.array(point)) for notch in notches]
            if min(gaps) < REACH * size:
                names.setdefault(int(np.argmin(gaps)), name)
        counts, seen = Counter(names.values()), Counter[str]()
        named = list(notches)
        for index, name in sorted(names.items()):
            seen[name] += 1
            rank = self.order.index(name) - len(self.order) if name in self.order else 0
            if counts[name] > 1:
                name += f"-{seen[name]}"
            named[index] = replace(named[index], name=name, rank=rank)
        return named
