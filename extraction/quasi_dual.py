"""Intensities along an edge by the quasi-dual function method (Yosibash and others 2005).

The reciprocal work between the field and w = Σ B⁽ʲ⁾(z) ψj(r, θ), over a tube of radius R around
the edge, is ∫ A B dz up to a term in R^(3−α). As in two dimensions it is taken as a domain
integral over a ring of cells. Here B is a kernel on a window around one station, which picks
out the value there of any polynomial A up to degree five.
"""

from functools import cache

import numpy as np
from numpy.polynomial import Polynomial

from extraction.edge_functions import dual_fields, edge_exponents
from fem.element import BARYCENTRIC_GRADIENTS
from fem.prism_space import SolidField
from fem.quadrature import line_rule, triangle_rule
from meshing.mesh import Fan
from specimens.arrays import Array

# Each mode ends on a shadow in the section's plane, which makes up the change in volume that the
# one before causes. Otherwise the error would grow without bound as ν nears 0.5.
_SHADOWS = (2, 2, 3)
# Near an opening of 102.55°, mode II's second shadow is a rotation that grows as 1/(α2 − 1)².
_SHADOWS_NEAR_ROTATION = (2, 1, 3)
_DERIVATIVES = np.arange(max(_SHADOWS) + 2)
_SECTIONS = 10
_RING_POINTS = 8


class Tube:
    """One ring of a fan, along the whole edge."""

    def __init__(self, field: SolidField, fan: Fan, ring: int) -> None:
        prisms, geometry = field.space.prisms, field.space.geometry
        self.solid, notch = prisms.solid, fan.notch
        level = np.zeros(len(prisms.mesh.points), dtype=int)
        level[fan.circles[ring]], level[fan.circles[ring + 1]] = 1, 2
        levels = level[prisms.mesh.triangles]
        cells = np.flatnonzero((levels.min(axis=1) == 1) & (levels.max(axis=1) == 2))
        reference, weights = triangle_rule(max(_RING_POINTS, field.space.degree + 3))
        points = geometry.map(cells, reference)[0]
        self.fibres = field.fibres(cells, reference)
        # How far along e3 from the edge's middle each line of points meets z = 0.
        self._lead = (points - notch.tip)[..., self.solid.axis] * self.solid.slope

        frame = self.solid.frame(notch)
        slope = (levels[cells] - 1.0) @ BARYCENTRIC_GRADIENTS
        slope = np.einsum("cm,cmk->ck", slope, geometry.inverses[cells]) @ notch.frame.T
        slope = (slope * np.abs(geometry.determinants[cells, None])) @ frame[:2]
        resonates = abs(edge_exponents(notch.half_angle)[1] - 1) < 0.05
        shadows = _SHADOWS_NEAR_ROTATION if resonates else _SHADOWS
        duals = dual_fields(notch.half_angle, field.elasticity, shadows)
        displacement, stress = duals.at(*notch.polar(points))
        traction = np.einsum("cpmjak,ck->cpmja", stress, slope @ frame.T) @ frame
        strain = (displacement @ frame)[..., None] * slope[:, None, None, None, None]
        self._against_displacement = np.einsum("p,cpmja->cpamj", weights, traction)
        self._against_stress = np.einsum("p,cpmjak->cpakmj", weights, strain)

    def intensities(self, position: float, half_window: float) -> Array:
        """A1, A2 and A3 at a fraction of the edge, from the field within `half_window` mm."""
        offsets, kernel = _kernel()
        along = (position - 0.5) * self.solid.edge_length + half_window * offsets
        displacement, stress = self.fibres.at((along - self._lead[..., None]) * self.solid.cosine)
        # A translation does no work, and a large one would only add to the quadrature's error.
        displacement = displacement - displacement.mean(axis=(0, 1, 2))
        work = np.tensordot(displacement, self._against_displacement, ([0, 1, 3], [0, 1, 2]))
        work -= np.tensordot(stress, self._against_stress, ([0, 1, 3, 4], [0, 1, 2, 3]))
        return np.einsum("smj,sj->m", work, kernel / half_window**_DERIVATIVES)


@cache
def _kernel() -> tuple[Array, Array]:
    """Gauss points on (−1, 1), and there the weighted derivatives (point, j) of B."""
    t, weights = line_rule(_SECTIONS)
    points, weights = 2 * t - 1, 2 * weights
    # B vanishes at the window's ends with as many derivatives as there are shadows.
    bubble = Polynomial([1, 0, -1]) ** (max(_SHADOWS) + 1)
    powers = np.vander(points, 5, increasing=True)
    moments = powers.T * (weights * bubble(points)) @ powers
    kernel = bubble * Polynomial(np.linalg.solve(moments, np.eye(5)[0]))
    return points, np.array([weights * kernel.deriv(j)(points) for j in _DERIVATIVES]).T
