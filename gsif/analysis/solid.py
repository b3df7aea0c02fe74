"""The analysis of a body in three dimensions."""

import math
from dataclasses import replace

import numpy as np

from criteria.assessment import Outcome, assess
from criteria.catalogue import rule
from criteria.edge.profile import Profile
from criteria.sites.edge import EdgeSite
from extraction.edge.intensities import END_ZONE, GRID, Edge
from extraction.edge.solving import solve_edges
from fem.solid.space import SolidField
from gsif.analysis.assembly import Place, assemble, on_accuracy, solver_facts
from gsif.analysis.failures import LoadScale, answer_keys, chosen_criteria, crack_keys, on_criteria
from gsif.case.families.solid import SolidCase
from gsif.results.solid import MODES, EdgeFailure, EdgeNotch, Fit, SolidResult, Station
from specimens.base.arrays import as_point
from specimens.base.diagnostics import diagnose
from specimens.materials.isotropic import Elasticity
from specimens.model.sector_crack import SectorCrack
from specimens.model.solid import Solid


def describe_edge(edge: Edge, solid: Solid, case: SolidCase) -> Place:
    """Assess an edge and make its result, from the intensities at the applied load."""
    stations, scale = np.round(case.analysis.stations, 12), LoadScale(case.force, {})
    searched = replace(edge.only(np.union1d(GRID[::2], stations)), energy=case.analysis.energy)
    site = EdgeSite(searched, case.material.in_plane("strain"))
    found = assess(site, map(rule, chosen_criteria(case, site.usual)), np.zeros(1), np.ones(1))
    profiles = (_profile(outcome) for outcome in found.outcomes.values())
    profile, rows = next(filter(None, profiles), None), searched.positions.searchsorted(stations)
    near_vertex = (
        [] if searched.is_inside[rows].all() else [diagnose("station-near-vertex", zone=END_ZONE)]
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
        functions=edge,
        profile=profile,
        **answer_keys(found, lambda outcome: _failure(outcome, searched, solid, scale)),
    )
    return Place(notch, near_vertex, list(on_criteria(case, found, scale)))


def _profile(outcome: Outcome) -> Profile | None:
    """Return the sector cracks along the edge, if the outcome is of a rule that has them."""
    return getattr(outcome.prediction, "profile", None)


def _station(edge: Edge, profile: Profile | None, row: int, force: float) -> Station:
    numbers = {"position": edge.positions[row], "z": edge.positions[row] * edge.length}
    for mode, value, error in zip(MODES, edge.values[row], edge.errors[row], strict=True):
        numbers |= {mode: value, f"{mode}_error": error}
    if profile and math.isfinite(profile.factors[row]):
        numbers |= {"load": force * profile.factors[row], "area": profile.areas[row]}
        numbers |= {"twist": profile.planes.twist[row], "angle": profile.planes.kink[row]}
    return Station(near_vertex=not edge.is_inside[row], **{k: float(v) for k, v in numbers.items()})


def _failure(outcome: Outcome, edge: Edge, solid: Solid, scale: LoadScale) -> EdgeFailure:
    keys, row, profile = crack_keys(outcome, scale), outcome.row, _profile(outcome)
    error = profile.relative_error if profile else edge.only(edge.positions[[row]]).relative_error
    keys.setdefault("twist", 0.0)
    if profile:
        keys |= {"area": float(profile.areas[row]), "energy": profile.energy}
    plane = SectorCrack(
        edge.notch.half_angle, np.array([outcome.twist or 0.0]), np.array([outcome.angle])
    )
    return EdgeFailure(
        **keys,
        load_error=abs(keys["load"]) * float(error),
        position=float(edge.positions[row]),
        point=solid.edge_point(edge.notch, float(edge.positions[row])).tolist(),
        normal=(plane.frame[0, 1] @ solid.frame(edge.notch)).tolist(),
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
    code = "solid-out-of-memory" if solved.out_of_memory else "solid-tolerance-missed"
    return assemble(
        SolidResult,
        case,
        [describe_edge(edge.scaled(weight), solid, case) for edge in solved.edges],
        on_accuracy(code, case, solved.relative_error),
        solver=solver_facts(space.degree, elements, dofs, case, solved.relative_error),
        field=SolidField(space, elasticity, solved.field.coefficients * weight / elasticity.E),
    )
