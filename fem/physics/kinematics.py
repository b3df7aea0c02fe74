"""How a field on a plane section strains the body that the section stands for.

Each kinematics writes its strain once, in scikit-fem's notation: `u[a]` is a component,
`grad[a, k]` its slope along x or y, and `x[k]` a coordinate. scikit-fem's forms call that as it is,
and the batched solver reads its matrices from it.
"""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from fem.basis.geometry import Geometry
from specimens.base.arrays import Array, left_of
from specimens.materials.isotropic import Elasticity
from specimens.materials.orthotropic import Orthotropy
from specimens.model.loads import BoundaryLoad
from specimens.model.outline import Support


class Kinematics(ABC):
    """The base class. A cell's dof `components` · i + a is component a of its shape function i."""

    components: int
    #: Whether the strain takes only the slopes, and it and the measure are alike everywhere.
    #: The batched solver takes uniform kinematics, and those of `fem.physics.revolution`.
    is_uniform = False
    #: The stresses that a mirror reverses.
    odd_stresses: slice | Array = slice(2, 3)

    @abstractmethod
    def strain(self, u: Array, grad: Array, x: Array) -> Array:
        """Return the strains on a first axis, with engineering shears."""

    @abstractmethod
    def moduli(self, elasticity: Elasticity | Orthotropy) -> Array:
        """Return the matrix from the strains to their stresses."""

    @abstractmethod
    def rigid_modes(self, points: Array) -> Array:
        """Return the motions (point, component, mode) that cause no strain, of about unit size."""

    def measure(self, x: Array) -> Array:
        """Return the body's volume per unit area of the section."""
        return np.ones_like(x[0])

    def free_strain(self, elasticity: Elasticity | Orthotropy, expansion: Array) -> Array:
        """Return the stress-free strains of a material with that expansion along its three axes."""
        raise NotImplementedError

    def constrained(self, support: Support) -> list[int]:
        """Return the components that a support constrains."""
        return list(support.axes)

    def traction(self, load: BoundaryLoad, points: Array, normals: Array) -> Array:
        """Return the traction that is conjugate to each component, on a last axis."""
        return load.traction(points, normals)

    def mirrored(self, signs: Array) -> Array:
        """Return the components' signs in the mirror image that has these `signs` of x and y."""
        return signs

    def on_section(self, displacement: Array, stress: Array, angle: float) -> tuple[Array, Array]:
        """Return the body's displacement and stress on the meridian at that `angle`."""
        return displacement, stress

    def gauges(self, mixes: Array) -> Array:
        """Return the multiples of its own stresses that equal these `mixes` of the section's."""
        return mixes

    def deformations(self, at_vertices: Array, geometry: Geometry) -> Array:
        """Return values (cell, vertex, component, column) less any rigid motion of each cell.

        Removing it is optional, and keeps the rounding of large motions from acting as strain.
        """
        return at_vertices

    def operator(self, points: Array) -> Array:
        """Return matrices (…, strain, 3, component) on a field's value and slopes at points."""
        count, shape = self.components, points.shape[:-1]
        units = np.eye(3 * count).reshape(3, count, 3, count, *[1] * len(shape))
        units = np.broadcast_to(units, (3, count, 3, count, *shape))
        strains = self.strain(units[0], units[1:].swapaxes(0, 1), np.moveaxis(points, -1, 0))
        return np.moveaxis(strains, (0, 1, 2), (-3, -2, -1))

    @cached_property
    def on_slopes(self) -> Array:
        """The matrix from ∂u_a/∂x_k, ordered by k then a, to a uniform kinematics' strains."""
        operator = self.operator(np.zeros(2))[:, 1:]
        return operator.reshape(len(operator), -1)

    def strains(self, points: Array, jets: Array) -> Array:
        """Return the strains (…, strain) from the values and slopes (…, 3, component)."""
        if self.is_uniform:
            return jets[..., 1:, :].reshape(*jets.shape[:-2], -1) @ self.on_slopes.T
        return np.einsum("...ska,...ka->...s", self.operator(points), jets)

    def strain_matrices(self, points: Array, jets: Array) -> Array:
        """Return matrices (…, strain, dof) from the functions' jets (…, 3, function)."""
        operator = self.operator(np.zeros(2) if self.is_uniform else points)
        matrices = jets.mT[..., None, :, :] @ operator
        return matrices.reshape(*matrices.shape[:-2], -1)


class Plane(Kinematics):
    """Plane strain or plane stress, as the material says, per unit thickness."""

    components = 2
    is_uniform = True

    def strain(self, u: Array, grad: Array, x: Array) -> Array:
        return np.array([grad[0, 0], grad[1, 1], grad[0, 1] + grad[1, 0]])

    def moduli(self, elasticity: Elasticity | Orthotropy) -> Array:
        return elasticity.stiffness

    def rigid_modes(self, points: Array) -> Array:
        offsets = points - points.sum(axis=0) / len(points)
        modes = np.zeros((len(points), 2, 3))
        modes[:, 0, 0] = modes[:, 1, 1] = 1.0
        modes[..., 2] = left_of(offsets) / (2 * np.abs(offsets).max())
        return modes

    def free_strain(self, elasticity: Elasticity | Orthotropy, expansion: Array) -> Array:
        return elasticity.free_strain(expansion)

    def deformations(self, at_vertices: Array, geometry: Geometry) -> Array:
        moved = at_vertices - at_vertices[:, :1]
        steps = geometry.without_spin @ moved[:, 1:].reshape(len(moved), 4, -1)
        moved[:, 1:] = steps.reshape(len(moved), 2, 2, -1)
        return moved


PLANE = Plane()
