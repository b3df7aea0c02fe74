"""A corner where materials are bonded. A crack may follow an interface, or enter a material."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from criteria.assessment import Candidate, Outcome
from criteria.prediction import MissingConstantError, Need, typical_length
from criteria.sites.section import SMALL_LENGTH, Body, SectionSite
from criteria.solvers.coupled import mean_stress
from extraction.cracks.sector_energy import sector_densities
from extraction.cracks.solved_state import SolvedState, path_angles
from extraction.sharp.interface_crack import bond_modulus
from extraction.sharp.short_crack import FACE_MARGIN
from extraction.sharp.singular_state import SharpState
from extraction.sharp.wedge_crack import EndlessWedge
from extraction.state import DeclinedError, OutOfRangeError, Part, opening_stress
from specimens.base.arrays import Array, as_point
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.geometry.curves import Line, distance_to
from specimens.geometry.network import WELD
from specimens.materials.interface import Interface
from specimens.materials.isotropic import SAME_OPENING, Material
from specimens.model.outline import Junction, Span
from specimens.model.revolution import is_round

#: The name of a candidate on an interface. One in a material has that material's key.
INTERFACE = "interface"
_BOND_MARGIN = math.radians(7)  # A crack nearer than this to an interface would cut off a sliver.
# Solved cracks lower a load by at most these ratios: if the crack is small beside the corner, and
# if it is not. The second allows for nine times the energy of the endless wedge.
_SMALL_ALLOWANCE, _ALLOWANCE = 1.25, 3.0
# A stress that falls by more than this, four times nearer to the corner, is not the corner's own.
_LEVEL = 0.8
# The leading term speaks for a corner if the rest adds no more than this share, this near to it.
_MOST_OTHERS, _ZONE = 0.05, 0.03
_MOST_CONTACT = 0.05  # of a new crack's length


@dataclass(frozen=True)
class Bond:
    """An interface at `angle` radians from e1, with its E* and whatever constants it has."""

    angle: float
    modulus: float
    constants: Interface

    @property
    def material(self) -> Material | None:
        """The material that the rules take in its place."""
        return self.constants.as_material(self.modulus)


class JunctionSite(SectionSite):
    """A corner of several materials. One with a constrained face, or of one ply, offers nothing."""

    notch: Junction
    expects_constants = has_free_faces = False
    harmless = ("no-tension", "joint-not-in-tension", "anisotropic-corner", "constrained-corner")

    def __init__(self, body: Body, notch: Junction) -> None:
        self.body, self.notch, self.origin = body, notch, body.solved.origin(notch)[0]
        self.is_joint = notch.faces in (None, ("free", "free")) and len(notch.sectors) > 1
        offers = Need.STRESS | Need.CRACK_ENERGY | Need.MEAN_DENSITY | Need.INTENSITY
        self.offers = offers if self.is_joint else Need(0)
        # A material with no strength at all is named by itself, if any other has one.
        bonds = (bond.material or bond.constants.critical_gsifs for bond in self.bonds.values())
        weak = (span for span in self.spans if body.material(span[2]).strength)
        self.lacks_constants = not all(bonds) or any(span not in self._crackable for span in weak)

    @cached_property
    def spans(self) -> list[Span]:
        """The sectors. Inside a body, one that the line behind e1 cuts in two is made whole."""
        if not self.is_joint:
            return []
        first, *others, last = self.notch.spans
        if self.notch.faces is None and first[2] == last[2]:
            return [*others, (last[0], first[1] + math.tau, last[2])]
        return [first, *others, last]

    def material(self, span: Span) -> Material:
        return self.body.isotropic(span[2])

    def name(self, span: Span) -> str:
        return self.body.names[-1 if span[2] is None else span[2]]

    @cached_property
    def bonds(self) -> dict[float, Bond]:
        """The interfaces that leave the corner, by their angles."""
        outline, main = self.origin.outline, self.origin.solution.problem.elasticity
        angles, bonds = self.notch.bond_angles if self.is_joint else [], {}
        materials = [outline.material(region, main) for _, region in self.notch.sectors]
        for after, angle in enumerate(angles, len(materials) - len(angles)):
            x, y = self.origin.directions(angle)
            modulus = bond_modulus([materials[after - 1], materials[after]], math.atan2(y, x))
            bonds[_wrapped(angle)] = Bond(_wrapped(angle), modulus, self._constants(angle, 0.0))
        return bonds

    @cached_property
    def untried(self) -> list[str]:
        """The interfaces and the materials that lack constants, or are anisotropic."""
        bare = [
            round(math.degrees(a), 2) + 0.0 for a, bond in self.bonds.items() if not bond.material
        ]
        names = {self.name(span) for span in self.spans if span not in self._crackable}
        return [*(f"interface at {angle:g}°" for angle in bare), *sorted(names)]

    def rays(self) -> Iterator[tuple[Line, Interface | None]]:
        """Yield rays as long as d0. As the contrast fades, only a convex corner leaves no notch."""
        if self.notch.curved or self.notch not in self.origin.outline.numbered_corners:
            return
        ways = [(a, bond.material or Material(), bond.constants) for a, bond in self.bonds.items()]
        angles = [(span, angle) for span in self._crackable for angle in np.linspace(*span[:2], 3)]
        inside = [(a + 1e-3 * (sum(s[:2]) / 2 - a), self.material(s), None) for s, a in angles]
        for angle, material, bond in (*ways, *inside):
            room = 0.25 * min(
                float(self.origin.clearance(angle)), np.inf if bond else self.notch.size
            )
            end = self.notch.tip + min(
                2 * typical_length(material) or room, room
            ) * self.origin.directions(angle)
            yield Line(self.notch.tip, as_point(end)), bond

    def refusal(self, lacking: Need) -> DeclinedError:
        if self.is_joint:
            return super().refusal(lacking)
        is_free = self.notch.faces == ("free", "free")
        return OutOfRangeError("anisotropic-corner" if is_free else "constrained-corner")

    def candidates(self, needs: Need, weights: Array) -> list[Candidate]:
        if needs & Need.INTENSITY:
            return list(self._coefficients(weights))
        if not (self._crackable or any(bond.material for bond in self.bonds.values())):
            raise MissingConstantError("needs-joint-constants")
        if needs & Need.MEAN_DENSITY and not self._crackable:
            raise MissingConstantError("needs-isotropic-constants")
        if needs & Need.MEAN_DENSITY:
            # The density takes no heed of signs, and a squeezed material does not crack.
            found = [self._into(s, weights) for s in self._crackable if self._is_pulled(s, weights)]
        else:
            found = list(self._paths(weights, bool(needs & Need.CRACK_ENERGY)))
        if needs & Need.CRACK_ENERGY:
            found = [candidate for candidate in found if _draws_tension(candidate)]
        if not found:
            raise OutOfRangeError("joint-not-in-tension")
        return found

    def cautions(self, needs: Need, outcome: Outcome) -> Iterator[Diagnostic]:
        if any(one.least_factor() < outcome.prediction.load_factor[0] for one in outcome.too_long):
            yield diagnose("another-path-too-short")
        if needs & Need.INTENSITY and (share := self._others_share(outcome)) > _MOST_OTHERS:
            yield diagnose("leading-term-is-not-alone", share=share)
        state, length, angle = outcome.candidate.state, outcome.length, outcome.angle
        if not isinstance(state, SolvedState) or length is None or angle is None:
            return
        if state.interface and self._constants(angle, length) != state.interface:
            yield diagnose("crack-reaches-other-stretch")
        if state.correction:
            if state.correction.rung.closed_share(state.weights) > _MOST_CONTACT:
                yield diagnose("new-faces-in-contact")
            mean, end = state.paths(np.array([[angle]])).rates(np.array([[length]]))
            if end < 0.98 * mean:
                yield diagnose("shorter-crack-may-come-first")

    def density(self, span: Span, weights: Array, radius: float, part: Part) -> float:
        """Return a part of the mean energy density in one sector."""
        if part == "mode-iii" and not self.body.has_torque:
            return 0.0
        parts = sector_densities(self.origin, span, radius) @ weights @ weights
        return float(parts[int(part == "mode-iii")])

    @cached_property
    def _crackable(self) -> list[Span]:
        return [span for span in self.spans if typical_length(self.material(span))]

    @cached_property
    def _wedge(self) -> EndlessWedge:
        edges = (self.spans[0][0], *(last for _, last, _ in self.spans))
        materials = tuple(self.body.solved.elasticity(region) for _, _, region in self.spans)
        return EndlessWedge(edges, materials, is_closed=self.notch.faces is None)

    def _candidate(
        self,
        span: Span,
        weights: Array,
        angles: tuple[float, ...],
        material: Material,
        interface: Interface | None = None,
        side: int = 0,
    ) -> Candidate:
        length, density = typical_length(material), partial(self.density, span, weights)
        state = SolvedState(
            self.origin,
            weights,
            angles,
            self._wedge,
            density,
            length,
            interface=interface,
            side=side,
        )
        allowance = _SMALL_ALLOWANCE if length < SMALL_LENGTH * self.notch.size else _ALLOWANCE
        return Candidate(state, material, INTERFACE if interface else self.name(span), allowance)

    def _paths(self, weights: Array, by_energy: bool) -> Iterator[Candidate]:
        """Yield the cracks along each interface, and into and along the edges of each material."""
        for angle, bond in self.bonds.items():
            if bond.material:
                yield self._candidate(
                    self.spans[0], weights, (angle,), bond.material, bond.constants
                )
        for span in self._crackable:
            yield self._into(span, weights)
            for side, end in ((1, span[0]), (-1, span[1])):
                if beside := self.bonds.get(_wrapped(end)):
                    material, side = self.material(span), side * is_round(self.origin.outline)
                    if by_energy and material.elasticity and material.toughness:
                        # The material's own Gc counts, and the rates on that path are times E*.
                        scale = math.sqrt(beside.modulus / material.elasticity.plane_modulus)
                        material = replace(material, toughness=scale * material.toughness)
                    yield self._candidate(span, weights, (beside.angle,), material, side=side)

    def _limits(self, span: Span) -> tuple[float, float]:
        first, last = (
            _BOND_MARGIN if _wrapped(end) in self.bonds else FACE_MARGIN for end in span[:2]
        )
        middle = (span[0] + span[1]) / 2
        return min(span[0] + first, middle), max(span[1] - last, middle)

    def _into(self, span: Span, weights: Array) -> Candidate:
        material = self.material(span)
        angles = path_angles(self.origin, weights, typical_length(material) / 2, self._limits(span))
        return self._candidate(span, weights, angles, material)

    def _is_pulled(self, span: Span, weights: Array) -> bool:
        """Whether a sector's greatest tension is at least half of its greatest compression."""
        scan = self.origin.scan(self._limits(span), typical_length(self.material(span)) / 2)
        tensions = opening_stress(scan[1] @ weights)
        return bool(2 * tensions.max() > max(-tensions.min(), 0))

    def _coefficients(self, weights: Array) -> Iterator[Candidate]:
        """Yield the leading coefficient, against each value that was measured at such a corner."""
        opening = self.notch.opening
        measured = [
            (angle, value)
            for angle, bond in self.bonds.items()
            for at, value in bond.constants.critical_gsifs
            if abs(at - opening) <= SAME_OPENING
        ]
        if not measured:
            raise MissingConstantError("needs-measured-joint", opening=opening)
        tip = self.body.solved.under(weights).tip(self.notch)
        if 0 not in tip.series.leading or tip.series.is_complex[0]:
            raise OutOfRangeError("no-real-singular-term")
        coefficient, exponent = float(tip.coefficients[0].real), float(tip.series.exponents[0].real)
        shares = {at: coefficient / self.body.read_gsif(value, exponent) for at, value in measured}
        if max(shares.values()) <= 0:
            raise OutOfRangeError("coefficient-of-other-sign")
        # As a share of its measured value, the coefficient is like that of a crack in mode I.
        for angle, share in shares.items():
            state = SharpState(0.0, np.array([[share, 0.0]]))
            yield Candidate(state, Material(critical_gsifs=((0.0, 1.0),)), INTERFACE, turn=angle)

    def _constants(self, angle: float, distance: float) -> Interface:
        """Return those of the interface at that angle, that far along it."""
        slack = WELD * self.origin.outline.size
        point = self.notch.tip + (distance + 1e3 * slack) * self.origin.directions(angle)
        bonds = self.body.specimen.bonds
        return next((c for piece, c in bonds if distance_to(piece, point) < slack), Interface())

    def _others_share(self, outcome: Outcome) -> float:
        tip = self.body.solved.under(outcome.weights).tip(self.notch)
        direction = self.origin.directions(outcome.candidate.turn + 1e-6)
        point = self.notch.tip + min(_ZONE, 0.1 * self.notch.size) * direction[None]
        leading = tip.series_stress(point, [0])[..., :3]
        rest = tip.stress(point)[..., :3] - leading
        return float(np.linalg.norm(rest) / (np.linalg.norm(leading) or 1))


def _draws_tension(candidate: Candidate) -> bool:
    """Whether the tension is the corner's own. If not, a crack would start beyond the corner."""
    state = candidate.state
    lengths = min(2 * typical_length(candidate.material), state.reach) / 4.0 ** np.arange(6)
    stresses = mean_stress(state.paths(np.full(6, sum(state.directions) / 2)), lengths)
    return bool((stresses[1:] > np.maximum(_LEVEL * stresses[:-1], 0)).any())


def _wrapped(angle: float) -> float:
    """Return one number for a direction, from whichever sector it is seen."""
    return round(math.remainder(angle - 1e-9, math.tau) + 1e-9, 12)
