"""A user's own shape, as a specimen with all its notches found."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from specimens.base.arrays import Point
from specimens.base.diagnostics import diagnose
from specimens.base.errors import error_context, require
from specimens.custom.body import body_loops, drawn_size, interfaces, require_few_edges
from specimens.custom.bonds import BondedStretch, bonds_of
from specimens.custom.drawn_cracks import joined_cracks
from specimens.custom.features import Finding, find_features
from specimens.custom.loading.conditions import Condition, with_conditions
from specimens.custom.loading.revolving import (
    as_meridian,
    is_far_side_stretched,
    other_side,
    require_one_side,
)
from specimens.custom.loading.stated import stated_conditions
from specimens.custom.loading.statics import check_statics
from specimens.custom.naming import Naming
from specimens.custom.notch_warnings import notch_warnings
from specimens.custom.symmetry.implied_mirror import implied_mirror
from specimens.custom.symmetry.mirror import Mirror, onto_mirrors
from specimens.custom.symmetry.unfolding import has_half_turn, is_symmetric, unfold
from specimens.custom.weight import Weight
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Curve, Loop, distance_to
from specimens.geometry.network import WELD
from specimens.model.loads import PrescribedDisplacement
from specimens.model.outline import Junction, Notch, Outline, Region, Specimen
from specimens.model.revolution import is_round, revolved


@dataclass(frozen=True)
class Drawing:
    """The outer loop and the holes, in any order and either winding.

    A crack is a run that goes in and comes back within a loop, or pieces given once in `cracks`.
    `mirrors` are the planes (axis, coordinate) that make a half model whole. `smooth` are vertices
    between the facets of a curve, which are not notches. The roots on `unassessed` holes are
    skipped. A drawing that `is_round` is revolved about the y axis.
    """

    loops: tuple[Loop, ...]
    cracks: tuple[Curve, ...] = ()
    regions: tuple[Region, ...] = ()
    mirrors: tuple[tuple[int, float], ...] = ()
    smooth: tuple[Point, ...] = ()
    naming: Naming = field(default_factory=Naming)
    unassessed: tuple[Curve, ...] = ()
    is_round: bool = False
    weight: Weight | None = None
    bonded: tuple[BondedStretch, ...] = ()


def drawn_specimen(
    drawing: Drawing, conditions: Sequence[Condition], thickness: float, heated: bool = False
) -> Specimen:
    """Build the whole body under its loads, with the notches of the part that was drawn.

    A body that is to be `heated` needs no other load.
    """
    require_few_edges(drawing.loops, drawing.cracks)
    edges = [curve for loop in drawing.loops for curve in loop]
    cracks, warnings = joined_cracks(drawing.cracks, edges, drawn_size(drawing.loops))
    if drawing.is_round:
        require_one_side(drawing.loops)
    loops = body_loops(drawing.loops, cracks)
    drawn = Outline(loops, (), (), (), regions=drawing.regions)
    mirrors = [Mirror(*plane) for plane in drawing.mirrors]
    if drawing.is_round:
        drawn, mirrors = as_meridian(drawn, mirrors)
    outline = with_conditions(drawn, conditions, thickness)
    in_volume = heated or drawing.weight is not None
    stated, idle = stated_conditions(drawn, conditions, thickness, in_volume)
    warnings += idle
    for mirror in mirrors:
        outline = unfold(outline, mirror)
    while len(mirrors) < 2 and (implied := implied_mirror(outline)):
        mirrors.append(implied)
        outline = unfold(outline, implied)
        warnings.append(diagnose("implied-symmetry", plane=str(implied)))
    require(
        in_volume or any(outline.loads),
        "nothing loads the body. Add a [[boundary]] with a force, moment, traction, pressure, "
        "pin or displacement, or give load.temperature or load.gravity.",
    )
    # Half of a symmetric bar is solved in half the time.
    is_halved = drawing.is_round and not (mirrors or len(outline.point_loads))
    is_halved = is_halved and is_symmetric(outline, Mirror(1, 0.0))
    outline = revolved(outline, in_volume) if drawing.is_round else outline
    warnings += check_statics(outline, thickness)
    outline = replace(outline, interfaces=interfaces(outline))
    sides = [mirror.side(drawn) for mirror in mirrors]

    def is_wanted(point: Point) -> bool:
        if any(distance_to(c, np.array(point)) < WELD * drawn.size for c in drawing.unassessed):
            return False
        return all(
            side * (point[mirror.axis] - mirror.position) > -WELD * drawn.size
            for mirror, side in zip(mirrors, sides, strict=True)
        )

    findings = find_features(outline, drawing.smooth)
    findings = [f for f in findings if is_wanted(_point_of(f))]
    features = [f for f in findings if isinstance(f, Notch)]
    features.sort(key=lambda f: [round(part / (WELD * drawn.size)) for part in f.tip])
    features = drawing.naming.applied(features, drawn.size)
    outline = replace(
        outline,
        notches=tuple(f for f in features if not isinstance(f, Junction)),
        junctions=tuple(f for f in features if isinstance(f, Junction)),
    )
    if not (outline.regions or outline.junctions):
        exact = [m.axis for m in mirrors if m.folds_back(drawn, outline)]
        if (
            is_halved
            and not drawing.weight
            and all(abs(notch.tip[1]) < WELD * drawn.size for notch in outline.notches)
        ):
            exact = [1]
        notches = tuple(onto_mirrors(notch, exact, WELD * drawn.size) for notch in outline.notches)
        outline = replace(outline, notches=notches, mirrors=tuple(sorted(exact)))
        if not (mirrors or drawing.is_round or drawing.weight):
            outline = replace(outline, half_turn=has_half_turn(outline))
    warnings += [warning for finding in findings for warning in notch_warnings(finding, outline)]
    if mirrors and not findings:
        warnings.append(diagnose("symmetry-without-notch", "specimen.symmetry"))
    distinct = tuple(dict.fromkeys(warnings))
    bonds, is_free = bonds_of(outline, drawing.bonded, mirrors), _is_material_free(outline)
    specimen = Specimen(outline, (1.0,), None, None, is_free, distinct, bonds=bonds)
    planes = tuple((m.axis, m.position, side) for m, side in zip(mirrors, sides, strict=True))
    specimen = replace(specimen, drawn_sides=planes, stated=stated, thickness=thickness)
    if is_far_side_stretched(outline):
        specimen = other_side(specimen) or specimen
    with error_context("load.gravity"):
        return drawing.weight.added(specimen, mirrors, thickness) if drawing.weight else specimen


def _point_of(finding: Finding) -> Point:
    return finding.tip if isinstance(finding, Notch) else dict(finding.values)["point"]


def _is_material_free(outline: Outline) -> bool:
    """Tell whether the stresses are independent of the elastic constants.

    By Michell's theorem they are, in one material whose only loads are forces on the outer edge.
    """
    if is_round(outline):  # Poisson's ratio changes the hoop stress, and so all but torsion
        return outline.kinematics == "torsion" and not outline.regions
    rim = CurveSet(outline.loops[0])
    spots = [p if isinstance(p, tuple) else p.point(0.5) for p in outline.places]
    return (
        not outline.regions
        and any(outline.loads)
        and all(isinstance(support.place, tuple) for support in outline.supports)
        and not any(isinstance(load, PrescribedDisplacement) for load in outline.loads[0])
        and bool(rim.nearest(np.array(spots))[0].min(axis=0).max() < WELD * outline.size)
    )
