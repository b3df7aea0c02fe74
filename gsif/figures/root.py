"""The solved stress ahead of a rounded root."""

import numpy as np
from matplotlib.figure import Figure

from extraction.state import opening_stress
from gsif.figures.style import add_legend, line_style, new_figure
from gsif.results.notches.rounded import RoundedNotch


def draw_root(notch: RoundedNotch, name: str) -> Figure:
    caption = (
        f"The stress ahead of the root of {name}, along the normal at its peak of "
        f"{notch.peak_stress:.5g} MPa, at the applied load. Left: near the root. Right: farther "
        "into the ligament, on log axes."
    )
    figure, (near, far) = new_figure(2, size=(3.5, 3.0), caption=caption)
    state = notch.state
    path = state.origin.path(notch.root.angle)
    lengths = [failure.length for failure in notch.criteria.values() if failure.length]
    extent = min(path.reach, max([3 * notch.radius, *(1.5 * length for length in lengths)]))
    nearest = min([min(notch.radius, extent) / 300, *(length / 2 for length in lengths)])
    spans = np.linspace(0, extent, 200), np.geomspace(nearest, path.reach, 200)
    for panel, distances in zip((near, far), spans, strict=True):
        stress = path.stress(distances) @ state.weights
        stress[:, 1] = opening_stress(stress)
        label = "across the normal" if stress.shape[1] == 3 else "greatest across the normal"
        panel.plot(distances, stress[:, 1], label=label, **line_style(0))
        panel.plot(distances, stress[:, 0], label="along it", **line_style(1))
        if lengths:
            span = (min(lengths), 1.03 * max(lengths))
            panel.axvspan(*span, color="0.88", zorder=0, label="the criteria's lengths")
        panel.set(xlabel="distance from the root [mm]", ylabel="stress [MPa]")
    near.set_xlim(0, extent)
    least = max(np.abs(stress[:, 1]).min() / 3, 1e-3 * notch.peak_stress)
    far.set_ylim(min(least, notch.peak_stress / 20), 1.5 * notch.peak_stress)
    far.set_xscale("log")
    far.set_yscale("log", nonpositive="mask")
    add_legend(near)
    return figure
