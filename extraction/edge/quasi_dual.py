"""Intensities along an edge by the quasi-dual function method (Yosibash and others 2005).

The reciprocal work between the field and w = Σ B⁽ʲ⁾(z) ψj(r, θ), over a tube of radius R around
the edge, is ∫ A B dz up to a term in R^(3−α). As in two dimensions it is taken as a domain
integral over a ring of cells. Here B is a kernel on a window around one station, which picks
out the value there of any polynomial A up to degree five.
"""

from functools import cache

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.chebyshev import chebpts1, chebvander

from extraction.edge.eigenfunctions import EdgeFields, dual_fields, edge_exponents
from extraction.sharp.contour import ring_cells
from fem.basis.element import BARYCENTRIC_GRADIENTS
from fem.basis.geometry import Geometry
from fem.basis.quadrature import line_rule, triangle_rule
from fem.solid.space import SolidField
from meshing.plane.mesh import Fan
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity
from specimens.model.outline import Notch

# Each mode's last shadow lies in the section's plane, and cancels the change in volume that the
# one before causes. Otherwise the error would grow without bound as ν nears 0.5.
_SHADOWS = (2, 2, 3)
# Near an opening of 102.55°, mode II's second shadow is a rotation that grows as 1/(α2 − 1)².
_SHADOWS_NEAR_ROTATION = (2, 1, 3)
_DERIVATIVES = np.arange(max(_SHADOWS) + 2)
_SECTIONS = 12
_INTERCEPTS = 6


def edge_intensities(
    field: SolidField, fan: Fan, ring: int, positions: Array, half_windows: Array
) -> Array:
    """A1, A2 and A3 (position, mode) at fractions of the edge, from one ring of its fan.

    Each position uses the field within `half_windows` mm of it along the edge.
    """
    solid, splines = field.space.prisms.solid, field.space.splines
    intercepts, work = _section_work(field, fan, ring)
    offsets, kernel = _kernel()
    along = (positions[:, None] - 0.5) * solid.edge_length + half_windows[:, None] * offsets
    z = (along[..., None] - intercepts) * solid.cosine
    sections = np.tensordot(np.stack([splines(z), splines(z, 1)], axis=-2), work, 3)
    return np.einsum("wsmj,sj,wj->wm", sections, kernel, 1 / half_windows[:, None] ** _DERIVATIVES)


def _section_work(field: SolidField, fan: Fan, ring: int) -> tuple[Array, Array]:
    """Intercepts, and the work (intercept, derivative, spline, mode, j) over a tube's section.

    Each point of the ring stands for a line through the thickness. Its intercept is where that line
    meets z = 0, measured along e3 from the edge's middle. A window's work varies smoothly with the
    intercept, so it is interpolated from a few.
    """
    solid, notch = field.space.prisms.solid, fan.notch
    cells, slopes = _ring(field.space.geometry, fan, ring)
    reference, weights = triangle_rule(field.space.degree + 2)
    points = field.space.geometry.map(cells, reference)[0]
    frame, slopes = solid.frame(notch), slopes[:, None] * weights[:, None]
    displacement, stress = _duals(notch, field.elasticity).at(*notch.polar(points))
    traction = np.einsum("cpmjak,cpk->cpmja", stress[..., :2], slopes) @ frame
    # A translation does no work, and a large one would only add to the quadrature's error.
    traction[:, :, :, 0] -= traction[:, :, :, 0].mean(axis=(0, 1))
    strain = np.einsum("cpmja,cpk->cpmjak", displacement @ frame, slopes @ frame[:2])

    fibres, lines = field.fibres(cells, reference), points.shape[:2]
    stresses = fibres.stresses()
    work = stresses.reshape(*lines, -1, 9) @ -strain.reshape(*lines, -1, 9).mT
    work = work.reshape(*stresses.shape[:4], -1)
    work[:, :, 0] += fibres.displacement @ traction.reshape(*lines, -1, 3).mT

    aside, nodes = (points - notch.tip)[..., solid.axis] / fan.radii[ring], chebpts1(_INTERCEPTS)
    shares = chebvander(aside, _INTERCEPTS - 1) @ np.linalg.inv(chebvander(nodes, _INTERCEPTS - 1))
    work = np.tensordot(shares, work, ((0, 1), (0, 1)))
    return nodes * fan.radii[ring] * solid.slope, work.reshape(*work.shape[:3], 3, -1)


def _ring(geometry: Geometry, fan: Fan, ring: int) -> tuple[Array, Array]:
    """A ring's cells, and the gradient of the cutoff χ along e1 and e2, times their Jacobians."""
    cells, cutoff = ring_cells(geometry.mesh, fan, ring)
    slopes = np.einsum("cm,cmk->ck", cutoff @ BARYCENTRIC_GRADIENTS, geometry.inverses[cells])
    return cells, slopes @ fan.notch.frame.T * np.abs(geometry.determinants[cells, None])


def _duals(notch: Notch, elasticity: Elasticity) -> EdgeFields:
    resonates = abs(edge_exponents(notch.half_angle)[1] - 1) < 0.05
    shadows = _SHADOWS_NEAR_ROTATION if resonates else _SHADOWS
    return dual_fields(notch.half_angle, elasticity, shadows)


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
