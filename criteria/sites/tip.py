"""A sharp tip with free faces in one material."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from criteria.assessment import Candidate, Outcome, Site
from criteria.prediction import Need, elastic_constants, typical_length
from criteria.sites.section import SMALL_LENGTH, Body, SectionSite, solved_cautions
from extraction import control_area
from extraction.cracks.solved_state import SolvedState, path_angles
from extraction.edge.intensities import Edge, EdgeState
from extraction.sharp.higher_terms import singular_terms_hold
from extraction.sharp.short_crack import FACE_MARGIN
from extraction.sharp.singular_state import SharpState
from extraction.sharp.tips import Tip
from extraction.sharp.wedge_crack import EndlessWedge
from extraction.state import OutOfRangeError, Part
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.materials.isotropic import Material
from specimens.model.outline import Notch, Outline
from specimens.model.revolution import is_round

_SLIT = 1.0  # A notch that is narrower than this, in degrees, has no gap to speak of.


class SeriesSite(Site):
    """A tip that is known by its series alone, as in a displacement map."""

    offers = ~Need.EDGE
    outline: Outline | None = None
    #: The applied loads, as weights of the load cases.
    weights = np.ones(1)

    def __init__(self, tip: Tip, material: Material) -> None:
        self.tip, self.notch, self.material = tip, tip.notch, material
        self._states: dict[bytes, SharpState] = {}
        self._areas: dict[tuple[float, str], control_area.ControlArea] = {}
        self._densities: dict[tuple[bytes, float, str], dict[Part, float]] = {}

    def tip_under(self, weights: Array) -> Tip:
        return self.tip

    def state(self, weights: Array) -> SharpState:
        if (key := weights.tobytes()) not in self._states:
            self._states[key] = self._state(self.tip_under(weights), weights)
        return self._states[key]

    def candidates(self, needs: Need, weights: Array) -> list[Candidate]:
        state = self.state(weights)
        if not (state.gsifs.any() or state.solved):
            raise OutOfRangeError("unloaded-notch")
        if needs & Need.CRACK_ENERGY and state.gsifs.shape[1] == 3:
            elastic_constants(self.material)  # Mode III's share of the energy depends on ν.
        return [Candidate(state, self.material)]

    def cautions(self, needs: Need, outcome: Outcome) -> Iterator[Diagnostic]:
        state = self.state(outcome.weights)
        if state.solved and not needs & Need.EDGE:
            yield from solved_cautions(outcome)
        elif (outcome.length or 0.0) > SMALL_LENGTH * self.notch.size:
            yield diagnose("long-process-zone", length=outcome.length, size=self.notch.size)
        if state.gsifs[0, 0] < 0 and self.notch.opening < _SLIT:
            yield diagnose("faces-just-touch")

    def control_area(self, radius: float, shape: str) -> control_area.ControlArea:
        build = control_area.sector if shape == "sector" else control_area.offset_circle
        if (radius, shape) not in self._areas:
            self._areas[radius, shape] = build(self.notch, radius, self.outline)
        return self._areas[radius, shape]

    def densities(self, weights: Array, radius: float, shape: str = "sector") -> dict[Part, float]:
        """Return the parts of the full field's mean energy density."""
        if (key := (weights.tobytes(), radius, shape)) not in self._densities:
            stress, area = self.tip_under(weights).stress, self.control_area(radius, shape)
            self._densities[key] = area.densities(stress, elastic_constants(self.material))
            self._densities[key]["in-plane"] += self._through_density(weights)
        return self._densities[key]

    def _through_density(self, weights: Array) -> float:
        return 0.0

    def _density(self, weights: Array, radius: float, part: Part) -> float:
        return self.densities(weights, radius)[part]

    def _state(self, tip: Tip, weights: Array) -> SharpState:
        gsifs, errors = np.column_stack([[tip.gsifs, tip.gsif_errors], tip.mode_iii_gsif or (0, 0)])
        # A GSIF within its error of zero has no sign, and must not read as a closing notch.
        gsifs = np.where(np.abs(gsifs) > errors, gsifs, 0.0)[None]
        gsifs, density = gsifs if gsifs[0, 2] else gsifs[:, :2], partial(self._density, weights)
        return SharpState(self.notch.opening, gsifs, self.material.elasticity, density)


class TipSite(SeriesSite, SectionSite):
    """A tip of a solved body. It takes the full field unless the singular terms give the same."""

    def __init__(self, body: Body, notch: Notch) -> None:
        super().__init__(body.solved.tip(notch), body.material(notch.region))
        self.body, self.outline, self.weights = body, body.solved.outline, body.solved.weights
        if is_round(self.outline):
            self.offers |= Need.EDGE
        if self.state(body.solved.weights).gsifs.shape[1] == 3:
            self.offers, self.usual = ~Need.POINT_DENSITY, ~Need(0)

    def tip_under(self, weights: Array) -> Tip:
        solved = self.body.solved
        is_applied = np.array_equal(weights, solved.weights)
        return self.tip if is_applied else solved.under(weights).tip(self.notch)

    def candidates(self, needs: Need, weights: Array) -> list[Candidate]:
        found = super().candidates(needs, weights)
        if not needs & Need.EDGE:
            return found
        # A circular edge is alike all round, and has no ends.
        state, girth = self.state(weights), math.tau * self.notch.tip[0]
        gsifs = np.pad(state.gsifs, [(0, 0), (0, 3 - state.gsifs.shape[1])])
        edge = Edge(self.notch, girth, np.array([0.5]), gsifs, np.zeros((1, 3)))
        return [
            Candidate(EdgeState(state.opening, gsifs, state.elasticity, edge=edge), self.material)
        ]

    def check(self, outcome: Outcome) -> None:
        self.require_room(outcome)

    def _through_density(self, weights: Array) -> float:
        return self.body.solved.under(weights).through_density(self.notch.region)

    def _state(self, tip: Tip, weights: Array) -> SharpState:
        state, length = super()._state(tip, weights), typical_length(self.material)
        if not length or self.body.stress_field == "singular":
            return state
        solved, notch = self.body.solved, self.notch
        start, ahead = np.array(notch.tip), np.array(notch.bisector)
        ligament = solved.outline.ray_distance(start, ahead, leaving=True, beyond=1e-6 * notch.size)
        # A solid neck goes on through the axis.
        is_solid = is_round(solved.outline) and (start + ligament * ahead)[0] < 1e-6 * ligament
        ligament *= 1 + is_solid
        terms_hold = singular_terms_hold(tip, state, 2 * length, float(ligament))
        if terms_hold and self.body.stress_field == "auto":
            return state
        (origin, handedness), widest = solved.origin(notch), notch.half_angle - FACE_MARGIN
        edges, elasticity = (-notch.half_angle, notch.half_angle), solved.elasticity(notch.region)
        # One tip cracks alone, so a half model has the load of the same body drawn whole.
        alone = SolvedState(
            origin,
            weights,
            path_angles(origin, weights, length / 2, (-widest, widest), straight=0.0),
            EndlessWedge(edges, (elasticity,)),
            partial(self._density, weights),
            length,
            handedness,
            twinned=False,
        )
        return replace(state, solved=alone, terms_hold=terms_hold)
