"""The criteria's predictions side by side."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from criteria.assessment import first_least
from gsif.figures.focus import named_notches
from gsif.figures.style import COLOURS, SMALL, new_figure
from gsif.results.notches.common import Failure
from gsif.results.plane import PlaneResult


def draw_criteria(result: PlaneResult) -> Figure:
    """Draw each criterion's prediction at the notch where its failure load is least."""
    places = [one for one in named_notches(result) if one.result.criteria]
    first = {}
    for name in dict.fromkeys(name for one in places for name in one.result.criteria):
        own = [one for one in places if name in one.result.criteria]
        first[name] = own[first_least([one.result.criteria[name].load_factor for one in own])]
    differ = len({one.name for one in first.values()}) > 1
    failures = {
        f"{name} ({one.name})" if differ else name: one.result.criteria[name]
        for name, one in first.items()
    }
    if result.verdict and result.verdict.place == "body":
        failures["strength, elsewhere"] = Failure(load_factor=result.verdict.load_factor)
    names = sorted(failures, key=lambda name: failures[name].load_factor)
    rows = [failures[name] for name in names]
    applied = abs(result.case.force or 1.0)
    columns: dict[str, list[float | None]] = {
        "failure load [N]" if result.case.force else "load factor": [
            applied * row.load_factor for row in rows
        ],
        "crack angle [°]": [None if row.angle is None else round(row.angle, 1) for row in rows],
        "length [mm]": [row.length for row in rows],
    }
    columns = {label: values for label, values in columns.items() if any(values)}
    columns = columns or {"load factor": [0.0] * len(rows)}  # the constant loads alone break it
    caption = "The criteria side by side, in order of load. The dotted line is the applied load."
    if len(places) > 1:
        caption += " Each is taken at the place that fails first."
    size = (min(4.6, 7.0 / len(columns)), 0.8 + 0.27 * len(rows))
    figure, panels = new_figure(len(columns), size=size, caption=caption)
    for index, (label, values) in enumerate(columns.items()):
        _plot_bars(panels[index], values, COLOURS[(0, 2, 4)[index]])
        panels[index].set(xlabel=label, ylim=(len(rows) - 0.4, -0.6))
        panels[index].set_yticks(range(len(rows)), [""] * len(rows) if index else names)
    panels[0].axvline(applied, color="0.15", linestyle=":", linewidth=1, zorder=2)
    return figure


def _plot_bars(panel: Axes, values: list[float | None], colour: str) -> None:
    given = {row: value + 0.0 for row, value in enumerate(values) if value is not None}
    bars = panel.barh(list(given), list(given.values()), height=0.62, color=colour)
    labels = [f"{v:.0f}" if 1e3 <= abs(v) < 1e7 else f"{v:.3g}" for v in given.values()]
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}
    panel.bar_label(
        bars, [t.replace("-", "−") for t in labels], padding=3, fontsize=SMALL, bbox=backing
    )
    panel.margins(x=0.3)
    panel.locator_params(axis="x", nbins=4)
    panel.grid(False, axis="y")
    panel.tick_params(axis="y", length=0)
