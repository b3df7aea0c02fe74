"""One look for every figure: sized for a paper, and legible in grey and to the colour-blind."""

from pathlib import Path
from typing import Any, BinaryIO

from cycler import cycler
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gsif.files import replacing
from specimens.errors import InputError

#: The palette of Okabe and Ito (2008).
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
MARKERS = "os^Dv<>P"
_DASHES = ("-", "--", "-.", ":")
FIGURE_SUFFIXES = (".png", ".pdf", ".svg")


def new_figure(
    columns: int = 1, rows: int = 1, *, size: tuple[float, float] = (4.6, 3.5), caption: str = ""
) -> tuple[Figure, list[Axes]]:
    """A figure with its panels row by row, each of `size` in inches. A page shows `caption`."""
    figure = Figure(figsize=(size[0] * columns, size[1] * rows), layout="constrained")
    figure.set_label(caption)
    panels = list(figure.subplots(rows, columns, squeeze=False).flat)
    for panel in panels:
        panel.set_prop_cycle(cycler(color=COLOURS))
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(color="0.92", linewidth=0.6)
        panel.set_axisbelow(True)
    return figure, panels


def line_style(index: int, *, marked: bool = False) -> dict[str, Any]:
    """The keywords of `plot` for the curve of that number."""
    style = {"color": COLOURS[index % len(COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}
    return style | ({"marker": MARKERS[index % len(MARKERS)], "markersize": 4} if marked else {})


def add_legend(panel: Axes, **placement: Any) -> None:
    panel.legend(frameon=False, fontsize=8, **placement)


def save_figure(figure: Figure, path: str | Path) -> None:
    if Path(path).suffix.lower() not in FIGURE_SUFFIXES:
        raise InputError(f"{path}: end a figure's name with one of {', '.join(FIGURE_SUFFIXES)}.")
    with replacing(path) as temporary:
        write_figure(figure, temporary, temporary.suffix[1:].lower())


def write_figure(figure: Figure, target: Path | BinaryIO, form: str) -> None:
    # Journals refuse the Type 3 fonts that a PDF would otherwise have.
    with rc_context({"pdf.fonttype": 42}):
        figure.savefig(target, format=form, dpi=200)
