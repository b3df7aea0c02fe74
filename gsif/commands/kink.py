"""`gsif kink`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from gsif.commands import _options as options
from gsif.commands._saving import check_outputs
from gsif.commands._terminal import show, tell
from gsif.io.files import TABLE_SUFFIXES
from specimens.base.errors import InputError


def kink(
    case_or_opening: str,
    /,
    *,
    angles: Annotated[str | None, Parameter(allow_leading_hyphen=True)] = None,
    length: str | None = None,
    notch: str | None = None,
    settings: options.Settings = None,
    out: Annotated[Path | None, Parameter(validator=options.ending_in(*TABLE_SUFFIXES))] = None,
) -> None:
    """Released energy, K_I and K_II of a short crack in any direction from a sharp notch.

    Args:
        case_or_opening: An opening angle, or a case file (.toml).
        angles: The crack's directions, as in --angles -90:90:5. By default, every 15°.
        length: With a case, also give K_I and K_II of so long a crack, at the case's load.
        notch: The case's notch: its name, or its number from 1. By default, the governing one.
        out: Save the table as this .csv, .tsv, .xlsx, .md or .tex.
    """
    from gsif.analysis.analyse import analyse
    from gsif.results.notches.common import NotchResult, notch_index
    from gsif.results.report import Report
    from gsif.workflows import kink as kinking
    from specimens.base.diagnostics import Diagnostic

    start: NotchResult | str = case_or_opening
    diagnostics: list[Diagnostic] = []
    title = "The kinked crack"
    if case_or_opening.lower().endswith(".toml"):
        draft = options.read_draft(Path(case_or_opening), settings, None)
        result = analyse(draft.with_values({"analysis.criteria": []}).build())
        names = [each.name for each in result.notches]
        index = notch_index(names, notch or (result.governing or 0) + 1)
        if len(names) > 1:
            title += f" at {names[index] or f'notch {index + 1}'}"
        check_outputs([out], draft.files())
        start, diagnostics = result.notches[index], [*result.diagnostics]
    elif settings:
        raise InputError("--set needs a case file in place of the opening.")
    table = kinking.kink(start, angles, length)
    shown = {"kink": table.select(*table.columns[1:])}
    show(Report(title, shown, notes=kinking.FORMULAS, diagnostics=diagnostics))
    if out:
        table.write(out)
        tell(f"Saved {out}")
