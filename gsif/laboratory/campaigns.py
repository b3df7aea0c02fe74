"""A table of broken specimens, from the file to the criteria's errors."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from gsif.batch.keys import Keys
from gsif.batch.rows import Progress, Values, anchored, as_draft
from gsif.case.draft import Draft
from gsif.case.model import Case
from gsif.laboratory.broken import analyse_records, solved
from gsif.laboratory.calibrating import calibrate, constants_to_fit
from gsif.laboratory.columns import FAILURE_LOAD, FORCE
from gsif.laboratory.records import Tests, read_records
from gsif.laboratory.results import Campaign
from specimens.errors import InputError


def campaign(
    case: Case | Draft | str | Path,
    tests: Tests,
    *,
    values: Values | None = None,
    fit: str | Iterable[str] = (),
    columns: Mapping[str, str] | None = None,
    worksheet: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Campaign:
    """Analyse each test at its failure load, and compare the criteria with it.

    Args:
        case: A case or its file. It may leave out the keys that the tests give.
        tests: A table's file, or rows such as `{"depth": 3.5, "failure load [kN]": 0.5}`.
        values: Keys to set for every test, whatever its row says.
        fit: The constants to find from the tests: "strength", "toughness" or both.
        columns: What a heading stands for, as in `{"a": "notch.depth"}`; "" keeps it as a remark.
        worksheet: The one to read, in a workbook that has several tables.
        workers: The most processes to use. By default, every core once the job proves long.
        scheduler: The address of a Dask scheduler whose workers do the solving.
        progress: Called with the number of rows that are done, and of all rows.
    """
    constants, fixed = constants_to_fit(fit), anchored(values or {})
    draft = as_draft(case).with_values(fixed)
    records = read_records(draft, tests, fixed, columns or {}, worksheet)
    if records.measure == FAILURE_LOAD and FORCE not in Keys(draft):
        raise InputError(
            f"{records.source}: this case has no load.force to compare a failure load with. Head "
            "the column 'failure factor', and give the multiple of the case's loads at failure."
        )
    specimens = analyse_records(draft, records, fixed, workers, scheduler, progress)
    calibration, notes = None, []
    if constants:
        calibration = calibrate(draft, solved(specimens), constants, records.source)
        if calibration.completes_material:
            fixed |= calibration.values
            specimens = analyse_records(draft, records, fixed, workers, scheduler, progress)
            notes.append("The case lacks these constants, so every table uses the fitted ones.")
        else:
            notes.append("The tables above the fit use the case's own constants.")
    inputs: dict[str, Any] = {**draft.tables, "campaign": {"tests": records.source}}
    inputs["campaign"] |= {"columns": dict(records.keys), "fit": list(constants)}
    return Campaign(records, specimens, inputs, calibration, notes)
