"""The convergence study of a plane case."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from extraction.body.convergence import Refinement, Step
from fem.linalg.threads import one_blas_thread
from gsif.analysis.analyse import analyse
from gsif.analysis.plane.solving import solve_specimen
from gsif.case.families.plane import PlaneCase
from gsif.case.model import Case
from gsif.case.reading import as_case
from gsif.figures.charts.convergence import draw_convergence
from gsif.io.tables.table import Table
from gsif.results.convergence import (
    Convergence,
    extrapolated_limits,
    step_row,
    studied_quantity,
    two_digits,
)
from gsif.results.notches.common import notch_index
from gsif.results.report import Progress
from specimens.base.arrays import format_point
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError
from specimens.model.outline import Junction

# The study's last step is this much finer than the case's tolerance, to serve as the reference.
_MARGIN = 100
_FINEST = 1e-10


@one_blas_thread()
def converge(
    case: Case | str | Path, notch: int | str | None = None, progress: Progress | None = None
) -> Convergence:
    """Tabulate the error against degree, unknowns, layers and extraction radius, at one notch.

    Args:
        case: A plane case or its file.
        notch: Its name, or its number from 1. By default, the governing one.
        progress: Called with the number of steps that are done, and of all steps.

    Returns:
        A report whose `value` is the extrapolated `quantity`: a GSIF in MPa mm^(1−α), or a peak
        stress in MPa.

    Raises:
        InputError: The case is not plane, or the notch is absent, unloaded or a junction.

    >>> import gsif
    >>> study = gsif.converge("examples/pmma_bar.toml")
    >>> study.quantity, round(study.value, 4)
    ('A1', 19.9935)
    """
    case = as_case(case)
    with case.draft.error_context():
        if not isinstance(case, PlaneCase):
            raise InputError("a convergence study needs a plane body that gsif meshes itself.")
        index, label, remarks, warnings = _chosen(case, notch)
        refinement = _refinement(case, index, label)
    is_sharp = refinement.notch.root is None
    quantity = studied_quantity(refinement)
    rings = list(refinement.by_ring()) if is_sharp and refinement.notch.plain else []
    total, done = refinement.solved.solution.degree + len(rings), 0

    def collected(steps: Iterable[Step]) -> list[Step]:
        nonlocal done
        kept = []
        for step in steps:
            kept.append(step)
            done += 1
            if progress:
                progress(done, max(total, done))
        return kept

    degrees = collected(refinement.by_degree())
    value, energy = extrapolated_limits(degrees)
    if abs(value) <= (degrees[-1].bound or 0):
        raise InputError(f"{label} carries no load, so it has no relative error to study.")
    row = partial(step_row, quantity=quantity, value=value, energy=energy)
    table = partial(Table.from_rows, digits={quantity: 10})
    tables = {"degree": table([row("degree", s) for s in degrees], "Against the degree")}
    if is_sharp:
        rows = [row("layers", step) for step in collected(refinement.by_layers())]
        title = f"Against the layers at the tip, at degree {degrees[-1].setting}"
        tables["layers"] = table(rows, title)
    if rings:
        rows = [
            {"radius [mm]": r, quantity: a, "error": two_digits(a / value - 1)} for r, a in rings
        ]
        tables["radius"] = table(rows, "Against the extraction radius")
    unit = "MPa mm^(1−α)" if is_sharp else "MPa"
    notes = [
        f"Extrapolated {quantity}: {value:.10g} {unit}. Errors and bounds are relative to it.",
        "The energy is the strain energy, without the patches under point loads, where it has no "
        "limit.",
    ]
    error, tolerance = refinement.solved.solution.relative_error, case.analysis.tolerance
    missed = diagnose("convergence-tolerance-missed", tolerance=tolerance, error=error)
    return Convergence(
        f"Convergence of {quantity} at {label}",
        {f"convergence-{name}": table for name, table in tables.items()},
        {"convergence": partial(draw_convergence, tables, quantity)},
        notes + remarks,
        diagnostics=[missed, *warnings] if error > tolerance else warnings,
        inputs=case.to_dict(),
        quantity=quantity,
        value=value,
    )


def _chosen(
    case: PlaneCase, wanted: int | str | None
) -> tuple[int, str, list[str], list[Diagnostic]]:
    """The notch's index and its label, with a note if it governs or a warning if it does not."""
    notches = case.build_specimen().outline.numbered_notches
    names = [each.name for each in notches]
    labels = [name or f"notch {number}" for number, name in enumerate(names, 1)]
    index = notch_index(names, 1 if wanted is None else wanted)
    if len(notches) == 1:
        return index, labels[index], [], []
    governing = analyse(case).governing or 0
    if wanted is None and not isinstance(notches[governing], Junction):
        index = governing
    label, tip = labels[index], notches[governing].tip
    if index == governing:
        note = f"The governing notch is {label} at {format_point(tip)} mm. --notch picks another."
        return index, label, [note], []
    other = diagnose("convergence-other-notch", notch=label, governing=labels[governing], tip=tip)
    return index, label, [], [other]


def _refinement(case: PlaneCase, index: int, label: str) -> Refinement:
    specimen = case.build_specimen()
    notch = specimen.outline.numbered_notches[index]
    if isinstance(notch, Junction):
        raise InputError(f"{label} has no A1 to follow: it is no free, isotropic notch.")
    tolerance = min(max(case.analysis.tolerance / _MARGIN, _FINEST), 1e-4)
    finer = case.analysis.model_copy(update={"tolerance": tolerance})
    solved = solve_specimen(case.model_copy(update={"analysis": finer}), specimen)
    return Refinement(solved, notch)
