"""`gsif design`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from gsif.commands import _options as options
from gsif.commands._saving import save_in_folder, save_page
from gsif.commands._terminal import progress, show, show_json


def design(
    case: options.CaseFile,
    /,
    *more: Annotated[str, Parameter(show=False)],
    find: list[str],
    so_that: list[str] | None = None,
    maximise: Annotated[str | None, Parameter(name=["--maximise", "--maximize"])] = None,
    minimise: Annotated[str | None, Parameter(name=["--minimise", "--minimize"])] = None,
    json: bool = False,
    settings: options.Settings = None,
    material: options.MaterialName = None,
    report: options.ReportFile = None,
    out: Path | None = None,
    table_format: options.TableFormat = "csv",
    figure_format: options.FigureFormat = "png",
    workers: options.Workers = None,
) -> None:
    """The value of a key that meets a target, or the best values of a few keys.

    Args:
        find: KEY=LOW..HIGH for each key, as in notch.radius=0.1..5.
        so_that: PATH=VALUE, as in "verdict.load=1 kN". PATH is a sweep's column. Beside
            --maximise or --minimise, >= and <= work too.
        maximise: The PATH, or one of the keys, to make as large as possible.
        minimise: The PATH, or one of the keys, to make as small as possible.
        json: Print what was found, and the result there, as JSON.
        out: Save the tables and the figures in this folder.
    """
    from gsif.workflows.designs.design import design as search

    draft, values = options.read_with_changes(case, settings, material)
    with progress("Solving") as advance:
        found = search(
            draft,
            options.pairs("--find", [*find, *more], "notch.radius=0.1..5"),
            so_that=so_that or (),
            maximise=maximise,
            minimise=minimise,
            values=values,
            workers=workers,
            progress=advance,
        )
        results = found.report()
    if json:
        show_json(found)
    else:
        show(results)
    if out:
        inputs = found.result.case.draft.files()
        save_in_folder(results, out, table_format, figure_format, inputs)
    save_page([results], report)
