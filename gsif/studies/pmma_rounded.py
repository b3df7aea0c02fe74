"""The 46 PMMA bars of 2004, as sharp and at the greatest radius that their tips may have had."""

from functools import partial
from typing import Any

from gsif.figures.papers.bend_tests import bias_brackets
from gsif.io.tables.table import Table
from gsif.results.report import Report
from gsif.studies import _bend_2004 as bend
from gsif.studies._setup import StudyOptions, study_notes
from specimens.standard.published import published_rows

_NAME = "pmma-rounded"
# The paper gives no radius, only that it was less than this: at 45°, and at the other openings.
_LIMITS, _USUAL_LIMIT = {45: 0.03}, 0.0254


def study(options: StudyOptions) -> Report:
    rows: list[Any] = published_rows("pmma_tpb_2004")
    for row in rows:
        row["radius_limit_mm"] = _LIMITS.get(row["opening_deg"], _USUAL_LIMIT)
    tests = bend.pmma_tests()
    blunt = [
        test | {"notch.radius": row["radius_limit_mm"]}
        for test, row in zip(tests, rows, strict=True)
    ]
    sharp, rounded = (bend.run_tests("pmma-2004", some, options) for some in (tests, blunt))
    summary: list[Any] = []
    for name in rounded.errors:
        cells: dict[str, Any] = {"criterion": name}
        for end, found in (("sharp", sharp), ("limit", rounded)):
            for row, specimen in zip(rows, found.specimens, strict=True):
                row[f"{end}_{name}_load_N"] = specimen.number(f"criteria.{name}.load")
            bias, rms, _ = bend.score(rows, f"{end}_{name}_load_N", "failure_load_N")
            cells |= {f"{end} bias [%]": bias, f"{end} RMS [%]": rms}
        summary.append(cells)
    tables = {
        _NAME: Table.from_rows(rows, "Every specimen"),
        f"{_NAME}-criteria": Table.from_rows(summary, "Predicted / measured load − 1"),
    }
    title = "PMMA bars, sharp and at the limit of their radii (Yosibash, Bussiba and Gilad 2004)"
    figures = {_NAME: partial(bias_brackets, summary)}
    return bend.study_report(rounded, title, tables, figures, study_notes(_NAME))
