"""`gsif run`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from gsif.commands import _options as options
from gsif.commands._saving import check_outputs, save_in_folder, save_page
from gsif.commands._terminal import progress, show, show_json, tell


def run(
    case: options.CaseFile,
    /,
    *,
    json: bool = False,
    full: bool = False,
    closed_form: bool = False,
    settings: options.Settings = None,
    material: options.MaterialName = None,
    report: options.ReportFile = None,
    vtu: Annotated[Path | None, Parameter(validator=options.ending_in(".vtu"))] = None,
    out: Path | None = None,
    table_format: options.TableFormat = "csv",
    figure_format: options.FigureFormat = "png",
) -> None:
    """Where the part breaks and at what load, and its GSIFs with error bounds.

    Args:
        json: Print the result as JSON.
        full: Also print the series, the other conventions, the other notches and the reactions.
        closed_form: Give only Carpinteri's quick estimate for a U-notch or a hole.
        vtu: Save the displacement and the stress for ParaView.
        out: Save the tables and the figures in this folder.
    """
    import gsif

    checked = options.read_draft(case, settings, material).build()
    check_outputs([vtu], checked.draft.files())
    with progress("Solving") as advance:
        result = gsif.closed_form(checked) if closed_form else gsif.analyse(checked, advance)
    results = result.report()
    if json:
        show_json(result)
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
