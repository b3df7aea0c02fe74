"""Broken specimens, each analysed at the load that broke it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from gsif.case.families.plane import PlaneCase
from gsif.case.model import Case, Draft
from gsif.case.values import MATERIAL, Values, with_material_path
from gsif.io.tables.cells import Cell, is_number
from gsif.results.paths import BODY, parse_path
from gsif.results.report import Progress
from gsif.workflows.batch.columns import criteria_in
from gsif.workflows.batch.dispatch import Dispatcher
from gsif.workflows.batch.governing import GoverningNotch
from gsif.workflows.batch.rows import Outcome, as_cells, input_number, without_file
from gsif.workflows.batch.tasks import run_rows
from gsif.workflows.campaigns.columns import COUPLES, FAILURE_LOAD, FORCE
from gsif.workflows.campaigns.records import Record, Records
from specimens.base.errors import InputError

_TEMPERATURE = "load.temperature"


@dataclass(frozen=True)
class AnalysedTest:
    """One broken specimen, analysed at its failure load.

    The `values` make its case. That case's loads times `scale` broke it, and `outcome` is the
    result at that load.
    """

    record: Record
    values: Values
    scale: float
    outcome: Outcome
    #: The name and the constants of its material, whether the row or the case gives them.
    material: Mapping[str, Cell] = field(default_factory=dict)
    #: Whether a temperature stays as it is while its other loads grow.
    has_constant_load: bool = False
    #: The notch at which it broke, if that is known. Otherwise it is taken to be the governing one.
    notch: int | str | None = None

    @cached_property
    def governing(self) -> GoverningNotch:
        return GoverningNotch(self.outcome.cells, self.notch)

    @property
    def broke_in_body(self) -> bool:
        """Whether the case's constants break the plain body first, before its notch is critical."""
        # A root that no criterion answers for counts as plain body too, but is still a notch.
        is_assessed = bool(criteria_in(self.governing.own_cells()))
        return self.notch is None and is_assessed and self.governing.breaks_at == BODY

    def number(self, path: str) -> float | None:
        return self.governing.number(path)

    def error(self, criterion: str) -> float | None:
        """Predicted over measured, less one. The plain body's load counts where it is less."""
        factor = self.governing.failure(criterion, "load_factor")
        body = self.outcome.cells.get("body.load_factor")
        if self.notch is None and is_number(body):
            is_plain = "tip.0" not in self.outcome.cells
            factor = body if is_plain else factor and min(factor, body)
        return None if factor is None else factor - 1


def analyse_records(
    draft: Draft,
    records: Records,
    dispatcher: Dispatcher,
    progress: Progress | None,
    notch: int | str | None,
    fixed: Values,
) -> list[AnalysedTest]:
    specimens = [_prepared(draft, record, records.measure, fixed) for record in records.rows]
    rows = {n: each.values for n, each in enumerate(specimens) if not each.outcome.error}
    # Scaling a result would scale a constant temperature too. So the field at failure comes from a
    # second row, whose temperature is smaller by as much. It shares the first one's solve.
    for n, each in enumerate(specimens):
        if each.has_constant_load and each.scale != 1:
            change = input_number(draft.with_values(each.values).build(), _TEMPERATURE) or 0.0
            rows[~n] = {**each.values, _TEMPERATURE: change / each.scale}
    outcomes = {}
    for number, outcome in run_rows(dispatcher, draft, rows):
        outcomes[number] = outcome
        if progress:
            progress(len(outcomes), len(rows))
    for n in (n for n in rows if n >= 0):
        cells = _scaled(outcomes[n], outcomes.get(~n, outcomes[n]), specimens[n].scale)
        specimens[n] = replace(specimens[n], outcome=replace(outcomes[n], cells=cells), notch=notch)
    if all(each.outcome.error for each in specimens):
        first, case = specimens[0], f" with {draft.path}" if draft.path else ""
        raise InputError(
            f"{records.source}: no row can be analysed{case}."
            f" Row {first.record.line}: {first.outcome.error}"
        )
    if notch is not None and all(each.governing.place is None for each in solved(specimens)):
        with draft.error_context():
            solved(specimens)[0].governing.index()
    return specimens


def solved(specimens: Sequence[AnalysedTest]) -> list[AnalysedTest]:
    return [each for each in specimens if not each.outcome.error]


def _prepared(draft: Draft, record: Record, measure: str, fixed: Values) -> AnalysedTest:
    values, scale = with_material_path({**record.values, **fixed}), record.measured or 1.0
    if measure in COUPLES:
        values, scale = values | {measure: scale}, 1.0
    fault, has_constant_load = record.fault, False
    material: dict[str, Cell] = {}
    if not fault:
        try:
            case = draft.with_values(values).build()
            material = {key: cell for key, cell in case.material if is_number(cell)}
            if isinstance(case, PlaneCase) and input_number(case, _TEMPERATURE):
                has_constant_load = bool(case.build_specimen().constant_cases)
            if MATERIAL in record.values:
                material["name"] = str(record.values[MATERIAL])
            if measure == FAILURE_LOAD:
                if case.force is None:
                    scale /= _only_force(case)
                elif not case.draft.follows_force():
                    scale /= abs(case.force)
                else:
                    values, scale = values | {FORCE: math.copysign(scale, case.force)}, 1.0
        except InputError as error:
            fault = without_file(error, draft)
    outcome = Outcome(as_cells(record.values), error=fault)
    return AnalysedTest(record, values, scale, outcome, material, has_constant_load)


def _only_force(case: Case) -> float:
    """Return the size of the one force on a drawn or meshed body, which the test measured."""
    tables = case.numbers()
    loads = [table for table in tables.get("boundary", ()) if "fix" not in table]
    is_whole = not tables["specimen"].get("symmetry")
    if is_whole and len(loads) == 1 and any(loads[0].get("force", ())):
        return math.hypot(*loads[0]["force"])
    raise InputError(
        "the case has no single force to compare a failure load with. Give it a load.force, or "
        "head the column 'failure factor' and give the multiple of its loads that broke each test."
    )


def _scaled(outcome: Outcome, stressed: Outcome, scale: float) -> dict[str, Cell]:
    """Return the `outcome` at `scale` times its loads, with the stresses of the `stressed` one."""
    cells = {}
    for path, own in outcome.cells.items():
        power = parse_path(path).load_power
        cell = stressed.cells.get(path) if power > 0 else own
        cells[path] = cell * scale**power if isinstance(cell, float) else cell
    return cells
