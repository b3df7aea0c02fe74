"""An estimate, with no solve, of what the singular terms leave out of a failure load."""

import math

import numpy as np

from extraction.sharp.singular_state import SharpState
from extraction.sharp.tips import Tip
from extraction.state import opening_stress
from fem.plane.field import rotate_stress
from specimens.base.arrays import Array, heading

# The most by which the load, the energy density's load and the direction may be off.
_LOAD, _DENSITY_LOAD, _DIRECTION = 0.005, 0.009, math.radians(1.5)
# Here the higher terms have about the share that they have of the mean stress over d0.
_READ_AT = 0.35
_STEPS = np.radians([-10.0, 0.0, 10.0])
# A finite body yields more than an endless wedge, which lowers a coupled load by about these
# multiples of (l/L)^2α, for a notch's size and its ligament. Solved cracks give 0.15 at an edge
# crack in a half-plane, and 1.3 at a deep crack in bending.
_BY_SIZE, _BY_LIGAMENT = 0.15, 1.3


def singular_terms_hold(tip: Tip, state: SharpState, distance: float, ligament: float) -> bool:
    """Whether the full field would change no criterion's load by 0.5 %, nor its direction by 2°.

    `distance` is d0, the longest of the criteria's lengths. The one rule that reads the energy
    density at a point feels the stress along the crack at first order, and is held to 0.9 %.
    """
    radius, notch = _READ_AT * distance, tip.notch
    if distance > 0.1 * notch.size or state.is_regular(distance)[0]:
        return False
    scan = np.linspace(*state.directions, 41 if state.gsifs[0, 1] else 1)[None]
    tensions = opening_stress(state.paths(scan).stress(np.array([[radius]])))[0]
    angles = scan[0, tensions.argmax()] + _STEPS
    singular = state.paths(angles[None]).stress(np.array([[radius]]))[0]
    rays = heading(angles) @ notch.frame
    full = rotate_stress(tip.stress(notch.tip + radius * rays), np.arctan2(rays[:, 1], rays[:, 0]))
    if tensions.max() <= 0:  # A squeezed notch has no answer by either field.
        return bool(state.gsifs.any())
    (peak, turn), (full_peak, full_turn) = _peak(singular), _peak(full)
    excess = full_peak / peak - 1
    power = 2 * state.exponents[0]
    yielding = _BY_SIZE * (distance / notch.size) ** power
    yielding += _BY_LIGAMENT * (distance / ligament) ** power
    density = 0.0
    if state.elasticity and len(state.exponents) == 2:
        # That rule reads the density at d0/4, and the higher terms' share falls at least as √r.
        first, second = state.elasticity.energy_density(np.array([full[1, :3], singular[1, :3]]))
        density = (first / second - 1) / 2 * math.sqrt(0.25 / _READ_AT)
    return bool(
        max(abs(excess), excess + yielding) <= _LOAD
        and abs(density) <= _DENSITY_LOAD
        and abs(full_turn - turn) <= _DIRECTION
    )


def _peak(stresses: Array) -> tuple[float, float]:
    """Return the top of the parabola through three directions' tensions, and its angle."""
    before, middle, after = opening_stress(stresses).tolist()
    slope, bend = (after - before) / 2, after - 2 * middle + before
    step = -slope / bend if bend < 0 else math.inf
    return (middle + step * slope / 2, step * _STEPS[2]) if bend < 0 else (math.inf, 0.0)
