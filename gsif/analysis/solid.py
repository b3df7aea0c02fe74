"""The analysis of a body in three dimensions."""

import math

import numpy as np

from criteria.edge.profile import Profile, assess_edge
from criteria.prediction import MissingConstantError
from extraction.edge.intensities import END_ZONE, GRID, Edge
from extraction.edge.solving import solve_edges
from extraction.state import OutOfRangeError
from fem.solid.space import SolidField
from gsif.analysis.assembly import Accuracy, assemble, solver_facts
from gsif.case.families.solid import CRITERION, SolidCase
from gsif.results.solid import MODES, EdgeFailure, EdgeNotch, Fit, SolidResult, Station
from specimens.base.arrays import as_point
from specimens.base.errors import InputError
from specimens.materials.isotropic import Elasticity
from specimens.model.solid import Solid


def describe_edge(edge: Edge, solid: Solid, case: SolidCase) -> tuple[EdgeNotch, list[str]]:
    """The notch's result and its warnings, from the intensities at the applied load."""
    stations = np.round(case.analysis.stations, 12)
    searched = edge.only(np.union1d(GRID[::2], stations))
    profile, declined, warnings = None, {}, []
    try:
        if case.analysis.criteria != ():
            profile = assess_edge(searched, case.material.in_plane("strain"), case.analysis.energy)
            warnings += profile.warnings()
    except MissingConstantError as error:
        if case.analysis.criteria:
            raise InputError(f"analysis.criteria asks for {CRITERION}, but {error}.") from None
        declined[CRITERION] = str(error)
    except OutOfRangeError as error:
        declined[CRITERION] = str(error)
        warnings.append(f"no answer from {CRITERION}: {error}.")
    rows = searched.positions.searchsorted(stations)
    if not searched.is_inside[rows].all():
        warnings.append(
            f"a station lies within {END_ZONE:.0%} of an end. Its intensities describe the stress "
            "only much nearer to the edge than to the vertex, and the least load leaves it out."
        )
    coefficients, misfits = edge.polynomials()
    alpha1, alpha2, alpha3 = edge.exponents.tolist()
    notch = EdgeNotch(
        tip=as_point(solid.edge_point(edge.notch, 0.5)),
        opening=edge.notch.opening,
        alpha1=alpha1,
        alpha2=alpha2,
        alpha3=alpha3,
        edge_length=edge.length,
        valid_range=(END_ZONE, 1 - END_ZONE),
        edge=[_station(searched, profile, row, case.force) for row in rows],
        polynomials={
            mode: Fit(coefficients=fit.tolist(), misfit=float(misfit))
            for mode, fit, misfit in zip(MODES, coefficients, misfits, strict=True)
        },
        criteria={CRITERION: _failure(profile, solid, case.force)} if profile else {},
        declined=declined,
        functions=edge,
        profile=profile,
    )
    return notch, warnings


def _station(edge: Edge, profile: Profile | None, row: int, force: float) -> Station:
    numbers = {"position": edge.positions[row], "z": edge.positions[row] * edge.length}
    for mode, value, error in zip(MODES, edge.values[row], edge.errors[row], strict=True):
        numbers |= {mode: value, f"{mode}_error": error}
    if profile and math.isfinite(profile.factors[row]):
        numbers |= {"load": force * profile.factors[row], "area": profile.areas[row]}
        numbers |= {"twist": profile.planes.twist[row], "angle": profile.planes.kink[row]}
    return Station(near_vertex=not edge.is_inside[row], **{k: float(v) for k, v in numbers.items()})


def _failure(profile: Profile, solid: Solid, force: float) -> EdgeFailure:
    row, notch = profile.weakest, profile.edge.notch
    factor, position = float(profile.factors[row]), float(profile.edge.positions[row])
    return EdgeFailure(
        load=factor * force,
        load_factor=factor,
        load_error=abs(factor * force) * float(profile.relative_error),
        position=position,
        point=solid.edge_point(notch, position).tolist(),
        normal=(profile.planes.sectors.frame[row, 1] @ solid.frame(notch)).tolist(),
        twist=float(profile.planes.twist[row]),
        angle=float(profile.planes.kink[row]),
        length=float(profile.radii[row]),
        area=float(profile.areas[row]),
        energy=profile.energy,
    )


def analyse_solid(case: SolidCase) -> SolidResult:
    solid, tolerance = case.build_solid(), case.analysis.tolerance
    elasticity = case.material.elasticity("strain", "analysis.dimension = 3")
    # Under given forces the stresses depend on ν alone, so materials that share it share a solve.
    solved = solve_edges(solid, Elasticity(1.0, elasticity.nu), tolerance, case.analysis.stations)
    space, weight = solved.field.space, case.force / solid.thickness
    elements, dofs = (
        len(space.dofs) * (len(space.prisms.breaks) - 1),
        solved.field.coefficients.size,
    )
    advice = "The next degree would not fit in memory." * solved.out_of_memory
    return assemble(
        SolidResult,
        case,
        Accuracy(solved.relative_error, "the estimated relative error", advice),
        [describe_edge(edge.scaled(weight), solid, case) for edge in solved.edges],
        solver=solver_facts(space.degree, elements, dofs, case, solved.relative_error),
        field=SolidField(space, elasticity, solved.field.coefficients * weight / elasticity.E),
    )
