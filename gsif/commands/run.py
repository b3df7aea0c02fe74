"""`gsif run`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from gsif.commands._options import (
    CaseFile,
    FigureFormat,
    MaterialName,
    ReportFile,
    Settings,
    TableFormat,
    ending_in,
    read_draft,
)
from gsif.commands._saving import check_outputs, save_in_folder, save_page
from gsif.commands._terminal import progress, show, tell, warn


def run(
    case: CaseFile,
    /,
    *,
    json: bool = False,
    full: bool = False,
    closed_form: bool = False,
    settings: Settings = None,
    material: MaterialName = None,
    report: ReportFile = None,
    vtu: Annotated[Path | None, Parameter(validator=ending_in(".vtu"))] = None,
    out: Path | None = None,
    table_format: TableFormat = "csv",
    figure_format: FigureFormat = "png",
) -> None:
    """Where the part breaks and at what load, and its GSIFs with error bounds.

    Args:
        json: Print the result as JSON.
        full: Also print the series, the other conventions, the other notches and the reactions.
        closed_form: Give only Carpinteri's quick estimate for a U-notch or a hole.
        vtu: Save the displacement and the stress for ParaView.
        out: Save the tables and the figures in this folder.
    """
    from json import dumps

    import gsif

    checked = read_draft(case, settings, material).build()
    check_outputs([vtu], checked.draft.files())
    with progress("Solving") as advance:
        result = gsif.closed_form(checked) if closed_form else gsif.analyse(checked, advance)
    results = result.report()
    if json:
        print(dumps(result.to_dict(), indent=2, allow_nan=False))
        warn(result.warnings)
    else:
        brief = results.brief()
        if results.details:
            hint = "--full shows more, and why any criterion has no answer."
            brief = replace(brief, notes=[*brief.notes, hint])
        show(results if full else brief)
    if vtu:
        with checked.draft.error_context():
            result.write_vtu(vtu)
        tell(f"Saved {vtu}")
    if out:
        save_in_folder(results, out, table_format, figure_format, checked.draft.files())
    save_page([results], report)
