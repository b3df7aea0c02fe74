"""A table of broken specimens, from the file to the criteria's errors."""

from collections.abc import Iterable, Mapping
from contextlib import closing
from functools import partial
from pathlib import Path

from gsif.case.model import Case, Draft
from gsif.case.reading import as_draft
from gsif.case.values import Values, value_at, with_material_path
from gsif.results.report import Progress
from gsif.workflows.batch.dispatch import Dispatcher
from gsif.workflows.campaigns.analysed_tests import analyse_records, solved
from gsif.workflows.campaigns.fits.constants import constants_to_fit
from gsif.workflows.campaigns.fits.fitting import calibrate
from gsif.workflows.campaigns.records import Tests, read_records
from gsif.workflows.campaigns.results import Campaign


def campaign(
    case: Case | Draft | str | Path,
    tests: Tests,
    *,
    values: Values | None = None,
    fit: str | Iterable[str] = (),
    notch: int | str | None = None,
    columns: Mapping[str, str] | None = None,
    worksheet: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Campaign:
    """Analyse each test at its failure load, and compare the criteria with it.

    Bare numbers are in mm, N, MPa and degrees.

    Args:
        case: A case or its file. It may leave out the keys that the tests give.
        tests: A table's file, or rows such as `{"depth": 3.5, "failure load [kN]": 0.5}`.
        values: Keys to set for every test, whatever its row says.
        fit: The constants to find from the tests: "strength", "toughness" or both. For a joint,
            its interface's "strength" and "Gc".
        notch: The one at which the specimens broke: its name, or its number from 1. By default,
            the one that governs in each test.
        columns: What a heading stands for, as in `{"a": "notch.depth"}`; "" keeps it as a remark.
        worksheet: The one to read, in a workbook that has several tables.
        workers: The most processes to use. By default, every core once the job proves long.
        scheduler: The address of a Dask scheduler whose workers do the solving.
        progress: Called with the number of rows that are done, and of all rows.

    Returns:
        Each test's result at failure, the critical values, each criterion's errors, and the fit.

    Raises:
        InputError: The table has no failure load, no row can be analysed, or the constants
            cannot be fitted to these tests.

    >>> import gsif
    >>> found = gsif.campaign("examples/pmma_bar.toml", [{"failure load": 495}])
    >>> round(found.errors["leguillon"][0], 3)
    -0.155
    """
    fixed = with_material_path(values or {})
    draft = as_draft(case).with_values(fixed)
    constants = constants_to_fit(fit, draft)
    records = read_records(draft, tests, fixed, columns or {}, worksheet)
    calibration, notes = None, []
    with closing(Dispatcher(workers, scheduler)) as dispatcher:
        run = partial(analyse_records, draft, records, dispatcher, progress, notch)
        if constants:
            # A criterion that the case names would refuse a material that lacks its constants.
            unnamed = {"analysis.criteria": None, "analysis.verdict": None}
            specimens = run(fixed | unnamed)
            calibration = calibrate(
                draft, solved(specimens), constants, records.source, dispatcher, progress
            )
            if calibration.completes_material:
                specimens = run(fixed | calibration.values)
                stand_in = calibration.criterion
                notes.append(f"The case lacks constants, so those of {stand_in} stand in.")
            elif all(calibration.own.values()):
                if any(value_at(draft.tables, key) is not None for key in unnamed):
                    specimens = run(fixed)
                notes.append("The tables above the fit use the case's own constants.")
        else:
            specimens = run(fixed)
    fitted = list(constants.fitted if constants else ())
    job = {"tests": records.source, "fit": fitted, "columns": records.keys}
    inputs = {"case": draft.tables, "campaign": job}
    return Campaign(records, specimens, inputs, calibration, notes)
