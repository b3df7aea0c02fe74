"""The 71 alumina–zirconia bars of Yosibash, Bussiba and Gilad (2004), taken as sharp."""

from functools import partial
from typing import Any

from gsif.figures.papers import bend_tests
from gsif.io.tables.table import Table
from gsif.results.report import Report
from gsif.studies import _bend_2004 as bend
from gsif.studies import _tables_2004
from gsif.studies._setup import StudyOptions, study_material, study_notes
from specimens.standard.published import published_rows

_NAME = "alumina-2004"


def study(options: StudyOptions) -> Report:
    found = bend.run_tests(_NAME, bend.alumina_tests(options, rounded=False), options)
    material, material_name = study_material(_NAME, options)
    rows: list[Any] = bend.recomputed(published_rows("alumina_bend_2004"), found, material)
    _, rms, _ = bend.score(rows, "gsif_MPa_m", "printed_gsif_MPa_m")
    keys = {"opening_deg": "opening [°]", "loading": "loading"}
    tables = {
        _NAME: Table.from_rows(rows, "Every specimen"),
        f"{_NAME}-means": bend.group_means(rows, keys, "Tables 9 and 10"),
        f"{_NAME}-criteria": bend.scores(rows, rows, found.errors),
        f"{_NAME}-table-3": _tables_2004.leguillon_factors(3),
        f"{_NAME}-table-8": _tables_2004.characteristic_lengths(_NAME),
    }
    figures = {
        f"{_NAME}-opening": partial(bend_tests.against_opening, rows, material),
        f"{_NAME}-radius": partial(bend_tests.against_column, rows, material, "tip_radius_mm"),
    }
    notes = study_notes(_NAME, rms=rms)
    title = f"Alumina bars (Yosibash, Bussiba and Gilad 2004), predicted with {material_name}"
    return bend.study_report(found, title, tables, figures, notes)
