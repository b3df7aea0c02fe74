"""The hp-version: raise the degree, and add layers at corners, until a goal meets its tolerance."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal, Protocol
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np

from fem.basis.geometry import TangledMeshError
from fem.linalg.memory import require_memory
from fem.linalg.threads import one_blas_thread
from fem.physics.revolution import Superposed
from fem.plane.equations.skfem_system import SkfemSystem
from fem.plane.equations.system import BatchedSystem, System
from fem.plane.estimate import Estimate
from fem.plane.field import Field
from fem.plane.functionals import Bounded, Functionals
from fem.plane.problem import Problem
from fem.plane.superelement import PatchProblem, PatchSystem, Superelement
from fem.plane.superposition import SuperposedSystem, estimate_any
from meshing.plane.coarse import coarse_mesh
from meshing.plane.grading import LAYER_RATIO, exhausted_corners, first_layers, graded
from meshing.plane.mesh import Mesh
from specimens.base.arrays import Array, norm
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Outline
from specimens.model.symmetry import fold

Solver = Literal["batched", "scikit-fem"]

HIGHEST_DEGREE = 14
LOWEST_DEGREE = 3  # below it, errors do not yet fall steadily enough for the bound
_GAIN_PER_DEGREE = 7.0
_FINENESSES = (1.0, 1.6, 2.5)
_MOST_ROUNDS = 8
_ROUNDING_LEVEL = 1e-5  # below this bound, only rounding can make a richer space do worse
_MOST_MATRIX_BYTES, _LITTLE_MEMORY = 1.35e9, 200e6
_PEAK_MEMORY_RATIO = 1.8  # a solve's peak memory, over that of its element matrices


class Goal(Protocol):
    """The functionals that a solve is for."""

    def strictness(self, part: Outline) -> float:
        """Return how many times stricter it is than the usual goal. This sets the first attempt."""

    def places(self, part: Outline) -> Array:
        """Return the points (n, 2) near which the functionals read the field."""

    def functionals(self, system: System) -> dict[Hashable, Functionals]: ...

    def scales(self, problem: Problem, values: Mapping[Hashable, Array]) -> dict[Hashable, Array]:
        """Return each error's scale (functional, case), or infinity if it need not be met."""


@dataclass(frozen=True, eq=False)
class Solution:
    """The load cases' fields and functionals. `relative_error` is the worst error bound."""

    problem: Problem
    degree: int
    dof_count: int
    coefficients: Array
    residuals: Array
    functionals: Mapping[Hashable, Bounded]
    relative_error: float
    coarse: Mesh
    layers: Array
    solver: Solver
    goal: Goal
    tolerance: float

    def field(self, weights: Array) -> Field:
        """Return the field of one mix of load cases. Callers share it, to save memory."""
        if (found := self._fields.get(key := tuple(weights))) is None:
            found = Field.of(self.problem, self.degree, self.coefficients, weights)
            self._fields[key] = found
        return found

    @property
    def _fields(self) -> "WeakValueDictionary[tuple[float, ...], Field]":
        return _FIELDS.setdefault(self, WeakValueDictionary())


# The cache is kept outside the solutions, so that they can be sent to another process.
_FIELDS: "WeakKeyDictionary[Solution, WeakValueDictionary[tuple[float, ...], Field]]" = (
    WeakKeyDictionary()
)


def build_system(problem: Problem, degree: int, solver: Solver = "batched") -> System:
    if isinstance(problem, PatchProblem):
        return PatchSystem(problem, degree)
    build = BatchedSystem if solver == "batched" else SkfemSystem
    if isinstance(problem.kinematics, Superposed):
        return SuperposedSystem(problem, degree, build)
    return build(problem, degree)


@one_blas_thread()
def solve_to_tolerance(
    outline: Outline,
    elasticity: Elasticity,
    goal: Goal,
    tolerance: float,
    solver: Solver = "batched",
    rest: Superelement | None = None,
) -> Solution:
    """Return the best solution found. It misses the tolerance only if rounding or size forbids it.

    If the outline is a patch of a body, `rest` is the remainder, which supports its cut edges.
    """
    part = fold(outline)
    pose = partial(Problem if rest is None else partial(PatchProblem, rest), elasticity=elasticity)
    best: Solution | None = None
    for fineness in _FINENESSES:
        try:
            found, is_final = _refine(
                part, coarse_mesh(part, fineness), pose, goal, tolerance, solver
            )
        except TangledMeshError:
            if best is None and fineness == _FINENESSES[-1]:
                raise
            continue
        best = _better(best, found)
        if best.relative_error <= tolerance or is_final:
            break
    assert best is not None
    return best


def _refine(
    part: Outline,
    coarse: Mesh,
    pose: Callable[[Outline, Mesh], Problem],
    goal: Goal,
    tolerance: float,
    solver: Solver,
) -> tuple[Solution, bool]:
    """Return the best solution on one coarse mesh, and whether a finer mesh would be of no use."""
    aim = tolerance / goal.strictness(part)
    layers = first_layers(coarse, aim, _relative_distances(coarse, part, goal))
    degree = _first_degree(aim)
    best, previous = None, math.inf
    for _ in range(_MOST_ROUNDS):
        problem = pose(part, graded(coarse, layers))
        affordable = _affordable_degree(problem)
        degree = min(degree, affordable)
        if (needed := _PEAK_MEMORY_RATIO * _matrix_bytes(problem, degree)) > _LITTLE_MEMORY:
            require_memory(
                "the body", needed, "Loosen analysis.tolerance, or model a smaller piece."
            )
        system = build_system(problem, degree, solver)
        estimate, dof_count = estimate_any(system, goal.functionals(system)), system.dof_count
        del system  # or two would be in memory at once
        scales = estimate.columns.spread(goal.scales(problem, estimate.values))
        error = float((estimate.errors / scales).max())
        best = _better(
            best,
            Solution(
                problem,
                degree,
                dof_count,
                estimate.solutions,
                estimate.residuals,
                estimate.bounded,
                error,
                coarse,
                layers,
                solver,
                goal,
                tolerance,
            ),
        )
        if error <= tolerance:
            return best, True
        stuck = np.isin(problem.mesh.triangles, exhausted_corners(problem.mesh)).any(axis=1)
        scales, floor = scales[estimate.own], estimate.rounding[estimate.own]
        rounding = float(((floor + estimate.cell_errors[stuck].sum(0)) / scales).max())
        is_worse = best.relative_error < min(error, _ROUNDING_LEVEL) and best.degree < degree
        if error <= 2 * rounding or is_worse:
            return best, True
        budget = max(tolerance - rounding, 0.5 * rounding)
        more_layers, more_degrees = _next_step(problem.mesh, estimate, scales * budget)
        # Layers do nothing for a functional that is taken at the corner itself.
        more_degrees, previous = max(more_degrees, int(error > previous / 2)), error
        if not more_layers.any() and degree >= affordable:
            return best, affordable < HIGHEST_DEGREE
        layers, degree = layers + more_layers, degree + more_degrees
    assert best is not None
    return best, False


def _next_step(mesh: Mesh, estimate: Estimate, allowed: Array) -> tuple[Array, int]:
    """Return the layers to add at each corner and the degrees to add, to meet `allowed`."""
    asked = np.isfinite(allowed)
    shares, touches = estimate.cell_errors[:, asked] / allowed[asked], mesh.touches
    # The corners together may take half of what is allowed.
    excess = (touches.T @ shares).max(axis=1, initial=0) * 2 * len(mesh.corners)
    gain_per_layer = -2 * np.minimum(mesh.exponents, 1.5) * math.log(LAYER_RATIO)
    layers = np.ceil(np.log(np.maximum(excess, 1)) / gain_per_layer).astype(int)
    rest = float(shares[~touches.any(axis=1)].sum(axis=0).max(initial=0))
    return layers, min(_degrees_to_gain(2 * rest), 4) if rest > 0.5 else int(not layers.any())


def _relative_distances(mesh: Mesh, part: Outline, goal: Goal) -> Array:
    """Return each corner's distance from the goal's nearest place, over the part's width."""
    gaps = norm(mesh.points[mesh.corners, None] - goal.places(part))
    return gaps.min(axis=1) / part.extents.min()


def _first_degree(tolerance: float) -> int:
    """Choose a degree that suffices for most bodies: one more costs 25 %, a second solve 100 %."""
    return max(LOWEST_DEGREE, min(math.ceil(math.log10(20 / tolerance)), 12))


def _degrees_to_gain(factor: float) -> int:
    return math.ceil(math.log(factor) / math.log(_GAIN_PER_DEGREE))


def _matrix_bytes(problem: Problem, degree: int) -> float:
    parts = getattr(problem.kinematics, "parts", [problem.kinematics])
    functions = (degree + 1) * (degree + 2) / 2
    return 8 * len(problem.mesh.triangles) * sum((p.components * functions) ** 2 for p in parts)


def _affordable_degree(problem: Problem) -> int:
    degrees = range(HIGHEST_DEGREE, LOWEST_DEGREE, -1)
    affordable = (p for p in degrees if _matrix_bytes(problem, p) <= _MOST_MATRIX_BYTES)
    return next(affordable, LOWEST_DEGREE)


def _better(best: Solution | None, found: Solution) -> Solution:
    return found if best is None or found.relative_error < best.relative_error else best
