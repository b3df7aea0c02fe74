"""The 44 bars with inclined notches of Yosibash and Mittelman (2016)."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from criteria.calibration import root_mean_square
from criteria.edge.profile import Profile, assess_edge
from criteria.prediction import MissingConstantError
from extraction.edge.intensities import GRID
from extraction.state import OutOfRangeError
from gsif.analysis.analyse import analyse
from gsif.figures.papers import slanted
from gsif.io.tables.table import Row, Table
from gsif.results.report import Report
from gsif.results.solid import MODES, SolidResult
from gsif.studies import _printed_2016 as paper
from gsif.studies._setup import StudyOptions, study_draft, study_notes
from specimens.base.errors import InputError
from specimens.standard.published import published_rows

_NAME = "slanted-2016"
_KEYS = ("material", "depth_mm", "inclination_deg")


@dataclass(frozen=True)
class _Bar:
    """One material and geometry, assessed from the solved functions and from the printed ones."""

    result: SolidResult
    ours: Profile
    printed: Profile

    def load(self, profile: Profile) -> float:
        return float(profile.factors[profile.weakest]) * (self.result.case.force or 1.0)


def study(options: StudyOptions) -> Report:
    bars: dict[tuple[Any, ...], _Bar] = {}
    for key in paper.PREDICTIONS:
        options.progress(len(bars), len(paper.PREDICTIONS) + 1)
        bars[key] = _analysed(options, *key)
    options.progress(len(bars), len(bars) + 1)
    tests: list[Any] = published_rows("slanted_fpb_loads_2016")
    for test in tests:
        key = tuple(test[name] for name in _KEYS)
        test["paper_load_N"] = paper.PREDICTIONS[key][0]
        test["from_printed_load_N"] = bars[key].load(bars[key].printed)
        test["predicted_load_N"] = bars[key].load(bars[key].ours)
        test["error"] = test["predicted_load_N"] / test["failure_load_N"] - 1
    angles = [_with_angles(row, bars) for row in published_rows("slanted_fpb_angles_2016")]
    first = next(iter(bars.values())).result.case
    nu = first.material.elasticity("strain", "").nu
    edges = {key[1:]: (b.ours.edge, b.printed.edge) for key, b in bars.items() if key[0] == "PMMA"}
    tables = {
        _NAME: Table.from_rows(tests, "Every specimen"),
        f"{_NAME}-angles": Table.from_rows(angles, "Every measured plane"),
        f"{_NAME}-table-c24": _functions(bars),
        f"{_NAME}-table-2": paper.pure_mode_planes(nu),
        f"{_NAME}-table-1": paper.energy_sources(nu),
        f"{_NAME}-table-8": _loads(bars, tests),
        f"{_NAME}-table-10": _areas(bars),
        f"{_NAME}-scores": _scores(tests, angles),
    }
    profiles = {key: (bar.ours, bar.printed) for key, bar in bars.items() if key[1] == 6}
    figures = {
        f"{_NAME}-functions": partial(slanted.functions, edges, first.force or 1.0),
        f"{_NAME}-loads": partial(slanted.loads, tests),
        f"{_NAME}-angles": partial(slanted.angles, angles, profiles),
    }
    warnings = [
        each.at(None, f"{material}, {depth} mm, {inclination}°")
        for (material, depth, inclination), bar in bars.items()
        for each in bar.result.diagnostics
    ]
    title = "Bars with inclined notches (Yosibash and Mittelman 2016)"
    if any(key.startswith("material") for key in options.values):
        title += ", predicted with the material that was set"
    notes, long = study_notes(_NAME), [_NAME, f"{_NAME}-angles"]
    return Report(title, tables, figures, notes, (), first.to_dict(), long, diagnostics=warnings)


def _analysed(options: StudyOptions, material: str, depth: int, inclination: int) -> _Bar:
    own = {"notch.depth": depth, "notch.inclination": inclination}
    draft = study_draft(_NAME).with_values(own | {"material.name": paper.MATERIALS[material]})
    case = draft.with_values(options.values).build()
    printed_edge = paper.printed_edge(depth, inclination, case.force or 1.0)
    try:
        printed = assess_edge(printed_edge, case.material.in_plane("strain"))
    except (MissingConstantError, OutOfRangeError) as error:
        raise InputError(f"the study {_NAME} has no answer from ffm-3d: {error}.") from None
    result = analyse(case)
    if not isinstance(result, SolidResult) or not result.notches[0].profile:
        raise InputError(f"the study {_NAME} needs ffm-3d's answer. Leave [analysis] as it is.")
    return _Bar(result, result.notches[0].profile, printed)


def _with_angles(row: Any, bars: dict[tuple[Any, ...], _Bar]) -> Row:
    bar = bars[tuple(row[name] for name in _KEYS)]
    for name, profile in (("from_printed", bar.printed), ("predicted", bar.ours)):
        z = profile.edge.positions * profile.edge.length
        row[f"{name}_twist_deg"] = float(np.interp(row["z_mm"], z, profile.planes.twist))
        row[f"{name}_kink_deg"] = float(np.interp(row["z_mm"], z, profile.planes.kink))
    return dict(row)


def _named(key: tuple[Any, ...]) -> dict[str, Any]:
    return dict(zip(("material", "depth [mm]", "γ [°]"), key, strict=True))


def _functions(bars: dict[tuple[Any, ...], _Bar]) -> Table:
    rows: list[Any] = []
    for key, bar in bars.items():
        for position in GRID[[2, 18]] if key[0] == "PMMA" else ():
            row = _named(key) | {"position": float(position)}
            ours, printed = (p.edge.only(position[None]).values[0] for p in (bar.ours, bar.printed))
            for mode, *pair in zip(MODES, printed.round(2) + 0.0, ours.round(2) + 0.0, strict=True):
                row |= {f"{mode} printed": float(pair[0]), f"{mode} ours": float(pair[1])}
            rows.append(row)
    table = Table.from_rows(rows, f"Table C.24 at {bar.result.case.force:g} N [MPa mm^(1−α)]")
    return table.select(*table.columns[1:])


def _loads(bars: dict[tuple[Any, ...], _Bar], tests: list[Any]) -> Table:
    rows: list[Any] = []
    for key, bar in bars.items():
        measured = [t["failure_load_N"] for t in tests if tuple(t[k] for k in _KEYS) == key]
        opening, _, mode_iii = bar.ours.edge.values[bar.ours.weakest]
        rows.append(
            _named(key)
            | {"measured": round(float(np.mean(measured))), "paper": paper.PREDICTIONS[key][0]}
            | {"from C.24": round(bar.load(bar.printed)), "ours": round(bar.load(bar.ours))}
            | {"A3/A1 paper": paper.PREDICTIONS[key][1]}
            | {"A3/A1 ours": round(float(mode_iii / opening), 2) + 0.0, "Hij": bar.ours.energy}
        )
    return Table.from_rows(rows, "Table 8: the least failure load [N]")


def _areas(bars: dict[tuple[Any, ...], _Bar]) -> Table:
    def span(profile: Profile) -> str:
        areas = profile.areas[np.isfinite(profile.factors)]
        return f"{areas.min():.3g} to {areas.max():.3g}"

    rows = [
        _named(key)
        | {"paper": "{:g} to {:g}".format(*paper.PREDICTIONS[key][2:])}
        | {"from C.24": span(bar.printed), "ours": span(bar.ours)}
        for key, bar in bars.items()
    ]
    return Table.from_rows(rows, "Table 10: the crack's area along the edge [mm²]")


def _scores(tests: list[Any], angles: list[Any]) -> Table:
    rows: list[Row] = []
    for label, name in (("paper", "paper"), ("from C.24", "from_printed"), ("ours", "predicted")):
        misses = [100 * (t[f"{name}_load_N"] / t["failure_load_N"] - 1) for t in tests]
        row: dict[str, Any] = {
            "prediction": label,
            f"{len(tests)} loads [%]": round(root_mean_square(misses), 1),
        }
        for angle, column in (("twist", "twist_alpha_deg"), ("kink", "kink_theta_deg")):
            if name != "paper":
                misses = [plane[f"{name}_{angle}_deg"] - plane[column] for plane in angles]
                row[f"{len(angles)} {angle}s [°]"] = round(root_mean_square(misses), 1)
        rows.append(row)
    return Table.from_rows(rows, "RMS error against the measurements")
