"""`gsif run`."""

from pathlib import Path

from gsif.commands._options import (
    CaseFile,
    FigureFormat,
    MaterialName,
    ReportFile,
    Settings,
    TableFormat,
    read_draft,
    require_suffix,
    save_page,
)
from gsif.commands._terminal import progress, show, tell, warn


def run(
    case: CaseFile,
    /,
    *,
    json: bool = False,
    closed_form: bool = False,
    settings: Settings = None,
    material: MaterialName = None,
    report: ReportFile = None,
    vtu: Path | None = None,
    out: Path | None = None,
    table_format: TableFormat = "csv",
    figure_format: FigureFormat = "png",
) -> None:
    """GSIFs with error bounds, and failure loads.

    Args:
        json: Print the result as JSON.
        closed_form: Give only Carpinteri's quick estimate for a U-notch or a hole.
        vtu: Save the displacement and the stress for ParaView.
        out: Save the tables and the figures in this folder.
    """
    from json import dumps

    import gsif

    require_suffix("--vtu", vtu, [".vtu"])
    checked = read_draft(case, settings, material).build()
    with progress("Solving"):
        result = gsif.closed_form(checked) if closed_form else gsif.analyse(checked)
    if json:
        print(dumps(result.to_dict(), indent=2, allow_nan=False))
        warn(result.warnings)
    else:
        show(result.report())
    if vtu:
        with checked.draft.blamed():
            result.write_vtu(vtu)
        tell(f"Saved {vtu}")
    if out:
        written = result.report().write(out, table_format, figure_format)
        tell(f"Saved {len(written)} files in {out}")
    if report:
        save_page(result.report(), report)
