"""The figures of a solved plane case."""

from functools import partial
from typing import TYPE_CHECKING

from gsif.plane.sharp_notch import SharpNotch
from gsif.report import Drawing

if TYPE_CHECKING:
    from gsif.plane.pipeline import PlaneResult


def plane_figures(result: "PlaneResult") -> dict[str, Drawing]:
    from gsif.figures.envelope import draw_envelope

    figures: dict[str, Drawing] = {}
    sharp = [notch for notch in result.notches if isinstance(notch, SharpNotch) and notch.criteria]
    if sharp:
        weakest = min(sharp, key=lambda n: min(f.load_factor for f in n.criteria.values()))
        figures["envelope"] = partial(draw_envelope, weakest, result.case)
    return figures
