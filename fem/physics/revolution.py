"""The kinematics of a body that is revolved about the y axis, with x for its radius.

The section is the meridian at which z, round the circle, points out of the drawing. Each load
strains the body in one harmonic of the angle φ from there, and the harmonics do no work on each
other. Stresses and strains are ordered xx, yy, xy, zz, xz, yz.
"""

import math
from abc import abstractmethod
from functools import cached_property

import numpy as np

from fem.basis.geometry import Geometry
from fem.physics.kinematics import Kinematics
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity
from specimens.materials.orthotropic import Orthotropy
from specimens.model.loads import BoundaryLoad, SectionLoad
from specimens.model.outline import Support, SymmetryPlane
from specimens.model.revolution import Axis

_ON_AXIS = 1e-10  # mm. Nearer than this, u/x is all rounding, and its limit ∂u/∂x stands in.


class Revolved(Kinematics):
    """A strain that is linear in the slopes and in u/x. Energies are totals round the circle."""

    #: For each component: its direction (0 is x, 1 is y, 2 is z), whether it is zero on the axis,
    #: whether a plane of symmetry y = 0 reverses it, and whether it goes as the first harmonic.
    directions: tuple[int, ...]
    zero_on_axis: tuple[bool, ...]
    odd: tuple[bool, ...]
    bends: tuple[bool, ...]
    #: For each strain: which of the six it is, and whether it goes as the first harmonic.
    rows: tuple[int, ...]
    bent_rows: tuple[bool, ...]

    def __init__(self) -> None:
        # Under torsion the image is a half turn about x. Under bending it is a reflection.
        self.odd_stresses = np.equal(self.rows, 2) | np.equal(self.rows, np.add(4, self.bent_rows))

    @abstractmethod
    def strain_of(self, grad: Array, hoop: Array) -> Array:
        """Return the strains, from the slopes and from `hoop`, which is u/x."""

    def strain(self, u: Array, grad: Array, x: Array) -> Array:
        u, grad, radius = np.asarray(u), np.asarray(grad), np.asarray(x[0])
        hoop = np.where(radius > _ON_AXIS, u / np.maximum(radius, _ON_AXIS), grad[:, 0])
        return self.strain_of(grad, hoop)

    def measure(self, x: Array) -> Array:
        return math.tau * np.asarray(x[0])

    def moduli(self, elasticity: Elasticity | Orthotropy) -> Array:
        coupled = np.equal.outer(self.bent_rows, self.bent_rows)
        return elasticity.solid_stiffness[np.ix_(self.rows, self.rows)] * coupled

    def free_strain(self, elasticity: Elasticity | Orthotropy, expansion: Array) -> Array:
        return elasticity.solid_free_strain(expansion)[[*self.rows]] * ~np.array(self.bent_rows)

    def constrained(self, support: Support) -> list[int]:
        if isinstance(support, Axis | SymmetryPlane):
            flags = self.zero_on_axis if isinstance(support, Axis) else self.odd
            return np.flatnonzero(flags).tolist()
        if isinstance(support.place, tuple):
            # A point stands for a ring, which is too soft to take a torque or a moment.
            return [a for a in support.axes if self.directions[0] == 0 and not self.bends[0]]
        axes = (0, 1, 2) if len(support.axes) == 2 else support.axes
        return [a for a, direction in enumerate(self.directions) if direction in axes]

    def traction(self, load: BoundaryLoad, points: Array, normals: Array) -> Array:
        # The rows are the uniform stress vector, and then the first harmonic's.
        vectors = np.zeros((2, 3, *points.shape[:-1]))
        vectors[0, :2] = np.moveaxis(load.traction(points, normals), -1, 0)
        if isinstance(load, SectionLoad):
            vectors[0, 2] = -load.torsion * points[..., 0]
            vectors[1, 1] = load.bending * points[..., 0]
        return np.moveaxis(vectors[np.array(self.bends, int), self.directions], 0, -1)

    def mirrored(self, signs: Array) -> Array:
        return np.where(self.odd, signs[..., 1:], 1.0)

    def on_section(self, displacement: Array, stress: Array, angle: float) -> tuple[Array, Array]:
        moved, count = _on_meridian(self.directions, self.bends, 2, angle), self.stress_count
        return displacement @ moved[:, : count // 2], stress @ self.to_stress(angle)[:, :count]

    def gauges(self, mixes: Array) -> Array:
        return mixes @ self.to_stress()[:, : mixes.shape[-1]].T

    def deformations(self, at_vertices: Array, geometry: Geometry) -> Array:
        vertices = geometry.mesh.points[geometry.mesh.triangles]
        modes = self.rigid_modes(vertices.reshape(-1, 2)).reshape(*at_vertices.shape[:3], -1)
        cells, farthest = np.arange(len(vertices)), vertices[..., 0].argmax(axis=1)
        for mode in np.moveaxis(modes, -1, 0):
            # Each mode is read from the last component that it moves, which no later mode does.
            last = np.flatnonzero(mode.any(axis=(0, 1)))[-1]
            shares = at_vertices[cells, farthest, last] / mode[cells, farthest, last, None]
            # The vertices alone cannot turn a curved cell.
            if np.ptp(mode[..., last]):
                shares[geometry.is_curved] = 0.0
            at_vertices = at_vertices - mode[..., None] * shares[:, None, None]
        return at_vertices

    @cached_property
    def on_jets(self) -> Array:
        """The matrix (strain, 3, component) from u/x and the two slopes to the strains."""
        return self.operator(np.array([1.0, 0.0]))

    @property
    def stress_count(self) -> int:
        """The number of stress components. With no torque and no moment there are only four."""
        return 6 if max(self.rows) > 3 else 4

    def to_stress(self, angle: float = 0.0) -> Array:
        """Return the matrix from its stresses to the body's six, on the meridian at that angle."""
        return _on_meridian(self.rows, self.bent_rows, 4, angle)

    def from_section(self, displacement: Array, stress: Array) -> tuple[Array, Array]:
        """Express an in-plane or antiplane field in each harmonic that the section shows."""
        directions = np.where(np.equal(self.directions, 2) & self.bends, 0, self.directions)
        spread, shown = np.eye(3)[:, directions], self.to_stress().T
        if displacement.shape[-1] == 1:
            return displacement @ spread[2:], stress @ shown[4:]
        return displacement @ spread[:2], stress @ shown[:3]


def _on_meridian(
    places: tuple[int, ...], bends: tuple[bool, ...], first_sine: int, angle: float
) -> Array:
    waves = np.where(np.less(places, first_sine), math.cos(angle), math.sin(angle))
    return np.eye(6)[[*places]] * np.where(bends, waves, 1.0)[:, None]


class Axisymmetric(Revolved):
    """The components (u_x, u_y), which are the same all round the axis."""

    components = 2
    directions, zero_on_axis, odd, bends = (0, 1), (True, False), (False, True), (False,) * 2
    rows, bent_rows = (0, 1, 2, 3), (False,) * 4

    def strain_of(self, grad: Array, hoop: Array) -> Array:
        return np.array([grad[0, 0], grad[1, 1], grad[0, 1] + grad[1, 0], hoop[0]])

    def rigid_modes(self, points: Array) -> Array:
        return np.tile([[0.0], [1.0]], (len(points), 1, 1))


class Torsion(Revolved):
    """The component u_z, the same all round. The section at x has turned by −u_z/x about +y."""

    components = 1
    directions, zero_on_axis, odd, bends = (2,), (True,), (True,), (False,)
    rows, bent_rows = (4, 5), (False,) * 2

    def strain_of(self, grad: Array, hoop: Array) -> Array:
        return np.array([grad[0, 0] - hoop[0], grad[0, 1]])

    def rigid_modes(self, points: Array) -> Array:
        return points[:, :1, None] / points[:, 0].max()


class FirstHarmonic(Revolved):
    """(u_x, u_y, u_z) = (U cos φ, V cos φ, W sin φ), in the components U, V and S = U + W.

    The axis needs V = 0 and U + W = 0, which in these are plain Dirichlet conditions. The measure
    leaves out the mean of cos² φ, so energies are twice the body's.
    """

    components = 3
    directions, zero_on_axis, odd = (0, 1, 2), (False, True, True), (False, True, False)
    bends, rows, bent_rows = (True,) * 3, (0, 1, 2, 3, 4, 5), (True,) * 6

    def strain_of(self, grad: Array, hoop: Array) -> Array:
        (du, dv, ds), (_, v, s) = grad, hoop
        dw = ds - du
        return np.array([du[0], dv[1], du[1] + dv[0], s, dw[0] - s, dw[1] - v])

    def rigid_modes(self, points: Array) -> Array:
        x, y = (points - [0.0, points[:, 1].mean()]).T / np.ptp(points, axis=0).max()
        modes = np.zeros((len(points), 3, 2))
        modes[:, 0, 0], modes[:, 1, 0], modes[:, 0, 1] = -y, x, 1.0
        return modes


class Superposed(Revolved):
    """Several harmonics side by side, for loads that act together."""

    def __init__(self, *parts: Revolved) -> None:
        self.parts, self.components = parts, sum(part.components for part in parts)
        for name in Revolved.__annotations__:
            setattr(self, name, tuple(entry for part in parts for entry in getattr(part, name)))
        super().__init__()

    def strain_of(self, grad: Array, hoop: Array) -> Array:
        ends = np.cumsum([part.components for part in self.parts])[:-1]
        shares = zip(self.parts, np.split(grad, ends), np.split(hoop, ends), strict=True)
        return np.concatenate([part.strain_of(*own) for part, *own in shares])

    def rigid_modes(self, points: Array) -> Array:
        blocks, first = [], 0
        for part in self.parts:
            own, last = part.rigid_modes(points), first + part.components
            blocks.append(np.zeros((len(points), self.components, own.shape[-1])))
            blocks[-1][:, first:last], first = own, last
        return np.concatenate(blocks, axis=-1)
