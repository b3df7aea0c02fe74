"""The criteria by name, and the application of one of them to a local state."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from criteria.prediction import Need, Prediction
from extraction.sharp.singular_state import SharpState
from extraction.state import LocalState
from specimens.base.catalogue import entry_names, load_entry
from specimens.materials.isotropic import Elasticity, Material

_RULES = "criteria.rules"
#: The criteria that give the verdict, in order of preference, unless the case names another.
DEFAULTS = ("ffm", "ffm-3d")
#: A crack whose plane twists farther than this runs more along a meridian than round the ring.
MOST_RING_TWIST = math.radians(50)
_MOST_REFINEMENTS = 5


@dataclass(frozen=True)
class Rule:
    """A criterion's name, what it needs of a place, and its function."""

    name: str
    needs: Need
    function: Callable[[LocalState, Material], Prediction]

    def estimate(self, state: LocalState, material: Material) -> Prediction:
        """Predict with the state as it stands, which solves no crack."""
        is_shared = state.load_count == 1 and self.needs & Need.STRESS
        if not (is_shared and isinstance(state, SharpState) and state.solved is None):
            return self._checked(state, self.function(state, material))
        # Without the full field, one prediction serves every load with this mix of modes.
        size = math.hypot(*state.gsifs[0].tolist()) or 1.0
        mix = tuple(float(f"{gsif / size:.12g}") for gsif in state.gsifs[0].tolist())
        unit = _for_mix(self, _unit_state(state.opening, mix, state.elasticity), material)
        return self._checked(state, replace(unit, load_factor=unit.load_factor / size))

    def refine(
        self, state: LocalState, material: Material, found: Prediction
    ) -> tuple[LocalState, Prediction]:
        """Solve cracks near the one that was `found`, and predict again, until the two agree."""
        for _ in range(_MOST_REFINEMENTS if self.needs & Need.CRACK_ENERGY else 0):
            if found.found[0] and found.angle is not None and found.length is not None:
                finer = state.refined(float(found.angle[0]), float(found.length[0]))
            elif found.reason == "crack-does-not-fit":  # The body may yield more than was thought.
                finer = state.refined(sum(state.directions) / 2, state.reach)
            else:
                break
            if finer is state:
                break
            state, found = finer, self.estimate(finer, material)
        return state, found

    def _checked(self, state: LocalState, found: Prediction) -> Prediction:
        faults = dict(state.out_of_range(found.load_factor, found.angle, found.length))
        if self.needs & Need.CRACK_ENERGY and found.twist is not None:
            faults["not-a-ring-crack"] = found.found & (np.abs(found.twist) > MOST_RING_TWIST)
        for code, is_outside in reversed(faults.items()):
            if is_outside.any():
                reason = code if is_outside[0] else found.reason
                found = replace(found, found=found.found & ~is_outside, reason=reason)
        return found


@cache
def rule(name: str) -> Rule:
    """Return the rule in the file of that name. One that declares nothing needs only stress."""
    entry = load_entry(_RULES, name, "criterion")
    return Rule(name, getattr(entry, "NEEDS", Need.STRESS), entry.predict)


def criterion_names(offered: Need = ~Need.EDGE) -> tuple[str, ...]:
    """Return the criteria that need no more than is `offered`: by default, those of a plate."""
    return tuple(name for name in entry_names(_RULES) if rule(name).needs in offered)


def predict(name: str, state: LocalState, material: Material) -> Prediction:
    """Return one criterion's prediction for each of the state's loads.

    Raises:
        DeclinedError: If none of the loads can have one.
    """
    chosen = rule(name)
    return chosen.refine(state, material, chosen.estimate(state, material))[1]


def deciding_criterion(factors: Mapping[str, float], preferred: Iterable[str | None]) -> str | None:
    """Return the first of the `preferred` or default criteria that answered, or the lowest."""
    answered = (name for name in (*preferred, *DEFAULTS) if name in factors)
    return next(answered, min(factors, key=factors.__getitem__, default=None))


@lru_cache(maxsize=256)
def _unit_state(
    opening: float, mix: tuple[float, ...], elasticity: Elasticity | None
) -> SharpState:
    return SharpState(opening, np.array([mix]), elasticity)


@lru_cache(maxsize=1024)
def _for_mix(chosen: Rule, state: SharpState, material: Material) -> Prediction:
    return chosen.function(state, material)
