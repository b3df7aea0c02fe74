"""The [load] table."""

from typing import Annotated

from gsif.case.sections import Acceleration, Force, Section, Temperature, must
from gsif.case.tables.boundary import pair

_ZERO_FORCE = "it must not be zero. Any other force gives the same failure load."
AppliedForce = Annotated[Force, must(lambda force: abs(force) >= 1e-12, _ZERO_FORCE)]


class LoadSection(Section):
    """The [load] table of a specimen that one force loads."""

    force: AppliedForce = 1.0
    """The total applied force, in N. A negative one reverses the load. Failure loads do not depend
    on its size, and it must not be zero.
    """


class DrawnLoad(Section):
    """The [load] table of an outline, a mesh or a specimen file."""

    force: AppliedForce | None = None
    """The force that the `[[boundary]]` loads stand for, in N, which their formulas may use as
    `force`. With it, results give a failure load as well as a load factor.
    """
    temperature: Temperature | None = None
    """A uniform change of temperature from the stress-free state, in K. It stays constant while
    other loads grow; alone, it is what the load factor scales.
    """
    gravity: Annotated[tuple[Acceleration, Acceleration], pair] | None = None
    """The acceleration that gives the body its weight, with its unit, as in `[0, "-9.81 m/s^2"]`.
    The weight stays constant while other loads grow; alone, it is what the load factor scales.
    """
