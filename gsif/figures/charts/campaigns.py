"""Predictions beside measurements."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from criteria.calibration import root_mean_square
from gsif.figures.style import COLOURS, grid_figure

_BAND = 0.1


def draw_predictions(
    measured: Sequence[float | None],
    errors: Mapping[str, Sequence[float | None]],
    quantity: str,
    remark: str = "",
) -> Figure:
    """A panel for each criterion, whose `errors` are predicted / measured − 1, on the same axes."""
    loads = np.array(measured, dtype=float)
    ratios = {name: 1 + np.array(values, dtype=float) for name, values in errors.items()}
    top = 1.08 * np.nanmax([loads * np.maximum(ratio, 1) for ratio in ratios.values()])
    bottom = np.nanmin([loads * np.minimum(ratio, 1) for ratio in ratios.values()])
    is_wide = top > 20 * bottom
    ends = np.array([bottom / 1.2 if is_wide else 0, top])
    side = 2.3 if len(ratios) > 2 else 3.4
    caption = f"Predicted against measured failure{remark}. Above the line, a criterion is unsafe."
    figure, panels = grid_figure(len(ratios), 4, size=(side, side + 0.25), caption=caption)
    for panel, (name, ratio) in zip(panels, ratios.items(), strict=True):
        panel.fill_between(ends, (1 - _BAND) * ends, (1 + _BAND) * ends, color="0.9", linewidth=0)
        panel.plot(ends, ends, color="0.3", linewidth=0.8)
        panel.plot(
            loads, loads * ratio, "o", color=COLOURS[0], markersize=4, markerfacecolor="none"
        )
        known = ratio[~np.isnan(ratio)] - 1
        bias, rms = known.mean(), root_mean_square(known)
        summary = f"bias {bias:+.1%}\nRMS {rms:.1%}".replace("-", "−")
        panel.text(0.05, 0.96, summary, transform=panel.transAxes, va="top", fontsize=8)
        scale = "log" if is_wide else "linear"
        panel.set(xscale=scale, yscale=scale, xlim=ends, ylim=ends, aspect="equal")
        panel.set_title(name, fontsize=10)
    figure.supxlabel(f"Measured {quantity}; the band is ±{_BAND:.0%}", fontsize=10)
    figure.supylabel(f"Predicted {quantity}", fontsize=10)
    return figure
