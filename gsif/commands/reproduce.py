"""`gsif reproduce`."""

from pathlib import Path

from gsif.commands._options import (
    FigureFormat,
    MaterialName,
    ReportFile,
    Settings,
    TableFormat,
    changed_values,
    save_page,
)
from gsif.commands._terminal import progress, show, tell


def reproduce(
    *studies: str,
    settings: Settings = None,
    material: MaterialName = None,
    report: ReportFile = None,
    out: Path = Path("results"),
    table_format: TableFormat = "csv",
    figure_format: FigureFormat = "png",
) -> None:
    """The papers' tables and figures from geometry, beside the printed values.

    Args:
        studies: pmma-2004 and alumina-2004, which are the default, or arcan, mode-ii, u-notch,
            alumina-rounded and slanted-2016.
        out: The folder for the tables and the figures; by default, results.
    """
    from gsif import reproduction

    names, values = studies or reproduction.DEFAULT_STUDIES, changed_values(settings, material)
    for name in names:
        reproduction.find_study(name)  # a misspelt name is refused before any work
    reports = []
    for name in names:
        with progress(name) as advance:
            reports.append(reproduction.reproduce(name, values, advance))
        show(reports[-1])
        print()
        written = reports[-1].write(out, table_format, figure_format)
        tell(f"Saved {len(written)} files of {name} in {out}")
    save_page(reports, report)
