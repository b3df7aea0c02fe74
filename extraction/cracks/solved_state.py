"""The local state of any notch from the full field: the solved stress, and solved cracks.

A crack's energy is first that of the solved stress on a crack in an endless wedge, which takes no
solve and carries all of the quick change with length and direction. The real body differs from that
wedge by a factor that changes slowly, and one or two solved cracks near the answer give it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from extraction.cracks.ladder import Rung
from extraction.cracks.path import CrackPath, Origin
from extraction.sharp.wedge_crack import EndlessWedge
from extraction.state import LocalState, Part, Paths, opening_stress
from specimens.base.arrays import Array
from specimens.materials.interface import Interface

# Where the direction is to be found, polynomials in the angle join seven paths this far apart.
_SPACING, _PATHS = math.radians(8), 7
_MOST_PATHS, _WIDE_ZONE = 11, 0.05  # A fan widens if read beyond this share of a notch's size.
_STRAIGHT = math.radians(0.25)  # A peak this near to the straight path is taken to be on it.
_RUNG = math.log(2) / 4  # Cracks are solved at these steps of ln l, so that criteria share them.
# The most that the factor may be off by, away from its solved crack. A load is off by half of it.
_ENERGY_ERROR = 1e-3
# What interpolating along a path or integrating over a control area may add to a load's error, and
# what interpolating between directions may add.
_TABLE_ERROR, _FAN_ERROR = 3e-4, 2e-3
# Up to this difference from the wedge, the factor's change with the angle turns no crack by 1°.
_SMALL_FACTOR = 0.02
_MOST_LOGARITHM = 12.0  # Only a path that the load leaves idle differs from the wedge by more.


def path_angles(
    origin: Origin,
    weights: Array,
    distance: float,
    limits: tuple[float, float],
    straight: float | None = None,
) -> tuple[float, ...]:
    """Return a fan of paths, within `limits`, about the greatest tension at a `distance`.

    If that lies on the `straight` path, return that path alone.
    """
    angles, stress, room = origin.scan(limits, distance)
    tensions = opening_stress(stress @ weights)
    row = min(max(int(tensions.argmax()), 1), len(angles) - 2)
    before, middle, after = tensions[row - 1 : row + 2].tolist()
    bend = 2 * middle - before - after
    step = np.clip((after - before) / (2 * bend), -1, 1) if bend > 0 else 0.0
    best, half = angles[row] + step * (angles[1] - angles[0]), _SPACING * (_PATHS // 2)
    if straight is not None and abs(best - straight) < _STRAIGHT:
        return (straight,)
    # A fan reaches only as far as its shortest path, so it keeps clear of what is near by.
    cramped = np.flatnonzero(room < min(0.7 * room[row], 20 * distance))
    first = angles[cramped[cramped < row].max(initial=-1) + 1]
    last = angles[cramped[cramped > row].min(initial=len(angles)) - 1]
    if last - first < _SPACING:
        return (float(first + last) / 2,)
    if last - first < 2 * half:
        return tuple(np.linspace(first, last, _PATHS).tolist())
    # Whole steps let like loads and materials share their paths.
    bests = [best]
    if distance > _WIDE_ZONE * origin.notch.size:
        # Over so long a path the best direction turns, and a mean stress feels the nearer part.
        bests.append(
            angles[opening_stress(origin.scan(limits, distance / 4)[1] @ weights).argmax()]
        )
    centres = np.clip(_SPACING * np.round(np.divide(bests, _SPACING)), first + half, last - half)
    count = min(_PATHS + round(np.ptp(centres) / _SPACING), _MOST_PATHS)
    return tuple(np.linspace(centres.min() - half, centres.max() + half, count).round(12).tolist())


@dataclass(frozen=True)
class Correction:
    """The logarithm of the body's mean release rate over the wedge's, from solved cracks.

    The cracks are of one `length`, at one or two `angles`, where it has those `values`. It changes
    with ln l at a `slope`, and as a `power` of l. `doubt` is how far that power may be off.
    """

    length: float
    angles: tuple[float, ...]
    values: tuple[float, ...]
    slope: float
    power: float
    doubt: float
    rung: Rung

    def at(self, angles: Array, length: Array) -> tuple[Array, Array]:
        """Return the logarithm and its slope, which are kept level far from the solved cracks."""
        steps = np.minimum(np.log(length / self.length), 1.5)
        growth = np.exp(np.minimum(self.power * steps, 3.0))
        value = self.values[0] + self.slope * (growth - 1) / self.power
        if len(self.angles) == 2:
            share = (angles - self.angles[0]) / (self.angles[1] - self.angles[0])
            value = value + share * (self.values[1] - self.values[0])
        return np.clip(value, -_MOST_LOGARITHM, _MOST_LOGARITHM), self.slope * growth

    def is_level(self, angle: float, length: float) -> bool:
        """Whether it is so small that it holds at that angle too.

        In a radian, it changes by less than its own size.
        """
        size = abs(float(self.at(np.array(angle), np.array(length))[0]))
        return size < _SMALL_FACTOR and size * abs(angle - self.angles[0]) <= _FAN_ERROR

    def error(self, length: float) -> float:
        return abs(self.slope) * self.doubt * math.log(length / self.length) ** 2 / 2


@dataclass(frozen=True, eq=False)
class SolvedState(LocalState):
    """A notch under `weights` of its load cases, with one path or a fan of them at `angles`.

    Attributes:
        wedge: The endless wedge that the place is most like.
        density: Gives the mean energy density within a radius.
        typical_length: A length in the middle of the criteria's, for a crack that serves them all.
        handedness: It is −1 if the origin is a mirror image of the notch.
        twinned: Whether cracks start at all the images together.
        interface: The constants of the interface that the one path follows, if it does.
        side: The side of an interface on which a path beside it runs, as for `CrackPath`.
        correction: What the solved cracks have shown so far.
    """

    origin: Origin
    weights: Array
    angles: tuple[float, ...]
    wedge: EndlessWedge
    density: Callable[[float, Part], float]
    typical_length: float = 0.0
    handedness: float = 1.0
    twinned: bool = True
    interface: Interface | None = None
    side: int = 0
    correction: Correction | None = None

    @cached_property
    def crack_paths(self) -> list[CrackPath]:
        return [self.origin.path(angle, self.side) for angle in self.angles]

    @property
    def directions(self) -> tuple[float, float]:
        first, last = sorted(self.handedness * self.angles[end] + 0.0 for end in (0, -1))
        return first, last

    @cached_property
    def reach(self) -> float:
        return min(path.reach for path in self.crack_paths)

    @property
    def method_error(self) -> float:
        error = _TABLE_ERROR + (_FAN_ERROR if len(self.angles) > 1 else 0.0)
        if found := self.correction:
            error += _ENERGY_ERROR / 2 + found.rung.bound
        return error

    def paths(self, angles: Array) -> "SolvedPaths":
        return SolvedPaths(self, angles)

    def mean_energy_density(self, radius: float, part: Part = "in-plane") -> Array:
        return np.array([0.0 if part == "mode-ii" else self.density(radius, part)])

    def refined(self, angle: float, length: float) -> Self:
        own = self.handedness * angle
        paths = sorted(self.crack_paths, key=lambda path: abs(path.angle - own))[:2]
        known, scale = self.correction, self.origin.radius or self.origin.notch.size
        if known is None and max(length, self.typical_length) < 0.1 * scale:
            # One crack in the middle of a fan often serves all the criteria.
            middle, typical = self.crack_paths[len(self.angles) // 2], self.typical_length or length
            known = self._solved([middle], typical)
            if not known.is_level(own, length):
                known = self._solved(paths, typical)
        is_near = known and (
            abs(own - np.mean(known.angles)) <= 0.75 * _SPACING or known.is_level(own, length)
        )
        if known is not None and known.error(length) <= _ENERGY_ERROR:
            length = known.length
        if known and is_near and self._rung_length(length) == known.length:
            return self if known is self.correction else replace(self, correction=known)
        return replace(self, correction=self._solved(paths, length))

    def _rung_length(self, length: float) -> float:
        shortest = self.crack_paths[0].ladder(self.twinned).shortest
        nearest = math.exp(_RUNG * round(math.log(max(length, shortest)) / _RUNG))
        return self.reach if max(length, nearest) >= self.reach else nearest

    def _solved(self, paths: list[CrackPath], length: float) -> Correction:
        """Solve the first path's crack, and the second's too if the body differs much."""
        length, found = self._rung_length(length), []
        wedge = replace(self, correction=None)
        for path in paths:
            rung = path.ladder(self.twinned).rung(length)
            mean, end = rung.under(self.weights)
            on_path = wedge.paths(np.array([[self.handedness * path.angle]]))
            own_mean, own_end = on_path.rates(np.array([[length]]))[:, 0, 0]
            slope = rung.growth * (end / mean - 1) - (own_end / own_mean - 1)
            found.append(
                (path.angle, math.log(mean / own_mean), float(np.clip(slope, -2, 2)), rung)
            )
            if abs(found[0][1]) < _SMALL_FACTOR:
                break
        angles, values, slopes, rungs = zip(*found, strict=True)
        # The factor tends to 1 for a short crack, so its value and its slope give its power.
        power = float(np.clip(slopes[0] / (values[0] or 1e-9), -1, 2)) or 1e-3
        expected = 1.0 if self.origin.radius else 2 * self.origin.exponent
        doubt = float(np.clip(abs(power - expected), 0.1, 0.5))
        return Correction(length, angles, values, slopes[0], power, doubt, rungs[0])

    @cached_property
    def stress_tables(self) -> tuple[Array, Array]:
        """The stresses and the mean stresses, each as (distance, path, component)."""
        count = min(len(path.distances) for path in self.crack_paths)
        tables = np.array([(p.stresses[:count], p.mean_stresses[:count]) for p in self.crack_paths])
        signs = np.array([1, 1, self.handedness, 1, self.handedness, 1])[: tables.shape[3]]
        stresses, means = (tables @ self.weights * signs).transpose(1, 2, 0, 3)
        return np.ascontiguousarray(stresses), np.ascontiguousarray(means)

    @cached_property
    def energy_table(self) -> Array:
        """The wedge's two release rates over the length, as (distance, path, 2)."""
        count = len(self.stress_tables[0])
        tables = np.stack([path.energies(self.wedge)[:count] for path in self.crack_paths], axis=1)
        return tables @ self.weights @ self.weights


@dataclass(frozen=True, eq=False)
class SolvedPaths(Paths):
    state: SolvedState
    angles: Array
    _stencils: dict[tuple[object, ...], tuple[Array, Array]] = field(default_factory=dict)

    def stress(self, length: Array) -> Array:
        return self._read(self.state.stress_tables[0], length)

    def mean_stress(self, length: Array) -> Array:
        return self._read(self.state.stress_tables[1], length)

    def release_rate(self, length: Array) -> Array:
        return self.rates(length)[1]

    def mean_release_rate(self, length: Array) -> Array:
        return self.rates(length)[0]

    def tension(self, stress: Array) -> Array:
        interface = self.state.interface
        return interface.equivalent(stress) if interface else opening_stress(stress)

    def twist(self, stress: Array) -> Array | None:
        return None if self.state.interface else super().twist(stress)

    def rates(self, length: Array) -> Array:
        """Return E′ times the mean release rate, and E′ G, on a first axis."""
        state = self.state
        table = self._read(state.energy_table, length)
        mean, end = table[..., 0] * length, table[..., 1] * length
        if found := state.correction:
            logarithm, slope = found.at(state.handedness * self.angles, length)
            # A ring's area is not in proportion to its length.
            growth = 1 + (found.rung.growth - 1) * np.minimum(length / found.length, 2)
            factor = np.exp(logarithm)
            mean, end = factor * mean, factor * (mean + (end - mean + slope * mean) / growth)
        return np.maximum([mean, end], 1e-150)

    def _read(self, table: Array, length: Array) -> Array:
        # A search reads the stress and the energy at the same lengths, with the same weights.
        if (key := (length.shape, length.tobytes())) not in self._stencils:
            rows, weights = self.state.origin.stencil(length, len(table))
            weights = weights[..., None] * self._shares[..., None, :]
            self._stencils[key] = rows, weights.reshape(*weights.shape[:-2], 1, -1)
        rows, weights = self._stencils[key]
        return (weights @ table.take(rows, 0).reshape(*length.shape, -1, table.shape[-1]))[
            ..., 0, :
        ]

    @cached_property
    def _shares(self) -> Array:
        """Each path's share (…, path) in the polynomial through all of them."""
        nodes = np.array(self.state.angles)
        others = ~np.eye(len(nodes), dtype=bool)
        gaps = (self.state.handedness * self.angles)[..., None, None] - nodes
        return np.where(others, gaps / np.where(others, nodes[:, None] - nodes, 1), 1).prod(axis=-1)
