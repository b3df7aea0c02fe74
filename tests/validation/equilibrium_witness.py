"""A check of a verdict that uses only the sampled field, and shares no logic with the criteria.

A toughness lets the stress exceed the strength near a notch, because a short crack there releases
too little energy. A cut that parts a loaded body has no such limit on its energy, so only its
strength can hold it. The witness therefore takes means over whole cuts and whole bonds, and never
over a stretch of one. It is a bound from above, which says nothing of a load that is too low.

- A cut is a straight line through the section. In a round body it is a cone or a cross-section,
  its mean is weighted by the radius, and it is taken on each side of the axis under a moment.
- In a material only tension counts, against the mean strength of the materials that are crossed.
  A torque's shear counts through the tension on facets that are twisted about the cut's line.
- On a bond the mean tension and the mean shear, in and out of the plane, count together.
- A moment leaves a plate's cut with no mean tension. So the cut is also hinged at each of its ends,
  and its tension is weighted by the distance from the hinge. That is the balance of moments.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

import gsif
from tests.validation.random_parts import HALF_LENGTH, OUTSIDE, Circle

#: The slopes of the cuts, in degrees from the cross-section.
SLOPES = (-60, -45, -30, -15, 0, 15, 30, 45, 60)


@dataclass(frozen=True)
class Cut:
    """Quadrature points, with their normals and the length that each stands for."""

    name: str
    points: np.ndarray
    normals: np.ndarray
    lengths: np.ndarray
    is_bond: bool = False
    is_straight: bool = True


def _graded_rule():
    """Return Gauss points and weights on (0, 1), in panels that shrink towards singular ends."""
    half = 0.5 * np.array([0, *0.2 ** np.arange(8, 0, -1), 0.4, 0.6, 0.8, 1])
    edges = np.concatenate([half, 1 - half[-2::-1]])
    nodes, weights = np.polynomial.legendre.leggauss(4)
    sizes = np.diff(edges)[:, None]
    return (edges[:-1, None] + sizes * (nodes + 1) / 2).ravel(), (sizes * weights / 2).ravel()


_NODES, _WEIGHTS = _graded_rule()


def _straight_cut(name, part, start, end, is_bond=False):
    """Return the cut along all of that line which is in the body, or None if there is none."""
    start, end = np.array(start), np.array(end)

    def sort_at(shares):
        found = part.material_at(start + np.multiply.outer(shares, end - start))
        # A bond lies between two materials, and rounding would pick either.
        return np.minimum(found, 0) if is_bond else found

    grid = np.linspace(0, 1, 4001)
    sorts = sort_at(grid)
    changes = np.flatnonzero(np.diff(sorts))
    low, high = grid[changes], grid[changes + 1]
    for _ in range(40):
        middle = (low + high) / 2
        is_before = sort_at(middle) == sorts[changes]
        low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
    # The middle of a cut is a landmark, such as a notch's tip, where the stress may be singular.
    breaks = np.sort([0, 0.5, 1, *low])
    pieces = [
        (first + (last - first) * _NODES, (last - first) * _WEIGHTS)
        for first, last in itertools.pairwise(breaks)
        if last - first > 1e-7 and sort_at((first + last) / 2) != OUTSIDE
    ]
    if not pieces:
        return None
    shares, weights = np.concatenate(pieces, axis=1)
    if (sort_at(shares) == OUTSIDE).any():
        return None  # It grazes a gap that is narrower than the grid.
    length = math.dist(start, end)
    normals = np.tile([start[1] - end[1], end[0] - start[0]], (len(shares), 1)) / length
    return Cut(name, start + np.outer(shares, end - start), normals, length * weights, is_bond)


def _bond(part):
    if isinstance(part.region, Circle):
        return Cut("the bond", *part.region.edge(), is_bond=True, is_straight=False)
    # The corners run anticlockwise, so every side's normal points into the region.
    ends = itertools.pairwise([*part.region.corners, part.region.corners[0]])
    sides = [side for pair in ends if (side := _straight_cut("", part, *pair, is_bond=True))]
    arrays = zip(*((side.points, side.normals, side.lengths) for side in sides), strict=True)
    return Cut("the bond", *map(np.concatenate, arrays), is_bond=True, is_straight=len(sides) == 1)


def cuts_of(part):
    """Return the bond, and a fan of cuts through each feature and through the plain body."""
    landmarks = [(part.width / 2, -1.5 * part.width)]
    landmarks += part.gap.landmarks if part.gap else []
    landmarks += part.region.landmarks if part.region else []
    cuts = [_bond(part)] if part.region else []
    for centre, slope in itertools.product(np.array(landmarks), SLOPES):
        angle = math.radians(slope)
        reach = HALF_LENGTH * part.width * np.array([math.cos(angle), math.sin(angle)])
        name = f"the cut through ({centre[0]:.4g}, {centre[1]:.4g}) at {slope}°"
        cuts.append(_straight_cut(name, part, centre - reach, centre + reach))
    return [cut for cut in cuts if cut]


class Witness:
    """The stresses on a part's cuts, kept apart by how each load enters at failure."""

    def __init__(self, part):
        self.part, self.cuts = part, cuts_of(part)
        # The field of a round body is that of one side of the axis. The moment's share is reversed
        # on the other side, so it is solved alone, and it does not matter which side gsif shows.
        bending = [name for name in part.growing_loads if name == "moment" and part.is_round]
        self.bending = self._stresses(bending)
        self.growing = self._stresses([n for n in part.growing_loads if n not in bending])
        self.constant = self._stresses([n for n in part.loads if n not in part.growing_loads])

    def _stresses(self, loads):
        """Return xx, yy, xy, zz, xz and yz at all the cuts' points, under those loads alone."""
        points = np.concatenate([cut.points for cut in self.cuts])
        stresses = np.zeros((len(points), 6))
        if loads:
            result = gsif.analyse(self.part.under(loads).case(criteria=[], tolerance=1e-4))
            sampled = result.field.at(points).stress
            stresses[:, : sampled.shape[1]] = sampled
        return stresses

    def worst(self, load_factor, constant_factor=1.0):
        """Return the greatest mean traction over its strength, and the name of its cut.

        The part must also have come through its constant loads alone. The ratio is convex in the
        load factor, so the two ends cover every load between them.
        """
        starts = np.cumsum([len(cut.points) for cut in self.cuts])[:-1]
        found = []
        for factor, side in ((0, 1), (load_factor, 1), (load_factor, -1)):
            total = constant_factor * self.constant + factor * (self.growing + side * self.bending)
            for cut, stresses in zip(self.cuts, np.split(total, starts), strict=True):
                found.append((self._ratio(cut, stresses), cut.name))
        return max(found)

    def _ratio(self, cut, stresses):
        part, (nx, ny), (xx, yy, xy, zz, xz, yz) = self.part, cut.normals.T, stresses.T
        normal = xx * nx**2 + yy * ny**2 + 2 * xy * nx * ny
        areas = cut.lengths * (cut.points[:, 0] if part.is_round else 1)
        components = normal, (yy - xx) * nx * ny + xy * (nx**2 - ny**2), xz * nx + yz * ny, zz
        tension, shear, out_of_plane, hoop = np.average(components, axis=1, weights=areas)
        if cut.is_bond:
            strengths = np.full(len(areas), part.bond["strength"])
            sliding = math.hypot(shear, out_of_plane) / part.bond.get("shear_strength", math.inf)
            ratio = math.hypot(max(tension, 0) / part.bond["strength"], sliding)
        else:
            strengths = np.array([one["strength"] for one in part.materials])
            strengths = strengths[part.material_at(cut.points)]
            # A tension round the circle is left out, since an axial split does not part the body.
            hoop = min(hoop, 0)
            principal = (tension + hoop) / 2 + math.hypot((tension - hoop) / 2, out_of_plane)
            ratio = principal / np.average(strengths, weights=areas)
        if part.is_round or not cut.is_straight:
            return ratio
        along = cut.points @ [ny[0], -nx[0]]
        arms = along - along.min(), along.max() - along
        return max(ratio, *((arm * areas) @ normal / ((arm * areas) @ strengths) for arm in arms))
