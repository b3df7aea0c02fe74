"""Arcan plates from pure tension to pure shear (Li and Zhang 2006)."""

import math
from functools import partial
from typing import Any

from gsif.analysis.analyse import analyse
from gsif.figures.papers import arcan
from gsif.io.tables.table import Row, Table
from gsif.io.units import gsif_in_metres
from gsif.results.fields import filled_table
from gsif.results.notches.sharp import SharpNotch
from gsif.results.report import Report
from gsif.studies._setup import StudyOptions, study_draft, study_notes
from gsif.workflows.kink import kink
from specimens.base.errors import InputError

_OPENINGS = (20, 40, 60, 80)
_LOAD_ANGLES = range(0, 91, 5)
_CRACK_ANGLES = range(-90, 91, 5)
_SHOWN = ("g-sigma", "s-sigma", "leguillon", "ffm")


def study(options: StudyOptions) -> Report:
    draft = study_draft("arcan").with_values(options.values)
    rows: list[Any] = []
    factors: list[Row] = []
    warnings = options.unused(lambda key: key not in ("notch.opening", "load.angle"))
    for done, opening in enumerate(_OPENINGS):
        options.progress(done, len(_OPENINGS))
        notches = []
        for angle in _LOAD_ANGLES:
            case = draft.with_values({"notch.opening": opening, "load.angle": angle}).build()
            result = analyse(case)
            if not isinstance(result.notches[0], SharpNotch):
                raise InputError("this study is about sharp notches. Leave out notch.radius.")
            notches.append(result.notches[0])
            rows.append(_row(angle, notches[-1], notches[0]))
            name = f"opening {opening}°, load at {angle}°"
            warnings += [each.at(None, name) for each in result.diagnostics]
        factors.append(_factors(notches[0], notches[-1], case.force or 1.0))
    energies = [row for opening in _OPENINGS for row in kink(opening, _CRACK_ANGLES).rows]
    tables = {
        "arcan": Table.from_rows(rows, "Every opening and load angle"),
        "arcan-summary": _summary(rows),
        "arcan-factors": Table.from_rows(factors, "k1 = ξ1 F cos ψ and k2 = ξ2 F sin ψ"),
        "arcan-energy": Table.from_rows(energies, "The kinked crack"),
    }
    names = [name for name in _SHOWN if f"{name}_load_N" in rows[0]]
    figures = {
        "arcan-angle": partial(arcan.against_load_angle, rows, names, "angle_deg"),
        "arcan-load": partial(arcan.against_load_angle, rows, names, "over_tension"),
        "arcan-factors": partial(arcan.against_opening, factors),
        "arcan-energy": partial(arcan.against_crack_angle, energies),
    }
    notes = study_notes("arcan")
    title = "Arcan plates (Li and Zhang 2006)"
    hidden = ["arcan", "arcan-energy"]
    return Report(title, tables, figures, notes, (), draft.tables, hidden, diagnostics=warnings)


def _row(angle: float, notch: SharpNotch, in_tension: SharpNotch) -> Row:
    row: dict[str, float | None] = {"opening_deg": notch.opening, "load_angle_deg": angle}
    row |= {"A1": notch.A1, "A1_error": notch.A1_error, "A2": notch.A2, "A2_error": notch.A2_error}
    for name, failure in notch.criteria.items():
        pulled = in_tension.criteria.get(name)
        row[f"{name}_load_N"] = failure.load
        row[f"{name}_over_tension"] = failure.load_factor / pulled.load_factor if pulled else None
        row[f"{name}_angle_deg"] = failure.angle
        row[f"{name}_length_mm"] = failure.length
    return row


def _factors(pulled: SharpNotch, sheared: SharpNotch, force: float) -> Row:
    def per_kilonewton(gsif: float, alpha: float) -> float:
        return math.tau ** (1 - alpha) * gsif_in_metres(gsif, alpha) * 1000 / force

    return {
        "opening [°]": pulled.opening,
        "α1": pulled.alpha1,
        "α2": pulled.alpha2,
        "ξ1": per_kilonewton(pulled.A1, pulled.alpha1),
        "ξ2": per_kilonewton(sheared.A2, sheared.alpha2),
    }


def _summary(rows: list[Any]) -> Table:
    table = []
    for row in (row for row in rows if row["load_angle_deg"] % 30 == 0):
        cells = {"opening [°]": row["opening_deg"], "ψ [°]": row["load_angle_deg"]}
        for name in _SHOWN:
            angle = row.get(f"{name}_angle_deg")
            cells |= {f"{name} [N]": row.get(f"{name}_load_N")}
            cells |= {f"{name} [°]": angle and round(angle, 1)}
        table.append(cells)
    return filled_table(table, "Failure load and crack angle")
