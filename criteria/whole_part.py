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
from extraction.body.zones import CORNER_ZONE, WIDE_ZONE, ExclusionZones, regions_at
from extraction.state import LocalState, OutOfRangeError
from specimens.base.arrays import Array, heading
from specimens.geometry.curves import Curve
from specimens.geometry.network import WELD
from specimens.materials.interface import Interface
from specimens.materials.isotropic import Material

# The plain stress may govern if it needs less than this multiple of the notches' load.
_RIVAL = 2.0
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
        bound: The hot spot that stands in for it in the verdict, if any does.
        is_bounded: Whether the verdict allows for it on the safe side.
        overload_factor: Beyond it, the stress exceeds the strength over a good part of the place.
    """

    kind: str
    index: int = 0
    point: Array | None = None
    factor: float = 0.0
    bound: HotSpot | None = None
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
    """The body round its `judged` sites. `sed_radius` sets a scale if a material gives none."""

    body: Body
    judged: Sequence[Judged]
    sed_radius: float | None

    @cached_property
    def search(self) -> BodySearch:
        """The search of the solved body, which knows no site's zone."""
        body = self.body
        strengths = np.array([material.strength for material in body.materials], dtype=float)
        distances = np.array([typical_length(material) / 2 for material in body.materials])
        zones = ExclusionZones(body.specimen, body.solved.field, (), distances)
        return BodySearch(body.solved, zones, strengths)

    @cached_property
    def hot_spot(self) -> HotSpot | None:
        """The place that reaches its strength first, of all that no criterion speaks for."""
        search = replace(self.search, zones=self._zones)
        spots = list(search.hot_spots())
        if not search.has_limit:
            return worst_of(spots)
        least, near = min(map(self.factor, self.judged), default=math.inf), search.near_loads()
        rivals = (spot for spot in spots if spot and not self.is_at_root(spot))
        if near and _factor_of(worst_of([near, *rivals])) < _RIVAL * least:
            # The notches' mesh does not resolve a point load, whose error can make or hide a peak.
            finer = self.body.solved.resolved_at_loads()
            zones = replace(self._zones, field=finer.field)
            spots = list(replace(search, solved=finer, zones=zones).hot_spots())
        spots += [spot for one in self.judged for spot in self._beside(one)]
        return worst_of([*spots, *self._bounds.values(), *(one.bound for one in self.unanswered)])

    @cached_property
    def unanswered(self) -> list[Unanswered]:
        search = self.search
        if not search.has_limit and not any(one.deciding for one in self.judged):
            return []
        sites = ((index, self._unanswered_site(one)) for index, one in enumerate(self.judged))
        found = [replace(place, index=index) for index, place in sites if place]
        for point, clear in zip(*self._zones.other_corners, strict=True):
            found.append(replace(self._by_point_method(point, clear), kind="corner", point=point))
        if has_bare_interface(self.body.specimen):
            found.append(Unanswered("interface"))
        regions = self.body.solved.regions if search.has_strength else ()
        return found + [Unanswered("material", r) for r in regions if math.isnan(search.known[r])]

    def is_at_root(self, spot: HotSpot) -> bool:
        """Return whether a hot spot is the peak of a rounded root that no criterion speaks for."""
        roots = (one for one in self.judged if one.site.radius and not one.deciding)
        return any(math.dist(spot.point, self._start(one)) < one.site.radius / 4 for one in roots)

    def factor(self, one: Judged) -> float:
        """Return a site's load factor, or a rough one from the stress at a small distance."""
        site = one.site
        if one.deciding:
            return one.deciding.load_factor
        rough = self._by_point_method(self._start(one), 1e-5 * site.radius or site.notch.size)
        return float(f"{rough.factor:.3g}")

    @cached_property
    def _zones(self) -> ExclusionZones:
        answered = []
        for one in self.judged:
            if lengths := [outcome.length or 0.0 for outcome in one.assessment.outcomes.values()]:
                answered.append(one.site.zone(max(lengths)))
            elif one.site.notch.is_cut or one.is_too_long:
                answered.append(one.site.zone(CORNER_ZONE * one.site.notch.size))
        return replace(self.search.zones, answered=answered)

    def _start(self, one: Judged) -> Array:
        return one.site.start(one.deciding.weights if one.deciding else self.body.solved.weights)

    def _ligament(self, one: Judged) -> tuple[HotSpot | None, bool]:
        """Return where the section ahead reaches the strength, and whether it is all pulled."""
        start, outline = self._start(one), self.body.solved.outline
        ahead = heading((one.deciding and one.deciding.angle) or 0.0) @ one.site.notch.frame
        width = outline.ray_distance(start, ahead, leaving=True, beyond=1e-9 * outline.size)
        regions = outline.region_at(start + np.linspace(0.01, 0.99, 25)[:, None] * width * ahead)
        return self.search.across(
            start, start + width * ahead, self.search.strengths[regions].max()
        )

    @cached_property
    def _bounds(self) -> dict[Judged, HotSpot]:
        """Safe loads for the sites whose process zones do not fit.

        A sharp notch that is bent has none, as its tension may end short of the longest crack.
        """
        found, loads = dict[Judged, HotSpot](), self.body.solved.constant_and_growing
        for one in (one for one in self.judged if one.is_too_long):
            site = one.site
            if (
                site.is_joint
                or site.radius > SMALL_LENGTH * site.notch.size
                or self._ligament(one)[1]
            ):
                for outcome in assess(site, [_LONGEST_CRACK], *loads).outcomes.values():
                    found[one] = _as_hot_spot(site, outcome)
        return found

    def _beside(self, one: Judged) -> Iterator[HotSpot | None]:
        """Yield the plain stress that a site's exclusion zone may hide."""
        site, deciding, search = one.site, one.deciding, self.search
        yield from (search.at_weak_corner(*ray) for ray in site.rays())
        length = (deciding and deciding.length) or 0.0
        is_long = length > SMALL_LENGTH * site.notch.size
        if (is_long or one.is_too_long) and not site.is_joint:
            yield self._ligament(one)[0]
        is_sharp_joint = site.is_joint and not site.notch.curved
        for region in self._regions_at(self._start(one)) if is_sharp_joint else ():
            # A stress along the paths from a joint opens none of them, but may crack across them.
            if radius := 2 * _OWN_LENGTHS * typical_length(self.body.isotropic(region)):
                spot = search.around("corner", self._start(one), radius, self._only(region))
                yield spot if spot and not self._is_in_other_zone(one, spot) else None
        if deciding and is_long and not site.is_joint:
            # A scratch hides the peak of the plain stress, and under bending it can outlast it.
            radius = _OWN_LENGTHS * length + 2 * site.radius
            spot = search.around("notch", self._start(one), radius, search.strengths)
            if spot and spot.load_factor < deciding.load_factor:
                yield None if self._zones.contain(spot.point[None])[0] else spot

    def _unanswered_site(self, one: Judged) -> Unanswered | None:
        site, start = one.site, self._start(one)
        if one.deciding:
            return Unanswered("site") if site.lacks_constants else _shorter_path(one.deciding)
        was_tried = bool(one.assessment.declined) and not site.lacks_constants
        if was_tried and (site.is_joint or one in self._bounds):
            return None
        if site.radius and not one.is_too_long:
            return None  # It counts as plain body, by its peak stress.
        wide = WIDE_ZONE * site.notch.size
        overloads = [self.search.on_bond(*bond, wide) for bond in self._bonds_from(start)]
        if site.notch not in self.body.solved.outline.numbered_corners:
            overloads.append(self.search.around("unanswered", start, wide, self.search.strengths))
        overload = _factor_of(worst_of(overloads)) if self.search.has_limit else math.inf
        if site.is_joint:
            return Unanswered("site", overload_factor=overload)
        place = self._by_point_method(start, site.notch.size, is_hoop=site.has_free_faces)
        if any(np.allclose(point, start) for point, _ in self._zones.clamps):
            place = replace(place, bound=None, is_bounded=True)  # The search has read that clamp.
        elif site.has_free_faces:
            # Where faces touch or the zone does not fit, the point method is only a guess.
            bound = place.bound if was_tried and not one.is_too_long else None
            place = replace(place, bound=bound, is_bounded=False)
        return replace(place, overload_factor=overload)

    def _by_point_method(self, point: Array, size: float, is_hoop: bool = False) -> Unanswered:
        """Read the stress near a corner in each material and on each bond, at its own distance."""
        body, search, spots, lengths = self.body, self.search, [], []
        regions = self._regions_at(point)
        sizes = (one.site.notch.size for one in self.judged)
        usual = (self.sed_radius or 4e-3 * min(sizes, default=size)) / 4
        for region in regions:
            lengths.append(typical_length(body.isotropic(region)) / 2)
            radius = min(lengths[-1] or usual, WIDE_ZONE * size)
            spots.append(search.around("unanswered", point, radius, self._only(region), is_hoop))
        if not search.has_strength:  # Only the bonds are judged.
            lengths, guesses, spots = [], spots, []
        softest = min(body.solved.elasticity(None if r < 0 else r).plane_modulus for r in regions)
        for curve, bond in self._bonds_from(point):
            lengths.append(typical_length(bond.as_material(softest) or Material()) / 2)
            spots.append(search.on_bond(curve, bond, min(lengths[-1] or usual, WIDE_ZONE * size)))
        spot, is_bounded = worst_of(spots), bool(lengths) and all(lengths)
        factor = _factor_of(spot if lengths else worst_of(guesses))
        return Unanswered(
            "site", factor=factor, bound=spot if is_bounded else None, is_bounded=is_bounded
        )

    def _is_in_other_zone(self, one: Judged, spot: HotSpot) -> bool:
        others = [zone for zone in self._zones.answered if (zone.centre != self._start(one)).any()]
        return bool(replace(self._zones, answered=others).contain(spot.point[None])[0])

    def _regions_at(self, point: Array) -> list[int]:
        return list(np.unique(regions_at(self.body.solved.outline, point[None])).tolist())

    def _only(self, region: int) -> Array:
        """Return strengths by which one region alone can break. The least stands in for none."""
        strengths, least = np.full(len(self.search.known), np.inf), self.search.strengths.min()
        strengths[region] = self.body.materials[region].strength or np.nan_to_num(least, posinf=1.0)
        return strengths

    def _bonds_from(self, point: Array) -> Iterator[tuple[Curve, Interface]]:
        """Yield each stretch of interface that ends at a point, as it runs from there."""
        for curve, bond in self.body.specimen.bonds:
            for way in (curve, curve.part(1.0, 0.0)):
                if math.dist(way.start, point) < WELD * self.body.solved.outline.size:
                    yield way, bond


def _shorter_path(outcome: Outcome) -> Unanswered | None:
    """Name a joint if a path that is too short for its crack may break first, under this load."""
    least = min((path.least_factor() for path in outcome.too_long), default=math.inf)
    share = least / float(outcome.prediction.load_factor[0])
    factor = share * outcome.load_factor
    return Unanswered("site", factor=factor) if share < 1 and factor < 1 else None


def _as_hot_spot(site: SectionSite, outcome: Outcome) -> HotSpot:
    x, y = heading(outcome.angle or 0.0) @ site.notch.frame
    growing, constant = outcome.load_factor, float(outcome.prediction.load_factor[0])
    stress = (outcome.candidate.material.strength or 0.0) / (growing or constant)
    start, angle = site.start(outcome.weights), math.degrees(math.atan2(y, x))
    return HotSpot.at_factor("process-zone", start, growing, constant, stress, angle)


def _factor_of(spot: HotSpot | None) -> float:
    return spot.load_factor if spot else math.inf
