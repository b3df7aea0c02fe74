"""A hierarchical triangle of any degree, for scikit-fem.

Edge functions are integrated Legendre polynomials. Interior ones multiply those of the first edge
by Jacobi polynomials (Beuchler and Schöberl 2006), which keeps the matrices well conditioned.
Odd edge functions have a direction, so each cell's vertices must be numbered in rising order.
"""

from functools import cache

import numpy as np
from scipy.special import eval_jacobi
from skfem.element import ElementH1
from skfem.refdom import RefTri

from fem.basis.quadrature import triangle_rule
from specimens.base.arrays import Array

EDGES = np.array(RefTri.facets)
VERTICES = RefTri.p.T
BARYCENTRIC_GRADIENTS = np.array([[-1.0, -1.0], [1.0, 0.0], [0.0, 1.0]])


class HierarchicalTriangle(ElementH1):  # type: ignore[misc]
    """The element. Its functions run: vertices, each edge by rising degree, then the interior."""

    nodal_dofs = 1
    refdom = RefTri

    def __init__(self, degree: int) -> None:
        self.maxdeg = self.degree = degree
        self.facet_dofs = degree - 1
        pairs = [(i, total - 1 - i) for total in range(3, degree + 1) for i in range(2, total)]
        self._along, self._across = np.array(pairs, dtype=int).reshape(-1, 2).T
        self.interior_dofs = len(pairs)
        self.external_count = 3 * degree
        self.count = self.external_count + self.interior_dofs
        self.dofnames = ["u"] + [f"u{k}" for k in range(self.facet_dofs + self.interior_dofs)]
        self.doflocs = np.concatenate(
            [
                VERTICES,
                np.repeat(VERTICES[EDGES].mean(axis=1), self.facet_dofs, axis=0),
                np.full((self.interior_dofs, 2), 1 / 3),
            ]
        )
        #: The degree of each function. Those up to q are the element of degree q, in its order.
        self.degrees = np.concatenate(
            [[1, 1, 1], np.tile(np.arange(2, degree + 1), 3), self._along + self._across + 1]
        )

    def lbasis(self, X: Array, i: int) -> tuple[Array, Array]:  # noqa: N803 - scikit-fem's name
        values, gradients = self.tabulate(X.reshape(2, -1).T)
        return values[:, i].reshape(X.shape[1:]), gradients[:, :, i].T.reshape(X.shape)

    def tabulate(self, points: Array) -> tuple[Array, Array]:
        """Return all values (n, count) and reference gradients (n, 2, count) at points (n, 2)."""
        weights = barycentric(points).T
        vertex_gradients = np.broadcast_to(BARYCENTRIC_GRADIENTS[..., None], (3, 2, len(points)))
        edges, edge_gradients = _edge_functions(weights, self.degree)
        along, across = self._along[:, None], self._across[:, None]
        height = weights[2]
        jacobi = eval_jacobi(across, 2 * along - 1, 0, 2 * height - 1)
        lower = eval_jacobi(np.maximum(across - 1, 0), 2 * along, 1, 2 * height - 1)
        slope = jacobi + height * (across > 0) * (across + 2 * along) * lower
        base = edges[0, self._along - 2]
        interior_gradients = edge_gradients[0, self._along - 2] * (height * jacobi)[:, None]
        interior_gradients[:, 1] += base * slope
        values = np.concatenate([weights, *edges, base * height * jacobi])
        gradients = np.concatenate([vertex_gradients, *edge_gradients, interior_gradients])
        return values.T, gradients.T


@cache
def element_of(degree: int) -> HierarchicalTriangle:
    return HierarchicalTriangle(degree)


@cache
def tabulated(degree: int, count: int) -> tuple[Array, Array]:
    """Return values and reference gradients at the points of `triangle_rule(count)`."""
    values, gradients = element_of(degree).tabulate(triangle_rule(count)[0])
    return np.ascontiguousarray(values), np.ascontiguousarray(gradients)


@cache
def small_triangles(cuts: int) -> tuple[Array, Array]:
    """Subdivide the reference triangle's sides in `cuts`. Return the points and the triangles."""
    nodes = [(i, j) for i in range(cuts + 1) for j in range(cuts + 1 - i)]
    index = {node: number for number, node in enumerate(nodes)}
    upright = [[(i, j), (i + 1, j), (i, j + 1)] for i, j in nodes if i + j < cuts]
    inverted = [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i, j in nodes if i + j < cuts - 1]
    return np.array(nodes) / cuts, np.array([[index[n] for n in t] for t in upright + inverted])


def barycentric(points: Array) -> Array:
    return np.concatenate([1 - points.sum(axis=-1, keepdims=True), points], axis=-1)


def edge_points(edge: int, t: Array) -> Array:
    """Return reference points along an edge, from its lower vertex to its higher one."""
    first, last = VERTICES[EDGES[edge]]
    return first + t[:, None] * (last - first)


def tabulate_edges(points: Array, degree: int) -> tuple[Array, Array]:
    """Return the values and the reference gradients of the edge functions alone."""
    values, gradients = _edge_functions(barycentric(points).T, degree)
    return np.concatenate(values).T, np.concatenate(gradients).T


def _edge_functions(weights: Array, degree: int) -> tuple[Array, Array]:
    """Return scaled integrated Legendre polynomials: values (3, degree − 1, n) and gradients."""
    first, last = EDGES.T
    position, scale = weights[last] - weights[first], weights[last] + weights[first]
    square = scale**2
    terms = [np.ones_like(position), position]
    for n in range(2, degree + 1):
        terms.append(((2 * n - 1) * position * terms[-1] - (n - 1) * square * terms[-2]) / n)
    legendre = np.stack(terms, axis=1)
    orders = np.arange(2, degree + 1)[:, None]
    values = (legendre[:, 2:] - square[:, None] * legendre[:, :-2]) / (2 * orders - 1)
    position_gradient = BARYCENTRIC_GRADIENTS[last] - BARYCENTRIC_GRADIENTS[first]
    scale_gradient = BARYCENTRIC_GRADIENTS[last] + BARYCENTRIC_GRADIENTS[first]
    gradients = (
        legendre[:, 1:-1, None] * position_gradient[:, None, :, None]
        - (scale[:, None] * legendre[:, :-2])[:, :, None] * scale_gradient[:, None, :, None]
    )
    return values, gradients
