"""A rounded root, or one side of a hole."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from criteria.assessment import Candidate, Outcome
from criteria.catalogue import MOST_RING_TWIST
from criteria.prediction import Need, elastic_constants, typical_length
from criteria.sites.section import Body, SectionSite, solved_cautions
from extraction.body.zones import ExclusionZone
from extraction.cracks.solved_state import SolvedState, path_angles
from extraction.rounded.root import RoundedRoot
from extraction.sharp.short_crack import FACE_MARGIN
from extraction.sharp.wedge_crack import EndlessWedge
from extraction.state import OutOfRangeError, Part, opening_stress
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic
from specimens.custom.features import BOND_CLEARANCE
from specimens.geometry.curve_set import CurveSet
from specimens.model.outline import Notch
from specimens.model.revolution import is_round
from specimens.model.symmetry import image_signs

#: The names of a hole's candidates: cracks on both of its sides, and on one.
BOTH_SIDES, ONE_SIDE = "both", "one"
# A tension that loses this share within this share of the radius is a mere skin.
_STEEPEST_FALL, _SKIN = 0.1, 1 / 300
_LONG = 0.32  # From this length over the radius, a crack's direction is searched for.


class RootSite(SectionSite):
    """Its crack starts at the peak of the stress, which moves with the mix of loads."""

    harmless = ("root-not-in-tension", "peak-at-interface")

    def __init__(self, body: Body, notch: Notch) -> None:
        self.body, self.notch, self.material = body, notch, body.material(notch.region)
        self.offers = Need.STRESS | Need.CRACK_ENERGY | Need.MEAN_DENSITY
        if not body.has_torque:
            self.offers |= Need.POINT_DENSITY
        self._known: dict[bytes, tuple[RoundedRoot, SolvedState]] = {}
        self._densities: dict[tuple[bytes, float], dict[Part, float]] = {}
        self.radius = self.root(body.solved.weights).radius

    def root(self, weights: Array) -> RoundedRoot:
        return self._under(weights)[0]

    def state(self, weights: Array) -> SolvedState:
        return self._under(weights)[1]

    def start(self, weights: Array) -> Array:
        return image_signs(self.notch, self.body.solved.outline) * self.root(weights).peak.point

    def zone(self, length: float) -> ExclusionZone:
        start, near = (
            self.start(self.body.solved.weights),
            max(min(self.radius, self.notch.size) / 4, length),
        )
        return ExclusionZone(start, near, self.notch.root, 1e-3 * self.radius)

    def leaves_section(self, weights: Array) -> bool:
        """Whether its crack is no ring: it starts on the axis, or runs along a meridian."""
        peak = self.root(weights).peak
        is_on_axis = is_round(self.body.solved.outline) and not peak.point[0]
        return is_on_axis or abs(peak.twist) > MOST_RING_TWIST

    def candidates(self, needs: Need, weights: Array) -> list[Candidate]:
        root, state = self._under(weights)
        if root.peak_stress <= root.peak_error:
            raise OutOfRangeError("root-not-in-tension")
        if self.notch.is_cut and self._is_at_bond(root):
            raise OutOfRangeError("peak-at-interface")
        if needs & (Need.CRACK_ENERGY | Need.POINT_DENSITY) and self.leaves_section(weights):
            raise OutOfRangeError("not-a-ring-crack")
        normal = replace(state, angles=(root.angle,))
        if needs & Need.CRACK_ENERGY and self._is_skin(normal):
            raise OutOfRangeError("skin-of-tension")
        if needs & Need.CRACK_ENERGY and self.body.has_torque:
            elastic_constants(self.material)  # Mode III's share of the energy depends on ν.
        if needs & Need.CRACK_ENERGY and root.axis_ratio and state.origin.twin_mirrors:
            alone = Candidate(replace(state, twinned=False), self.material, ONE_SIDE)
            return [Candidate(state, self.material, BOTH_SIDES), alone]
        if len(state.angles) == 1:
            return [Candidate(state, self.material)]
        # With no allowance, the normal is refined only if the fan finds no direction.
        return [Candidate(state, self.material), Candidate(normal, self.material, allowance=0.0)]

    def check(self, outcome: Outcome) -> None:
        self.require_room(outcome)

    def cautions(self, needs: Need, outcome: Outcome) -> Iterator[Diagnostic]:
        return solved_cautions(outcome)

    def density(self, weights: Array, depth: float, part: Part) -> float:
        """Return a part of the mean energy density in the crescent of that depth."""
        solved = self.body.solved.under(weights)
        if part == "mode-iii" and not self.body.has_torque:
            return 0.0
        if (key := (weights.tobytes(), depth)) not in self._densities:
            area, field = self.root(weights).control_area(depth), solved.field
            found = area.densities(
                lambda at: field.sample(at).stress, elastic_constants(self.material)
            )
            found["in-plane"] += solved.through_density(self.notch.region)
            self._densities[key] = found
        return self._densities[key][part]

    def _is_skin(self, normal: SolvedState) -> bool:
        depths = np.array([0.0, _SKIN * min(normal.origin.radius, normal.reach)])
        surface, below = opening_stress(normal.crack_paths[0].stress(depths) @ normal.weights)
        return bool(below < (1 - _STEEPEST_FALL) * surface)

    def _is_at_bond(self, root: RoundedRoot) -> bool:
        """Whether the junction where an interface meets the root speaks for its peak too."""
        gap = CurveSet(self.body.solved.outline.interfaces).nearest(root.peak.point)[0].min()
        return bool(gap < max(typical_length(self.material), 1.1 * BOND_CLEARANCE * root.radius))

    def _under(self, weights: Array) -> tuple[RoundedRoot, SolvedState]:
        if (key := weights.tobytes()) in self._known:
            return self._known[key]
        solved, length = self.body.solved.under(weights), typical_length(self.material)
        root, (origin, handedness) = solved.root(self.notch)[0], solved.origin(self.notch)
        # A short crack sees a half-plane. A long one forgets the root's normal, and sees the notch.
        sharpness = round(4 * length / (length + root.radius)) / 4
        middle = (1 - sharpness) * root.angle
        half = math.pi / 2 + sharpness * (self.notch.half_angle - math.pi / 2)
        if abs(root.angle - middle) > half - FACE_MARGIN:
            middle = root.angle
        wedge = EndlessWedge(
            (middle - half, middle + half), (solved.elasticity(self.notch.region),)
        )
        angles: tuple[float, ...] = (root.angle,)
        if length > _LONG * root.radius and (root.peak.point[0] or not is_round(solved.outline)):
            first = max(root.angle - math.pi / 2, middle - half) + FACE_MARGIN
            last = min(root.angle + math.pi / 2, middle + half) - FACE_MARGIN
            angles = path_angles(origin, weights, length / 2, (first, last), root.angle)
        density = partial(self.density, weights)
        self._known[key] = (
            root,
            SolvedState(origin, weights, angles, wedge, density, length, handedness),
        )
        return self._known[key]
