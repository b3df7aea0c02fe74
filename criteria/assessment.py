"""The one road to failure: a site offers candidate cracks, and `assess` puts each rule to them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from criteria.catalogue import Rule
from criteria.prediction import MissingConstantError, Need, Prediction, fracture_constants
from criteria.solvers.constant_loads import solve_growing
from criteria.solvers.coupled import mean_stress
from extraction.state import DeclinedError, LocalState, OutOfRangeError
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.materials.isotropic import Material

#: The reasons that say that a rule's length is too great for the place.
TOO_LONG = ("length-does-not-fit", "crack-does-not-fit")
_LACKING = {
    Need.CRACK_ENERGY: "needs-crack-energy",
    Need.POINT_DENSITY: "needs-plane-bulk",
    Need.MEAN_DENSITY: "needs-control-area",
    Need.INTENSITY: "needs-sharp-notch",
    Need.EDGE: "needs-edge",
}
#: Loads that differ by less than this share differ by their error alone, and so are alike.
ALIKE = 3e-4
# Where a criterion's range begins, its factor jumps past 1 by more than this.
_JUMP = 0.02
_FAR = 4.0


@dataclass(frozen=True, eq=False)
class Candidate:
    """One way for a site to crack: a local state, and the constants that resist it.

    Attributes:
        name: What tells it from the site's other candidates.
        allowance: The most that solved cracks may lower its estimated load by, as a ratio.
        turn: The angle from the site's e1 to the state's, in radians.
    """

    state: LocalState
    material: Material
    name: str = ""
    allowance: float = math.inf
    turn: float = 0.0

    def least_factor(self) -> float:
        """Return a lower bound on the factor of any crack that is longer than the state's reach."""
        angles = np.linspace(*self.state.directions, 5)[None]
        stress = mean_stress(self.state.paths(angles), np.full((1, 5), self.state.reach)).max()
        return fracture_constants(self.material)[0] / float(stress) if stress > 0 else math.inf


@dataclass(frozen=True, eq=False)
class Outcome:
    """A rule's answer at a site.

    Attributes:
        load_factor: The multiple of the growing loads at failure. It is 0 if the constant loads
            have broken the site, and the `prediction` then gives the multiple of those.
        weights: The mix of the load cases that the `prediction` is for.
        row: Which of the prediction's loads is the weakest, as along an edge.
        others: The predictions' factors for all the candidates that were refined, by name.
        too_long: The candidates that have no answer because their crack would not fit.
    """

    load_factor: float
    weights: Array
    candidate: Candidate
    prediction: Prediction
    row: int = 0
    others: dict[str, float] = field(default_factory=dict)
    too_long: Sequence[Candidate] = ()

    @property
    def length(self) -> float | None:
        return self._pick(self.prediction.length)

    @property
    def angle(self) -> float | None:
        angle = self._pick(self.prediction.angle)
        return None if angle is None else angle + self.candidate.turn

    @property
    def twist(self) -> float | None:
        return self._pick(self.prediction.twist)

    def _pick(self, values: Array | None) -> float | None:
        return None if values is None else float(values[self.row])


class Site(ABC):
    """A place that can fail: a tip, a root, a junction or an edge."""

    #: What its candidates' states can give to a rule.
    offers: Need
    #: Whether it lacks a constant only by the user's oversight. A joint may lack some on purpose.
    expects_constants = True
    #: The reasons for declining that need no warning here.
    harmless: tuple[str, ...] = ()
    #: The needs of the rules that are tried here when a case names none.
    usual = ~Need.EDGE

    @abstractmethod
    def candidates(self, needs: Need, weights: Array) -> Sequence[Candidate]:
        """Return the ways to crack under that mix of the load cases, or raise `DeclinedError`."""

    def refusal(self, lacking: Need) -> DeclinedError:
        """Return the reason why a rule with a need that the site lacks has no answer."""
        return OutOfRangeError(next(code for need, code in _LACKING.items() if need & lacking))

    def weakest_row(self, found: Prediction) -> int:
        """Return the row of a prediction that counts. Only an edge has several."""
        return 0

    def check(self, outcome: Outcome) -> None:
        """Raise `DeclinedError` if the outcome does not hold here."""
        return

    def cautions(self, needs: Need, outcome: Outcome) -> Iterator[Diagnostic]:
        """Yield what makes an outcome doubtful."""
        yield from ()


@dataclass(frozen=True, eq=False)
class Assessment:
    """Each rule's outcome at a `site`, or the reason why it has none."""

    site: Site
    outcomes: dict[str, Outcome]
    declined: dict[str, DeclinedError]
    cautions: Sequence[Diagnostic]


def first_least(factors: Sequence[float]) -> int:
    """Return the index of the least load factor, or of the first that is alike to it."""
    return next(i for i, factor in enumerate(factors) if factor <= min(factors) * (1 + ALIKE))


def assess(site: Site, rules: Iterable[Rule], constant: Array, growing: Array) -> Assessment:
    """Judge a site by each rule, while the `constant` loads stay and the `growing` ones grow.

    Both are weights of the load cases.
    """
    outcomes, declined, cautions = {}, {}, dict[str, list[tuple[float, str, Diagnostic]]]()
    for rule in rules:
        try:
            if lacking := rule.needs & ~site.offers:
                raise site.refusal(lacking)
            outcomes[rule.name] = found = _at_failure(site, rule, constant, growing)
        except DeclinedError as error:
            declined[rule.name] = error.with_traceback(None)
            continue
        for one in dict.fromkeys((*found.prediction.cautions, *site.cautions(rule.needs, found))):
            cautions.setdefault(one.code, []).append((found.length or 0.0, rule.name, one))
    # Rules that share a caution are named together, with the values of the longest crack.
    merged = [
        diagnose(code, **dict(max(alike)[2].values), names=[name for _, name, _ in alike])
        for code, alike in cautions.items()
    ]
    return Assessment(site, outcomes, declined, merged)


def _at_failure(site: Site, rule: Rule, constant: Array, growing: Array) -> Outcome:
    if not constant.any():
        return _weakest(site, rule, growing)

    @cache
    def under(weights: tuple[float, ...]) -> Outcome | DeclinedError:
        try:
            # Far from failure, the search for the factor needs no solved crack.
            return _weakest(site, rule, np.array(weights), _FAR)
        except OutOfRangeError as error:
            return error

    def factor_under(weights: Array) -> float:
        found = under(tuple(weights))
        return found.load_factor if isinstance(found, Outcome) else math.inf

    factor = solve_growing(factor_under, constant, growing)
    found = under(tuple(growing if factor == math.inf else constant + factor * growing))
    if factor == math.inf:
        raise found if isinstance(found, DeclinedError) else OutOfRangeError("never-breaks")
    if isinstance(found, DeclinedError) or (factor and abs(found.load_factor - 1) > _JUMP):
        raise OutOfRangeError("range-begins-past-limit")
    return replace(found, load_factor=factor)


def _weakest(site: Site, rule: Rule, weights: Array, far: float = math.inf) -> Outcome:
    """Estimate every candidate, and then solve cracks only for those that may be the weakest.

    An estimated factor over `far` is left as it is.
    """
    candidates, estimates = site.candidates(rule.needs, weights), []
    refusals: dict[Candidate, DeclinedError] = {}
    for candidate in candidates:
        try:
            found = rule.estimate(candidate.state, candidate.material)
        except DeclinedError as error:
            refusals[candidate] = error
            continue
        factor = found.load_factor[row] if found.found[row := site.weakest_row(found)] else math.inf
        if factor == math.inf and found.reason in TOO_LONG:
            factor = candidate.least_factor()
        estimates.append((factor, candidate, found))
    outcomes: dict[Candidate, Outcome] = {}
    for factor, candidate, found in sorted(estimates, key=lambda estimate: estimate[0]):
        least = min((one.load_factor for one in outcomes.values()), default=math.inf)
        if factor > candidate.allowance * least:
            continue
        state = candidate.state
        if factor <= far or not found.found.any():
            state, found = rule.refine(state, candidate.material, found)
        if found.found[row := site.weakest_row(found)]:
            refined = replace(candidate, state=state)
            outcomes[candidate] = Outcome(
                float(found.load_factor[row]), weights, refined, found, row
            )
        else:
            refusals[candidate] = OutOfRangeError(found.reason)
    too_long = [one for one, error in refusals.items() if error.reason.code in TOO_LONG]
    if not outcomes:
        missing = [e for e in refusals.values() if isinstance(e, MissingConstantError)]
        raise next(iter([*missing, *map(refusals.__getitem__, too_long), *refusals.values()]))
    factors = {one: outcomes[one].load_factor for one in candidates if one in outcomes}
    weakest = list(factors)[first_least(list(factors.values()))]
    others = {one.name: factor for one, factor in factors.items()}
    site.check(outcomes[weakest])
    return replace(outcomes[weakest], others=others, too_long=too_long)
