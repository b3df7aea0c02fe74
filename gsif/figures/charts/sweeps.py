"""A grid of results as families of curves."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gsif.figures.style import SMALL, grid_figure, line_style, new_figure
from gsif.io.tables.cells import Cell, format_cell, is_number
from specimens.base.arrays import Array

_MOST_CURVES, _MOST_MARKERS = 8, 25
_LEGEND: dict[str, Any] = {"loc": "outside right upper", "frameon": False, "fontsize": SMALL}


def draw_sweep(
    axes: Mapping[str, Sequence[Cell]],
    results: Mapping[str, Array],
    quantity: str,
    subject: str,
    notches: Array,
    notch_names: Sequence[str],
) -> Figure:
    """Each result, whose last key changes fastest, against the numeric key with the most values.

    The other keys give the curves. Results that are one `quantity` share a scale, and share a
    panel if there is only one curve of each. `subject` says whose results they are, and `notches`
    which of the `notch_names` governs in each row. A GSIF's curve breaks where that changes.
    """
    along = max(axes, key=lambda key: (any(map(is_number, axes[key])), len(axes[key])))
    others = {key: cells for key, cells in axes.items() if key != along and len(cells) > 1}
    shape, place = [len(cells) for cells in axes.values()], list(axes).index(along)

    def as_curves(values: Array) -> Array:
        return np.moveaxis(values.reshape(shape), place, -1).reshape(-1, shape[place])

    curves = {name: as_curves(values) for name, values in results.items()}
    governing = as_curves(notches)
    what = f"{quantity} by each criterion" if quantity else "The notch under the applied load"
    caption = f"{what}, against {along}. A row that has no answer leaves a gap."
    if quantity and not others:
        figure, (panel,) = new_figure(size=(6.0, 3.8), caption=caption)
        _draw(panel, axes[along], {name: values[0] for name, values in curves.items()})
        _mark_changes(panel, axes[along], governing[0], notch_names)
        _name_subject(figure, subject)
        panel.set(xlabel=along, ylabel=quantity)
        figure.legend(**_LEGEND)
        return figure
    labels = [", ".join(map(format_cell, cells)) for cells in product(*others.values())]
    picked = np.unique(np.linspace(0, len(labels) - 1, _MOST_CURVES).round().astype(int))
    size = (2.5, 2.4) if len(curves) > 3 else (3.8 if len(curves) > 1 else 6.0, 3.4)
    figure, panels = grid_figure(len(curves), 4, size=size, caption=caption)
    for panel, (name, values) in zip(panels, curves.items(), strict=True):
        shown = {labels[index]: values[index] for index in picked}
        _draw(panel, axes[along], shown, None if quantity else governing[picked])
        if not others:
            _mark_changes(panel, axes[along], governing[0], notch_names)
        panel.set_title(name, fontsize=10)
        if panel is not panels[0]:
            panel.sharex(panels[0])
            if quantity:
                panel.sharey(panels[0])
    _name_subject(figure, subject)
    panels[0].autoscale()
    figure.supxlabel(along, fontsize=10)
    figure.supylabel(quantity, fontsize=10)
    if others:
        some = f"\n({len(picked)} of {len(labels)} curves)" if len(picked) < len(labels) else ""
        entries = panels[0].get_legend_handles_labels()
        figure.legend(*entries, title=",\n".join(others) + some, title_fontsize=SMALL, **_LEGEND)
    return figure


def _draw(
    panel: Axes, ticks: Sequence[Cell], curves: Mapping[str, Array], notches: Array | None = None
) -> None:
    is_numeric = any(map(is_number, ticks))
    places = np.arange(len(ticks), dtype=float)
    if is_numeric:
        places = np.array([tick if is_number(tick) else np.nan for tick in ticks], dtype=float)
        if 0 < 50 * np.nanmin(places) <= np.nanmax(places) > 5 * np.nanmedian(places):
            panel.set_xscale("log")
    else:
        panel.set_xticks(places, [_literal(format_cell(t)) for t in ticks], rotation=30, ha="right")
    order = np.argsort(places)
    for index, (name, values) in enumerate(curves.items()):
        style = line_style(index, marked=len(ticks) <= _MOST_MARKERS or not is_numeric)
        style |= {} if is_numeric else {"linestyle": "none"}
        # One notch's GSIF does not lead on to another's, and may have another unit.
        breaks = () if notches is None else np.flatnonzero(np.diff(notches[index][order])) + 1
        x, y = (
            np.insert(each[order], np.array(breaks, dtype=int), np.nan) for each in (places, values)
        )
        panel.plot(x, y, label=_literal(name), **style)


def _mark_changes(panel: Axes, ticks: Sequence[Cell], notches: Array, names: Sequence[str]) -> None:
    """Draw a line wherever the governing notch changes, with the two names beside it."""
    rows = sorted(
        (t, int(n)) for t, n in zip(ticks, notches, strict=True) if is_number(t) and n >= 0
    )
    for (left, before), (right, after) in pairwise(rows):
        if before != after:
            panel.axvline((left + right) / 2, color="0.4", linestyle=":", linewidth=1)
            for notch, side, shift in ((before, "right", -2), (after, "left", 3)):
                panel.annotate(
                    _literal(names[notch]),
                    ((left + right) / 2, 0.98),
                    (shift, 0),
                    xycoords=panel.get_xaxis_transform(),
                    textcoords="offset points",
                    rotation=90,
                    ha=side,
                    va="top",
                    fontsize=SMALL,
                )


def _name_subject(figure: Figure, subject: str) -> None:
    if subject:
        figure.suptitle(_literal(f"At {subject}"), fontsize=SMALL + 1, wrap=True)


def _literal(text: str) -> str:
    """Matplotlib reads what stands between dollar signs as mathematics."""
    return text.replace("$", r"\$")
