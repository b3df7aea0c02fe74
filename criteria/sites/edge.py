"""A sharp edge of a solid, which is judged at each of its positions."""

from collections.abc import Iterator

import numpy as np

from criteria.assessment import Candidate, Outcome, Site
from criteria.prediction import Need, Prediction
from criteria.sites.section import SMALL_LENGTH
from extraction.edge.intensities import Edge, EdgeState
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.materials.isotropic import Material


class EdgeSite(Site):
    """Its state is that of the three singular terms, with one load for each position."""

    offers = usual = Need.STRESS | Need.EDGE

    def __init__(self, edge: Edge, material: Material) -> None:
        self.edge, self.material = edge, material

    def candidates(self, needs: Need, weights: Array) -> list[Candidate]:
        edge = self.edge.scaled(float(weights[0]))
        # An intensity within its error of zero has no sign, and must not turn the crack.
        gsifs = np.where(np.abs(edge.values) > edge.errors, edge.values, 0.0)
        state = EdgeState(edge.notch.opening, gsifs, self.material.elasticity, edge=edge)
        return [Candidate(state, self.material)]

    def weakest_row(self, found: Prediction) -> int:
        """Return the weakest position that is clear of the vertices."""
        counts = found.found & self.edge.is_inside
        rows = np.flatnonzero(counts if counts.any() else self.edge.is_inside)
        return int(rows[found.load_factor[rows].argmin()])

    def cautions(self, needs: Need, outcome: Outcome) -> Iterator[Diagnostic]:
        if (outcome.length or 0.0) > SMALL_LENGTH * (size := self.edge.notch.size):
            yield diagnose("long-process-zone", length=outcome.length, size=size)
