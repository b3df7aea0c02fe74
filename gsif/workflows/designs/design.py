"""The value of a key that meets a target, or the best values of a few keys."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from gsif.case.keys import Keys
from gsif.case.model import Case, Draft
from gsif.case.reading import as_draft
from gsif.case.values import Values, with_material_path
from gsif.io.tables.cells import format_cell
from gsif.results.report import Progress
from gsif.workflows.batch.columns import missing_path, with_criteria_for
from gsif.workflows.batch.limits import read_limits
from gsif.workflows.designs import search
from gsif.workflows.designs.results import Design
from gsif.workflows.designs.targets import Target, Targets, read_targets
from gsif.workflows.designs.trials import Fractions, Trials, number_of
from specimens.base.diagnostics import Diagnostic, diagnose, warning_texts
from specimens.base.errors import InputError, require

_MOST_KEYS = 6
_FLAT = 1e-5  # a result that varies by less than this fraction does not depend on the keys


def design(
    case: Case | Draft | str | Path,
    find: Mapping[str, Any],
    *,
    so_that: Targets = (),
    maximise: str | None = None,
    minimise: str | None = None,
    values: Values | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Design:
    """Find the value of a key that meets a target, or the best values of a few keys.

    A path is a sweep's column, such as `A1` or `verdict.load`. Bare numbers are in mm, N, MPa and
    degrees.

    Args:
        case: A case or its file. It may leave out the keys to find.
        find: Each key's limits, as a pair or as text such as "0.1..2" or "2..3 GPa".
        so_that: The target, as `{path: value}` or as "path=value". Beside `maximise` or
            `minimise` there may be several, and "path>=value" or "path<=value" too.
        maximise: The path, or one of the keys, to make as large as the limits allow.
        minimise: The path, or one of the keys, to make as small as the limits allow.
        values: Keys to set throughout.
        workers: The most processes to use. By default, every core once the job proves long.
        progress: Called with the number of cases that are solved, and of those planned so far.

    Returns:
        The values that were found, with the result there and its sensitivities.

    Raises:
        InputError: A key, a limit or a path is not valid, or no value within the limits meets the
            target. The message then says how near the values come.

    >>> import gsif
    >>> bar = "examples/pmma_bar.toml"
    >>> cut = gsif.design(bar, {"depth": "2..8"}, so_that="criteria.point.load=0.3 kN")
    >>> round(cut.result.notches[0].criteria["point"].load)
    300
    """
    fixed = with_material_path(values or {})
    draft = as_draft(case).with_values(fixed)
    keys = Keys(draft)
    limits, targets = read_limits(keys, find, fixed), read_targets(so_that)
    objective = maximise or minimise
    require(0 < len(limits) <= _MOST_KEYS, f"a design finds from 1 to {_MOST_KEYS} keys.")
    require(not (maximise and minimise), "choose one of maximise and minimise.")
    require(
        bool(objective) or len(limits) == len(targets) == 1,
        "give one key and one target, as in --find notch.radius=0.1..5 --so-that "
        "verdict.load=1000. Several keys or targets need --maximise or --minimise.",
    )
    with suppress(InputError):  # the objective may be a key, by its plain name
        if objective and (key := keys.resolve(objective)) in [each.key for each in limits]:
            objective = key
    paths = [path for path in (objective, *(target.path for target in targets)) if path]
    trials = Trials(with_criteria_for(draft, paths), limits, workers, progress)
    solutions: Sequence[Fractions]
    jumps: list[Diagnostic]
    with draft.error_context():
        if objective:
            sign = -1 if maximise else 1
            solutions, jumps = [_best(trials, objective, sign, targets)], []
        else:
            solutions, jumps = _meeting(trials, targets[0])
    aim = f"the {'greatest' if maximise else 'least'} {objective}" if objective else ""
    return Design(draft, trials, solutions, objective, aim, targets, jumps)


def _meeting(trials: Trials, target: Target) -> tuple[Sequence[Fractions], list[Diagnostic]]:
    (limits,) = trials.limits
    key, path = limits.key, target.path
    size = abs(target.value) or _size(trials, path)
    _require_change(trials, path)
    roots, steps = search.crossings(lambda u: (trials.number(path, [u]) - target.value) / size)
    jumps = [
        diagnose("design-jump", key, path=path, key=key, value=_shown(trials, [fraction]))
        for fraction in steps
    ]
    if not roots:
        numbers = np.array([trials.number(path, point) for point in trials.visited])
        low, high = (
            f"{numbers[index]:.5g} (at {_shown(trials, trials.visited[index])})"
            for index in (np.nanargmin(numbers), np.nanargmax(numbers))
        )
        said = f"no value of {limits} gives {path} = {target.value:g}."
        raise InputError(" ".join([said, f"It runs from {low} to {high}.", *warning_texts(jumps)]))
    return [[root] for root in roots], jumps


def _best(trials: Trials, objective: str, sign: int, targets: Sequence[Target]) -> Fractions:
    def scaled(path: str, factor: int, value: float = 0.0) -> search.Surface:
        size = _size(trials, path)
        return lambda point: factor * (trials.number(path, point) - value) / (abs(value) or size)

    cost, keys = scaled(objective, sign), len(trials.limits)
    _require_change(trials, objective)
    if not targets:
        return search.least(cost, keys)
    zero = [scaled(t.path, 1, t.value) for t in targets if t.relation == "="]
    signs = {">=": 1, "<=": -1}
    positive = [scaled(t.path, signs[t.relation], t.value) for t in targets if t.relation in signs]
    point = search.least_within(cost, zero, positive, keys)
    if search.violation(zero, positive, point) <= search.TOLERANCE:
        return point
    nearest = ", ".join(f"{t.path} = {trials.number(t.path, point):.5g}" for t in targets)
    raise InputError(
        f"no values were found within the limits with {' and '.join(map(str, targets))}. The "
        f"nearest, at {_shown(trials, point)}, give {nearest}."
    )


def _scanned(trials: Trials, path: str) -> list[float]:
    """The path's values wherever the scan finds one, which must be somewhere."""
    outcomes = trials.at(search.starts(len(trials.limits)))
    numbers = [n for outcome in outcomes if not np.isnan(n := number_of(outcome, path))]
    if not numbers:
        solved = [outcome for outcome in outcomes if not outcome.error]
        if solved:
            raise missing_path(solved[len(solved) // 2].cells, path)
        raise InputError(f"no case within the limits can be analysed. {outcomes[0].error}")
    return numbers


def _size(trials: Trials, path: str) -> float:
    return float(np.median(np.abs(_scanned(trials, path)))) or 1.0


def _require_change(trials: Trials, path: str) -> None:
    numbers = _scanned(trials, path)
    if numbers[1:] and np.ptp(numbers) <= _FLAT * abs(numbers[0]) + 1e-12:
        keys = " or ".join(limits.key for limits in trials.limits)
        raise InputError(f"{path} does not change with {keys}: it is {numbers[0]:.5g} throughout.")


def _shown(trials: Trials, fractions: Fractions) -> str:
    return ", ".join(map(format_cell, trials.at([fractions])[0].inputs.values()))
