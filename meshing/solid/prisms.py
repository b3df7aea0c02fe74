"""A graded mesh of triangles, extruded through the thickness and sheared along the edges."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from meshing.plane.mesh import Fan, Mesh
from specimens.base.arrays import Array
from specimens.base.errors import require
from specimens.model.solid import Solid

_MOST_SQUEEZE = 0.85


@dataclass(frozen=True, eq=False)
class Prisms:
    """The point (x, z) of the mesh lies at x/cos γ + z tan γ lean(x) along the solid's axis.

    `lean` is linear in each triangle. It is 1 around the notches and falls to 0 at the two ends,
    which therefore stay square. `breaks` are the values of z between layers.
    """

    solid: Solid
    mesh: Mesh
    lean: Array
    breaks: Array

    def place(self, points: Array, lean: Array, z: Array) -> Array:
        """Return the true positions (…, 3) of points (…, 2) of the section."""
        parts = [points[..., 0], points[..., 1], z]
        axis = self.solid.axis
        parts[axis] = parts[axis] / self.solid.cosine + z * self.solid.slope * lean
        return np.stack(np.broadcast_arrays(*parts), axis=-1)

    @property
    def fans(self) -> list[Fan]:
        """The fans, in the order of a result's notches."""
        return sorted(self.mesh.fans, key=lambda fan: fan.notch.tip)

    @property
    def lean_gradients(self) -> Array:
        """The gradient of `lean` in each triangle."""
        corners, lean = self.mesh.points[self.mesh.triangles], self.lean[self.mesh.triangles]
        rises = (lean[:, 1:] - lean[:, :1])[..., None]
        return np.linalg.solve(corners[:, 1:] - corners[:, :1], rises)[..., 0]

    @property
    def tapered_cells(self) -> Array:
        """The triangles that change their shape through the thickness."""
        return np.flatnonzero(np.ptp(self.lean[self.mesh.triangles], axis=1) * self.solid.slope)

    @property
    def squeeze(self) -> float:
        """The greatest share by which the shear shortens a cell at a face."""
        solid = self.solid
        steepest = float(np.abs(self.lean_gradients[:, solid.axis]).max())
        return steepest * abs(solid.slope) * solid.cosine * solid.thickness / 2

    def unfolded(self) -> "Prisms":
        """Return a half model with its image. They share no vertices, so cannot be solved again."""
        half, count = self.mesh, len(self.mesh.points)
        fans = [
            replace(fan, circles=tuple(np.concatenate([c, c[::-1] + count]) for c in fan.circles))
            for fan in half.fans
        ]
        mesh = replace(
            half,
            points=np.concatenate([half.points, half.points * self.solid.turn_signs[:2]]),
            triangles=np.concatenate([half.triangles, half.triangles + count]),
            fans=tuple(fans),
            regions=np.tile(half.regions, 2),
        )
        return replace(self, mesh=mesh, lean=np.tile(self.lean, 2))


def extrude(solid: Solid, mesh: Mesh, thinnest: float, growth: float) -> Prisms:
    """Extrude the mesh in layers, `thinnest` at each face and growing by at most `growth`."""
    half = solid.thickness / 2
    count = max(2, math.ceil(math.log(1 + (growth - 1) * half / thinnest) / math.log(growth)))
    depths = np.cumsum(growth ** np.arange(count))
    upper = half * (1 - depths[-2::-1] / depths[-1])
    breaks = np.concatenate([[-half], -upper[::-1], [0.0], upper, [half]])
    prisms = Prisms(solid, mesh, _lean(solid, mesh), breaks)
    require(
        prisms.squeeze < _MOST_SQUEEZE,
        f"with notch.inclination = {solid.inclination:g}°, the notch comes too near an end of the "
        "specimen to be meshed. Increase specimen.length, or reduce notch.inclination.",
    )
    return prisms


def write_wedges(path: Path, points: Array, cells: Array, data: Mapping[str, Array]) -> None:
    """Save for ParaView. Each cell lists its lower triangle anticlockwise, and then its upper."""
    import meshio

    meshio.write(path, meshio.Mesh(points, [("wedge", cells)], dict(data)), file_format="vtu")


def _lean(solid: Solid, mesh: Mesh) -> Array:
    along = mesh.points[:, solid.axis]
    corners = np.array([curve.start[solid.axis] for curve in solid.section.curves])
    lips = corners[(corners > corners.min()) & (corners < corners.max())]
    sheared = np.concatenate([lips, *(along[fan.circles[0]] for fan in mesh.fans)])
    return np.interp(
        along, [corners.min(), sheared.min(), sheared.max(), corners.max()], [0, 1, 1, 0]
    )
