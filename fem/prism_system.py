"""The equations of a solid on prisms: their terms, their loads, their size and their solution."""

import math

import numpy as np
from numpy.polynomial.legendre import legvander

from fem.element import element_of
from fem.kronecker import (
    Operator,
    Term,
    cell_matrices,
    coarse_inverse,
    conjugate_gradients,
    modal_inverse,
    product_operator,
)
from fem.prism_space import PrismSpace, SolidField
from fem.quadrature import line_rule, panel_rule, triangle_rule
from specimens.arrays import Array
from specimens.curves import Line
from specimens.materials import Elasticity

# Polynomials in z up to this degree are solved for exactly: they hold the bending and twisting of
# the whole body, which the plane problems alone would take to be far stiffer than they are.
_PLATE_DEGREE = 2


def solve_prisms(space: PrismSpace, elasticity: Elasticity, tolerance: float) -> SolidField:
    """The field under the solid's forces, iterated to `tolerance` in the energy norm."""
    solid, splines = space.prisms.solid, space.splines
    terms = _stiffness(space, elasticity) + _anchors(space, elasticity)
    plate = splines.fit(legvander(2 * splines.points / solid.thickness, _PLATE_DEGREE))
    whole = coarse_inverse(space.unknowns, terms, plate)
    rest = modal_inverse(space.unknowns, terms[0], terms[1], np.eye(splines.count), plate.shape[1])

    def both(residual: Array) -> Array:
        return whole(residual) + rest(residual)

    precondition = _with_faces_held(space, terms, both) if solid.faces_held else both
    multiply = product_operator(space.unknowns, terms)
    del terms
    solution = conjugate_gradients(multiply, precondition, _loads(space)[:, None], tolerance)
    return SolidField(space, elasticity, solution[:, 0])


def memory_needed(space: PrismSpace) -> float:
    """The bytes that `solve_prisms` takes at its peak, overestimated by up to twice."""
    entries = space.unknowns.size * space.unknowns.shape[1]
    return entries * (24.0 * (_order(space) + 8) + 24.0 * space.splines.count + 500)


def _with_faces_held(space: PrismSpace, terms: list[Term], free: Operator) -> Operator:
    """A preconditioner that takes the z component from the splines that vanish on the faces."""
    inner = modal_inverse(space.unknowns, terms[0], terms[1], np.eye(space.shape[1])[:, 1:-1])
    is_z = (np.arange(space.shape[0]) % 3 == 2)[:, None, None]
    return lambda residual: np.where(is_z, inner(is_z * residual), free(~is_z * residual))


def _order(space: PrismSpace) -> int:
    """The Legendre terms in z that give the sheared cells' metric to nine digits."""
    squeeze = space.prisms.squeeze
    if not squeeze:
        return 1
    return max(3, math.ceil(math.log(1e9) / math.acosh(1 / squeeze)))


def _stiffness(space: PrismSpace, elasticity: Elasticity) -> list[Term]:
    """The first two terms are the mean stiffness within the section, and that across it."""
    splines, thickness = space.splines, space.prisms.solid.thickness
    cells, order = np.arange(len(space.unknowns)), _order(space)
    reference, weights = triangle_rule(space.degree + 1)
    values, gradients = space.tabulate(cells, reference)
    across = np.zeros((len(cells), len(reference), 3, values.shape[1]))
    across[:, :, 2] = values
    areas = np.abs(space.geometry.determinants)[:, None] * weights

    def sample(t: float, kind: int) -> Array:
        z = np.full((*areas.shape, 1), (t - 0.5) * thickness)
        metric, stretch = space.metric(cells, reference, z)
        within = metric[:, :, 0] @ gradients
        left, right = [(within, within), (within, across), (across, across)][kind]
        return cell_matrices(left, right, areas * stretch[..., 0], elasticity)

    def expand(kind: int, count: int, left: int, right: int) -> list[Term]:
        t, shares = line_rule(count)
        transform = legvander(2 * t - 1, count - 1).T * shares * (2 * np.arange(count) + 1)[:, None]
        matrices = np.tensordot(transform, np.array([sample(level, kind) for level in t]), 1)
        legendre = legvander(2 * splines.points / thickness, count - 1).T
        lines = [splines.matrix(left, right, weight) for weight in legendre]
        return list(zip(matrices, lines, strict=True))

    # Only the terms within the section divide by the stretch. The others are linear in z.
    within = expand(0, order, 0, 0)
    mixed, through = expand(1, min(order, 2), 0, 1), expand(2, min(order, 2), 1, 1)
    mirrored = [(matrices.transpose(0, 2, 1), line.T) for matrices, line in mixed]
    return [within[0], *through, *within[1:], *mixed, *mirrored]


def _anchors(space: PrismSpace, elasticity: Elasticity) -> list[Term]:
    """Six springs, one for each rigid motion. As the forces balance, they carry nothing."""
    splines, solid = space.splines, space.prisms.solid
    cell = int(np.abs(space.geometry.determinants).argmax())
    side = space.geometry.jacobians[cell, :, 0]
    crosswise = 3 + int(abs(side[0]) > abs(side[1]))
    terms = []
    for power, held in enumerate([[0, 1, 2, crosswise], [0, 1]]):
        matrices = np.zeros((*space.unknowns.shape, space.unknowns.shape[1]))
        matrices[cell, held, held] = elasticity.E / solid.thickness
        moment = splines.weights * (splines.points / solid.thickness) ** power
        moment = moment @ splines(splines.points)
        terms.append((matrices, np.outer(moment, moment)))
    return terms


def _loads(space: PrismSpace) -> Array:
    splines = space.splines
    through = splines(splines.points) * splines.weights[:, None]
    loads = np.zeros((space.shape[0] // 3, 3, space.shape[1]))
    for force in space.prisms.solid.forces:
        if isinstance(force.place, Line):
            points, shares = _end_points(space, force.place)
            lines = np.outer(shares, through.sum(axis=0))
        else:
            points, lines = _line_points(space, np.asarray(force.place)), through
        cells, reference = space.geometry.locate(points)
        values = element_of(space.degree).tabulate(reference)[0]
        work = np.einsum("pi,a,pn->pian", values, [*force.vector, 0.0], lines)
        np.add.at(loads, space.functions[cells], work)
    return loads.reshape(space.shape)


def _line_points(space: PrismSpace, place: Array) -> Array:
    """Where a line load, square to the axis, crosses the section at each of the splines' points."""
    prisms, axis = space.prisms, space.prisms.solid.axis
    section = prisms.mesh.points
    level = np.abs(section[:, 1 - axis] - place[1 - axis]) < 1e-12 * prisms.solid.section.size
    face = np.flatnonzero(level)[np.argsort(section[level, axis])]
    placed = prisms.place(section[face], prisms.lean[face], space.splines.points[:, None])
    points = np.tile(place, (len(placed), 1)).astype(float)
    points[:, axis] = [
        np.interp(place[axis], row, section[face, axis]) for row in placed[..., axis]
    ]
    return points


def _end_points(space: PrismSpace, end: Line) -> tuple[Array, Array]:
    """Gauss points across an end of the section, and their shares of it."""
    axis, section = space.prisms.solid.axis, space.prisms.mesh.points
    level = end.start[axis] * space.prisms.solid.cosine
    on_end = np.abs(section[:, axis] - level) < 1e-12 * abs(level)
    across, weights = panel_rule(np.sort(section[on_end, 1 - axis]), space.degree)
    points = np.full((len(across), 2), level)
    points[:, 1 - axis] = across
    return points, weights / weights.sum()
