"""What is different about a drawing that is turned about the y axis."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from specimens.base.arrays import Array, format_point
from specimens.base.diagnostics import diagnose
from specimens.base.errors import require
from specimens.geometry.curves import Curve, Loop, length_rule
from specimens.geometry.network import WELD
from specimens.materials.orthotropic import Orthotropy
from specimens.model.loads import Place, SectionLoad
from specimens.model.outline import Outline, RigidEdge, Specimen, Support
from specimens.model.revolution import Axis


def require_one_side(loops: Sequence[Loop]) -> None:
    points = np.concatenate([c.point(np.linspace(0, 1, 65)) for loop in loops for c in loop])
    require(
        points[:, 0].min() > -WELD * np.ptp(points, axis=0).max(),
        f"the outline reaches {format_point(points[points[:, 0].argmin()])}, beyond the axis. A "
        "body of revolution is turned about x = 0, so draw only the half with x ≥ 0. A cavity on "
        "the axis is a part of that outline, and no hole.",
    )


def as_meridian(outline: Outline, mirrors: Sequence[Any]) -> tuple[Outline, list[Any]]:
    """Return the outline as a body of revolution, and its mirrors other than the axis."""
    require(
        all(mirror.axis or not mirror.position for mirror in mirrors),
        "specimen.symmetry: a body of revolution has no plane of symmetry at a fixed radius x.",
    )
    return replace(outline, kinematics="axisymmetric"), [m for m in mirrors if m.axis]


def off_axis(outline: Outline, places: Sequence[Place], kind: str, value: object) -> list[Place]:
    """Return the places that are off the axis. The axis accepts only zero radial displacement."""
    kept, slack = [], WELD * outline.size
    for place in places:
        if isinstance(place, tuple) or place.point(np.arange(3) / 2)[:, 0].max() > slack:
            kept.append(place)
        elif len(places) == 1 or kind == "displacement":
            require(
                kind == "displacement" and value == (0.0, None),
                "it lies on the axis, which is a line inside the body and can take no load. Use a "
                "stretch of the surface. The axis needs no condition.",
            )
    for place in kept if kind in ("displacement", "force") else ():
        ends = [place] if isinstance(place, tuple) else [place.start, place.end]
        is_radial = bool(np.array(value, object)[0]) and (kind != "force" or len(ends) == 1)
        require(
            not is_radial or min(x for x, _ in ends) > slack,
            f"x is the radius, so a {kind} along x cannot act on the axis.",
        )
    return kept


def girth(places: Sequence[Place]) -> float:
    """Return the mean circumference, which takes the place of a thickness. On the axis, it is 1."""
    if isinstance(places[0], tuple):
        return math.tau * places[0][0] or 1.0
    return math.tau * _radius_moment(places, 1) / _radius_moment(places, 0)


def section_loads(places: Sequence[Place], kind: str, total: float) -> list[SectionLoad]:
    """Turn a torque about +y, or a moment about z, into a stress that grows with the radius."""
    rate = total / (math.pi * _radius_moment(places, 3))
    rates = {"torsion": rate / 2} if kind == "torque" else {"bending": rate}
    return [SectionLoad(place, **rates) for place in places if not isinstance(place, tuple)]


def section_totals(load: SectionLoad) -> Array:
    """Return the load's torque and its bending moment."""
    return math.pi * _radius_moment([load.place], 3) * np.array([2 * load.torsion, load.bending])


def check_section_loads(outline: Outline, imbalance: float) -> None:
    """Refuse a torque or a moment that nothing resists, or that the solver cannot apply."""
    totals = np.reshape([section_totals(load) for load in _section_loads(outline)], (-1, 2))
    if not totals.any():
        return
    require(
        not any(isinstance(support, RigidEdge) for support in outline.supports),
        "a rigid grip on a body of revolution takes a force, but no torque or moment. Leave out "
        "`rigid`.",
    )
    require(
        not any(isinstance(region.elasticity, Orthotropy) for region in outline.regions),
        "a torque or a moment needs isotropic materials: an orthotropic one has no shear moduli "
        "round the circle.",
    )
    constrained = [set(support.axes) for support in _edge_supports(outline)]
    for name, own, axes in zip(("torque", "moment"), totals.T, ({0, 1}, {1}), strict=True):
        require(
            abs(own.sum()) <= imbalance * np.abs(own).sum()
            or any(axes <= some for some in constrained),
            f"the {name}s add up to {own.sum():.6g} N mm, and the body is free to turn. Balance "
            f'them, or hold a stretch with fix = "{"xy" if len(axes) == 2 else "y"}".',
        )


def is_far_side_stretched(outline: Outline) -> bool:
    """Tell whether a moment opens the notches on the far side of the axis, and none on the near."""
    if not any(load.bending for load in _section_loads(outline)):
        return False
    moments = [_moment_at(outline, notch.tip[1]) for notch in outline.features]
    return min(moments, default=0) < 0 and max(moments) <= 0


def other_side(specimen: Specimen) -> Specimen | None:
    """Return a bent body as seen from the other side of its axis, or None if it is not bent."""
    if not any(load.bending for load in _section_loads(specimen.outline)):
        return None
    # The note is there if the far side is shown, and a second turn takes it away.
    warnings = [*specimen.warnings, diagnose("far-side-shown")]
    return replace(
        specimen,
        outline=from_far_side(specimen.outline),
        stated=tuple(map(from_far_side, specimen.stated)),
        warnings=tuple(one for one in warnings if warnings.count(one) == 1),
    )


def from_far_side(outline: Outline) -> Outline:
    """Turn the body by 180° about its axis, which reverses its bending and nothing else."""
    loads = tuple(
        tuple(replace(p, bending=-p.bending) if isinstance(p, SectionLoad) else p for p in case)
        for case in outline.loads
    )
    return replace(outline, loads=loads)


def _moment_at(outline: Outline, height: float) -> float:
    """Return the bending moment at a cross-section, from the loads on its unsupported side."""

    def is_above(place: Place) -> bool:
        return (place if isinstance(place, tuple) else place.at(0.5))[1] > height

    above = not any(is_above(s.place) for s in _edge_supports(outline) if 1 in s.axes)
    loads = [load for load in _section_loads(outline) if is_above(load.place) == above]
    return (1 if above else -1) * sum(float(section_totals(load)[1]) for load in loads)


def _section_loads(outline: Outline) -> Iterator[SectionLoad]:
    return (load for case in outline.loads for load in case if isinstance(load, SectionLoad))


def _edge_supports(outline: Outline) -> list[Support]:
    supports = [s for s in outline.supports if isinstance(s, Support) and not isinstance(s, Axis)]
    return [support for support in supports if not isinstance(support.place, tuple)]


def _radius_moment(places: Sequence[Place], power: int) -> float:
    """Return ∫ x^power ds along the places."""
    rules = [(curve, *length_rule(curve)) for curve in places if isinstance(curve, Curve)]
    return sum(float(curve.point(t)[:, 0] ** power @ lengths) for curve, t, lengths in rules)
