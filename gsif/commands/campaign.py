"""`gsif campaign`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from gsif.commands import _options as options
from gsif.commands._saving import beside, check_outputs, save_beside, save_page
from gsif.commands._terminal import progress, show, tell
from specimens.base.errors import InputError

_SUMMARIES = ("critical", "criteria", "fit", "fit-errors")


def campaign(
    case: options.CaseFile,
    tests: Path,
    /,
    *,
    notch: str | None = None,
    out: options.TableFile = None,
    report: options.ReportFile = None,
    fit: str = "",
    save_material: Annotated[Path | None, Parameter(validator=options.ending_in(".toml"))] = None,
    columns: Annotated[list[str] | None, Parameter(name="--column")] = None,
    sheet: str | None = None,
    settings: options.Settings = None,
    material: options.MaterialName = None,
    figure_format: options.FigureFormat = "png",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Critical GSIFs, each criterion's error and material constants, from broken specimens.

    Args:
        tests: A CSV, TSV or xlsx table with one row for each specimen. Columns are named as keys
            (notch.depth) or plainly (depth [mm], opening, failure load).
        notch: Where the specimens broke: a name, or a number from 1. By default, the governing one.
        fit: Find these constants from the tests: strength, toughness or strength,toughness;
            for a joint, strength,Gc.
        save_material: Save the fitted material as this .toml. By default it goes beside --out.
        columns: Say what a heading stands for, as in "a=depth [mm]"; "a=" makes it a remark.
        sheet: The worksheet to read, where a workbook has several tables.
    """
    from gsif.workflows.campaigns.campaign import campaign as run_campaign

    if save_material and not fit:
        raise InputError("--save-material needs --fit, as in --fit strength,toughness.")
    draft, values = options.read_with_changes(case, settings, material)
    outputs = [save_material]
    if out:
        save_material = save_material or (beside(out, "material", ".toml") if fit else None)
        outputs = [save_material, out, *(beside(out, n, out.suffix) for n in _SUMMARIES)]
    check_outputs(outputs, [*draft.with_values(values).files(), tests])
    with progress("Solving") as advance:
        found = run_campaign(
            draft,
            tests,
            values=values,
            notch=notch,
            fit=fit,
            columns=options.pairs("--column", columns, "a=notch.depth"),
            worksheet=sheet,
            workers=workers,
            scheduler=scheduler,
            progress=advance,
        )
    results = found.report()
    show(results)
    if out:
        save_beside(results, out, _SUMMARIES, figure_format)
    save_page([results], report)
    if found.calibration and save_material:
        found.calibration.save(save_material)
        use = "to paste into a case" if found.calibration.subject.is_interface else "for --material"
        tell(f"Saved {save_material}, {use}")
    elif found.calibration:
        tell("Add --save-material FILE.toml to keep the constants.")
