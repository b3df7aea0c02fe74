"""A body's own weight, as a load case of its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from specimens.base.arrays import Array, Point, as_point, left_of, unit
from specimens.base.errors import require
from specimens.custom.loading.statics import check_statics
from specimens.custom.symmetry.mirror import Mirror
from specimens.geometry.curve_set import CurveSet
from specimens.geometry.curves import length_rule
from specimens.geometry.network import WELD, backwards, cut_at
from specimens.model.loads import BodyForce, Force
from specimens.model.outline import Outline, Specimen
from specimens.model.revolution import is_round


@dataclass(frozen=True)
class Weight:
    """Gravity and the `densities`: one for each region, and last the main material's."""

    densities: tuple[float, ...]
    gravity: Point

    def added(self, specimen: Specimen, mirrors: Sequence[Mirror], thickness: float) -> Specimen:
        """Add the weight as a load case. It is a constant load, unless it is the only load."""
        outline, gravity = specimen.outline, np.array(self.gravity)
        require(
            not any(gravity[mirror.axis] for mirror in mirrors),
            "it acts across a plane of symmetry, so the body does not deform symmetrically.",
        )
        mass, centre = mass_and_centre(outline, self.densities)
        if is_round(outline):
            require(
                outline.kinematics == "axisymmetric" and not gravity[0],
                "on a body of revolution it must act along the axis, with no torque or moment.",
            )
            mass, centre = math.tau * centre[0] * mass, centre * [0, 1]  # by Pappus's theorem
        total = Force(as_point(centre), as_point(mass * gravity))
        check_statics(replace(outline, loads=((total,),)), thickness)
        forces = BodyForce(tuple(as_point(density * gravity) for density in self.densities))
        return specimen.with_volume_load(forces, 1.0)


def mass_and_centre(outline: Outline, densities: Sequence[float]) -> tuple[float, Array]:
    """Return the mass per unit thickness and its centre, by Green's theorem round each material."""
    slack, borders = WELD * outline.size, [*outline.interfaces, *backwards(outline.interfaces)]
    edges = cut_at(outline.curves, CurveSet(borders).starts, slack) if borders else outline.curves
    moments = np.zeros(3)
    for curve in (*edges, *borders):
        inside = curve.point(0.5) + 10 * slack * left_of(unit(curve.velocity(0.5)))
        t, lengths = length_rule(curve)
        (x, y), rises = curve.point(t).T, lengths * unit(curve.velocity(t))[:, 1]
        density = densities[int(outline.region_at(inside))]
        moments += density * np.array([x, x * x / 2, x * y]) @ rises
    return float(moments[0]), moments[1:] / moments[0]
