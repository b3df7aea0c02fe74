"""`gsif reproduce`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from gsif.commands import _options as options
from gsif.commands._saving import save_in_folder, save_page
from gsif.commands._terminal import progress, show
from specimens.base.catalogue import entry_names

_DEFAULT = ("pmma-2004", "alumina-2004")
_STUDIES = f"Any of {', '.join(entry_names('gsif.studies'))}. By default, {' and '.join(_DEFAULT)}."


def reproduce(
    *studies: Annotated[str, Parameter(help=_STUDIES)],
    settings: options.Settings = None,
    material: options.MaterialName = None,
    report: options.ReportFile = None,
    out: Path = Path("results"),
    table_format: options.TableFormat = "csv",
    figure_format: options.FigureFormat = "png",
) -> None:
    """The papers' tables and figures from geometry, beside the printed values.

    Args:
        out: The folder for the tables and the figures; by default, results.
    """
    from gsif.studies import _reproduce as reproduction

    names, values = studies or _DEFAULT, options.changed_values(settings, material)
    for name in names:
        reproduction.find_study(name)  # a misspelt name is refused before any work
    reports = []
    for name in names:
        with progress(name) as advance:
            reports.append(reproduction.reproduce(name, values, advance))
        show(reports[-1])
        print()
        save_in_folder(reports[-1], out, table_format, figure_format)
    save_page(reports, report)
