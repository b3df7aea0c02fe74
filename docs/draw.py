"""Draw the manual's pictures with gsif itself: python docs/draw.py [NAME...]

With no name, it draws them all. `benchmarks/peer.py` draws the picture on the performance page.
"""

import io
import sys
import tomllib
from collections.abc import Callable
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

import gsif
from gsif.case.library import BUNDLED
from gsif.case.model import kind_module
from gsif.figures.body import View, fill_body, trace_outline
from gsif.figures.focus import find_focus
from gsif.figures.mesh import plot_mesh
from gsif.figures.series import plot_series, stress_ahead
from gsif.figures.stress import plot_stress
from gsif.figures.style import COLOURS, add_panel, blank_figure
from gsif.figures.symbols import Pen, draw_loads, draw_supports

IMAGES = Path(__file__).with_name("images")
EXAMPLES = Path(__file__).parents[1] / "examples"
BAR = EXAMPLES / "pmma_bar.toml"


def overview() -> Figure:
    """Put the README's picture together from the parts of gsif's own figures."""
    result = gsif.analyse(gsif.read_case(BAR).replace({"specimen.length": 56, "specimen.span": 48}))
    outline, focus = result.specimen.outline, find_focus(result)
    figure = blank_figure((9.6, 2.45), "")

    body = View.whole(add_panel(figure, 0.05, 0.2, 4.05, 2.0), outline)
    body.panel.set(ylim=(-3, 25.4))
    body.panel.set_axis_off()
    plot_stress(body, result, focus)
    pen = Pen(body.panel, step=1.4)
    draw_supports(pen, outline)
    draw_loads(pen, result.specimen, result.case.specimen.thickness)

    tip = View.around(add_panel(figure, 4.85, 0.35, 1.85, 1.85), focus.centre, 4.2)
    fill_body(tip.panel, outline)
    plot_mesh(tip, result.solved.solution.problem, image_colour=COLOURS[0])
    trace_outline(tip.panel, outline)
    body.mark(tip)

    series = add_panel(figure, 7.35, 0.45, 2.1, 1.75)
    plot_series(series, stress_ahead(result, focus))

    titles = ("A notched bar in bending", "The mesh at the tip", "The stress against its series")
    for panel, title in zip((body.panel, tip.panel, series), titles, strict=True):
        panel.set_title(title, fontsize=9.5)
    return figure


def of_example(file: str, figure: str) -> Figure:
    """Draw one figure of an example's result."""
    return gsif.analyse(EXAMPLES / file).figures()[figure]()


def of_kind(kind: str) -> Figure:
    """Draw the specimen that `gsif new` prints for a kind."""
    case = gsif.make_case(**tomllib.loads(kind_module(kind).TEMPLATE))
    return gsif.analyse(case).figures()["specimen"]()


def of_page(page: str, figure: str) -> Figure:
    """Draw one figure of the first case on a page of the guide."""
    text = Path(__file__).with_name("guide").joinpath(page).read_text("utf-8")
    tables = tomllib.loads(text.partition("```toml")[2].partition("```")[0])
    return gsif.analyse(gsif.make_case(**tables)).figures()[figure]()


def sweep() -> Figure:
    grid = {"depth": "1:8:1", "opening": "30,90,120"}
    return gsif.sweep(BAR, grid).figures()["loads"]()


def design() -> Figure:
    found = gsif.design(BAR, {"radius": "0.05..3"}, so_that={"verdict.load": "1 kN"})
    return found.figures()["curve"]()


def campaign() -> Figure:
    files = EXAMPLES / "campaign_bar.toml", EXAMPLES / "campaign_tests.csv"
    return gsif.campaign(*files, fit="strength,toughness").figures()["fitted"]()


def convergence() -> Figure:
    return gsif.converge(BAR).figures["convergence"]()


def pictures() -> dict[str, Callable[[], Figure]]:
    """Return the function that draws each picture, by the picture's name."""
    kinds = ["bend", "tension", "arcan", "hole", *(path.stem for path in BUNDLED.glob("*.toml"))]
    return {
        "overview": overview,
        "bar-stress": partial(of_example, "pmma_bar.toml", "stress"),
        "bar-criteria": partial(of_example, "pmma_bar.toml", "criteria"),
        "bar-series": partial(of_example, "pmma_bar.toml", "series"),
        "bar-convergence": convergence,
        "bar-sweep": sweep,
        "bar-design": design,
        "bar-campaign": campaign,
        "arcan-envelope": partial(of_example, "arcan_plate.toml", "envelope"),
        "rounded-root": partial(of_example, "rounded_notch.toml", "root"),
        "bracket-stress": partial(of_example, "bracket.toml", "stress"),
        "deck-mesh": partial(of_example, "bend_deck.inp", "mesh"),
        "map-residuals": partial(of_example, "dic_crack.toml", "residuals"),
        "chip-stress": partial(of_example, "cooled_chip.toml", "stress"),
        "shaft-stress": partial(of_page, "shafts.md", "stress"),
        "inclined-notch": partial(of_example, "inclined_notch.toml", "specimen"),
    } | {f"gallery/{kind}": partial(of_kind, kind) for kind in kinds}


def save(figure: Figure, name: str) -> None:
    """Save a figure with few colours, which keeps its file small."""
    dpi, colours = (90, 48) if name.startswith("gallery/") else (130, 128)
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=dpi)
    picture = Image.open(stream).convert("RGB").quantize(colours, Image.Quantize.FASTOCTREE)
    # Quantizing mixes white with the palest greys, which would tint the background.
    palette = picture.getpalette()
    background = 3 * picture.getpixel((0, 0))
    palette[background : background + 3] = 255, 255, 255
    picture.putpalette(palette)
    picture.save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    drawings = pictures()
    for name in sys.argv[1:] or drawings:
        save(drawings[name](), name)
