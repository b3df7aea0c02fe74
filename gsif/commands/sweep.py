"""`gsif sweep`."""

import os
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from gsif.commands import _options as options
from gsif.commands._saving import check_outputs, save_beside, save_page
from gsif.commands._terminal import progress, show, tell


def sweep(
    case: options.CaseFile,
    /,
    *more: Annotated[str, Parameter(show=False)],
    vary: list[str],
    interpolate: bool = False,
    notch: str | None = None,
    out: options.TableFile = None,
    report: options.ReportFile = None,
    settings: options.Settings = None,
    material: options.MaterialName = None,
    figure_format: options.FigureFormat = "png",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
) -> None:
    """A grid of cases as one table. If it is stopped, the same command resumes.

    Args:
        vary: KEY=VALUES for each key. Values are a list 30,60,90, steps 30:90:15, a count
            1..8/50 or 0.01..1/9log, with a unit if needed. Materials are varied by name.
        notch: The notch to show: its name, or its number from 1. By default, the governing one.
        interpolate: Solve a few rows and interpolate the rest, over up to three numeric keys.
    """
    from gsif.workflows.sweeps.sweep import sweep as run_sweep

    varied = options.pairs("--vary", [*vary, *more], "depth=2,4,6")
    draft, values = options.read_with_changes(case, settings, material)
    check_outputs([out], draft.with_values(values).files())
    checkpoint = out.with_name(f"{out.name}.partial") if out else _cached_checkpoint(case, varied)
    try:
        with progress("Solving") as advance:
            found = run_sweep(
                draft,
                varied,
                values=values,
                notch=notch,
                interpolate=interpolate,
                checkpoint=checkpoint,
                workers=workers,
                scheduler=scheduler,
                progress=advance,
            )
    except BaseException:
        if checkpoint and checkpoint.exists():
            tell(f"The finished rows are in {checkpoint}. The same command resumes from them.")
        raise
    results = found.report()
    show(results)
    if out:
        save_beside(results, out, (), figure_format)
    save_page([results], report)
    if checkpoint:
        checkpoint.unlink(missing_ok=True)


def _cached_checkpoint(case: Path, varied: dict[str, str]) -> Path | None:
    """Return a checkpoint in the cache for a sweep without --out, if the cache can be written."""
    import hashlib

    from extraction.cache import cache_folder

    name = hashlib.sha256(ascii((case.resolve(), varied)).encode()).hexdigest()[:16]
    folder = cache_folder()
    if folder is None:
        return None
    existing = next(filter(os.path.exists, (folder, *folder.parents)))
    return folder / f"sweep-{name}.partial" if os.access(existing, os.W_OK) else None
