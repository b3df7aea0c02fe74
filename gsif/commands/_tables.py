"""What the commands that run many rows share."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from gsif.commands._terminal import tell
from specimens.errors import InputError

if TYPE_CHECKING:
    from gsif.case.draft import Draft
    from gsif.report import Report

TableFile = Annotated[
    Path | None,
    Parameter(
        name="--out",
        help="Save every result as this .csv, .tsv, .xlsx, .md or .tex, with figures beside it.",
    ),
]
Workers = Annotated[
    int | None,
    Parameter(name="--workers", help="The number of processes. By default, one for each core."),
]
Scheduler = Annotated[
    str | None,
    Parameter(name="--scheduler", help="Solve on the Dask cluster with this scheduler's address."),
]


def pairs(option: str, texts: list[str] | None, example: str) -> dict[str, str]:
    """The two sides of each KEY=VALUE."""
    found: dict[str, str] = {}
    for text in texts or []:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not equals or not key:
            raise InputError(f"{option} {text}: write it as in {option} {example}.")
        if key in found:
            raise InputError(f"{option} {key} is given twice. Keep one.")
        found[key] = value
    return found


def beside(out: Path, name: str, suffix: str) -> Path:
    return out.with_name(f"{out.stem}-{name}{suffix}")


def check_outputs(outputs: Iterable[Path | None], draft: "Draft", *inputs: Path) -> None:
    """Before the work: no output may replace the case, a file that it names, or another input."""
    assert draft.path
    specimen, material = draft.tables.get("specimen"), draft.tables.get("material")
    names = [
        specimen.get("file") if isinstance(specimen, dict) else None,
        material.get("name") if isinstance(material, dict) else None,
    ]
    named = [draft.path.parent / str(name).replace("\\", "/") for name in names if name]
    sources = list(filter(os.path.exists, (draft.path, *named, *inputs)))
    for output in filter(None, outputs):
        if output.is_dir():
            raise InputError(f"{output}: this is a folder. Name a file to write.")
        if output.exists() and any(map(output.samefile, sources)):
            raise InputError(f"{output} is an input, and would be lost. Choose another name.")


def save(report: "Report", out: Path, extras: Iterable[str], figure_format: str) -> None:
    """The first table as `out`; the `extras` among the others, and the figures, beside it."""
    from gsif.figures.style import save_figure

    written = [out]
    next(iter(report.tables.values())).write(out)
    for name in extras:
        if name in report.tables:
            written.append(beside(out, name, out.suffix))
            report.tables[name].write(written[-1])
    for name, draw in report.figures.items():
        written.append(beside(out, name, f".{figure_format}"))
        save_figure(draw(), written[-1])
    tell(f"Saved {', '.join(map(str, written))}")
