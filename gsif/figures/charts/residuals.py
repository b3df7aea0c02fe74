"""How well a series fits a displacement map."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from extraction.displacement_fit.fit import MapFit
from gsif.figures.style import COLOURS, add_legend, new_figure
from specimens.base.arrays import Array, heading, norm

_MOST_DOTS = 20_000


def draw_residuals(fit: MapFit, points: Array) -> Figure:
    """The residuals in place, and against the radius. A pattern means more than noise."""
    caption = (
        "The map's departure from the fitted series, in place and against the radius. Noise has no "
        "pattern; a pattern means that the tip, the faces or the material are not as the case says."
    )
    figure, (plan, profile) = new_figure(2, size=(5.0, 4.2), caption=caption)
    tip, reach = np.array(fit.notch.tip), 1.2 * fit.ring[1]
    in_view = np.flatnonzero(np.abs(points - tip).max(axis=1) < reach)
    step = len(in_view) // _MOST_DOTS + 1
    size = float(np.clip(1.5e4 * step / len(in_view), 1, 20))
    x, y = points[in_view[::step]].T
    plan.scatter(x, y, s=size, color="0.85", linewidths=0, rasterized=True)
    step = len(fit.rows) // _MOST_DOTS + 1
    fitted, microns = points[fit.rows[::step]], 1e3 * fit.residuals[::step]
    (x, y), top = fitted.T, np.quantile(microns, 0.99)
    dots = plan.scatter(x, y, s=size, c=microns, vmin=0, vmax=top, linewidths=0, rasterized=True)
    figure.colorbar(dots, label="residual [µm]", shrink=0.8)
    if len(fit.outliers):
        plan.plot(*points[fit.outliers].T, "x", color=COLOURS[1], markersize=3, label="outliers")
        add_legend(plan, loc="upper right")
    for radius in fit.ring:
        plan.add_patch(Circle(fit.notch.tip, radius, fill=False, linewidth=0.6))
    faces = heading(fit.notch.half_angle * np.array([-1, 1])) @ fit.notch.frame
    plan.plot(*(tip + reach * np.insert(faces, 1, 0, axis=0)).T, color="black", linewidth=1)
    x_range, y_range = tip[:, None] + [-reach, reach]
    plan.set(xlim=x_range, ylim=y_range, aspect="equal", xlabel="x [mm]", ylabel="y [mm]")
    plan.set_title(f"{len(fit.rows):,} points in the ring")
    profile.plot(norm(fitted - tip), microns, ".", markersize=2, rasterized=True)
    profile.set(xlabel="distance from the tip [mm]", ylabel="residual [µm]", ylim=(0, None))
    profile.set_title(f"Deformation: {1e3 * fit.deformation:.3g} µm root mean square")
    return figure
