"""The tractions along a body's interfaces, away from its corners."""

from collections.abc import Callable

import numpy as np

from extraction.body.hot_spot import HotSpot, Loading, Measure
from fem.basis.quadrature import line_rule
from fem.plane.field import rotate_stress
from specimens.base.arrays import Array
from specimens.geometry.curves import Curve
from specimens.materials.interface import Interface
from specimens.model.outline import Specimen

_NEAR_END = 0.5 ** np.arange(16, 6, -1)
#: Parameters along a piece of interface, which crowd towards its ends.
ALONG = np.concatenate([_NEAR_END, np.arange(1, 96) / 96, 1 - _NEAR_END[::-1]])


def local_stresses(loading: Loading, curve: Curve, t: Array) -> tuple[Array, Array]:
    """Return each field's stress in axes whose x runs along a curve, and those axes' bearings."""
    x, y = (curve.velocity(t) * np.ones((len(t), 1))).T
    return rotate_stress(loading.stresses(curve.point(t)), np.arctan2(y, x)), np.arctan2(y, x)


def traction_peak(
    loading: Loading, curve: Curve, constants: Interface, is_excluded: Callable[[Array], Array]
) -> HotSpot | None:
    """Return the peak of an interface's equivalent traction that parts it first."""
    assert constants.strength
    (stresses, bearings), points = local_stresses(loading, curve, ALONG), curve.point(ALONG)
    heights = loading.severities(stresses, constants.strength, constants.equivalent)
    padded = np.pad(heights, 1)
    rows = (heights >= padded[:-2]) & (heights >= padded[2:]) & ~is_excluded(points)
    along = constants.equivalent, bearings[rows]
    return loading.worst("interface", points[rows], stresses[:, rows], constants.strength, along)


def mean_traction(
    loading: Loading, kind: str, curve: Curve, strength: float, measure: Measure
) -> HotSpot | None:
    """Return where the mean traction on a whole section reaches the strength.

    By equilibrium the section can carry no more, however tough it is.
    """
    s, weights = line_rule(48)
    # This crowds the points towards both ends, where the stress may be singular.
    t, weights = s**3 * (10 - 15 * s + 6 * s**2), weights * (s * (1 - s)) ** 2
    stresses, bearings = local_stresses(loading, curve, t)
    areas = weights * loading.fields[0].problem.kinematics.measure(curve.point(t).T)
    means = (stresses.mT @ areas / areas.sum())[:, None]
    along = measure, bearings[len(t) // 2 :]
    return loading.worst(kind, curve.point(np.array([0.5])), means, strength, along)


def has_bare_interface(specimen: Specimen) -> bool:
    """Whether some stretch of interface has no strength, and no measured value in its place."""
    known = [curve for curve, bond in specimen.bonds if bond.strength or bond.critical_gsifs]
    whole = sum(curve.length for curve in specimen.outline.interfaces)
    return sum(curve.length for curve in known) < (1 - 1e-9) * whole
