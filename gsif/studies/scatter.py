"""How far the published tests fell from each criterion: the range that a verdict gives."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from criteria.catalogue import criterion_names
from criteria.prediction import Need
from gsif.io.tables.table import Row, Table
from gsif.results.report import Report
from gsif.studies import alumina_2004, alumina_rounded, pmma_2004, slanted_2016
from gsif.studies._setup import StudyOptions, library_material, study_notes
from specimens.base.errors import require

#: A test's opening, its radius over (K_Ic/σc)², and each criterion's measured over predicted.
_Test = tuple[float, float, dict[str, float]]
_SLANTED_OPENING = 45.0


def study(options: StudyOptions) -> Report:
    require(not options.values, "the scatter is that of the published constants. Leave out --set.")
    rows = [*sharp_rows(options), *rounded_rows(options), *edge_rows(options)]
    notes = study_notes("scatter")
    table = Table.from_rows(rows, "Measured over predicted")
    return Report("The scatter of published tests", {"scatter": table}, notes=notes)


def sharp_rows(options: StudyOptions) -> Iterator[Row]:
    pmma: Any = pmma_2004.study(options).tables["pmma-2004"].rows
    alumina: Any = alumina_2004.study(options).tables["alumina-2004"].rows
    tests = [(row["opening_deg"], 0.0, _ratios(row, "failure_load_N", "_load_N")) for row in pmma]
    tests += [(r["opening_deg"], 0.0, _ratios(r, "printed_gsif_MPa_m", "_MPa_m")) for r in alumina]
    return _percentiles("sharp", tests)


def rounded_rows(options: StudyOptions) -> Iterator[Row]:
    rows: Any = alumina_rounded.study(options).tables["alumina-rounded"].rows
    material: Any = library_material("alumina-2004")
    length = (material.toughness / material.strength) ** 2
    tests = [
        (
            row["opening_deg"],
            row["tip_radius_mm"] / length,
            _ratios(row, "printed_gsif_MPa_m", "_MPa_m"),
        )
        for row in rows
    ]
    return _percentiles("rounded", tests)


def edge_rows(options: StudyOptions) -> Iterator[Row]:
    rows: Any = slanted_2016.study(options).tables["slanted-2016"].rows
    ratios = (row["failure_load_N"] / row["predicted_load_N"] for row in rows)
    return _percentiles("sharp", [(_SLANTED_OPENING, 0.0, {"ffm-3d": ratio}) for ratio in ratios])


def _ratios(row: Any, measured: str, suffix: str) -> dict[str, float]:
    names = (
        name for name in criterion_names(~Need.INTENSITY & ~Need.EDGE) if row.get(name + suffix)
    )
    return {name: row[measured] / row[name + suffix] for name in names}


def _percentiles(family: str, tests: Sequence[_Test]) -> Iterator[Row]:
    for name in sorted({name for _, _, ratios in tests for name in ratios}):
        openings, bluntness, ratios = np.array(
            [(*test[:2], test[2][name]) for test in tests if name in test[2]]
        ).T
        numbers = {
            **dict(zip(("low", "high"), np.percentile(ratios, [5, 95]), strict=True)),
            "least_opening_deg": openings.min(),
            "most_opening_deg": openings.max(),
            "least_bluntness": bluntness.min(),
            "most_bluntness": bluntness.max(),
        }
        cells = {key: round(float(number), 4) for key, number in numbers.items()}
        yield {"family": family, "criterion": name, "tests": len(ratios), **cells}
