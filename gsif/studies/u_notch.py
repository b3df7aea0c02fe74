"""Apparent toughness against root radius (Carpinteri, Cornetti and Sapora), closed form and solved.

Only R̄ = R (σc/K_Ic)² matters, so one solve of each shape serves a whole curve: the material's
length changes in place of the radius.
"""

from functools import partial
from typing import Any

from criteria import closed_forms
from criteria.catalogue import predict
from criteria.prediction import MissingConstantError, fracture_constants
from extraction.state import OutOfRangeError
from gsif.analysis.analyse import analyse
from gsif.case.reading import make_case
from gsif.figures.papers import u_notch
from gsif.io.tables.table import Row, Table
from gsif.io.units import ROOT_METRE
from gsif.results.fields import filled_table
from gsif.results.notches.rounded import RoundedNotch
from gsif.results.report import Report
from gsif.studies._setup import StudyOptions, library_material, study_material, study_notes
from specimens.base.errors import InputError
from specimens.materials.isotropic import Material

_MATERIALS = (
    "alumina-u-notch-1",
    "alumina-u-notch-2",
    "silicon-carbide",
    "silicon-nitride",
    "pmma-u-notch",
)
_AXIS_RATIOS = (0.1, 0.25, 0.5, 1.0)
_ROOTS = (0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0)  # of R̄
# Sizes in root radii, large enough to stand for a slender notch in an endless plate.
_SLENDER, _WIDE = 2000, 200


def study(options: StudyOptions) -> Report:
    materials = {name: library_material(name) for name in _MATERIALS}
    if any(key.startswith("material") for key in options.values):
        chosen, name = study_material(_MATERIALS[0], options)
        materials = {name: chosen}
    shapes = (0.0, *_AXIS_RATIOS)
    curves: dict[float, list[Any]] = {}
    for done, ratio in enumerate(shapes):
        options.progress(done, len(shapes))
        notch = _unit_root(ratio)
        curves[ratio] = [_point(notch, ratio, root) for root in _ROOTS]
    try:
        scaled = [_scaled(p, name, m) for name, m in materials.items() for p in curves[0.0]]
    except MissingConstantError as error:
        raise InputError(f"the study u-notch cannot use this material: {error}.") from None
    holes = [point for ratio in _AXIS_RATIOS for point in curves[ratio]]
    slender = filled_table(curves[0.0], "A slender U-notch: K^U_Ic / K_Ic, and Δc (σc/K_Ic)²")
    tables = {
        "u-notch": Table.from_rows([*scaled, *holes], "Every material and hole"),
        "u-notch-slender": slender.select(*slender.columns[2:]),
        "u-notch-holes": filled_table([p for p in holes if p["root_R"] in (0.5, 1, 2, 4)], "Holes"),
    }
    figures = {
        "u-notch-holes": partial(u_notch.holes, curves),
        "u-notch-materials": partial(u_notch.materials, scaled),
    }
    notes = study_notes("u-notch")
    title = "U-notches and elliptical holes (Carpinteri, Cornetti and Sapora)"
    warnings = options.unused(lambda key: key.startswith("material"))
    return Report(title, tables, figures, notes, file_only=["u-notch"], diagnostics=warnings)


def _unit_root(axis_ratio: float) -> RoundedNotch:
    """An ellipse with a root radius of 1 mm in a wide plate, or a U-notch if the ratio is 0."""
    tables: dict[str, Any]
    if axis_ratio:
        size = _WIDE * max(axis_ratio**-2, 10)
        tables = {"specimen": {"kind": "hole", "semi_axes": [axis_ratio**-2, 1 / axis_ratio]}}
    else:
        size = 4 * _SLENDER
        notch = {"depth": _SLENDER, "opening": 0, "radius": 1, "sides": 2}
        tables = {"specimen": {"kind": "tension"}, "notch": notch}
    tables["specimen"] |= {"length": 2 * size, "width": size, "thickness": 1}
    found = analyse(make_case(**tables, analysis={"tolerance": 1e-4})).notches[0]
    assert isinstance(found, RoundedNotch)
    return found


def _point(notch: RoundedNotch, axis_ratio: float, root: float) -> Row:
    solved = predict("ffm", notch.state, Material(strength=root, toughness=1.0))
    assert solved.found[0] and solved.length is not None
    try:
        closed = closed_forms.coupled(root**2, axis_ratio)
    except OutOfRangeError:
        closed = None  # Lukas's K stops growing, so a small round hole never cracks by it
    holds = closed is not None and closed_forms.lukas_holds(closed.advance, axis_ratio)
    return {
        "shape": "hole" if axis_ratio else "U-notch",
        "axis_ratio": axis_ratio,
        "root_R": root,
        "solved": float(solved.load_factor[0]) * (notch.apparent_intensity or 0.0),
        "closed": closed.toughness_ratio if closed else None,
        "averaged": None if axis_ratio else closed_forms.averaged(root**2).toughness_ratio,
        "solved_advance": float(solved.length[0]) * root**2,
        "closed_advance": closed.advance * root**2 if closed else None,
        "lukas_holds": holds if axis_ratio else None,
    }


def _scaled(point: Any, name: str, material: Material) -> Row:
    """A point of the slender notch's curve, in one material's units as well."""
    strength, toughness = fracture_constants(material)
    length = (toughness / strength) ** 2
    routes = ("solved", "closed", "averaged")
    return (
        {"material": name, **point, "radius_mm": point["root_R"] ** 2 * length}
        | {f"{route}_MPa_m": point[route] * toughness / ROOT_METRE for route in routes}
        | {f"{route}_advance_mm": point[f"{route}_advance"] * length for route in routes[:2]}
    )
