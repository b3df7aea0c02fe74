"""Figures of the 2004 bend tests."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from criteria.catalogue import predict
from extraction.sharp.singular_state import SharpState
from gsif.figures.style import COLOURS, MARKERS, Rows, add_legend, line_style, new_figure
from gsif.io.units import gsif_in_metres
from specimens.materials.isotropic import Material

_GSIF = r"GSIF at failure [MPa m$^{1-\alpha}$]"
_LABELS = {"depth_ratio": "notch depth / height", "tip_radius_mm": "tip radius [mm]"}


def against_opening(rows: Rows, material: Material) -> Figure:
    caption = "The GSIF and the mean strain energy density at failure, with the predictions."
    figure, (gsifs, densities) = new_figure(2, caption=caption)
    openings = _column(rows, "opening_deg")
    ours = _points("o", "k", "recomputed")
    theirs = _points("x", "0.55", "printed")
    # The two sets of points stand a little apart, or they would hide each other.
    gsifs.plot(openings - 1, _column(rows, "gsif_MPa_m"), **ours)
    gsifs.plot(openings + 1, _column(rows, "printed_gsif_MPa_m"), **theirs)
    densities.plot(openings - 1, _column(rows, "sed_Pa") / 1e6, **ours)
    densities.plot(openings + 1, _column(rows, "printed_sed_Pa") / 1e6, **theirs)
    span = np.linspace(0, openings.max() + 10, 14)
    for index, name in enumerate(("novozhilov", "leguillon", "ffm", "sed")):
        if f"{name}_MPa_m" in rows[0]:
            curve = [_critical_gsif(name, opening, material) for opening in span]
            gsifs.plot(span, curve, label=name, linewidth=1.2, **line_style(index))
    for panel in (gsifs, densities):
        panel.set_xlabel("opening [°]")
    _finish(gsifs, densities, material)
    add_legend(gsifs)
    return figure


def against_column(rows: Rows, material: Material, column: str) -> Figure:
    figure, (gsifs, densities) = new_figure(2, caption="The values at failure, for each opening.")
    for index, (opening, group) in enumerate(_by_opening(rows).items()):
        style = _points(MARKERS[index], COLOURS[index], f"{opening:g}°")
        gsifs.plot(_column(group, column), _column(group, "gsif_MPa_m"), **style)
        densities.plot(_column(group, column), _column(group, "sed_Pa") / 1e6, **style)
    for panel in (gsifs, densities):
        panel.set_xlabel(_LABELS[column])
    _finish(gsifs, densities, material)
    return figure


def rounded_beside_sharp(rows: Rows, names: Sequence[str]) -> Figure:
    groups = _by_opening(rows)
    caption = "Predictions against the tip radius. The marks at zero are those for a sharp notch."
    figure, panels = new_figure(2, 2, size=(4.4, 3.1), caption=caption)
    shown = [name for name in ("leguillon", "ffm", "novozhilov", "sed") if name in names]
    for panel, (opening, group) in zip(panels, groups.items(), strict=False):
        radii = _column(group, "tip_radius_mm")
        panel.plot(radii, _column(group, "printed_gsif_MPa_m"), "k.", label="measured (printed)")
        ordered = sorted({row["tip_radius_mm"]: row for row in group}.items())
        for index, name in enumerate(shown):
            curve = [(0.0, group[0][f"sharp_{name}_MPa_m"])]
            curve += [(radius, row[f"{name}_MPa_m"]) for radius, row in ordered]
            style = line_style(index, marked=True)
            panel.plot(*np.array(curve, float).T, label=name, markevery=[0], **style)
        panel.set(title=f"{opening:g}°", xlabel="tip radius [mm]; sharp at 0", ylabel=_GSIF)
    entries = panels[0].get_legend_handles_labels()
    figure.legend(*entries, loc="outside upper center", ncols=5, frameon=False)
    return figure


def _finish(gsifs: Axes, densities: Axes, material: Material) -> None:
    if material.strength and material.elasticity:
        critical = material.strength**2 / (2 * material.elasticity.E)
        densities.axhline(critical, color="0.3", linewidth=1, label=r"$\sigma_c^2 / 2E$")
    gsifs.set(ylabel=_GSIF, yscale="log")
    gsifs.yaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
    gsifs.yaxis.set_major_formatter(FormatStrFormatter("%g"))
    gsifs.yaxis.set_minor_formatter(NullFormatter())
    densities.set_ylabel(r"SED$_\mathrm{cr}$ [MPa]")
    densities.set_ylim(bottom=0)
    add_legend(densities, loc="lower center", ncols=5, columnspacing=0.8, handletextpad=0.3)


def _critical_gsif(name: str, opening: float, material: Material) -> float:
    state = SharpState(opening, np.array([[1.0, 0.0]]), material.elasticity)
    return gsif_in_metres(predict(name, state, material).load_factor[0], state.exponents[0])


def _points(marker: str, colour: str, label: str) -> dict[str, Any]:
    return {"marker": marker, "color": colour, "label": label, "linestyle": "", "markersize": 4}


def _by_opening(rows: Rows) -> dict[float, Rows]:
    openings = sorted({row["opening_deg"] for row in rows})
    return {angle: [row for row in rows if row["opening_deg"] == angle] for angle in openings}


def _column(rows: Rows, name: str) -> Any:
    return np.array([row[name] or np.nan for row in rows], dtype=float)


def bias_brackets(summary: Sequence[Any]) -> Figure:
    caption = (
        "Each criterion's mean error on the PMMA bars, with sharp tips and with the greatest "
        "radius that the paper allows. Right of the line, it predicts more than was measured."
    )
    figure, (panel,) = new_figure(1, size=(4.6, 3.0), caption=caption)
    names = [row["criterion"] for row in summary]
    ends = [[row[f"{end} bias [%]"] for row in summary] for end in ("sharp", "limit")]
    panel.axvline(0, color="0.3", linewidth=0.8)
    panel.hlines(names, ends[0], ends[1], color="0.7")
    for index, label in enumerate(("sharp", "greatest radius")):
        panel.plot(ends[index], names, "os"[index], color=COLOURS[index], label=label)
    panel.set(xlabel="predicted / measured load − 1 [%]")
    add_legend(panel)
    return figure
