"""Carpinteri's closed forms on their own, with no solve of the rounded notch."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from criteria import closed_forms
from criteria.prediction import MissingConstantError
from extraction.sharp.singular_state import is_mode_one
from extraction.state import OutOfRangeError
from gsif.analysis.analyse import analyse
from gsif.analysis.failures import LoadScale
from gsif.case.model import Case
from gsif.case.reading import as_case
from gsif.io.tables.table import Table
from gsif.io.units import ROOT_METRE
from gsif.kinds._common import NotchedCase
from gsif.kinds.hole import HoleCase
from gsif.results.fields import filled_table
from gsif.results.notches.common import Failure, NotchResult
from gsif.results.notches.sharp import SharpNotch
from gsif.results.result import Result
from specimens.base.arrays import Point
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError, require

_SMALL_HOLE = 0.1  # of the plate; a round hole of this size has 1.2 % more stress than Inglis's
_INSTEAD = "Analyse the case in full instead."


@dataclass(frozen=True, kw_only=True)
class ClosedFormNotch(NotchResult):
    """A U-notch or a hole that `gsif.closed_form` has assessed without solving its root.

    Attributes:
        radius: The root's radius of curvature, in mm.
        apparent_intensity: K_I of a crack as deep as the notch, in MPa √mm.
        closed_form: The failure by each of Carpinteri's equations.
    """

    radius: float
    apparent_intensity: float
    closed_form: Mapping[str, Failure]

    def tables(self, label: str) -> dict[str, Table]:
        per_factor = self.apparent_intensity / ROOT_METRE
        rows = [
            {"route": name, **found.row()}
            | {"apparent toughness [MPa m^0.5]": found.load_factor * per_factor}
            for name, found in self.closed_form.items()
        ]
        title = f"{label}, radius {self.radius:.6g} mm: Carpinteri's closed forms"
        return {"closed-form": filled_table(rows, title)}


@dataclass(frozen=True)
class _Root:
    """`size` is the lesser of the depth and the ligament, and `axis_ratio` is 0 for a U-notch."""

    tip: Point
    radius: float
    size: float
    axis_ratio: float
    intensity: float


def closed_form(case: Case | str | Path) -> Result:
    """The failure load of a U-notch or a hole in mode I, by Carpinteri's equations alone.

    A U-notch takes one solve of a crack, which serves every radius. A hole takes none.

    Args:
        case: A case or its file.

    Returns:
        A result whose one notch has a `closed_form`: the failure by each route, in N and mm.

    Raises:
        InputError: The case is not a U-notch or a hole in mode I, or the equations do not hold.

    >>> import gsif
    >>> case = gsif.read_case("examples/rounded_notch.toml").replace({"notch.opening": 0})
    >>> routes = gsif.closed_form(case).notches[0].closed_form
    >>> all(route.load > 0 for route in routes.values())
    True
    """
    case = as_case(case)
    with case.draft.error_context():
        root, diagnostics = _hole(case) if isinstance(case, HoleCase) else _u_notch(case)
        material = case.material.in_plane(case.analysis.plane)
        try:
            routes = closed_forms.routes(material, root.radius, root.size, root.axis_ratio)
        except MissingConstantError as error:
            raise InputError(f"there is no closed form: {error}.") from None
        except OutOfRangeError as error:
            raise InputError(f"{error}. {_INSTEAD}") from None
    scale = LoadScale(case.force, {})
    notch = ClosedFormNotch(
        tip=root.tip,
        opening=0.0,
        radius=root.radius,
        apparent_intensity=root.intensity,
        closed_form={
            name: Failure(**scale.at(route.toughness / root.intensity), length=route.length)
            for name, route in routes.items()
        },
    )
    diagnostics += dict.fromkeys(route.warning for route in routes.values() if route.warning)
    return Result(case=case, notches=[notch], diagnostics=diagnostics)


def _hole(case: HoleCase) -> tuple[_Root, list[Diagnostic]]:
    stress, plate = case.build_specimen().gross_stress, case.specimen
    assert stress is not None
    require(case.force > 0, f"the closed forms are for tension, not a push. {_INSTEAD}")
    a, b = plate.semi_axes
    root = _Root((-a, 0.0), b**2 / a, a, b / a, stress * math.sqrt(math.pi * a))
    is_large = 2 * a > _SMALL_HOLE * plate.width or 2 * max(a, b) > _SMALL_HOLE * plate.length
    return root, [diagnose("hole-not-small")] if is_large else []


def _u_notch(case: Case) -> tuple[_Root, list[Diagnostic]]:
    sharp = case.sharpened()
    if not (isinstance(case, NotchedCase) and sharp) or case.notch.opening or not case.notch.radius:
        raise InputError(
            "the closed forms are for a hole, or for a U-notch (notch.opening = 0, with a "
            f"notch.radius) in a plane bend, tension or arcan case. {_INSTEAD}"
        )
    case.build_specimen()  # refuses a notch that does not fit, though its crack would
    cracked = analyse(sharp)
    crack = cracked.notches[0]
    assert isinstance(crack, SharpNotch)
    require(
        bool(is_mode_one(crack.series.gsifs, np.full(2, crack.alpha1))),
        f"the closed forms are for mode I, and this load shears or closes the notch. {_INSTEAD}",
    )
    intensity = math.sqrt(math.tau) * crack.A1
    root = _Root(crack.tip, case.notch.radius, crack.series.notch.size, 0.0, intensity)
    return root, [*cracked.diagnostics]
