"""Solve a solid on prisms, with a preconditioner that also applies the constraints."""

from functools import reduce

import numpy as np
from numpy.polynomial.legendre import legvander

from fem.basis.element import EDGES
from fem.linalg.kronecker import (
    Block,
    Operator,
    Term,
    coarse_inverse,
    conjugate_gradients,
    line_modes,
    modal_inverse,
    product_operator,
)
from fem.solid.loads import load_vector
from fem.solid.space import PrismSpace, SolidField
from fem.solid.stiffness import series_length, stiffness_terms
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity

# Polynomials in z up to this degree are solved for exactly: they span the bending and twisting of
# the whole body, which the plane problems alone would take to be far stiffer than they are.
_PLATE_DEGREE = 2


def solve_prisms(space: PrismSpace, elasticity: Elasticity, tolerance: float) -> SolidField:
    """Return the field under the solid's forces, iterated to `tolerance` in the energy norm.

    The mesh is of `Solid.solved_section`, and the field of the whole body.
    """
    terms, further = stiffness_terms(space, elasticity)
    blocks = [Block.of(terms)]
    if further:
        blocks.append(Block.of(further, space.prisms.tapered_cells))
    inverses = _inverses(space, blocks, terms[:2])
    multiply = product_operator(space.numbering, blocks)
    del terms, further

    def precondition(residual: Array) -> Array:
        return reduce(np.add, (inverse(residual) for inverse in inverses))

    solution = conjugate_gradients(multiply, precondition, load_vector(space)[:, None], tolerance)
    field = SolidField(space, elasticity, solution[:, 0])
    return field.unfolded() if space.prisms.solid.half_turn else field


def memory_needed(space: PrismSpace) -> float:
    """Return the bytes that `solve_prisms` takes at its peak, overestimated by up to twice."""
    entries = space.dofs.size * space.dofs.shape[1]
    return entries * (500.0 + 16 * series_length(space) + 4 * space.splines.count)


def _inverses(space: PrismSpace, blocks: list[Block], main: list[Term]) -> list[Operator]:
    """Return the preconditioner's parts. The search stays in their range, so they constrain it."""
    solid, splines = space.prisms.solid, space.splines
    plate = splines.fit(legvander(2 * splines.points / solid.thickness, _PLATE_DEGREE))
    modes = _modes(main, np.eye(splines.count))[:, plate.shape[1] :]
    is_z = np.arange(space.shape[0]) % 3 == 2
    loose = ~(is_z & solid.faces_constrained)
    inverses = [
        coarse_inverse(space.numbering, blocks, plate, _free(space, plate) & loose & ~_pins(space)),
        modal_inverse(space.numbering, main, modes, _free(space, modes) & loose),
    ]
    if solid.faces_constrained:
        inner = _modes(main, np.eye(splines.count)[:, 1:-1])
        inverses.append(modal_inverse(space.numbering, main, inner, _free(space, inner) & is_z))
    return inverses


def _modes(main: list[Term], splines: Array) -> Array:
    """Return the line's modes, even and odd by turns. Found together, close pairs would mix."""
    count = splines.shape[1]
    modes = np.empty_like(splines)
    for odd in (0, 1):
        basis = (splines + (-1) ** odd * splines[::-1])[:, : (count + 1 - odd) // 2]
        modes[:, odd::2] = line_modes(main, basis)
    return modes


def _free(space: PrismSpace, modes: Array) -> Array:
    """Tell which dofs (mode, dof) are left free by a half model's cut.

    There, a component that the half turn reverses is odd in z, and the other is even.
    """
    solid, mesh = space.prisms.solid, space.prisms.mesh
    free = np.ones((modes.shape[1], space.shape[0] // 3, 3), dtype=bool)
    if solid.half_turn:
        vertices = solid.on_cut(mesh.points)[mesh.triangles]
        edges = np.repeat(vertices[:, EDGES].all(axis=2), space.degree - 1, axis=1)
        functions = space.numbering.functions[:, : 3 * space.degree][np.hstack([vertices, edges])]
        parity = (modes * modes[::-1]).sum(axis=0)
        free[:, functions] = parity[:, None, None] * solid.turn_signs > 0
    return free.reshape(len(free), -1)


def _pins(space: PrismSpace) -> Array:
    """Choose a dof (power of z, dof) to pin for each rigid motion. The pins carry no force."""
    solid, cell = space.prisms.solid, int(np.abs(space.geometry.determinants).argmax())
    side, dofs = space.geometry.jacobians[cell, :, 0], space.dofs[cell]
    crosswise = 3 + int(abs(side[0]) > abs(side[1]))
    shifts, tilts = [0, 1, 2, crosswise], [0, 1]
    if solid.half_turn:
        shifts, tilts = [1 - solid.axis], [solid.axis]
    pins = np.zeros((_PLATE_DEGREE + 1, space.shape[0]), dtype=bool)
    pins[0, dofs[shifts]], pins[1, dofs[tilts]] = True, not solid.faces_constrained
    return pins
