"""The criteria at a notch of a round body, where a crack may leave the section."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from criteria.catalogue import ON_EDGE, predict
from extraction import control_area
from extraction.body.solving import SolvedNotches
from extraction.cracks.solved_state import SolvedState
from extraction.edge.twisted_state import TwistedState
from extraction.rounded.root import RoundedRoot
from extraction.sharp.short_crack import FACE_MARGIN
from extraction.sharp.singular_state import SharpState
from extraction.sharp.tips import Tip
from fem.plane.field import Field
from gsif.analysis.plane.assessment import Assessment, chosen_criteria, failure_of, gathered
from gsif.case.model import Case
from gsif.results.notches.common import Failure
from specimens.base.arrays import Array, heading
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Notch
from specimens.model.revolution import harmonics, is_round
from specimens.model.symmetry import image_signs

_TORQUE = "it assumes a ring crack, and under a torque the crack twists out of that plane"
_AROUND = "it assumes a ring crack, and here the tension round the circle would split a meridian"
_WIDEST_TURN = math.radians(60)


def is_torn(tip: Tip) -> bool:
    return tip.mode_iii_gsif is not None and abs(tip.mode_iii_gsif[0]) > tip.mode_iii_gsif[1]


def twisted_tip(notch: Notch, case: Case, is_full: bool, solved: SolvedNotches) -> TwistedState:
    """From the three singular terms, unless it `is_full`."""
    tip, elasticity = solved.tip(notch), case.material.in_plane(case.analysis.plane).elasticity
    density, point = partial(_density, tip, solved, elasticity), np.array(notch.tip)
    gsifs, errors = np.column_stack([[tip.gsifs, tip.gsif_errors], tip.mode_iii_gsif or (0, 0)])
    gsifs = np.where(np.abs(gsifs) > errors, gsifs, 0.0)
    is_skew = not solved.outline.is_on_mirror(notch.tip) and (is_full or gsifs[1])
    widest = notch.half_angle - FACE_MARGIN if is_skew else 0.0
    return TwistedState(
        SharpState(notch.opening, gsifs[None, :2], elasticity, partial(density, False)),
        notch,
        point,
        tip.stress if is_full else tip.singular_stress,
        partial(density, True),
        (-widest, widest),
        partial(_clearance, solved, notch, point),
        _TORQUE,
        gsifs,
    )


def leaves_section(root: RoundedRoot) -> bool:
    """Whether a root's crack is no ring: under a torque, on the axis, or along a meridian."""
    if not is_round(root.outline):
        return False
    is_twisted = "torsion" in harmonics(root.outline) or abs(root.peak.twist) > 1e-6
    return is_twisted or not root.peak.point[0]


def twisted_root(
    root: RoundedRoot,
    state: SolvedState,
    notch: Notch,
    case: Case,
    is_long: bool,
    solved: SolvedNotches,
) -> TwistedState:
    """A crack that `is_long` may leave the root's normal. `state` has that path alone."""
    elasticity, field = case.material.in_plane(case.analysis.plane).elasticity, solved.field
    density = partial(_root_density, root, field, elasticity)
    point = image_signs(notch, solved.outline) * root.peak.point
    is_straight = solved.outline.is_on_mirror(notch.tip) or not point[0]
    normal, turn = state.handedness * root.angle + 0.0, _WIDEST_TURN * (is_long and not is_straight)
    return TwistedState(
        replace(state, weights=solved.weights, density=partial(density, False)),
        notch,
        point,
        partial(_stress, field),
        partial(density, True),
        (normal - turn, normal + turn),
        partial(_clearance, solved, notch, point),
        _TORQUE if "torsion" in harmonics(solved.outline) else _AROUND,
    )


def assess_twisted(
    build: Callable[[SolvedNotches], TwistedState],
    solved: SolvedNotches,
    case: Case,
    names: Sequence[str] | None = None,
) -> tuple[TwistedState, Assessment]:
    """`build` gives the notch's state in a solved body."""
    state, material = build(solved), case.material.in_plane(case.analysis.plane)
    if names is None and case.analysis.criteria is None and state.gsifs is not None:
        names = tuple(dict.fromkeys([*chosen_criteria(case), ON_EDGE]))

    def failure(name: str) -> Failure:
        return failure_of(predict(name, state, material), case)

    found = gathered(case, failure, names=names)
    # The criteria for ring cracks are missed only by a case that names them.
    if case.analysis.criteria is None:
        found.warnings = [text for text in found.warnings if state.reason not in text]
    lacking = [
        key for key in ("shear_strength", "toughness_iii") if not getattr(case.material, key)
    ]
    if "sed" in found.criteria and lacking and state.reason == _TORQUE:
        found.warnings.append(
            f"sed estimates {' and '.join(f'material.{key}' for key in lacking)} from the "
            "constants in tension. Many materials are far tougher in torsion, so measure them."
        )
    return state, found


def _density(
    tip: Tip, solved: SolvedNotches, elasticity: Elasticity | None, tearing: bool, radius: float
) -> float:
    assert elasticity is not None
    area = control_area.sector(tip.notch, radius, solved.outline)
    return area.mean_energy_density(control_area.only(tearing, tip.stress), elasticity)


def _root_density(
    root: RoundedRoot, field: Field, elasticity: Elasticity | None, tearing: bool, depth: float
) -> float:
    assert elasticity is not None
    return root.mean_energy_density(field, elasticity, depth, tearing)


def _stress(field: Field, points: Array) -> Array:
    return field.sample(points).stress


def _clearance(solved: SolvedNotches, notch: Notch, point: Array, angles: Array) -> Array:
    outline, rays = solved.outline, heading(angles) @ notch.frame
    return outline.ray_distance(point, rays, leaving=True, beyond=1e-9 * outline.size)
