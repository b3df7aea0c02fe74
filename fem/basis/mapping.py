"""The cells' map as scikit-fem takes it, so that its bases follow curved edges."""

from types import SimpleNamespace

import numpy as np
from skfem import CellBasis, ElementVector, MeshTri
from skfem.assembly import Dofs
from skfem.mapping import Mapping

from fem.basis.element import EDGES, VERTICES, element_of
from fem.basis.geometry import Geometry, invert
from fem.basis.quadrature import triangle_rule
from specimens.base.arrays import Array, norm, unit

_OUTWARDS = np.array([[0.0, -1.0], [1.0, 1.0], [-1.0, 0.0]])  # of the reference edges


class CurvedMapping(Mapping):  # type: ignore[misc]
    """Cell k of `mesh` is cell k modulo their count of `geometry`, mirrored by `signs[k]`.

    The names and the layouts, with components first, are scikit-fem's.
    """

    def __init__(self, geometry: Geometry, mesh: MeshTri, signs: Array) -> None:
        self.geometry, self.mesh, self.signs = geometry, mesh, signs
        self._last: tuple[Array, Array, tuple[Array, Array]] | None = None

    def F(self, X: Array, tind: Array | None = None) -> Array:
        return np.moveaxis(self._map(X, tind)[0], -1, 0)

    def DF(self, X: Array, tind: Array | None = None) -> Array:
        return np.moveaxis(self._map(X, tind)[1], (2, 3), (0, 1))

    def invDF(self, X: Array, tind: Array | None = None) -> Array:
        return np.moveaxis(invert(self._map(X, tind)[1])[0], (2, 3), (0, 1))

    def detDF(self, X: Array, tind: Array | None = None) -> Array:
        return invert(self._map(X, tind)[1])[1]

    def invF(self, x: Array, tind: Array | None = None) -> Array:
        geometry, chosen = self.geometry, self._chosen(tind).repeat(x.shape[-1])
        cells, points = chosen % geometry.cell_count, x.reshape(2, -1).T * self.signs[chosen]
        guesses = (geometry.inverses[cells] @ (points - geometry.origins[cells])[..., None])[..., 0]
        curved = geometry.is_curved[cells]
        guesses[curved] = geometry.pull_back(cells[curved], points[curved], guesses[curved])
        return guesses.T.reshape(x.shape)

    def G(self, X: Array, find: Array | None = None) -> Array:
        return self.F(*self._on_facets(X, find)[:2])

    def detDG(self, X: Array, find: Array | None = None) -> Array:
        reference, cells, steps = self._on_facets(X, find)
        return norm((self._map(reference, cells)[1] @ steps[:, None, :, None])[..., 0])

    def normals(self, X: Array, tind: Array, find: Array, t2f: Array) -> Array:
        outwards = _OUTWARDS[(t2f[:, tind] == find).argmax(axis=0)]
        return np.moveaxis(unit(np.einsum("ijcp,ci->cpj", self.invDF(X, tind), outwards)), -1, 0)

    def _chosen(self, tind: Array | None) -> Array:
        return np.arange(len(self.signs)) if tind is None else np.asarray(tind)

    def _map(self, X: Array, tind: Array | None) -> tuple[Array, Array]:
        # A basis asks for the same points once for each of its functions.
        chosen = self._chosen(tind)
        if self._last is None or not all(map(np.array_equal, self._last[:2], (X, chosen))):
            cells, signs = chosen % self.geometry.cell_count, self.signs[chosen, None]
            points, jacobians = self.geometry.map(cells, np.moveaxis(X, 0, -1))
            self._last = X.copy(), chosen, (points * signs, jacobians * signs[..., None])
        return self._last[2]

    def _on_facets(self, X: Array, find: Array | None) -> tuple[Array, Array, Array]:
        """Return points in each facet's first cell, those cells, and the facets' vectors."""
        facets = np.arange(self.mesh.nfacets) if find is None else find
        cells = self.mesh.f2t[0, facets]
        first, last = VERTICES[EDGES[(self.mesh.t2f[:, cells] == facets).argmax(axis=0)].T]
        return first.T[..., None] + X[0] * (last - first).T[..., None], cells, last - first


def vector_basis(mapping: CurvedMapping, degree: int, components: int) -> CellBasis:
    """Return the hierarchical basis, with a rule that serves curved cells too."""
    points, weights = triangle_rule(degree + 5)
    element = ElementVector(element_of(degree), components)
    # scikit-fem takes the count of components for the dimension, and gives one of them no edges.
    dofs = Dofs(mapping.mesh, SimpleNamespace(**vars(element), dim=2))
    return CellBasis(mapping.mesh, element, mapping, quadrature=(points.T, weights), dofs=dofs)
