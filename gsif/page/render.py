"""Fill the templates. Jinja escapes all text, and figures go in as data, so nothing is fetched."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from io import BytesIO
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from gsif.files import replacing
from gsif.page.inputs import input_files, versions
from gsif.report import Drawing, Report, check_page_name

# A drawing with more marks than this many bytes hold is quicker to show as pixels.
_LARGEST_SVG = 800_000
_PIXELS_PER_INCH = 96


@dataclass(frozen=True)
class Picture:
    """A figure as a data address, with its `width` in CSS pixels."""

    address: str
    caption: str
    width: int


def write_page(reports: Sequence[Report], path: str | Path, command: str | None = None) -> None:
    check_page_name(path)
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
    return _templates().get_template("notebook.html").render(report=report)


def picture(name: str, draw: Drawing) -> Picture:
    from gsif.figures.style import write_figure

    figure = draw()
    for form, media in (("svg", "svg+xml"), ("png", "png")):
        stream = BytesIO()
        write_figure(figure, stream, form)
        address = f"data:image/{media};base64,{b64encode(stream.getvalue()).decode()}"
        if stream.tell() <= _LARGEST_SVG:
            break
    caption = str(figure.get_label()) or name.replace("-", " ").capitalize() + "."
    return Picture(address, caption, round(figure.get_figwidth() * _PIXELS_PER_INCH))


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("gsif.page", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(picture=picture, input_files=input_files)
    return environment
