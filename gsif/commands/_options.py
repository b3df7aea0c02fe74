"""The options that several commands share."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from cyclopts import Parameter

from gsif.io.files import PAGE_SUFFIXES, TABLE_SUFFIXES, output_suffix
from specimens.base.errors import InputError

if TYPE_CHECKING:
    from gsif.case.model import Draft


def ending_in(*suffixes: str) -> Callable[[object, Path | None], object]:
    """A validator, so that a bad name for an output is refused before the work."""
    return lambda _, path: path and output_suffix(path, suffixes)


CaseFile = Annotated[Path, Parameter(help="The case file (TOML). `gsif new` prints one.")]
Settings = Annotated[
    list[str] | None,
    Parameter(name="--set", help="Change a key, as in notch.depth=5. Give it once for each key."),
]
MaterialName = Annotated[
    str | None, Parameter(help="Use this library material or material file (.toml).")
]
TableFormat = Annotated[
    Literal["csv", "tsv", "xlsx", "md", "tex"],
    Parameter(help="The format of the tables that are saved."),
]
FigureFormat = Annotated[
    Literal["png", "pdf", "svg"], Parameter(help="The format of the figures that are saved.")
]
ReportFile = Annotated[
    Path | None,
    Parameter(
        help="Save one page (.html) with the tables, the figures and the inputs.",
        validator=ending_in(*PAGE_SUFFIXES),
    ),
]
TableFile = Annotated[
    Path | None,
    Parameter(
        help="Save every result as this .csv, .tsv, .xlsx, .md or .tex, with figures beside it.",
        validator=ending_in(*TABLE_SUFFIXES),
    ),
]
Workers = Annotated[
    int | None, Parameter(help="The number of processes. By default, one for each core.")
]
Scheduler = Annotated[
    str | None, Parameter(help="Solve on the Dask cluster with this scheduler's address.")
]


def pairs(option: str, texts: Iterable[str] | None, example: str) -> dict[str, str]:
    """The two sides of each KEY=VALUE."""
    found: dict[str, str] = {}
    for text in texts or []:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not equals or not key:
            raise InputError(f"{option} {text}: write KEY=VALUE, as in {option} {example}.")
        if key in found:
            raise InputError(f"{option} {key} is given twice. Keep one.")
        found[key] = value
    return found


def changed_values(settings: list[str] | None, material: str | None) -> dict[str, Any]:
    """`--set` and `--material` as the values that `Draft.with_values` takes."""
    from gsif.case.values import parse_value

    values: dict[str, Any] = {"material.name": material} if material else {}
    # A later --set overrides an earlier one, so that a saved command can be added to.
    for setting in settings or []:
        values |= {k: parse_value(v) for k, v in pairs("--set", [setting], "notch.depth=5").items()}
    return values


def read_draft(path: Path, settings: list[str] | None, material: str | None) -> "Draft":
    draft, values = read_with_changes(path, settings, material)
    return draft.with_values(values)


def read_with_changes(
    path: Path, settings: list[str] | None, material: str | None
) -> tuple["Draft", dict[str, Any]]:
    """The case as it was written, and the changes to it under their whole keys."""
    from gsif.case.keys import with_whole_keys
    from gsif.case.model import Draft

    draft = Draft.read(path)
    return draft, with_whole_keys(draft, changed_values(settings, material))
