"""Apply a case's criteria to a joint, and say what makes an answer doubtful."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import partial

import numpy as np

from criteria.joints import COUPLED, PATH_CRITERIA, JointPrediction
from criteria.prediction import MissingConstantError, elastic_constants, fracture_constants
from criteria.rules.sed import control_radius
from extraction.cracks.sector_energy import sector_densities
from extraction.state import OutOfRangeError
from gsif.analysis.plane.assessment import Assessment, failure_of, gathered, reported_radius
from gsif.analysis.plane.joints.paths import JointPaths
from gsif.io import units
from gsif.results.notches.junction import JointFailure, SectorDensity
from specimens.base.arrays import Array
from specimens.base.errors import error_context

#: Such a corner is safe, so this reason is no warning.
PRESSED = "the load draws no tension to the corner on any path that was tried"
_SAME_OPENING = 0.01  # degrees
# The leading term speaks for a corner if the rest adds no more than this share, this near to it.
_MOST_OTHERS, _ZONE = 0.05, 0.03
_MOST_CONTACT = 0.05  # of a new crack's length


def assess_joint(paths: JointPaths) -> Assessment:
    doubts: dict[str, list[str]] = {}

    def failure(name: str) -> JointFailure:
        found = _rule(name, paths)(paths.solved.weights)
        if not found.found[0]:
            raise OutOfRangeError(_why_not(name, found))
        for doubt in _doubts(name, found, paths):
            doubts.setdefault(doubt, []).append(name)
        plain = asdict(failure_of(found, paths.case))
        return JointFailure(
            **plain, path="bulk" if found.sector else "interface", cracked=found.sector
        )

    # A joint may lack the constants that a notch elsewhere has, so that is no error.
    found = gathered(paths.case, failure, insist=False)
    found.warnings = [text for text in found.warnings if PRESSED not in text]
    found.warnings += [doubt.format(", ".join(names)) for doubt, names in doubts.items()]
    return found


def energy_densities(paths: JointPaths) -> list[SectorDensity]:
    """In each sector, within `analysis.sed_radius` or else its material's own radius."""
    found, case, weights = [], paths.case, paths.solved.weights
    for span, material in paths.materials.items():
        if radius := case.analysis.sed_radius or reported_radius(case, material):
            value = weights @ sector_densities(paths.joint.origin, span, radius) @ weights
            found.append(SectorDensity(case.material_key(span[2]), radius, float(value)))
    return found


def _rule(name: str, paths: JointPaths) -> Callable[[Array], JointPrediction]:
    if name in PATH_CRITERIA and paths.can_crack:
        return partial(paths.joint.predict, name)
    if name in PATH_CRITERIA:
        raise MissingConstantError("it needs strength and Gc, of an [[interface]] or a material")
    if name not in ("sed", "dunn"):
        raise MissingConstantError("it has no form for a joint")
    return partial(_by_density if name == "sed" else _by_coefficient, paths)


def _by_density(paths: JointPaths, weights: Array) -> JointPrediction:
    """In some material, the density within its own R_mat reaches its σc²/2E."""
    found = []
    for span, sector in paths.sectors.items():
        radius, strength = control_radius(sector.material), fracture_constants(sector.material)[0]
        density = weights @ sector_densities(paths.joint.origin, span, radius) @ weights
        critical = strength**2 / (2 * elastic_constants(sector.material).E)
        # The density takes no heed of signs, and a squeezed material does not crack.
        found.append(
            (density / critical * paths.joint.is_pulled(sector, weights), radius, sector.name)
        )
    if not found:
        raise MissingConstantError("it needs an isotropic material's strength and toughness")
    share, radius, name = max(found)
    factor, length = np.array([max(share, 1e-200) ** -0.5]), np.array([radius])
    return JointPrediction(factor, np.array([share > 0]), length=length, sector=name)


def _by_coefficient(paths: JointPaths, weights: Array) -> JointPrediction:
    """The leading coefficient reaches the value that was measured at such a corner."""
    opening = paths.junction.opening
    measured = [
        (bond.angle, value)
        for bond in paths.bonds
        for at, value in bond.constants.critical_gsifs
        if abs(at - opening) <= _SAME_OPENING
    ]
    if not measured:
        raise MissingConstantError(f"it needs an [[interface.dunn]] value at {opening:g}°")
    tip = paths.solved.under(weights).tip(paths.junction)
    if 0 not in tip.series.leading or tip.series.is_complex[0]:
        raise OutOfRangeError("the corner has no real singular term to compare with its value")
    coefficient, exponent = float(tip.coefficients[0].real), float(tip.series.exponents[0].real)
    with error_context("interface.dunn"):
        share, angle = max((coefficient / units.to_gsif(v, exponent), at) for at, v in measured)
    factor = np.array([1 / share if share > 0 else 1.0])
    return JointPrediction(factor, np.array([share > 0]), np.array([angle]))


def _why_not(name: str, found: JointPrediction) -> str:
    if name == "dunn":
        return "the coefficient has the other sign than in the test"
    if found.unfit < math.inf:
        return "its length does not fit in the interface or the material"
    return PRESSED


def _doubts(name: str, found: JointPrediction, paths: JointPaths) -> Iterator[str]:
    """Each has a place for the names of the criteria that share it."""
    if found.unfit < 1:
        yield "another path is too short for the length of {}, and may be weaker."
    if name == "dunn" and (share := _others_share(paths)) > _MOST_OTHERS:
        yield (
            f"{{}} reads the leading term alone, and near the corner the rest adds {share:.0%}. "
            "Its load holds only for joints and loads like the test's."
        )
    if not found.state or found.length is None:
        return
    (path,), length, weights = found.state.crack_paths, float(found.length[0]), found.state.weights
    if not found.sector and paths.constants(path.angle, 0.0) != paths.constants(path.angle, length):
        yield "the length of {} reaches a stretch that has other constants."
    if name in COUPLED:
        mean, end = path.ladder().rates(found.length, weights)
        if path.ladder().closed_share(length, weights) > _MOST_CONTACT:
            yield (
                "the faces of the new crack of {} would press together. There is no contact in "
                "the model, so the load is doubtful."
            )
        if end[0] < 0.98 * mean[0]:
            yield "a crack shorter than that of {} releases energy faster, and may come sooner."


def _others_share(paths: JointPaths) -> float:
    tip, direction = paths.solved.tip(paths.junction), paths.direction(paths.bonds[0].angle + 1e-6)
    point = tip.notch.tip + min(_ZONE, 0.1 * tip.notch.size) * direction[None]
    leading = tip.series_stress(point, [0])[..., :3]
    rest = tip.stress(point)[..., :3] - leading
    return float(np.linalg.norm(rest) / (np.linalg.norm(leading) or 1))
