"""A notched bar in three- or four-point bending."""

from specimens.base.errors import require
from specimens.base.limits import require_proportions, require_resolvable
from specimens.geometry.curves import closed_loop
from specimens.model.loads import Force
from specimens.model.outline import Outline, Specimen, Support
from specimens.standard.notches import NotchShape


def bend_bar(
    *,
    length: float,
    height: float,
    thickness: float,
    span: float,
    inner_span: float = 0.0,
    notch: NotchShape,
    offset: float = 0.0,
    force: float,
) -> Specimen:
    """Build a bar centred on x = 0 and notched in its bottom face, y = 0, where the rollers are."""
    _check(length, height, span, inner_span, notch, offset)
    end, roller, nose = length / 2, span / 2, inner_span / 2
    profile, tip = notch.profile((offset, 0.0), (0.0, 1.0), height - notch.depth)
    noses = [-nose, nose] if inner_span else [0.0]
    outline = Outline(
        loops=(closed_loop([(-end, 0.0), *profile, (end, 0.0), (end, height), (-end, height)]),),
        notches=(tip,),
        supports=(Support((-roller, 0.0), (1,)), Support((roller, 0.0), (1,))),
        loads=(tuple(Force((x, height), (0.0, -1 / len(noses))) for x in noses),),
        mirrors=() if offset else (0,),
    )
    moment = force / 2 * (roller - max(abs(offset), nose))
    return Specimen(
        outline,
        weights=(force / thickness,),
        gross_stress=6 * moment / (thickness * height**2),
        net_stress=6 * moment / (thickness * (height - notch.depth) ** 2),
    )


def _check(
    length: float, height: float, span: float, inner_span: float, notch: NotchShape, offset: float
) -> None:
    require_proportions(length, "specimen.height", height)
    require(
        span <= length,
        f"specimen.span ({span:g} mm) exceeds specimen.length ({length:g} mm), so the rollers "
        "miss the bar. Shorten the span.",
    )
    require(
        inner_span < span,
        f"specimen.inner_span ({inner_span:g} mm) must be less than specimen.span ({span:g} mm).",
    )
    require(
        notch.depth < height,
        f"notch.depth ({notch.depth:g} mm) cuts the bar in two. Make it less than "
        f"specimen.height ({height:g} mm).",
    )
    lip = abs(offset) + notch.half_width
    require(
        lip < span / 2,
        f"the notch's mouth reaches {lip:.4g} mm from the centre, past the roller at "
        f"{span / 2:g} mm. Reduce notch.opening, notch.depth, notch.radius or notch.offset, or "
        "widen specimen.span.",
    )
    size = max(length, height)
    notch.check_size(size)
    require_resolvable("the ligament above notch.depth", height - notch.depth, size)
    require_resolvable("the face between the notch and a roller", span / 2 - lip, size)
    if inner_span:
        require_resolvable("specimen.inner_span", inner_span, size)
    if span < length:
        require_resolvable("the overhang past specimen.span", (length - span) / 2, size)
