"""A feature's failure loads when a change of temperature, or its weight, is held.

The feature is described again under other mixes of the load cases, so this serves every criterion
and every sort of feature, and a root's peak or a crack's path moves with the mix.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from criteria.solvers.constant_loads import solve_growing
from extraction.body.solving import SolvedNotches
from gsif.analysis.assembly import Described
from gsif.analysis.plane.assessment import chosen_criteria
from gsif.case.families.plane import PlaneCase
from gsif.results.notches.common import Failure
from gsif.results.notches.rounded import RootFailure, RoundedNotch
from gsif.results.notches.sharp import SharpNotch
from specimens.base.arrays import Array

Describe = Callable[[SolvedNotches, PlaneCase], Described]
# Where a criterion's range begins, its factor jumps past 1 by more than this.
_JUMP = 0.02
#: What a feature says of its criteria, beside their answers.
_OF_CRITERIA = ("stress_field", "untried", "is_pressed")


def describe_loaded(describe: Describe, solved: SolvedNotches, case: PlaneCase) -> Described:
    """The feature at the applied loads, with the factors on those that are scaled."""
    if solved.constant_and_growing[0].any():
        return _Held(describe, solved, case).described()
    described, warnings = describe(solved, case)
    if change := solved.growing_temperature:
        for key in {"criteria", "closed_form"} & set(vars(described)):
            vars(described)[key] = {
                name: replace(failure, temperature=failure.load_factor * change)
                for name, failure in vars(described)[key].items()
            }
    return described, warnings


def _broken_warnings(temperatures: dict[str, float | None]) -> list[str]:
    """For the criteria by which the held loads alone break a place."""
    if None in temperatures.values():
        return [f"the held loads alone have already broken it, by {', '.join(temperatures)}."]
    listed = ", ".join(f"at {change:.4g} K by {name}" for name, change in temperatures.items())
    return [f"the change of temperature alone has already broken it: {listed}."] * bool(listed)


@dataclass
class _Held:
    describe: Describe
    solved: SolvedNotches
    case: PlaneCase
    _known: dict[tuple[bytes, tuple[str, ...] | None], Described] = field(default_factory=dict)

    def described(self) -> Described:
        held, scaled = self.solved.constant_and_growing
        growing, doubts = self._under(scaled, None)
        if isinstance(growing, SharpNotch):  # one criterion alone might choose the other field
            analysis = self.case.analysis.model_copy(update={"stress_field": growing.stress_field})
            self.case = self.case.model_copy(update={"analysis": analysis})
        described, warnings = self._under(self.solved.weights, ())
        criteria, declined, warnings = {}, {}, list(warnings)
        for name in dict.fromkeys([*chosen_criteria(self.case), *growing.criteria]):
            factor = solve_growing(partial(self._factor, name), held, scaled)
            if factor == math.inf:
                declined[name] = growing.declined.get(name, "the growing loads never break it")
            elif factor and abs(self._factor(name, held + factor * scaled) - 1) > _JUMP:
                declined[name] = "with the held loads, its range begins only past its limit"
                warnings.append(f"no answer from {name}: {declined[name]}.")
            else:
                criteria[name] = self._failure(name, factor)
                warnings += self._doubts(held + factor * scaled, (name,))
        # Only the growing loads can say why there is no answer.
        warnings += self._doubts(scaled, None) if not criteria else []
        warnings += [text for text in doubts if text.startswith("no answer")]
        warnings += _broken_warnings(
            {n: f.temperature for n, f in criteria.items() if not f.load_factor}
        )
        shared = {key: value for key, value in vars(growing).items() if key in _OF_CRITERIA}
        vars(described).update(shared, criteria=criteria, declined=declined)
        if isinstance(described, RoundedNotch):
            vars(described)["closed_form"] = {}  # they know of one load only
        return described, list(dict.fromkeys(warnings))

    def _factor(self, name: str, weights: Array) -> float:
        # All the criteria start from each part of the load alone.
        is_part = any((weights == part).all() for part in self.solved.constant_and_growing)
        failure = self._under(weights, None if is_part else (name,))[0].criteria.get(name)
        return failure.load_factor if failure else math.inf

    def _failure(self, name: str, factor: float) -> Failure:
        held, scaled = self.solved.constant_and_growing
        described = self._under(held + factor * scaled, (name,) if factor else None)[0]
        failure, force, change = (
            described.criteria[name],
            self.case.force,
            self.solved.constant_temperature,
        )
        if isinstance(failure, RootFailure) and isinstance(described, RoundedNotch):
            failure = replace(failure, apparent_toughness=None, apparent_toughness_error=None)
            failure = replace(failure, point=described.peak_point, one_side_load_factor=None)
        return replace(
            failure,
            load_factor=factor,
            load=None if force is None else factor * force,
            temperature=failure.load_factor * change if change and not factor else None,
        )

    def _doubts(self, weights: Array, names: tuple[str, ...] | None) -> list[str]:
        """The warnings that come of those criteria."""
        warnings = self._under(weights, names)[1]
        return [text for text in warnings if text not in self._under(weights, ())[1]]

    def _under(self, weights: Array, names: tuple[str, ...] | None) -> Described:
        """With those criteria, or else the case's own."""
        if (key := (weights.tobytes(), names)) not in self._known:
            case = self.case
            if names is not None:
                analysis = case.analysis.model_copy(update={"criteria": names, "verdict": None})
                case = case.model_copy(update={"analysis": analysis})
            self._known[key] = self.describe(self.solved.under(weights), case)
        return self._known[key]
