"""The [analysis] table."""

from typing import Annotated, Literal

from gsif.case.sections import Number, Section, Size, Whole, listed, within
from specimens.materials.isotropic import Plane

Tolerance = Annotated[Number, within(1e-12, 0.1, "from 1e-12 to 0.1")]


class AnalysisSection(Section):
    """The [analysis] table."""

    plane: Plane = "strain"
    """Plane strain, plane stress, or `"axisymmetric"` for an outline or a mesh that is revolved
    about the y axis.
    """
    tolerance: Tolerance = 1e-6
    """The relative error to reach in A1 and A2, or in the peak stress, from 1e-12 to 0.1. A GSIF
    that is far weaker than the other is resolved relative to a tenth of that one.
    """
    criteria: Annotated[tuple[str, ...], listed] | None = None
    """The failure criteria to apply; by default, all that apply. The material must have the
    constants of each one that is named.
    """
    dimension: Annotated[Whole, within(2, 3, "2 or 3")] = 2
    """2 for a plane analysis, or 3 to solve a `bend` or a `tension` specimen as a solid."""
    stations: Annotated[tuple[Annotated[Number, within(0, 1, "from 0 to 1")], ...], listed] = ()
    """The places along a notch's edge to report in three dimensions, as fractions of its length. A
    plane analysis ignores them.
    """
    solver: Literal["batched", "scikit-fem"] = "batched"
    """The code that assembles and solves the equations. `"scikit-fem"` is much slower."""
    stress_field: Literal["auto", "singular", "full"] = "auto"
    """What the criteria use at a sharp notch: the two `"singular"` terms, or the `"full"` solved
    field. `"auto"` takes the full field where the two terms are not enough.
    """
    verdict: str | None = None
    """The criterion that gives the verdict. By default it is `material.criterion`, or else `ffm` or
    `ffm-3d`, or else the one with the lowest load.
    """
    terms: Annotated[Whole, within(1, 60, "from 1 to 60")] = 6
    """The number of terms of the series to report, from 1 to 60. A wedge takes up to 30."""
    phase_length: Size | None = None
    """The distance ahead of an interface crack at which its phase angle is taken, in mm. By default
    it is 1 mm.
    """
    sed_radius: Size | None = None
    """The radius within which the reported mean strain energy density is taken, in mm. By default
    it is the material's control radius, which the criterion `sed` always uses.
    """
    sed_area: Literal["sector", "offset-circle"] = "sector"
    """The area of the reported mean strain energy density at a sharp tip: a `"sector"` round the
    tip, or an `"offset-circle"` of that diameter just ahead of it.
    """
