"""Fit each criterion's constants to the specimens."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from criteria.calibration import Fit, fit_constants, root_mean_square
from criteria.catalogue import criterion_names
from criteria.prediction import Need
from fem.linalg.threads import one_blas_thread
from gsif.analysis.failures import chosen_criteria
from gsif.case.families.plane import PlaneCase
from gsif.case.families.solid import SolidCase
from gsif.case.model import Case, Draft
from gsif.case.values import Values
from gsif.results.report import Progress
from gsif.workflows.batch.dispatch import Dispatcher
from gsif.workflows.campaigns.analysed_tests import AnalysedTest
from gsif.workflows.campaigns.columns import FORCE
from gsif.workflows.campaigns.critical import critical_values
from gsif.workflows.campaigns.fits.calibration import Calibration, is_determined, rank
from gsif.workflows.campaigns.fits.constants import Constants
from gsif.workflows.campaigns.fits.responses import STEPS, Point, Responses
from specimens.base.arrays import Array
from specimens.base.errors import InputError, require

_ROUNDS = 5  # in which the lattice may grow towards a fit
_PILOT = 6  # specimens that find where the lattice belongs
_PRECISE = 0.003  # the standard error of the fitted loads
_NEAR = 0.1  # of a step: the criterion that wins is analysed this near to its constants
# A usual material, for a case that gives no constants: E over the strength, and (K_Ic/σc)² in mm.
_STIFFNESS, _STRENGTH, _LENGTH = 100, 100.0, 0.1

#: The strength, and the toughness or Gc, from which a search starts.
Start = dict[str, float]


@dataclass(frozen=True, eq=False)
class Setup:
    """Tests that differ in their load alone: their case, and each row's multiple of its loads."""

    values: Values
    factors: dict[int, float]
    geometry: str


@dataclass(frozen=True)
class _CriterionFit:
    """A criterion's fit, the rows that it is for, and the place where its search ended."""

    fit: Fit
    rows: list[int]
    point: Point


@one_blas_thread()
def calibrate(
    draft: Draft,
    specimens: Sequence[AnalysedTest],
    constants: Constants,
    source: str,
    dispatcher: Dispatcher,
    progress: Progress | None,
) -> Calibration:
    """Fit the constants by each criterion, or only by those that the `draft` names."""
    setups = _setups(specimens)
    case = draft.with_values(setups[0].values).build()
    require(not isinstance(case, SolidCase), "constants can be fitted only to plane cases.")
    given = _given(case, constants, specimens, source)
    done = 0

    def advance(left: int) -> None:
        nonlocal done
        done += 1
        if progress:
            progress(len(specimens) + done, len(specimens) + done + left)

    is_proportional = _is_proportional(case, constants, specimens)

    def search(some: Sequence[Setup], start: Start) -> dict[str, _CriterionFit]:
        values, notch = [setup.values for setup in some], specimens[0].notch
        responses = Responses(draft, values, constants, is_proportional, notch, dispatcher, advance)
        return _search(responses, some, start, chosen_criteria(case))

    start = _start(case, constants, given, specimens)
    if len(setups) >= 3 * _PILOT:
        # To move the lattice costs every specimen a solve, so a few find its place first.
        ordered = sorted(setups, key=lambda setup: setup.geometry)
        few = [ordered[round(n)] for n in np.linspace(0, len(setups) - 1, _PILOT).tolist()]
        moved = [own.fit.last for own in search(few, start).values() if is_determined(own.fit)]
        if moved:
            start |= zip(constants.fitted, np.median(moved, axis=0).tolist(), strict=True)
    found = search(setups, start)
    require(bool(found), f"{source}: no criterion with such constants answers for these tests.")
    return Calibration(
        constants.fitted,
        {name: own.fit for name, own in found.items()},
        {name: own.rows for name, own in found.items()},
        case.material.in_plane(case.analysis.plane),
        critical_values(specimens, one_material=True),
        source,
        len(specimens),
        constants,
        given,
    )


def _search(
    responses: Responses, setups: Sequence[Setup], start: Start, chosen: Sequence[str]
) -> dict[str, _CriterionFit]:
    """Each criterion's fit, the best first. The lattice grows to wherever one of them leads."""
    centre = responses.point(*start.values())
    responses.analyse_at({None: _around(centre, 0 if responses.is_proportional else 1, 2)})
    found: dict[str, _CriterionFit] = {}
    # A measured GSIF does not depend on the constants that are fitted.
    pending = [
        n for n in responses.criteria if n in chosen and n in criterion_names(~Need.INTENSITY)
    ]
    for rounds_left in range(_ROUNDS, -1, -1):
        found |= {name: own for name in pending if (own := _fit(name, responses, setups, start))}
        wanted = _points_to_add(_ranked(found), responses)
        if not (wanted and rounds_left):
            break
        responses.analyse_at(wanted)
        pending = list(filter(None, wanted))
    for name, own in found.items():
        if not responses.covers(name, own.point):
            found[name] = replace(own, fit=own.fit.unsettled())
    return _ranked(found)


def _ranked(found: dict[str, _CriterionFit]) -> dict[str, _CriterionFit]:
    return dict(sorted(found.items(), key=lambda item: rank(item[1].fit)))


def _setups(specimens: Sequence[AnalysedTest]) -> list[Setup]:
    setups: dict[str, tuple[Setup, float]] = {}
    for specimen in specimens:
        inputs = {key: specimen.outcome.inputs[key] for key in specimen.record.values}
        force = specimen.values.get(FORCE, 1.0) if FORCE not in inputs else 1.0
        shape = repr([item for item in inputs.items() if not item[0].startswith("material")])
        values = {k: v for k, v in specimen.values.items() if k != "analysis.criteria"}
        setup, solved_at = setups.setdefault(repr(inputs), (Setup(values, {}, shape), force))
        setup.factors[specimen.record.line] = specimen.scale * force / solved_at
    return [setup for setup, _ in setups.values()]


def _given(
    case: Case, constants: Constants, specimens: Sequence[AnalysedTest], source: str
) -> dict[str, float | None]:
    """Return the case's own constants, after checking that all the tests share them."""
    keys = () if constants.is_interface else ("name", "strength", "toughness", "Gc")
    unlike = [f"material.{k}" for k in keys if len({s.material.get(k) for s in specimens}) > 1]
    for key in (f"{constants.table}.{name}" for name in constants.pair):
        if len({each.outcome.inputs.get(key) for each in specimens}) > 1:
            unlike.append(key)
    if unlike:
        raise InputError(f"{source}: {unlike[0]} differs between rows. Fit one material at a time.")
    given = constants.given(case)
    for name, value in given.items():
        key = f"{constants.table or 'interface'}.{name}"
        require(
            bool(value) or name in constants.fitted,
            f"the case has no {key}. Give it, or fit it as well.",
        )
    return given


def _is_proportional(case: Case, constants: Constants, specimens: Sequence[AnalysedTest]) -> bool:
    """Whether scaling the strength and the toughness together scales every failure load alike."""
    others = case.material.shear_strength or case.material.toughness_ii
    is_joined = constants.is_interface or (isinstance(case, PlaneCase) and vars(case).get("region"))
    return not (others or is_joined or any(each.has_constant_load for each in specimens))


def _start(
    case: Case,
    constants: Constants,
    given: dict[str, float | None],
    specimens: Sequence[AnalysedTest],
) -> dict[str, float]:
    """The case's own constants, or else those of a material whose length suits the notches."""
    modulus = case.material.E or _STIFFNESS * _STRENGTH
    radii = [radius for each in specimens if (radius := each.number("radius"))]
    length = 2 * float(np.median(radii)) if radii else _LENGTH
    strength, second = given.values()
    if not strength:
        usual = min(modulus / _STIFFNESS, _STRENGTH)
        square = second and (second * modulus if constants.is_interface else second**2)
        strength = min(math.sqrt(square / length), modulus / 3) if square else usual
    square = strength**2 * length
    second = second or (square / modulus if constants.is_interface else math.sqrt(square))
    return dict(zip(constants.pair, (strength, second), strict=True))


def _fit(
    criterion: str, responses: Responses, setups: Sequence[Setup], start: Start
) -> _CriterionFit | None:
    """The fit to the tests for which the criterion has an answer; None if there are none."""
    names = responses.constants.fitted

    def point(values: Array) -> Point:
        return responses.point(*(start | dict(zip(names, values.tolist(), strict=True))).values())

    # From the start, or else from the nearest length at which the most tests have an answer.
    values = np.array([start[name] for name in names])
    guesses = [values * 2.0 ** (n * np.eye(len(names))[-1] / 2) for n in (0, -1, 1, -2, 2)]
    values = max(guesses, key=lambda v: np.isfinite(responses.factors(criterion, point(v))).sum())
    first = responses.factors(criterion, point(values))
    used = [(n, setup) for n, setup in enumerate(setups) if np.isfinite(first[n])]
    if not used:
        return None
    tests = [n for n, setup in used for _ in setup.factors]
    measured = np.array([factor for _, setup in used for factor in setup.factors.values()])
    if len(names) == 2 and responses.is_proportional:
        values = values * np.exp(np.mean(np.log(measured / first[tests])))
    fit = fit_constants(
        lambda trial: responses.factors(criterion, point(trial))[tests],
        values,
        measured,
        [setups[n].geometry for n in tests],
    )
    return _CriterionFit(fit, [row for _, setup in used for row in setup.factors], point(fit.last))


def _points_to_add(
    found: dict[str, _CriterionFit], responses: Responses
) -> dict[str | None, tuple[list[float], list[float]]]:
    """Return the points to add where a fit has left the lattice, and at the best fit itself."""
    wanted: dict[str | None, tuple[list[float], list[float]]] = {}
    best = next((name for name, own in found.items() if is_determined(own.fit)), None)
    for name, own in found.items():
        if not responses.covers(name, own.point):
            wanted[name] = responses.missing_near(name, own.point)
        elif name == best and (_is_precise(own.fit) or not responses.is_proportional):
            axes = zip(responses.axes(name), own.point, STEPS, strict=True)
            strengths, lengths = ([] if _is_near(*axis) else [axis[1]] for axis in axes)
            exact = [] if responses.is_proportional else strengths, lengths
            wanted |= {name: exact} if any(exact) else {}
    return wanted


def _is_near(known: Array, at: float, step: float) -> bool:
    """Whether an axis of the lattice has a place so near that the loads are read accurately.

    Beyond its ends they are read from a straight line, whose error grows about ten times as fast.
    """
    allowed = _NEAR if known[0] <= at <= known[-1] else _NEAR / 10
    return bool(np.abs(known - at).min() <= allowed * step)


def _is_precise(fit: Fit) -> bool:
    """Whether the tests fix the loads so well that the error of reading the lattice would show."""
    return root_mean_square(fit.errors) < _PRECISE * math.sqrt(len(fit.errors))


def _around(centre: Point, *steps_each_way: int) -> tuple[list[float], list[float]]:
    strengths, lengths = (
        [at + n * step for n in range(-count, count + 1)]
        for at, step, count in zip(centre, STEPS, steps_each_way, strict=True)
    )
    return strengths, lengths
