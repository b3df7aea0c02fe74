"""`gsif converge`."""

from pathlib import Path

from gsif.commands import _options as options
from gsif.commands._saving import save_in_folder, save_page
from gsif.commands._terminal import progress, show


def converge(
    case: options.CaseFile,
    /,
    *,
    notch: str | None = None,
    settings: options.Settings = None,
    material: options.MaterialName = None,
    report: options.ReportFile = None,
    out: Path = Path("results"),
    table_format: options.TableFormat = "csv",
    figure_format: options.FigureFormat = "png",
) -> None:
    """Error against degree, layers and extraction radius.

    Args:
        notch: The notch to follow: its name, or its number from 1. By default, the governing one.
        out: The folder for the tables and the plot; by default, results.
    """
    from gsif.workflows.converge import converge as study

    checked = options.read_draft(case, settings, material).build()
    with progress("Refining") as advance:
        found = study(checked, notch, advance)
    show(found)
    save_in_folder(found, out, table_format, figure_format)
    save_page([found], report)
