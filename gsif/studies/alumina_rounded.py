"""The 71 alumina–zirconia bars of 2004, each at its own tip radius, with no fitted constant."""

from functools import partial
from typing import Any

from gsif.figures.papers import bend_tests
from gsif.io.tables.table import Table
from gsif.results.report import Report
from gsif.studies import _bend_2004 as bend
from gsif.studies._setup import StudyOptions, study_notes
from specimens.standard.published import published_rows

_NAME = "alumina-rounded"


def study(options: StudyOptions) -> Report:
    sharp, rounded = (
        bend.run_tests("alumina-2004", bend.alumina_tests(options, rounded=is_rounded), options)
        for is_rounded in (False, True)
    )
    names = list(rounded.errors)
    rows: list[Any] = []
    published = published_rows("alumina_bend_2004")
    for row, as_sharp, as_made in zip(published, sharp.specimens, rounded.specimens, strict=True):
        # Turning each load into the sharp notch's GSIF at that load cancels the stand-in geometry.
        gsif = bend.in_metres(as_sharp)
        cells = {**row, "gsif_MPa_m": gsif, "peak_stress_MPa": as_made.number("peak_stress")}
        cells |= bend.predictions(as_made, names, gsif)
        rows.append(cells | bend.predictions(as_sharp, names, gsif, "sharp_"))
    summary: list[Any] = []
    for name in names:
        bias, rms, count = bend.score(rows, f"{name}_MPa_m", "printed_gsif_MPa_m")
        sharp_bias, sharp_rms, _ = bend.score(rows, f"sharp_{name}_MPa_m", "printed_gsif_MPa_m")
        summary.append(
            {"criterion": name, "tests": count, "bias [%]": bias, "RMS [%]": rms}
            | {"sharp bias [%]": sharp_bias, "sharp RMS [%]": sharp_rms}
        )
    tables = {
        _NAME: Table.from_rows(rows, "Every specimen"),
        f"{_NAME}-criteria": Table.from_rows(summary, "Critical GSIF / printed GSIF − 1"),
    }
    title = "Alumina bars at their own tip radii (Yosibash, Bussiba and Gilad 2004)"
    figures = {_NAME: partial(bend_tests.rounded_beside_sharp, rows, names)}
    return bend.study_report(rounded, title, tables, figures, study_notes(_NAME))
