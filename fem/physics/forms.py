"""The weak form of linear elasticity, in scikit-fem's notation.

Find u, equal to the Dirichlet values on the supports, such that for every v that is zero there

    ∫ ε(v) · C ε(u) dV  =  ∫ v · t dS  +  ∫ v · b dV  +  ∫ ε(v) · C ε0 dV

with tractions t, a body force b and a free strain ε0. The kinematics gives ε and the measure.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from skfem import BilinearForm, LinearForm
from skfem.helpers import dot, mul

from fem.physics.kinematics import Kinematics
from specimens.base.arrays import Array


def stiffness(kinematics: Kinematics, moduli: Array) -> BilinearForm:
    """Return the bilinear form. `moduli` are C in each cell, as (cell, stress, strain)."""
    hooke = np.moveaxis(moduli, 0, -1)[..., None]

    def form(u: Any, v: Any, w: Any) -> Array:
        stress = mul(hooke, kinematics.strain(u, u.grad, w.x))
        return dot(kinematics.strain(v, v.grad, w.x), stress) * kinematics.measure(w.x)

    return BilinearForm(form)


def surface_load(kinematics: Kinematics, traction: Callable[[Array, Array], Array]) -> LinearForm:
    """Return the form of a `traction`, which is a function of points and outward normals.

    Both have x and y on their last axis.
    """

    def form(v: Any, w: Any) -> Array:
        applied = traction(*(np.moveaxis(np.asarray(part), 0, -1) for part in (w.x, w.n)))
        return dot(v, np.moveaxis(applied, -1, 0)) * kinematics.measure(w.x)

    return LinearForm(form)


def volume_load(kinematics: Kinematics, force: Array, thermal_stress: Array) -> LinearForm:
    """Return the form of a body `force` b and a `thermal_stress` C ε0, each (cell, component)."""

    def form(v: Any, w: Any) -> Array:
        strain = kinematics.strain(v, v.grad, w.x)
        work = dot(v, force.T[..., None]) + dot(strain, thermal_stress.T[..., None])
        return work * kinematics.measure(w.x)

    return LinearForm(form)
