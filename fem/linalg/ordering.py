"""The order in which to eliminate a mesh's dofs, in steps that keep the factors sparse."""

from heapq import heapify, heappop, heappush

import numpy as np

from specimens.base.arrays import Array

_LARGE = 2000  # vertices


def elimination_steps(triangles: Array, vertex_count: int, least: int | None = None) -> Array:
    """Return the step in which each vertex is eliminated, by the rule of minimum degree.

    Each step has a fixed cost in Python, so it waits until it has `least` vertices. That is two,
    but one in a large mesh, whose factors then take a third less memory.
    """
    least = least or 1 + (vertex_count < _LARGE)
    order, later_neighbours = _minimum_degree(triangles, vertex_count)
    rank = dict(zip(order, range(len(order)), strict=True))
    waiting = {vertex: [vertex] for vertex in order}
    steps, count = [0] * vertex_count, 0
    for vertex in order:
        group, later = waiting[vertex], later_neighbours[vertex]
        if later and len(group) < least:
            waiting[min(later, key=rank.__getitem__)] += group
            continue
        for member in group:
            steps[member] = count
        count += 1
    return np.array(steps)


def _minimum_degree(triangles: Array, vertex_count: int) -> tuple[list[int], list[set[int]]]:
    """Return the order, and the vertices that each one is coupled to when its turn comes."""
    neighbours: list[set[int]] = [set() for _ in range(vertex_count)]
    for triangle in triangles.tolist():
        for vertex in triangle:
            neighbours[vertex].update(triangle)
    queue = [(len(around), vertex) for vertex, around in enumerate(neighbours)]
    heapify(queue)
    order: list[int] = []
    while queue and len(order) < vertex_count:
        degree, vertex = heappop(queue)
        around = neighbours[vertex]
        # A vertex counts among its own neighbours until it is eliminated.
        if degree != len(around) or vertex not in around:
            continue
        order.append(vertex)
        around.remove(vertex)
        for other in around:
            theirs = neighbours[other]
            theirs |= around
            theirs.remove(vertex)
            heappush(queue, (len(theirs), other))
    return order, neighbours
