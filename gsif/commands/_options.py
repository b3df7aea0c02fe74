"""The options that several commands share."""

import shlex
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from cyclopts import Parameter

from gsif.commands._terminal import progress, tell
from specimens.errors import InputError

if TYPE_CHECKING:
    from gsif.case.draft import Draft
    from gsif.report import Report


def _check_page(_: object, path: Path | None) -> None:
    from gsif.report import check_page_name

    if path is not None:
        check_page_name(path)


CaseFile = Annotated[Path, Parameter(help="The case file (TOML). `gsif new` prints one.")]
Settings = Annotated[
    list[str] | None,
    Parameter(name="--set", help="Change a key, as in notch.depth=5. Give it once for each key."),
]
MaterialName = Annotated[
    str | None,
    Parameter(name="--material", help="Use this library material or material file (.toml)."),
]
TableFormat = Annotated[
    Literal["csv", "tsv", "xlsx", "md", "tex"],
    Parameter(name="--table-format", help="The format of the tables that are saved."),
]
FigureFormat = Annotated[
    Literal["png", "pdf", "svg"],
    Parameter(name="--figure-format", help="The format of the figures that are saved."),
]
ReportFile = Annotated[
    Path | None,
    Parameter(
        name="--report",
        help="Save one page (.html) with the tables, the figures and the inputs.",
        validator=_check_page,
    ),
]


def changed_values(settings: list[str] | None, material: str | None) -> dict[str, Any]:
    """`--set` and `--material` as the values that `Draft.with_values` takes."""
    from gsif.case.draft import parse_value

    values: dict[str, Any] = {"material.name": material} if material else {}
    for setting in settings or []:
        key, equals, text = setting.partition("=")
        if not equals or not key.strip():
            raise InputError(f"--set {setting}: write KEY=VALUE, as in --set notch.depth=5.")
        values[key.strip()] = parse_value(text)
    return values


def read_draft(path: Path, settings: list[str] | None, material: str | None) -> "Draft":
    draft, values = read_with_changes(path, settings, material)
    return draft.with_values(values)


def read_with_changes(
    path: Path, settings: list[str] | None, material: str | None
) -> tuple["Draft", dict[str, Any]]:
    """The case as it was written, and the changes to it under their whole keys."""
    from gsif.batch.keys import with_whole_keys
    from gsif.case.draft import Draft

    draft = Draft.read(path)
    return draft, with_whole_keys(draft, changed_values(settings, material))


def require_suffix(option: str, path: Path | None, suffixes: Iterable[str]) -> None:
    """Refuse a bad name before the work. It also keeps an output off an input file."""
    if path and path.suffix.lower() not in suffixes:
        raise InputError(f"{option} {path}: the name must end in {' or '.join(suffixes)}.")


def save_page(report: "Report | Sequence[Report]", path: Path | None) -> None:
    """Save one report or several as the page that `--report` asks for, if it does."""
    if path is None:
        return
    from gsif.page.render import write_page

    reports = report if isinstance(report, Sequence) else [report]
    with progress("Drawing"):
        write_page(reports, path, shlex.join(["gsif", *sys.argv[1:]]))
    tell(f"Saved {path}")
