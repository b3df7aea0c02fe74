"""Failure envelopes: of a notch under A1 and A2, and of a round bar under tension and torsion."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from criteria.catalogue import criterion_names, predict
from extraction.sharp.singular_state import SharpState
from gsif.analysis.analyse import analyse
from gsif.case.model import Case
from gsif.figures.style import add_legend, line_style, new_figure
from gsif.results.notches.common import NotchResult
from gsif.results.notches.sharp import SharpNotch
from gsif.results.plane import PlaneResult
from specimens.base.arrays import Array, heading

_MIXES = 9
_TOLERANCE = 1e-4


def draw_envelope(found: NotchResult, case: Case) -> Figure:
    """Each criterion's critical GSIFs for every mix of modes, and the ray of the case's load.

    A rounded notch has no GSIFs, so it is measured by those of the same notch made sharp.
    """
    notch = found if isinstance(found, SharpNotch) else _made_sharp(found, case)
    material = case.material.in_plane(case.analysis.plane)
    # Equal steps in the ratio of the two stresses at the criteria's scale spread the points evenly.
    scale = max(failure.length or 0.01 for failure in found.criteria.values())
    mixes = heading(np.linspace(-math.pi / 2, math.pi / 2, 121)).round(15)
    gsifs = mixes * scale ** (1 - np.array([notch.alpha1, notch.alpha2]))
    state = SharpState(notch.opening, gsifs, material.elasticity)
    caption = (
        f"The failure envelope at an opening of {notch.opening:.4g}°: the GSIFs at failure for "
        "every mix of modes. The load grows along the grey ray."
    )
    if notch is not found:
        caption += " The curves are for this notch made sharp, and the rings mark where the rounded"
        caption += " one fails."
    figure, (panel,) = new_figure(size=(5.6, 3.8), caption=caption)
    applied = np.array([notch.A1, notch.A2])
    for index, (name, failure) in enumerate(found.criteria.items()):
        prediction = predict(name, state, material)
        critical = np.where(prediction.found, prediction.load_factor, np.nan)[:, None] * gsifs
        style = line_style(index, marked=bool(prediction.found.sum() < 10))
        panel.plot(*critical.T, label=name, linewidth=1.2, **style)
        if notch is not found:
            panel.plot(*failure.load_factor * applied, "o", fillstyle="none", color=style["color"])
    _plot_load(panel, applied, found)
    if notch.A1 + notch.A1_error >= 0:  # a rounded root can fail where a sharp tip would close
        panel.set_xlim(left=0)
    panel.set(
        xlabel=f"$A_1$ [MPa mm$^{{{1 - notch.alpha1:.3f}}}$]",
        ylabel=f"$A_2$ [MPa mm$^{{{1 - notch.alpha2:.3f}}}$]",
    )
    return figure


def draw_tension_and_torsion(result: PlaneResult, index: int) -> Figure:
    """Draw each criterion's failure loads for notch `index`, and the ray of the case's load.

    A moment takes the place of the force where the case has no force.
    """
    case, notch = result.case, result.notches[index]
    loads, radius = {"force": case.force or 0.0} | case.couples, notch.tip[0]
    # Equal nominal stresses on a solid neck set the scale of a load that the case lacks.
    if not (loads["force"] or "moment" in loads):
        loads["force"], applied = 2 * abs(loads["torque"]) / radius, np.array([0, loads["torque"]])
    else:
        applied = np.array([loads["force"] or abs(loads["moment"]), loads["torque"]])
    pull = "force" if loads["force"] else "moment"
    normal = (abs(loads["force"]) * radius + 4 * abs(loads.get("moment", 0))) / 2
    loads["torque"] = math.copysign(normal, loads["torque"])
    # Each new mix would cost a sector crack seconds, so that has a curve only if the case names it.
    names = [name for name in notch.criteria if name in criterion_names() or case.analysis.criteria]
    points = np.full((len(names), _MIXES, 2), np.nan)
    for step, angle in enumerate(np.linspace(0, math.pi / 2, _MIXES)):
        along, around = round(math.cos(angle), 12), math.sin(angle)
        mix = {key: size * (around if key == "torque" else along) for key, size in loads.items()}
        values: dict[str, object] = {f"load.{key}": size or None for key, size in mix.items()}
        values |= {"analysis.criteria": names, "analysis.verdict": None}
        found = analyse(case.replace(values | {"analysis.tolerance": _TOLERANCE})).notches[index]
        for name, failure in found.criteria.items():
            size = mix[pull] if pull == "force" else abs(mix[pull])
            points[names.index(name), step] = failure.load_factor * np.array([size, mix["torque"]])
    caption = (
        f"The failure envelope: the {pull} and the torque at which the notch breaks, for every mix "
        "of the two. The load grows along the grey ray."
    )
    if pull == "force" and "moment" in loads:
        caption += " The moment grows with the force."
    figure, (panel,) = new_figure(size=(5.6, 3.8), caption=caption)
    for number, (name, curve) in enumerate(zip(names, points, strict=True)):
        panel.plot(*curve.T, label=name, linewidth=1.2, **line_style(number, marked=True))
    for name in sorted(notch.criteria.keys() - names):
        panel.plot(*notch.criteria[name].load_factor * applied, "kD", fillstyle="none", label=name)
    _plot_load(panel, applied, notch)
    panel.set(xlabel="force [N]" if pull == "force" else "moment [N mm]", ylabel="torque [N mm]")
    return figure


def _plot_load(panel: Axes, applied: Array, notch: NotchResult) -> None:
    """Mark the applied load, and its ray out to the last failure."""
    farthest = max(1.0, *(failure.load_factor for failure in notch.criteria.values()))
    panel.plot(*np.outer([0, 1.05 * farthest], applied).T, color="0.4", linewidth=0.8)
    panel.plot(*applied, "k*", markersize=9, label="applied load")
    add_legend(panel, loc="center left", bbox_to_anchor=(1, 0.5))


def _made_sharp(rounded: NotchResult, case: Case) -> SharpNotch:
    sharpened = case.sharpened()
    assert sharpened is not None
    sharp = min(analyse(sharpened).notches, key=lambda notch: math.dist(notch.tip, rounded.tip))
    assert isinstance(sharp, SharpNotch)
    return sharp
