"""A handbook's formula for one result, from a few solves."""

import re
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gsif.case.keys import Keys
from gsif.case.model import Case, Draft
from gsif.case.reading import as_draft
from gsif.case.values import Values, with_material_path
from gsif.io.tables.cells import format_cell
from gsif.io.tables.table import Row, Table
from gsif.io.units import split_quantity
from gsif.results.paths import parse_path
from gsif.results.report import Progress
from gsif.workflows.batch.columns import missing_path, number_at, with_criteria_for
from gsif.workflows.batch.dispatch import Dispatcher
from gsif.workflows.batch.governing import other_notch
from gsif.workflows.batch.limits import Limits, read_limits
from gsif.workflows.batch.rows import input_number
from gsif.workflows.batch.tasks import run_rows
from gsif.workflows.handbook.notation import as_text
from gsif.workflows.handbook.polynomials import error_scale, shortest
from gsif.workflows.handbook.results import Formula, evaluate_lines
from gsif.workflows.handbook.scaling import Scaling, scaling_of
from gsif.workflows.interpolation.columns import Accuracy
from gsif.workflows.sweeps.grid import Grid
from gsif.workflows.sweeps.rows import SweepRows
from gsif.workflows.sweeps.sweep import tabulate
from specimens.base.arrays import Array
from specimens.base.diagnostics import diagnose, warning_texts
from specimens.base.errors import InputError, require

_VALUES = {1: 81, 2: 27, 3: 12}  # of each key, in the table that is fitted
_CHECKS = 8  # fresh solves for each key
_MARGIN = 0.9  # the fraction of the allowed error that the fit may use on its own rows


def formula(
    case: Case | Draft | str | Path,
    vary: Mapping[str, Any],
    of: str,
    *,
    within: float | str = 0.005,
    values: Values | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Formula:
    """A short dimensionless formula for one result, with its worst error on fresh solves.

    Args:
        case: A case or its file. It may leave out the keys that are varied.
        vary: The limits of up to three keys, each as a pair or as text such as "2..8". Bare
            numbers are in mm, N, MPa and degrees.
        of: The result, as a sweep's column such as `A1`, `peak_stress` or `verdict.load`.
        within: The relative error to aim for, as a fraction or as text such as "0.1 %".
        values: Keys to set throughout.
        workers: The most processes to use. By default, every core once the job proves long.
        scheduler: The address of a Dask scheduler whose workers do the solving.
        progress: Called with the number of rows that are done, and of all rows.

    Returns:
        The formula, which can be called, and printed as text, LaTeX or Python.

    Raises:
        InputError: A key or a limit is not valid, or the result is missing in part of the range
            or is zero throughout.

    >>> import gsif
    >>> short = gsif.formula("examples/pmma_bar.toml", {"depth": "2..8"}, "A1", within="0.02 %")
    >>> round(short(3.56), 1)
    20.0
    """
    fixed, aim = with_material_path(values or {}), _fraction(within)
    whole = as_draft(case).with_values(fixed)
    draft, keys = with_criteria_for(whole, [of]), Keys(whole)
    limits = read_limits(keys, vary, fixed)
    require(len(limits) in _VALUES, "a formula takes one to three keys, as in --vary depth=2..8.")
    varied = [each.key for each in limits]
    with draft.error_context(), closing(Dispatcher(workers, scheduler)) as dispatcher:
        middle = {each.key: each.at(0.5) for each in limits}
        (sample,) = _solved(dispatcher, draft, [middle], of)
        scaling = scaling_of(draft.with_values(middle).build(), varied, of, sample)
        # Chebyshev's spacing evens out the error, which least squares would heap at the ends.
        shares = (1 - np.cos(np.linspace(0, np.pi, _VALUES[len(limits)]))) / 2
        grid = Grid(keys, {each.key: [*map(each.at, shares.tolist())] for each in limits}, fixed)
        paths = [parse_path(each).plain for each in (of, scaling.exponent) if each]
        needed = Accuracy(aim / 20, only=[of, *paths])
        table = tabulate(draft, SweepRows(grid, progress), dispatcher, needed)
        rows = [_required(row, varied, of) for row in table.rows]
        found = _fitted(scaling, rows, of, _MARGIN * aim)
        fresh = _solved(dispatcher, draft, _fresh_values(limits), of)
    true = _column([*rows, *fresh], of)
    given = np.array([found(*_column([row], *varied)) for row in (*rows, *fresh)])
    errors = (given - true) / error_scale(true)
    checks = [
        {keys.label(key): row[key] for key in varied}
        | {
            parse_path(of).label: number_at(row, of),
            "formula": float(given[n]),
            "error [%]": 100 * float(errors[n]),
        }
        for n, row in enumerate(fresh, len(rows))
    ]
    worst, on_fresh = float(np.abs(errors).max()), np.abs(errors[len(rows) :]).max()
    base = " of the greatest value" if np.any(error_scale(true) != np.abs(true)) else ""
    accuracy = (
        f"Its worst error is {_percent(on_fresh)}{base} on {len(fresh)} fresh solves, and "
        f"{_percent(worst)} with the {len(rows)} rows that it was fitted to."
    )
    missed = [diagnose("formula-inaccurate", percent=100 * aim)] if worst > aim else []
    misread = [warning for row in (sample, *fresh) for warning in other_notch(row, [of])]
    diagnostics = missed + misread[:1] + table.diagnostics
    return replace(
        found,
        worst_error=worst,
        checks=Table.from_rows(checks, "Fresh solves beside the formula"),
        notes=_notes(found, scaling, of, accuracy),
        warnings=warning_texts(diagnostics),
        diagnostics=diagnostics,
        inputs={"case": whole.tables, "formula": {"vary": [*map(str, limits)], "of": of}},
    )


def _fitted(scaling: Scaling, rows: Sequence[Row], path: str, within: float) -> Formula:
    names = [scaling.symbols[key] for key in scaling.varied]
    constants = {
        symbol: input_number(scaling.case, key) or 0.0
        for key, symbol in scaling.symbols.items()
        if key not in scaling.varied
    }
    given = np.array([_column([row], *scaling.varied) for row in rows])
    known = [constants | dict(zip(names, each, strict=True)) for each in given.tolist()]
    lines = dict(scaling.variables)

    def each_row(line: str) -> Array:
        return np.array([evaluate_lines(lines | {"_": line}, each)["_"] for each in known])

    def expansion(values: Array, error: float, is_ratio: Sequence[bool]) -> str:
        return shortest(points, values, error, is_ratio).arithmetic([*scaling.variables])

    points = np.column_stack([*map(each_row, scaling.variables)])
    if scaling.stress:
        lines["sigma"] = scaling.stress
    if scaling.exponent:
        # Y is fitted with the printed exponent, and so makes up for its error.
        exponents = _column(rows, scaling.exponent)
        lines["alpha"] = expansion(exponents, min(within / 5, 1e-4), [False] * len(names))
    scale = each_row(scaling.scale or "1")
    bound = max(number_at(row, f"{path}_error") or 0.0 for row in rows)
    require(np.abs(_column(rows, path)).max() > bound, f"{path} is zero throughout.")
    require(
        bool(scale.all()), f"the scale of {path}, {as_text(scaling.scale)}, must not reach zero."
    )
    lines["Y"] = expansion(_column(rows, path) / scale, within, scaling.is_ratio)
    quantity = parse_path(path).quantity
    result = quantity if quantity in ("load", "load_factor") else re.sub(r"\W", "_", path)
    if result in (*lines, *scaling.symbols.values()):
        result += "_result"
    lines[result] = "*".join(filter(None, ("Y", scaling.scale)))
    ranges = {n: (float(c.min()), float(c.max())) for n, c in zip(names, given.T, strict=True)}
    return Formula(lines, ranges, constants, {s: key for key, s in scaling.symbols.items()})


def _notes(found: Formula, scaling: Scaling, path: str, accuracy: str) -> list[str]:
    legend = ", ".join(f"{as_text(symbol)} is {key}" for symbol, key in found.legend.items())
    ranges = []
    for (symbol, ends), line in zip(found.ranges.items(), scaling.variables.values(), strict=True):
        shown = symbol if line.endswith("/180") else line
        low, high = (
            evaluate_lines({"_": shown}, {**found.constants, symbol: e})["_"] for e in ends
        )
        ranges.append(f"{low:.4g} ≤ {as_text(shown)} ≤ {high:.4g}")
    parsed = parse_path(path)
    is_elastic = not (parsed.criterion or parsed.needs_every_criterion or parsed.group == "sed")
    rest = "the other proportions and the loading" if is_elastic else "the material and the sizes"
    return [
        f"The result is {path}. In mm, N, MPa and degrees, {legend}.",
        f"It holds for {' and '.join(ranges)}, with {rest} of the case.",
        accuracy,
    ]


def _solved(dispatcher: Dispatcher, draft: Draft, values: Sequence[Values], path: str) -> list[Row]:
    outcomes = dict(run_rows(dispatcher, draft, dict(enumerate(values))))
    rows = ({**each.inputs, **each.result_cells()} for _, each in sorted(outcomes.items()))
    return [_required(row, list(values[0]), path) for row in rows]


def _required(row: Row, varied: Sequence[str], path: str) -> Row:
    if number_at(row, path) is None:
        where = ", ".join(f"{key}={format_cell(row[key])}" for key in varied)
        raise InputError(f"at {where}: {row['error'] or missing_path(row, path)}")
    return row


def _column(rows: Sequence[Row], *paths: str) -> Array:
    return np.array([number_at(row, path) for row in rows for path in paths], dtype=float)


def _fresh_values(limits: Sequence[Limits]) -> list[Values]:
    """A Latin hypercube, so that each key's whole range is checked."""
    count, random = _CHECKS * len(limits), np.random.default_rng(0)
    shares = [(random.permutation(count) + random.random(count)) / count for _ in limits]
    pairs = list(zip(limits, shares, strict=True))
    return [{each.key: each.at(float(own[n])) for each, own in pairs} for n in range(count)]


def _fraction(within: float | str) -> float:
    number, unit = split_quantity(within)
    number /= 100 if unit == "%" else 1
    require(
        (unit == "%" or not isinstance(within, str)) and 1e-5 <= number <= 0.2,
        f"the error to aim for is {within!r}, but must be from 0.001% to 20%, as in 0.5%.",
    )
    return number


def _percent(fraction: float) -> str:
    return f"{100 * fraction:.2g} %"
