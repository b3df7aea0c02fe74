"""One look for every figure: sized for a paper, and legible in grey and to the colour-blind."""

import math
from collections.abc import Mapping, Sequence
from io import BytesIO
from pathlib import Path
from typing import Any, BinaryIO

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gsif.io.files import FIGURE_SUFFIXES, output_suffix, replacing

#: The rows of a study's table, as its figures take them.
Rows = Sequence[Mapping[str, Any]]

#: The palette of Okabe and Ito (2008).
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
LOAD_COLOUR = COLOURS[1]
MARKERS = "os^Dv<>P"
_DASHES = ("-", "--", "-.", ":")
#: The size of ticks, legends and remarks, in points.
SMALL = 8


class _Figure(Figure):
    """A figure that a notebook can show without pyplot."""

    def _repr_png_(self) -> bytes:
        stream = BytesIO()
        self.savefig(stream, format="png", dpi=110)
        return stream.getvalue()


def new_figure(
    columns: int = 1, rows: int = 1, *, size: tuple[float, float] = (4.6, 3.5), caption: str = ""
) -> tuple[Figure, list[Axes]]:
    """A figure with its panels row by row, each of `size` in inches. A page shows `caption`."""
    figure = blank_figure((size[0] * columns, size[1] * rows), caption)
    figure.set_layout_engine("constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False).flat)
    return figure, [_styled(panel) for panel in panels]


def blank_figure(size: tuple[float, float], caption: str) -> Figure:
    """A figure without panels, for pictures that are to scale. See `add_panel`."""
    figure = _Figure(figsize=size)
    figure.set_layout_engine("none")
    figure.set_label(caption)
    return figure


def add_panel(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """A panel at a place that is given in inches."""
    across, up = figure.get_size_inches()
    return _styled(figure.add_axes((left / across, bottom / up, width / across, height / up)))


def _styled(panel: Axes) -> Axes:
    panel.set_prop_cycle(color=COLOURS)
    panel.spines[["top", "right"]].set_visible(False)
    panel.grid(color="0.92", linewidth=0.6)
    panel.set_axisbelow(True)
    panel.tick_params(which="both", labelsize=SMALL)
    for axis in (panel.xaxis, panel.yaxis):
        axis.label.set_fontsize(SMALL + 1)
    return panel


def line_style(index: int, *, marked: bool = False) -> dict[str, Any]:
    """The keywords of `plot` for the curve of that number."""
    style = {"color": COLOURS[index % len(COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}
    return style | ({"marker": MARKERS[index % len(MARKERS)], "markersize": 4} if marked else {})


def grid_figure(
    count: int, most_columns: int, *, size: tuple[float, float], caption: str
) -> tuple[Figure, list[Axes]]:
    """A figure with `count` panels, in rows that are as even as they can be."""
    rows = math.ceil(count / most_columns)
    figure, panels = new_figure(math.ceil(count / rows), rows, size=size, caption=caption)
    for panel in panels[count:]:
        panel.set_visible(False)
    return figure, panels[:count]


def add_legend(panel: Axes, **placement: Any) -> None:
    panel.legend(frameon=False, fontsize=SMALL, **placement)


def save_figure(figure: Figure, path: str | Path) -> None:
    suffix = output_suffix(path, FIGURE_SUFFIXES)
    with replacing(path) as temporary:
        write_figure(figure, temporary, suffix[1:])


def write_figure(figure: Figure, target: Path | BinaryIO, form: str) -> None:
    # Journals refuse the Type 3 fonts that a PDF would otherwise have.
    with rc_context({"pdf.fonttype": 42}):
        figure.savefig(target, format=form, dpi=200)
