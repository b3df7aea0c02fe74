"""`gsif formula`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from gsif.commands import _options as options
from gsif.commands._saving import check_outputs, save_in_folder
from gsif.commands._terminal import progress, show_json, tell, warn
from gsif.io.files import replacing


def formula(
    case: options.CaseFile,
    /,
    *more: Annotated[str, Parameter(show=False)],
    vary: list[str],
    of: str,
    within: str = "0.5%",
    json: bool = False,
    settings: options.Settings = None,
    material: options.MaterialName = None,
    out: Path | None = None,
    table_format: options.TableFormat = "csv",
    figure_format: options.FigureFormat = "png",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
) -> None:
    """A handbook formula for one result, with its worst error on fresh solves.

    Args:
        vary: KEY=LOW..HIGH for each of up to three keys, as in notch.depth=2..8.
        of: The result, as a sweep's column such as A1, peak_stress or verdict.load.
        within: The error to aim for; by default, 0.5%.
        json: Print the formula as JSON.
        out: Save the formula as .txt, .tex and .py in this folder, with its checks.
    """
    from gsif.workflows.handbook.formula import formula as fit

    draft, values = options.read_with_changes(case, settings, material)
    files = [out / f"formula.{suffix}" for suffix in ("txt", "tex", "py")] if out else []
    inputs = draft.with_values(values).files()
    check_outputs(files, inputs)
    with progress("Solving") as advance:
        found = fit(
            draft,
            options.pairs("--vary", [*vary, *more], "depth=2..8"),
            of,
            within=within,
            values=values,
            workers=workers,
            scheduler=scheduler,
            progress=advance,
        )
    results = found.report()
    if json:
        show_json(found)
    else:  # not wrapped to the terminal, so that the code can be pasted
        print(results.title, "", *results.notes, sep="\n")
        warn(found.warnings)
    if out:
        texts = ("\n".join([found.text, "", *found.notes]), found.latex, found.python)
        for path, text in zip(files, texts, strict=True):
            with replacing(path) as temporary:
                temporary.write_text(f"{text}\n", encoding="utf-8")
        tell(f"Saved {', '.join(map(str, files))}")
        save_in_folder(results, out, table_format, figure_format, inputs)
