"""The axis and the harmonics of a body of revolution, whose outline is revolved about y."""

from dataclasses import dataclass, replace

from specimens.geometry.curves import Curve, Line
from specimens.geometry.network import WELD
from specimens.model.loads import SectionLoad
from specimens.model.outline import Outline, Support


@dataclass(frozen=True)
class Axis(Support):
    """A stretch of the outline on x = 0. It is inside the body, so it is not a surface."""

    axes: tuple[int, ...] = (0,)


def is_round(outline: Outline) -> bool:
    return not {"axisymmetric", "torsion", "bending"}.isdisjoint(harmonics(outline))


def harmonics(outline: Outline) -> list[str]:
    return outline.kinematics.split("+")


def axis_lines(outline: Outline) -> list[Curve]:
    slack = WELD * outline.size
    lines = [curve for curve in outline.curves if isinstance(curve, Line)]
    return [line for line in lines if max(abs(line.start[0]), abs(line.end[0])) < slack]


def revolved(outline: Outline, heated: bool = False) -> Outline:
    """Return the outline with its axis, and with the harmonics that its loads excite."""
    loads = [load for case in outline.loads for load in case]
    sections = [load for load in loads if isinstance(load, SectionLoad)]
    needed = {
        "axisymmetric": heated or outline.volume_loads or len(loads) > len(sections) or not loads,
        "torsion": any(load.torsion for load in sections),
        "bending": any(load.bending for load in sections),
    }
    supports = [support for support in outline.supports if not isinstance(support, Axis)]
    return replace(
        outline,
        supports=(*supports, *map(Axis, axis_lines(outline))),
        kinematics="+".join(name for name in needed if needed[name]),
    )


def in_harmonic(outline: Outline, name: str) -> Outline:
    """Return the outline with only the loads that excite one harmonic."""
    is_axisymmetric = name == "axisymmetric"
    loads = tuple(
        tuple(load for load in case if isinstance(load, SectionLoad) != is_axisymmetric)
        for case in outline.loads
    )
    volume_loads = outline.volume_loads if is_axisymmetric else ()
    return replace(outline, loads=loads, volume_loads=volume_loads, kinematics=name)
