"""The tractions along a body's interfaces, and the crack that is predicted on one of them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from extraction.body.hot_spot import Loading
from extraction.body.interfaces import ALONG, local_stresses
from fem.plane.field import Field
from gsif.figures.focus import Focus
from gsif.figures.style import SMALL, add_legend, grid_figure, line_style
from gsif.results.plane import PlaneResult
from specimens.base.arrays import Array, as_point, format_point
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import Curve, Line, distance_to
from specimens.geometry.network import WELD

_MOST_PANELS = 6
_AWAY_FROM_ENDS = slice(12, -12)  # the points that set the scale, as the ends are singular


def draw_interfaces(result: PlaneResult, focus: Focus) -> Figure:
    specimen, factor = result.specimen, result.verdict.load_factor if result.verdict else 0.0
    constant, growing = result.solved.constant_and_growing
    field = result.solved.solution.field(constant + (factor or 1.0) * growing)
    pieces = [p for p in specimen.outline.interfaces if specimen.is_drawn(p.point(ALONG)).any()]
    pieces.sort(key=lambda piece: round(float(distance_to(piece, focus.centre)), 9))
    crack, shown = _debond(result, focus), pieces[:_MOST_PANELS]
    caption = (
        f"The tractions along each interface, at the {'failure' if factor else 'applied'} load. "
        "The shear is that which the material on the left exerts, towards the interface's end."
    )
    if len(shown) < len(pieces):
        caption += f" Of {len(pieces)}, the {len(shown)} nearest to {focus.name} are shown."
    if crack:
        caption += f" The last panel closes in on the crack that is predicted at {focus.name}."
    figure, panels = grid_figure(len(shown) + bool(crack), 2, size=(3.5, 2.6), caption=caption)
    for panel, piece in zip(panels, shown, strict=False):
        _plot(panel, result, field, piece, ALONG)
        ends = f"{format_point(np.round(piece.start, 9))} to {format_point(np.round(piece.end, 9))}"
        panel.set_title(f"from {ends}", fontsize=SMALL)
    if crack:
        (name, line), panel = crack, panels[-1]
        _plot(panel, result, field, line.part(0.0, 2.0), np.linspace(0, 1, 120)[1:] ** 2)
        panel.axvspan(0, line.length, color="0.88", zorder=0, label=f"the crack of {name}")
        panel.set_title(f"from {focus.name}", fontsize=SMALL)
    add_legend(panels[-1], loc="best")
    return figure


def _debond(result: PlaneResult, focus: Focus) -> tuple[str, Line] | None:
    """The focus's crack and its criterion, if it runs along an interface."""
    outline, crack = result.specimen.outline, focus.crack
    if not (crack and crack.length):
        return None
    end = focus.centre + crack.length * crack.direction
    is_on_bond = CurveSet(outline.interfaces).nearest(end)[0].min() < WELD * outline.size
    return (crack.criterion, Line(as_point(focus.centre), as_point(end))) if is_on_bond else None


def _plot(panel: Axes, result: PlaneResult, field: Field, curve: Curve, t: Array) -> None:
    points, values = curve.point(t), local_stresses(Loading([field]), curve, t)[0][0]
    values = values[:, [1, 2, 5][: 1 + values.shape[1] // 3]]
    distances = np.hypot(*np.diff(points, axis=0, prepend=[curve.start]).T).cumsum()
    for index, label in enumerate(("normal", "shear", "shear round the circle")[: values.shape[1]]):
        panel.plot(distances, values[:, index], label=label, **line_style(index))
    strengths = np.full(len(t), np.nan)
    for piece, bond in result.specimen.bonds:
        on_piece = distance_to(piece, points) < WELD * result.specimen.outline.size
        strengths[on_piece] = bond.strength or np.nan
    if np.isfinite(strengths).any():
        panel.plot(distances, strengths, ":", color="0.15", linewidth=1, label="strength")
    shown = np.concatenate([values[_AWAY_FROM_ENDS].ravel(), np.nan_to_num(strengths), [0.0]])
    margin = 0.25 * np.ptp(shown) or 1.0
    panel.axhline(0, color="0.6", linewidth=0.6, zorder=1)
    panel.set(xlabel="distance [mm]", ylabel="traction [MPa]", xlim=(0, distances[-1]))
    panel.set_ylim(shown.min() - margin, shown.max() + margin)
