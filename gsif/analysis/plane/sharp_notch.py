"""The result for a sharp notch."""

import math
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from criteria.catalogue import ON_EDGE, is_closing
from extraction import control_area
from extraction.body.solving import SolvedNotches
from extraction.cracks.solved_state import SolvedState, path_angles
from extraction.edge.twisted_state import TwistedState
from extraction.sharp.short_crack import FACE_MARGIN
from extraction.sharp.singular_state import SharpState
from extraction.sharp.tips import Tip
from extraction.state import OutOfRangeError
from fem.plane.field import rotate_stress
from gsif.analysis.plane.assessment import (
    Assessment,
    assess,
    chosen_criteria,
    length_warnings,
    reported_radius,
    room_at,
    solved_crack_warnings,
    typical_length,
)
from gsif.analysis.plane.twisting import assess_twisted, is_torn, twisted_tip
from gsif.case.model import Case
from gsif.results.deferred import Later
from gsif.results.notches.common import EnergyDensity
from gsif.results.notches.sharp import SharpNotch
from gsif.results.notches.terms import Term, terms_of
from specimens.base.arrays import heading
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Notch

_SED_AGREEMENT = 0.03
_LINE_LENGTH = 8 / math.pi  # the longest criterion's, over the typical one
_SLIT = 1.0  # degrees: a narrower notch has no gap to speak of
_KINKED = 5.0  # degrees: a straighter crack hardly feels a stress along the bisector
_MISSED = 0.1  # the share of the singular terms' tension that the others may add
_SMALL_LENGTH = 0.1  # a criterion's length over the notch's depth or ligament


def describe_tip(
    tip: Tip, case: Case, solved: SolvedNotches | None
) -> tuple[SharpNotch, list[str]]:
    """The notch's result and its warnings. A tip that was fitted to a map has no `solved` body."""
    material = case.material.in_plane(case.analysis.plane)
    densities = _Densities(tip, material.elasticity, solved)
    state = SharpState(
        tip.notch.opening,
        # A GSIF within its error of zero has no sign, and must not read as a closing notch.
        np.where(np.abs(tip.gsifs) > tip.gsif_errors, tip.gsifs, 0.0)[None],
        material.elasticity,
        densities.in_sector,
    )
    twisted = None
    if solved and is_torn(tip):
        twisted, found, is_full = _assessed_torn(tip.notch, case, solved)
    else:
        state, found = _assessed(state, tip, case, solved)
        is_full = state.solved is not None
    if solved and not twisted and ON_EDGE in chosen_criteria(case):
        on_edge = partial(twisted_tip, tip.notch, case, False)
        found.add(assess_twisted(on_edge, solved, case, [ON_EDGE])[1])
    warnings, sed = found.warnings, None
    if radius := reported_radius(case, material):
        try:
            sed = densities.within(radius, case.analysis.sed_area)
        except OutOfRangeError as error:
            warnings.append(f"there is no mean energy density: {error}.")
    gap = abs(sed.series_value / sed.value - 1) if sed and sed.series_value else 0.0
    if sed and gap > _SED_AGREEMENT and not is_full:
        warnings.append(
            f"within {sed.radius:.3g} mm, the energy density of the singular terms differs from "
            f"that of the full field by {gap:.1%}, so the GSIFs "
            "alone do not describe that zone."
        )
    if found.criteria and is_closing(state)[0] and tip.notch.opening < _SLIT:
        warnings.append("the load closes the notch a trifle (A1 < 0), so its faces just touch.")
    is_crack = tip.notch.opening == 0
    intensities = math.sqrt(math.tau) * tip.gsifs
    opinion = Later(tip.least_squares_check)
    notch = SharpNotch(
        tip=tip.notch.tip,
        opening=tip.notch.opening,
        alpha1=float(state.exponents[0]),
        alpha2=float(state.exponents[1]),
        A1=float(tip.gsifs[0]),
        A1_error=float(tip.gsif_errors[0]),
        A2=float(tip.gsifs[1]),
        A2_error=float(tip.gsif_errors[1]),
        **tip.mode_iii,
        K_I=float(intensities[0]) if is_crack else None,
        K_II=float(intensities[1]) if is_crack else None,
        K_III=math.sqrt(math.tau) * tip.mode_iii_gsif[0] + 0.0
        if is_crack and tip.mode_iii_gsif
        else None,
        T=float(tip.coefficients[2].real) if is_crack and tip.complete else None,
        stress_field="full" if is_full else "singular",
        A1_least_squares=opinion.part("A1"),
        A2_least_squares=opinion.part("A2"),
        alpha1_recovered=opinion.part("alpha1"),
        terms=_terms(tip, case.analysis.terms),
        sed=sed,
        criteria=found.criteria,
        declined=found.declined,
        series=tip,
        shape=tip.notch,
        state=twisted or state,
    )
    return notch, warnings


def _assessed(
    state: SharpState, tip: Tip, case: Case, solved: SolvedNotches | None
) -> tuple[SharpState, Assessment]:
    """By the two leading terms where they describe the criteria's lengths, or by the full field."""
    notch = tip.notch
    choice, limit = case.analysis.stress_field, _SMALL_LENGTH * notch.size
    length = typical_length(case.material.in_plane(case.analysis.plane))
    found = assess(state, case)
    is_large = any((failure.length or 0) > limit for failure in found.criteria.values())
    if solved and choice == "auto" and not is_large:
        is_large = _misses_tension(tip, found)
    if solved is None or length is None or not (is_large or choice == "full"):
        found.warnings += length_warnings(found.criteria, limit, _beside(notch))
        return state, found
    origin, handedness = solved.origin(notch)
    room = partial(room_at, origin, handedness)
    if choice == "singular":
        found = assess(state, case, room)
        found.warnings += length_warnings(found.criteria, limit, _beside(notch))
        return state, found
    widest = notch.half_angle - FACE_MARGIN
    angles = path_angles(origin, solved.weights, length, 0.0, (-widest, widest))
    assert state.field_density is not None
    # One tip cracks alone, so a half model has the load of the same body drawn whole.
    alone = SolvedState(
        origin, solved.weights, angles, state.field_density, handedness, twinned=False
    )
    state = replace(state, solved=alone)
    found = assess(state, case, room)
    found.warnings += solved_crack_warnings(found.criteria, state)
    return state, found


def _misses_tension(tip: Tip, found: Assessment) -> bool:
    """Whether the other terms pull a kinked crack open, as T does at a crack along the load."""
    kinked = [f for f in found.criteria.values() if f.length and abs(f.angle or 0) > _KINKED]
    if not kinked:
        return False
    failure = max(kinked, key=lambda f: f.length or 0)
    x, y = way = heading(math.radians(failure.angle or 0)) @ tip.notch.frame
    # At a crack, the stress a quarter of the way along equals the mean over that length.
    point = tip.notch.tip + way[None] * (failure.length or 0) / 4
    full, singular = (
        rotate_stress(stress(point)[0, :3], math.atan2(y, x))[1]
        for stress in (tip.stress, tip.singular_stress)
    )
    return bool(full > (1 + _MISSED) * singular)


def _assessed_torn(
    notch: Notch, case: Case, solved: SolvedNotches
) -> tuple[TwistedState, Assessment, bool]:
    """Likewise under a torque, and whether by the full field, which `ffm-3d` cannot use."""
    choice, limit = case.analysis.stress_field, _SMALL_LENGTH * notch.size
    length = typical_length(case.material.in_plane(case.analysis.plane)) or 0.0
    is_full = choice == "full" or (choice == "auto" and _LINE_LENGTH * length > limit)
    twisted, found = assess_twisted(partial(twisted_tip, notch, case, is_full), solved, case)
    singular = {name: f for name, f in found.criteria.items() if name == ON_EDGE or not is_full}
    found.warnings += length_warnings(singular, limit, _beside(notch))
    return twisted, found, is_full


def _beside(notch: Notch) -> str:
    return f"the notch or its ligament ({notch.size:.3g} mm)"


@dataclass
class _Densities:
    """A tip's mean energy densities, each worked out once."""

    tip: Tip
    elasticity: Elasticity | None
    solved: SolvedNotches | None
    known: dict[tuple[float, str], EnergyDensity] = field(default_factory=dict)

    def within(self, radius: float, name: str) -> EnergyDensity:
        assert self.elasticity is not None
        if (radius, name) not in self.known:
            shape = control_area.sector if name == "sector" else control_area.offset_circle
            area = shape(self.tip.notch, radius, self.solved.outline if self.solved else None)
            full, singular = (
                area.mean_energy_density(stress, self.elasticity)
                for stress in (self.tip.stress, self.tip.singular_stress)
            )
            full += self.solved.through_density(self.tip.notch.region) if self.solved else 0.0
            self.known[radius, name] = EnergyDensity(radius, full, singular, name)
        return self.known[radius, name]

    def in_sector(self, radius: float) -> float:
        return self.within(radius, "sector").value


def _terms(tip: Tip, count: int) -> list[Term]:
    """The first terms. Of an incomplete series, only the leading ones were extracted."""
    terms = terms_of(tip.series[:count], tip.coefficients, tip.errors)
    return terms if tip.complete else [terms[row] for row in tip.series.leading if row < count]
