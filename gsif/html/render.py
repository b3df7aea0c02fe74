"""Fill the templates. Jinja escapes all text, and figures go in as data, so nothing is fetched."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from jinja2 import Environment, PackageLoader, StrictUndefined

from gsif.html.inputs import input_files, versions
from gsif.io.files import PAGE_SUFFIXES, output_suffix, replacing
from gsif.io.tables.table import Table
from gsif.results.report import Drawing, Report

# Bytes. A figure whose SVG is larger is quicker to show as a PNG.
_LARGEST_SVG = 800_000
_PIXELS_PER_INCH = 120  # a little enlarged, so that a journal's small type reads on a screen
_MOST_CELLS = 100_000
_MOST_COLUMNS = 20


@dataclass(frozen=True)
class Picture:
    """A figure as a data URL, with its `width` in CSS pixels."""

    address: str
    caption: str
    width: int


def write_page(reports: Sequence[Report], path: str | Path, command: str | None = None) -> None:
    output_suffix(path, PAGE_SUFFIXES)
    template = _templates().get_template("page.html")
    text = template.render(
        reports=reports,
        title=reports[0].title if len(reports) == 1 else f"{len(reports)} reports",
        command=command,
        versions=versions(),
        made=datetime.now().astimezone().strftime("%Y-%m-%d %H:%M %Z"),
    )
    with replacing(path) as temporary:
        # A file's name that is not valid Unicode must not lose the page.
        temporary.write_text(text, encoding="utf-8", errors="replace")


def notebook_view(report: Report) -> str:
    """The tables with one figure: the stress field, or else the first."""
    cover = ["stress"] if "stress" in report.figures else list(report.figures)[:1]
    return _templates().get_template("notebook.html").render(report=report.brief(), cover=cover)


def downloads(name: str, table: Table) -> dict[str, str]:
    """The table's files as data URLs, by their names. Only CSV suits a very wide one."""
    if len(table.rows) * len(table.columns) > _MOST_CELLS:
        return {}
    suffixes = ("csv", "md", "tex") if len(table.columns) <= _MOST_COLUMNS else ("csv",)
    found = {}
    with TemporaryDirectory() as folder:
        for suffix in suffixes:
            path = Path(folder, f"table.{suffix}")
            table.write(path)
            found[f"{name}.{suffix}"] = _address("application/octet-stream", path.read_bytes())
    return found


def picture(name: str, draw: Drawing) -> Picture:
    from gsif.figures.style import write_figure

    figure = draw()
    for form, media in (("svg", "svg+xml"), ("png", "png")):
        stream = BytesIO()
        write_figure(figure, stream, form)
        address = _address(f"image/{media}", stream.getvalue())
        if stream.tell() <= _LARGEST_SVG:
            break
    caption = str(figure.get_label()) or name.replace("-", " ").capitalize() + "."
    return Picture(address, caption, round(figure.get_figwidth() * _PIXELS_PER_INCH))


def _address(media: str, data: bytes) -> str:
    return f"data:{media};base64,{b64encode(data).decode()}"


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("gsif.html", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(picture=picture, downloads=downloads, input_files=input_files)
    return environment
