"""Displacements on prisms: hierarchical triangles times splines through the thickness."""

from dataclasses import dataclass

import numpy as np

from fem.basis.element import barycentric, element_of
from fem.basis.geometry import Geometry
from fem.basis.splines import Splines
from fem.linalg.batched_factors import Numbering
from fem.physics.hooke import stress_of
from meshing.solid.prisms import Prisms
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity


class PrismSpace:
    """The functions of one degree on a mesh of prisms."""

    def __init__(self, prisms: Prisms, degree: int) -> None:
        self.prisms, self.degree = prisms, degree
        self.geometry = Geometry(prisms.mesh)
        self.splines = Splines(prisms.breaks, degree)
        self.numbering = Numbering(prisms.mesh.triangles, degree)
        self.dofs = self.numbering.dofs()
        #: The shape of the coefficients: the triangles' dofs by the splines.
        self.shape = (int(self.dofs.max()) + 1, self.splines.count)
        self._lean_gradients = prisms.lean_gradients

    def lean(self, cells: Array, reference: Array) -> Array:
        """Return the mesh's lean (cell, point) at reference points (point, 2)."""
        return self.prisms.lean[self.prisms.mesh.triangles[cells]] @ barycentric(reference).T

    def metric(self, cells: Array, reference: Array, z: Array) -> tuple[Array, Array]:
        """Return the gradients of the mesh's section coordinates, and the ratio of volumes.

        They are (cell, point, level, 3, 2) and (cell, point, level), for `z` of the latter shape.
        """
        solid = self.prisms.solid
        axis, other = solid.axis, 1 - solid.axis
        tilt = (solid.slope * self._lean_gradients[cells])[:, None, None] * z[..., None]
        stretch = 1 / solid.cosine + tilt[..., axis]
        metric = np.zeros((*stretch.shape, 3, 2))
        metric[..., axis, axis] = 1 / stretch
        metric[..., other, axis] = -tilt[..., other] / stretch
        metric[..., 2, axis] = -solid.slope * self.lean(cells, reference)[..., None] / stretch
        metric[..., other, other] = 1
        return metric, stretch

    def tabulate(self, cells: Array, reference: Array) -> tuple[Array, Array]:
        """Return values (point, function) and in-section gradients (cell, point, 2, function)."""
        values, gradients = element_of(self.degree).tabulate(reference)
        return values, self.geometry.inverses[cells, None].swapaxes(-1, -2) @ gradients


@dataclass(frozen=True, eq=False)
class SolidField:
    """A solved displacement field."""

    space: PrismSpace
    elasticity: Elasticity
    coefficients: Array

    def unfolded(self) -> "SolidField":
        """Extend the field of a half model to the whole body."""
        space = PrismSpace(self.space.prisms.unfolded(), self.space.degree)
        signs = np.resize(space.prisms.solid.turn_signs, space.dofs.shape[1])[:, None]
        local, coefficients = self.coefficients[self.space.dofs], np.empty(space.shape)
        coefficients[space.dofs] = np.concatenate([local, signs * local[..., ::-1]])
        return SolidField(space, self.elasticity, coefficients)

    def fibres(self, cells: Array, reference: Array) -> "Fibres":
        """Return the field on lines through the thickness, at reference points (point, 2)."""
        values, gradients = self.space.tabulate(cells, reference)
        local = self.coefficients[self.space.dofs[cells]]
        local = local.reshape(len(cells), 1, values.shape[1], -1)
        shape = (len(cells), len(reference), -1, self.space.splines.count)
        displacement = (values @ local).reshape(shape).swapaxes(-1, -2)
        slopes = (gradients @ local).reshape(shape).swapaxes(-1, -2)
        return Fibres(self, cells, reference, displacement, slopes)


@dataclass(frozen=True, eq=False)
class Fibres:
    """Spline coefficients (cell, point, spline, …) of the displacement and its section slopes."""

    field: SolidField
    cells: Array
    reference: Array
    displacement: Array
    slopes: Array

    def at(self, z: Array) -> tuple[Array, Array]:
        """Return the displacement (…, 3) and the stress (…, 3, 3) at `z` (cell, point, level)."""
        space = self.field.space
        values = space.splines(z)
        metric = space.metric(self.cells, self.reference, z)[0]
        gradient = metric @ (values @ self.slopes).reshape(*z.shape, 2, 3)
        gradient[..., 2, :] += space.splines(z, 1) @ self.displacement
        return values @ self.displacement, stress_of(gradient, self.field.elasticity)

    def stresses(self) -> Array:
        """Return the factors (cell, point, 2, spline, 3, 3) on the splines and their slopes.

        They give the stress in cells that do not taper, where the metric is the same at any z.
        """
        shape = self.displacement.shape[:3]
        metric = self.field.space.metric(self.cells, self.reference, np.zeros((*shape[:2], 1)))[0]
        gradients = np.zeros((*shape[:2], 2, shape[2], 3, 3))
        gradients[:, :, 0] = metric @ self.slopes.reshape(*shape, 2, 3)
        gradients[:, :, 1, :, 2] = self.displacement
        return stress_of(gradients, self.field.elasticity)
