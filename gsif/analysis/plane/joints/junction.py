"""The result for a corner of several materials, or with a held face."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from extraction.body.solving import SolvedNotches
from extraction.eigenpairs.corners import first_terms, thermal_stress
from extraction.sharp import interface_crack
from extraction.sharp.tips import Tip
from extraction.state import OutOfRangeError
from gsif.analysis.plane.assessment import Assessment, chosen_criteria
from gsif.analysis.plane.joints.failure import PRESSED, assess_joint, energy_densities
from gsif.analysis.plane.joints.paths import JointPaths
from gsif.case.families.plane import PlaneCase
from gsif.results.notches.common import NotchResult
from gsif.results.notches.junction import JunctionResult, Traction
from gsif.results.notches.terms import logarithm_warnings, terms_of
from specimens.model.loads import ThermalStrain
from specimens.model.outline import Junction, Specimen
from specimens.model.revolution import harmonics, is_round

# An exponent this near to 1 makes its term and the constant stress some twenty times the stress.
_NEARLY_LOGARITHMIC = 0.02
_CONTACT_ZONE = 0.01  # of a crack's length or ligament: an overlap within it is small
_PHASE_LENGTH = 1.0  # mm


def describe_junction(
    junction: Junction, solved: SolvedNotches, case: PlaneCase, specimen: Specimen
) -> tuple[JunctionResult, list[str]]:
    """The corner's result and its warnings."""
    tip = solved.tip(junction)
    warnings = logarithm_warnings(tip.series)
    extras = _thermal(junction, solved, warnings)
    if interface_crack.is_straight_crack(junction):
        extras |= _crack(tip, case.analysis.phase_length or _PHASE_LENGTH, warnings)
    is_singular = bool(len(tip.series) or extras.get("logarithmic"))
    if "torsion" in harmonics(solved.outline):
        reason = "under a torque, the criteria need free faces and one isotropic material"
        found = Assessment({}, dict.fromkeys(chosen_criteria(case), reason))
        if len(junction.sectors) > 1 or junction.opening < 180:
            warnings.append(f"{reason}, so it is not assessed. It may fail first.")
    elif junction.faces in (None, ("free", "free")) and len(junction.sectors) > 1:
        paths = JointPaths(junction, solved, case, specimen)
        found = assess_joint(paths)
        extras["is_pressed"] = found.declined.get("ffm") == PRESSED and not paths.untried
        try:
            extras["energy_densities"] = energy_densities(paths) or None
        except OutOfRangeError as error:
            warnings.append(f"there is no mean energy density: {error}.")
        if paths.untried and chosen_criteria(case):
            extras["untried"] = paths.untried
            warnings += _untried(paths.untried, found) * (is_singular or bool(found.criteria))
    else:
        found = _declined(junction, case, is_singular)
    result = JunctionResult(
        tip=junction.tip,
        opening=junction.opening,
        direction=math.degrees(math.atan2(junction.bisector[1], junction.bisector[0])),
        faces=junction.faces or (),
        terms=terms_of(tip.series, tip.coefficients, tip.errors),
        criteria=found.criteria,
        declined=found.declined,
        **extras | tip.mode_iii,
    )
    return result, warnings + found.warnings


def is_notable(corner: NotchResult) -> bool:
    """Whether it is singular, or a crack may start there all the same."""
    assert isinstance(corner, JunctionResult)
    return bool(corner.terms or corner.A3 or corner.logarithmic or corner.criteria)


def _untried(paths: list[str], found: Assessment) -> list[str]:
    outcome = "They may be weaker" if found.criteria else "It is singular, and may fail first"
    return [
        f"these paths were not tried: {', '.join(paths)}. Each needs a strength and Gc, and a "
        f"material must be isotropic. {outcome}."
    ]


def _declined(junction: Junction, case: PlaneCase, is_singular: bool) -> Assessment:
    is_free = junction.faces == ("free", "free")
    reason = "the criteria assume free faces and an isotropic side or an interface. This corner "
    reason += "is anisotropic" if is_free else "has a held face"
    # Every clamp ends in a singular corner, which its user has chosen to overlook.
    is_clamp = "fixed" in (junction.faces or ()) and len(junction.sectors) == 1
    is_noted = is_singular and not (is_clamp and junction.opening >= 180)
    warnings = [f"{reason}. It is singular, and may fail first."] * is_noted
    return Assessment({}, dict.fromkeys(chosen_criteria(case), reason), warnings)


def _thermal(junction: Junction, solved: SolvedNotches, warnings: list[str]) -> dict[str, Any]:
    outline, elasticity = solved.outline, solved.solution.problem.elasticity
    load = next((one for one in outline.volume_loads if isinstance(one, ThermalStrain)), None)
    if load is None or not (change := float(solved.weights[load.case])):
        return {}
    if is_round(outline):
        # Near its edge the body is in plane strain, about the hoop strain that it has there.
        per_kelvin = solved.solution.field(np.eye(len(outline.loads))[load.case])
        hoop = per_kelvin.sample(np.array(junction.tip)).displacement[0] / junction.tip[0]
        load = replace(load, strains=tuple((x, y, z - hoop) for x, y, z in load.strains))
    stress = thermal_stress(junction, outline, elasticity, load)
    if stress.logarithmic:
        warnings.append(
            "the thermal stress is logarithmic: it grows as ln r, and no coefficient describes it. "
            "The criteria take it from the solved field."
        )
    if not stress.is_local:
        return {"logarithmic": stress.logarithmic}
    angles = np.array(junction.bond_angles or [0.0])
    held, values = solved.solution.problem.thermal_scale[load.case], stress.at(angles)
    values = change * np.where(np.abs(values) > 1e-9 * held, values, 0.0) + 0.0  # less rounding
    rows = zip(np.degrees(angles).round(9).tolist(), values, strict=True)
    found = [Traction(angle + 0.0, float(on[1]), float(on[2])) for angle, on in rows]
    exponents = first_terms(junction, outline, elasticity).exponents
    nearest = exponents[np.abs(exponents - 1).argmin()]
    if values.any() and abs(nearest - 1) < _NEARLY_LOGARITHMIC:
        warnings.append(
            f"the thermal stress is nearly logarithmic: the term with α = {nearest.real:.4g} and "
            "the constant stress all but cancel, so neither means much alone."
        )
    return {"logarithmic": False, "constant_stress": found}


def _crack(tip: Tip, length: float, warnings: list[str]) -> dict[str, Any]:
    rate, error = interface_crack.release_rate(tip)
    zone = _CONTACT_ZONE * tip.notch.size
    if rate > error and interface_crack.face_opening(tip, zone) < 0:
        warnings.append(
            f"the crack's faces overlap {zone:.3g} mm behind its tip. There is no contact in the "
            "model, so G and the failure loads are doubtful."
        )
    if tip.mode_iii_gsif and tip.mode_iii_term and tip.field:
        compliance = (
            np.sum(1 / tip.mode_iii_term.moduli) / tip.field.problem.elasticity.shear_modulus
        )
        gsif, bound = tip.mode_iii_gsif
        rate += math.pi / 2 * float(compliance) * gsif**2
        error += math.pi * float(compliance) * abs(gsif) * bound
    angle = math.degrees(interface_crack.phase_angle(tip, length))
    return {"G": rate, "G_error": error, "phase_angle": angle, "phase_length": length}
