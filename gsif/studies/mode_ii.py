"""Three criteria in pure mode II (Campagnolo and Berto 2017)."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from criteria.catalogue import predict
from criteria.prediction import MissingConstantError, fracture_constants
from criteria.rules.sed import SHEAR_STRENGTH_RATIO
from extraction.sharp.singular_state import SharpState
from gsif.figures.papers import arcan
from gsif.io.tables.table import Row, Table
from gsif.io.units import gsif_in_metres
from gsif.results.report import Report
from gsif.studies._setup import StudyOptions, study_material, study_notes
from specimens.base.errors import InputError
from specimens.materials.isotropic import Material

_CRITERIA = ("sed", "leguillon", "ffm")
_OPENINGS = range(0, 101, 10)


def study(options: StudyOptions) -> Report:
    material, name = study_material("pmma-campagnolo-berto", options)
    try:
        rows = [_row(opening, material) for opening in _OPENINGS]
    except MissingConstantError as error:
        raise InputError(f"the study mode-ii cannot use {name}: {error}.") from None
    notes = study_notes("mode-ii")
    return Report(
        f"Pure mode II (Campagnolo and Berto 2017), for {name}",
        {"mode-ii": Table.from_rows(rows, "Proportionality factors, and K_2c")},
        {"mode-ii": partial(arcan.mode_ii_factors, rows, _CRITERIA)},
        notes,
        diagnostics=options.unused(lambda key: key.startswith(("material", "analysis.plane"))),
        inputs={"study": {"name": "mode-ii", "material": name}},
    )


def _row(opening: float, material: Material) -> Row:
    strength, toughness = fracture_constants(material)
    shear_strength = material.shear_strength or SHEAR_STRENGTH_RATIO * strength
    material = replace(material, shear_strength=shear_strength)
    unit_shear = SharpState(opening, np.array([[0, math.tau**-0.5]]), material.elasticity)
    alpha = float(unit_shear.exponents[1])
    scale = toughness ** (2 - 2 * alpha) * strength ** (2 * alpha - 1)
    critical = {n: float(predict(n, unit_shear, material).load_factor[0]) for n in _CRITERIA}
    return (
        {"opening_deg": opening, "alpha2": alpha}
        | {f"{name}_factor": value / scale for name, value in critical.items()}
        | {f"{name}_K2c_MPa_m": gsif_in_metres(value, alpha) for name, value in critical.items()}
    )
