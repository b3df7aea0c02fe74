"""What a solved section shows beside its sites' criteria: where else it may break, and when."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from criteria.assessment import TOO_LONG, Assessment, Outcome, assess
from criteria.catalogue import DEFAULTS, Rule
from criteria.prediction import Need, Prediction, typical_length
from criteria.sites.section import SMALL_LENGTH, Body, SectionSite
from criteria.solvers.coupled import mean_stress
from criteria.solvers.distance import solve_at_distance
from extraction.body.hot_spot import HotSpot
from extraction.body.interfaces import has_bare_interface
from extraction.body.search import BodySearch, worst_of
from extraction.body.zones import CORNER_ZONE, WIDE_ZONE, ExclusionZones
from extraction.state import LocalState, OutOfRangeError
from specimens.base.arrays import Array, as_point, heading
from specimens.geometry.curves import Line
from specimens.materials.isotropic import Material

_OWN_LENGTHS = 2  # Within this many of its criterion's lengths, the stress is a notch's own.


@dataclass(frozen=True, eq=False)
class Judged:
    """A site, its assessment, and the outcome of the criterion that speaks for it, if any does."""

    site: SectionSite
    assessment: Assessment
    deciding: Outcome | None

    @property
    def is_too_long(self) -> bool:
        """Whether the default criterion, or every one, is too long for the place."""
        declined = self.assessment.declined
        names = [name for name in declined if name in DEFAULTS or not self.deciding]
        return any(declined[name].reason.code in TOO_LONG for name in names)


@dataclass(frozen=True)
class Unanswered:
    """A place where no criterion answers.

    Attributes:
        kind: "site" with its `index`, "corner" at a `point`, "material" with its region's `index`,
            or "interface".
        factor: A rough guess at its load factor, or 0 if there is none.
        is_bounded: Whether that guess is on the safe side, and has been counted in the verdict.
        overload_factor: Beyond it, the stress exceeds the strength over a good part of the place.
    """

    kind: str
    index: int = 0
    point: Array | None = None
    factor: float = 0.0
    is_bounded: bool = False
    overload_factor: float = math.inf


def _over_reach(state: LocalState, material: Material) -> Prediction:
    if state.reach == math.inf:
        raise OutOfRangeError("no-tension")
    return solve_at_distance(state, material, mean_stress, state.reach)


#: A crack that is too long to be solved meets a lower mean stress than the longest that can be. So
#: the stress condition of that longest crack bounds the load from below.
_LONGEST_CRACK = Rule("longest crack", Need.STRESS, _over_reach)


@dataclass(frozen=True, eq=False)
class WholePart:
    """The body round its `judged` sites. `sed_radius` sets a scale if the material gives none."""

    body: Body
    judged: Sequence[Judged]
    sed_radius: float | None

    @cached_property
    def search(self) -> BodySearch:
        body, zones = self.body, []
        for one in self.judged:
            if lengths := [outcome.length or 0.0 for outcome in one.assessment.outcomes.values()]:
                zones.append(one.site.zone(max(lengths)))
            elif one.site.notch.is_cut or self._bounds.get(one):
                zones.append(one.site.zone(0.0))
        distance = self._distance if self._has_length else 0.0
        exclusions = ExclusionZones(body.specimen, body.solved.field, zones, distance)
        return replace(self._plain_search, zones=exclusions)

    @cached_property
    def hot_spot(self) -> HotSpot | None:
        """The place that reaches its strength first, of all that no criterion speaks for."""
        spots = [*self.search.hot_spots(), *self._bounds.values()]
        if self.search.has_limit:
            spots += [spot for one in self.judged for spot in self._beside(one)]
            spots += [spot for _, spot in self._unanswered]
        return worst_of(spots)

    @property
    def unanswered(self) -> list[Unanswered]:
        return [place for place, _ in self._unanswered]

    def factor(self, one: Judged) -> float:
        """Return a site's load factor, or a rough one from the stress at a small distance."""
        return one.deciding.load_factor if one.deciding else float(f"{self._rough(one)[0]:.3g}")

    @cached_property
    def _plain_search(self) -> BodySearch:
        body = self.body
        strengths = np.array([material.strength for material in body.materials], dtype=float)
        return BodySearch(
            body.solved, ExclusionZones(body.specimen, body.solved.field, (), 0.0), strengths
        )

    @property
    def _has_length(self) -> bool:
        return bool(typical_length(self.body.material(None)))

    @cached_property
    def _distance(self) -> float:
        """Where the stress near sharp places is compared: as in the point method, if it can be."""
        size = min((one.site.notch.size for one in self.judged), default=1.0)
        return typical_length(self.body.material(None)) / 2 or (self.sed_radius or 4e-3 * size) / 4

    def _ligament(self, one: Judged) -> tuple[HotSpot | None, bool]:
        """Return where the section ahead reaches the strength, and whether it is all pulled."""
        site, outline = one.site, self.body.solved.outline
        start = site.start(one.deciding.weights if one.deciding else self.body.solved.weights)
        ahead = heading((one.deciding and one.deciding.angle) or 0.0) @ site.notch.frame
        width = outline.ray_distance(start, ahead, leaving=True, beyond=1e-9 * outline.size)
        regions = outline.region_at(start + np.linspace(0.01, 0.99, 25)[:, None] * width * ahead)
        strength = self._plain_search.known[regions].max()
        if np.isnan(strength):
            return None, False
        return self._plain_search.across(start, start + width * ahead, strength)

    @cached_property
    def _bounds(self) -> dict[Judged, HotSpot]:
        """Safe loads for the sites whose process zones do not fit.

        In a ligament that bends, the tension ends short of the longest crack, so there is none.
        """
        found, constant_and_growing = dict[Judged, HotSpot](), self.body.solved.constant_and_growing
        for one in (one for one in self.judged if one.is_too_long):
            if one.site.is_joint or self._ligament(one)[1]:
                outcomes = assess(one.site, [_LONGEST_CRACK], *constant_and_growing).outcomes
                for outcome in outcomes.values():
                    found[one] = self._as_hot_spot(one.site, outcome)
        return found

    def _as_hot_spot(self, site: SectionSite, outcome: Outcome) -> HotSpot:
        x, y = heading(outcome.angle or 0.0) @ site.notch.frame
        factor = float(outcome.prediction.load_factor[0])
        return HotSpot.at_factor(
            "process-zone",
            site.start(outcome.weights),
            outcome.load_factor,
            factor,
            (outcome.candidate.material.strength or 0.0) / (outcome.load_factor or factor),
            math.degrees(math.atan2(y, x)),
        )

    def _beside(self, one: Judged) -> Iterator[HotSpot | None]:
        """Yield the plain stress that a site's exclusion zone may hide."""
        site, deciding, search = one.site, one.deciding, self.search
        yield from (search.at_weak_corner(*ray) for ray in site.rays())
        length = (deciding and deciding.length) or 0.0
        if not site.is_joint and (one.is_too_long or length > SMALL_LENGTH * site.notch.size):
            yield self._ligament(one)[0]
        if deciding and not site.is_joint and length > SMALL_LENGTH * site.notch.size:
            # A scratch hides the peak of the plain stress, and under bending it can outlast it.
            radius = _OWN_LENGTHS * length + 2 * site.radius
            spot = search.around("notch", site.start(deciding.weights), radius)
            if spot and spot.load_factor < deciding.load_factor:
                yield None if search.zones.contain(spot.point[None])[0] else spot

    def _rough(self, one: Judged) -> tuple[float, HotSpot | None]:
        site = one.site
        radius = 1e-6 * site.radius or min(self._distance, WIDE_ZONE * site.notch.size)
        spot = self._plain_search.around("unanswered", site.start(self.body.solved.weights), radius)
        return _factor_of(spot), spot

    @cached_property
    def _unanswered(self) -> list[tuple[Unanswered, HotSpot | None]]:
        """Each place with no answer, and the hot spot that bounds it, if one does."""
        search, found = self.search, list[tuple[Unanswered, HotSpot | None]]()
        if not search.has_limit and not any(one.deciding for one in self.judged):
            return []
        for index, one in enumerate(self.judged):
            if place := self._unanswered_site(one):
                found.append((replace(place[0], index=index), place[1]))
        is_bounded = self._has_length
        for point, clear in zip(*search.zones.other_corners, strict=True):
            radius = min(self._distance, (WIDE_ZONE if is_bounded else CORNER_ZONE) * clear)
            spot = search.around("unanswered", point, radius)
            corner = Unanswered("corner", 0, point, _factor_of(spot), is_bounded)
            found.append((corner, spot if is_bounded else None))
        if has_bare_interface(self.body.specimen):
            found.append((Unanswered("interface"), None))
        for region in self.body.solved.regions if search.has_strength else ():
            if math.isnan(search.known[region]):
                found.append((Unanswered("material", region), None))
        return found

    def _unanswered_site(self, one: Judged) -> tuple[Unanswered, HotSpot | None] | None:
        site, search = one.site, self.search
        if one.deciding:
            # The weakest path may be one that is too short for its crack.
            least = min((path.least_factor() for path in one.deciding.too_long), default=math.inf)
            share = least / float(one.deciding.prediction.load_factor[0])
            factor = share * one.deciding.load_factor
            return (Unanswered("site", factor=factor), None) if max(share, factor) < 1 else None
        if site.radius or one in self._bounds:
            return None  # A root with no answer counts as plain body, by its peak stress.
        tip, wide = np.array(site.notch.tip), WIDE_ZONE * site.notch.size
        overloads = [
            search.on_bond(Line(as_point(tip), as_point(tip + wide * way)), bond)
            for way, bond in site.bond_ways()
        ]
        if site.notch not in self.body.solved.outline.numbered_corners and search.has_strength:
            overloads.append(search.around("unanswered", tip, wide))
        overload = _factor_of(worst_of(overloads))
        if site.is_joint:
            is_tried = not site.lacks_constants and bool(one.assessment.declined)
            return None if is_tried else (Unanswered("site", overload_factor=overload), None)
        (factor, spot), material = self._rough(one), self.body.material(site.notch.region)
        # With a toughness, the stress at the point method's distance is a safe measure.
        is_bounded = bool(typical_length(material) and one.assessment.declined)
        is_clamp = any(np.allclose(point, tip) for point, _ in search.zones.clamps)
        place = Unanswered("site", 0, None, factor, is_bounded or is_clamp, overload)
        return place, spot if is_bounded and not (is_clamp or one.is_too_long) else None


def _factor_of(spot: HotSpot | None) -> float:
    return spot.load_factor if spot else math.inf
