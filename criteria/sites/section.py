"""What the sites of a solved section share: the body, and the checks on a solved crack."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from criteria.assessment import Outcome, Site
from criteria.solvers.coupled import end_stress
from extraction.body.solving import SolvedNotches
from extraction.body.zones import ExclusionZone
from extraction.state import OutOfRangeError
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.geometry.curves import Line
from specimens.materials.interface import Interface
from specimens.materials.isotropic import Elasticity, Material
from specimens.model.outline import Notch, Specimen
from specimens.model.revolution import harmonics

#: A length that is under this share of a notch's depth and ligament is small beside the notch.
SMALL_LENGTH = 0.1
_SMALL_SHARE = 0.25  # of a path's reach, which makes a ninth of the ligament


@dataclass(frozen=True, eq=False)
class Body:
    """A solved specimen, and what resists cracks in it.

    Attributes:
        materials: One for each region, and last the main one.
        names: The materials' keys in the case.
        stress_field: "auto", "singular" or "full".
        read_gsif: Converts a measured value, as it was written, for a term with that exponent.
    """

    specimen: Specimen
    solved: SolvedNotches
    materials: tuple[Material, ...]
    names: tuple[str, ...]
    stress_field: str
    read_gsif: Callable[[str, float], float]

    def material(self, region: int | None) -> Material:
        return self.materials[-1 if region is None else region]

    def isotropic(self, region: int | None) -> Material:
        """Return a region's material. An anisotropic one has no constants that a rule could use."""
        own = None if region == -1 else region
        elasticity = self.solved.outline.material(own, Elasticity(1.0, 0.0))
        return self.material(own) if isinstance(elasticity, Elasticity) else Material()

    @property
    def has_torque(self) -> bool:
        return "torsion" in harmonics(self.solved.outline)


class SectionSite(Site):
    """A notch or a corner of a solved section."""

    body: Body
    notch: Notch
    #: The radius of a root at its peak. It is 0 at a sharp corner.
    radius = 0.0
    #: Whether interfaces end at it, and whether a path from it has too few constants to be tried.
    is_joint = lacks_constants = False
    #: Whether it is a notch with free faces in one isotropic material.
    has_free_faces = True

    def rays(self) -> Iterator[tuple[Line, Interface | None]]:
        """Yield the rays, on interfaces or not, on which to look for a weak singularity."""
        yield from ()

    def start(self, weights: Array) -> Array:
        """Return the point at which a crack starts, under that mix of the load cases."""
        return np.array(self.notch.tip)

    def zone(self, length: float) -> ExclusionZone:
        """Return the zone whose stress the site's criteria speak for, if they are that long."""
        return ExclusionZone(np.array(self.notch.tip), length)

    def require_room(self, outcome: Outcome) -> None:
        """Decline a length that passes right through the ligament."""
        if (length := outcome.length or 0.0) > SMALL_LENGTH * self.notch.size:
            origin, handedness = self.body.solved.under(outcome.weights).origin(self.notch)
            if length > origin.clearance(handedness * (outcome.angle or 0.0)):
                raise OutOfRangeError("length-does-not-fit", length=length)


def solved_cautions(outcome: Outcome) -> Iterator[Diagnostic]:
    """Warn of a length that feels the far side of the body, or that ends in compression.

    The solved cracks know no contact, and would count a squeezed tip's energy as released.
    """
    state, length = outcome.candidate.state, outcome.length
    if length and length > _SMALL_SHARE * state.reach:
        yield diagnose("long-beside-ligament", length=length)
    if length and outcome.angle is not None:
        path = state.paths(np.array([[outcome.angle]]))
        if end_stress(path, np.array([[length]]))[0, 0] < 0:
            yield diagnose("ends-in-compression")
