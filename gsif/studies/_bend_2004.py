"""What the studies of the 2004 bend tests share: running the rows, and scoring the criteria."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from criteria.calibration import root_mean_square
from gsif.io.tables.table import Row, Table
from gsif.io.units import gsif_in_metres
from gsif.results.report import Drawing, Report
from gsif.studies._setup import StudyOptions, study_draft
from gsif.studies._tables_2004 import leguillon_as_printed
from gsif.workflows.campaigns.analysed_tests import AnalysedTest
from gsif.workflows.campaigns.campaign import campaign
from gsif.workflows.campaigns.results import Campaign
from specimens.base.errors import InputError
from specimens.materials.isotropic import Material
from specimens.standard.published import published_rows

Published = Mapping[str, Any]


def run_tests(case: str, tests: Iterable[Published], options: StudyOptions) -> Campaign:
    """The tests as a campaign. A study is only worth reading if every row has a result."""
    found = campaign(study_draft(case), tests, values=options.values, progress=options.progress)
    for specimen in found.specimens:
        if specimen.outcome.error:
            raise InputError(f"{case}, row {specimen.record.line}: {specimen.outcome.error}")
    return found


def study_report(
    found: Campaign,
    title: str,
    tables: Mapping[str, Table],
    figures: Mapping[str, Drawing],
    notes: Sequence[str],
) -> Report:
    """Add the campaign's inputs and diagnostics. The first table only goes to a file."""
    first = list(tables)[:1]
    return Report(
        title, tables, figures, notes, (), found.inputs, first, diagnostics=found.diagnostics
    )


def pmma_tests() -> list[dict[str, Any]]:
    return [
        {"notch.opening": row["opening_deg"], "depth ratio": row["depth_ratio"]}
        | {"failure load": row["failure_load_N"]}
        for row in published_rows("pmma_tpb_2004")
    ]


def alumina_tests(options: StudyOptions, *, rounded: bool) -> list[Published]:
    own_material = not any(key in options.values for key in ("material", "material.name"))
    return [
        {"notch.opening": row["opening_deg"], "failure load": row["failure_load_N"]}
        | ({"specimen.inner_span": 0} if row["loading"] == "tpb" else {})
        | ({"material.E": f"{row['E_GPa']} GPa"} if own_material and row["E_GPa"] else {})
        | ({"notch.radius": row["tip_radius_mm"]} if rounded else {})
        for row in published_rows("alumina_bend_2004")
    ]


def in_metres(specimen: AnalysedTest, path: str = "A1") -> float:
    """A GSIF of the specimen, in MPa m^(1−α1)."""
    gsif, exponent = specimen.number(path), specimen.number("alpha1")
    if gsif is None or exponent is None:
        raise InputError("this study is about the GSIFs of sharp notches. Leave out notch.radius.")
    return gsif_in_metres(gsif, exponent)


def recomputed(published: Sequence[Published], found: Campaign, material: Material) -> list[Row]:
    """The published rows, with what the geometry and the criteria give for each."""
    rows: list[Row] = []
    for row, specimen in zip(published, found.specimens, strict=True):
        gsif, density = in_metres(specimen), specimen.number("sed.value")
        ours = {
            "gsif_MPa_m": gsif,
            "gsif_error_bound_MPa_m": in_metres(specimen, "A1_error"),
            "gsif_over_printed": gsif / row["printed_gsif_MPa_m"],
            "sed_Pa": density and density * 1e6,
            "leguillon_by_printed_table_MPa_m": leguillon_as_printed(material, row["opening_deg"]),
        }
        rows.append({**row, **ours, **predictions(specimen, found.errors, gsif)})
    return rows


def predictions(
    specimen: AnalysedTest, names: Iterable[str], gsif: float, prefix: str = ""
) -> dict[str, Any]:
    """Each criterion's load, and its critical GSIF from the `gsif` at the measured load."""
    cells = {}
    for name in names:
        factor = specimen.number(f"criteria.{name}.load_factor")
        cells[f"{prefix}{name}_MPa_m"] = factor and factor * gsif
        cells[f"{prefix}{name}_load_N"] = specimen.number(f"criteria.{name}.load")
    return cells


def score(rows: Sequence[Published], predicted: str, measured: str) -> tuple[float, float, int]:
    """The bias and the RMS of predicted / measured − 1, in per cent, and the rows that count."""
    errors = 100 * np.array([r[predicted] / r[measured] - 1 for r in rows if r[predicted]])
    return round(float(errors.mean()), 2), round(root_mean_square(errors), 2), len(errors)


def scores(rows: Sequence[Published], trusted: Sequence[Published], names: Iterable[str]) -> Table:
    """The criteria against all the measured loads, and against the `trusted` printed GSIFs."""
    table: list[Any] = []
    for name in names:
        bias, rms, count = score(rows, f"{name}_load_N", "failure_load_N")
        printed = score(trusted, f"{name}_MPa_m", "printed_gsif_MPa_m")
        table.append(
            {"criterion": name, "tests": count, "load bias [%]": bias, "load RMS [%]": rms}
            | {"GSIF bias [%]": printed[0], "GSIF RMS [%]": printed[1]}
        )
    return Table.from_rows(table, "Predicted / measured − 1, for the loads and the printed GSIFs")


def group_means(rows: Sequence[Published], keys: Mapping[str, str], title: str) -> Table:
    """The paper's columns beside ours, averaged over the rows that share those keys."""
    shown = {
        "failure_load_N": "load [N]",
        "gsif_MPa_m": "GSIF",
        "printed_gsif_MPa_m": "printed",
        "sed_Pa": "SED [MPa]",
        "printed_sed_Pa": "printed SED",
        "novozhilov_MPa_m": "novozhilov",
        "printed_novozhilov_MPa_m": "printed N.",
        "leguillon_MPa_m": "leguillon",
        "printed_leguillon_MPa_m": "printed L.",
    }
    groups: dict[tuple[Any, ...], list[Published]] = {}
    for row in rows:
        groups.setdefault(tuple(row[key] for key in keys), []).append(row)
    table = []
    for values, group in sorted(groups.items()):
        cells = dict(zip(keys.values(), values, strict=True)) | {"tests": len(group)}
        for column, heading in shown.items():
            if numbers := [row[column] for row in group if row.get(column)]:
                mean = np.mean(numbers) / (1e6 if column.endswith("_Pa") else 1)
                cells[heading] = float(f"{mean:.4g}")
        table.append(cells)
    return Table.from_rows(table, f"{title}: means, with GSIFs in MPa m^(1−α)")
