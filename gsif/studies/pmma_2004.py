"""The 46 PMMA bars in three-point bending of Yosibash, Bussiba and Gilad (2004)."""

from functools import partial
from typing import Any

from gsif.figures.papers import bend_tests
from gsif.io.tables.table import Table
from gsif.results.report import Report
from gsif.studies import _bend_2004 as bend
from gsif.studies import _tables_2004
from gsif.studies._setup import StudyOptions, study_material, study_notes
from specimens.standard.published import published_rows

_NAME = "pmma-2004"
_MISPRINTED_OPENING = 45


def study(options: StudyOptions) -> Report:
    published: list[Any] = published_rows("pmma_tpb_2004")
    found = bend.run_tests(_NAME, bend.pmma_tests(), options)
    material, material_name = study_material(_NAME, options)
    rows: list[Any] = bend.recomputed(published, found, material)
    trusted = [row for row in rows if row["opening_deg"] != _MISPRINTED_OPENING]
    worst = max(abs(row["gsif_over_printed"] - 1) for row in trusted)
    keys = {"opening_deg": "opening [°]", "depth_ratio": "a/h"}
    tables = {
        _NAME: Table.from_rows(rows, "Every specimen"),
        f"{_NAME}-means": bend.group_means(rows, keys, "Tables 6 and 7"),
        f"{_NAME}-criteria": bend.scores(rows, trusted, found.errors),
        f"{_NAME}-table-1": _tables_2004.toughness_from_notches(),
        f"{_NAME}-table-2": _tables_2004.leguillon_factors(2),
        f"{_NAME}-table-8": _tables_2004.characteristic_lengths(_NAME, "duraluminum-2004"),
    }
    figures = {
        f"{_NAME}-opening": partial(bend_tests.against_opening, rows, material),
        f"{_NAME}-depth": partial(bend_tests.against_column, rows, material, "depth_ratio"),
    }
    notes = study_notes(_NAME, worst=worst)
    title = f"PMMA bars (Yosibash, Bussiba and Gilad 2004), predicted with {material_name}"
    return bend.study_report(found, title, tables, figures, notes)
